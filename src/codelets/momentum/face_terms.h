// The terms of the momentum equation on a face, as both schemes have them. Accelerations and forces are times h.
#pragma once

#include "codelets/momentum/advection.h"
#include "codelets/momentum/pressure_guess.h"

struct face_terms {
    real inverse_density;
    real advection, viscous; // per mass
    real force;              // of the interface, per volume
};

// Where one phase fills the whole stencil.
FORMULA struct face_terms pure_terms(const struct patch *p, struct site at, int a)
{
    const struct fluid *gas = &p->physics.fluid[GAS], *liquid = &p->physics.fluid[LIQUID];
    const double h = p->grid.domain.spacing;
    fetch_ahead(p, p->in[VELOCITY + a], at, 3);
    fetch_ahead(p, p->in[HISTORY + a], at, 1);
    fetch_ahead(p, p->in[NEXT_VELOCITY + a], at, 1);
    fetch_ahead(p, p->in[a == 0 ? FRACTION : a == 1 ? PRESSURE : OLD_PRESSURE], at, 1);
    const mask wet = get(p->in[FRACTION], at.c) > 0.5;
    const struct transport transport = quick_transport(p, at.c, a);
    const real diffusivity =
        pick(wet, uniform(liquid->viscosity / (liquid->density * h)), uniform(gas->viscosity / (gas->density * h)));
    return (struct face_terms){.inverse_density = pick(wet, uniform(1 / liquid->density), uniform(1 / gas->density)),
                               .advection = transport.advection,
                               .viscous = diffusivity * transport.laplacian};
}

FORMULA real guessed_pressure_rise(const struct patch *p, struct site at, int a)
{
    return pressure_guess(p, at.c) - pressure_guess(p, at.c - stride(p, a));
}

// By the interface, the guessed pressure, and the weight beyond the ambient fluid's.
FORMULA real driving_acceleration(const struct patch *p, struct site at, int a, struct face_terms terms)
{
    return (terms.force - guessed_pressure_rise(p, at, a)) * terms.inverse_density +
           p->grid.domain.spacing * p->physics.gravity[a] * (1 - p->step.ambient_density[a] * terms.inverse_density);
}
