// The steps before and after a Poisson solve, for the Stefan flow and for the velocity.
// Each solve gives a potential with lap(potential) = scale (div flow - source) h, in cells.
#include "codelets/mixture.h"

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

static void close_faces(const struct patch *p, enum field flow)
{
    FOR_AXES(a)
        fill_own_ghosts(p, flow + a, 1, p->out[flow + a]);
}

static void run_damp(const struct patch *p)
{
    FOR_CELLS(p, solved_faces(p), FOR_AXES(a) put(p->out[STEFAN + a], at, damped_stefan(p, at, a)));
    close_faces(p, STEFAN);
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
    close_faces(p, VELOCITY);
}

DEFINE_KERNEL(correct_stefan, .reads = ONE(POTENTIAL) | ONE(FRACTION), .updates = VECTOR(STEFAN) | VECTOR(VELOCITY),
              .run = run_correct_stefan);

// The initial velocity that a case gives is that of the carried phase.
static void run_add_stefan(const struct patch *p)
{
    FOR_CELLS(p, solved_faces(p), FOR_AXES(a) add_to_velocity(p, at, a, get(p->in[STEFAN + a], at.c)));
}

DEFINE_KERNEL(add_stefan, .reads = VECTOR(STEFAN), .updates = VECTOR(VELOCITY), .run = run_add_stefan);

// Each lane's fastest cell so far.
struct fastest {
    real speed, cell;
};

FORMULA void note_speed(struct fastest *fastest, struct site at, real speed)
{
    speed = where(at.live, pick(speed < INFINITY, speed, uniform(INFINITY)));
    fastest->cell = pick(speed > fastest->speed, uniform((double)at.c), fastest->cell);
    fastest->speed = greatest(speed, fastest->speed);
}

static void record_speed(const struct patch *p, const struct fastest *fastest)
{
    struct record *record = (struct record *)p->out[RECORD];
    const int lane = greatest_lane(fastest->speed);
    ptrdiff_t c = (ptrdiff_t)fastest->cell[lane] + lane;
    record->speed = fastest->speed[lane];
    for (int a = 2; a >= 0; a--) {
        const ptrdiff_t index = c / p->grid.stride[a];
        record->speed_cell[a] = (double)(p->grid.offset[a] + index);
        c %= p->grid.stride[a];
    }
}

static void run_correct_velocity(const struct patch *p)
{
    struct fastest fastest = {0};
    const struct box cells = own_cells(&p->grid);
    FOR_CELLS(p, solved_faces(p), {
        real speed = {0};
        FOR_AXES(a)
            speed += magnitude(projected(p, VELOCITY, at, a));
        if (at.j < cells.hi[1] && at.k < cells.hi[2])
            note_speed(&fastest, site_at(&p->grid, at.i, at.j, at.k, cells.hi[0]), speed);
    });
    record_speed(p, &fastest);
}

DEFINE_KERNEL(correct_velocity, .reads = ONE(POTENTIAL), .updates = VECTOR(VELOCITY) | ONE(RECORD),
              .run = run_correct_velocity);

// For a prescribed velocity, which no projection follows.
static void run_find_speed(const struct patch *p)
{
    struct fastest fastest = {0};
    FOR_CELLS(p, own_cells(&p->grid), {
        real speed = {0};
        FOR_AXES(a)
            speed += magnitude(get(p->in[VELOCITY + a], at.c));
        note_speed(&fastest, at, speed);
    });
    record_speed(p, &fastest);
}

DEFINE_KERNEL(find_speed, .reads = VECTOR(VELOCITY), .updates = ONE(RECORD), .run = run_find_speed);
