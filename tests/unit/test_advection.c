// The geometric sweeps, against planes and balls whose motion is known.
#include <math.h>

#include "codelets/vof/plane.h"
#include "plain_tile.h"

static double next_random(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) * 0x1p-53;
}

static void a_plane_cuts_off_the_volume_that_it_was_found_for(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 20000; trial++) {
        const int dims = 2 + trial % 2;
        real normal[3], sum = {0};
        for (int a = 0; a < dims; a++) {
            normal[a] = uniform(pow(2 * next_random(&seed) - 1, 1 + (trial % 6 & ~1)));
            sum += magnitude(normal[a]);
        }
        for (int a = 0; a < dims; a++)
            normal[a] /= sum;
        const double fraction = fmax(pow(next_random(&seed), 1 + trial % 5), PURE);
        const real offset = offset_for_volume(normal, dims, uniform(fraction), first_lanes(LANES));
        assert_true(fabs(first_lane(volume_below(normal, dims, offset)) - fraction) < 1e-11);
    }
    const real diagonal[3] = {uniform(1), uniform(1), uniform(1)};
    assert_true(fabs(first_lane(volume_below(diagonal, 3, uniform(-0.5))) - 1.0 / 6) < 1e-15);
}

// The mean error per cell of the first liquid, after a ball has crossed a quarter of the box along a skew line.
static double translation_error(int dims, int n)
{
    const double courant[3] = {0.25, -0.125, dims == 3 ? 0.1875 : 0};
    struct ball ball = {{0.47 * n, 0.55 * n, 0.42 * n}, 0.17 * n, dims};
    struct plain_tile *tile = create_periodic_tile(dims, n), *exact = create_periodic_tile(dims, n);
    place_liquid(tile, (struct level_function){depth_in_ball, &ball});
    set_uniform_velocity(tile, courant);
    const double volume = sum_over_cells(tile, FRACTION);
    for (int step = 0; step < n; step++)
        move_interface(tile);
    assert_true(fabs(sum_over_cells(tile, FRACTION) / volume - 1) < 1e-9);

    for (int a = 0; a < dims; a++)
        ball.centre[a] += n * courant[a];
    place_liquid(exact, (struct level_function){depth_in_ball, &ball});
    const struct box own = own_cells(&tile->patch.grid);
    double error = 0;
    FOR_INDICES(own, cell) {
        const ptrdiff_t c = cell_index(&tile->patch.grid, cell[0], cell[1], cell[2]);
        assert_true(fabs(tile->patch.in[FRACTION][c] - 0.5) <= 0.5 + 2 * PURE);
        error += fabs(tile->patch.in[FRACTION][c] - exact->patch.in[FRACTION][c]);
    }
    destroy_plain_tile(tile);
    destroy_plain_tile(exact);
    return error / volume;
}

static void a_ball_keeps_its_volume_and_converges_to_its_shape(void **state)
{
    (void)state;
    assert_order(translation_error(2, 32), translation_error(2, 64), 1.5);
    assert_order(translation_error(3, 20), translation_error(3, 40), 1.5);
}

static void a_cube_root_is_right_to_rounding(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 20000; trial++) {
        const double value = pow(10, 10 - 70 * next_random(&seed));
        assert_true(fabs(first_lane(cube_root(uniform(value))) / cbrt(value) - 1) < 2e-15);
    }
}

// The ball is wide enough to hold whole chunks, and crosses the period.
static void the_band_knows_the_phase_of_every_cell_outside_it(void **state)
{
    (void)state;
    struct ball ball = {{40, 35, 0}, 25, 2};
    struct plain_tile *tile = create_periodic_tile(2, 75);
    const struct patch *p = &tile->patch;
    place_liquid(tile, (struct level_function){depth_in_ball, &ball});
    set_uniform_velocity(tile, (double[3]){0.3, -0.2, 0});
    const uint64_t *map = (const uint64_t *)p->in[BAND];
    const struct box cells = {{0, -2, 0}, {76, 77, 1}};
    int liquid_cells = 0;
    for (int step = 0; step < 200; step++) {
        move_interface(tile);
        FOR_INDICES(cells, cell) {
            if (marks_cell(&p->grid, map[band_row(&p->grid, cell[1], 0)], cell[0]))
                continue;
            const bool is_liquid = marks_cell(&p->grid, map[liquid_row(&p->grid, cell[1], 0)], cell[0]);
            assert_true(fabs(p->in[FRACTION][cell_index(&p->grid, cell[0], cell[1], 0)] - is_liquid) <= PURE);
            liquid_cells += is_liquid;
        }
    }
    assert_true(liquid_cells > 0);
    destroy_plain_tile(tile);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_plane_cuts_off_the_volume_that_it_was_found_for),
                                       cmocka_unit_test(a_ball_keeps_its_volume_and_converges_to_its_shape),
                                       cmocka_unit_test(a_cube_root_is_right_to_rounding),
                                       cmocka_unit_test(the_band_knows_the_phase_of_every_cell_outside_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
