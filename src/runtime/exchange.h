// Messages between tiles. Each has a small handle of its own, which two tiles of one rank share and which StarPU-MPI
// copies between ranks. A rank knows only the messages of its own tiles.
#pragma once

#include "runtime/graph.h"

struct route {
    int peer; // the other tile
    int slot; // tells the receiver's messages apart; both ends must agree on it
    size_t size;
    bool is_trimmed; // see trimmed.h
};

struct message {
    struct route route;
    struct buffer buffer;
    bool borrowed; // the buffer belongs to the sender, on this rank
};

struct mailbox {
    struct message *messages;
    int count;
};

// Lists a tile's routes, at most most_routes(), and returns their count.
struct exchange;
typedef int route_lister(const struct graph *graph, const struct tile *tile, bool outgoing,
                         const struct exchange *exchange, struct route *routes);

typedef size_t message_sizer(const struct graph *graph, int tile, uint64_t key);

struct exchange {
    route_lister *lister;
    message_sizer *size; // for a lister that serves messages of any size
    uint64_t key;        // selects among a lister's patterns
    int number;
    struct mailbox *inbox, *outbox; // for each own tile
    struct exchange *next;
};

// Creates the exchange on first use. Every rank must ask for the same ones in the same order.
const struct exchange *find_exchange(struct graph *graph, route_lister *lister, uint64_t key);
const struct exchange *find_sized_exchange(struct graph *graph, route_lister *lister, message_sizer *size,
                                           uint64_t key);

// Collective, for a drained graph.
void destroy_exchanges(struct graph *graph);

// Submit the transfers that cross ranks: after the task that fills the outbox, before the one that reads the inbox.
void post_sends(struct graph *graph, const struct exchange *exchange, const struct tile *tile);
void post_receives(const struct graph *graph, const struct exchange *exchange, const struct tile *tile);

bool sends_to_other_rank(const struct graph *graph, const struct mailbox *outbox);
