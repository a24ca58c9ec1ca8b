// The library returns its errors, can be used again after one, and keeps to the communicator that it is given.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <brume/brume.h>
#include <cmocka.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static const char *case_path;
static char checkpoint[64];

// Each rank solves a case of its own, with another number of cells.
static brume *load(void)
{
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    brume *solver = brume_create(MPI_COMM_SELF);
    assert_int_equal(brume_load(solver, case_path), BRUME_OK);
    assert_int_equal(brume_set(solver, "parameters.n", rank ? "20" : "16"), BRUME_OK);
    assert_int_equal(brume_set_workers(solver, 1, 0, "eager"), BRUME_OK);
    snprintf(checkpoint, sizeof checkpoint, "api_checkpoint_%d.h5", rank);
    return solver;
}

static void expect(const brume *solver, brume_status found, brume_status status, const char *reason)
{
    assert_int_equal(found, status);
    assert_non_null(strstr(brume_message(solver), reason));
}

static void mistakes_are_returned(void **state)
{
    (void)state;
    double value = 0;
    brume *solver = load(), *second = load();
    expect(solver, brume_advance(solver, 1), BRUME_BAD_INPUT, "after brume_start");
    expect(solver, brume_start(solver, "missing.h5"), BRUME_MACHINE_FAULT, "missing.h5");
    assert_int_equal(brume_set(solver, "gas.density", "-1"), BRUME_OK);
    expect(solver, brume_start(solver, NULL), BRUME_BAD_INPUT, "must be positive");
    assert_int_equal(brume_set(solver, "gas.density", "100") || brume_set(solver, "time", "{end: 1000, step: 0.5}"), 0);
    expect(solver, brume_start(solver, NULL), BRUME_OK, "");
    expect(second, brume_start(second, NULL), BRUME_BAD_INPUT, "one simulation at a time");
    expect(solver, brume_set(solver, "time.end", "1"), BRUME_BAD_INPUT, "before brume_start");
    expect(solver, brume_read_series(solver, "gas_volme", &value), BRUME_BAD_INPUT, "did you mean `gas_volume`?");
    expect(solver, brume_read_field(solver, "fraction", &value, 1), BRUME_BAD_INPUT, "not 1");
    expect(solver, brume_write_checkpoint(solver, "missing/checkpoint.h5"), BRUME_MACHINE_FAULT, "cannot write");
    expect(solver, brume_advance(solver, 2000), BRUME_DIVERGED, "diverged at step");
    expect(solver, brume_write_checkpoint(solver, checkpoint), BRUME_DIVERGED, "has diverged");
    brume_destroy(second);
    brume_destroy(solver);
}

static void a_second_solver_goes_on_from_a_checkpoint(void **state)
{
    (void)state;
    double speeds[2] = {0};
    for (int m = 0; m < 2; m++) {
        brume *solver = load();
        assert_int_equal(brume_start(solver, m ? checkpoint : NULL), BRUME_OK);
        if (m == 0)
            assert_int_equal(brume_advance(solver, 5) || brume_write_checkpoint(solver, checkpoint), 0);
        assert_int_equal(brume_advance(solver, 5) || brume_read_series(solver, "gas_v", &speeds[m]), 0);
        brume_destroy(solver);
    }
    assert_true(speeds[0] > 0 && speeds[0] == speeds[1]);
    remove(checkpoint);
}

static void a_stretched_grid_gives_its_positions(void **state)
{
    (void)state;
    brume *solver = load();
    assert_int_equal(brume_set(solver, "domain", "{cells: [8, 16], size: [1, 2], extend: {y_max: 0.875, ratio: 2}}"),
                     0);
    assert_int_equal(brume_start(solver, NULL), BRUME_OK);
    double faces[20], centres[19];
    assert_int_equal(brume_read_positions(solver, 1, faces, 20) || brume_read_positions(solver, 1, centres, 19), 0);
    const double last_faces[] = {1.875, 2, 2.125, 2.375, 2.875};
    for (int m = 0; m < 5; m++)
        assert_true(fabs(faces[15 + m] - last_faces[m]) < 1e-9);
    assert_true(faces[0] == 0 && fabs(centres[18] - 2.625) < 1e-9);
    expect(solver, brume_read_positions(solver, 1, faces, 16), BRUME_BAD_INPUT, "16");
    brume_destroy(solver);
}

int main(int argc, char **argv)
{
    int threads = 0;
    case_path = argv[argc - 1];
    if (brume_create(MPI_COMM_WORLD))
        return 1;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &threads);
    const struct CMUnitTest tests[] = {cmocka_unit_test(mistakes_are_returned),
                                       cmocka_unit_test(a_stretched_grid_gives_its_positions),
                                       cmocka_unit_test(a_second_solver_goes_on_from_a_checkpoint)};
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failures;
}
