// The FFT's projection moves both phases as if they were the light one, so what it still has to correct is the error
// of the heavy one's velocity. That lag is measured against the flow's own speed.
#include "driver/pressure_control.h"

#include <math.h>
#include <stdlib.h>
#include <stdio.h>

#define TOLERATED_LAG atof(getenv("LAGT")?getenv("LAGT"):"0.01")
#define SLOWEST_FLOW 1e-3 // in cells per step; the lag of a slower flow is measured against this

enum { CALM_STEPS = 20, LATE_STEPS = 10 };

static int fewest_cycles(const struct physics *physics)
{
    const double ratio = density_ratio(physics);
    if (getenv("CYC")) return atoi(getenv("CYC"));
    return ratio <= 20 ? 0 : ratio <= 5e3 ? 1 : ratio <= 1e5 ? 2 : 3;
}

int choose_cycles(const struct pressure_control *control, const struct physics *physics)
{
    if (!has_pressure_cycles(physics))
        return 0;
    return (int)fmin(fewest_cycles(physics) + fmax(control->extra_cycles, 0), MOST_PRESSURE_CYCLES);
}

bool follow_pressure(struct pressure_control *control, const struct problem *problem, const struct record *record,
                     double dt)
{
    const struct physics *physics = &problem->physics;
    if (!has_pressure_cycles(physics))
        return true;
    const double lag = record->pressure_lag / fmax(record->speed, SLOWEST_FLOW * problem->domain.spacing / dt);
    if (getenv("DBG")) fprintf(stderr,"dt %.3g speed %.4g lag %.3g cycles %d at %g %g %g m %g\n",dt,record->speed,lag,choose_cycles(control,physics),record->speed_cell[0],record->speed_cell[1],record->speed_cell[2],record->mass_flux);
    const bool lags = lag > TOLERATED_LAG, has_most = choose_cycles(control, physics) == MOST_PRESSURE_CYCLES;
    control->late_steps = lags && has_most ? control->late_steps + 1 : 0;
    control->calm_steps = lag < TOLERATED_LAG / 3 ? control->calm_steps + 1 : 0;
    if (lags && !has_most)
        control->extra_cycles++;
    if (control->calm_steps >= CALM_STEPS / fmax(1, control->extra_cycles) && control->extra_cycles > 0) {
        control->extra_cycles--;
        control->calm_steps = 0;
    }
    return control->late_steps < LATE_STEPS;
}
