// Diffuses the vapour, by explicit or stabilised steps or through a matrix, and finds the mass flux that its release
// implies.
#define ONE_LAUNCH
#include "codelets/scalars/substeps.h"
#include "codelets/scalars/vapor.h"
#include "codelets/solvers/legendre.h"

enum { CUTS }; // a scratch field, valid in the band

// D / h^2
INLINE double diffusion_rate(const struct patch *p)
{
    return p->physics.diffusivity / (cell_width(p) * cell_width(p));
}

// The start has no step yet, and nothing has been advected.
INLINE real advected(const struct patch *p, ptrdiff_t c)
{
    return p->step.dt > 0 ? get(p->in[VAPOR_ADVECTION], c) : uniform(0);
}

// A source, and the exchange with the neighbours in the gas.
INLINE struct matrix_row gas_row(const struct patch *p, const double *vapor, ptrdiff_t c, real source)
{
    struct matrix_row row = {.rate = source};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const ptrdiff_t next = c + (side ? stride(p, a) : -stride(p, a));
            const real coupling = where(~is_liquid(p, next), uniform(face_weight(p, c, a, side) * diffusion_rate(p)));
            row.coupling[a][side] = coupling;
            row.diagonal += coupling;
            row.rate += coupling * (get(vapor, next) - get(vapor, c));
        }
    return row;
}

INLINE struct matrix_row with_interface(const struct patch *p, struct site at, real cuts, real vapor,
                                        struct matrix_row row)
{
    const real conductance = diffusion_rate(p) * interface_conductance(p, at, cuts, vapor);
    row.diagonal += conductance;
    row.rate += where(conductance > 0, conductance * (saturated_vapor(p, at.c) - vapor));
    return row;
}

INLINE real advanced_pure(const struct patch *p, const double *vapor, struct site at, double dt)
{
    FETCH_AHEAD(p, at, 2, vapor);
    FETCH_AHEAD(p, at, 1, p->in[VAPOR_ADVECTION]);
    if (is_pure_liquid(p, at))
        return saturated_vapor(p, at.c);
    return get(vapor, at.c) + dt * (diffusion_rate(p) * laplacian_of(p, vapor, at.c) + advected(p, at.c));
}

// dY/dt in a cell of the gas. One very near the interface would need a tiny step, so it is slowed until it takes an
// Euler step to reach its own steady value. What it gains beyond `among_gas` counts as released, at a `share`.
INLINE real near_rate(const struct patch *p, struct site at, struct matrix_row among_gas, struct matrix_row row,
                      double dt, double share)
{
    const double limit = euler_limit(p, p->physics.diffusivity), stiffest = dt < limit ? dt : limit;
    const real capacity = greatest(gas_share(p, at.c), uniform(0.5));
    const real rate = row.rate / greatest(stiffest * row.diagonal, capacity);
    const real released = where(~is_liquid(p, at.c), capacity * rate - among_gas.rate);
    if (share > 0)
        put(p->out[VAPOR_RELEASE], at, get(p->in[VAPOR_RELEASE], at.c) + share * released);
    return rate;
}

INLINE real advanced_near(const struct patch *p, const double *vapor, struct site at, double dt)
{
    FETCH_AHEAD(p, at, 2, vapor, p->in[DISTANCE]);
    FETCH_AHEAD(p, at, 1, p->in[VAPOR_ADVECTION], p->in[FRACTION], p->in[INTERFACE_VAPOR], p->in[VAPOR_RELEASE],
                scratch_field(p, CUTS));
    const mask liquid = is_liquid(p, at.c);
    if (!any(at.live & ~liquid))
        return saturated_vapor(p, at.c);
    const real own = get(vapor, at.c);
    const struct matrix_row among_gas = gas_row(p, vapor, at.c, advected(p, at.c));
    const real cuts = where(at.live, get(scratch_field(p, CUTS), at.c));
    const real rate = near_rate(p, at, among_gas, with_interface(p, at, cuts, own, among_gas), dt, p->options.scale);
    return pick(liquid, saturated_vapor(p, at.c), own + dt * rate);
}

ROUTINE void count_diffused_outflow(const struct patch *p, const double *vapor, double dt)
{
    for (int face = 0; face < 2 * DIMS; face++) {
        const int axis = face / 2, side = face % 2;
        const ptrdiff_t outwards = (2 * side - 1) * p->grid.stride[axis];
        if (p->grid.side[axis][side] == SIDE_BOUNDARY &&
            p->boundaries->rule[QUANTITY_VAPOR][axis][side].kind == RULE_ODD)
            COUNT_OUTFLOW(
                p, own_cells(&p->grid), axis, side,
                where(~is_liquid(p, at.c), dt * diffusion_rate(p) * (get(vapor, at.c) - get(vapor, at.c + outwards))));
    }
}

ROUTINE void run_explicit(const struct patch *p)
{
    const double dt = substep_length(p);
    FOR_BAND(p, cells_with_overlap(&p->grid, p->options.passes - 1),
             set(scratch_field(p, CUTS), at.c, cut_conductance(p, at)));
    FOR_SUBSTEPS(p, VAPOR, false, {
        count_diffused_outflow(p, from, dt);
        FOR_BLOCKS(cells, 1, block)
            TOGETHER({
                FOR_PURE(p, block, put(to, at, advanced_pure(p, from, at, dt)));
                FOR_BAND(p, block, put(to, at, advanced_near(p, from, at, dt)));
            });
    })
}

DEFINE_KERNEL(diffuse_vapor, .reads = {VAPOR_OPERANDS, VAPOR_ADVECTION},
              .updates = {VAPOR, SUBSTEP, VAPOR_RELEASE, TOTALS}, .scratch_fields = 1, .follows_interface = true,
              RUN(run_explicit));

INLINE real diffused_pure(const struct patch *p, const double *change, struct site at)
{
    return is_pure_liquid(p, at) ? uniform(0) : p->step.dt * diffusion_rate(p) * laplacian_of(p, change, at.c);
}

// The first scratch field holds the interface's conductance as the Euler step had it, so that L is linear.
INLINE real diffused_near(const struct patch *p, const double *change, struct site at, bool counts_release)
{
    const mask liquid = is_liquid(p, at.c);
    if (!any(at.live & ~liquid))
        return uniform(0);
    const struct matrix_row among_gas = gas_row(p, change, at.c, uniform(0));
    struct matrix_row row = among_gas;
    row.diagonal += get(scratch_field(p, 0), at.c);
    row.rate -= get(scratch_field(p, 0), at.c) * get(change, at.c);
    return where(~liquid, p->step.dt * near_rate(p, at, among_gas, row, p->step.dt, counts_release));
}

// After one Euler step from SUBSTEP, over the whole step.
ROUTINE void run_stabilise(const struct patch *p)
{
    FOR_BAND(p, cells_with_overlap(&p->grid, p->options.passes - 1),
             set(scratch_field(p, 0), at.c,
                 diffusion_rate(p) * interface_conductance(p, at, cut_conductance(p, at), get(p->in[SUBSTEP], at.c))));
    STABILISE_SCALAR(p, VAPOR, SUBSTEP, VAPOR_RISE, diffused_pure(p, mean, at),
                     diffused_near(p, mean, at, pass.is_last));
    const int stages = (int)p->options.scale;
    if (p->options.order + p->options.passes > stages + 1)
        count_diffused_outflow(p, p->in[VAPOR_RISE + stages % 2], p->step.dt);
}

DEFINE_KERNEL(stabilise_vapor, .reads = {VAPOR_OPERANDS, SUBSTEP},
              .updates = {VAPOR, VAPOR_RISE, VAPOR_RISE + 1, VAPOR_RELEASE, TOTALS}, .scratch_fields = 1,
              .follows_interface = true, RUN(run_stabilise));

INLINE void assemble_site(const struct patch *p, struct site at, const struct vapor_faces *faces)
{
    const struct matrix_row row = with_interface(p, at, cut_conductance(p, at), get(p->in[VAPOR], at.c),
                                                 gas_row(p, p->in[VAPOR], at.c, advected(p, at.c)));
    store_row(p, at, row, gas_share(p, at.c), saturated_vapor(p, at.c), faces);
}

ROUTINE void run_assemble(const struct patch *p)
{
    const struct vapor_faces faces = vapor_faces_of(p);
    FOR_CELLS(p, own_cells(&p->grid), assemble_site(p, at, &faces));
}

DEFINE_KERNEL(assemble_vapor, .reads = {VAPOR_OPERANDS, VAPOR, VAPOR_ADVECTION}, .writes = {MATRIX, RIGHT_SIDE},
              RUN(run_assemble));

// 1 - Y_G. The Stefan flow of one step changes the release of the next by the difference in Y between two cells over
// this. Where that gain would pass 1, the grid does not resolve the vapour, and it is held at 1.
INLINE real dryness(const struct patch *p, ptrdiff_t c)
{
    const real saturated = saturated_vapor(p, c);
    real found = 1 - saturated;
    if (p->physics.solves_flow && p->step.dt > 0)
        FOR_AXES(a)
            UNROLLED(side, 2)
                found = greatest(found, magnitude(get(p->in[VAPOR], c + (2 * side - 1) * stride(p, a)) - saturated));
    return found;
}

// m (1 - Y_G) = rho_g (what diffuses from the interface), as a sum and its weight for the smoothing.
INLINE void measure_release(const struct patch *p, struct site at)
{
    FETCH_AHEAD(p, at, 2, p->in[DISTANCE], p->in[FRACTION], p->in[VAPOR]);
    FETCH_AHEAD(p, at, 1, p->in[VAPOR_RELEASE], p->in[INTERFACE_VAPOR], p->in[INTERFACE_SUM], p->in[INTERFACE_WEIGHT]);
    real released = p->step.dt > 0 ? get(p->in[VAPOR_RELEASE], at.c) : uniform(0);
    if (!p->options.passes)
        released += with_interface(p, at, cut_conductance(p, at), get(p->in[VAPOR], at.c), (struct matrix_row){0}).rate;
    // A plane that cuts a cell's lines has 3^-1/2 of a face there, or more. The last cell of gas between two drops may
    // have next to none, and would take thousands of times the true flux.
    const real cuts = cut_area(p, at);
    const real area = where(~is_liquid(p, at.c), remnant_area(p, at)) + where(cuts > 0, greatest(cuts, uniform(0.4)));
    const double volume = cell_volume(p, at.c), per_rate = phase_density(p, GAS) * cell_width(p);
    put(p->out[INTERFACE_SUM], at, volume * per_rate * released);
    put(p->out[INTERFACE_WEIGHT], at, volume * area * dryness(p, at.c));
}

// `passes` is 0 if no substeps have counted the diffusion, which is then that of the present vapour.
ROUTINE void run_release(const struct patch *p)
{
    if (!p->options.passes)
        count_diffused_outflow(p, p->in[VAPOR], p->step.dt);
    FOR_BAND(p, own_cells(&p->grid), measure_release(p, at));
}

DEFINE_KERNEL(vapor_release, .reads = {VAPOR_OPERANDS, VAPOR, VAPOR_RELEASE},
              .writes = {INTERFACE_SUM, INTERFACE_WEIGHT}, .updates = {TOTALS}, .follows_interface = true,
              RUN(run_release));
