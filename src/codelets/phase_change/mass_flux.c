// The mass flux m in the cells beside the interface, positive when liquid turns to gas.
#include "codelets/phase_change/blur.h"
#include "codelets/phase_change/cuts.h"

FORMULA void find_flux(const struct patch *p, struct site at, struct sums *sums)
{
    real flux = p->physics.model == MODEL_FIXED_FLUX
                          ? where(at.live & is_beside_interface(p, at.c), uniform(p->physics.fixed_mass_flux))
                          : blur(p, at, uniform(0)).value;
    if (p->physics.model == MODEL_EVAPORATION)
        flux /= 1 - saturated_vapor(p, at.c);
    sums->greatest = greatest(sums->greatest, pick(magnitude(flux) < INFINITY, magnitude(flux), uniform(INFINITY)));
    put(p->out[MASS_FLUX], at, flux);
}

static void run(const struct patch *p)
{
    FOR_NEWLY_PURE(p, own_cells(&p->grid), put(p->out[MASS_FLUX], at, uniform(0)));
    TALLY_BAND(p, own_cells(&p->grid), sums, find_flux(p, at, &tally),
               record_of(p)->mass_flux = first_lane(tally.greatest));
}

DEFINE_KERNEL(mass_flux, .reads = ONE(DISTANCE) | ONE(BAND) | ONE(OLD_BAND) | ONE(SPARE) | ONE(SECOND_SPARE) | ONE(INTERFACE_VAPOR),
              .updates = ONE(MASS_FLUX) | ONE(RECORD), .follows_interface = true, .run = run);
