// What the driver asks of the graph.
#pragma once

#include "tasks/graph.h"

// The state at time 0, but for its pressure. It leaves the record of step -1.
void submit_initial_state(struct graph *graph);

// The pressure at time 0, for a first step like `first`.
void submit_initial_pressure(struct graph *graph, struct step first);

void submit_step(struct graph *graph, struct step step);

// Waits for one of the last RECORD_RING steps, but not for later ones, and combines the records of all ranks.
// The speed's place is that of this rank's fastest cell, which has `own_speed`.
struct record collect_record(struct graph *graph, long long step, double *own_speed);

// Measures the state after the last submitted step, at `time`. Tiles are summed in order, on every rank.
struct totals collect_totals(struct graph *graph, double time);
