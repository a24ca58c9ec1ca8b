// Drives a case from a program: prints the liquid's volume as it goes, and then writes a checkpoint.
// Usage: watch_drop CASE CHECKPOINT [KEY VALUE]...
#include <brume/brume.h>
#include <stdio.h>
#include <stdlib.h>

static brume_status print_state(brume *solver, int speaks)
{
    double time = 0, volume = 0, liquid_cells = 0;
    int cells[3];
    brume_status status;
    if ((status = brume_read_series(solver, "time", &time)) ||
        (status = brume_read_series(solver, "liquid_volume", &volume)) || (status = brume_read_cells(solver, cells)))
        return status;
    const size_t count = (size_t)cells[0] * (size_t)cells[1] * (size_t)cells[2];
    double *fraction = malloc(count * sizeof *fraction);
    status = brume_read_field(solver, "fraction", fraction, fraction ? count : 0);
    for (size_t m = 0; m < count && fraction && !status; m++)
        liquid_cells += fraction[m];
    free(fraction);
    if (speaks && !status)
        printf("time %.17g volume %.17g cells %.17g\n", time, volume, liquid_cells);
    return status;
}

static brume_status watch(brume *solver, int argc, char **argv, int speaks)
{
    brume_status status = brume_load(solver, argv[1]);
    for (int m = 3; m + 1 < argc && !status; m += 2)
        status = brume_set(solver, argv[m], argv[m + 1]);
    if (status || (status = brume_start(solver, NULL)))
        return status;
    while (!(status = print_state(solver, speaks)) && !brume_is_finished(solver))
        if ((status = brume_advance(solver, 20)))
            return status;
    return status ? status : brume_write_checkpoint(solver, argv[2]);
}

int main(int argc, char **argv)
{
    int threads = 0, rank = 0;
    if (argc < 3) {
        fputs("usage: watch_drop CASE CHECKPOINT [KEY VALUE]...\n", stderr);
        return 2;
    }
    MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &threads);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    brume *solver = brume_create(MPI_COMM_WORLD);
    const brume_status status = watch(solver, argc, argv, rank == 0);
    if (status && rank == 0)
        fprintf(stderr, "%s\n", brume_message(solver));
    brume_destroy(solver);
    MPI_Finalize();
    return (int)status;
}
