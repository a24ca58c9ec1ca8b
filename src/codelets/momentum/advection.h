// The advection of momentum: QUICK (Leonard 1979) within a phase, and with the mass's own fluxes near the interface.
#pragma once

#include "codelets/vof/mixture.h"

// h u . grad u_a by QUICK, and h^2 lap u_a.
struct transport {
    real advection, laplacian;
};

FORMULA struct transport quick_transport(const struct patch *p, ptrdiff_t c, int a)
{
    const double *u = p->in[VELOCITY + a];
    struct transport sum = {0};
    FOR_AXES(b) {
        const ptrdiff_t s = stride(p, b), back = stride(p, a);
        real d[4];
        UNROLLED(m, 4)
            d[m] = get(u, c + (m - 1) * s) - get(u, c + (m - 2) * s);
        const real low = get(p->in[VELOCITY + b], c) + get(p->in[VELOCITY + b], c - back);
        const real high = get(p->in[VELOCITY + b], c + s) + get(p->in[VELOCITY + b], c + s - back);
        const real bend = d[2] - d[1];
        sum.advection +=
            high * (4 * d[2] - pick(high > 0, bend, d[3] - d[2])) + low * (4 * d[1] + pick(low > 0, d[1] - d[0], bend));
        sum.laplacian += bend;
    }
    sum.advection *= 1.0 / 16;
    return sum;
}

// The mass per area and time that crossed a cell's low face in this step's sweeps, and with the Stefan flow.
FORMULA real mass_flux_through(const struct patch *p, ptrdiff_t c, int axis)
{
    const real flux = density_of(&p->physics, get(p->in[SWEPT + axis], c)) * get(p->in[VELOCITY + axis], c);
    return p->in[STEFAN] ? flux + p->physics.fluid[GAS].density * get(p->in[STEFAN + axis], c) : flux;
}

// How far the gas's own velocity counts between two faces of these densities: fully, if either holds gas alone.
FORMULA real stefan_weight(const struct patch *p, real density, real other_density)
{
    const double gas = p->physics.fluid[GAS].density, liquid = p->physics.fluid[LIQUID].density;
    if (gas == liquid)
        return uniform(0);
    const real drier = gas < liquid ? least(density, other_density) : greatest(density, other_density);
    return gas / (liquid - gas) * (liquid - drier) / drier;
}

// What the sides of a velocity's control volume exchange, per area and time.
struct exchange_of_momentum {
    real common, excess;   // sums of M (u_side - u), outwards: of the mass that both sides have, and of the rest
    real inflow, outflow;  // of mass: what enters, and the net loss
};

// The mass that both control volumes have, and the third one upstream, takes QUICK's value. The rest goes upwind, so
// that the light fluid's velocity cannot spoil the heavy one's momentum. `d` holds the differences of the velocity from
// behind this volume to past its neighbour, and `density` that of those four volumes.
FORMULA void add_side(real mass, real speed, const real d[3], const real density[4], struct exchange_of_momentum *sum)
{
    const mask leaves = mass > 0;
    const real most = least(least(density[1], density[2]), pick(leaves, density[0], density[3])) * speed;
    const real common = pick(leaves, least(mass, greatest(most, uniform(0))), greatest(mass, least(most, uniform(0))));
    sum->common += 0.5 * common * d[1] + 0.125 * magnitude(common) * pick(leaves, d[0] - d[1], d[2] - d[1]);
    sum->excess += where(~leaves, (mass - common) * d[1]);
    sum->inflow -= where(~leaves, mass);
    sum->outflow += mass;
}

// A velocity's control volume takes the mean of its two cells' mass fluxes (Rudman 1998).
FORMULA struct exchange_of_momentum exchange_momentum(const struct patch *p, ptrdiff_t c, int a)
{
    struct exchange_of_momentum sum = {0};
    FOR_AXES(b) {
        const ptrdiff_t s = stride(p, b), back = stride(p, a);
        real density[5], d[4];
        UNROLLED(m, 5)
            density[m] = face_density(p, c + (m - 2) * s, a);
        UNROLLED(m, 4) {
            const ptrdiff_t high = c + (m - 1) * s;
            d[m] = get(p->in[VELOCITY + a], high) - get(p->in[VELOCITY + a], high - s);
            if (p->in[STEFAN])
                d[m] += stefan_weight(p, density[m], density[m + 1]) *
                        (get(p->in[STEFAN + a], high) - get(p->in[STEFAN + a], high - s));
        }
        UNROLLED(side, 2) {
            const ptrdiff_t face = c + side * s;
            const double half = side ? 0.5 : -0.5;
            const real mass = half * (mass_flux_through(p, face, b) + mass_flux_through(p, face - back, b));
            real speed = half * (get(p->in[VELOCITY + b], face) + get(p->in[VELOCITY + b], face - back));
            if (p->in[STEFAN])
                speed += half * (get(p->in[STEFAN + b], face) + get(p->in[STEFAN + b], face - back)) *
                         stefan_weight(p, density[2], density[1 + 2 * side]);
            real outwards[3], densities[4];
            UNROLLED(m, 3)
                outwards[m] = side ? d[1 + m] : -d[2 - m];
            UNROLLED(m, 4)
                densities[m] = density[side ? 1 + m : 3 - m];
            add_side(mass, speed, outwards, densities, &sum);
        }
    }
    return sum;
}
