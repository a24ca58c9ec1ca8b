// Which fields have storage. A temporary has none until a stage claims it, and gives it back to a pool of spares when
// that stage releases it, so stages share memory without knowing of each other.
//
// All of this holds for the tasks submitted from now on: StarPU orders the old and the new users of a buffer. Claiming
// a field that has storage, or using one that has none, stops the program.
#pragma once

#include "runtime/graph.h"

// For graph.c. The first returns false without memory.
bool create_storage(struct graph *graph, int temporaries);
void destroy_storage(struct graph *graph);

// The same for one tile, with what the others have now.
bool create_tile_storage(const struct graph *graph, struct tile *tile);
void destroy_tile_storage(const struct graph *graph, struct tile *tile);

// A claimed field holds arbitrary values. A field of the state may be released too, while its values are not needed.
#define CLAIM(graph, ...) claim_fields(graph, FIELDS(__VA_ARGS__))
#define RELEASE(graph, ...) release_fields(graph, FIELDS(__VA_ARGS__))
void claim_fields(struct graph *graph, const int *fields);
void release_fields(struct graph *graph, const int *fields);

// Gives the values of `from`, and their storage, to `to`, which must have none.
void move_field(struct graph *graph, int from, int to);

// The same for a `to` whose values are no longer needed.
void replace_field(struct graph *graph, int from, int to);
void swap_fields(struct graph *graph, int first, int second);

// Between steps, no temporary may have storage and every other field must.
void check_storage(const struct graph *graph);

// Frees the spares beyond the usual count, and the messages' buffers. It is collective, and waits for the graph.
void free_setup_storage(struct graph *graph);
