// The predicted velocity: Adams-Bashforth for advection and viscosity, then surface tension, gravity, and the part of
// the pressure gradient that the constant-coefficient projection leaves out (Dodd and Ferrante 2014).
//
// With phase change, the default scheme gives the carried phase its own smooth velocity w = u - u^S:
//   stress = 2 K mu_K D(w) + 2 (1 - K) mu D(u),   acceleration = f Dw/Dt + (1 - f) Du/Dt,
// where K and f are that phase's shares of the volume and of the mass.
#include "codelets/vof/curvature.h"

FORMULA bool has_two_velocities(const struct patch *p)
{
    return p->in[STEFAN] && p->physics.scheme.two_fluid_momentum;
}

FORMULA real velocity_at(const struct patch *p, int component, ptrdiff_t c, bool extended)
{
    const real velocity = get(p->in[VELOCITY + component], c);
    return extended ? velocity - get(p->in[STEFAN + component], c) : velocity;
}

// h u . grad u_a by QUICK, and h^2 lap u_a.
struct transport {
    real advection, laplacian;
};

FORMULA struct transport transport_of(const struct patch *p, ptrdiff_t c, int a, bool extended)
{
    struct transport sum = {0};
    FOR_AXES(b) {
        const ptrdiff_t s = stride(p, b), back = stride(p, a);
        real d[4];
        UNROLLED(m, 4)
            d[m] = velocity_at(p, a, c + (m - 1) * s, extended) - velocity_at(p, a, c + (m - 2) * s, extended);
        const real low = velocity_at(p, b, c, extended) + velocity_at(p, b, c - back, extended);
        const real high = velocity_at(p, b, c + s, extended) + velocity_at(p, b, c + s - back, extended);
        const real bend = d[2] - d[1];
        sum.advection +=
            high * (4 * d[2] - pick(high > 0, bend, d[3] - d[2])) + low * (4 * d[1] + pick(low > 0, d[1] - d[0], bend));
        sum.laplacian += bend;
    }
    sum.advection *= 1.0 / 16;
    return sum;
}

// h (du_a/dx_b + du_b/dx_a) where the low faces of a cell along a and b meet; for a = b, in the cell below.
FORMULA real strain(const struct patch *p, enum field velocity, ptrdiff_t c, int a, int b)
{
    const double *ua = p->in[velocity + a], *ub = p->in[velocity + b];
    return (get(ua, c) - get(ua, c - stride(p, b))) + (get(ub, c) - get(ub, c - stride(p, a)));
}

// Height functions slowly feed the shortest capillary waves. This kinematic viscosity, on the interface alone, damps
// those: it is that of an Ohnesorge number of 0.05 on a cell. A fluid with more of its own gets nothing.
FORMULA real least_viscosity(const struct patch *p, real fraction)
{
    const struct physics *physics = &p->physics;
    const double densities = physics->fluid[GAS].density + physics->fluid[LIQUID].density;
    const double on_interface = 0.05 * sqrt(physics->surface_tension * p->grid.domain.spacing / densities);
    return (physics->scheme.height_curvature ? on_interface : 0) * least(10 * fraction * (1 - fraction), uniform(1));
}

FORMULA real stress(const struct patch *p, ptrdiff_t c, int a, int b)
{
    const struct physics *physics = &p->physics;
    real fraction = fraction_at(p, c - stride(p, a)), lightest = density_of(physics, fraction);
    if (a != b) {
        const real others[3] = {fraction_at(p, c), fraction_at(p, c - stride(p, b)),
                                fraction_at(p, c - stride(p, a) - stride(p, b))};
        UNROLLED(m, 3)
            lightest = least(lightest, density_of(physics, others[m]));
        fraction = 0.25 * ((fraction + others[1]) + (others[0] + others[2]));
    }
    const double gas = physics->fluid[GAS].viscosity, liquid = physics->fluid[LIQUID].viscosity;
    const real mean = blend(fraction, gas, liquid);
    const double carried = physics->carried == LIQUID ? liquid : gas,
                 ambient = physics->carried == LIQUID ? gas : liquid;
    const bool in_series = physics->scheme.harmonic_viscosity && carried > ambient && ambient > 0;
    // The profile is steep: the viscosity over a light cell's density could break the time step's limit.
    const real capped = least(in_series ? gas * liquid / blend(fraction, liquid, gas) : mean,
                              4 * greatest_kinematic_viscosity(physics) * lightest);
    const real viscosity = greatest(capped, least_viscosity(p, fraction) * lightest);
    const real sum = viscosity * strain(p, VELOCITY, c, a, b);
    if (!has_two_velocities(p))
        return sum;
    const real on_extended =
        carried * carried_volume(physics, fraction) * capped / (mean + 1e-300) + (viscosity - capped);
    return sum - on_extended * strain(p, STEFAN, c, a, b);
}

// The stresses round the band are found once, in scratch: first the normal ones, then those of each pair of axes.
enum { STRESS_COUNT = DIMS * (DIMS + 1) / 2 };

FORMULA double *stress_field(const struct patch *p, int a, int b)
{
    return scratch_field(p, a == b ? a : DIMS - 1 + a + b);
}

FORMULA void store_stresses(const struct patch *p, struct site at)
{
    FOR_AXES(a)
        UNROLLED(b, a + 1)
            set(stress_field(p, a, b), at.c, stress(p, at.c, a, b));
}

// The band, and the cells just past it along each axis.
FORMULA uint64_t stressed_bits(const struct patch *p, int j, int k)
{
    uint64_t bits = 0;
    FOR_AXES(a)
        bits |= face_band_bits(p, BAND, a, j, k);
    return bits;
}

// The part of the recoil m^2 (1 / rho_g - 1 / rho_l) that the two-fluid acceleration does not produce by itself.
FORMULA real missing_recoil(const struct patch *p, ptrdiff_t c, int axis)
{
    const double ratio = p->physics.fluid[GAS].density / p->physics.fluid[LIQUID].density;
    const double share = 2.0 / 3 - (p->physics.carried == LIQUID ? ratio : 1 / ratio) / 6;
    return share * expansion(&p->physics) * square(face_mean(p, MASS_FLUX, c, axis));
}

// Sums over a tile's own faces along one axis, for the record.
enum { NET_CURVATURE, WALL_CONTACT };

FORMULA void add_to_sums(const struct patch *p, struct site at, int axis, real bending, struct sums *sums)
{
    const int *n = p->grid.n;
    const mask own = at.j < n[1] && at.k < n[2] ? first_lanes(n[0] - at.i) : (mask){0};
    const real index = domain_index(p, at, axis);
    const mask at_face = (index == 0) | (index == p->grid.domain.cells[axis] - 1.0);
    sums->sum[NET_CURVATURE] += where(own, bending);
    sums->sum[WALL_CONTACT] += where(own & at_face, carried_volume(&p->physics, jump_colour(p, at.c)));
}

// h times the force per volume that makes the pressure jump.
FORMULA real interface_force(const struct patch *p, struct site at, int axis, struct sums *sums)
{
    const real rise = jump_colour(p, at.c) - jump_colour(p, at.c - stride(p, axis));
    const mask wanted = at.live & (rise != 0);
    const real bending = p->in[CURVATURE] && any(wanted) ? rise * face_curvature(p, at.c, axis, wanted) : uniform(0);
    add_to_sums(p, at, axis, bending, sums);
    const real tension = p->physics.surface_tension / p->grid.domain.spacing * bending;
    return has_two_velocities(p) ? tension + missing_recoil(p, at.c, axis) * rise : tension;
}

// Surface tension has no net force on a closed interface, but the curvature's errors have, and would propel a drop.
// This takes that force back, spread over the carried phase.
FORMULA real restoring_force(const struct patch *p, real fraction, int axis)
{
    return -p->physics.surface_tension / p->grid.domain.spacing * p->step.net_curvature[axis] *
           carried_volume(&p->physics, fraction);
}

FORMULA real pressure_guess(const struct patch *p, ptrdiff_t c)
{
    const real now = get(p->in[PRESSURE], c);
    return now + p->step.pressure_weight * (now - get(p->in[OLD_PRESSURE], c));
}

// What a face takes from its surroundings. Accelerations are times h.
struct face_terms {
    real inverse_density, carried_mass, transport, force;
    bool has_carried;
};

FORMULA struct face_terms mixed_terms(const struct patch *p, struct site at, int a, struct sums *sums)
{
    const real fraction = face_fraction(p, at.c, a);
    struct face_terms terms = {.inverse_density = 1 / density_of(&p->physics, fraction)};
    real viscous = {0}, advection = transport_of(p, at.c, a, false).advection;
    FOR_AXES(b)
        viscous += get(stress_field(p, a, b), at.c + stride(p, b)) - get(stress_field(p, a, b), at.c);
    if (has_two_velocities(p)) {
        terms.has_carried = true;
        terms.carried_mass = carried_mass(&p->physics, fraction);
        advection += terms.carried_mass * (transport_of(p, at.c, a, true).advection - advection);
    }
    terms.transport = viscous * terms.inverse_density * (1 / p->grid.domain.spacing) - advection;
    terms.force = interface_force(p, at, a, sums) + restoring_force(p, fraction, a);
    return terms;
}

FORMULA struct face_terms pure_terms(const struct patch *p, struct site at, int a, bool extended)
{
    const struct fluid *gas = &p->physics.fluid[GAS], *liquid = &p->physics.fluid[LIQUID];
    const double h = p->grid.domain.spacing;
    const mask wet = get(p->in[FRACTION], at.c) > 0.5;
    const struct transport transport = transport_of(p, at.c, a, extended);
    const real diffusivity =
        pick(wet, uniform(liquid->viscosity / (liquid->density * h)), uniform(gas->viscosity / (gas->density * h)));
    return (struct face_terms){.inverse_density = pick(wet, uniform(1 / liquid->density), uniform(1 / gas->density)),
                               .carried_mass = uniform(1),
                               .transport = diffusivity * transport.laplacian - transport.advection,
                               .force = pick(wet, restoring_force(p, uniform(1), a), restoring_force(p, uniform(0), a)),
                               .has_carried = extended};
}

FORMULA void advance_face(const struct patch *p, struct site at, int a, struct face_terms terms)
{
    const double h = p->grid.domain.spacing;
    fetch_ahead(p, p->in[VELOCITY + a], at, 3);
    fetch_ahead(p, p->in[HISTORY + a], at, 1);
    fetch_ahead(p, p->in[NEXT_VELOCITY + a], at, 1);
    fetch_ahead(p, p->in[a == 0 ? FRACTION : a == 1 ? PRESSURE : OLD_PRESSURE], at, 1);
    const real pressure_rise = pressure_guess(p, at.c) - pressure_guess(p, at.c - stride(p, a));
    const real acceleration = terms.transport +
                              p->step.history_weight * (terms.transport - get(p->in[HISTORY + a], at.c)) +
                              terms.force * terms.inverse_density +
                              h * p->physics.gravity[a] * (1 - p->step.ambient_density[a] * terms.inverse_density) -
                              (terms.inverse_density - 1 / least_density(&p->physics)) * pressure_rise;
    real velocity = get(p->in[VELOCITY + a], at.c) + p->step.dt / h * acceleration;
    if (terms.has_carried && !p->step.holds_stefan_flow) // f times the new u^S is added once that is known
        velocity -= terms.carried_mass * get(p->in[STEFAN + a], at.c);
    put(p->out[HISTORY + a], at, terms.transport);
    put(p->out[NEXT_VELOCITY + a], at, velocity);
}

// Outside the band a vector's cells are all of one phase.
FORMULA bool is_carried(const struct patch *p, struct site at)
{
    return (p->in[FRACTION][at.c] > 0.5) == (p->physics.carried == LIQUID);
}

FORMULA void record_sums(const struct patch *p, int axis, const struct sums *sums)
{
    record_of(p)->net_curvature[axis] += first_lane(sums->sum[NET_CURVATURE]);
    record_of(p)->wall_contact[axis] += first_lane(sums->sum[WALL_CONTACT]);
}

// A loop for each component and kind of cell keeps its operands in registers.
static void run(const struct patch *p)
{
    const struct box faces = solved_faces(p);
    struct box edges = faces;
    FOR_AXES(a)
        edges.hi[a]++;
    FOR_SITES(p, edges, stressed_bits(p, j_, k_), store_stresses(p, at));
    FOR_BLOCKS(faces, 1, block)
        FOR_EACH_AXIS(a, {
            if (has_two_velocities(p))
                FOR_PURE(p, block, if (is_carried(p, at)) advance_face(p, at, a, pure_terms(p, at, a, true)));
            FOR_PURE(p, block, {
                if (!has_two_velocities(p) || !is_carried(p, at))
                    advance_face(p, at, a, pure_terms(p, at, a, false));
            });
            TALLY_BAND(p, block, sums, advance_face(p, at, a, mixed_terms(p, at, a, &tally)),
                       record_sums(p, a, &tally));
        });
    close_faces(p, VELOCITY, NEXT_VELOCITY);
}

DEFINE_KERNEL(predict,
              .reads = VECTOR(VELOCITY) | VECTOR(STEFAN) | ONE(FRACTION) | ONE(BAND) | ONE(CURVATURE) | ONE(MASS_FLUX) |
                       ONE(PRESSURE) | ONE(OLD_PRESSURE),
              .writes = VECTOR(NEXT_VELOCITY), .updates = VECTOR(HISTORY) | ONE(RECORD), .scratch_fields = STRESS_COUNT,
              .follows_interface = true, .run = run);
