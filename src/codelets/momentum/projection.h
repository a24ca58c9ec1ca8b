#pragma once

#include "compute/loops.h"

// Takes the potential's gradient, over the solve's scale, from a flow that was `before`. Returns the new value.
INLINE real project_face(const struct patch *p, enum field flow, struct site at, int axis, real before)
{
    const real rise = get(p->in[POTENTIAL], at.c) - get(p->in[POTENTIAL], at.c - stride(p, axis));
    const real value = before - per_gap(p, at, axis) * rise * (1 / p->options.projection.source_scale);
    put(p->out[flow + axis], at, value);
    return value;
}
