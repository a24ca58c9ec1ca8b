// The properties of each phase, and of their mixture in a cell or on a face. Kernels read them only through these.
#pragma once

#include "codelets/vof/fraction.h"

// Where a property is wanted: in the cells of a site, or in those of a list's entries. No property varies so far, so
// this costs nothing.
enum spot_kind { IN_ROW, IN_LIST, ANYWHERE };

struct spot {
    enum spot_kind kind;
    ptrdiff_t c;
    indices cells;
};

INLINE struct spot in_cell(ptrdiff_t c)
{
    return (struct spot){.kind = IN_ROW, .c = c};
}

INLINE struct spot in_entries(indices cells)
{
    return (struct spot){.kind = IN_LIST, .cells = cells};
}

// For a value that is found once, and serves a whole loop.
INLINE struct spot anywhere(void)
{
    return (struct spot){.kind = ANYWHERE};
}

INLINE const struct fluid *fluid_at(const struct patch *p, struct spot spot, enum phase phase)
{
    (void)spot;
    return &p->physics.fluid[phase];
}

INLINE double phase_density(const struct patch *p, struct spot spot, enum phase phase)
{
    return fluid_at(p, spot, phase)->density;
}

INLINE double phase_viscosity(const struct patch *p, struct spot spot, enum phase phase)
{
    return fluid_at(p, spot, phase)->viscosity;
}

INLINE double phase_conductivity(const struct patch *p, struct spot spot, enum phase phase)
{
    return fluid_at(p, spot, phase)->conductivity;
}

INLINE double phase_heat_capacity(const struct patch *p, struct spot spot, enum phase phase)
{
    return fluid_at(p, spot, phase)->heat_capacity;
}

// rho c_p
INLINE double phase_capacity(const struct patch *p, struct spot spot, enum phase phase)
{
    return phase_density(p, spot, phase) * phase_heat_capacity(p, spot, phase);
}

// A loop finds both phases' quotients before it starts.
INLINE double pure_inverse_density(const struct patch *p, struct spot spot, bool is_liquid)
{
    const double gas = 1 / phase_density(p, spot, GAS), liquid = 1 / phase_density(p, spot, LIQUID);
    return is_liquid ? liquid : gas;
}

INLINE double pure_kinematic_viscosity(const struct patch *p, struct spot spot, bool is_liquid)
{
    const double gas = phase_viscosity(p, spot, GAS) / phase_density(p, spot, GAS);
    const double liquid = phase_viscosity(p, spot, LIQUID) / phase_density(p, spot, LIQUID);
    return is_liquid ? liquid : gas;
}

INLINE real blend(real fraction, double gas, double liquid)
{
    return gas + (liquid - gas) * fraction;
}

INLINE real density_of(const struct patch *p, struct spot spot, real fraction)
{
    return blend(fraction, phase_density(p, spot, GAS), phase_density(p, spot, LIQUID));
}

INLINE real viscosity_of(const struct patch *p, struct spot spot, real fraction)
{
    return blend(fraction, phase_viscosity(p, spot, GAS), phase_viscosity(p, spot, LIQUID));
}

INLINE real conductivity_of(const struct patch *p, struct spot spot, real fraction)
{
    return blend(fraction, phase_conductivity(p, spot, GAS), phase_conductivity(p, spot, LIQUID));
}

// A fraction a thousandth below zero would give air a negative heat capacity.
INLINE real capacity_of(const struct patch *p, struct spot spot, real fraction)
{
    return blend(clamp(fraction, 0, 1), phase_capacity(p, spot, GAS), phase_capacity(p, spot, LIQUID));
}

// Twice the mean C of a face's two cells, by their volumes.
INLINE real twice_face_fraction(const struct patch *p, ptrdiff_t c, int axis)
{
    const real high = get(p->in[FRACTION], c), low = get(p->in[FRACTION], c - stride(p, axis));
    return is_radial(axis) ? high + low + 0.5 * per_face_radius(p, row_of(p, c), axis) * (high - low) : high + low;
}

// At the least that of the lighter phase.
INLINE real face_density(const struct patch *p, ptrdiff_t c, int axis)
{
    const double gas = phase_density(p, in_cell(c), GAS), liquid = phase_density(p, in_cell(c), LIQUID);
    return greatest(gas + 0.5 * (liquid - gas) * twice_face_fraction(p, c, axis), uniform(least_density(&p->physics)));
}

// The gas's share of the mass round a face.
INLINE real gas_mass_share(const struct patch *p, ptrdiff_t c, int axis)
{
    return (1 - 0.5 * twice_face_fraction(p, c, axis)) * phase_density(p, in_cell(c), GAS) / face_density(p, c, axis);
}

// How much of a property crossed a cell's low face in this step, per area and time. `swept` is its value in what the
// sweeps moved, and `of_gas` that in the Stefan flow.
INLINE real transported(const struct patch *p, ptrdiff_t c, int axis, real swept, double of_gas)
{
    const real flux = swept * get(p->in[VELOCITY + axis], c);
    return has(p, STEFAN) ? flux + of_gas * get(p->in[STEFAN + axis], c) : flux;
}

// What the gas's velocity has beyond VELOCITY, at a cell's centre.
INLINE real centred_stefan_flow(const struct patch *p, ptrdiff_t c, int axis)
{
    return has(p, STEFAN) ? face_mean(p, STEFAN + axis, c + stride(p, axis), axis) : uniform(0);
}
