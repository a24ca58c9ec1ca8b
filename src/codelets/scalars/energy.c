// The energy equation of energy.h. Heat capacity crosses each face with the liquid's own flux of volume, which
// conserves enthalpy at any ratio of rho c.
#define ONE_LAUNCH
#include "codelets/scalars/energy.h"
#include "codelets/phase_change/cuts.h"
#include "codelets/scalars/carried_heat.h"
#include "codelets/scalars/conductivity.h"
#include "codelets/solvers/legendre.h"
#include "codelets/vof/remnants.h"

// The heat capacity per area and time that crossed a cell's low face in this step.
INLINE real capacity_flux(const struct patch *p, ptrdiff_t c, int axis)
{
    return transported(p, c, axis, capacity_of(p, swept_liquid(p, c, axis)), phase_capacity(p, GAS));
}

// The sweeps can take liquid in and out of a cell that held only gas. What enters beyond the capacity that the cell
// keeps must leave with the temperature that it came with, which `upstream` gives.
INLINE real leaving_temperature(const struct patch *p, struct site at, const double *upstream)
{
    FOR_AXES(a)
        FETCH_AHEAD(p, at, 2, p->in[SWEPT + a], p->in[VELOCITY + a], p->in[STEFAN + a]);
    FETCH_AHEAD(p, at, 1, p->in[TEMPERATURE], p->in[FRACTION]);
    const ptrdiff_t c = at.c;
    const real own = get(p->in[TEMPERATURE], c);
    real inwards[DIMS][2], inflow = {0}, outflow = {0}, brought = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            inwards[a][side] =
                (1.0 - 2 * side) * face_weight(p, c, a, side) * capacity_flux(p, c + side * stride(p, a), a);
            inflow += greatest(inwards[a][side], uniform(0));
        }
    const real passing = inflow - capacity_of(p, get(p->in[FRACTION], c)) * (cell_width(p) / p->step.dt);
    if (!any(passing > 0))
        return own;
    FOR_AXES(a)
        UNROLLED(side, 2) {
            outflow -= least(inwards[a][side], uniform(0));
            brought += where(inwards[a][side] > 0,
                             inwards[a][side] * (get(upstream, c + (2 * side - 1) * stride(p, a)) - own));
        }
    return own + where(passing > 0, passing / greatest(outflow, passing) * brought / inflow);
}

// The cells on either side of the faces that the interface may have crossed.
INLINE uint64_t donor_bits(const struct patch *p, int j, int k)
{
    const uint64_t bits = band_bits(p, OLD_BAND, j, k);
    return widened_band_bits(p, OLD_BAND, j, k) | bits << 1 | bits >> 1;
}

// In 3D the liquid can pass through two cells in a row.
ROUTINE void find_leaving_temperatures(const struct patch *p)
{
    const double *upstream = p->in[TEMPERATURE];
    for (int left = DIMS - 1; left > 0; left--) {
        double *leaving = scratch_field(p, left == 1 ? LEAVING : HEAT_FLUX);
        FOR_NEAR(p, cells_with_ghosts(&p->grid, left), donor_bits(p, j_, k_),
                 set(leaving, at.c, leaving_temperature(p, at, upstream)));
        upstream = leaving;
    }
}

// High order only on the capacity that both cells have, or the lighter one would overshoot.
INLINE void find_near_fluxes(const struct patch *p, ptrdiff_t c, int axis, struct faces faces)
{
    const ptrdiff_t below = c - stride(p, axis);
    const real speed = transported(p, c, axis, uniform(1), 1);
    const real crossing = capacity_flux(p, c, axis);
    const real value = weno_face_value(scratch_field(p, MIDSTEP), c, stride(p, axis), crossing);
    const real upwind = pick(crossing > 0, get(scratch_field(p, LEAVING), below), get(scratch_field(p, LEAVING), c));
    const real most = least(capacity_of(p, fraction_at(p, c)), capacity_of(p, fraction_at(p, below))) * speed;
    const real common = least(greatest(most, least(crossing, uniform(0))), greatest(crossing, uniform(0)));
    set(faces.heat[axis], c, crossing * upwind + common * (value - upwind));
    set(faces.capacity[axis], c, crossing);
}

// The axes share out the fields of the cells.
INLINE void fetch_ahead(const struct patch *p, struct site at, int axis)
{
    const double *const of_cells[3] = {scratch_field(p, MIDSTEP) + 3 * stride(p, 2), p->in[OLD_TEMPERATURE],
                                       p->in[TEMPERATURE]};
    FETCH_AHEAD(p, at, 4, of_cells[axis], p->in[VELOCITY + axis]);
}

INLINE void find_pure_fluxes(const struct patch *p, struct site at, int axis, real fraction, struct faces faces)
{
    fetch_ahead(p, at, axis);
    store_fluxes(p, at.c, axis, capacity_of(p, fraction) * get(p->in[VELOCITY + axis], at.c), faces);
}

// On a face that touches the band of this step or of the last.
INLINE void find_fluxes(const struct patch *p, struct site at, int axis, struct faces faces)
{
    const double *const of_band[3] = {scratch_field(p, LEAVING), p->in[DISTANCE], p->in[MASS_FLUX]};
    FETCH_AHEAD(p, at, 4, p->in[SWEPT + axis], p->in[STEFAN + axis], of_band[axis], p->in[FRACTION]);
    if (has_bit(p, face_band_bits(p, OLD_BAND, axis, at.j, at.k), at.i)) {
        fetch_ahead(p, at, axis);
        find_near_fluxes(p, at.c, axis, faces);
    } else {
        find_pure_fluxes(p, at, axis, rounded(get(p->in[FRACTION], at.c)), faces);
    }
}

// h^2 div(k grad t), in the band.
INLINE real near_conduction(const struct patch *p, const double *t, ptrdiff_t c)
{
    real sum = {0};
    FOR_AXES(a) {
        const real high = conduction_through(p, t, c, a, 1, face_conductivity(p, c + stride(p, a), a));
        sum += high + conduction_through(p, t, c, a, 0, face_conductivity(p, c, a));
    }
    return sum;
}

// The mass that evaporates on the lines from a cell to its neighbours, weighted by the cell's share of the heat for it.
// The two ends of a cut line supply that heat in inverse proportion to their resistances.
INLINE real evaporation_on_cuts(const struct patch *p, struct site at)
{
    const double gas = phase_conductivity(p, GAS), liquid = phase_conductivity(p, LIQUID);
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
            sum += where(cut, face_weight(p, at.c, a, side) * share * interface_mass_flux(p, face, a) *
                                  magnitude(face_normal(p, face, a)));
        }
    return sum;
}

// h times the latent heat taken per volume and time.
INLINE real latent_sink(const struct patch *p, struct site at)
{
    if (!has_thermal_evaporation(&p->physics))
        return uniform(0);
    return latent_heat_at(p, at.c) * evaporation_on_cuts(p, at);
}

// Conduction is by Euler's method, which allows twice the step of Adams and Bashforth's.
INLINE real heated(const struct patch *p, struct site at, struct faces faces, bool is_pure)
{
    const double h = cell_width(p), per_cell = p->step.dt / h, *t = p->in[TEMPERATURE];
    const real capacity = capacity_of(p, is_pure ? pure_fraction(p, at) : get(p->in[FRACTION], at.c));
    real gained = advected_heat(p, at.c, faces);
    if (p->physics.conduction != CONDUCTION_CUT_CELLS)
        gained +=
            is_pure ? pure_conduction(p, t, at) * (1 / h) : near_conduction(p, t, at.c) * (1 / h) - latent_sink(p, at);
    return get(t, at.c) + per_cell * gained / capacity;
}

// Cut cells conduct in a task of their own.
ROUTINE void run(const struct patch *p)
{
    find_midstep_temperature(p);
    find_leaving_temperatures(p);
    const struct box cells = own_cells(&p->grid);
    FOR_BLOCKS(cells, 4, block) {
        const struct faces faces = faces_of_block(p, block);
        FOR_EACH_AXIS(a, {
            TOGETHER({
                FOR_SITES(p, faces_of(block, a), ~crossed_bits(p, a, j_, k_),
                          find_pure_fluxes(p, at, a, pure_fraction(p, at), faces));
                FOR_NEAR(p, faces_of(block, a), crossed_bits(p, a, j_, k_), find_fluxes(p, at, a, faces));
            });
            COUNT_CARRIED_HEAT(p, block, a,
                               get(faces.heat[a], at.c) -
                                   p->physics.saturation_temperature * get(faces.capacity[a], at.c));
        });
        TOGETHER({
            FOR_PURE(p, block, put(p->out[OLD_TEMPERATURE], at, heated(p, at, faces, true)));
            FOR_BAND(p, block, put(p->out[OLD_TEMPERATURE], at, heated(p, at, faces, false)));
        });
    }
}

DEFINE_KERNEL(heat,
              .reads = {TEMPERATURE, FRACTION, VELOCITY, SWEPT, MAYBE(STEFAN), MAYBE(MASS_FLUX), MAYBE(DISTANCE), BAND,
                        OLD_BAND},
              .updates = {OLD_TEMPERATURE, TOTALS}, .scratch_fields = SCRATCH_COUNT, .follows_interface = true,
              RUN(run));

// What a conduction, times h^2, does to the temperature in a step.
INLINE real warming(const struct patch *p, struct site at, real conducted)
{
    return p->step.dt / (cell_width(p) * cell_width(p)) * conducted / capacity_of(p, site_fraction(p, at));
}

// Where conduction would limit the step.
ROUTINE void run_stabilise(const struct patch *p)
{
    STABILISE_SCALAR(p, TEMPERATURE, OLD_TEMPERATURE, TEMPERATURE_RISE, warming(p, at, pure_conduction(p, mean, at)),
                     warming(p, at, near_conduction(p, mean, at.c)));
}

DEFINE_KERNEL(stabilise_heat, .reads = {OLD_TEMPERATURE, FRACTION, MAYBE(DISTANCE), BAND},
              .updates = {TEMPERATURE, TEMPERATURE_RISE, TEMPERATURE_RISE + 1}, .follows_interface = true,
              RUN(run_stabilise));
