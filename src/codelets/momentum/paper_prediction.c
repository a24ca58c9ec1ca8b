// The paper's predicted velocity: Adams-Bashforth for advection and viscosity, then surface tension, gravity, and the
// part of the pressure gradient that the constant-coefficient projection leaves out (Dodd and Ferrante 2014).
#include "codelets/momentum/face_terms.h"
#include "codelets/momentum/surface_tension.h"
#include "codelets/momentum/viscosity.h"

INLINE real paper_stress(const struct patch *p, struct site at, int a, int b)
{
    const struct physics *physics = &p->physics;
    real fraction = fraction_at(p, at.c - stride(p, a)), lightest = density_of(p, in_cell(at.c), fraction);
    if (a != b) {
        const real others[3] = {fraction_at(p, at.c), fraction_at(p, at.c - stride(p, b)),
                                fraction_at(p, at.c - stride(p, a) - stride(p, b))};
        UNROLLED(m, 3)
            lightest = least(lightest, density_of(p, in_cell(at.c), others[m]));
        fraction = 0.25 * ((fraction + others[1]) + (others[0] + others[2]));
    }
    const real mean = viscosity_of(p, in_cell(at.c), fraction);
    // The profile is steep: the viscosity over a light cell's density could break the time step's limit.
    return least(mean, 4 * greatest_kinematic_viscosity(physics) * lightest) * strain(p, VELOCITY, at, a, b);
}

INLINE struct face_terms mixed_terms(const struct patch *p, struct site at, int a)
{
    const double h = spacing_of(p);
    const real inverse_density = 1 / density_of(p, in_cell(at.c), face_fraction(p, at.c, a));
    return (struct face_terms){.inverse_density = inverse_density,
                               .advection = quick_transport(p, at, a).advection,
                               .viscous = viscous_force(p, at, a) * inverse_density * (1 / h),
                               .force = surface_tension_force(p, at, a, face_fraction(p, at.c, a))};
}

INLINE void advance_face(const struct patch *p, struct site at, int a, struct face_terms terms)
{
    const real transport = terms.viscous - terms.advection;
    const real left_to_projection = guessed_pressure_rise(p, at, a) * (1 / least_density(&p->physics));
    const real acceleration = transport + p->step.history_weight * (transport - get(p->in[HISTORY + a], at.c)) +
                              driving_acceleration(p, at, a, terms) + left_to_projection;
    put(p->out[HISTORY + a], at, transport);
    put(p->out[NEXT_VELOCITY + a], at, get(p->in[VELOCITY + a], at.c) + p->step.dt / spacing_of(p) * acceleration);
}

// A loop for each component and kind of cell keeps its operands in registers.
static void run(const struct patch *p)
{
    const struct box faces = solved_faces(p);
    STORE_STRESSES(p, faces, paper_stress);
    FOR_BLOCKS(faces, 1, block)
        FOR_EACH_AXIS(a, {
            FOR_PURE(p, block, advance_face(p, at, a, pure_terms(p, at, a)));
            FOR_BAND(p, block, advance_face(p, at, a, mixed_terms(p, at, a)));
        });
    close_faces(p, NEXT_VELOCITY);
}

DEFINE_VARIANT(paper_predict, predict,
               .reads = {VELOCITY, FRACTION, BAND, MAYBE(CURVATURE), PRESSURE, OLD_PRESSURE, BODY_FORCE_OPERANDS},
               .writes = {NEXT_VELOCITY}, .updates = {HISTORY}, .scratch_fields = AXIS_PAIRS, .follows_interface = true,
               .run = run);
