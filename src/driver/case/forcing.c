// The `forcing` section, gravity, and the thermal expansion of a fluid.
#include <math.h>
#include <string.h>

#include "driver/case/case.h"
#include "driver/case/groups.h"

static void need_period(struct reader *r, const struct node *node, const struct domain *domain, int axis,
                        const char *remedy)
{
    if (domain->periodic[axis])
        return;
    if (domain->is_axisymmetric && axis == 1)
        refuse(r, node, "cannot act along the radius; %s", remedy);
    refuse(r, node, "needs periodic faces across %c; write `%c: {flow: periodic}` under `boundaries`, or %s",
           "xyz"[axis], "xyz"[axis], remedy);
}

static void read_bulk_velocity(struct reader *r, struct node *list, struct problem *problem)
{
    struct forcing *forcing = &problem->physics.forcing;
    for (int a = 0; a < r->dims && has_items(r, list, r->dims); a++) {
        if (is_word(list->children[a], "free"))
            continue;
        forcing->holds_bulk[a] = true;
        forcing->bulk_velocity[a] = read_number(r, list->children[a]);
        need_period(r, list, &problem->domain, a, "make that component `free`");
        if (forcing->pressure_gradient[a] != 0)
            refuse(r, list,
                   "sets the gradient along %c itself; make that component `free`, or that of `pressure_gradient` 0",
                   "xyz"[a]);
    }
}

static void read_turbulence(struct reader *r, struct node *section, struct problem *problem)
{
    problem->physics.forcing.power = read_number(r, need(r, section, "power"));
    problem->physics.forcing.seed = read_whole_number(r, need(r, section, "seed"));
    if (problem->domain.is_stretched)
        refuse(r, section,
               "fills the whole box with eddies, which long cells would not resolve; remove `domain.extend`");
    for (int a = 0; a < r->dims; a++) {
        need_period(r, section, &problem->domain, a, "remove this");
        if (problem->domain.cells[a] < 8)
            refuse(r, section, "needs 8 cells or more along %c; raise `domain.cells`", "xyz"[a]);
    }
    const double cells = kolmogorov_scale(&problem->physics) / problem->domain.spacing;
    if (cells < 0.4 && !r->error->status)
        warn("%s: forcing.turbulence: the Kolmogorov scale is %.2g cells, and half a cell resolves it; use more cells, "
             "or less `power`",
             r->source, cells);
}

void read_expansion(struct reader *r, struct node *section, const struct physics *physics, struct fluid *fluid)
{
    struct node *node = physics->solves_flow && physics->solves_heat ? find_child(section, "thermal_expansion") : NULL;
    if (node && (fluid->thermal_expansion = read_number(r, node)) != 0)
        fluid->reference_temperature = read_number(r, need(r, section, "reference_temperature"));
}

// For the step's limit, and to tell which way is up.
void find_strongest_gravity(struct reader *r, const struct node *node, double end, struct problem *problem)
{
    const struct formula *formulas = problem->conditions.gravity;
    double strongest = 0;
    for (int m = 0; m < (variables_used(formulas, 3) ? 1000 : 1) && !r->error->status; m++) {
        const double time = scattered_time(m, end);
        double gravity[3], size = 0;
        for (int a = 0; a < 3; a++)
            size = hypot(size, gravity[a] = value_at_time(problem, &formulas[a], time));
        if (!isfinite(size))
            refuse(r, node, "is not finite at t = %g; correct the formula", time);
        if (size > strongest)
            memcpy(problem->physics.gravity, gravity, sizeof gravity);
        strongest = fmax(strongest, size);
    }
}

// Along a period or between two outflows, a uniform acceleration speeds all up alike.
static void find_borne_accelerations(struct problem *problem)
{
    for (int a = 0; a < problem->domain.dims; a++) {
        const struct formula *formula = &problem->conditions.acceleration[a];
        const bool is_free = problem->domain.periodic[a] ||
                             (is_outflow(&problem->boundaries, a, 0) && is_outflow(&problem->boundaries, a, 1));
        problem->physics.forcing.is_borne[a] = is_free ? formula->uses >> a & 1 : formula->uses || formula->value != 0;
    }
}

// It limits the step as gravity does. A mean gradient acts on a density between those of the two phases.
static double strongest_push(const struct problem *problem, double end)
{
    const struct physics *physics = &problem->physics;
    const double length = problem->domain.cells[0] * problem->domain.spacing;
    double push =
        greatest_acceleration(problem, end) + 4 * cbrt(physics->forcing.power * physics->forcing.power / length);
    for (int a = 0; a < problem->domain.dims; a++)
        push += fabs(physics->forcing.pressure_gradient[a]) /
                sqrt(physics->fluid[GAS].density * physics->fluid[LIQUID].density);
    const double expansion =
        fmax(fabs(physics->fluid[GAS].thermal_expansion), fabs(physics->fluid[LIQUID].thermal_expansion));
    return push + (expansion > 0 ? gravity_magnitude(physics) * expansion * thermal_contrast(problem, end) : 0);
}

void read_forcing(struct reader *r, struct node *root, double end, struct problem *problem)
{
    struct physics *physics = &problem->physics;
    struct node *section = find_child(root, "forcing"), *node;
    if (section && section->count && !physics->solves_flow)
        refuse(r, section, "cannot change a `prescribed_velocity`; remove one of them");
    if ((node = find_child(section, "acceleration")))
        read_formulas(r, node, space_variables(r) | USES_TIME, problem->conditions.acceleration);
    if (node && moves_box(problem) && variables_used(problem->conditions.acceleration, 3) & USES_SPACE)
        refuse(r, node, "cannot vary in space in a box that moves; remove x, y and z from it, or `domain.follow`");
    find_borne_accelerations(problem);
    if ((node = find_child(section, "pressure_gradient")))
        read_numbers(r, node, r->dims, physics->forcing.pressure_gradient);
    for (int a = 0; a < r->dims; a++)
        if (physics->forcing.pressure_gradient[a] != 0)
            need_period(r, node, &problem->domain, a, "make that component 0");
    if ((node = find_child(section, "bulk_velocity")))
        read_bulk_velocity(r, node, problem);
    if ((node = find_child(section, "turbulence")))
        read_turbulence(r, node, problem);
    physics->forcing.is_on = (section && section->count) || has_thermal_buoyancy(physics);
    if (physics->forcing.is_on && !r->error->status)
        problem->strongest_push = strongest_push(problem, end);
    enum { AUTO, QUICK, CENTRAL };
    node = physics->solves_flow ? find_child(find_child(root, "numerics"), "advection") : NULL;
    const int choice = node ? read_choice(r, node) : AUTO;
    physics->is_central = choice == CENTRAL || (choice == AUTO && physics->forcing.power > 0);
}
