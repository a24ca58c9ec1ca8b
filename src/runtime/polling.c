#include "runtime/polling.h"

#include <sched.h>
#include <stdatomic.h>
#include <time.h>

static atomic_bool is_yielding;

void yield_while_polling(bool yields)
{
    is_yielding = yields;
}

// Through the standard's profiling interface. It is weak, so that a program's or a profiler's own takes its place.
__attribute__((weak, visibility("default"))) int MPI_Test(MPI_Request *request, int *flag, MPI_Status *status)
{
    const int result = PMPI_Test(request, flag, status);
    if (!*flag && is_yielding)
        sched_yield();
    return result;
}

// Each nap is longer, as each waking interrupts a worker.
void sleep_until_done(const MPI_Request *requests, int count)
{
    struct timespec nap = {.tv_nsec = 50000};
    for (int m = 0; m < count; m++)
        for (int done = 0; MPI_Request_get_status(requests[m], &done, MPI_STATUS_IGNORE), !done;) {
            nanosleep(&nap, NULL);
            nap.tv_nsec += nap.tv_nsec < 2000000 ? nap.tv_nsec / 4 : 0;
        }
}

void sum_over_ranks(double *values, int count, MPI_Comm comm)
{
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, comm, &request);
    sleep_until_done(&request, 1);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

void wait_for_ranks(MPI_Comm comm)
{
    MPI_Request request;
    MPI_Ibarrier(comm, &request);
    sleep_until_done(&request, 1);
    MPI_Wait(&request, MPI_STATUS_IGNORE); // NOLINT(clang-analyzer-optin.mpi.MPI-Checker): it knows no MPI_Ibarrier
}
