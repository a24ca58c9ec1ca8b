// What the driver asks of the graph.
#pragma once

#include "tasks/graph.h"

// The state at time 0, but for its pressure. It leaves the record of step -1.
void submit_initial_state(struct graph *graph);

// The pressure at time 0, for a first step like `first`.
void submit_initial_pressure(struct graph *graph, struct step first);

// The fields that one step hands to the next. All else follows from them.
#define STATE_FIELDS                                                                                                   \
    (ONE(FRACTION) | VECTOR(VELOCITY) | VECTOR(HISTORY) | ONE(PRESSURE) | ONE(OLD_PRESSURE) | ONE(MASS_FLUX) |         \
     ONE(EVAPORATION) | VECTOR(STEFAN) | ONE(TEMPERATURE) | ONE(OLD_TEMPERATURE) | ONE(VAPOR) | ONE(INTERFACE_VAPOR))

// Completes a state whose own cells were read from a file. The last two steps ended at `end_times`.
void submit_restored_state(struct graph *graph, const double end_times[2]);

// Takes a restored state of the other scheme, or of format 1, over into the case's. It leaves the record of step -1,
// and the pressure must be found anew.
void submit_converted_state(struct graph *graph);

void submit_step(struct graph *graph, struct step step);

// Waits for one of the last RECORD_RING steps, but not for later ones, and combines the records of all ranks.
// The speed's place is that of this rank's fastest cell, which has `own_speed`. The ranks' greatest `flag` comes along.
struct record collect_record(struct graph *graph, long long step, double *own_speed, int *flag);

// Measures the state after the last submitted step, at `time`. Tiles are summed in order, on every rank.
struct totals collect_totals(struct graph *graph, double time);
