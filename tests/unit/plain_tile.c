#include "plain_tile.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct plain_tile *create_plain_tile(struct domain domain)
{
    struct plain_tile *tile = calloc(1, sizeof *tile);
    struct patch *p = &tile->patch;
    *p = (struct patch){.grid = make_grid(&domain, (int[3]){1, 1, 1}, (int[3]){0}),
                        .physics.fluid = {{.density = 1}, {.density = 1}},
                        .step.number = -1,
                        .boundaries = &tile->boundaries,
                        .device = &tile->cpu};
    p->metrics = domain.is_stretched ? tabulate_metrics(&domain) : NULL;
    tile->cpu = cpu_device(NULL);
    assert_true(create_registry(&tile->registry, domain.dims, 0));
    p->fields = tile->registry.fields;
    const size_t bytes = (FIELD_COUNT + 4 * MAX_SCRATCH_FIELDS) * p->grid.size * sizeof(double);
    tile->memory = memset(aligned_alloc(64, bytes), 0, bytes);
    for (int field = 0; field < FIELD_COUNT; field++) {
        p->in[field] = p->out[field] =
            tile->memory + field * p->grid.size + (is_on_cells(&p->fields[field]) ? p->grid.first : 0);
        p->bound[field] = (short)field;
    }

    p->scratch = tile->memory + FIELD_COUNT * p->grid.size;
    bind_to(tile, RECORD, RECORDS);
    return tile;
}

struct domain with_extensions(struct domain core, const double lengths[6])
{
    struct extension extensions[6] = {{0}};
    for (int face = 0; face < 2 * core.dims && lengths; face++)
        if (lengths[face] > 0)
            extensions[face] = fit_extension(lengths[face], 1.1, 1000);
    extend_domain(&core, extensions);
    return core;
}

void destroy_plain_tile(struct plain_tile *tile)
{
    destroy_registry(&tile->registry);
    free((double *)tile->patch.metrics);
    free(tile->memory);
    free(tile);
}

void bind_to(struct plain_tile *tile, enum field role, enum field field)
{
    tile->patch.bound[role] = (short)field;
    tile->patch.in[role] = tile->patch.out[role] = tile->patch.out[field];
}

double offset_from_centre(const struct grid *grid, const int cell[3], double offset[3])
{
    const double centre[3] = {0.513, 0.479, grid->domain.dims == 3 ? 0.507 : 0};
    cell_position(grid, cell, -1, offset);
    for (int a = 0; a < 3; a++)
        offset[a] -= centre[a];
    return hypot(hypot(offset[0], offset[1]), offset[2]);
}

struct plain_tile *create_ball(int dims, int n)
{
    struct plain_tile *tile =
        create_plain_tile((struct domain){.dims = dims, .cells = {n, n, dims == 3 ? n : 1}, .spacing = 1.0 / n});
    struct patch *p = &tile->patch;
    const struct box all = cells_with_ghosts(&p->grid, GHOSTS);
    FOR_INDICES(all, cell) {
        double offset[3];
        const double distance = (BALL_RADIUS - offset_from_centre(&p->grid, cell, offset)) * n;
        const ptrdiff_t c = cell_index(&p->grid, cell[0], cell[1], cell[2]);
        p->out[FRACTION][c] = 0.5 * (1 + tanh(SHARPNESS * distance));
        p->out[DISTANCE][c] = distance;
    }
    struct patch band_only = *p;
    band_only.in[DISTANCE] = band_only.in[CURVATURE] = NULL;
    KERNEL_FOR(dims, paper_geometry)->run(&band_only);
    return tile;
}

struct plain_tile *create_isothermal_tile(struct domain domain)
{
    struct plain_tile *tile = create_plain_tile(domain);
    const enum field optional[] = {MASS_FLUX, EVAPORATION, STEFAN, STEFAN + 1, STEFAN + 2, ELEVATION, FACE_VALUES};
    for (size_t m = 0; m < sizeof optional / sizeof *optional; m++)
        tile->patch.in[optional[m]] = tile->patch.out[optional[m]] = NULL;
    return tile;
}

struct plain_tile *create_periodic_tile(int dims, int n)
{
    return create_isothermal_tile((struct domain){
        .dims = dims, .cells = {n, n, dims == 3 ? n : 1}, .periodic = {true, true, true}, .spacing = 1});
}

void fill_all_ghosts(struct plain_tile *tile, enum field first, int count)
{
    for (int m = 0; m < count; m++)
        fill_own_ghosts(&tile->patch, first + m, GHOSTS, tile->patch.out[first + m]);
}

void place_liquid(struct plain_tile *tile, struct level_function level)
{
    struct patch *p = &tile->patch;
    const struct box own = own_cells(&p->grid);
    FOR_INDICES(own, cell) {
        double centre[3];
        cell_position(&p->grid, cell, -1, centre);
        p->out[FRACTION][cell_index(&p->grid, cell[0], cell[1], cell[2])] =
            positive_share(level, centre, (double[3]){1, 1, p->grid.domain.dims == 3});
    }
    fill_all_ghosts(tile, FRACTION, 1);
    KERNEL_FOR(p->grid.domain.dims, geometry)->run(p);
    KERNEL_FOR(p->grid.domain.dims, start_swept)->run(p);
    fill_all_ghosts(tile, CURVATURE, 1);
    fill_all_ghosts(tile, SWEPT, p->grid.domain.dims);
}

void move_interface(struct plain_tile *tile)
{
    struct patch *p = &tile->patch;
    const int dims = p->grid.domain.dims;
    p->step.number++;
    p->step.dt = 1;
    KERNEL_FOR(dims, advect)->run(p);
    fill_all_ghosts(tile, FRACTION, 1);
    fill_all_ghosts(tile, SWEPT, dims);
    memcpy(p->out[OLD_BAND], p->in[BAND], band_size(&p->grid, false) * sizeof(uint64_t));
    KERNEL_FOR(dims, geometry)->run(p);
    fill_all_ghosts(tile, CURVATURE, 1);
}

void set_uniform_velocity(struct plain_tile *tile, const double velocity[3])
{
    const struct grid *grid = &tile->patch.grid;
    const struct box all = cells_with_ghosts(grid, GHOSTS);
    FOR_INDICES(all, cell)
        for (int a = 0; a < grid->domain.dims; a++)
            tile->patch.out[VELOCITY + a][cell_index(grid, cell[0], cell[1], cell[2])] = velocity[a];
}

double sum_over_cells(const struct plain_tile *tile, enum field field)
{
    const struct box own = own_cells(&tile->patch.grid);
    double sum = 0;
    FOR_INDICES(own, cell)
        sum += tile->patch.in[field][cell_index(&tile->patch.grid, cell[0], cell[1], cell[2])];
    return sum;
}

double depth_in_ball(void *ball, const double position[3])
{
    const struct ball *b = ball;
    double sum = 0;
    for (int a = 0; a < b->round_axes; a++)
        sum += (position[a] - b->centre[a]) * (position[a] - b->centre[a]);
    return b->radius - sqrt(sum);
}

void assert_order(double coarse_error, double fine_error, double order)
{
    const double found = log2(coarse_error / fine_error);
    print_message("errors %.3g and %.3g: order %.2f\n", coarse_error, fine_error, found);
    assert_true(found >= order && isfinite(found));
}
