// The one-fluid energy equation: rho c (dT/dt + u . grad T) = div(k grad T) - m L |grad C|.
//
// The default scheme carries heat capacity through each face with the liquid's own volume flux, which conserves
// enthalpy at any ratio of rho c. Both schemes take WENO5 values of the temperature at the middle of the step.
#include "codelets/phase_change/cuts.h"
#include "codelets/phase_change/remnants.h"
#include "codelets/scalars/weno.h"

// Scratch fields. Those of the faces hold one block at a time.
enum { MIDSTEP, LEAVING, HEAT_FLUX, CAPACITY_FLUX = HEAT_FLUX + DIMS, SCRATCH_COUNT = CAPACITY_FLUX + DIMS };

struct faces {
    double *heat[DIMS], *capacity[DIMS];
};

// A fraction a thousandth below zero would give air a negative heat capacity.
FORMULA real capacity_of(const struct patch *p, real fraction)
{
    return blend(clamp(fraction, 0, 1), heat_per_volume(&p->physics.fluid[GAS]),
                 heat_per_volume(&p->physics.fluid[LIQUID]));
}

// The liquid's share of the line between a cell's centre and the one `step` away.
FORMULA real wetted_length(const struct patch *p, ptrdiff_t c, ptrdiff_t step)
{
    if (!p->in[DISTANCE])
        return 0.5 * (fraction_at(p, c) + fraction_at(p, c + step));
    const real own = get(p->in[DISTANCE], c), other = get(p->in[DISTANCE], c + step);
    return (greatest(own, uniform(0)) + greatest(other, uniform(0))) / (magnitude(own) + magnitude(other) + 1e-300);
}

// The default scheme puts the phases in series, which is exact for heat that crosses the interface. The paper's mean
// is capped where it would exceed the time step's limit in the lighter cell.
FORMULA real face_conductivity(const struct patch *p, ptrdiff_t c, int axis)
{
    const double gas = p->physics.fluid[GAS].conductivity, liquid = p->physics.fluid[LIQUID].conductivity;
    if (!is_paper(&p->physics))
        return gas * liquid / (blend(wetted_length(p, c, -stride(p, axis)), liquid, gas) + 1e-300);
    const real lighter = least(capacity_of(p, fraction_at(p, c)), capacity_of(p, fraction_at(p, c - stride(p, axis))));
    return least(blend(face_fraction(p, c, axis), gas, liquid),
                 2 * greatest_thermal_diffusivity(&p->physics) * lighter);
}

FORMULA real stefan_flow_through(const struct patch *p, ptrdiff_t c, int axis)
{
    return p->in[STEFAN] ? get(p->in[STEFAN + axis], c) : uniform(0);
}

// The heat capacity per area and time that crossed a cell's low face in this step.
FORMULA real capacity_flux(const struct patch *p, ptrdiff_t c, int axis)
{
    return capacity_of(p, get(p->in[SWEPT + axis], c)) * get(p->in[VELOCITY + axis], c) +
           heat_per_volume(&p->physics.fluid[GAS]) * stefan_flow_through(p, c, axis);
}

// The sweeps can take liquid in and out of a cell that held only gas. What enters beyond the capacity that the cell
// keeps must leave with the temperature that it came with, which `upstream` gives.
FORMULA real leaving_temperature(const struct patch *p, ptrdiff_t c, const double *upstream)
{
    const real own = get(p->in[TEMPERATURE], c);
    real inflow = {0}, outflow = {0}, brought = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const real inwards = (1.0 - 2 * side) * capacity_flux(p, c + side * stride(p, a), a);
            inflow += greatest(inwards, uniform(0));
            outflow -= least(inwards, uniform(0));
            brought += where(inwards > 0, inwards * (get(upstream, c + (2 * side - 1) * stride(p, a)) - own));
        }
    const real passing = inflow - capacity_of(p, get(p->in[FRACTION], c)) * (p->grid.domain.spacing / p->step.dt);
    return any(passing > 0) ? own + where(passing > 0, passing / greatest(outflow, passing) * brought / inflow) : own;
}

// The cells on either side of the faces that the interface may have crossed.
FORMULA uint64_t donor_bits(const struct patch *p, int j, int k)
{
    const uint64_t bits = band_bits(p, OLD_BAND, j, k);
    return widened_band_bits(p, OLD_BAND, j, k) | bits << 1 | bits >> 1;
}

// In 3D the liquid can pass through two cells in a row.
static void find_leaving_temperatures(const struct patch *p)
{
    const double *upstream = p->in[TEMPERATURE];
    for (int left = DIMS - 1; left > 0; left--) {
        double *leaving = scratch_field(p, left == 1 ? LEAVING : HEAT_FLUX);
        FOR_SITES(p, cells_with_ghosts(&p->grid, left), donor_bits(p, j_, k_),
                  set(leaving, at.c, leaving_temperature(p, at.c, upstream)));
        upstream = leaving;
    }
}

// High order only on the capacity that both cells have, or the lighter one would overshoot.
FORMULA void find_near_fluxes(const struct patch *p, ptrdiff_t c, int axis, struct faces faces)
{
    const ptrdiff_t below = c - stride(p, axis);
    const real speed = get(p->in[VELOCITY + axis], c) + stefan_flow_through(p, c, axis);
    const real carried = capacity_flux(p, c, axis);
    const real value = weno_face_value(scratch_field(p, MIDSTEP), c, stride(p, axis), carried);
    const real upwind = pick(carried > 0, get(scratch_field(p, LEAVING), below), get(scratch_field(p, LEAVING), c));
    const real most = least(capacity_of(p, fraction_at(p, c)), capacity_of(p, fraction_at(p, below))) * speed;
    const real common = least(greatest(most, least(carried, uniform(0))), greatest(carried, uniform(0)));
    set(faces.heat[axis], c, carried * upwind + common * (value - upwind));
    set(faces.capacity[axis], c, carried);
}

FORMULA void find_fluxes(const struct patch *p, struct site at, int axis, struct faces faces)
{
    const bool conserves = !is_paper(&p->physics);
    if (conserves && has_bit(p, face_band_bits(p, OLD_BAND, axis, at.j, at.k), at.i)) {
        find_near_fluxes(p, at.c, axis, faces);
        return;
    }
    const real velocity = get(p->in[VELOCITY + axis], at.c);
    const real carried = conserves ? capacity_of(p, rounded(get(p->in[FRACTION], at.c))) * velocity : velocity;
    set(faces.heat[axis], at.c, carried * weno_face_value(scratch_field(p, MIDSTEP), at.c, stride(p, axis), velocity));
    set(faces.capacity[axis], at.c, carried);
}

// h^2 div(k grad T). The default scheme takes it by Euler's method, which allows twice the step.
FORMULA real conduction(const struct patch *p, struct site at)
{
    const double *t = is_paper(&p->physics) ? scratch_field(p, MIDSTEP) : p->in[TEMPERATURE];
    const real own = get(t, at.c);
    real sum = {0};
    if (!in_band(p, at)) {
        FOR_AXES(a)
            sum += (get(t, at.c + stride(p, a)) - own) + (get(t, at.c - stride(p, a)) - own);
        const struct fluid *fluid = p->physics.fluid;
        return sum * blend(rounded(get(p->in[FRACTION], at.c)), fluid[GAS].conductivity, fluid[LIQUID].conductivity);
    }
    FOR_AXES(a) {
        const ptrdiff_t s = stride(p, a);
        sum += face_conductivity(p, at.c + s, a) * (get(t, at.c + s) - own) +
               face_conductivity(p, at.c, a) * (get(t, at.c - s) - own);
    }
    return sum;
}

// The mass that evaporates on the lines from a cell to its neighbours, weighted by the cell's share of the heat for it.
// The two ends of a cut line supply that heat in inverse proportion to their resistances.
FORMULA real evaporation_on_cuts(const struct patch *p, struct site at)
{
    const double gas = p->physics.fluid[GAS].conductivity, liquid = p->physics.fluid[LIQUID].conductivity;
    real sum = where(~is_liquid(p, at.c), remnant_evaporation(p, at));
    FOR_AXES(a)
        for (int side = 0; side < 2; side++) {
            const ptrdiff_t step = side ? stride(p, a) : -stride(p, a), face = side ? at.c + step : at.c;
            const mask cut = at.live & is_cut(p, at.c, step);
            if (!any(cut))
                continue;
            const real wetted = wetted_length(p, at.c, step);
            const real from_gas = wetted * gas / (blend(wetted, liquid, gas) + 1e-300);
            const real share = pick(is_liquid(p, at.c), 1 - from_gas, from_gas);
            sum += where(cut, share * interface_mass_flux(p, face, a) * magnitude(face_normal(p, face, a)));
        }
    return sum;
}

// h times the latent heat taken per volume and time.
FORMULA real latent_sink(const struct patch *p, struct site at)
{
    const struct physics *physics = &p->physics;
    if (physics->model != MODEL_EVAPORATION || physics->interface_vapor >= 0 || !in_band(p, at))
        return uniform(0);
    const real latent =
        physics->latent_heat + (physics->fluid[LIQUID].heat_capacity - physics->fluid[GAS].heat_capacity) *
                                   (physics->saturation_temperature - get(p->in[TEMPERATURE], at.c));
    return latent * (is_paper(physics) ? get(p->in[EVAPORATION], at.c) : evaporation_on_cuts(p, at));
}

FORMULA real heated(const struct patch *p, struct site at, struct faces faces)
{
    const double h = p->grid.domain.spacing, per_cell = p->step.dt / h;
    const real own = get(p->in[TEMPERATURE], at.c), capacity = capacity_of(p, get(p->in[FRACTION], at.c));
    real advected = {0};
    FOR_AXES(a) {
        const ptrdiff_t above = at.c + stride(p, a);
        const real low = get(faces.capacity[a], at.c), high = get(faces.capacity[a], above);
        advected += (get(faces.heat[a], at.c) - low * own) - (get(faces.heat[a], above) - high * own);
    }
    const real gained = conduction(p, at) * (1 / h) - latent_sink(p, at);
    if (is_paper(&p->physics))
        return own + per_cell * (advected + gained / capacity);
    return own + per_cell * (advected + gained) / capacity;
}

// The new temperature replaces the old one.
static void run(const struct patch *p)
{
    FOR_CELLS(p, cells_with_ghosts(&p->grid, 3), {
        const real now = get(p->in[TEMPERATURE], at.c), old = get(p->in[OLD_TEMPERATURE], at.c);
        put(scratch_field(p, MIDSTEP), at, now + p->step.history_weight * (now - old));
    });
    if (!is_paper(&p->physics))
        find_leaving_temperatures(p);
    const struct box cells = own_cells(&p->grid);
    FOR_BLOCKS(cells, 8, block) {
        const ptrdiff_t start = cell_index(&p->grid, 0, block.lo[1], block.lo[2]);
        struct faces faces;
        FOR_AXES(a) {
            faces.heat[a] = scratch_field(p, HEAT_FLUX + a) - start;
            faces.capacity[a] = scratch_field(p, CAPACITY_FLUX + a) - start;
        }
        FOR_EACH_AXIS(a, FOR_CELLS(p, faces_of(block, a), find_fluxes(p, at, a, faces)));
        FOR_CELLS(p, block, put(p->out[OLD_TEMPERATURE], at, heated(p, at, faces)));
    }
}

DEFINE_KERNEL(heat,
              .reads = ONE(TEMPERATURE) | ONE(FRACTION) | VECTOR(VELOCITY) | VECTOR(SWEPT) | VECTOR(STEFAN) |
                       ONE(EVAPORATION) | ONE(MASS_FLUX) | ONE(DISTANCE) | ONE(BAND) | ONE(OLD_BAND),
              .updates = ONE(OLD_TEMPERATURE), .scratch_fields = SCRATCH_COUNT, .follows_interface = true, .run = run);
