// A passive scalar in the paper's scheme, the SUBJECT: dq/dt + u . grad q = D lap q, across both phases.
//
// A task takes one substep by Heun's method. With Koren's (1993) limiter on the faces' values, neither of Heun's two
// Euler steps makes a new extreme.
#include "codelets/scalars/substeps.h"
#include "codelets/vof/properties.h"

enum { PREDICTED, FLUX, SCRATCH_COUNT = FLUX + DIMS }; // scratch fields

// Of third order where q is smooth and monotone.
INLINE real limited_face_value(const double *q, ptrdiff_t c, ptrdiff_t stride, real velocity)
{
    const mask rises = velocity > 0;
    const real upwind = pick(rises, get(q, c - stride), get(q, c));
    const real ahead = pick(rises, get(q, c), get(q, c - stride)) - upwind;
    const real behind = upwind - pick(rises, get(q, c - 2 * stride), get(q, c + stride));
    const real size = least(least(magnitude(behind), magnitude(ahead)), magnitude(behind + 2 * ahead) * (1.0 / 6));
    return upwind + where(behind * ahead > 0, pick(ahead > 0, size, -size));
}

INLINE void store_flux(const struct patch *p, const double *q, struct site at, int axis)
{
    const real velocity = get(p->in[VELOCITY + axis], at.c);
    set(scratch_field(p, FLUX + axis), at.c, velocity * limited_face_value(q, at.c, stride(p, axis), velocity));
}

// What enters the domain has the value on its face.
INLINE void store_inflow(const struct patch *p, const double *q, struct site at, int axis, int side)
{
    double *flux = scratch_field(p, FLUX + axis);
    const real velocity = get(p->in[VELOCITY + axis], at.c),
               on_face = 0.5 * (get(q, at.c) + get(q, at.c - stride(p, axis)));
    put(flux, at, pick((1.0 - 2 * side) * velocity > 0, velocity * on_face, get(flux, at.c)));
}

static void find_fluxes(const struct patch *p, const double *q, struct box cells)
{
    FOR_EACH_AXIS(a, {
        FOR_CELLS(p, faces_of(cells, a), store_flux(p, q, at, a));
        for (int side = 0; side < 2; side++)
            if (p->grid.side[a][side] == SIDE_BOUNDARY)
                FOR_CELLS(p, layer_of(cells, a, side * p->grid.n[a]), store_inflow(p, q, at, a, side));
    });
}

// Less q times the velocity's divergence, so that new gas starts with the value of the fluid round it.
INLINE real euler_step(const struct patch *p, const double *q, ptrdiff_t c, double diffusivity)
{
    const real own = get(q, c);
    real outflow = {0};
    FOR_AXES(a) {
        const double *flux = scratch_field(p, FLUX + a);
        const ptrdiff_t above = c + stride(p, a);
        outflow += net_outflow(p, row_of(p, c), a, get(flux, c) - own * get(p->in[VELOCITY + a], c),
                               get(flux, above) - own * get(p->in[VELOCITY + a], above));
    }
    const double h = spacing_of(p);
    return own + substep_length(p) / h * (diffusivity / h * laplacian_of(p, q, row_of(p, c)) - outflow);
}

static void run(const struct patch *p)
{
    const double diffusivity = p->options.substep.diffusivity;
    double *q = p->out[SUBJECT], *predicted = scratch_field(p, PREDICTED);
    const struct box own = own_cells(&p->grid), wider = cells_with_overlap(&p->grid, 2);
    fill_own_ghosts(p, SUBJECT, GHOSTS, q); // the values on the faces may have changed
    find_fluxes(p, q, wider);
    FOR_CELLS(p, wider, put(predicted, at, euler_step(p, q, at.c, diffusivity)));
    fill_own_ghosts(p, SUBJECT, 2, predicted);
    find_fluxes(p, predicted, own);
    FOR_CELLS(p, own, put(q, at, 0.5 * (get(q, at.c) + euler_step(p, predicted, at.c, diffusivity))));
}

DEFINE_VARIANT(paper_passive_scalar, passive_scalar, .reads = {VELOCITY}, .updates = {SUBJECT},
               .scratch_fields = SCRATCH_COUNT, .run = run);
