// Conduction in boiling that conserves the energy: what a cell's liquid loses to the interface, at T_sat, evaporates.
// It is of first order, but holds on any grid, and for the wedge of liquid at a contact line. energy.c advects.
//
// A task is one explicit substep, and the options' `order` counts those before it. The mass that evaporates adds up in
// INTERFACE_SUM, from which mass_flux.c finds m.
#include "codelets/phase_change/cuts.h"
#include "codelets/scalars/cut_cells.h"
#include "codelets/scalars/energy.h"
#include "codelets/scalars/substeps.h"
#include "codelets/vof/normals.h"
#include "codelets/vof/remnants.h"

// Scratch fields, valid in the band: the wetted share of each face, and the facet's area over the liquid's mean depth.
enum { WETTED, SINK = WETTED + 2 * DIMS, CUT_FIELDS };

// By Simpson's rule on the volume below each depth.
INLINE real mean_depth(struct plane plane, real fraction)
{
    const real deepest = plane.offset + 0.5,
               halfway = volume_below(plane.normal.along, DIMS, plane.offset - 0.5 * deepest);
    return deepest * inverse_root(length_squared(plane.normal)) * (1 + 4 * halfway / fraction) * (1.0 / 6);
}

INLINE void store_cut(const struct patch *p, struct site at)
{
    const real fraction = get(p->in[FRACTION], at.c);
    const mask mixed = at.live & is_mixed(fraction);
    if (!any(mixed))
        return;
    const struct plane plane = plane_at(p, at, mixed);
    struct vector area;
    FOR_AXES(a) {
        const real low = wetted_share(plane, fraction, a, 0), high = wetted_share(plane, fraction, a, 1);
        set(scratch_field(p, WETTED + 2 * a), at.c, low);
        set(scratch_field(p, WETTED + 2 * a + 1), at.c, high);
        area.along[a] = low - high;
    }
    const real depth = greatest(mean_depth(plane, pick(mixed, fraction, uniform(1))), uniform(SHALLOWEST));
    set(scratch_field(p, SINK), at.c, root(length_squared(area)) / depth);
}

// A cell, as one of its faces sees it.
struct cell_side {
    real fraction, wetted, superheat;
    mask is_wet;
};

INLINE struct cell_side side_of(const struct patch *p, const double *t, ptrdiff_t c, int axis, int side)
{
    const real fraction = fraction_at(p, c);
    const real wetted = pick(is_mixed(fraction), get(scratch_field(p, WETTED + 2 * axis + side), c), fraction);
    return (struct cell_side){fraction, where(is_wet(fraction), wetted), get(t, c) - p->physics.saturation_temperature,
                              is_wet(fraction)};
}

// Conductances and rates of heat, times h^2 per volume.
struct exchange_of_heat {
    real gained, coupling; // from the neighbours and the domain's faces
    real sink;             // to the cell's own interface
    real from_gas;         // what the interface gains from the gas next door, which that cell loses
};

// Two cells' planes do not meet on their face. The liquid that one has there beyond the other's faces the gas.
INLINE void exchange_across(const struct patch *p, struct cell_side own, struct cell_side other, real weight,
                            struct exchange_of_heat *sum)
{
    const double gas = phase_conductivity(p, GAS), liquid = phase_conductivity(p, LIQUID);
    const real shared = least(own.wetted, other.wetted), depth = liquid_depth(own.fraction, own.wetted);
    const real coupling =
        weight * pick(own.is_wet | other.is_wet, liquid * shared / (depth + liquid_depth(other.fraction, other.wetted)),
                      uniform(gas));
    const real gap = pick(own.is_wet, gas_depth(own.fraction, own.wetted), gas_depth(other.fraction, other.wetted));
    const real through_gas = where(own.is_wet ^ other.is_wet, weight * gas / (0.5 + gap));
    sum->gained += coupling * (other.superheat - own.superheat) - where(other.is_wet, through_gas * own.superheat);
    sum->coupling += coupling;
    sum->sink += weight * liquid * (own.wetted - shared) / depth;
    sum->from_gas += where(own.is_wet, through_gas * other.superheat);
}

INLINE struct exchange_of_heat exchange_heat(const struct patch *p, const double *t, struct site at)
{
    const real fraction = fraction_at(p, at.c);
    const real conductivity =
        pick(is_wet(fraction), uniform(phase_conductivity(p, LIQUID)), uniform(phase_conductivity(p, GAS)));
    struct exchange_of_heat sum = {.sink = where(is_mixed(fraction), conductivity * get(scratch_field(p, SINK), at.c))};
    FOR_AXES(a)
        for (int side = 0; side < 2; side++) {
            const struct cell_side own = side_of(p, t, at.c, a, side),
                                   other = side_of(p, t, at.c + (2 * side - 1) * stride(p, a), a, 1 - side);
            real weight = uniform(face_weight(p, at.c, a, side));
            if (p->grid.side[a][side] == SIDE_BOUNDARY && any(is_beside_face(p, at, a, side))) {
                const real coupling =
                    where(is_beside_face(p, at, a, side), weight * boundary_conductance(p, fraction, own.wetted));
                sum.gained += 0.5 * coupling * (other.superheat - own.superheat);
                sum.coupling += coupling;
                weight = where(~is_beside_face(p, at, a, side), weight);
            }
            exchange_across(p, own, other, weight, &sum);
        }
    return sum;
}

// A sliver of liquid would need a tiny step. It goes to its steady value instead, and the interface takes the balance.
// A remnant cannot grow, so it exchanges no heat that would make it.
INLINE real conducted(const struct patch *p, const double *t, struct site at)
{
    const double h = cell_width(p), per_area = substep_length(p) / (h * h);
    const real own = get(t, at.c), superheat = own - p->physics.saturation_temperature,
               fraction = get(p->in[FRACTION], at.c);
    const real capacity = capacity_of(p, fraction), remnant = remnant_area(p, at);
    struct exchange_of_heat heat = exchange_heat(p, t, at);
    const mask is_idle = (remnant > 0) & (pick(fraction > 0.5, superheat, -superheat) > 0);
    heat.sink = where(~is_idle, heat.sink);
    const real inertia = pick(heat.sink > 0, greatest(capacity, per_area * (heat.coupling + heat.sink)), capacity);
    const real change = per_area * (heat.gained - heat.sink * superheat) / inertia;
    const real released = where(heat.sink > 0, heat.gained - capacity * change / per_area) + heat.from_gas;
    const real share =
        cell_volume(p, at.c) * p->options.scale / h * released /
        (p->physics.latent_heat - (phase_heat_capacity(p, LIQUID) - phase_heat_capacity(p, GAS)) * superheat);
    put(p->out[INTERFACE_SUM], at, p->options.order ? get(p->in[INTERFACE_SUM], at.c) + share : share);
    put(p->out[INTERFACE_WEIGHT], at, cell_volume(p, at.c) * (remnant + cut_area(p, at)));
    return own + change;
}

INLINE real conducted_in_one_phase(const struct patch *p, const double *t, struct site at)
{
    const double per_area = substep_length(p) / (cell_width(p) * cell_width(p));
    return get(t, at.c) + per_area * pure_conduction(p, t, at) / capacity_of(p, pure_fraction(p, at));
}

static void run(const struct patch *p)
{
    const struct box cells = own_cells(&p->grid);
    FOR_BAND(p, cells_with_ghosts(&p->grid, 1), store_cut(p, at));
    FOR_PURE(p, cells, put(p->out[TEMPERATURE], at, conducted_in_one_phase(p, p->in[SUBSTEP], at)));
    FOR_BAND(p, cells, put(p->out[TEMPERATURE], at, conducted(p, p->in[SUBSTEP], at)));
}

DEFINE_KERNEL(conduct_cut_cells, .reads = {SUBSTEP, FRACTION, DISTANCE, BAND},
              .updates = {TEMPERATURE, INTERFACE_SUM, INTERFACE_WEIGHT}, .scratch_fields = CUT_FIELDS,
              .follows_interface = true, .run = run);
