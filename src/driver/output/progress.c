#include "driver/output/progress.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static double share_done(const struct simulation *sim)
{
    const struct schedule *schedule = &sim->setup->schedule;
    return fmax(sim->time / schedule->end, (double)sim->steps / (double)schedule->max_steps);
}

struct progress start_progress(const struct simulation *sim, bool shown)
{
    const double now = wall_clock();
    return (struct progress){.shown = shown,
                             .on_terminal = isatty(STDOUT_FILENO),
                             .start = now,
                             .last_time = now,
                             .first_share = share_done(sim),
                             .last_share = share_done(sim)};
}

static const char *clock_text(double seconds, char text[32])
{
    const long long whole = llround(fmin(seconds, 1e12));
    snprintf(text, 32, "%lld:%02lld:%02lld", whole / 3600, whole / 60 % 60, whole % 60);
    return text;
}

void show_progress(struct progress *progress, const struct simulation *sim)
{
    const double now = wall_clock(), share = share_done(sim);
    const bool due = progress->on_terminal
                         ? now - progress->last_time > 0.2
                         : now - progress->last_time > 60 || floor(10 * share) > floor(10 * progress->last_share);
    if (!progress->shown || !(due || is_finished(sim)))
        return;
    progress->last_time = now;
    progress->last_share = share;
    const int width = 20, filled = (int)(share * width);
    if (progress->on_terminal)
        printf("\r[%.*s%*s] ", filled, "####################", width - filled, "");
    char left[32];
    printf("%3.0f%%  step %lld  t = %.4g  dt = %.3g  %s left%s", floor(100 * share), sim->steps, sim->time,
           last_step(sim), clock_text((now - progress->start) * (1 - share) / (share - progress->first_share), left),
           progress->on_terminal ? "\033[K" : "\n");
    fflush(stdout);
}

void end_progress(const struct progress *progress)
{
    if (progress->shown && progress->on_terminal)
        putchar('\n');
}

static const char *plural(int count)
{
    return count == 1 ? "" : "s";
}

void print_heading(const struct brume_case *setup, const struct runtime *runtime)
{
    const struct domain *domain = &setup->problem.domain;
    const int tiles = tile_count(&setup->problem);
    for (const char *c = setup->title ? setup->title : setup->source; *c; c++)
        putchar((unsigned char)*c < ' ' ? ' ' : *c); // a title must not steer the terminal
    printf("\n%d x %d", domain->cells[0], domain->cells[1]);
    if (domain->dims == 3)
        printf(" x %d", domain->cells[2]);
    printf(" = %.0f %scells in %d tile%s; %d rank%s of %d CPU worker%s", domain_cell_count(domain),
           domain->is_axisymmetric ? "axisymmetric " : "", tiles, plural(tiles), runtime->ranks, plural(runtime->ranks),
           runtime->workers, plural(runtime->workers));
    if (runtime->gpus)
        printf(" and %d %sGPU%s", runtime->gpus, strcmp(cuda_kind(), "real") ? "stand-in " : "", plural(runtime->gpus));
    printf("; scheduler %s\n", runtime->scheduler);
    fflush(stdout);
}
