// The vapour in finite volumes: d((1 - C) Y)/dt + div(G Y) = div(D grad Y) + m / rho_g on the interface, where G is the
// gas's flux of volume. A cell whose centre is in the liquid is held at saturation.
//
// Whatever a cell gains beyond the fluxes through its faces came from the interface. That release adds up in
// VAPOR_RELEASE during a step and then sets m, so the liquid loses the vapour that the gas has gained.
#pragma once

#include "codelets/phase_change/saturation.h"
#include "codelets/scalars/matrix_row.h"
#include "codelets/vof/remnants.h"
#include "compute/face_values.h"

#define RICH_VAPOR 0.9 // with less, the other gas in it slows condensation enough

#define VAPOR_OPERANDS FRACTION, DISTANCE, BAND, MAYBE(INTERFACE_VAPOR), MASS_FLUX

INLINE real gas_share(const struct patch *p, ptrdiff_t c)
{
    return 1 - fraction_at(p, c);
}

// The areas of the cuts on a cell's lines, each over its distance.
INLINE real cut_conductance(const struct patch *p, struct site at)
{
    FETCH_AHEAD(p, at, 2, p->in[DISTANCE], p->in[FRACTION]);
    real conductance = where(~is_liquid(p, at.c), 2 * remnant_area(p, at));
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const ptrdiff_t step = side ? stride(p, a) : -stride(p, a);
            const mask cut = at.live & ~is_liquid(p, at.c) & is_liquid(p, at.c + step);
            if (any(cut))
                conductance += where(cut, face_weight(p, at.c, a, side) / cut_distance(p, at.c, step));
        }
    return conductance;
}

// The diffusion from the interface into a cell of the gas is this times D (Y_G - Y) / h^2. With the Stefan flow it is
// -ln(1 - Y) that falls linearly from the interface, and not Y. It starts from the cuts' `conductance`.
INLINE real interface_conductance(const struct patch *p, struct site at, real conductance, real vapor)
{
    if (!any(conductance > 0))
        return conductance;
    const real given = vapor, saturated = saturated_vapor(p, at.c), most = greatest(saturated, uniform(MOST_VAPOR));
    // Gas that is richer than any Y_G counts as that rich, or pure vapour would condense on a boiling drop.
    if (has(p, INTERFACE_VAPOR) && any(vapor > most)) {
        conductance = pick(vapor > most, conductance * (most - saturated) / (vapor - saturated), conductance);
        vapor = least(vapor, most);
    }
    if (p->physics.solves_flow && !p->options.steady) {
        const real spalding = where(conductance > 0, greatest((saturated - vapor) / (1 - saturated), uniform(-0.9)));
        const mask small = magnitude(spalding) < 1e-5;
        conductance *= pick(small, 1 - 0.5 * spalding, logarithm(1 + spalding) / pick(small, uniform(1), spalding));
    }
    const mask is_steam = (conductance > 0) & (given > saturated) & (given > RICH_VAPOR);
    if (!has(p, INTERFACE_VAPOR) || p->options.steady || !any(is_steam))
        return conductance;
    // Steam would condense on a cold drop as fast as a whole cell can warm. MASS_FLUX holds what heat allows.
    const real allowed = greatest(-get(p->in[MASS_FLUX], at.c), uniform(0)) * (cut_area(p, at) + remnant_area(p, at)) *
                         (1 - saturated) * (cell_width(p) / (phase_density(p, GAS) * p->physics.diffusivity));
    return pick(is_steam & (conductance * (given - saturated) > allowed), allowed / (given - saturated), conductance);
}

// Adds what leaves through a face of the domain, in cells, to the tile's total. `outwards` is per area, and
// evaluated at those of some own cells that lie beside the face.
#define COUNT_OUTFLOW(p, cells, axis, side, outwards)                                                                  \
    TALLY_CELLS(p, common_cells(cells, cells_beside(p, 2 * (axis) + (side))), sums,                                    \
                tally.sum[0] += where(at.live, cell_volume(p, at.c) * face_weight(p, at.c, axis, side) * (outwards)),  \
                totals_of(p)->vapor_outflow += first_lane(tally.sum[0]))
