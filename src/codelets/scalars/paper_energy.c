// The energy equation of energy.h as the paper has it: the temperature itself is advected, all terms are taken at the
// middle of the step, and the latent heat is spread over the band.
#include "codelets/scalars/energy.h"

// The mean, capped where it would exceed the time step's limit in the lighter cell.
INLINE real face_conductivity(const struct patch *p, ptrdiff_t c, int axis)
{
    const real lighter = least(capacity_of(p, fraction_at(p, c)), capacity_of(p, fraction_at(p, c - stride(p, axis))));
    return least(conductivity_of(p, face_fraction(p, c, axis)),
                 2 * greatest_thermal_diffusivity(&p->physics) * lighter);
}

// h^2 div(k grad T)
INLINE real conduction(const struct patch *p, struct site at)
{
    const double *t = scratch_field(p, MIDSTEP);
    if (!in_band(p, at))
        return pure_conduction(p, t, at);
    real sum = {0};
    FOR_AXES(a) {
        const real high = conduction_through(p, t, at.c, a, 1, face_conductivity(p, at.c + stride(p, a), a));
        sum += high + conduction_through(p, t, at.c, a, 0, face_conductivity(p, at.c, a));
    }
    return sum;
}

// h times the latent heat taken per volume and time.
INLINE real latent_sink(const struct patch *p, struct site at)
{
    if (!has_thermal_evaporation(&p->physics) || !in_band(p, at))
        return uniform(0);
    return latent_heat_at(p, at.c) * get(p->in[EVAPORATION], at.c);
}

INLINE real heated(const struct patch *p, struct site at, struct faces faces)
{
    const double h = cell_width(p), per_cell = p->step.dt / h;
    const real own = get(p->in[TEMPERATURE], at.c), capacity = capacity_of(p, get(p->in[FRACTION], at.c));
    const real advected = advected_heat(p, at.c, faces), gained = conduction(p, at) * (1 / h) - latent_sink(p, at);
    return own + per_cell * (advected + gained / capacity);
}

static void run(const struct patch *p)
{
    find_midstep_temperature(p);
    const struct box cells = own_cells(&p->grid);
    FOR_BLOCKS(cells, 8, block) {
        const struct faces faces = faces_of_block(p, block);
        FOR_EACH_AXIS(
            a, FOR_CELLS(p, faces_of(block, a), store_fluxes(p, at.c, a, get(p->in[VELOCITY + a], at.c), faces)));
        FOR_CELLS(p, block, put(p->out[OLD_TEMPERATURE], at, heated(p, at, faces)));
    }
}

DEFINE_VARIANT(paper_heat, heat, .reads = {TEMPERATURE, FRACTION, VELOCITY, MAYBE(EVAPORATION), BAND},
               .updates = {OLD_TEMPERATURE}, .scratch_fields = SCRATCH_COUNT, .follows_interface = true, .run = run);
