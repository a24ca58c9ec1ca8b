// Joins the tiles' pieces of the recursions, for a share of a column's modes; poisson.h has the method.
#include "codelets/recursion.h"
#include "codelets/sweep.h"

// A message from and to each tile of the column, with `count` modes in each of its halves.
struct column {
    double *const *inbox, *const *outbox;
    int tiles, layers, count;
    enum line_ends ends;
};

// One tile's segment for the modes at `at`, with a mean taken out of f.
FORMULA struct segment tile_segment(struct column c, int tile, int at, real decay, real mean)
{
    const int layers = share_size(c.layers, c.tiles, tile);
    struct segment segment = empty_segment(decay, layers);
    segment.last = get(c.inbox[tile], at) - mean * (double)layers;
    segment.moment = get(c.inbox[tile], c.count + at) - mean * (0.5 * layers * (layers + 1));
    return segment;
}

// Only the first mode can be singular.
FORMULA void couple_modes(struct column c, int at, real decay)
{
    const mask singular = c.ends == ENDS_PERIODIC || c.ends == ENDS_EVEN_EVEN ? decay == 1 : (mask){0};
    real mean = {0};
    for (int tile = 0; tile < c.tiles && any(singular); tile++)
        mean += where(singular, get(c.inbox[tile], at) / (double)c.layers);
    struct segment line = {.power = uniform(1)};
    for (int tile = 0; tile < c.tiles; tile++) {
        set(c.outbox[tile], at, line.last);
        set(c.outbox[tile], c.count + at, line.power);
        if (at == 0)
            c.outbox[tile][(ptrdiff_t)2 * c.count] = first_lane(mean);
        line = joined(line, tile_segment(c, tile, at, decay, mean));
    }
    const struct entering whole = close_ends(line, decay, c.ends, singular);
    struct entering entering = whole;
    for (int tile = c.tiles - 1; tile >= 0; tile--) {
        entering.below = get(c.outbox[tile], at) + get(c.outbox[tile], c.count + at) * whole.below;
        set(c.outbox[tile], at, entering.below);
        set(c.outbox[tile], c.count + at, entering.above);
        if (tile > 0)
            entering.above = first_value(tile_segment(c, tile, at, decay, mean), decay, entering);
    }
}

static void run(const struct patch *p)
{
    const struct poisson *poisson = p->device->poisson;
    const struct modes modes = tile_modes(poisson, &p->grid);
    const int tiles = poisson->stacked, layers = p->grid.domain.cells[DIMS - 1];
    int coupling = 0;
    while (coupling_host(poisson, coupling) != share_of(layers, tiles, p->grid.offset[DIMS - 1]))
        coupling++;
    const int first = coupling_start(poisson, modes, coupling);
    double *const *messages = p->device->lend_pointers(p->device, p->inbox, 2 * tiles);
    const struct column column = {
        messages,          messages + tiles, tiles, layers, coupling_start(poisson, modes, coupling + 1) - first,
        poisson->last_ends};
    const struct eigenvalues tables = eigenvalues_of(poisson, modes);
    FOR_CELLS(p, ((struct box){{0}, {column.count, 1, 1}}),
              couple_modes(column, at.i, decay_of(tables, (first + at.i) % modes.row, (first + at.i) / modes.row)));
}

DEFINE_KERNEL(poisson_couple, .run = run);
