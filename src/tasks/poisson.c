#include "tasks/stages.h"

enum { OUTWARD, BACK }; // the two ways of an exchange

// Each tile of a column sends part of its moments to each tile that hosts a coupling task.
static int list_coupling_routes(const struct graph *graph, const struct tile *tile, bool outgoing, uint64_t way,
                                struct route *routes)
{
    const struct poisson *poisson = &graph->poisson;
    const int last = graph->problem.domain.dims - 1, column = last == 2 ? tile->place[1] : 0, own = tile->place[last];
    const struct modes modes = column_modes(poisson, &graph->problem.domain, column);
    const bool as_host = outgoing == (way == BACK);
    int count = 0;
    for (int coupling = 0; coupling < poisson->couplings; coupling++) {
        const int host = coupling_host(poisson, coupling);
        if (as_host && host != own)
            continue;
        for (int peer = as_host ? 0 : host; peer < (as_host ? poisson->stacked : host + 1); peer++)
            routes[count++] = (struct route){.peer = column + peer * poisson->abreast,
                                             .slot = outgoing ? own : peer,
                                             .size = coupling_message_size(poisson, modes, coupling)};
    }
    return count;
}

// Each pencil sends each column's x modes to the pencil abreast of it in that column.
static int list_transposition_routes(const struct graph *graph, const struct tile *tile, bool outgoing, uint64_t way,
                                     struct route *routes)
{
    const int *cells = graph->problem.domain.cells, abreast = graph->poisson.abreast, own = tile->place[1];
    const bool has_x_lines = outgoing == (way == OUTWARD);
    for (int peer = 0; peer < abreast; peer++)
        routes[peer] = (struct route){.peer = tile_index(graph, peer, tile->place[2]),
                                      .slot = outgoing ? own : peer,
                                      .size = (size_t)share_size(cells[0], abreast, has_x_lines ? peer : own) *
                                              (size_t)share_size(cells[1], abreast, has_x_lines ? own : peer) *
                                              (size_t)tile->grid.n[2]};
    return abreast;
}

void solve_poisson(struct graph *graph, enum field flow, double scale)
{
    bind_role(graph, FLOW, flow, 3);
    bind_role(graph, POTENTIAL, OLD_PRESSURE, 1);
    const struct options options = {.scale = scale};
    const struct exchange *moments = find_exchange(graph, list_coupling_routes, OUTWARD);
    const struct exchange *entering = find_exchange(graph, list_coupling_routes, BACK);
    const struct stage couple = {KERNEL(graph, poisson_couple), options, .receives = moments, .sends = entering};
    if (graph->poisson.abreast == 1) {
        submit_stage(graph, (struct stage){KERNEL(graph, poisson_forward), options, .sends = moments});
        submit_stage(graph, couple);
        submit_stage(graph, (struct stage){KERNEL(graph, poisson_backward), options, .receives = entering,
                                           .shares = ONE(POTENTIAL), .depth = 1});
        return;
    }
    const struct exchange *to_y = find_exchange(graph, list_transposition_routes, OUTWARD);
    const struct exchange *to_x = find_exchange(graph, list_transposition_routes, BACK);
    submit_stage(graph, (struct stage){KERNEL(graph, poisson_x_forward), options, .sends = to_y});
    submit_stage(graph, (struct stage){KERNEL(graph, poisson_y_forward), options, .receives = to_y, .sends = moments});
    submit_stage(graph, couple);
    submit_stage(graph,
                 (struct stage){KERNEL(graph, poisson_y_backward), options, .receives = entering, .sends = to_x});
    submit_stage(graph, (struct stage){KERNEL(graph, poisson_x_backward), options, .receives = to_x,
                                       .shares = ONE(POTENTIAL), .depth = 1});
}
