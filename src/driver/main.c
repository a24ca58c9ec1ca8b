#include <hdf5.h>
#include <stdlib.h>

#include "bench_case.h"
#include "driver/case/source.h"
#include "driver/commands.h"

static bool load_case(struct brume_case *setup, const struct command_line *line, MPI_Comm comm, struct error *error)
{
    size_t size = sizeof bench_case_text;
    char *text = line->case_path ? read_case_text(line->case_path, &size, comm, error) : NULL;
    if (!error->status)
        parse_case(setup, line->case_path ? line->case_path : "rising_bubble_3d.yaml", text ? text : bench_case_text,
                   size, line->overrides, line->override_count, error);
    free(text);
    return agree(error, comm);
}

static void execute(const struct command_line *line, struct error *error)
{
    struct runtime runtime;
    struct brume_case setup = {0};
    if (!plan_runtime(&runtime, line, error))
        return;
    int fewest[2] = {runtime.workers, runtime.gpus}; // all ranks must choose the same tiles
    MPI_Allreduce(MPI_IN_PLACE, fewest, 2, MPI_INT, MPI_MIN, runtime.comm);
    if (line->command == COMMAND_INFO) {
        if (is_first_rank())
            describe_build(&runtime);
    } else if (load_case(&setup, line, runtime.comm, error) &&
               choose_tiles(&setup, runtime.ranks, fewest[0], fewest[1], error)) {
        if (line->command == COMMAND_RUN)
            run_case(&setup, &runtime, line, error);
        else if (line->command == COMMAND_BENCH)
            bench_case(&setup, &runtime, line, error);
        else if (is_first_rank())
            describe_case(&setup, &runtime, line->quiet);
    }
    free_case(&setup);
}

// Without a launcher, Open MPI starts a daemon and probes the network, which a lone process has no use for.
static void spare_lone_process(void)
{
    if (getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK") || getenv("SLURM_PROCID"))
        return;
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
}

int main(int argc, char **argv)
{
    struct error error = {0};
    struct command_line line;
    int threads = 0, ranks = 0;
    H5dont_atexit(); // its clean-up crashes on a file that a full disk kept from closing
    H5open();        // before MPI, or that clean-up would be part of MPI_Finalize
    spare_lone_process();
    // StarPU's MPI thread polls all the time, often on a worker's core.
    setenv("OMPI_MCA_mpi_yield_when_idle", "1", 0);
    MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &threads);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (ranks > 1 && threads < MPI_THREAD_MULTIPLE)
        fail(&error, STATUS_MACHINE_FAULT, "this MPI lacks MPI_THREAD_MULTIPLE; use one that has it, or one rank");
    if (parse_command_line(&line, argc, argv, &error)) {
        if (line.command < COMMAND_HELP)
            execute(&line, &error);
        else if (is_first_rank())
            fputs(line.command == COMMAND_HELP ? usage : "Brume " BRUME_VERSION "\n", stdout);
    }
    if (!agree(&error, MPI_COMM_WORLD) && is_first_rank())
        fprintf(stderr, "brume: error: %s\n", error.message);
    free(line.overrides);
    MPI_Finalize();
    return (int)error.status;
}
