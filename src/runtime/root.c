#include "runtime/root.h"

#include "compute/relays.h"
#include "runtime/submit.h"

// An exchange's key holds its user's, above the span of the tiles in one of its messages and its way.
enum { TO_ROOT = 1, SPAN_SHIFT = 1, USER_SHIFT = 32 };

static int span_of(uint64_t key)
{
    return (int)((uint32_t)key >> SPAN_SHIFT);
}

static size_t joined_size(const struct graph *graph, const struct exchange *exchange, int first)
{
    size_t size = 0;
    for (int tile = first; tile < first + span_of(exchange->key) && tile < graph->tile_count; tile++)
        size += exchange->size(graph, tile, exchange->key >> USER_SHIFT);
    return size;
}

// The first tile of each span deals with the first of RELAYED spans.
static int list_routes(const struct graph *graph, const struct tile *tile, bool outgoing,
                       const struct exchange *exchange, struct route *routes)
{
    const int span = span_of(exchange->key), own = tile->index, relay = own / (span * RELAYED) * span * RELAYED;
    const bool goes_to_root = exchange->key & TO_ROOT;
    int count = 0;
    if (outgoing == goes_to_root && own % span == 0)
        routes[count++] = (struct route){relay, goes_to_root ? own : 0, .size = joined_size(graph, exchange, own)};
    for (int peer = own; outgoing != goes_to_root && own == relay && count < RELAYED && peer < graph->tile_count;
         peer += span)
        routes[count++] = (struct route){peer, goes_to_root ? peer : 0, .size = joined_size(graph, exchange, peer)};
    return count;
}

static const struct exchange *find_level(struct graph *graph, message_sizer *size, uint64_t user_key, int span, int way)
{
    return find_sized_exchange(graph, list_routes, size,
                               user_key << USER_SHIFT | (uint64_t)span << SPAN_SHIFT | (uint64_t)way);
}

const struct exchange *find_exchange_to_root(struct graph *graph, message_sizer *size, uint64_t key)
{
    return find_level(graph, size, key, 1, TO_ROOT);
}

const struct exchange *find_exchange_from_root(struct graph *graph, message_sizer *size, uint64_t key)
{
    return find_level(graph, size, key, root_span(graph->tile_count), 0);
}

const struct exchange *relay_to_root(struct graph *graph, const struct exchange *to_root)
{
    for (int span = RELAYED; span <= root_span(graph->tile_count); span *= RELAYED) {
        const struct exchange *joined = find_level(graph, to_root->size, to_root->key >> USER_SHIFT, span, TO_ROOT);
        submit_relay(graph, to_root, joined);
        to_root = joined;
    }
    return to_root;
}

const struct exchange *relay_from_root(struct graph *graph, const struct exchange *from_root)
{
    for (int span = root_span(graph->tile_count) / RELAYED; span >= 1; span /= RELAYED) {
        const struct exchange *cut = find_level(graph, from_root->size, from_root->key >> USER_SHIFT, span, 0);
        submit_relay(graph, from_root, cut);
        from_root = cut;
    }
    return from_root;
}
