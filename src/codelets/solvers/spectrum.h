// Runs the recursions of fft_poisson.h over a tile's modes.
//
// A 2D tile has too few modes to fill a GPU. There the layers are cut into pieces, which join as tiles do: a first loop
// sums each piece from zero, and in a second one each piece goes on from what the others' sums bring it.
#pragma once

#include "codelets/solvers/variable_recursion.h"

enum { RESTART_LAYERS = 32 }; // r^k is recomputed this often on the way down, as it may have underflowed

// A tile's modes, layer by layer, and the state of their recursions.
struct spectrum {
    struct modes modes;
    double *data;
    struct pitch pitch; // its planes are the layers
    int layers;
    double *work, *decay, *pair[2], *power, *below; // a message holds the pair, and with pivots the next two
};

// Some layers along the last axis.
struct layers {
    int first, end;
};

// Runs a statement for the modes from `mode`, and for each of some pieces as at.k.
#define FOR_MODES(p, s, pieces, ...)                                                                                   \
    FOR_CELLS(p, ((struct box){{0}, {(s).modes.row, (s).modes.height, pieces}}), {                                     \
        const int mode = at.j * (s).modes.row + at.i;                                                                  \
        __VA_ARGS__;                                                                                                   \
    })

static inline struct spectrum open_spectrum(const struct patch *p)
{
    struct spectrum s = {.modes = tile_modes(poisson_of(p), &p->grid), .layers = p->grid.n[LAST]};
    const bool pencil = poisson_of(p)->abreast > 1;
    s.data = p->out[pencil ? SPECTRUM : POTENTIAL];
    s.pitch.row = pencil ? s.modes.row : p->grid.stride[1];
    s.pitch.plane = pencil ? s.modes.count : p->grid.stride[LAST];
    double *next = p->scratch;
    double **arrays[] = {&s.decay, &s.pair[0], &s.pair[1], &s.power, &s.below};
    for (size_t m = 0; m < sizeof arrays / sizeof *arrays; m++, next += s.modes.count)
        *arrays[m] = next;
    s.work = next;
    const struct eigenvalues tables = eigenvalues_of(p, s.modes);
    FOR_MODES(p, s, 1, {
        set(s.decay, mode, decay_of(eigenvalue_of(tables, at.i, at.j)));
        set(s.power, mode, uniform(1));
        set(s.pair[0], mode, uniform(0));
        set(s.pair[1], mode, uniform(0));
        set(s.below, mode, uniform(0));
    });
    return s;
}

// More than one only where a call takes all the layers.
INLINE int piece_count(const struct spectrum *s)
{
    (void)s;
    return CACHED_LAYERS(1, DIMS == 2 ? (s->layers + RESTART_LAYERS - 1) / RESTART_LAYERS : 1);
}

// The pieces are counted from the bottom, and cut from the top.
INLINE struct layers piece_of(const struct spectrum *s, struct layers layers, int piece)
{
    const int end = layers.end - (piece_count(s) - 1 - piece) * RESTART_LAYERS;
    return (struct layers){piece ? end - RESTART_LAYERS : layers.first, end};
}

INLINE struct segment *piece_sums(const struct spectrum *s, int piece, int mode)
{
    return (struct segment *)s->work + (ptrdiff_t)piece * s->modes.count + mode;
}

INLINE struct segment joined_pieces(const struct spectrum *s, int first, int end, int mode)
{
    struct segment whole = {.power = uniform(1)};
    for (int piece = first; piece < end; piece++)
        whole = joined(whole, *piece_sums(s, piece, mode));
    return whole;
}

// In the spectrum's data.
INLINE ptrdiff_t place_of(const struct spectrum *s, struct site at, int layer)
{
    return at.j * s->pitch.row + at.i + layer * s->pitch.plane;
}

INLINE struct pivot pivot_at(const struct patch *p, const struct spectrum *s, struct site at, int layer)
{
    const real inverse = get(p->in[PIVOTS], (ptrdiff_t)layer * s->modes.count + (ptrdiff_t)at.j * s->modes.row + at.i);
    return (struct pivot){inverse, layer_conductance(p, layer + 1) * inverse};
}

INLINE void add_layer(const struct patch *p, const struct spectrum *s, struct site at, int layer, real decay, real a,
                      struct segment *sum)
{
    *sum = HAS_PIVOTS ? with_layer(pivot_at(p, s, at, layer), a, *sum)
                      : (struct segment){a, sum->moment + sum->power * a, sum->power * decay,
                                         sum->gain + square(sum->power) * decay};
}

INLINE struct segment eliminated(const struct patch *p, const struct spectrum *s, struct site at, struct layers layers,
                                 struct segment sum, bool stores)
{
    const real decay = get(s->decay, at.j * s->modes.row + at.i);
    for (int layer = layers.first; layer < layers.end; layer++) {
        const ptrdiff_t c = place_of(s, at, layer);
        const real a =
            HAS_PIVOTS ? layer_measure(p, layer) * get(s->data, c) + sum.last : get(s->data, c) + decay * sum.last;
        if (stores)
            set(s->data, c, a);
        add_layer(p, s, at, layer, decay, a, &sum);
    }
    return sum;
}

// pair holds the last a and the moment, and with pivots `below` holds the gain.
static inline void go_up(const struct patch *p, const struct spectrum s, struct layers layers)
{
    const int pieces = piece_count(&s);
    if (pieces > 1)
        FOR_MODES(p, s, pieces,
                  *piece_sums(&s, at.k, mode) =
                      eliminated(p, &s, at, piece_of(&s, layers, at.k), joined_pieces(&s, 0, 0, mode), false));
    FOR_MODES(p, s, pieces, {
        struct segment sum = pieces > 1 ? joined_pieces(&s, 0, at.k, mode)
                                        : (struct segment){get(s.pair[0], mode), get(s.pair[1], mode),
                                                           get(s.power, mode), get(s.below, mode)};
        sum = eliminated(p, &s, at, piece_of(&s, layers, at.k), sum, true);
        if (at.k + 1 == pieces) {
            set(s.pair[0], mode, sum.last);
            set(s.pair[1], mode, sum.moment);
            set(s.power, mode, sum.power);
            if (HAS_PIVOTS)
                set(s.below, mode, sum.gain);
        }
    });
}

// The a that the way up left, without the first mode's mean.
INLINE real stored_a(const struct spectrum *s, struct site at, int layer, const double *mean)
{
    const real a = get(s->data, place_of(s, at, layer));
    return !HAS_PIVOTS && at.i + at.j == 0 ? a - where(first_lanes(1), uniform(*mean * (layer + 1))) : a;
}

// That a has already come up through the pieces, so none of it passes on.
INLINE struct segment stored_segment(const struct patch *p, const struct spectrum *s, struct site at,
                                     struct layers layers, const double *mean)
{
    struct segment sum = {.power = uniform(1)};
    for (int layer = layers.first; layer < layers.end; layer++)
        add_layer(p, s, at, layer, get(s->decay, at.i), stored_a(s, at, layer, mean), &sum);
    sum.last = uniform(0);
    return sum;
}

INLINE struct entering entering_piece(const struct spectrum *s, int piece, int mode)
{
    const struct entering tile = {get(s->pair[0], mode), get(s->pair[1], mode)};
    if (piece_count(s) == 1)
        return tile;
    const real below = tile.below * joined_pieces(s, 0, piece, mode).power;
    const struct entering above = {below * piece_sums(s, piece, mode)->power, tile.above};
    return (struct entering){
        below, first_value(joined_pieces(s, piece + 1, piece_count(s), mode), get(s->decay, mode), above)};
}

// `below` is what the a below the tile has decayed to in this layer, and `power` is 1 / r.
INLINE void substitute_layers(const struct spectrum *s, struct site at, struct layers layers, real x,
                              const double *mean)
{
    const int mode = at.j * s->modes.row + at.i;
    const real decay = get(s->decay, mode);
    real below = get(s->below, mode), growth = get(s->power, mode);
    for (int layer = layers.end - 1; layer >= layers.first; layer--, below *= growth) {
        if ((unsigned)(s->layers - 1 - layer) % RESTART_LAYERS == 0) {
            below = get(s->pair[0], mode) * empty_segment(decay, layer + 1).power;
            growth = 1 / decay;
        }
        x = decay * (x - (stored_a(s, at, layer, mean) + below));
        set(s->data, place_of(s, at, layer), x);
    }
    if (piece_count(s) > 1)
        return;
    set(s->pair[1], mode, x);
    set(s->below, mode, below);
    set(s->power, mode, growth);
}

// With pivots, the a below a tile cannot be found again on the way down, so it is added to each layer's first.
INLINE bool is_fed_from_below(const struct patch *p)
{
    return HAS_PIVOTS && (p->grid.offset[LAST] || p->grid.domain.periodic[LAST]);
}

// Returns what it has decayed to.
INLINE real feed_layers(const struct patch *p, const struct spectrum *s, struct site at, struct layers layers,
                        real below)
{
    for (int layer = layers.first; layer < layers.end; layer++) {
        set(s->data, place_of(s, at, layer), get(s->data, place_of(s, at, layer)) + below);
        below *= pivot_at(p, s, at, layer).decay;
    }
    return below;
}

// For a tile that is one piece.
static inline void feed_from_below(const struct patch *p, const struct spectrum s, struct layers layers)
{
    FOR_MODES(p, s, 1, set(s.pair[0], mode, feed_layers(p, &s, at, layers, get(s.pair[0], mode))));
}

INLINE void substitute_with_pivots(const struct patch *p, const struct spectrum *s, struct site at,
                                   struct layers layers, struct entering entering)
{
    if (piece_count(s) > 1 && is_fed_from_below(p))
        feed_layers(p, s, at, layers, entering.below);
    real x = entering.above;
    for (int layer = layers.end - 1; layer >= layers.first; layer--) {
        const struct pivot pivot = pivot_at(p, s, at, layer);
        x = pivot.decay * x - pivot.inverse * get(s->data, place_of(s, at, layer));
        set(s->data, place_of(s, at, layer), x);
    }
    if (piece_count(s) == 1)
        set(s->pair[1], at.j * s->modes.row + at.i, x);
}

// pair holds a below the tile and x in the layer above.
static inline void go_down(const struct patch *p, const struct spectrum s, struct layers layers, const double *mean)
{
    const int pieces = piece_count(&s);
    if (pieces > 1)
        FOR_MODES(p, s, pieces,
                  *piece_sums(&s, at.k, mode) = stored_segment(p, &s, at, piece_of(&s, layers, at.k), mean));
    FOR_MODES(p, s, pieces, {
        const struct layers own = piece_of(&s, layers, at.k);
        const struct entering entering = entering_piece(&s, at.k, mode);
        if (HAS_PIVOTS)
            substitute_with_pivots(p, &s, at, own, entering);
        else
            substitute_layers(&s, at, own, entering.above, mean);
    });
}
