// For the record of a step on a stretched grid: the liquid's true volume, and how near the interface is to an
// extension.
#define ONE_LAUNCH
#define VISITS_LONG_CELLS
#include "codelets/vof/band.h"

struct crowding {
    real face[2 * DIMS];
};

INLINE struct crowding empty_crowding(void)
{
    return (struct crowding){0};
}

INLINE void merge_crowding(struct crowding *crowding, const struct crowding *other)
{
    UNROLLED(face, 2 * DIMS)
        crowding->face[face] = greatest(crowding->face[face], other->face[face]);
}

// An interface between two pure cells counts for the one that is further from that face.
INLINE void add_site(const struct patch *p, struct site at, struct crowding *crowding)
{
    const struct box core = core_cells(&p->grid.domain);
    const real own = get(p->in[FRACTION], at.c);
    mask holds_interface = is_mixed(own);
    FOR_AXES(a)
        holds_interface |= is_aligned(own, get(p->in[FRACTION], at.c - stride(p, a)));
    if (!any(holds_interface))
        return;
    FOR_AXES(a) {
        const real index = domain_index(p, at, a);
        const real last =
            index - where(~is_mixed(own) & is_aligned(own, get(p->in[FRACTION], at.c - stride(p, a))), uniform(1));
        const real clearance[2] = {index - (double)core.lo[a], (core.hi[a] - 1.0) - last};
        UNROLLED(side, 2)
            if (borders_extension(&p->grid.domain, a, side))
                crowding->face[2 * a + side] =
                    greatest(crowding->face[2 * a + side],
                             where(at.live & holds_interface, (double)CORE_MARGIN - clearance[side]));
    }
}

ROUTINE void run(const struct patch *p)
{
    TALLY_CELLS(p, own_cells(&p->grid), sums, tally.sum[0] += where(at.live, cell_volume(p, at) * site_fraction(p, at)),
                record_of(p)->liquid_cells = first_lane(tally.sum[0]));
    TALLY_BAND(p, own_cells(&p->grid), crowding, add_site(p, at, &tally),
               UNROLLED(face, 2 * DIMS) record_of(p)->crowding[face] = first_lane(tally.face[face]));
}

DEFINE_KERNEL(watch_core, .reads = {FRACTION, BAND}, .updates = {RECORD}, RUN(run));
