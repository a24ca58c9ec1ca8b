// A tile's part of one row of the time series.
#include "codelets/vof/mixture.h"

struct measures {
    real area, volume[2], moment[2][DIMS], momentum[2][DIMS], temperature[2], vapor, excess;
    real speed_squared, fraction[2], excess_range[2]; // maxima; index 0 holds that of the negated value
};

FORMULA struct measures empty_measures(void)
{
    const real lowest = uniform(-INFINITY);
    return (struct measures){.fraction = {lowest, lowest}, .excess_range = {lowest, lowest}};
}

FORMULA void merge_measures(struct measures *sums, const struct measures *other)
{
    sums->area += other->area;
    sums->vapor += other->vapor;
    sums->excess += other->excess;
    sums->speed_squared = greatest(sums->speed_squared, other->speed_squared);
    UNROLLED(m, 2) {
        sums->volume[m] += other->volume[m];
        sums->temperature[m] += other->temperature[m];
        sums->fraction[m] = greatest(sums->fraction[m], other->fraction[m]);
        sums->excess_range[m] = greatest(sums->excess_range[m], other->excess_range[m]);
        FOR_AXES(a) {
            sums->moment[m][a] += other->moment[m][a];
            sums->momentum[m][a] += other->momentum[m][a];
        }
    }
}

FORMULA void widen(real range[2], struct site at, real value)
{
    range[0] = pick(at.live, greatest(range[0], -value), range[0]);
    range[1] = pick(at.live, greatest(range[1], value), range[1]);
}

FORMULA void add_site(const struct patch *p, struct site at, struct measures *sums)
{
    const real fraction = get(p->in[FRACTION], at.c);
    struct vector velocity;
    FOR_AXES(a)
        velocity.along[a] = where(at.live, centred_velocity(p, at.c, a));
    UNROLLED(phase, 2) {
        const real share = where(at.live, phase == LIQUID ? fraction : 1 - fraction);
        const bool extended = p->in[STEFAN] && p->physics.carried == (enum phase)phase;
        sums->volume[phase] += share;
        FOR_AXES(a) {
            const real stefan =
                extended ? where(at.live, face_mean(p, STEFAN + a, at.c + stride(p, a), a)) : uniform(0);
            sums->moment[phase][a] += share * (domain_index(p, at, a) + 0.5);
            sums->momentum[phase][a] +=
                share * (velocity.along[a] - (p->physics.scheme.damped_stefan_flow ? stefan : uniform(0)));
        }
        if (p->in[TEMPERATURE])
            sums->temperature[phase] += where(at.live, share * get(p->in[TEMPERATURE], at.c));
    }
    if (p->in[VAPOR])
        sums->vapor += where(at.live, get(p->in[VAPOR], at.c));
    if (in_band(p, at)) {
        const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
        UNROLLED(corner, CORNERS)
            sums->area += where(at.live, root(length_squared(corner_gradient(&stencil, corner))) / (double)CORNERS);
    }
    const real excess = outflow_of(p, VELOCITY, at.c) - volume_source(p, at);
    sums->excess += where(at.live, excess);
    sums->speed_squared = greatest(sums->speed_squared, length_squared(velocity));
    widen(sums->fraction, at, fraction);
    widen(sums->excess_range, at, excess);
}

FORMULA void store_totals(const struct patch *p, const struct measures *sums)
{
    struct totals *totals = (struct totals *)p->out[TOTALS];
    totals->area = first_lane(sums->area);
    totals->vapor = first_lane(sums->vapor);
    totals->excess_divergence = first_lane(sums->excess);
    totals->max_speed = sqrt(first_lane(sums->speed_squared));
    UNROLLED(m, 2) {
        totals->volume[m] = first_lane(sums->volume[m]);
        totals->temperature[m] = first_lane(sums->temperature[m]);
        totals->fraction_range[m] = (2 * m - 1) * first_lane(sums->fraction[m]);
        totals->excess_divergence_range[m] = (2 * m - 1) * first_lane(sums->excess_range[m]);
        FOR_AXES(a) {
            totals->moment[m][a] = first_lane(sums->moment[m][a]);
            totals->momentum[m][a] = first_lane(sums->momentum[m][a]);
        }
    }
}

static void run(const struct patch *p)
{
    TALLY_CELLS(p, own_cells(&p->grid), measures, add_site(p, at, &tally), store_totals(p, &tally));
}

DEFINE_KERNEL(measure,
              .reads = ONE(FRACTION) | VECTOR(VELOCITY) | VECTOR(STEFAN) | ONE(TEMPERATURE) | ONE(VAPOR) |
                       ONE(EVAPORATION) | ONE(BAND),
              .updates = ONE(TOTALS), .run = run);
