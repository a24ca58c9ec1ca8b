#include "driver/simulation/forecast.h"

#include <math.h>
#include <stdlib.h>

#include "base/allocate.h"

enum { WHOLE_DOMAIN = -1 };

// At most 256 points, on a face or in the whole domain, along the axes that a formula depends on.
static struct box lattice_for(const struct formula *formula, const struct domain *domain, int face)
{
    const unsigned axes = formula->uses & USES_SPACE & ~(face == WHOLE_DOMAIN ? 0 : 1U << face / 2);
    const int most = (int[]){1, 256, 16, 6}[__builtin_popcount(axes)];
    struct box lattice = {0};
    for (int a = 0; a < 3; a++)
        lattice.hi[a] = !(axes >> a & 1) ? 1 : domain->cells[a] < most ? domain->cells[a] : most;
    return lattice;
}

// For each interval: the largest change at any point, and the largest magnitude. Returns the range of the values.
static double follow_formula(const struct problem *problem, const struct formula *formula, int face, double interval,
                             double *change, double *size)
{
    const struct domain *domain = &problem->domain;
    const struct box lattice = lattice_for(formula, domain, face);
    double lowest = INFINITY, highest = -INFINITY;
    struct evaluator evaluator;
    open_evaluator(&evaluator, formula, &problem->conditions.parameters, 0);
    FOR_INDICES(lattice, at) {
        double position[3], last = 0;
        for (int a = 0; a < 3; a++) {
            const double share = face != WHOLE_DOMAIN && a == face / 2 ? face % 2 : (at[a] + 0.5) / lattice.hi[a];
            position[a] = position_at(domain, a, share * domain->cells[a]);
        }
        for (int m = 0; m <= FORECAST_INTERVALS; m++) {
            evaluator.variable[3] = m * interval;
            const double value = evaluate(&evaluator, position);
            if (!isfinite(value)) // the run reports that when it gets there
                break;
            lowest = fmin(lowest, value);
            highest = fmax(highest, value);
            if (m) {
                change[m - 1] = fmax(change[m - 1], fabs(value - last));
                size[m - 1] = fmax(size[m - 1], fmax(fabs(value), fabs(last)));
            }
            last = value;
        }
    }
    close_evaluator(&evaluator);
    return highest - lowest;
}

// Adds the formula's magnitude to `speed`, unless that is NULL.
static void add_formula(const struct problem *problem, const struct formula *formula, int face,
                        const struct forecast *forecast, double *speed)
{
    if (!(formula->uses & USES_TIME))
        return;
    double *change = allocate(2 * (size_t)FORECAST_INTERVALS, sizeof *change), *size = change + FORECAST_INTERVALS;
    const double range = follow_formula(problem, formula, face, forecast->interval, change, size);
    for (int m = 0; m < FORECAST_INTERVALS; m++) {
        forecast->change[m] = fmax(forecast->change[m], range > 0 ? change[m] / range : 0);
        if (speed)
            speed[m] += size[m];
    }
    free(change);
}

static void add_place(const struct problem *problem, int face, const struct forecast *forecast)
{
    const struct conditions *conditions = &problem->conditions;
    double *speed = allocate(FORECAST_INTERVALS, sizeof *speed);
    for (int quantity = 0; quantity < (face == WHOLE_DOMAIN ? 3 : QUANTITY_COUNT + conditions->scalar_count);
         quantity++)
        add_formula(problem,
                    face == WHOLE_DOMAIN ? &conditions->velocity[quantity]
                                         : face_formula(conditions, quantity, face / 2, face % 2),
                    face, forecast, quantity < 3 ? speed : NULL);
    for (int m = 0; m < FORECAST_INTERVALS; m++)
        forecast->speed[m] = fmax(forecast->speed[m], speed[m]);
    free(speed);
}

struct forecast make_forecast(const struct brume_case *setup)
{
    const struct problem *problem = &setup->problem;
    struct forecast forecast = {.interval = setup->schedule.end / FORECAST_INTERVALS};
    if (!((variables_on_faces(problem) | variables_used(problem->conditions.velocity, 3) |
           variables_used(problem->conditions.acceleration, 3) | variables_used(problem->conditions.gravity, 3)) &
          USES_TIME))
        return forecast;
    forecast.change = allocate(2 * (size_t)FORECAST_INTERVALS, sizeof *forecast.change);
    forecast.speed = forecast.change + FORECAST_INTERVALS;
    for (int face = WHOLE_DOMAIN; face < 2 * problem->domain.dims; face++)
        add_place(problem, face, &forecast);
    for (int a = 0; a < problem->domain.dims; a++) {
        add_formula(problem, &problem->conditions.acceleration[a], WHOLE_DOMAIN, &forecast, NULL);
        add_formula(problem, &problem->conditions.gravity[a], WHOLE_DOMAIN, &forecast, NULL);
    }
    return forecast;
}

void free_forecast(struct forecast *forecast)
{
    free(forecast->change);
    *forecast = (struct forecast){0};
}

static int interval_at(const struct forecast *forecast, double time)
{
    return (int)fmin(time / forecast->interval, FORECAST_INTERVALS - 1);
}

double speed_ahead(const struct forecast *forecast, double time, double dt)
{
    double speed = 0;
    for (int m = interval_at(forecast, time); forecast->speed && m <= interval_at(forecast, time + dt); m++)
        speed = fmax(speed, forecast->speed[m]);
    return speed;
}

static double step_until_change(const struct forecast *forecast, double time, double dt, double share)
{
    double change = 0;
    for (int m = interval_at(forecast, time); forecast->change && m <= interval_at(forecast, time + dt); m++)
        if ((change += forecast->change[m]) > share)
            return fmin(dt, fmax(forecast->interval, m * forecast->interval - time));
    return dt;
}

// A step takes a face's last value for all of its length, so a calm one ends before the foot of a pulse.
double step_that_resolves(const struct forecast *forecast, double time, double dt, double share)
{
    const double step = step_until_change(forecast, time, dt, share);
    const double calm = step_until_change(forecast, time, step, 0.02 * share);
    return calm > 0.5 * step ? calm : step;
}
