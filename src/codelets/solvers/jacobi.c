// One pass of Jacobi's method on STENCIL SUBJECT = SPARE, weighted by `scale`. SECOND_SPARE keeps the residual before
// it.
#include "compute/sweep.h"

FORMULA real residual_at(const struct patch *p, ptrdiff_t c)
{
    real residual = get(p->in[SPARE], c) - get(p->in[STENCIL], c) * get(p->in[SUBJECT], c);
    UNROLLED(face, 2 * DIMS)
        residual -=
            get(p->in[STENCIL + 1 + face], c) * get(p->in[SUBJECT], c + (face % 2 ? 1 : -1) * stride(p, face / 2));
    return residual;
}

static void run(const struct patch *p)
{
    FOR_CELLS(p, own_cells(&p->grid), put(p->out[SECOND_SPARE], at, residual_at(p, at.c)));
    if (p->options.scale > 0)
        FOR_CELLS(p, own_cells(&p->grid),
                  put(p->out[SUBJECT], at,
                      get(p->in[SUBJECT], at.c) +
                          p->options.scale * get(p->in[SECOND_SPARE], at.c) / get(p->in[STENCIL], at.c)));
}

DEFINE_KERNEL(relax, .reads = SEVERAL(STENCIL, 1 + 2 * DIMS) | ONE(SPARE), .writes = ONE(SECOND_SPARE),
              .updates = ONE(SUBJECT), .run = run);
