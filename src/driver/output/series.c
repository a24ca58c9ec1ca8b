#include "driver/output/series.h"

#include <math.h>

struct line {
    FILE *file;
    bool is_header;
};

static void add(struct line line, const char *prefix, const char *name, double value)
{
    if (line.is_header)
        fprintf(line.file, ",%s%s", prefix, name);
    else
        fprintf(line.file, ",%.17g", value + 0.0);
}

// A phase that is absent, or down to its last dust, has means of 0.
static double mean_of(double sum, double cells)
{
    return cells > 1e-6 ? sum / cells : 0;
}

static void add_phase_means(struct line line, const struct problem *problem, const struct totals *totals)
{
    const char *const prefix[2] = {"gas_", "liquid_"}, *const position[3] = {"x", "y", "z"},
                      *const velocity[3] = {"u", "v", "w"};
    const struct domain *domain = &problem->domain;
    for (int phase = LIQUID; phase >= GAS; phase--)
        for (int a = 0; a < axis_count(domain); a++)
            add(line, prefix[phase], position[a],
                mean_of(domain->origin[a] * totals->volume[phase] + domain->spacing * totals->moment[phase][a],
                        totals->volume[phase]));
    for (int phase = LIQUID; phase >= GAS; phase--)
        for (int a = 0; a < axis_count(domain); a++)
            add(line, prefix[phase], velocity[a], mean_of(totals->momentum[phase][a], totals->volume[phase]));
    for (int phase = LIQUID; phase >= GAS && problem->physics.solves_heat; phase--)
        add(line, prefix[phase], "temperature", mean_of(totals->temperature[phase], totals->volume[phase]));
}

// Without an outflow, the source's mean has nowhere to go and is not part of it.
static double divergence_error(const struct simulation *sim, const struct totals *totals)
{
    const struct problem *problem = &sim->setup->problem;
    const bool closed =
        problem->physics.solves_flow && !any_face_fixes(&problem->boundaries, &problem->domain, PRESSURE);
    const double mean = closed ? totals->excess_divergence / domain_cell_count(&problem->domain) : 0;
    const double largest = fmax(totals->excess_divergence_range[1] - mean, mean - totals->excess_divergence_range[0]);
    return fabs(largest) * sim->dt / problem->domain.spacing;
}

bool write_series_line(FILE *file, const struct simulation *sim, const struct totals *totals)
{
    const struct line line = {file, !totals};
    const struct problem *problem = &sim->setup->problem;
    const double area = pow(problem->domain.spacing, problem->domain.dims - 1), volume = area * problem->domain.spacing;
    const struct totals none = {0};
    totals = totals ? totals : &none;
    if (line.is_header)
        fputs("step", file);
    else
        fprintf(file, "%lld", sim->steps);
    add(line, "", "time", sim->time);
    add(line, "", "dt", sim->dt);
    add(line, "", "liquid_volume", totals->volume[LIQUID] * volume);
    add(line, "", "gas_volume", totals->volume[GAS] * volume);
    add(line, "", "interface_area", totals->area * area);
    if (problem->physics.model != MODEL_NONE) {
        add(line, "", "evaporation_rate", totals->evaporation * area);
        add(line, "", "evaporated_mass", totals->evaporated * area);
    }
    add_phase_means(line, problem, totals);
    add(line, "", "max_speed", totals->max_speed);
    add(line, "", "fraction_min", totals->fraction_range[0]);
    add(line, "", "fraction_max", totals->fraction_range[1]);
    add(line, "", "divergence_error", divergence_error(sim, totals));
    return fputc('\n', file) != EOF && fflush(file) == 0;
}
