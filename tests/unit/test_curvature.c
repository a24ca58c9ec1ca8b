// The curvature and the distance of a sharp interface, against those of circles, spheres and cylinders.
#include <math.h>

#include "lone_tile.h"

struct errors {
    double mean, rms, worst, distance; // the first three are relative
};

static struct errors measure_ball(int dims, int round_axes, double radius)
{
    const int n = 2 * (int)radius + 12;
    struct lone_tile *tile = create_periodic_tile(dims, n);
    struct ball ball = {{n / 2.0 + 0.13, n / 2.0 - 0.21, n / 2.0 + 0.37}, radius, round_axes};
    place_liquid(tile, (struct level_function){depth_in_ball, &ball});
    const struct patch *p = &tile->patch;
    const struct box own = own_cells(&p->grid);
    struct errors errors = {0};
    double count = 0;
    FOR_INDICES(own, cell) {
        const ptrdiff_t c = cell_index(&p->grid, cell[0], cell[1], cell[2]);
        if (fabs(p->in[FRACTION][c] - 0.5) > 0.499)
            continue;
        const double error = p->in[CURVATURE][c] * radius / (round_axes - 1) - 1;
        double centre[3];
        cell_position(&p->grid, cell, -1, centre);
        errors.mean += error;
        errors.rms += error * error;
        errors.worst = fmax(errors.worst, fabs(error));
        errors.distance = fmax(errors.distance, fabs(p->in[DISTANCE][c] - depth_in_ball(&ball, centre)));
        count++;
    }
    destroy_lone_tile(tile);
    errors.mean /= count;
    errors.rms = sqrt(errors.rms / count);
    print_message("%dD, radius %g: rms %.4f, worst %.4f, distance %.4f\n", dims, radius, errors.rms,
                  errors.worst, errors.distance);
    return errors;
}

static void heights_are_of_second_order(void **state)
{
    (void)state;
    assert_order(measure_ball(2, 2, 8).rms, measure_ball(2, 2, 16).rms, 1.8);
    assert_order(measure_ball(3, 2, 12).mean, measure_ball(3, 2, 24).mean, 1.7);
    assert_true(fabs(measure_ball(3, 3, 20).mean) < 0.002);
}

static void the_fit_serves_drops_of_a_few_cells(void **state)
{
    (void)state;
    for (int dims = 2; dims <= 3; dims++)
        for (int radius = 1; radius < 13; radius++)
            assert_true(measure_ball(dims, dims, radius + 0.6).rms < 0.025);
}

static void the_distance_is_right_to_a_fiftieth_of_a_cell(void **state)
{
    (void)state;
    for (int dims = 2; dims <= 3; dims++)
        assert_true(measure_ball(dims, dims, 16).distance < 0.02);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(heights_are_of_second_order),
                                       cmocka_unit_test(the_fit_serves_drops_of_a_few_cells),
                                       cmocka_unit_test(the_distance_is_right_to_a_fiftieth_of_a_cell)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
