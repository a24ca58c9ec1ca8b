// What follows the Poisson solve, which gives a potential with lap(potential) = scale (div u - source) h, in cells.
#define ONE_LAUNCH
#include "codelets/momentum/projection.h"
#include "codelets/momentum/backflow.h"
#include "codelets/momentum/pressure_guess.h"
#include "codelets/solvers/pressure_step.h"

// The fastest flow and the largest correction.
struct extremes {
    struct sums speed;
    real correction;
};

INLINE struct extremes empty_extremes(void)
{
    return (struct extremes){empty_sums(), uniform(0)};
}

INLINE void merge_extremes(struct extremes *extremes, const struct extremes *other)
{
    merge_sums(&extremes->speed, &other->speed);
    extremes->correction = greatest(extremes->correction, other->correction);
}

INLINE void note_speed(struct extremes *extremes, struct site at, real speed)
{
    note_value(&extremes->speed, where(at.live, pick(speed < INFINITY, speed, uniform(INFINITY))),
               lane_numbers() + (double)at.c);
}

INLINE void record_extremes(const struct patch *p, const struct extremes *extremes)
{
    ptrdiff_t c = (ptrdiff_t)first_lane(extremes->speed.place);
    record_of(p)->speed = first_lane(extremes->speed.greatest);
    record_of(p)->pressure_lag = first_lane(extremes->correction);
    for (int a = 2; a >= 0; a--) {
        const ptrdiff_t index = c / p->grid.stride[a];
        record_of(p)->speed_cell[a] = (double)(p->grid.offset[a] + index);
        c %= p->grid.stride[a];
    }
}

// Near the axis a radial velocity empties the thinner cell sooner.
INLINE real emptying_speed(const struct patch *p, ptrdiff_t c, int axis, real velocity)
{
    return face_weight(p, c - stride(p, axis), axis, 1) * magnitude(velocity);
}

INLINE void correct_faces(const struct patch *p, struct site at, bool takes_step, struct extremes *extremes)
{
    real speed = {0}, correction = {0};
    FOR_AXES(a) {
        real before = get(p->in[VELOCITY + a], at.c);
        if (takes_step)
            before -= velocity_loss(p, at, a, !in_band(p, at));
        const real after = project_face(p, VELOCITY, at, a, before);
        speed += emptying_speed(p, at.c, a, after);
        correction = greatest(correction, magnitude(after - before));
    }
    if (at.j >= p->grid.n[1] || at.k >= p->grid.n[2])
        return;
    const struct site own = site_at(&p->grid, at.i, at.j, at.k, p->grid.n[0]);
    note_speed(extremes, own, speed);
    extremes->correction = greatest(extremes->correction, where(own.live, correction));
}

// In the paper's scheme the potential is the whole pressure.
ROUTINE void correct_velocity(const struct patch *p)
{
    TALLY_CELLS(p, solved_faces(p), extremes, correct_faces(p, at, false, &tally), record_extremes(p, &tally));
}

DEFINE_VARIANT(paper_correct_velocity, correct_velocity, .reads = {POTENTIAL}, .updates = {VELOCITY, RECORD},
               RUN(correct_velocity));

// In the default scheme it is what the pressure still lacks. The new pressure replaces the older one, where the
// iterations may have left theirs.
INLINE void correct_pressure(const struct patch *p, struct site at)
{
    real pressure = steps_before_pending(p) ? get(p->in[OLD_PRESSURE], at.c) : pressure_guess(p, at.c);
    if (has_pending_step(p))
        pressure += pressure_gain(p, at.c);
    put(p->out[OLD_PRESSURE], at, pressure + get(p->in[POTENTIAL], at.c));
}

// The start's projections have no time step, and leave the pressure alone.
INLINE void correct_site(const struct patch *p, struct site at, struct extremes *extremes)
{
    if (at.j >= 0 && at.k >= 0)
        correct_faces(p, at, has_pending_step(p), extremes);
    if (p->step.dt != 0)
        correct_pressure(p, at);
}

// The pressure is also kept in a layer of the neighbouring tiles.
ROUTINE void correct_velocity_and_pressure(const struct patch *p)
{
    struct box sites = solved_faces(p);
    FOR_AXES(a)
        sites.lo[a] = cells_with_overlap(&p->grid, 1).lo[a];
    TALLY_CELLS(p, sites, extremes, correct_site(p, at, &tally), record_extremes(p, &tally));
    record_outflow_velocities(p);
    if (p->step.dt != 0)
        fill_own_ghosts(p, OLD_PRESSURE, 1, p->out[OLD_PRESSURE]);
}

DEFINE_KERNEL(correct_velocity, .reads = {POTENTIAL, PRESSURE, PENDING_STEP_OPERANDS, BAND, SUMS},
              .updates = {VELOCITY, OLD_PRESSURE, RECORD}, RUN(correct_velocity_and_pressure));

INLINE real speed_at(const struct patch *p, ptrdiff_t c)
{
    real speed = {0};
    FOR_AXES(a)
        speed += emptying_speed(p, c, a, get(p->in[VELOCITY + a], c));
    return speed;
}

// For a prescribed or a restored velocity, which no projection follows.
ROUTINE void run_find_speed(const struct patch *p)
{
    TALLY_CELLS(p, own_cells(&p->grid), extremes, note_speed(&tally, at, speed_at(p, at.c)),
                record_extremes(p, &tally));
    record_outflow_velocities(p);
}

DEFINE_KERNEL(find_speed, .reads = {VELOCITY}, .updates = {RECORD}, RUN(run_find_speed));
