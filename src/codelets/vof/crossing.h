// An interface goes on beyond an outflow, which holds its angle as the part outside would. That angle is a state of
// the face, and only the stream changes it: d(cos)/dt = -u d(cos)/dx, from the facets beside the face. If it followed
// the interface at once, a pool's edge would flutter. The curvature there is for momentum/laplace_outflow.h.
#pragma once

#include "codelets/vof/contact_angle.h"

INLINE void add_crossing(const struct patch *p, struct site at, int axis, int side, struct terms *terms)
{
    const struct crossing *held = &p->step.crossings[2 * axis + side];
    const real area = where(at.live, get(scratch_field(p, FACET_AREA), at.c));
    const mask has_facet = area > 0;
    const struct contact own = contact_of(stored_vector(p, UNIT_NORMAL, at.c, has_facet),
                                          stored_vector(p, CENTROID, at.c, has_facet), axis, 1 - 2 * side);
    // A record reaches the step after next.
    const real travel = (2.0 * side - 1) * get(p->in[VELOCITY + axis], at.c + side * stride(p, axis)) *
                        (2 * p->step.dt / spacing_of(p));
    const real renewed = held->exists ? clamp(travel / (own.height + 1e-300), 0, 1) : uniform(1);
    terms->term[0] += where(has_facet, area * get(p->in[CURVATURE], at.c));
    terms->term[1] += where(has_facet, area);
    terms->term[2] += where(has_facet, area * (held->cosine + renewed * (own.cosine - held->cosine)));
}

INLINE void add_to_record(const struct patch *p, int face, const struct terms *terms)
{
    UNROLLED(m, 2)
        record_of(p)->outflow_curvature[face][m] += first_lane(terms->term[m]);
    record_of(p)->outflow_cosine[face] += first_lane(terms->term[2]);
}

ROUTINE void record_crossings(const struct patch *p, struct box cells)
{
    FOR_OWN_FACES(p, face) {
        const struct box beside = common_cells(cells, cells_beside(p, face));
        if (has(p, CURVATURE) && is_outflow(p->boundaries, face / 2, face % 2) && !is_empty(beside))
            TALLY_BAND(p, beside, terms, add_crossing(p, at, face / 2, face % 2, &tally),
                       add_to_record(p, face, &tally));
    }
}
