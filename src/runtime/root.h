// Messages between every tile and the first, through the relays of compute/relays.h.
#pragma once

#include "runtime/exchange.h"

// Submits the relays that follow the stage which sends `to_root`, and returns what the first tile receives.
const struct exchange *relay_to_root(struct graph *graph, const struct exchange *to_root);

// Submits those that follow the first tile's stage, and returns what every tile receives.
const struct exchange *relay_from_root(struct graph *graph, const struct exchange *from_root);

// What each tile sends, and what the first one sends back.
const struct exchange *find_exchange_to_root(struct graph *graph, message_sizer *size, uint64_t key);
const struct exchange *find_exchange_from_root(struct graph *graph, message_sizer *size, uint64_t key);
