// The implicit vapour solve, by HYPRE. It is collective, so it runs on the main thread of a drained graph.
#pragma once

#include "tasks/graph.h"

// Solves STENCIL change = SPARE and adds the change to VAPOR. Returns false if the true residual stays large.
bool solve_vapor_change(struct graph *graph, bool steady);

void destroy_multigrid(struct graph *graph);
