// The kernels of the Poisson solver; poisson.h has the method. A slab does all of its own transforms. Pencils
// exchange x modes with the tiles abreast of them, so that each has whole y lines.
#include <string.h>

#include "codelets/mixture.h"
#include "codelets/recursion.h"

enum {
    LAST = DIMS - 1,
    LAYERS_AT_ONCE = DIMS == 3 ? 1 : BATCH, // a plane, or a batch of rows, stays in cache from source to recursion
    RESTART_LAYERS = 32,                    // r^k is recomputed this often on the way down, as it may have underflowed
};

// A tile's modes, layer by layer, and the state of their recursions.
struct spectrum {
    const struct poisson *poisson;
    struct modes modes;
    double *data;
    ptrdiff_t row, layer;
    int layers;
    double *work, *decay, *power, *pair[2], *below;
};

static int place_of(const struct patch *p, int axis, int parts)
{
    return share_of(p->grid.domain.cells[axis], parts, p->grid.offset[axis]);
}

static struct modes own_modes(const struct patch *p)
{
    const struct poisson *poisson = p->options.context;
    return column_modes(poisson, &p->grid.domain, DIMS == 3 ? place_of(p, 1, poisson->abreast) : 0);
}

static struct spectrum open_spectrum(const struct patch *p)
{
    struct spectrum s = {.poisson = p->options.context, .modes = own_modes(p), .layers = p->grid.n[LAST]};
    const bool pencil = s.poisson->abreast > 1;
    s.data = p->out[pencil ? SPECTRUM : POTENTIAL];
    s.row = pencil ? s.modes.row : p->grid.stride[1];
    s.layer = pencil ? s.modes.count : p->grid.stride[LAST];
    double *next = p->scratch;
    double **arrays[] = {&s.decay, &s.power, &s.pair[0], &s.pair[1], &s.below};
    for (size_t m = 0; m < sizeof arrays / sizeof *arrays; m++, next += s.modes.count)
        *arrays[m] = next;
    s.work = next;
    for (int mode = 0; mode < s.modes.count; mode += LANES) {
        set(s.decay, mode, decay_of(s.poisson, s.modes, mode));
        set(s.power, mode, uniform(1));
        set(s.pair[0], mode, uniform(0));
        set(s.pair[1], mode, uniform(0));
    }
    return s;
}

static struct box layers_from(const struct patch *p, int first)
{
    struct box box = own_cells(&p->grid);
    box.lo[LAST] = first;
    box.hi[LAST] = first + LAYERS_AT_ONCE < box.hi[LAST] ? first + LAYERS_AT_ONCE : box.hi[LAST];
    return box;
}

// The padding up to a whole run is zeroed too, as the recursions pass over it.
static void write_source(const struct patch *p, struct box layers)
{
    layers.hi[0] = (layers.hi[0] + RUN - 1) / RUN * RUN;
    FOR_CELLS(p, layers, {
        const mask own = domain_index(p, at, 0) < (double)p->grid.n[0];
        set(p->out[POTENTIAL], at.c, where(own, p->options.scale * (outflow_of(p, FLOW, at.c) - volume_source(p, at))));
    });
}

static void transform_x(const struct patch *p, bool inverse, struct box layers, double *work)
{
    const struct poisson *poisson = p->options.context;
    transform_lines(&poisson->transform[0], inverse,
                    p->out[POTENTIAL] + cell_index(&p->grid, 0, layers.lo[1], layers.lo[2]), 1, p->grid.stride[1],
                    layers.hi[1] - layers.lo[1], work);
}

static void transform_y(const struct spectrum *s, bool inverse, int layer)
{
    if (DIMS == 3)
        transform_lines(&s->poisson->transform[1], inverse, s->data + layer * s->layer, s->row, 1, s->modes.width,
                        s->work);
}

// pair holds the last a and the moment.
static void step_up(struct spectrum s, int layer)
{
    for (int j = 0; j < s.modes.height; j++) {
        double *row = s.data + layer * s.layer + j * s.row;
        for (int i = 0, mode = j * s.modes.row; i < s.modes.row; i += LANES, mode += LANES) {
            const real decay = get(s.decay, mode), power = get(s.power, mode);
            const real a = get(row, i) + decay * get(s.pair[0], mode);
            set(row, i, a);
            set(s.pair[0], mode, a);
            set(s.pair[1], mode, get(s.pair[1], mode) + power * a);
            set(s.power, mode, power * decay);
        }
    }
}

// pair holds a below the tile and x in the layer above; `below` is what that a has decayed to in this layer.
static void step_down(struct spectrum s, int layer, double mean)
{
    if ((s.layers - 1 - layer) % RESTART_LAYERS == 0)
        for (int mode = 0; mode < s.modes.count; mode += LANES) {
            set(s.below, mode, get(s.pair[0], mode) * empty_segment(get(s.decay, mode), layer + 1).power);
            set(s.power, mode, 1 / get(s.decay, mode));
        }
    s.data[layer * s.layer] -= mean * (layer + 1);
    for (int j = 0; j < s.modes.height; j++) {
        double *row = s.data + layer * s.layer + j * s.row;
        for (int i = 0, mode = j * s.modes.row; i < s.modes.row; i += LANES, mode += LANES) {
            const real below = get(s.below, mode);
            const real x = get(s.decay, mode) * (get(s.pair[1], mode) - (get(row, i) + below));
            set(row, i, x);
            set(s.pair[1], mode, x);
            set(s.below, mode, below * get(s.power, mode));
        }
    }
}

static void send_moments(const struct spectrum *s, double *const *messages)
{
    for (int c = 0; c < s->poisson->couplings; c++) {
        const size_t count = coupling_message_size(s->poisson, s->modes, c) / 2;
        for (size_t m = 0; m < 2; m++)
            memcpy(messages[c] + m * count, s->pair[m] + coupling_start(s->poisson, s->modes, c),
                   count * sizeof(double));
        messages[c][2 * count] = 0;
    }
}

// Returns the mean of the singular mode, or 0.
static double receive_entering(const struct spectrum *s, const double *const *messages)
{
    double mean = 0;
    for (int c = 0; c < s->poisson->couplings; c++) {
        const size_t count = coupling_message_size(s->poisson, s->modes, c) / 2;
        for (size_t m = 0; m < 2; m++)
            memcpy(s->pair[m] + coupling_start(s->poisson, s->modes, c), messages[c] + m * count,
                   count * sizeof(double));
        mean += messages[c][2 * count];
    }
    return mean;
}

static void run_forward(const struct patch *p)
{
    const struct spectrum s = open_spectrum(p);
    for (int first = 0; first < s.layers; first += LAYERS_AT_ONCE) {
        const struct box layers = layers_from(p, first);
        write_source(p, layers);
        transform_x(p, false, layers, s.work);
        transform_y(&s, false, first);
        for (int layer = first; layer < layers.hi[LAST]; layer++)
            step_up(s, layer);
    }
    send_moments(&s, p->outbox);
}

static void run_backward(const struct patch *p)
{
    const struct spectrum s = open_spectrum(p);
    const double mean = receive_entering(&s, p->inbox);
    for (int first = (s.layers - 1) / LAYERS_AT_ONCE * LAYERS_AT_ONCE; first >= 0; first -= LAYERS_AT_ONCE) {
        const struct box layers = layers_from(p, first);
        for (int layer = layers.hi[LAST] - 1; layer >= first; layer--)
            step_down(s, layer, mean);
        transform_y(&s, true, first);
        transform_x(p, true, layers, s.work);
    }
}

// One tile's segment, for the modes at `at` of messages with `count` modes, with a mean taken out of f.
FORMULA struct segment tile_segment(const struct patch *p, int tile, int at, int count, real decay, real mean)
{
    const int layers = share_size(p->grid.domain.cells[LAST], p->inbox_count, tile);
    struct segment segment = empty_segment(decay, layers);
    segment.last = get(p->inbox[tile], at) - mean * (double)layers;
    segment.moment = get(p->inbox[tile], count + at) - mean * (0.5 * layers * (layers + 1));
    return segment;
}

// Returns the mean that was taken out of each mode.
FORMULA real couple_modes(const struct patch *p, int at, int count, real decay)
{
    const enum line_ends ends = ((const struct poisson *)p->options.context)->last_ends;
    const mask singular = ends == ENDS_PERIODIC || ends == ENDS_EVEN_EVEN ? decay == 1 : (mask){0};
    const int tiles = p->inbox_count;
    real mean = {0};
    for (int tile = 0; tile < tiles && any(singular); tile++)
        mean += where(singular, get(p->inbox[tile], at) / (double)p->grid.domain.cells[LAST]);
    struct segment line = {.power = uniform(1)};
    for (int tile = 0; tile < tiles; tile++) {
        set(p->outbox[tile], at, line.last);
        set(p->outbox[tile], count + at, line.power);
        line = joined(line, tile_segment(p, tile, at, count, decay, mean));
    }
    const struct entering whole = close_ends(line, decay, ends, singular);
    struct entering entering = whole;
    for (int tile = tiles - 1; tile >= 0; tile--) {
        entering.below = get(p->outbox[tile], at) + get(p->outbox[tile], count + at) * whole.below;
        set(p->outbox[tile], at, entering.below);
        set(p->outbox[tile], count + at, entering.above);
        if (tile > 0)
            entering.above = first_value(tile_segment(p, tile, at, count, decay, mean), decay, entering);
    }
    return mean;
}

static void run_couple(const struct patch *p)
{
    const struct poisson *poisson = p->options.context;
    const struct modes modes = own_modes(p);
    int coupling = 0;
    while (coupling_host(poisson, coupling) != place_of(p, LAST, poisson->stacked))
        coupling++;
    const int first = coupling_start(poisson, modes, coupling),
              count = coupling_start(poisson, modes, coupling + 1) - first;
    real mean = {0};
    for (int at = 0; at < count; at += LANES)
        mean += couple_modes(p, at, count, decay_of(poisson, modes, first + at));
    for (int tile = 0; tile < p->outbox_count; tile++)
        p->outbox[tile][(ptrdiff_t)2 * count] = lane_sum(mean);
}

// Copies one layer's block of a message from the inbox to rows of a field, or from them to the outbox.
static void copy_block(const struct patch *p, bool receives, int message, int layer, double *rows, ptrdiff_t row,
                       int width, int height)
{
    const size_t bytes = (size_t)width * sizeof *rows;
    for (ptrdiff_t j = 0, at = (ptrdiff_t)layer * width * height; j < height; j++, at += width)
        if (receives)
            memcpy(rows + j * row, p->inbox[message] + at, bytes);
        else
            memcpy(p->outbox[message] + at, rows + j * row, bytes);
}

// Each column's x modes of one plane of this tile.
static void exchange_x_modes(const struct patch *p, int layer, bool receives)
{
    const struct poisson *poisson = p->options.context;
    for (int column = 0; column < poisson->abreast; column++) {
        const struct modes modes = column_modes(poisson, &p->grid.domain, column);
        copy_block(p, receives, column, layer, p->out[POTENTIAL] + cell_index(&p->grid, modes.first, 0, layer),
                   p->grid.stride[1], modes.width, p->grid.n[1]);
    }
}

// Each tile's rows of one plane of this column's modes.
static void exchange_y_lines(const struct patch *p, const struct spectrum *s, int layer, bool receives)
{
    for (int tile = 0; tile < s->poisson->abreast; tile++)
        copy_block(p, receives, tile, layer,
                   s->data + layer * s->layer + share_start(s->modes.height, s->poisson->abreast, tile) * s->row,
                   s->row, s->modes.width, share_size(s->modes.height, s->poisson->abreast, tile));
}

static void run_x_forward(const struct patch *p)
{
    for (int layer = 0; layer < p->grid.n[LAST]; layer++) {
        write_source(p, layers_from(p, layer));
        transform_x(p, false, layers_from(p, layer), p->scratch);
        exchange_x_modes(p, layer, false);
    }
}

static void run_y_forward(const struct patch *p)
{
    const struct spectrum s = open_spectrum(p);
    for (int layer = 0; layer < s.layers; layer++) {
        memset(s.data + layer * s.layer, 0, (size_t)s.layer * sizeof *s.data);
        exchange_y_lines(p, &s, layer, true);
        transform_y(&s, false, layer);
        step_up(s, layer);
    }
    send_moments(&s, p->outbox);
}

static void run_y_backward(const struct patch *p)
{
    const struct spectrum s = open_spectrum(p);
    const double mean = receive_entering(&s, p->inbox);
    for (int layer = s.layers - 1; layer >= 0; layer--) {
        step_down(s, layer, mean);
        transform_y(&s, true, layer);
        exchange_y_lines(p, &s, layer, false);
    }
}

static void run_x_backward(const struct patch *p)
{
    for (int layer = 0; layer < p->grid.n[LAST]; layer++) {
        exchange_x_modes(p, layer, true);
        transform_x(p, true, layers_from(p, layer), p->scratch);
    }
}

#define SOURCE_OPERANDS (VECTOR(FLOW) | ONE(FRACTION) | ONE(EVAPORATION) | ONE(BAND))

DEFINE_KERNEL(poisson_forward, .reads = SOURCE_OPERANDS, .writes = ONE(POTENTIAL), .scratch_fields = 1,
              .run = run_forward);
DEFINE_KERNEL(poisson_couple, .run = run_couple);
DEFINE_KERNEL(poisson_backward, .updates = ONE(POTENTIAL), .scratch_fields = 1, .run = run_backward);
DEFINE_KERNEL(poisson_x_forward, .reads = SOURCE_OPERANDS, .writes = ONE(POTENTIAL), .scratch_fields = 1,
              .run = run_x_forward);
DEFINE_KERNEL(poisson_y_forward, .writes = ONE(SPECTRUM), .scratch_fields = 1, .run = run_y_forward);
DEFINE_KERNEL(poisson_y_backward, .updates = ONE(SPECTRUM), .scratch_fields = 1, .run = run_y_backward);
DEFINE_KERNEL(poisson_x_backward, .writes = ONE(POTENTIAL), .scratch_fields = 1, .run = run_x_backward);
