// Advances the boiling temperature, or the paper's vapour: dq/dt + u . grad q = D lap q, with q imposed on the
// interface.
#include "codelets/scalars/sharp.h"

#define SHARP_OPERANDS                                                                                                 \
    (ONE(FRACTION) | ONE(DISTANCE) | ONE(BAND) | ONE(MASS_FLUX) | VECTOR(VELOCITY) | ONE(TEMPERATURE) | VECTOR(STEFAN))

// A cell very near the interface would need a tiny step, so it moves no further than to its own steady value.
// The liquid holds saturated vapour, which a cell starts from when it turns to gas.
FORMULA real advanced(const struct patch *p, const double *q, struct site at, double dt)
{
    const mask liquid = is_boiling(p) ? (mask){0} : is_liquid(p, at.c);
    if (!any(at.live & ~liquid))
        return saturated_vapor(p, at.c);
    const struct sharp_row row =
        in_band(p, at) ? sharp_row(p, q, at, true, !is_boiling(p)) : sharp_row(p, q, at, false, false);
    real value = get(q, at.c) + dt * row.rate / greatest(dt * row.diagonal, uniform(1));
    if (!is_boiling(p))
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

FORMULA void assemble_site(const struct patch *p, struct site at, unsigned fixed_faces)
{
    store_row(p, at, sharp_row(p, p->in[VAPOR], at, true, false), uniform(1), fixed_faces);
}

static void run_assemble(const struct patch *p)
{
    const unsigned fixed_faces = faces_that_fix_vapor(p);
    FOR_CELLS(p, own_cells(&p->grid), assemble_site(p, at, fixed_faces));
}

DEFINE_PAPER_KERNEL(assemble_vapor, .reads = SHARP_OPERANDS | ONE(VAPOR),
                    .writes = SEVERAL(STENCIL, 1 + 2 * DIMS) | ONE(SPARE), .run = run_assemble);
