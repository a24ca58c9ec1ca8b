// `brume check`: what a case will cost and what governs it, without allocating its fields.
#include <math.h>

#include "driver/commands.h"
#include "driver/limits.h"
#include "driver/output/progress.h"

// The least and the greatest value of a formula at time 0, over a coarse lattice that includes the domain's faces.
static void widen_by_formula(const struct problem *problem, const struct formula *formula, double range[2])
{
    const struct domain *domain = &problem->domain;
    const int points = formula->uses ? 17 : 1;
    const struct box lattice = {.hi = {points, points, domain->dims == 3 ? points : 1}};
    if (!formula->text)
        return;
    struct evaluator evaluator;
    open_evaluator(&evaluator, formula, &problem->conditions.parameters, 0);
    FOR_INDICES(lattice, at) {
        double position[3];
        for (int a = 0; a < 3; a++)
            position[a] = domain->origin[a] + domain->cells[a] * domain->spacing * at[a] / 16;
        const double value = evaluate(&evaluator, position);
        range[0] = fmin(range[0], value);
        range[1] = fmax(range[1], value);
    }
    close_evaluator(&evaluator);
}

static void widen_by_faces(const struct problem *problem, int quantity, double range[2])
{
    for (int face = 0; face < 2 * problem->domain.dims; face++)
        widen_by_formula(problem, &problem->conditions.face[quantity][face / 2][face % 2], range);
}

// The scales that the groups are built on.
struct scales {
    double length, mass_flux;
    double component_sum, speed; // of the velocities that the case gives
    double temperature[2];
};

static struct scales estimate_scales(const struct problem *problem)
{
    const struct conditions *conditions = &problem->conditions;
    const struct physics *physics = &problem->physics;
    struct scales scales = {.length = conditions->sphere_count ? INFINITY
                                                               : problem->domain.cells[0] * problem->domain.spacing,
                            .mass_flux = physics->fixed_mass_flux,
                            .temperature = {INFINITY, -INFINITY}};
    for (int m = 0; m < conditions->sphere_count; m++)
        scales.length = fmin(scales.length, conditions->spheres[m].diameter);
    for (int a = 0; a < problem->domain.dims; a++) {
        double range[2] = {0, 0};
        widen_by_formula(problem, &conditions->velocity[a], range);
        widen_by_faces(problem, a, range);
        double largest = fmax(-range[0], range[1]);
        for (int m = 0; m < conditions->sphere_count; m++)
            largest = fmax(largest, fabs(conditions->spheres[m].velocity[a]));
        scales.component_sum += largest;
        scales.speed = hypot(scales.speed, largest);
    }
    widen_by_formula(problem, &conditions->temperature[GAS], scales.temperature);
    widen_by_formula(problem, &conditions->temperature[LIQUID], scales.temperature);
    widen_by_faces(problem, QUANTITY_TEMPERATURE, scales.temperature);
    if (physics->model == MODEL_EVAPORATION) { // the d^2 law into dry gas, at the liquid's first temperature
        double liquid[2] = {INFINITY, -INFINITY};
        widen_by_formula(problem, &conditions->temperature[LIQUID], liquid);
        const double vapor =
            has_thermal_evaporation(physics) ? humid_vapor(physics, liquid[1], 1) : physics->interface_vapor;
        scales.mass_flux = -2 * physics->fluid[GAS].density * physics->diffusivity * log(1 - vapor) / scales.length;
    }
    return scales;
}

static void print_group(const char *name, const char *definition, double value)
{
    if (isfinite(value) && value != 0)
        printf("  %-20s %-11.4g %s\n", name, value, definition);
}

static void print_groups(const struct problem *problem, const struct scales *scales)
{
    const struct physics *physics = &problem->physics;
    const struct fluid *gas = &physics->fluid[GAS], *liquid = &physics->fluid[LIQUID];
    const double d = scales->length, sigma = physics->surface_tension;
    const double g = hypot(hypot(physics->gravity[0], physics->gravity[1]), physics->gravity[2]);
    const double u = scales->speed > 0 ? scales->speed : g > 0 ? sqrt(g * d) : fabs(scales->mass_flux) / gas->density;
    printf("\nDimensionless groups, with d = %g and u = %g (%s)\n", d, u,
           scales->speed > 0 ? "the fastest given"
           : g > 0           ? "sqrt(g d)"
                             : "the Stefan flow");
    print_group("density ratio", "rho_l / rho_g", liquid->density / gas->density);
    print_group("viscosity ratio", "mu_l / mu_g", liquid->viscosity / gas->viscosity);
    print_group("heat capacity ratio", "cp_l / cp_g", liquid->heat_capacity / gas->heat_capacity);
    print_group("conductivity ratio", "k_l / k_g", liquid->conductivity / gas->conductivity);
    print_group("Reynolds", "Re = rho_g u d / mu_g", gas->density * u * d / gas->viscosity);
    print_group("Weber", "We = rho_g u^2 d / sigma", gas->density * u * u * d / sigma);
    print_group("Froude", "Fr = u^2 / (g d)", u * u / (g * d));
    print_group("Eotvos", "Eo = |rho_l - rho_g| g d^2 / sigma",
                fabs(liquid->density - gas->density) * g * d * d / sigma);
    print_group("Laplace", "La = sigma rho_l d / mu_l^2", sigma * liquid->density * d / pow(liquid->viscosity, 2));
    print_group("Prandtl", "Pr = mu_g cp_g / k_g", gas->viscosity * gas->heat_capacity / gas->conductivity);
    print_group("Schmidt", "Sc = mu_g / (rho_g D)", gas->viscosity / (gas->density * physics->diffusivity));
    print_group("Lewis", "Le = k_g / (rho_g cp_g D)", thermal_diffusivity(gas) / physics->diffusivity);
    print_group("Stefan", "Ste = cp_g (T_max - T_min) / h",
                gas->heat_capacity * (scales->temperature[1] - scales->temperature[0]) / physics->latent_heat);
    print_group("mass Stefan", "Ste_m = R T_sat / (M_l h)",
                physics->gas_constant * physics->saturation_temperature / (liquid->molar_mass * physics->latent_heat));
}

static void print_limits(const struct brume_case *setup, const struct limits *limits)
{
    const struct schedule *schedule = &setup->schedule;
    const double dt = allowed_step(schedule, limits);
    printf("\nTime-step limits at the start, times cfl = %g\n", schedule->cfl);
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (isfinite(limits->step[limit]))
            printf("  %-20s %.4g%s\n", limit_names[limit], schedule->cfl * limits->step[limit],
                   limit == limits->binding ? "  <- binds" : "");
    printf("About %.0f steps of %.4g%s\n", fmin(ceil(schedule->end / dt - 1e-6), (double)schedule->max_steps), dt,
           schedule->fixed_step > 0 ? " (fixed)" : "; more if the flow speeds up");
    if (setup->problem.physics.model != MODEL_EVAPORATION)
        return;
    const int substeps = vapor_substeps(&setup->problem, dt);
    if (substeps)
        printf("The vapour takes %d explicit substep%s per step\n", substeps, substeps > 1 ? "s" : "");
    else
        printf("The vapour is implicit, through HYPRE\n");
}

static void print_notes(const struct problem *problem)
{
    const struct physics *physics = &problem->physics;
    if (physics->model != MODEL_NONE && physics->solves_flow &&
        !any_face_fixes(&problem->boundaries, &problem->domain, PRESSURE))
        puts("\nNote: with no outflow the vapour's volume has nowhere to go, so the mean source is taken out of both "
             "Poisson equations.");
    if (physics->model == MODEL_EVAPORATION && !problem->conditions.vapor.text &&
        !any_face_fixes(&problem->boundaries, &problem->domain, VAPOR))
        puts("Note: no face fixes the vapour, so its steady initial field falls to 0 far from the liquid.");
    for (int a = 0; a < problem->domain.dims; a++)
        if (problem->domain.periodic[a] && physics->gravity[a] != 0)
            printf("Note: gravity acts along the periodic %c axis, so the net weight is subtracted.\n", "xyz"[a]);
}

void describe_case(const struct brume_case *setup, const struct runtime *runtime, bool quiet)
{
    const struct problem *problem = &setup->problem;
    const struct scales scales = estimate_scales(problem);
    const double stefan = problem->physics.solves_flow ? fabs(scales.mass_flux * expansion(&problem->physics)) : 0;
    const double speed =
        advection_speed(problem, scales.component_sum + sqrt(problem->domain.dims) * stefan, scales.mass_flux);
    const struct limits limits = find_limits(problem, speed);
    warn_of_fixed_step(&setup->schedule, &limits);
    if (quiet)
        return;
    print_heading(setup, runtime);
    const double libraries = 30e6 * runtime->ranks,
                 bytes = predicted_bytes(problem, runtime->workers * runtime->ranks) + libraries;
    printf("Memory: about %.4g %s, or %.0f bytes per cell\n", bytes / (bytes < 1e9 ? 1 << 20 : 1 << 30),
           bytes < 1e9 ? "MiB" : "GiB", bytes / domain_cell_count(&problem->domain));
    printf("Spacing: %g", problem->domain.spacing);
    if (problem->conditions.sphere_count)
        printf(", or %.4g cells per diameter%s", scales.length / problem->domain.spacing,
               problem->conditions.sphere_count > 1 ? " of the smallest" : "");
    putchar('\n');
    print_groups(problem, &scales);
    print_limits(setup, &limits);
    print_notes(problem);
}
