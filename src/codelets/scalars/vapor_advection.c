// The vapour's rate of change by advection, into VAPOR_ADVECTION. The diffusion's substeps take it as a constant
// source.
#define ONE_LAUNCH
#include "codelets/scalars/vapor.h"
#include "codelets/solvers/continuity.h"

// Scratch fields on the faces, for one block at a time.
enum { FLUX, COURANT = FLUX + DIMS, SCRATCH_COUNT = COURANT + DIMS };

// The monotonised central slope (van Leer 1977).
INLINE real limited_slope(real behind, real ahead)
{
    const real highest = greatest(2 * least(behind, ahead), uniform(0));
    const real lowest = least(2 * greatest(behind, ahead), uniform(0));
    return greatest(least(0.5 * (behind + ahead), highest), lowest);
}

// Lax and Wendroff's flux with that slope; upwind where the interface cuts the line through the face.
INLINE real carried_vapor(const struct patch *p, ptrdiff_t c, int axis, real courant, mask cut)
{
    const double *vapor = p->in[VAPOR];
    const ptrdiff_t s = stride(p, axis);
    const mask rises = courant > 0;
    const real low = get(vapor, c - s), high = get(vapor, c);
    const real behind = pick(rises, low - get(vapor, c - 2 * s), get(vapor, c + s) - high);
    const real slope = where(~cut, limited_slope(behind, high - low)), size = magnitude(courant);
    return greatest(courant, uniform(0)) * low + least(courant, uniform(0)) * high +
           size * greatest(0.5 - 0.5 * size, uniform(0)) * slope;
}

INLINE void store_flux(const struct patch *p, struct site at, int axis, struct box block, bool is_near)
{
    FETCH_AHEAD(p, at, 4, p->in[VELOCITY + axis]);
    if (axis < 2)
        FETCH_AHEAD(p, at, 4, axis ? p->in[VAPOR_ADVECTION] : p->in[VAPOR] + stride(p, 2));
    if (is_near)
        FETCH_AHEAD(p, at, 4, p->in[SWEPT + axis], p->in[STEFAN + axis], p->in[DISTANCE]);
    const real gas = is_near ? transported(p, at.c, axis, 1 - swept_liquid(p, at.c, axis), 1)
                             : (1 - pure_fraction(p, at)) * get(p->in[VELOCITY + axis], at.c);
    const real courant = gas * (p->step.dt / cell_width(p));
    const mask none = {0}, cut = is_near ? is_cut(p, at.c, -stride(p, axis)) : none;
    set(block_scratch(p, COURANT + axis, block), at.c, courant);
    set(block_scratch(p, FLUX + axis, block), at.c, carried_vapor(p, at.c, axis, courant, cut));
}

// What enters the domain has the value on its face.
INLINE void store_inflow(const struct patch *p, struct site at, int axis, int side, struct box block)
{
    double *flux = block_scratch(p, FLUX + axis, block);
    const real courant = get(block_scratch(p, COURANT + axis, block), at.c);
    put(flux, at, pick((1.0 - 2 * side) * courant > 0, courant * face_mean(p, VAPOR, at.c, axis), get(flux, at.c)));
}

ROUTINE void find_fluxes(const struct patch *p, struct box block)
{
    TOGETHER(FOR_EACH_AXIS(a, {
        FOR_SITES(p, faces_of(block, a), ~crossed_bits(p, a, j_, k_), store_flux(p, at, a, block, false));
        FOR_NEAR(p, faces_of(block, a), crossed_bits(p, a, j_, k_), store_flux(p, at, a, block, true));
    }));
    FOR_EACH_AXIS(
        a, for (int side = 0; side < 2; side++) {
            const int face = side * p->grid.n[a];
            if (p->grid.side[a][side] != SIDE_BOUNDARY || (side ? block.hi[a] : block.lo[a]) != face)
                continue;
            FOR_CELLS(p, layer_of(block, a, face), store_inflow(p, at, a, side, block));
            COUNT_OUTFLOW(p, block, a, side,
                          (2.0 * side - 1) * get(block_scratch(p, FLUX + a, block), at.c + side * stride(p, a)));
        });
}

// Less Y times the gas's own balance of volume. A sealed box compresses the gas and keeps its vapour.
INLINE real advective_rate(const struct patch *p, struct site at, struct box block)
{
    const ptrdiff_t c = at.c;
    const real own = get(p->in[VAPOR], c);
    real gain = own * gas_compression(p, at) * (p->step.dt / cell_width(p));
    FOR_AXES(a) {
        const double *flux = block_scratch(p, FLUX + a, block), *courant = block_scratch(p, COURANT + a, block);
        const ptrdiff_t above = c + stride(p, a);
        gain -=
            net_outflow(p, c, a, get(flux, c) - own * get(courant, c), get(flux, above) - own * get(courant, above));
    }
    return gain * (1 / p->step.dt);
}

// The Stefan flow brings gas at Y_G, which stops short of 1. What boils is pure vapour, and this adds the rest.
INLINE void add_boiled_vapor(const struct patch *p, struct site at)
{
    const real flux = where(at.live & ~is_liquid(p, at.c), get(p->in[MASS_FLUX], at.c));
    if (!any(flux > 0))
        return;
    const real rate = (1 - saturated_vapor(p, at.c)) * flux * (cut_area(p, at) + remnant_area(p, at)) *
                      (1 / (phase_density(p, GAS) * cell_width(p)));
    put(p->out[VAPOR_ADVECTION], at, get(p->in[VAPOR_ADVECTION], at.c) + where(flux > 0, rate));
}

// By their faces' areas, per volume.
INLINE real cut_count(const struct patch *p, ptrdiff_t c)
{
    real count = {0};
    FOR_AXES(a)
        count += where(is_cut(p, c, -stride(p, a)), uniform(face_weight(p, c, a, 0))) +
                 where(is_cut(p, c, stride(p, a)), uniform(face_weight(p, c, a, 1)));
    return count;
}

// What it takes to hold a cell of the liquid at saturation, for each of its cuts.
INLINE real held_release(const struct patch *p, ptrdiff_t c)
{
    const real change = gas_share(p, c) * (saturated_vapor(p, c) - get(p->in[VAPOR], c));
    const real cuts = cut_count(p, c);
    return (change * (1 / p->step.dt) - get(p->in[VAPOR_ADVECTION], c)) / pick(cuts > 0, cuts, uniform(1));
}

// It goes to the gas's cells across those cuts, as the mass flux is summed over them.
INLINE real gathered_release(const struct patch *p, const double *held, ptrdiff_t c)
{
    real sum = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const ptrdiff_t next = c + (2 * side - 1) * stride(p, a);
            sum += where(is_liquid(p, next), face_weight(p, c, a, side) * get(held, next));
        }
    return pick(is_liquid(p, c), where(cut_count(p, c) == 0, get(held, c)), sum);
}

ROUTINE void run(const struct patch *p)
{
    const struct box cells = cells_with_overlap(&p->grid, 1);
    FOR_BLOCKS(cells, 4, block) {
        find_fluxes(p, block);
        FOR_CELLS(p, block, put(p->out[VAPOR_ADVECTION], at, advective_rate(p, at, block)));
    }
    double *held = scratch_field(p, 0);
    FOR_BAND(p, cells, set(held, at.c, held_release(p, at.c)));
    if (band_may_reach_sides(p))
        fill_own_ghosts(p, VAPOR_RELEASE, 1, held);
    FOR_BAND(p, own_cells(&p->grid), put(p->out[VAPOR_RELEASE], at, gathered_release(p, held, at.c)));
    if (has(p, INTERFACE_VAPOR))
        FOR_BAND(p, own_cells(&p->grid), add_boiled_vapor(p, at));
}

DEFINE_KERNEL(advect_vapor, .reads = {VAPOR_OPERANDS, VAPOR, VELOCITY, MAYBE(STEFAN), SWEPT, OLD_BAND, MAYBE(SUMS)},
              .writes = {VAPOR_ADVECTION, VAPOR_RELEASE}, .updates = {TOTALS}, .scratch_fields = SCRATCH_COUNT,
              RUN(run));
