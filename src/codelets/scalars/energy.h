// What both schemes share of the one-fluid energy equation: rho c (dT/dt + u . grad T) = div(k grad T) - m L |grad C|.
// Advection takes WENO5 values of the temperature at the middle of the step. The new temperature replaces the old one.
#pragma once

#include "codelets/scalars/weno.h"
#include "codelets/vof/properties.h"

// Scratch fields. Those of the faces hold one block at a time.
enum { MIDSTEP, LEAVING, HEAT_FLUX, CAPACITY_FLUX = HEAT_FLUX + DIMS, SCRATCH_COUNT = CAPACITY_FLUX + DIMS };

struct faces {
    double *heat[DIMS], *capacity[DIMS];
};

ROUTINE void find_midstep_temperature(const struct patch *p)
{
    FOR_CELLS(p, cells_with_ghosts(&p->grid, 3), {
        const real now = get(p->in[TEMPERATURE], at.c), old = get(p->in[OLD_TEMPERATURE], at.c);
        put(scratch_field(p, MIDSTEP), at, now + p->step.history_weight * (now - old));
    });
}

INLINE struct faces faces_of_block(const struct patch *p, struct box block)
{
    struct faces faces;
    FOR_AXES(a) {
        faces.heat[a] = block_scratch(p, HEAT_FLUX + a, block);
        faces.capacity[a] = block_scratch(p, CAPACITY_FLUX + a, block);
    }
    return faces;
}

// `capacity` crosses the face, with the temperature from upwind of the velocity.
INLINE void store_fluxes(const struct patch *p, ptrdiff_t c, int axis, real capacity, struct faces faces)
{
    const real velocity = get(p->in[VELOCITY + axis], c);
    set(faces.heat[axis], c, capacity * weno_face_value(scratch_field(p, MIDSTEP), c, stride(p, axis), velocity));
    set(faces.capacity[axis], c, capacity);
}

// h times what those fluxes bring to a cell, beyond its own temperature.
INLINE real advected_heat(const struct patch *p, ptrdiff_t c, struct faces faces)
{
    const real own = get(p->in[TEMPERATURE], c);
    real advected = {0};
    FOR_AXES(a) {
        const ptrdiff_t above = c + stride(p, a);
        const real low = get(faces.capacity[a], c), high = get(faces.capacity[a], above);
        advected -= net_outflow(p, c, a, get(faces.heat[a], c) - low * own, get(faces.heat[a], above) - high * own);
    }
    return advected;
}

// h^2 div(k grad T), outside the band.
INLINE real pure_conduction(const struct patch *p, const double *t, struct site at)
{
    return laplacian_of(p, t, at.c) * conductivity_of(p, pure_fraction(p, at));
}

// One face's part of the same.
INLINE real conduction_through(const struct patch *p, const double *t, ptrdiff_t c, int axis, int side,
                               real conductivity)
{
    return face_weight(p, c, axis, side) * conductivity * (get(t, c + (2 * side - 1) * stride(p, axis)) - get(t, c));
}

// L + (c_l - c_g) (T_sat - T), or L alone with a case's own saturation pressure.
INLINE real latent_heat_at(const struct patch *p, ptrdiff_t c)
{
    if (p->physics.curve.is_given)
        return uniform(p->physics.latent_heat);
    return p->physics.latent_heat + (phase_heat_capacity(p, LIQUID) - phase_heat_capacity(p, GAS)) *
                                        (p->physics.saturation_temperature - get(p->in[TEMPERATURE], c));
}
