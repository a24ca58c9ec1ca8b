// The heat and the vapour that diffuse in through the domain's faces, for the budgets and the slabs.
#pragma once

#include "codelets/scalars/carried_out.h"
#include "compute/face_values.h"

INLINE bool is_counted(const struct patch *p, int face)
{
    return has_budget(p) && p->grid.side[face / 2][face % 2] == SIDE_BOUNDARY && p->step.number >= 0 &&
           given_rule(p->boundaries, info_of(p, SUBJECT)->quantity, face / 2, face % 2)->kind != RULE_EVEN;
}

INLINE bool has_slab(const struct patch *p, int face)
{
    return subject_of(p)->kind == SCALAR_HEAT && p->boundaries->walls[face].slab.nodes;
}

// A content, in cells.
INLINE void add_conducted(const struct patch *p, double content)
{
    if (subject_of(p)->kind == SCALAR_VAPOR)
        add_outflow(p, -content);
    else
        totals_of(p)->heat_conducted += content * spacing_of(p);
}

// In one step with the gradients of some values, into the phase that fills most of each cell.
ROUTINE void count_conducted_in(const struct patch *p, const double *values)
{
    const double per_step[2] = {step_conductance(p, anywhere(), GAS), step_conductance(p, anywhere(), LIQUID)};
    for (int face = 0; face < 2 * DIMS; face++) {
        if (!is_counted(p, face))
            continue;
        const ptrdiff_t outwards = (2 * (face % 2) - 1) * p->grid.stride[face / 2];
        const struct face_map taken = map_wall(p, face, HEAT_TAKEN);
        TALLY_CELLS(
            p, cells_beside(p, face), sums,
            {
                const real content = by_majority(site_fraction(p, at), per_step) * per_width(p, at, face / 2) *
                                     (get(values, at.c + outwards) - get(values, at.c));
                tally.sum[0] += where(at.live, area_on_face(p, at, face) * content);
                if (has_slab(p, face))
                    put_on_face(p, taken, at, get_on_face(p, taken, at) + spacing_of(p) * content);
            },
            add_conducted(p, first_lane(tally.sum[0])));
    }
}
