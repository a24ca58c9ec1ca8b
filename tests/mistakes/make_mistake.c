// Submits the prediction of a running case once more, with a mistake that a new stage might have.
// Usage: make_mistake CASE MISTAKE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "driver/simulation/simulation.h"
#include "tasks/stages.h"

static void forget(int *fields, enum field field)
{
    while ((*fields & ~MAYBE_BIT) != (int)field)
        fields++;
    for (; *fields; fields++)
        fields[0] = fields[1];
}

static void predict_with(struct graph *graph, const char *mistake)
{
    static struct kernel kernel;
    kernel = *KERNEL(graph, predict);
    if (!strcmp(mistake, "forgotten_operand"))
        forget(kernel.reads, VELOCITY);
    if (!strcmp(mistake, "forgotten_optional_operand"))
        forget(kernel.reads, CURVATURE);
    if (!strcmp(mistake, "write_to_what_is_read")) {
        forget(kernel.updates, HISTORY);
        memmove(kernel.reads + 1, kernel.reads, (MOST_LISTED - 1) * sizeof *kernel.reads);
        kernel.reads[0] = HISTORY;
    }
    if (!strcmp(mistake, "field_of_another_case"))
        kernel.reads[0] = POTENTIAL_STEFAN;
    if (strcmp(mistake, "unclaimed_temporary") != 0)
        CLAIM(graph, NEXT_VELOCITY);
    submit_stage(graph, (struct stage){.kernel = &kernel});
    if (!strcmp(mistake, "two_holders"))
        predict_velocity(graph);
    if (strcmp(mistake, "never_released") != 0)
        RELEASE(graph, NEXT_VELOCITY);
    check_storage(graph);
}

int main(int argc, char **argv)
{
    static struct brume_case setup;
    static struct runtime runtime;
    static struct simulation sim;
    struct error error = {0};
    MPI_Init(&argc, &argv);
    explain_undeclared_operands();
    char *text = argc == 3 ? read_text(argv[1]) : NULL;
    if (text && parse_case(&setup, argv[1], text, strlen(text), NULL, 0, &error) &&
        plan_runtime(&runtime, MPI_COMM_SELF, (struct wanted_workers){.cpus = 1}, &error) &&
        choose_tiles(&setup, 1, (struct rank_workers){.cores = 1}, &error) &&
        start_simulation(&sim, &setup, &runtime, &error) && set_initial_state(&sim, &setup, &error) &&
        advance(&sim, &error)) {
        predict_with(&sim.graph, argv[2]);
        end_simulation(&sim);
        puts("Nothing stopped it.");
    }
    free(text);
    MPI_Finalize();
    return (int)error.status;
}
