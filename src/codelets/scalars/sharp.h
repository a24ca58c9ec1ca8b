// Finite differences for a scalar whose value is imposed on the interface: the temperature in both boiling phases, or
// the paper's vapour in the gas.
#pragma once

#include "codelets/scalars/row.h"

// The scalar where the interface cuts a step out of a cell.
FORMULA real interface_value(const struct patch *p, ptrdiff_t c, ptrdiff_t step, real theta)
{
    if (is_boiling(p))
        return uniform(p->physics.saturation_temperature);
    if (p->physics.interface_vapor >= 0)
        return uniform(p->physics.interface_vapor);
    const real own = get(p->in[TEMPERATURE], c);
    return vapor_at_humidity(&p->physics, own + theta * (get(p->in[TEMPERATURE], c + step) - own), 1);
}

// The velocity of the phase at a cell's centre. The paper's leaves out the other phase's part of the smeared jump.
FORMULA real phase_velocity(const struct patch *p, ptrdiff_t c, int axis, struct vector normal)
{
    if (!is_paper(&p->physics))
        return centred_velocity(p, c, axis) + where(~is_liquid(p, c), centred_stefan_flow(p, c, axis));
    const real fraction =
        0.5 * (face_fraction(p, c, axis) + face_fraction(p, c + stride(p, axis), axis)); // as u is centred
    const real liquid_excess = fraction - where(is_liquid(p, c), uniform(1));
    return centred_velocity(p, c, axis) +
           liquid_excess * get(p->in[MASS_FLUX], c) * expansion(&p->physics) * normal.along[axis];
}

// The paper's second derivative next to the interface: the quartic through it and four cells of the gas, which start
// one cell further away if theta < 1/4. `away` steps from the interface. Clears `fits` in a gap too thin for that.
FORMULA real quartic_curvature(const struct patch *p, const double *q, ptrdiff_t c, ptrdiff_t away, real theta,
                               real on_interface, mask *fits, real *diagonal)
{
    const mask skips = theta < 0.25;
    real v[4];
    UNROLLED(m, 4) {
        v[m] = pick(skips, get(q, c + (m + 1) * away), get(q, c + m * away));
        *fits &= ~is_cut(p, c, (m + 1) * away) | (m == 3 ? ~skips : (mask){0});
    }
    const real d1 = v[1] - v[0], d2 = v[2] - 2 * v[1] + v[0], d3 = v[3] - 3 * (v[2] - v[1]) - v[0];
    const real here = where(skips, uniform(-1)), t = here - theta;
    const real cubic = v[0] + t * (d1 + (t - 1) * (0.5 * d2 + (t - 2) * d3 / 6));
    *diagonal = where(~skips, 11 / (3 * theta) - 2);
    return d2 + (here - 1) * d3 +
           (on_interface - cubic) * (22 + here * (12 * here - 36)) / (t * (t - 1) * (t - 2) * (t - 3));
}

// Central advection needs a diffusivity of `upwinding` to keep its weights positive. Where the slopes on the two sides
// agree it can do with less and still make no new extreme, down to that of Lax and Wendroff.
FORMULA real least_diffusivity(const struct patch *p, real upwinding, real speed, real low_slope, real high_slope)
{
    const real roughness = magnitude(high_slope - low_slope) / (magnitude(high_slope) + magnitude(low_slope) + 1e-300);
    return upwinding * greatest(roughness, least(magnitude(speed) * p->options.scale * p->step.dt, uniform(1)));
}

// One axis of a row, by Shortley and Weller's three points. The paper's advection is upwind.
FORMULA void add_axis(const struct patch *p, const double *q, struct site at, int axis, real speed, real diffusivity,
                      bool near_interface, bool allows_quartic, struct sharp_row *row)
{
    const ptrdiff_t s = stride(p, axis), c = at.c;
    const mask solved = at.live & (is_boiling(p) ? ~(mask){0} : ~is_liquid(p, c));
    const real own = get(q, c);
    mask cut[2] = {0};
    real theta[2] = {uniform(1), uniform(1)}, next[2] = {get(q, c - s), get(q, c + s)};
    UNROLLED(side, 2) {
        const ptrdiff_t step = side ? s : -s;
        if (!near_interface || !any(cut[side] = solved & is_cut(p, c, step)))
            continue;
        theta[side] = cut_distance(p, c, step);
        next[side] = pick(cut[side], interface_value(p, c, step, theta[side]), next[side]);
    }
    const real upwinding = 0.5 * magnitude(speed) * pick(speed > 0, theta[0], theta[1]);
    real mixing = diffusivity;
    if (is_paper(&p->physics))
        mixing += upwinding;
    else if (any(upwinding > diffusivity))
        mixing = greatest(diffusivity, least_diffusivity(p, upwinding, speed, (own - next[0]) * theta[1],
                                                         (next[1] - own) * theta[0]));
    UNROLLED(side, 2) {
        const real span = theta[side] * (theta[0] + theta[1]);
        const real weight = (2 * mixing + (side ? -speed : speed) * theta[1 - side]) / span;
        row->coupling[axis][side] = where(~cut[side], weight);
        row->rate += weight * (next[side] - own);
        row->diagonal += weight;
    }
    if (!allows_quartic)
        return;
    UNROLLED(side, 2) {
        mask fits = cut[side];
        if (!any(fits))
            continue;
        real diagonal;
        const real quartic = quartic_curvature(p, q, c, side ? -s : s, theta[side], next[side], &fits, &diagonal);
        const real parabola = 2 * ((next[0] - own) / theta[0] + (next[1] - own) / theta[1]) / (theta[0] + theta[1]);
        row->rate += where(fits, diffusivity * (quartic - parabola));
        row->diagonal += where(fits, diffusivity * (diagonal - 2 / (theta[0] * theta[1])));
    }
}

FORMULA struct sharp_row sharp_row(const struct patch *p, const double *q, struct site at, bool near_interface,
                                   bool allows_quartic)
{
    const double h = p->grid.domain.spacing;
    const struct fluid *fluid = p->physics.fluid;
    const real diffusivity = is_boiling(p) ? pick(is_liquid(p, at.c), uniform(thermal_diffusivity(&fluid[LIQUID])),
                                                  uniform(thermal_diffusivity(&fluid[GAS])))
                                           : uniform(p->physics.diffusivity);
    const struct vector normal = near_interface && is_paper(&p->physics) ? cell_normal(p, at.c) : (struct vector){0};
    struct sharp_row row = {0};
    FOR_AXES(a) {
        const real speed = near_interface ? phase_velocity(p, at.c, a, normal) : centred_velocity(p, at.c, a);
        add_axis(p, q, at, a, speed * (p->options.steady ? 0 : 1 / h), diffusivity * (1 / (h * h)), near_interface,
                 allows_quartic, &row);
    }
    return row;
}
