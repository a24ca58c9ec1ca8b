// The pressure's iterations, which must take a gradient over the density out of a velocity and leave nothing.
#include <math.h>
#include <string.h>

#include "plain_tile.h"

static double face_density(const struct patch *p, ptrdiff_t c, int axis)
{
    const double fraction = 0.5 * (p->in[FRACTION][c] + p->in[FRACTION][c - p->grid.stride[axis]]);
    return p->physics.fluid[GAS].density * (1 - fraction) + p->physics.fluid[LIQUID].density * fraction;
}

static double kinetic_energy(const struct patch *p)
{
    const struct box own = own_cells(&p->grid);
    double sum = 0;
    FOR_INDICES(own, cell)
        for (int a = 0; a < p->grid.domain.dims; a++) {
            const ptrdiff_t c = cell_index(&p->grid, cell[0], cell[1], cell[2]);
            sum += volume_of_cell(&p->grid, cell) * face_density(p, c, a) * p->in[VELOCITY + a][c] *
                   p->in[VELOCITY + a][c];
        }
    return sum;
}

// Gives the tile the velocity grad q / rho, for a q with every scale in it.
static void push_by_gradient(struct plain_tile *tile)
{
    struct patch *p = &tile->patch;
    const int dims = p->grid.domain.dims;
    const struct box own = own_cells(&p->grid), faces = {.hi = {own.hi[0] + 1, own.hi[1] + 1, own.hi[2] + (dims == 3)}};
    FOR_INDICES(own, cell)
        p->out[CORRECTION][cell_index(&p->grid, cell[0], cell[1], cell[2])] =
            10 * cos(0.1 * cell[0] + 0.2 * cell[1] - 0.1 * cell[2]) + sin(cell[0] * cell[1] + 7.0 * cell[2]);
    fill_all_ghosts(tile, CORRECTION, 1);
    FOR_INDICES(faces, cell)
        for (int a = 0; a < axis_count(&p->grid.domain); a++) {
            const ptrdiff_t c = cell_index(&p->grid, cell[0], cell[1], cell[2]);
            const double gap =
                0.5 * (width_of_cell(&p->grid.domain, a, cell[a]) + width_of_cell(&p->grid.domain, a, cell[a] - 1));
            p->out[VELOCITY + a][c] =
                (p->in[CORRECTION][c] - p->in[CORRECTION][c - p->grid.stride[a]]) / (gap * face_density(p, c, a));
        }
}

enum faces { PERIODIC, ALL_WALLS, OPEN_TOP };

static struct plain_tile *create_pushed_ball(int dims, const int cells[3], const double *extensions, enum faces faces,
                                             double ratio)
{
    const bool wraps = faces == PERIODIC;
    struct plain_tile *tile = create_isothermal_tile(with_extensions(
        (struct domain){
            .dims = dims, .cells = {cells[0], cells[1], cells[2]}, .periodic = {wraps, wraps, wraps}, .spacing = 1},
        extensions));
    struct patch *p = &tile->patch;
    for (int face = 0; face < 2 * dims; face++)
        tile->boundaries.rule[face / 2][face / 2][face % 2].kind =
            faces == OPEN_TOP && face == 3 ? RULE_FREE_FACE : RULE_FIXED_FACE;
    p->physics.fluid[GAS].density = 1;
    p->physics.fluid[LIQUID].density = ratio;
    struct ball ball = {{0.45 * cells[0], 0.52 * cells[1], 0.5 * cells[2]}, 0.3 * cells[0], dims};
    place_liquid(tile, (struct level_function){depth_in_ball, &ball});
    p->out[LEVELS] = p->scratch + p->grid.size;
    push_by_gradient(tile);
    return tile;
}

// The projection takes the last step. With no potential, it does nothing else.
static void iterate(struct plain_tile *tile, int cycles)
{
    struct patch *p = &tile->patch;
    p->step.dt = 1;
    p->step.pressure_cycles = cycles;
    p->options.pressure = (struct pressure_context){.h_over_dt = 1};
    KERNEL_OF(p, pressure_residual)->run(p);
    for (int cycle = 0; cycle < cycles; cycle++) {
        p->options.multigrid = (struct multigrid_context){.is_first_cycle = cycle == 0};
        KERNEL_OF(p, multigrid)->run(p);
        fill_all_ghosts(tile, CORRECTION, 1);
        p->options.pressure = (struct pressure_context){.h_over_dt = 1, .iterations_done = cycle};
        KERNEL_OF(p, pressure_products)->run(p);
        KERNEL_OF(p, pressure_step)->run(p);
        memcpy(p->out[DIRECTION] - p->grid.first, p->in[CORRECTION] - p->grid.first, p->grid.size * sizeof(double));
    }
    p->options.projection = (struct projection_context){.source_scale = 1};
    KERNEL_OF(p, correct_velocity)->run(p);
}

// The factor by which an iteration lowers the velocity.
static double convergence(int dims, const int cells[3], const double *extensions, enum faces faces, double ratio)
{
    struct plain_tile *tile = create_pushed_ball(dims, cells, extensions, faces, ratio);
    const double first = kinetic_energy(&tile->patch);
    iterate(tile, 10);
    const double factor = pow(kinetic_energy(&tile->patch) / first, 0.5 / 10);
    print_message("%d x %d x %d, faces %d, ratio %g: %.2f\n", cells[0], cells[1], cells[2], faces, ratio, factor);
    destroy_plain_tile(tile);
    return factor;
}

static void it_converges_on_any_cells_faces_and_densities(void **state)
{
    (void)state;
    const int grids[][3] = {{64, 64, 1}, {37, 91, 1}, {255, 257, 1}, {24, 24, 24}, {19, 33, 13}};
    for (size_t m = 0; m < sizeof grids / sizeof *grids; m++)
        for (enum faces faces = PERIODIC; faces <= OPEN_TOP; faces++) {
            const int dims = grids[m][2] > 1 ? 3 : 2;
            assert_true(convergence(dims, grids[m], NULL, faces, 830) < 0.5);
            assert_true(convergence(dims, grids[m], NULL, faces, 1.0 / 1600) < 0.5);
        }
}

static void long_cells_hardly_slow_it(void **state)
{
    (void)state;
    const double far[6] = {500, 500, 100, 1000}, near[6] = {30, 30, 0, 45, 20, 60};
    for (enum faces faces = PERIODIC; faces <= OPEN_TOP; faces++)
        for (int is_bubble = 0; is_bubble < 2; is_bubble++) {
            const double ratio = is_bubble ? 1.0 / 1600 : 830;
            assert_true(convergence(2, (int[3]){25, 24, 1}, far, faces, ratio) < 0.5);
            assert_true(convergence(3, (int[3]){16, 17, 18}, near, faces, ratio) < 0.5);
        }
}

// Whichever of the steps are taken together, what the velocity loses is the new pressure's gradient over the density.
static void each_count_of_cycles_gains_and_keeps_its_pressure(void **state)
{
    (void)state;
    const int cells[3] = {19, 33, 13};
    struct plain_tile *start = create_pushed_ball(3, cells, NULL, ALL_WALLS, 830);
    const struct box own = own_cells(&start->patch.grid);
    double energy = kinetic_energy(&start->patch);
    for (int cycles = 1; cycles <= 4; cycles++) {
        struct plain_tile *tile = create_pushed_ball(3, cells, NULL, ALL_WALLS, 830);
        const struct patch *p = &tile->patch;
        iterate(tile, cycles);
        assert_true(kinetic_energy(p) < 0.25 * energy);
        energy = kinetic_energy(p);
        FOR_INDICES(own, cell)
            for (int a = 0; a < 3; a++) {
                const ptrdiff_t c = cell_index(&p->grid, cell[0], cell[1], cell[2]);
                const double rise = p->in[OLD_PRESSURE][c] - p->in[OLD_PRESSURE][c - p->grid.stride[a]];
                const double loss = start->patch.in[VELOCITY + a][c] - p->in[VELOCITY + a][c];
                assert_true(fabs(loss - rise / face_density(p, c, a)) <
                            1e-4); // a pure cell may hold 1e-8 of the other phase
            }
        destroy_plain_tile(tile);
    }
    destroy_plain_tile(start);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(it_converges_on_any_cells_faces_and_densities),
                                       cmocka_unit_test(long_cells_hardly_slow_it),
                                       cmocka_unit_test(each_count_of_cycles_gains_and_keeps_its_pressure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
