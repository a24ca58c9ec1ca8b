// The mass flux m in every mixed cell, positive when liquid turns to gas.
//
// The default scheme measures it where the interface cuts the lines between cell centres, and spreads those values
// over the band as a weighted mean, so that it is constant across the band. A slope along axis a is |n_a| times the
// normal one, so each cut adds its slope to a sum (SPARE) and |n_a| to a weight (SECOND_SPARE).
#include "codelets/phase_change/spread.h"
#include "codelets/scalars/sharp.h"

// m is proportional to the gradient of this: m = -rho D grad Y . n / (1 - Y) = -rho D grad(-ln(1 - Y)) . n.
FORMULA real driving(const struct patch *p, real value)
{
    return is_boiling(p) ? value : -logarithm(1 - value);
}

// The slope on the interface, away from it, of the cubic through it and three cells from `c`; of a lower degree where
// the phase is thinner than that.
FORMULA real one_sided_slope(const struct patch *p, ptrdiff_t c, ptrdiff_t away, real theta, real on_interface)
{
    real q[3];
    UNROLLED(m, 3)
        q[m] = driving(p, get(p->in[SUBJECT], c + m * away));
    const mask two = ~is_cut(p, c, away), three = two & ~is_cut(p, c, 2 * away);
    const real first = (q[0] - driving(p, on_interface)) / theta;
    const real second = (q[1] - q[0] - first) / (theta + 1);
    const real third = (0.5 * (q[2] - 2 * q[1] + q[0]) - second) / (theta + 2);
    return first - where(two, theta * second) + where(three, theta * (theta + 1) * third);
}

// m per unit slope, in cells, from the interface into a phase.
FORMULA double flux_per_slope(const struct patch *p, enum phase phase)
{
    const struct physics *physics = &p->physics;
    const double per_gradient = is_boiling(p) ? physics->fluid[phase].conductivity / physics->latent_heat
                                              : -physics->fluid[GAS].density * physics->diffusivity;
    return per_gradient / p->grid.domain.spacing;
}

// The last of a drop lies below C = 1/2 and cuts no line. A rough flux with a small weight lets it evaporate too.
FORMULA void add_remnant(const struct patch *p, ptrdiff_t c, real *sum, real *weight)
{
    const real level = get(p->in[DISTANCE], c);
    const mask remnant = (level <= 0) & (level > -FAR);
    if (is_boiling(p) || !any(remnant))
        return;
    const real share = where(remnant, 1e-6 * root(magnitude(get(p->in[FRACTION], c))));
    real rise = driving(p, get(p->in[SUBJECT], c)) - driving(p, saturated_vapor(p, c));
    if (has_thermal_evaporation(&p->physics)) // nothing cools it, so its saturated vapour may be far too rich
        rise = clamp(rise, -0.1, 0.1);
    *sum += share * flux_per_slope(p, GAS) * rise / (1 - level);
    *weight += share;
}

// Gas between two liquids under three cells apart is saturated. Its slopes would be noise, which the latent heat
// amplifies, so it evaporates nothing.
FORMULA mask is_film(const struct patch *p, ptrdiff_t c, ptrdiff_t step, real facing)
{
    return is_boiling(p) ? (mask){0} : (facing > 0.5) & (is_liquid(p, c - step) | is_liquid(p, c - 2 * step));
}

FORMULA void add_cuts(const struct patch *p, struct site at, real *sum, real *weight)
{
    mask in_film = {0};
    FOR_CUTS(p, at, {
        const real theta = cut_distance(p, at.c, step), value = interface_value(p, at.c, step, theta);
        real flux = flux_per_slope(p, GAS) * one_sided_slope(p, at.c, -step, theta, value);
        if (is_boiling(p))
            flux += flux_per_slope(p, LIQUID) *
                    one_sided_slope(p, at.c + step, step, cut_distance(p, at.c + step, -step), value);
        *sum += where(cut, flux);
        *weight += facing;
        in_film |= cut & is_film(p, at.c, step, facing);
    })
    *sum = where(~in_film, *sum);
}

FORMULA void measure_cuts(const struct patch *p, struct site at)
{
    real sum = {0}, weight = {0};
    add_remnant(p, at.c, &sum, &weight);
    add_cuts(p, at, &sum, &weight);
    put(p->out[SPARE], at, sum);
    put(p->out[SECOND_SPARE], at, weight);
}

static void run_slopes(const struct patch *p)
{
    FOR_BAND(p, own_cells(&p->grid), measure_cuts(p, at));
}

DEFINE_KERNEL(interface_slopes,
              .reads = ONE(SUBJECT) | ONE(FRACTION) | ONE(DISTANCE) | ONE(BAND) | ONE(INTERFACE_VAPOR),
              .writes = ONE(SPARE) | ONE(SECOND_SPARE), .follows_interface = true, .run = run_slopes);

// The paper's: central differences of the extrapolated vapour in each cell, one-sided where that field ends.
FORMULA real cell_flux(const struct patch *p, ptrdiff_t c)
{
    const double *vapor = p->in[VAPOR];
    const struct vector normal = cell_normal(p, c);
    real slope = {0};
    FOR_AXES(a) {
        const ptrdiff_t s = stride(p, a);
        const mask low = get(p->in[FRACTION], c - s) < 1 - PURE, high = get(p->in[FRACTION], c + s) < 1 - PURE;
        const real rise = pick(high, get(vapor, c + s), get(vapor, c)) - pick(low, get(vapor, c - s), get(vapor, c));
        slope += normal.along[a] * pick(low & high, 0.5 * rise, rise);
    }
    return flux_per_slope(p, GAS) * slope / (1 - saturated_vapor(p, c));
}

FORMULA real flux_in_band(const struct patch *p, struct site at, struct spreading spreading)
{
    const real flux = p->physics.model == MODEL_FIXED_FLUX ? uniform(p->physics.fixed_mass_flux)
                      : spreading.sum                      ? spread_value(p, spreading, at, uniform(0))
                                                           : cell_flux(p, at.c);
    return where(at.live & is_mixed(get(p->in[FRACTION], at.c)), flux);
}

// |grad C| as -n . grad C on the cell's faces. The interface recedes through those faces along the same normals, so
// the mass that this area evaporates is the mass that the liquid loses.
FORMULA real receding_area(const struct patch *p, ptrdiff_t c)
{
    real area = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const ptrdiff_t face = c + side * stride(p, a);
            area += face_normal(p, face, a) * (fraction_at(p, face - stride(p, a)) - fraction_at(p, face));
        }
    return 0.5 * area;
}

FORMULA void find_flux(const struct patch *p, struct site at, struct spreading spreading, struct sums *sums)
{
    const real flux = flux_in_band(p, at, spreading);
    const real evaporation = any(flux != 0) ? where(at.live, flux * receding_area(p, at.c)) : uniform(0);
    sums->sum[0] += evaporation;
    sums->greatest = greatest(sums->greatest, magnitude(flux));
    put(p->out[MASS_FLUX], at, flux);
    put(p->out[EVAPORATION], at, evaporation);
}

// The next step moves the interface with this flux; this step moved it with the last one.
FORMULA void record_flux(const struct patch *p, const struct sums *sums)
{
    struct totals *totals = (struct totals *)p->out[TOTALS];
    totals->evaporated += p->step.dt * totals->evaporation;
    totals->evaporation = first_lane(sums->sum[0]);
    record_of(p)->mass_flux = first_lane(sums->greatest);
}

static void run_flux(const struct patch *p)
{
    const struct spreading spreading = spreads_mass_flux(&p->physics) ? start_spreading(p) : (struct spreading){0};
    FOR_NEWLY_PURE(p, own_cells(&p->grid), put(p->out[MASS_FLUX], at, uniform(0)));
    TALLY_BAND(p, own_cells(&p->grid), sums, find_flux(p, at, spreading, &tally), record_flux(p, &tally));
}

DEFINE_KERNEL(mass_flux,
              .reads = ONE(FRACTION) | ONE(DISTANCE) | ONE(BAND) | ONE(OLD_BAND) | ONE(SPARE) | ONE(SECOND_SPARE) |
                       ONE(VAPOR) | ONE(TEMPERATURE),
              .writes = ONE(EVAPORATION), .updates = ONE(MASS_FLUX) | ONE(TOTALS) | ONE(RECORD),
              .scratch_fields = SPREAD_SCRATCH_FIELDS, .follows_interface = true, .run = run_flux);
