// A tile's part of one row of the time series.
#include "codelets/vof/plic.h"

struct measures {
    real area, volume[2], moment[2][DIMS], momentum[2][DIMS], temperature[2], vapor, excess, energy;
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
    sums->energy += other->energy;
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

// The paper's area is the sum of |grad C| at the corners.
FORMULA real smooth_area(const struct stencil *stencil)
{
    real area = {0};
    UNROLLED(corner, CORNERS)
        area += root(length_squared(corner_gradient(stencil, corner))) / (double)CORNERS;
    return area;
}

// A sharp interface's is the sum of |n_a| |the jump of C| over the faces. The more mixed cell's normal counts more.
FORMULA real sharp_area(const struct stencil *stencil)
{
    const real own = snapped(stencil->value[STENCIL_CELLS / 2]), weight = own * (1 - own);
    const struct vector normal = direction_of(plane_direction(stencil).normal, uniform(1e-12));
    real area = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const real other = snapped(stencil->value[STENCIL_CELLS / 2 + (2 * side - 1) * stencil_stride(a)]);
            const real both = weight + other * (1 - other);
            area += magnitude(other - own) *
                    pick(both > 0, magnitude(normal.along[a]) * weight / (both + 1e-300), uniform(0.5));
        }
    return area;
}

// A phase's velocity on a cell's low face.
FORMULA real face_velocity(const struct patch *p, ptrdiff_t c, int axis, enum phase phase)
{
    const real velocity = get(p->in[VELOCITY + axis], c);
    return phase == GAS && p->in[STEFAN] && !is_paper(&p->physics) ? velocity + get(p->in[STEFAN + axis], c) : velocity;
}

FORMULA void add_phase(const struct patch *p, struct site at, enum phase phase, real share, struct measures *sums)
{
    sums->volume[phase] += share;
    FOR_AXES(a) {
        const real low = where(at.live, face_velocity(p, at.c, a, phase));
        const real high = where(at.live, face_velocity(p, at.c + stride(p, a), a, phase));
        sums->moment[phase][a] += share * (domain_index(p, at, a) + 0.5);
        sums->momentum[phase][a] += share * (0.5 * (high + low));
        sums->energy += 0.25 * p->physics.fluid[phase].density * share * (square(low) + square(high));
    }
    if (p->in[TEMPERATURE])
        sums->temperature[phase] += where(at.live, share * get(p->in[TEMPERATURE], at.c));
}

FORMULA void add_site(const struct patch *p, struct site at, struct measures *sums)
{
    const real fraction = get(p->in[FRACTION], at.c);
    struct vector velocity;
    FOR_AXES(a)
        velocity.along[a] =
            where(at.live, centred_velocity(p, at.c, a) + where(fraction <= 0.5, centred_stefan_flow(p, at.c, a)));
    add_phase(p, at, GAS, where(at.live, 1 - fraction), sums);
    add_phase(p, at, LIQUID, where(at.live, fraction), sums);
    if (p->in[VAPOR])
        sums->vapor += where(at.live, (1 - fraction) * get(p->in[VAPOR], at.c));
    if (in_band(p, at)) {
        const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
        sums->area += where(at.live, is_paper(&p->physics) ? smooth_area(&stencil) : sharp_area(&stencil));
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
    totals->kinetic_energy = first_lane(sums->energy);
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
                       ONE(EVAPORATION) | ONE(BAND) | ONE(SUMS),
              .updates = ONE(TOTALS), .run = run);
