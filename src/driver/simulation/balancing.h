// When the ranks share the interface out again, and what else moves with a tile.
#pragma once

#include "driver/simulation/census.h"

// Collective, before a step. `steps` counts those of this run, whatever came before its checkpoint.
void balance_if_due(struct graph *graph, struct census *census, long long steps);
