// `brume run`: the time loop and what it writes.
#include "driver/commands.h"
#include "driver/output/progress.h"
#include "driver/output/series.h"
#include "driver/output/snapshot.h"
#include "driver/output/summary.h"

struct run {
    struct simulation sim;
    struct folder folder;
    FILE *series;
    int snapshots;
    struct error *error;
};

static bool open_results(struct run *run, bool overwrite)
{
    char path[LONGEST_PATH];
    if (!claim_folder(&run->folder, overwrite, run->error))
        return false;
    FILE *file = begin_file(&run->folder, "case.yaml", run->error);
    if (file && !write_document(run->sim.setup->document, file))
        fail_to_write(&run->folder, "case.yaml", run->error);
    if (!file || !finish_file(&run->folder, "case.yaml", file, run->error))
        return false;
    run->series = fopen(path_in(&run->folder, "series.csv", path), "w");
    return (run->series && write_series_line(run->series, &run->sim, NULL)) ||
           fail_to_write(&run->folder, "series.csv", run->error);
}

// The first and the last state are always written. A state is measured first, so no NaN reaches a file.
static bool write_due_output(struct run *run)
{
    struct simulation *sim = &run->sim;
    const bool at_an_end = sim->steps == 0 || is_finished(sim);
    const bool row_due = take_turn(sim, &sim->series) || at_an_end;
    const bool fields_due = take_turn(sim, &sim->fields) || (at_an_end && sim->fields.interval > 0);
    struct totals totals;
    if (!row_due && !fields_due)
        return true;
    if (!measure(sim, &totals, run->error))
        return false;
    if (row_due && run->series && !write_series_line(run->series, sim, &totals))
        fail_to_write(&run->folder, "series.csv", run->error);
    return agree(run->error, sim->graph.comm) &&
           (!fields_due || write_snapshot(&run->folder, sim, run->snapshots++, run->error));
}

static void close_results(struct run *run, double wall_seconds, bool speaks)
{
    struct error *error = run->error;
    if (error->status && error->status != STATUS_DIVERGED)
        return;
    const struct summary summary = summarise(&run->sim, error->status ? "diverged" : "finished", wall_seconds);
    FILE *file = is_first_rank() ? begin_file(&run->folder, "summary.json", error) : NULL;
    if (file) {
        write_summary_json(file, &summary);
        finish_file(&run->folder, "summary.json", file, error);
    }
    if (!speaks || error->status)
        return;
    printf("Finished %lld steps in %.1f s, at %.1f ns per cell and step.\nThe time series is %s/series.csv.\n",
           run->sim.steps, wall_seconds, summary.ns_per_cell_step, run->folder.path);
    if (run->snapshots)
        printf("Open %s/fields.xdmf in ParaView or VisIt to see the fields.\n", run->folder.path);
}

static void march(struct run *run, bool speaks)
{
    struct progress progress = start_progress(speaks);
    while (write_due_output(run) && !is_finished(&run->sim) && advance(&run->sim, run->error))
        show_progress(&progress, &run->sim);
    end_progress(&progress);
}

void run_case(struct brume_case *setup, struct runtime *runtime, const struct command_line *line, struct error *error)
{
    const double start = wall_clock();
    const bool speaks = is_first_rank() && !line->quiet;
    struct run run = {.error = error};
    if (name_folder(&run.folder, line->output, line->case_path, error) && is_first_rank())
        check_folder(&run.folder, line->overwrite, error);
    if (!agree(error, runtime->comm) || !check_memory(setup, runtime, error))
        return;
    // Nothing is written or removed until the initial state has proved sound.
    struct totals totals;
    if (start_simulation(&run.sim, setup, runtime, error) && measure(&run.sim, &totals, error) && is_first_rank())
        open_results(&run, line->overwrite);
    if (agree(error, runtime->comm)) {
        if (speaks)
            print_heading(setup, runtime);
        march(&run, speaks);
        close_results(&run, wall_clock() - start, speaks);
    }
    if (run.series)
        fclose(run.series);
    release_folder(&run.folder);
    end_simulation(&run.sim);
}
