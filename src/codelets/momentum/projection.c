// The steps before and after a Poisson solve, for the Stefan flow and for the velocity.
// Each solve gives a potential with lap(potential) = scale (div flow - source) h, in cells.
#include "codelets/vof/mixture.h"

// u^S <- (1 - eps)(1 - K) u^S + K (1 - K) J n, with J the jump in velocity out of the carried phase. Step by step,
// that drives u^S to zero in the carried phase. The paper starts from zero, and gets a potential flow.
FORMULA real damped_stefan(const struct patch *p, struct site at, int axis)
{
    const double forgetting = 1e-3;
    if (!p->physics.scheme.damped_stefan_flow)
        return uniform(0);
    const real carried = carried_volume(&p->physics, face_fraction(p, at.c, axis));
    real kept = (1 - forgetting) * get(p->in[STEFAN + axis], at.c);
    if (in_band(p, at))
        kept +=
            (p->physics.carried == LIQUID ? 1 : -1) * expansion(&p->physics) * carried * face_mass_flux(p, at.c, axis);
    return (1 - carried) * kept;
}

static void run_damp(const struct patch *p)
{
    FOR_CELLS(p, solved_faces(p), FOR_AXES(a) put(p->out[STEFAN + a], at, damped_stefan(p, at, a)));
    close_faces(p, STEFAN, STEFAN);
}

DEFINE_KERNEL(damp_stefan, .reads = ONE(FRACTION) | ONE(DISTANCE) | ONE(MASS_FLUX) | ONE(BAND),
              .updates = VECTOR(STEFAN), .run = run_damp);

FORMULA real projected(const struct patch *p, enum field flow, struct site at, int axis)
{
    const real rise = get(p->in[POTENTIAL], at.c) - get(p->in[POTENTIAL], at.c - stride(p, axis));
    const real value = get(p->in[flow + axis], at.c) - rise * (1 / p->options.scale);
    put(p->out[flow + axis], at, value);
    return value;
}

FORMULA void add_to_velocity(const struct patch *p, struct site at, int axis, real change)
{
    put(p->out[VELOCITY + axis], at, get(p->in[VELOCITY + axis], at.c) + change);
}

FORMULA void correct_stefan_face(const struct patch *p, struct site at, int axis)
{
    const real stefan = projected(p, STEFAN, at, axis);
    if (p->physics.scheme.two_fluid_momentum && !p->step.holds_stefan_flow)
        add_to_velocity(p, at, axis, stefan * carried_mass(&p->physics, face_fraction(p, at.c, axis)));
}

static void run_correct_stefan(const struct patch *p)
{
    FOR_CELLS(p, solved_faces(p), FOR_AXES(a) correct_stefan_face(p, at, a));
    close_faces(p, VELOCITY, VELOCITY);
}

DEFINE_KERNEL(correct_stefan, .reads = ONE(POTENTIAL) | ONE(FRACTION), .updates = VECTOR(STEFAN) | VECTOR(VELOCITY),
              .run = run_correct_stefan);

// The initial velocity that a case gives is that of the carried phase.
static void run_add_stefan(const struct patch *p)
{
    FOR_CELLS(p, solved_faces(p), FOR_AXES(a) add_to_velocity(p, at, a, get(p->in[STEFAN + a], at.c)));
}

DEFINE_KERNEL(add_stefan, .reads = VECTOR(STEFAN), .updates = VECTOR(VELOCITY), .run = run_add_stefan);

FORMULA void note_speed(struct sums *fastest, struct site at, real speed)
{
    note_value(fastest, where(at.live, pick(speed < INFINITY, speed, uniform(INFINITY))),
               lane_numbers() + (double)at.c);
}

FORMULA void record_speed(const struct patch *p, const struct sums *fastest)
{
    ptrdiff_t c = (ptrdiff_t)first_lane(fastest->place);
    record_of(p)->speed = first_lane(fastest->greatest);
    for (int a = 2; a >= 0; a--) {
        const ptrdiff_t index = c / p->grid.stride[a];
        record_of(p)->speed_cell[a] = (double)(p->grid.offset[a] + index);
        c %= p->grid.stride[a];
    }
}

FORMULA void correct_faces(const struct patch *p, struct site at, struct sums *fastest)
{
    real speed = {0};
    FOR_AXES(a)
        speed += magnitude(projected(p, VELOCITY, at, a));
    if (at.j < p->grid.n[1] && at.k < p->grid.n[2])
        note_speed(fastest, site_at(&p->grid, at.i, at.j, at.k, p->grid.n[0]), speed);
}

static void run_correct_velocity(const struct patch *p)
{
    TALLY_CELLS(p, solved_faces(p), sums, correct_faces(p, at, &tally), record_speed(p, &tally));
}

DEFINE_KERNEL(correct_velocity, .reads = ONE(POTENTIAL), .updates = VECTOR(VELOCITY) | ONE(RECORD),
              .run = run_correct_velocity);

FORMULA real speed_at(const struct patch *p, ptrdiff_t c)
{
    real speed = {0};
    FOR_AXES(a)
        speed += magnitude(get(p->in[VELOCITY + a], c));
    return speed;
}

// For a prescribed velocity, which no projection follows.
static void run_find_speed(const struct patch *p)
{
    TALLY_CELLS(p, own_cells(&p->grid), sums, note_speed(&tally, at, speed_at(p, at.c)), record_speed(p, &tally));
}

DEFINE_KERNEL(find_speed, .reads = VECTOR(VELOCITY), .updates = ONE(RECORD), .run = run_find_speed);
