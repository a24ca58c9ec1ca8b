// The mass flux m in the cells beside the interface, positive when liquid turns to gas.
#include "codelets/phase_change/blur.h"

// A step is planned for a Stefan flow of less than 0.65 cells. Where dry gas suddenly meets liquid at its boiling
// point, the release would imply a hundred cells. It is then held to that, until the shorter steps that follow from it.
FORMULA real measured_flux(const struct patch *p, struct site at)
{
    const real flux = blur(p, at, uniform(0)).value;
    if (p->physics.model != MODEL_EVAPORATION || !p->physics.solves_flow || p->step.dt == 0)
        return flux;
    const double most = 0.65 * p->physics.fluid[GAS].density * p->grid.domain.spacing / p->step.dt;
    return pick(magnitude(flux) > most, clamp(flux, -most, most), flux); // a NaN stays one
}

FORMULA void find_flux(const struct patch *p, struct site at, struct sums *sums)
{
    const real flux = p->physics.model == MODEL_FIXED_FLUX
                          ? where(at.live & is_beside_interface(p, at.c), uniform(p->physics.fixed_mass_flux))
                          : measured_flux(p, at);
    sums->greatest = greatest(sums->greatest, pick(magnitude(flux) < INFINITY, magnitude(flux), uniform(INFINITY)));
    put(p->out[MASS_FLUX], at, flux);
}

static void run(const struct patch *p)
{
    FOR_NEWLY_PURE(p, own_cells(&p->grid), put(p->out[MASS_FLUX], at, uniform(0)));
    TALLY_BAND(p, own_cells(&p->grid), sums, find_flux(p, at, &tally),
               record_of(p)->mass_flux = first_lane(tally.greatest));
}

DEFINE_KERNEL(mass_flux, .reads = ONE(DISTANCE) | ONE(BAND) | ONE(OLD_BAND) | ONE(SPARE) | ONE(SECOND_SPARE),
              .updates = ONE(MASS_FLUX) | ONE(RECORD), .follows_interface = true, .run = run);
