// The curvature and the distance of a sharp interface, against those of circles, spheres and cylinders.
#include <math.h>

#include "lone_tile.h"

#define FITTED_FROM 500 // a fitted curvature is stored with 1000 added

struct errors {
    double rms, worst, fitted_share, distance; // the first two are relative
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
        const bool is_fitted = p->in[CURVATURE][c] > FITTED_FROM;
        const double error = (p->in[CURVATURE][c] - (is_fitted ? 1000 : 0)) * radius / (round_axes - 1) - 1;
        double centre[3];
        cell_position(&p->grid, cell, -1, centre);
        errors.rms += error * error;
        errors.worst = fmax(errors.worst, fabs(error));
        errors.fitted_share += is_fitted;
        errors.distance = fmax(errors.distance, fabs(p->in[DISTANCE][c] - depth_in_ball(&ball, centre)));
        count++;
    }
    destroy_lone_tile(tile);
    errors.rms = sqrt(errors.rms / count);
    errors.fitted_share /= count;
    print_message("%dD, radius %g: rms %.4f, worst %.4f, fitted %.2f, distance %.4f\n", dims, radius, errors.rms,
                  errors.worst, errors.fitted_share, errors.distance);
    return errors;
}

static void heights_are_of_second_order(void **state)
{
    (void)state;
    assert_order(measure_ball(2, 2, 8).rms, measure_ball(2, 2, 16).rms, 1.8);
    assert_order(measure_ball(3, 3, 8).rms, measure_ball(3, 3, 16).rms, 1.8);
    assert_true(measure_ball(3, 2, 8).worst < 0.02);
}

static void the_fit_serves_drops_of_a_few_cells(void **state)
{
    (void)state;
    for (int dims = 2; dims <= 3; dims++) {
        const struct errors smallest = measure_ball(dims, dims, 1.6);
        assert_true(smallest.fitted_share > 0.5 && smallest.rms < 0.15);
        for (int radius = 2; radius < 8; radius++)
            assert_true(measure_ball(dims, dims, radius + 0.3).rms < 0.4);
    }
}

static void the_distance_converges(void **state)
{
    (void)state;
    for (int dims = 2; dims <= 3; dims++)
        assert_true(measure_ball(dims, dims, 16).distance < 0.03);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(heights_are_of_second_order),
                                       cmocka_unit_test(the_fit_serves_drops_of_a_few_cells),
                                       cmocka_unit_test(the_distance_converges)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
