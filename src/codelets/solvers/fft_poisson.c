// The kernels of the Poisson solver; fft_poisson.h has the method. A slab does all of its own transforms. Pencils
// exchange x modes with the tiles abreast of them, so that each has whole y lines.
#define VISITS_LONG_CELLS
#include "codelets/solvers/continuity.h"
#include "codelets/solvers/pressure_step.h"
#include "codelets/solvers/spectrum.h"

// A plane, or a batch of rows, stays in a CPU's cache from the source to the recursion.
static int layers_at_once(const struct patch *p)
{
    (void)p;
    return CACHED_LAYERS(DIMS == 3 ? 1 : STRETCHED ? PRODUCT_BATCH : BATCH, p->grid.n[LAST]);
}

static struct layers layers_from(const struct patch *p, int first)
{
    const int end = first + layers_at_once(p);
    return (struct layers){first, end < p->grid.n[LAST] ? end : p->grid.n[LAST]};
}

#define FOR_LAYERS_UP(p, some)                                                                                         \
    for (struct layers some = layers_from(p, 0); (some).first < (p)->grid.n[LAST]; (some) = layers_from(p, (some).end))
#define FOR_LAYERS_DOWN(p, some)                                                                                       \
    for (struct layers some = layers_from(p, ((p)->grid.n[LAST] - 1) / layers_at_once(p) * layers_at_once(p));         \
         (some).first >= 0; (some) = layers_from(p, (some).first - layers_at_once(p)))

INLINE real excess_divergence(const struct patch *p, struct site at)
{
    const real excess = divergence_of(p, FLOW, at) - volume_source(p, at);
    return has_pending_step(p) ? excess + divergence_gain(p, at) : excess;
}

// The padding up to a whole chunk is zeroed too, as the recursions pass over it.
static void write_source(const struct patch *p, struct layers layers)
{
    struct box cells = own_cells(&p->grid);
    cells.hi[0] = (cells.hi[0] + CHUNK - 1) / CHUNK * CHUNK;
    cells.lo[LAST] = layers.first;
    cells.hi[LAST] = layers.end;
    FOR_CELLS(p, cells, {
        const mask own = domain_index(p, at, 0) < (double)p->grid.n[0];
        set(p->out[POTENTIAL], at.c, where(own, p->options.poisson.source_scale * excess_divergence(p, at)));
    });
}

static void transform_x(const struct patch *p, bool inverse, struct layers layers, double *work)
{
    const int count = layers.end - layers.first;
    const struct lines lines = {.data = p->out[POTENTIAL] + layers.first * p->grid.stride[LAST],
                                .along = 1,
                                .across = p->grid.stride[1],
                                .plane = p->grid.stride[2],
                                .count = DIMS == 3 ? p->grid.n[1] : count,
                                .planes = DIMS == 3 ? count : 1};
    p->device->transform(p->device, 0, inverse, lines, work);
}

static void transform_y(const struct patch *p, const struct spectrum *s, bool inverse, struct layers layers)
{
    const struct lines lines = {.data = s->data + layers.first * s->pitch.plane,
                                .along = s->pitch.row,
                                .across = 1,
                                .plane = s->pitch.plane,
                                .count = s->modes.width,
                                .planes = layers.end - layers.first};
    if (DIMS == 3)
        p->device->transform(p->device, 1, inverse, lines, s->work);
}

// Copies `pair` to or from the coupling tasks. Returns where the message with the first mode keeps its mean.
static const double *exchange_pairs(const struct patch *p, const struct spectrum *s, bool receives)
{
    const struct poisson *poisson = poisson_of(p);
    const double *mean = NULL;
    for (int c = poisson->couplings - 1; c >= 0; c--) {
        double *message = (receives ? p->inbox : p->outbox)[c];
        const int extent[3] = {coupling_modes(poisson, s->modes, c), receives ? 2 : poisson->terms, 1};
        const size_t size = copy_message(p, receives, message, s->pair[0] + coupling_start(poisson, s->modes, c),
                                         (struct pitch){s->modes.count, 0}, extent);
        mean = size ? message + size : mean;
    }
    return mean;
}

static void run_forward(const struct patch *p)
{
    const struct spectrum s = open_spectrum(p);
    FOR_LAYERS_UP(p, layers) {
        write_source(p, layers);
        transform_x(p, false, layers, s.work);
        transform_y(p, &s, false, layers);
        go_up(p, s, layers);
    }
    exchange_pairs(p, &s, false);
}

// Returns where the first mode's mean is.
static const double *receive_entering(const struct patch *p, const struct spectrum *s)
{
    const double *mean = exchange_pairs(p, s, true);
    if (is_fed_from_below(p) && piece_count(s) == 1)
        FOR_LAYERS_UP(p, layers)
            feed_from_below(p, *s, layers);
    return mean;
}

static void run_backward(const struct patch *p)
{
    const struct spectrum s = open_spectrum(p);
    const double *mean = receive_entering(p, &s);
    FOR_LAYERS_DOWN(p, layers) {
        go_down(p, s, layers, mean);
        transform_y(p, &s, true, layers);
        transform_x(p, true, layers, s.work);
    }
}

static void run_pivots(const struct patch *p)
{
    const struct modes modes = tile_modes(poisson_of(p), &p->grid);
    const struct eigenvalues tables = eigenvalues_of(p, modes);
    const enum line_ends ends = poisson_of(p)->last_ends;
    FOR_CELLS(p, ((struct box){{0}, {modes.row, modes.height, 1}}),
              find_pivots(p, p->out[PIVOTS] + (ptrdiff_t)at.j * modes.row + at.i, modes.count,
                          eigenvalue_of(tables, at.i, at.j), ends));
}

// Each column's x modes of some planes of this tile.
static void exchange_x_modes(const struct patch *p, struct layers layers, bool receives)
{
    const struct pitch pitch = {p->grid.stride[1], p->grid.stride[2]};
    for (int column = 0; column < poisson_of(p)->abreast; column++) {
        const struct modes modes = column_modes(poisson_of(p), &p->grid.domain, column);
        const int extent[3] = {modes.width, p->grid.n[1], layers.end - layers.first};
        double *message = (receives ? p->inbox : p->outbox)[column] + (ptrdiff_t)layers.first * extent[0] * extent[1];
        copy_message(p, receives, message, p->out[POTENTIAL] + cell_index(&p->grid, modes.first, 0, layers.first),
                     pitch, extent);
    }
}

// Each tile's rows of some planes of this column's modes.
static void exchange_y_lines(const struct patch *p, const struct spectrum *s, struct layers layers, bool receives)
{
    const int abreast = poisson_of(p)->abreast;
    for (int tile = 0; tile < abreast; tile++) {
        const int extent[3] = {s->modes.width, share_size(s->modes.height, abreast, tile), layers.end - layers.first};
        double *message = (receives ? p->inbox : p->outbox)[tile] + (ptrdiff_t)layers.first * extent[0] * extent[1];
        double *rows =
            s->data + layers.first * s->pitch.plane + share_start(s->modes.height, abreast, tile) * s->pitch.row;
        copy_message(p, receives, message, rows, s->pitch, extent);
    }
}

// The last chunk of each row, which holds the padding that no message fills.
static void clear_padding(const struct patch *p, const struct spectrum s, struct layers layers)
{
    FOR_CELLS(p, ((struct box){{0, 0, layers.first}, {CHUNK, s.modes.height, layers.end}}),
              set(s.data, at.k * s.pitch.plane + (at.j + 1) * s.pitch.row - CHUNK + at.i, uniform(0)));
}

static void run_x_forward(const struct patch *p)
{
    FOR_LAYERS_UP(p, layers) {
        write_source(p, layers);
        transform_x(p, false, layers, p->scratch);
        exchange_x_modes(p, layers, false);
    }
}

static void run_y_forward(const struct patch *p)
{
    const struct spectrum s = open_spectrum(p);
    FOR_LAYERS_UP(p, layers) {
        clear_padding(p, s, layers);
        exchange_y_lines(p, &s, layers, true);
        transform_y(p, &s, false, layers);
        go_up(p, s, layers);
    }
    exchange_pairs(p, &s, false);
}

static void run_y_backward(const struct patch *p)
{
    const struct spectrum s = open_spectrum(p);
    const double *mean = receive_entering(p, &s);
    FOR_LAYERS_DOWN(p, layers) {
        go_down(p, s, layers, mean);
        transform_y(p, &s, true, layers);
        exchange_y_lines(p, &s, layers, false);
    }
}

static void run_x_backward(const struct patch *p)
{
    FOR_LAYERS_UP(p, layers) {
        exchange_x_modes(p, layers, true);
        transform_x(p, true, layers, p->scratch);
    }
}

DEFINE_KERNEL(poisson_pivots, .writes = {PIVOTS}, .run = run_pivots);
DEFINE_KERNEL(poisson_forward, .reads = {FLOW, SOURCE_OPERANDS, PENDING_STEP_OPERANDS, MAYBE(PIVOTS)},
              .writes = {POTENTIAL}, .scratch_fields = 1, .run = run_forward);
DEFINE_KERNEL(poisson_backward, .reads = {MAYBE(PIVOTS)}, .updates = {POTENTIAL}, .scratch_fields = 1,
              .run = run_backward);
DEFINE_KERNEL(poisson_x_forward, .reads = {FLOW, SOURCE_OPERANDS, PENDING_STEP_OPERANDS}, .writes = {POTENTIAL},
              .scratch_fields = 1, .run = run_x_forward);
DEFINE_KERNEL(poisson_y_forward, .reads = {MAYBE(PIVOTS)}, .writes = {SPECTRUM}, .scratch_fields = 1,
              .run = run_y_forward);
DEFINE_KERNEL(poisson_y_backward, .reads = {MAYBE(PIVOTS)}, .updates = {SPECTRUM}, .scratch_fields = 1,
              .run = run_y_backward);
DEFINE_KERNEL(poisson_x_backward, .writes = {POTENTIAL}, .scratch_fields = 1, .run = run_x_backward);
