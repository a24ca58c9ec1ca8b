// The mass flux of boiling, m L = [k grad T] . n, where the interface cuts the lines between cell centres.
// A slope along axis a is |n_a| times the normal one, so each cut adds its flux to a sum (SPARE) and |n_a| to a weight
// (SECOND_SPARE).
#include "codelets/phase_change/cuts.h"
#include "codelets/phase_change/remnants.h"

// The slope on the interface, away from it, of the cubic through it and three cells from `c`; of a lower degree where
// the phase is thinner than that.
FORMULA real one_sided_slope(const struct patch *p, ptrdiff_t c, ptrdiff_t away)
{
    real q[3];
    UNROLLED(m, 3)
        q[m] = get(p->in[TEMPERATURE], c + m * away);
    const mask two = ~is_cut(p, c, away), three = two & ~is_cut(p, c, 2 * away);
    const real theta = cut_distance(p, c, -away), first = (q[0] - p->physics.saturation_temperature) / theta;
    const real second = (q[1] - q[0] - first) / (theta + 1);
    const real third = (0.5 * (q[2] - 2 * q[1] + q[0]) - second) / (theta + 2);
    return first - where(two, theta * second) + where(three, theta * (theta + 1) * third);
}

// m per unit slope, in cells, from the interface into a phase.
FORMULA double flux_per_slope(const struct patch *p, enum phase phase)
{
    return p->physics.fluid[phase].conductivity / p->physics.latent_heat / p->grid.domain.spacing;
}

// A remnant takes its heat from the phase round it, across half a cell.
FORMULA real remnant_flux(const struct patch *p, ptrdiff_t c)
{
    const real slope = 2 * (get(p->in[TEMPERATURE], c) - p->physics.saturation_temperature);
    return pick(is_liquid(p, c), flux_per_slope(p, LIQUID) * least(slope, uniform(0)),
                flux_per_slope(p, GAS) * greatest(slope, uniform(0)));
}

FORMULA void measure_cuts(const struct patch *p, struct site at)
{
    real weight = is_paper(&p->physics) ? uniform(0) : remnant_area(p, at), sum = weight * remnant_flux(p, at.c);
    FOR_CUTS(p, at, {
        sum += where(cut, flux_per_slope(p, GAS) * one_sided_slope(p, at.c, -step) +
                              flux_per_slope(p, LIQUID) * one_sided_slope(p, at.c + step, step));
        weight += facing;
    })
    put(p->out[SPARE], at, sum);
    put(p->out[SECOND_SPARE], at, weight);
}

static void run(const struct patch *p)
{
    FOR_BAND(p, own_cells(&p->grid), measure_cuts(p, at));
}

DEFINE_KERNEL(interface_slopes, .reads = ONE(TEMPERATURE) | ONE(FRACTION) | ONE(DISTANCE) | ONE(BAND),
              .writes = ONE(SPARE) | ONE(SECOND_SPARE), .follows_interface = true, .run = run);
