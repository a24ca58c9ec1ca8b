// Advances the vapour, or the boiling temperature: dq/dt + u . grad q = D lap q, with q imposed on the interface.
#include "codelets/scalars/sharp.h"

#define SHARP_OPERANDS                                                                                                 \
    (ONE(FRACTION) | ONE(DISTANCE) | ONE(BAND) | ONE(MASS_FLUX) | VECTOR(VELOCITY) | ONE(TEMPERATURE) |                \
     ONE(INTERFACE_VAPOR))

// A cell very near the interface would need a tiny step, so it moves no further than to its own steady value.
// The liquid holds saturated vapour, which a cell starts from when it turns to gas.
FORMULA real advanced(const struct patch *p, const double *q, struct site at, double dt)
{
    const mask liquid = is_boiling(p) ? (mask){0} : is_liquid(p, at.c);
    if (!any(at.live & ~liquid))
        return saturated_vapor(p, at.c);
    const struct sharp_row row =
        in_band(p, at) ? sharp_row(p, q, at, true, !is_boiling(p) && !p->physics.scheme.compact_vapor_stencil)
                       : sharp_row(p, q, at, false, false);
    real value = get(q, at.c) + dt * row.rate / greatest(dt * row.diagonal, uniform(1));
    if (!is_boiling(p) && !p->physics.scheme.compact_vapor_stencil)
        value = clamp(value, 0, MOST_VAPOR); // neither the quartic nor the extrapolation keeps bounds
    return any(liquid) ? pick(liquid, saturated_vapor(p, at.c), value) : value;
}

// Takes `passes` substeps of `scale` dt, back and forth between two fields. The last one lands in SUBJECT.
static void run_explicit(const struct patch *p)
{
    for (int left = p->options.passes - 1; left >= 0; left--) {
        const double *from = p->in[left % 2 ? SUBJECT : SPARE];
        double *to = p->out[left % 2 ? SPARE : SUBJECT];
        FOR_CELLS(p, cells_with_overlap(&p->grid, left),
                  put(to, at, advanced(p, from, at, p->options.scale * p->step.dt)));
        if (left)
            fill_own_ghosts(p, SUBJECT, GHOSTS, to);
    }
}

DEFINE_KERNEL(diffuse_sharp, .reads = SHARP_OPERANDS, .updates = ONE(SUBJECT) | ONE(SPARE), .follows_interface = true,
              .run = run_explicit);

// The row of (1 / dt - L) change = rate, times h^2 / D. A neighbour past a face of the domain is folded into the
// diagonal, and a liquid cell's row only sets it to saturation.
FORMULA void assemble_row(const struct patch *p, struct site at, unsigned fixed_faces)
{
    const double h = p->grid.domain.spacing, scale = h * h / p->physics.diffusivity;
    const struct sharp_row row = sharp_row(p, p->in[VAPOR], at, true, false);
    const mask liquid = is_liquid(p, at.c);
    real diagonal = row.diagonal + (p->options.steady ? 0 : 1 / p->step.dt);
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const mask on_face = domain_index(p, at, a) == (double)(side * (p->grid.domain.cells[a] - 1));
            const mask folded = p->grid.side[a][side] == SIDE_BOUNDARY ? on_face : (mask){0};
            const bool fixed = fixed_faces >> (2 * a + side) & 1;
            diagonal += where(folded, fixed ? row.coupling[a][side] : -row.coupling[a][side]);
            put(p->out[STENCIL + 1 + 2 * a + side], at, where(~(folded | liquid), -scale * row.coupling[a][side]));
        }
    put(p->out[STENCIL], at, pick(liquid, uniform(2 * DIMS), scale * diagonal));
    const real to_saturation = saturated_vapor(p, at.c) - get(p->in[VAPOR], at.c);
    put(p->out[SPARE], at, pick(liquid, 2.0 * DIMS * to_saturation, scale * row.rate));
}

static void run_assemble(const struct patch *p)
{
    unsigned fixed_faces = 0;
    for (int face = 0; face < 2 * DIMS; face++)
        fixed_faces |= (unsigned)(p->boundaries->rule[QUANTITY_VAPOR][face / 2][face % 2].kind == RULE_ODD) << face;
    FOR_CELLS(p, own_cells(&p->grid), assemble_row(p, at, fixed_faces));
}

DEFINE_KERNEL(assemble_vapor, .reads = SHARP_OPERANDS | ONE(VAPOR),
              .writes = SEVERAL(STENCIL, 1 + 2 * DIMS) | ONE(SPARE), .run = run_assemble);

FORMULA real residual_at(const struct patch *p, ptrdiff_t c)
{
    real residual = get(p->in[SPARE], c) - get(p->in[STENCIL], c) * get(p->in[SUBJECT], c);
    UNROLLED(face, 2 * DIMS)
        residual -=
            get(p->in[STENCIL + 1 + face], c) * get(p->in[SUBJECT], c + (face % 2 ? 1 : -1) * stride(p, face / 2));
    return residual;
}

// One pass of Jacobi's method on STENCIL SUBJECT = SPARE, weighted by `scale`. SECOND_SPARE keeps the residual before
// it.
static void run_relax(const struct patch *p)
{
    FOR_CELLS(p, own_cells(&p->grid), put(p->out[SECOND_SPARE], at, residual_at(p, at.c)));
    if (p->options.scale > 0)
        FOR_CELLS(p, own_cells(&p->grid),
                  put(p->out[SUBJECT], at,
                      get(p->in[SUBJECT], at.c) +
                          p->options.scale * get(p->in[SECOND_SPARE], at.c) / get(p->in[STENCIL], at.c)));
}

DEFINE_KERNEL(relax, .reads = SEVERAL(STENCIL, 1 + 2 * DIMS) | ONE(SPARE), .writes = ONE(SECOND_SPARE),
              .updates = ONE(SUBJECT), .run = run_relax);
