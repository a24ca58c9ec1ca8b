// A tile's part of one row of the time series.
#include "codelets/mixture.h"

struct sums {
    real area, volume[2], moment[2][DIMS], momentum[2][DIMS], temperature[2], vapor, excess;
    real speed_squared, fraction[2], excess_range[2]; // maxima; index 0 holds that of the negated value
};

FORMULA void widen(real range[2], struct site at, real value)
{
    range[0] = pick(at.live, greatest(range[0], -value), range[0]);
    range[1] = pick(at.live, greatest(range[1], value), range[1]);
}

FORMULA void add_site(const struct patch *p, struct site at, struct sums *sums)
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

static void run(const struct patch *p)
{
    const real lowest = uniform(-INFINITY);
    struct sums sums = {.fraction = {lowest, lowest}, .excess_range = {lowest, lowest}};
    FOR_CELLS(p, own_cells(&p->grid), add_site(p, at, &sums));

    struct totals *totals = (struct totals *)p->out[TOTALS];
    totals->area = lane_sum(sums.area);
    totals->vapor = lane_sum(sums.vapor);
    totals->excess_divergence = lane_sum(sums.excess);
    totals->max_speed = sqrt(lane_max(sums.speed_squared));
    for (int m = 0; m < 2; m++) {
        totals->volume[m] = lane_sum(sums.volume[m]);
        totals->temperature[m] = lane_sum(sums.temperature[m]);
        totals->fraction_range[m] = (2 * m - 1) * lane_max(sums.fraction[m]);
        totals->excess_divergence_range[m] = (2 * m - 1) * lane_max(sums.excess_range[m]);
        FOR_AXES(a) {
            totals->moment[m][a] = lane_sum(sums.moment[m][a]);
            totals->momentum[m][a] = lane_sum(sums.momentum[m][a]);
        }
    }
}

DEFINE_KERNEL(measure,
              .reads = ONE(FRACTION) | VECTOR(VELOCITY) | VECTOR(STEFAN) | ONE(TEMPERATURE) | ONE(VAPOR) |
                       ONE(EVAPORATION) | ONE(BAND),
              .updates = ONE(TOTALS), .run = run);
