#include "runtime/exchange.h"

#include <starpu_mpi.h>
#include <stdio.h>
#include <stdlib.h>

#include "runtime/polling.h"
#include "runtime/trimmed.h"

static int most_routes(const struct graph *graph)
{
    return 9 + graph->tile_count;
}

static int peer_rank(const struct graph *graph, const struct message *message)
{
    return graph->homes[message->route.peer].rank;
}

static bool is_remote(const struct graph *graph, const struct message *message)
{
    return peer_rank(graph, message) != graph->rank;
}

static struct buffer senders_buffer(const struct graph *graph, const struct exchange *exchange, int receiver,
                                    struct route route)
{
    const struct message *message = exchange->outbox[graph->homes[route.peer].slot].messages;
    while (message->route.peer != receiver || message->route.slot != route.slot)
        message++;
    return message->buffer;
}

static struct mailbox *create_mailboxes(struct graph *graph, const struct exchange *exchange, bool outgoing)
{
    struct mailbox *mailboxes = allocate((size_t)graph->own_tiles, sizeof *mailboxes);
    struct route *routes = allocate((size_t)most_routes(graph), sizeof *routes);
    FOR_OWN_TILES(graph, tile) {
        struct mailbox *mailbox = &mailboxes[tile - graph->tiles];
        mailbox->count = exchange->lister(graph, tile, outgoing, exchange, routes);
        mailbox->messages = allocate((size_t)mailbox->count, sizeof *mailbox->messages);
        for (int m = 0; m < mailbox->count; m++) {
            struct message *message = &mailbox->messages[m];
            message->route = routes[m];
            message->borrowed = !outgoing && !is_remote(graph, message);
            if (message->borrowed)
                message->buffer = senders_buffer(graph, exchange, tile->index, routes[m]);
            else if (!create_buffer(&message->buffer, routes[m].size, routes[m].is_trimmed))
                run_out_of_memory();
            if (routes[m].is_trimmed && is_remote(graph, message))
                trim_when_sent(&message->buffer, &graph->trimmed_bytes_sent);
        }
    }
    free(routes);
    return mailboxes;
}

const struct exchange *find_sized_exchange(struct graph *graph, route_lister *lister, message_sizer *size, uint64_t key)
{
    struct exchange *exchange = graph->exchanges;
    while (exchange && (exchange->lister != lister || exchange->size != size || exchange->key != key))
        exchange = exchange->next;
    if (exchange)
        return exchange;
    exchange = allocate(1, sizeof *exchange);
    *exchange = (struct exchange){.lister = lister, .size = size, .key = key};
    exchange->number = graph->exchanges ? graph->exchanges->number + 1 : 0;
    exchange->next = graph->exchanges;
    exchange->outbox = create_mailboxes(graph, exchange, true);
    exchange->inbox = create_mailboxes(graph, exchange, false);
    return graph->exchanges = exchange;
}

const struct exchange *find_exchange(struct graph *graph, route_lister *lister, uint64_t key)
{
    return find_sized_exchange(graph, lister, NULL, key);
}

static void destroy_mailboxes(const struct graph *graph, struct mailbox *mailboxes)
{
    for (int t = 0; t < graph->own_tiles; t++) {
        for (int m = 0; m < mailboxes[t].count; m++)
            if (!mailboxes[t].messages[m].borrowed)
                destroy_buffer(&mailboxes[t].messages[m].buffer);
        free(mailboxes[t].messages);
    }
    free(mailboxes);
}

void destroy_exchanges(struct graph *graph)
{
    wait_for_ranks(graph->comm); // new exchanges will have these ones' tags
    while (graph->exchanges) {
        struct exchange *exchange = graph->exchanges;
        graph->exchanges = exchange->next;
        destroy_mailboxes(graph, exchange->inbox);
        destroy_mailboxes(graph, exchange->outbox);
        free(exchange);
    }
}

// Steps reuse their tags: one handle's transfers are ordered, and StarPU-MPI matches equal tags in order.
static starpu_mpi_tag_t tag_of(const struct graph *graph, const struct exchange *exchange, int receiver, int slot)
{
    return ((starpu_mpi_tag_t)exchange->number * graph->tile_count + receiver) * most_routes(graph) + slot;
}

void post_sends(struct graph *graph, const struct exchange *exchange, const struct tile *tile)
{
    const struct mailbox *outbox = &exchange->outbox[tile - graph->tiles];
    for (const struct message *message = outbox->messages; message < outbox->messages + outbox->count; message++)
        if (is_remote(graph, message)) {
            starpu_mpi_isend_detached(message->buffer.handle, peer_rank(graph, message),
                                      tag_of(graph, exchange, message->route.peer, message->route.slot),
                                      graph->task_comm, NULL, NULL);
            graph->workload.messages_sent++;
            graph->workload.bytes_sent +=
                message->route.is_trimmed ? 0 : (double)(message->route.size * sizeof(double));
        }
}

// StarPU's trace loses the reader of a message that came early. This event says that it is the next task submitted.
static void trace_receive(starpu_mpi_tag_t tag)
{
    char event[32];
    snprintf(event, sizeof event, "receive_%lld", (long long)tag);
    starpu_fxt_trace_user_event_string(event);
}

void post_receives(const struct graph *graph, const struct exchange *exchange, const struct tile *tile)
{
    const struct mailbox *inbox = &exchange->inbox[tile - graph->tiles];
    for (const struct message *message = inbox->messages; message < inbox->messages + inbox->count; message++)
        if (is_remote(graph, message)) {
            const starpu_mpi_tag_t tag = tag_of(graph, exchange, tile->index, message->route.slot);
            trace_receive(tag);
            starpu_mpi_irecv_detached(message->buffer.handle, peer_rank(graph, message), tag, graph->task_comm, NULL,
                                      NULL);
        }
}

bool sends_to_other_rank(const struct graph *graph, const struct mailbox *outbox)
{
    for (int m = 0; m < outbox->count; m++)
        if (is_remote(graph, &outbox->messages[m]))
            return true;
    return false;
}
