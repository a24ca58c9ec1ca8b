// The Poisson kernels must invert the discrete Laplacian to rounding, for every mix of faces.
#include <math.h>
#include <stdlib.h>

#include "codelets/solvers/fft_poisson.h"
#include "plain_tile.h"

enum { KINDS = 5 }; // wall or outflow at each end, or periodic

static struct plain_tile *create_box(int dims, const int cells[3], const double *extensions, int mix)
{
    struct domain domain = {.dims = dims, .cells = {cells[0], cells[1], cells[2]}, .spacing = 1};
    struct boundaries boundaries = {0};
    for (int a = 0; a < dims; a++, mix /= KINDS) {
        domain.periodic[a] = mix % KINDS == 4;
        for (int side = 0; side < 2; side++)
            boundaries.rule[a][a][side].kind = mix % KINDS >> side & 1 ? RULE_FREE_FACE : RULE_FIXED_FACE;
    }
    struct plain_tile *tile = create_plain_tile(with_extensions(domain, extensions));
    tile->boundaries = boundaries;
    tile->patch.in[CORRECTION] = NULL; // no step of the multigrid is pending
    for (int a = 0; a < 3; a++)
        bind_to(tile, FLOW + a, VELOCITY + a);
    return tile;
}

static void solve(struct patch *p)
{
    struct poisson poisson;
    assert_true(create_poisson(&poisson, &p->grid.domain, p->boundaries, (int[3]){1, 1, 1}));
    const size_t size = coupling_message_size(&poisson, column_modes(&poisson, &p->grid.domain, 0), 0);
    double *messages[3] = {calloc(size, sizeof(double)), calloc(size, sizeof(double))};
    messages[2] = messages[0];
    struct patch task = *p;
    const struct device cpu = cpu_device(poisson.transform);
    task.device = &cpu;
    task.options = (struct options){.poisson = {.plan = &poisson, .source_scale = 1}};
    task.scratch = aligned_alloc(64, poisson_scratch_size(&poisson, &p->grid.domain) * sizeof(double));
    task.inbox_count = task.outbox_count = 1;
    const struct kernel *kernels[3] = {KERNEL_OF(p, poisson_forward), KERNEL_OF(p, poisson_couple),
                                       KERNEL_OF(p, poisson_backward)};
    if (p->metrics)
        KERNEL_OF(p, poisson_pivots)->run(&task);
    for (int m = 0; m < 3; m++) {
        task.inbox = &messages[m % 2];
        task.outbox = task.inbox + 1;
        kernels[m]->run(&task);
    }
    fill_own_ghosts(p, POTENTIAL, 1, p->out[POTENTIAL]);
    free(task.scratch);
    free(messages[0]);
    free(messages[1]);
    destroy_poisson(&poisson);
}

// With pivots, a closed box must be given no net source.
static void close_box(struct patch *p)
{
    for (int a = 0; a < p->grid.domain.dims; a++)
        fill_own_ghosts(p, VELOCITY + a, 1, p->out[VELOCITY + a]);
}

// The source is the divergence of random face values. It has a mean, which a closed box must drop.
// The residual is relative to the solution.
static double largest_residual(int dims, const int cells[3], const double *extensions, int mix)
{
    struct plain_tile *tile = create_box(dims, cells, extensions, mix);
    struct patch *p = &tile->patch;
    const struct box own = own_cells(&p->grid), faces = cells_with_ghosts(&p->grid, 1);
    unsigned short seed[3] = {(unsigned short)mix, 2, 3};
    FOR_INDICES(faces, at)
        for (int a = 0; a < dims; a++)
            p->out[FLOW + a][cell_index(&p->grid, at[0], at[1], at[2])] = erand48(seed) + 0.01 * at[a];
    if (extensions)
        close_box(p);
    solve(p);
    double low = INFINITY, high = -INFINITY, mean = 0, size = 1;
    FOR_INDICES(own, at) {
        const ptrdiff_t c = cell_index(&p->grid, at[0], at[1], at[2]);
        double residual = 0;
        for (int a = 0; a < dims; a++) {
            const ptrdiff_t s = p->grid.stride[a];
            const double *x = p->in[POTENTIAL];
            double width[3];
            for (int m = 0; m < 3; m++)
                width[m] = width_of_cell(&p->grid.domain, a, at[a] + m - 1);
            const double source = (p->in[FLOW + a][c + s] - p->in[FLOW + a][c]) / width[1];
            residual +=
                source -
                2 * ((x[c + s] - x[c]) / (width[1] + width[2]) - (x[c] - x[c - s]) / (width[0] + width[1])) / width[1];
            mean += source / (double)box_size(own);
        }
        assert_true(isfinite(residual));
        size = fmax(size, fabs(p->in[POTENTIAL][c]));
        low = fmin(low, residual);
        high = fmax(high, residual);
    }
    const double dropped = any_face_fixes(p->boundaries, &p->grid.domain, PRESSURE) || extensions ? 0 : mean;
    destroy_plain_tile(tile);
    return fmax(high - dropped, dropped - low) / size;
}

static void check_every_mix(int dims, const int (*sizes)[3], size_t count, const double *extensions)
{
    for (size_t m = 0; m < count; m++)
        for (int mix = 0; mix < (dims == 3 ? KINDS : 1) * KINDS * KINDS; mix++) {
            const double residual = largest_residual(dims, sizes[m], extensions, mix);
            if (!(residual < (extensions ? 1e-12 : 1e-13))) // eigenvectors round more, as the widths span 100 times
                fail_msg("%d x %d x %d, mix %d: residual %g", sizes[m][0], sizes[m][1], sizes[m][2], mix, residual);
        }
}

static void every_mix_in_2d(void **state)
{
    (void)state;
    const int sizes[][3] = {{32, 32, 1}, {37, 53, 1}, {45, 18, 1}, {1, 7, 1}, {7, 1, 1}, {2, 3, 1}, {16, 499, 1}};
    check_every_mix(2, sizes, sizeof sizes / sizeof *sizes, NULL);
}

static void every_mix_in_3d(void **state)
{
    (void)state;
    const int sizes[][3] = {{16, 16, 16}, {17, 19, 13}, {35, 9, 41}, {5, 1, 2}};
    check_every_mix(3, sizes, sizeof sizes / sizeof *sizes, NULL);
}

// Widths that span up to 100 times, on axes that are symmetric, lopsided or not stretched.
static void every_mix_on_stretched_grids(void **state)
{
    (void)state;
    const int planes[][3] = {{8, 9, 1}, {5, 230, 1}}, solids[][3] = {{4, 5, 3}};
    const double extensions[][6] = {{1000, 1000, 0, 300}, {0, 50, 0, 0}, {0, 0, 20, 7}};
    for (size_t m = 0; m < sizeof extensions / sizeof *extensions; m++)
        check_every_mix(2, planes, 2, extensions[m]);
    check_every_mix(3, solids, 1, (double[6]){9, 3, 12, 12, 0, 8});
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_mix_in_2d), cmocka_unit_test(every_mix_in_3d),
                                       cmocka_unit_test(every_mix_on_stretched_grids)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
