// Where the body's phase is, for the step's record.
#define VISITS_LONG_CELLS
#include "codelets/solvers/tile_sums.h"
#include "codelets/vof/fraction.h"

INLINE void add_site(const struct patch *p, struct site at, struct terms *terms)
{
    const real fraction = fraction_at(p, at.c);
    const real share = where(at.live, cell_volume(p, at) * (p->options.body.phase == LIQUID ? fraction : 1 - fraction));
    FOR_AXES(a)
        terms->term[a] += share * centre_from(p, at, a, 0);
    terms->term[3] += share;
}

INLINE void record_body(const struct patch *p, const struct terms *terms)
{
    UNROLLED(m, 4)
        record_of(p)->body[m] = first_lane(terms->term[m]) / (m < 3 ? p->grid.domain.cells[m % 3] : 1);
}

INLINE real crossing_body(const struct patch *p, struct site at, int axis)
{
    const real liquid = swept_liquid(p, at.c, axis), share = p->options.body.phase == LIQUID ? liquid : 1 - liquid;
    return where(at.live,
                 face_area(p, at, axis) * p->step.dt / spacing_of(p) * share * get(p->in[VELOCITY + axis], at.c));
}

static void run(const struct patch *p)
{
    TALLY_CELLS(p, own_cells(&p->grid), terms, add_site(p, at, &tally), record_body(p, &tally));
    FOR_EACH_AXIS(a, if (p->step.number >= 0 && p->grid.domain.periodic[a] && !p->grid.offset[a]) TALLY_CELLS(
                         p, layer_of(own_cells(&p->grid), a, 0), sums, tally.sum[0] += crossing_body(p, at, a),
                         record_of(p)->body_crossed[a] = first_lane(tally.sum[0])));
}

DEFINE_KERNEL(locate, .reads = {FRACTION, SWEPT, VELOCITY}, .updates = {RECORD}, .run = run);
