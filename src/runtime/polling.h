// StarPU's MPI thread polls without a pause, often on a worker's core. Under an MPI that does not yield by itself, two
// ranks then run several times slower than one. So while a runtime has several ranks, an MPI_Test that finds nothing
// gives up the core.
#pragma once

#include <mpi.h>
#include <stdbool.h>

void yield_while_polling(bool yields);

// MPI's own wait spins, and would take a core from a worker.
// They must still be waited for.
void sleep_until_done(const MPI_Request *requests, int count);

// A sum in place, and a barrier, that sleep likewise.
void sum_over_ranks(double *values, int count, MPI_Comm comm);
void wait_for_ranks(MPI_Comm comm);
