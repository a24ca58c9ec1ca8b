#include "driver/simulation.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "tasks/codelet.h"
#include "tasks/step.h"

enum { LAG = 2 }; // steps that may be in flight

bool check_memory(const struct brume_case *setup, const struct runtime *runtime, struct error *error)
{
    const double gib = 1 << 30, installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double needed =
        predicted_bytes(&setup->problem, runtime->workers * runtime->ranks) * runtime->node_ranks / runtime->ranks;
    if (needed > installed)
        fail(error, STATUS_MACHINE_FAULT,
             "%s: needs %.1f GiB of memory on a machine with %.1f GiB; use fewer cells or more nodes", setup->source,
             needed / gib, installed / gib);
    else if (domain_cell_count(&setup->problem.domain) / tile_count(&setup->problem) > 2e9)
        fail(error, STATUS_BAD_INPUT, "%s: runtime.tiles: a tile holds at most 2e9 cells; use more tiles",
             setup->source);
    return agree(error, runtime->comm);
}

// Names the last place where the speed was greatest and still finite: one solve spreads a NaN everywhere.
static bool report_divergence(const struct simulation *sim, long long step, const char *symptom, struct error *error)
{
    struct {
        double speed;
        int rank;
    } fastest = {sim->own_speed, sim->runtime->rank};
    MPI_Allreduce(MPI_IN_PLACE, &fastest, 1, MPI_DOUBLE_INT, MPI_MAXLOC, sim->runtime->comm);
    double cell[3], time = sim->time;
    memcpy(cell, sim->own_fastest_cell, sizeof cell);
    MPI_Bcast(cell, 3, MPI_DOUBLE, fastest.rank, sim->runtime->comm);
    for (long long later = step; later < sim->steps; later++)
        time -= sim->recent_dt[later % RECORD_RING];
    const struct domain *domain = &sim->setup->problem.domain;
    char place[120] = "";
    for (int a = 0; a < domain->dims; a++)
        snprintf(place + strlen(place), sizeof place - strlen(place), "%s%c = %g", a ? ", " : "", "xyz"[a],
                 domain -> origin[a] + (cell[a] + 0.5) * domain -> spacing);
    if (step == 0)
        return fail(error, STATUS_BAD_INPUT,
                    "%s: the initial state is not usable: %s; check the formulas under `initial` and `boundaries`",
                    sim->setup->source, symptom);
    return fail(
        error, STATUS_DIVERGED, "the solution diverged at step %lld, t = %g: %s. The flow was fastest at %s. %s", step,
        time, symptom, place,
        sim->setup->schedule.fixed_step > 0 ? "Lower or remove `time.step`." : "Lower `time.cfl`, or use more cells.");
}

// Along a periodic axis no pressure can bear a net weight, so the mean density's is taken out.
static void update_ambient_density(struct simulation *sim)
{
    const struct problem *problem = &sim->setup->problem;
    const struct fluid *fluid = problem->physics.fluid;
    const double liquid = sim->record.liquid_cells / domain_cell_count(&problem->domain);
    for (int a = 0; a < 3; a++)
        sim->ambient_density[a] = problem->domain.periodic[a]
                                      ? fluid[GAS].density + liquid * (fluid[LIQUID].density - fluid[GAS].density)
                                      : fluid[problem->physics.carried == LIQUID ? GAS : LIQUID].density;
}

// Returns the symptom of a divergence, or NULL.
static const char *inspect_record(struct simulation *sim, long long step, struct record *record)
{
    double own_speed = 0;
    *record = collect_record(&sim->graph, step, &own_speed);
    if (!isfinite(record->speed) || !isfinite(record->mass_flux))
        return "the velocity or the mass flux is not finite";
    sim->own_speed = own_speed;
    memcpy(sim->own_fastest_cell, record->speed_cell, sizeof record->speed_cell);
    if (step >= 0 && record->speed * sim->recent_dt[step % RECORD_RING] > 10 * sim->setup->problem.domain.spacing)
        return "the flow crosses more than ten cells in a step";
    return NULL;
}

static bool take_record(struct simulation *sim, long long step, struct error *error)
{
    const char *symptom = inspect_record(sim, step, &sim->record);
    if (symptom)
        return report_divergence(sim, step + 1, symptom, error);
    const double speed = advection_speed(&sim->setup->problem, sim->record.speed, sim->record.mass_flux);
    sim->speed_gain = step < 0 ? 0 : fmax(0, speed - sim->speed);
    sim->speed = speed;
    update_ambient_density(sim);
    return true;
}

// Output times are met exactly, by equal steps, unless they come so often that they would set the step.
static double time_to_meet(const struct simulation *sim, double dt)
{
    double time = sim->setup->schedule.end;
    if (sim->series.interval >= 4 * dt)
        time = fmin(time, sim->series.next);
    if (sim->fields.interval >= dt)
        time = fmin(time, sim->fields.next);
    return sim->setup->schedule.end - time < 1e-6 * dt ? sim->setup->schedule.end : time;
}

// An interface that ends on a face of the domain does pull on it. The last few cells of a drop are left alone.
static double spurious_curvature(const struct simulation *sim, int axis)
{
    const struct problem *problem = &sim->setup->problem;
    const struct record *record = &sim->record;
    if (!problem->physics.scheme.no_net_tension || (record->wall_contact[axis] > 0 && !problem->domain.periodic[axis]))
        return 0;
    const double few_cells = 1 << problem->domain.dims;
    const double cells = problem->physics.carried == LIQUID
                             ? record->liquid_cells
                             : domain_cell_count(&problem->domain) - record->liquid_cells;
    return cells > few_cells ? record->net_curvature[axis] / cells : 0;
}

static struct step plan_step(struct simulation *sim, double *end_time)
{
    const struct schedule *schedule = &sim->setup->schedule;
    const struct limits limits = find_limits(&sim->setup->problem, sim->speed + LAG * sim->speed_gain);
    sim->warned_of_step = sim->warned_of_step || warn_of_fixed_step(schedule, &limits);
    double dt = allowed_step(schedule, &limits);
    if (schedule->fixed_step > 0) {
        *end_time = (double)(sim->steps + 1) * dt;
        if (*end_time > schedule->end + 1e-6 * dt)
            dt = schedule->end - sim->time;
        *end_time = *end_time > schedule->end - 1e-6 * dt ? schedule->end : *end_time;
    } else {
        sim->free_dt = dt = sim->steps ? fmin(dt, 1.1 * sim->free_dt) : dt;
        const double target = time_to_meet(sim, dt), count = fmax(1, ceil((target - sim->time) / dt - 1e-6));
        dt = (target - sim->time) / count;
        *end_time = count == 1 ? target : sim->time + dt;
    }
    // After a sliver of a step, a slope taken over it would be mostly noise.
    const double growth = sim->steps ? fmin(dt / sim->dt, 2) : 0;
    struct step step = {
        .number = sim->steps, .time = sim->time, .dt = dt, .history_weight = growth / 2, .pressure_weight = growth};
    for (int a = 0; a < 3; a++) {
        step.ambient_density[a] = sim->ambient_density[a];
        step.net_curvature[a] = spurious_curvature(sim, a);
    }
    return step;
}

bool start_simulation(struct simulation *sim, struct brume_case *setup, struct runtime *runtime, struct error *error)
{
    const struct schedule *schedule = &setup->schedule;
    *sim = (struct simulation){.setup = setup,
                               .runtime = runtime,
                               .series = {schedule->series_every, schedule->series_every},
                               .fields = {schedule->fields_every, schedule->fields_every}};
    if (!start_runtime(runtime, share_size(tile_count(&setup->problem), runtime->ranks, runtime->rank), error))
        return false;
    for (int m = 0; m < setup->problem.conditions.sphere_count; m++)
        calibrate_sphere(&setup->problem.conditions.spheres[m], &setup->problem.domain);
    create_graph(&sim->graph, &setup->problem, runtime->comm, runtime->task_comm);
    submit_initial_state(&sim->graph);
    if (!take_record(sim, -1, error))
        return false;
    double end_time = 0;
    submit_initial_pressure(&sim->graph, plan_step(sim, &end_time));
    return true;
}

void end_simulation(struct simulation *sim)
{
    if (!sim->runtime->started)
        return;
    destroy_graph(&sim->graph);
    stop_runtime(sim->runtime);
    free_codelets(sim->graph.codelets);
}

bool is_finished(const struct simulation *sim)
{
    return sim->time >= sim->setup->schedule.end || sim->steps >= sim->setup->schedule.max_steps;
}

bool advance(struct simulation *sim, struct error *error)
{
    const double start = wall_clock();
    if (sim->steps >= LAG && !take_record(sim, sim->steps - LAG, error))
        return false;
    double end_time = 0;
    const struct step step = plan_step(sim, &end_time);
    if (sim->steps && sim->free_dt > 0 && sim->free_dt < 1e-6 * sim->time / (double)sim->steps)
        return report_divergence(sim, sim->steps, "the time step has collapsed", error);
    submit_step(&sim->graph, step);
    sim->recent_dt[sim->steps++ % RECORD_RING] = sim->dt = step.dt;
    sim->time = end_time;
    sim->timed_steps++;
    sim->stepping_seconds += wall_clock() - start;
    return !sim->graph.vapor_solve_failed ||
           report_divergence(sim, sim->steps, "the vapour's solver did not converge", error);
}

bool measure(struct simulation *sim, struct totals *totals, struct error *error)
{
    const double start = wall_clock();
    struct record record;
    for (long long step = sim->steps < LAG ? 0 : sim->steps - LAG; step < sim->steps; step++) {
        const char *symptom = inspect_record(sim, step, &record);
        if (symptom)
            return report_divergence(sim, step + 1, symptom, error);
    }
    sim->stepping_seconds += wall_clock() - start;
    *totals = collect_totals(&sim->graph, sim->time);
    if (!isfinite(totals->volume[LIQUID] + totals->temperature[GAS] + totals->temperature[LIQUID] + totals->vapor +
                  totals->excess_divergence))
        return report_divergence(sim, sim->steps, "a field is not finite", error);
    if (totals->fraction_range[0] < -0.5 || totals->fraction_range[1] > 1.5)
        return report_divergence(sim, sim->steps, "the volume fraction is far outside [0, 1]", error);
    return !sim->graph.vapor_solve_failed ||
           report_divergence(sim, sim->steps, "the vapour's solver did not converge", error);
}

bool take_turn(const struct simulation *sim, struct cadence *cadence)
{
    const double time = sim->time + 1e-6 * sim->dt;
    if (cadence->interval == 0 || time < cadence->next)
        return false;
    cadence->next = (floor(time / cadence->interval) + 1) * cadence->interval;
    return true;
}
