// The vapour's matrix for HYPRE: two-point diffusion among the cells whose centres are in the gas.
#define ONE_LAUNCH
#define VISITS_LONG_CELLS
#include "codelets/scalars/matrix_row.h"

// D / h^2
INLINE double diffusion_rate(const struct patch *p)
{
    return p->physics.diffusivity / (spacing_of(p) * spacing_of(p));
}

// A steady row has Y_G where the interface cuts the lines to the neighbours. A step's row is for the change that the
// Euler step in SUBSTEP asks for, and has the interface on the faces, as a stabilised step does.
INLINE void assemble_site(const struct patch *p, struct site at, const struct vapor_faces *faces)
{
    const double *vapor = p->in[VAPOR];
    const real own = get(vapor, at.c);
    struct matrix_row row = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const ptrdiff_t step = (2 * side - 1) * stride(p, a);
            const mask is_wet = is_liquid(p, at.c + step);
            const double steady = p->options.vapor_matrix.is_steady; // a branch here crashes GCC 12 for SSE2
            const real distance = steady * cut_distance(p, at.c, step) + (1 - steady) * 0.5;
            const real coupling =
                face_coupling(p, at, a, side) * diffusion_rate(p) / pick(is_wet, distance, uniform(1));
            row.coupling[a][side] = where(~is_wet, coupling);
            row.diagonal += coupling;
            row.rate += coupling * (pick(is_wet, get(p->in[INTERFACE_VAPOR], at.c), get(vapor, at.c + step)) - own);
        }
    const real stepped = p->options.vapor_matrix.is_steady ? own : get(p->in[SUBSTEP], at.c);
    if (!p->options.vapor_matrix.is_steady)
        row.rate = (stepped - own) * (1 / elapsed_in(&p->step));
    store_row(p, at, row, uniform(1), stepped, faces);
}

ROUTINE void run(const struct patch *p)
{
    const struct vapor_faces faces = vapor_faces_of(p);
    FOR_CELLS(p, own_cells(&p->grid), assemble_site(p, at, &faces));
}

DEFINE_KERNEL(assemble_vapor, .reads = {DISTANCE, VAPOR, INTERFACE_VAPOR, MAYBE(SUBSTEP)},
              .writes = {MATRIX, RIGHT_SIDE}, RUN(run));
