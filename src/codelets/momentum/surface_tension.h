// The forces that make the pressure jump across the interface. Each is that jump times the difference of C across a
// face, as the pressure's own gradient is taken, so that a pressure can balance it exactly (Francois et al. 2006).
#pragma once

#include "codelets/vof/mixture.h"

FORMULA real fraction_rise(const struct patch *p, ptrdiff_t c, int axis)
{
    return fraction_at(p, c) - fraction_at(p, c - stride(p, axis));
}

// Curvatures that heights measured, and those that were only fitted.
struct curvatures {
    real sum[2], count[2];
};

FORMULA void add_curvature(real stored, struct curvatures *found)
{
    const mask measured = stored < 0.5 * FITTED, fitted = ~measured & (stored < UNDEFINED);
    found->sum[0] += where(measured, stored);
    found->count[0] += where(measured, uniform(1));
    found->sum[1] += where(fitted, stored - FITTED);
    found->count[1] += where(fitted, uniform(1));
}

// The mean of the measured ones, or failing that of the fitted ones.
FORMULA real mean_curvature(const struct curvatures *found)
{
    const mask measured = found->count[0] > 0;
    return pick(measured, found->sum[0], found->sum[1]) /
           greatest(pick(measured, found->count[0], found->count[1]), uniform(1));
}

// The curvature of two cells. The cells round them count only if these have none, as a bump has the opposite
// curvature beside it, and that would make it grow.
FORMULA real shared_curvature(const struct patch *p, ptrdiff_t c, ptrdiff_t below, mask wanted)
{
    const double *curvature = p->in[CURVATURE];
    struct curvatures near = {0}, wide = {0};
    add_curvature(get(curvature, c), &near);
    add_curvature(get(curvature, below), &near);
    const mask has_none = wanted & (near.count[0] + near.count[1] == 0);
    if (!any(has_none))
        return mean_curvature(&near);
    FOR_AXES(a)
        UNROLLED(side, 2) {
            add_curvature(get(curvature, c + (2 * side - 1) * stride(p, a)), &wide);
            add_curvature(get(curvature, below + (2 * side - 1) * stride(p, a)), &wide);
        }
    return pick(has_none, mean_curvature(&wide), mean_curvature(&near));
}

// h sigma kappa grad C
FORMULA real surface_tension_force(const struct patch *p, struct site at, int axis)
{
    const real rise = fraction_rise(p, at.c, axis);
    const mask wanted = at.live & (rise != 0);
    if (!p->in[CURVATURE] || !any(wanted))
        return uniform(0);
    return p->physics.surface_tension / p->grid.domain.spacing * rise * shared_curvature(p, at.c, at.c - stride(p, axis), wanted);
}

// The vapour that leaves the interface pushes back on the liquid with m^2 (1 / rho_g - 1 / rho_l).
FORMULA real recoil_force(const struct patch *p, ptrdiff_t c, int axis)
{
    if (!p->in[MASS_FLUX])
        return uniform(0);
    return expansion(&p->physics) * square(interface_mass_flux(p, c, axis)) * fraction_rise(p, c, axis);
}
