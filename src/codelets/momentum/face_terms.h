// The terms of the momentum equation on a face, as both schemes have them. Accelerations and forces are times h.
#pragma once

#include "codelets/momentum/advection.h"
#include "codelets/momentum/body_forces.h"
#include "codelets/momentum/pressure_guess.h"

struct face_terms {
    real inverse_density;
    real advection, viscous; // per mass
    real force;              // of the interface, per volume
};

// The components share out the fields of the cells.
INLINE void fetch_face_ahead(const struct patch *p, struct site at, int a)
{
    const enum field of_cells[3] = {FRACTION, PRESSURE, OLD_PRESSURE};
    FETCH_AHEAD(p, at, 3, p->in[VELOCITY + a]);
    FETCH_AHEAD(p, at, 1, p->in[HISTORY + a], p->in[NEXT_VELOCITY + a], p->in[of_cells[a]]);
}

// Where one phase fills the whole stencil.
INLINE struct face_terms pure_terms(const struct patch *p, struct site at, int a)
{
    const double h = cell_width(p);
    fetch_face_ahead(p, at, a);
    const mask wet = get(p->in[FRACTION], at.c) > 0.5;
    const struct transport transport = quick_transport(p, at.c, a);
    const real diffusivity = pick(wet, uniform(phase_viscosity(p, LIQUID) / (phase_density(p, LIQUID) * h)),
                                  uniform(phase_viscosity(p, GAS) / (phase_density(p, GAS) * h)));
    return (struct face_terms){.inverse_density =
                                   pick(wet, uniform(1 / phase_density(p, LIQUID)), uniform(1 / phase_density(p, GAS))),
                               .advection = transport.advection,
                               .viscous = diffusivity * transport.laplacian};
}

INLINE real guessed_pressure_rise(const struct patch *p, struct site at, int a)
{
    return pressure_guess(p, at.c) - pressure_guess(p, at.c - stride(p, a));
}

// By the interface, the guessed pressure, and the body forces.
INLINE real driving_acceleration(const struct patch *p, struct site at, int a, struct face_terms terms)
{
    return (terms.force - guessed_pressure_rise(p, at, a)) * terms.inverse_density +
           body_acceleration(p, at, a, terms.inverse_density);
}
