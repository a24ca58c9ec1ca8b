// Diffuses the vapour, by explicit substeps or through a matrix, and finds the mass flux that its release implies.
#include "codelets/scalars/vapor.h"

// D / h^2
FORMULA double diffusion_rate(const struct patch *p)
{
    return p->physics.diffusivity / (p->grid.domain.spacing * p->grid.domain.spacing);
}

// The start has no step yet, and nothing has been advected.
FORMULA real advected(const struct patch *p, ptrdiff_t c)
{
    return p->step.dt > 0 ? get(p->in[SECOND_SPARE], c) : uniform(0);
}

// The exchange with the neighbours in the gas.
FORMULA struct sharp_row gas_row(const struct patch *p, const double *vapor, ptrdiff_t c)
{
    struct sharp_row row = {.rate = advected(p, c)};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const ptrdiff_t next = c + (side ? stride(p, a) : -stride(p, a));
            const real coupling = where(~is_liquid(p, next), uniform(diffusion_rate(p)));
            row.coupling[a][side] = coupling;
            row.diagonal += coupling;
            row.rate += coupling * (get(vapor, next) - get(vapor, c));
        }
    return row;
}

FORMULA struct sharp_row with_interface(const struct patch *p, struct site at, real vapor, struct sharp_row row)
{
    const real conductance = diffusion_rate(p) * interface_conductance(p, at, vapor);
    row.diagonal += conductance;
    row.rate += where(conductance > 0, conductance * (saturated_vapor(p, at.c) - vapor));
    return row;
}

FORMULA real advanced_pure(const struct patch *p, const double *vapor, struct site at, double dt)
{
    const real own = get(vapor, at.c);
    real curvature = {0};
    FOR_AXES(a)
        curvature += (get(vapor, at.c - stride(p, a)) - own) + (get(vapor, at.c + stride(p, a)) - own);
    const mask liquid = is_liquid(p, at.c);
    const real value = own + dt * (diffusion_rate(p) * curvature + advected(p, at.c));
    return any(liquid) ? pick(liquid, saturated_vapor(p, at.c), value) : value;
}

// A cell very near the interface would need a tiny step, so it moves no further than to its own steady value.
FORMULA real advanced_near(const struct patch *p, const double *vapor, struct site at, double dt)
{
    const mask liquid = is_liquid(p, at.c);
    if (!any(at.live & ~liquid))
        return saturated_vapor(p, at.c);
    const real own = get(vapor, at.c), capacity = greatest(gas_share(p, at.c), uniform(0.5));
    const struct sharp_row among_gas = gas_row(p, vapor, at.c), row = with_interface(p, at, own, among_gas);
    const real rate = row.rate / greatest(dt * row.diagonal, capacity);
    const real released = where(~liquid, capacity * rate - among_gas.rate);
    put(p->out[MASS_FLUX], at, get(p->in[MASS_FLUX], at.c) + p->options.scale * released);
    return pick(liquid, saturated_vapor(p, at.c), own + dt * rate);
}

static void count_diffused_outflow(const struct patch *p, const double *vapor, double dt)
{
    for (int face = 0; face < 2 * DIMS; face++) {
        const int axis = face / 2, side = face % 2;
        const ptrdiff_t outwards = (2 * side - 1) * p->grid.stride[axis];
        if (p->grid.side[axis][side] == SIDE_BOUNDARY && faces_that_fix_vapor(p) >> face & 1)
            COUNT_OUTFLOW(
                p, axis, side,
                where(~is_liquid(p, at.c), dt * diffusion_rate(p) * (get(vapor, at.c) - get(vapor, at.c + outwards))));
    }
}

// Takes `passes` substeps of `scale` dt, back and forth between two fields. The last one lands in VAPOR.
static void run_explicit(const struct patch *p)
{
    const double dt = p->options.scale * p->step.dt;
    for (int left = p->options.passes - 1; left >= 0; left--) {
        const double *from = p->in[left % 2 ? VAPOR : SPARE];
        double *to = p->out[left % 2 ? SPARE : VAPOR];
        count_diffused_outflow(p, from, dt);
        FOR_PURE(p, cells_with_overlap(&p->grid, left), put(to, at, advanced_pure(p, from, at, dt)));
        FOR_BAND(p, cells_with_overlap(&p->grid, left), put(to, at, advanced_near(p, from, at, dt)));
        if (left)
            fill_own_ghosts(p, VAPOR, GHOSTS, to);
    }
}

DEFINE_KERNEL(diffuse_vapor, .reads = VAPOR_OPERANDS | ONE(SECOND_SPARE),
              .updates = ONE(VAPOR) | ONE(SPARE) | ONE(MASS_FLUX) | ONE(TOTALS), .follows_interface = true,
              .run = run_explicit);

FORMULA void assemble_site(const struct patch *p, struct site at, unsigned fixed_faces)
{
    const struct sharp_row row = with_interface(p, at, get(p->in[VAPOR], at.c), gas_row(p, p->in[VAPOR], at.c));
    store_row(p, at, row, gas_share(p, at.c), fixed_faces);
}

static void run_assemble(const struct patch *p)
{
    const unsigned fixed_faces = faces_that_fix_vapor(p);
    FOR_CELLS(p, own_cells(&p->grid), assemble_site(p, at, fixed_faces));
}

DEFINE_KERNEL(assemble_vapor, .reads = VAPOR_OPERANDS | ONE(VAPOR) | ONE(SECOND_SPARE),
              .writes = SEVERAL(STENCIL, 1 + 2 * DIMS) | ONE(SPARE), .run = run_assemble);

// 1 - Y_G. The Stefan flow of one step changes the release of the next by the difference in Y between two cells over
// this. Where that gain would pass 1, the grid does not resolve the vapour, and it is held at 1.
FORMULA real dryness(const struct patch *p, ptrdiff_t c)
{
    const real saturated = saturated_vapor(p, c);
    real found = 1 - saturated;
    if (p->physics.solves_flow && p->step.dt > 0)
        FOR_AXES(a)
            UNROLLED(side, 2)
                found = greatest(found, magnitude(get(p->in[VAPOR], c + (2 * side - 1) * stride(p, a)) - saturated));
    return found;
}

// m (1 - Y_G) = rho_g (what diffuses from the interface), as a sum and its weight for the blur.
FORMULA void measure_release(const struct patch *p, struct site at)
{
    real released = p->step.dt > 0 ? get(p->in[MASS_FLUX], at.c) : uniform(0);
    if (!p->options.passes)
        released += with_interface(p, at, get(p->in[VAPOR], at.c), (struct sharp_row){0}).rate;
    real area = where(~is_liquid(p, at.c), remnant_area(p, at));
    FOR_CUTS(p, at, area += facing)
    const double per_rate = p->physics.fluid[GAS].density * p->grid.domain.spacing;
    put(p->out[SPARE], at, per_rate * released);
    put(p->out[SECOND_SPARE], at, area * dryness(p, at.c));
}

// `passes` is 0 if no substeps have counted the diffusion, which is then that of the present vapour.
static void run_release(const struct patch *p)
{
    if (!p->options.passes)
        count_diffused_outflow(p, p->in[VAPOR], p->step.dt);
    FOR_BAND(p, own_cells(&p->grid), measure_release(p, at));
}

DEFINE_KERNEL(vapor_release, .reads = VAPOR_OPERANDS | ONE(VAPOR) | ONE(MASS_FLUX),
              .writes = ONE(SPARE) | ONE(SECOND_SPARE), .updates = ONE(TOTALS), .follows_interface = true,
              .run = run_release);
