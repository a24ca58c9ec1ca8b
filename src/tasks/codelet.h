// StarPU's view of a kernel: one codelet, and the function that turns a task's buffers into a patch.
#pragma once

#include <stdatomic.h>

#include "tasks/graph.h"

struct codelet {
    const struct kernel *kernel;
    struct starpu_codelet starpu;
    struct starpu_perfmodel model;
    char symbol[64];
    atomic_llong cpu_tasks, nanoseconds;
    struct codelet *next;
};

// A task's buffers are its stored fields in the order of their names, the inbox, the outbox, and the scratch.
struct task_arguments {
    struct codelet *codelet;
    const struct problem *problem;
    const struct grid *grid;
    struct step step;
    struct options options;
    unsigned char bound[FIELD_COUNT];
    field_set readable, writable; // by the kernel's names, roles included
    field_set stored;
    int inbox_count, outbox_count;
    field_set received, shared; // halos to unpack before the kernel; rims to pack after it
    int depth;
};

// Creates the codelet on first use.
struct codelet *find_codelet(struct graph *graph, const struct kernel *kernel);

void reset_codelet_counts(struct graph *graph);

// Only after StarPU has shut down, as that saves the performance models.
void free_codelets(struct codelet *codelets);
