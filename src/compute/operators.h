// Vectors at a site, stencils, and the means and differences of the staggered grid.
#pragma once

#include "compute/loops.h"

enum { STENCIL_CELLS = DIMS == 3 ? 27 : 9, CORNERS = 1 << DIMS };

struct vector {
    real along[DIMS];
};

// The entries of a symmetric tensor.
enum { AXIS_PAIRS = DIMS * (DIMS + 1) / 2 };

// For b <= a.
INLINE int axis_pair(int a, int b)
{
    return a * (a + 1) / 2 + b;
}

INLINE real dot(struct vector u, struct vector v)
{
    real sum = u.along[0] * v.along[0];
    UNROLLED(a, DIMS - 1)
        sum += u.along[a + 1] * v.along[a + 1];
    return sum;
}

INLINE real length_squared(struct vector v)
{
    return dot(v, v);
}

// The unit vector along v, fading to zero where v is shorter than `noise`.
INLINE struct vector direction_of(struct vector v, real noise)
{
    const real inverse = inverse_root(length_squared(v) + square(noise));
    FOR_AXES(a)
        v.along[a] *= inverse;
    return v;
}

// A cell and all that touch it, x fastest.
struct stencil {
    real value[STENCIL_CELLS];
};

INLINE ptrdiff_t stencil_offset(const struct patch *p, int cell)
{
    return cell % 3 - 1 + (cell / 3 % 3 - 1) * stride(p, 1) + (DIMS == 3 ? (cell / 9 - 1) * stride(p, 2) : 0);
}

INLINE struct stencil stencil_at(const struct patch *p, const double *field, ptrdiff_t c)
{
    struct stencil stencil;
    UNROLLED(cell, STENCIL_CELLS)
        stencil.value[cell] = get(field, c + stencil_offset(p, cell));
    return stencil;
}

INLINE int stencil_stride(int axis)
{
    return axis == 0 ? 1 : axis == 1 ? 3 : 9;
}

// A field on the low face of a cell, or for one on the faces, in the cell below.
INLINE real face_mean(const struct patch *p, enum field field, ptrdiff_t c, int axis)
{
    return 0.5 * (get(p->in[field], c) + get(p->in[field], c - stride(p, axis)));
}

INLINE real centred_velocity(const struct patch *p, ptrdiff_t c, int axis)
{
    return face_mean(p, VELOCITY + axis, c + stride(p, axis), axis);
}

// h times the divergence of a vector on the faces.
INLINE real divergence_of(const struct patch *p, enum field vector, struct site at)
{
    real sum = {0};
    FOR_AXES(a)
        sum += net_outflow(p, at, a, get(p->in[vector + a], at.c), get(p->in[vector + a], at.c + stride(p, a)));
    return sum;
}

// h^2 lap q, for a quantity at the centres.
INLINE real laplacian_of(const struct patch *p, const double *q, struct site at)
{
    const real own = get(q, at.c);
    real sum = {0};
    FOR_AXES(a)
        sum += net_diffusion(p, at, a, own - get(q, at.c - stride(p, a)), get(q, at.c + stride(p, a)) - own);
    return sum;
}
