// The tree that joins the tiles' pieces of the recursions; fft_poisson.h has the method. A task takes a share of the
// modes of one node, whose children are on level `order`.
#define VISITS_LONG_CELLS
#include "codelets/solvers/recursion.h"
#include "compute/loops.h"

// Each message has `count` modes for each of its terms.
struct node {
    double *const *inbox, *const *outbox; // the first has one from each child, and then any from the parent
    int children, layers[2 * FAN], all_layers;
    int first_mode, count, row;
    bool is_root;
    enum line_ends ends;
    struct eigenvalues tables;
};

static struct node open_node(const struct patch *p)
{
    const struct poisson *poisson = poisson_of(p);
    const struct modes modes = tile_modes(poisson, &p->grid);
    const int level = p->options.poisson.level, layers = p->grid.domain.cells[DIMS - 1];
    const int tile = share_of(layers, poisson->stacked, p->grid.offset[DIMS - 1]);
    const int number = node_above(poisson, level + 1, tile), coupling = tile - first_tile(poisson, level + 1, number);
    const int first = first_child(poisson, level + 1, number);
    double *const *messages = p->device->lend_pointers(p->device, p->inbox, p->inbox_count + p->outbox_count);
    struct node node = {.inbox = messages,
                        .outbox = messages + p->inbox_count,
                        .children = first_child(poisson, level + 1, number + 1) - first,
                        .all_layers = layers,
                        .first_mode = coupling_start(poisson, modes, coupling),
                        .count = coupling_modes(poisson, modes, coupling),
                        .row = modes.row,
                        .is_root = node_count(poisson, level + 1) == 1,
                        .ends = poisson->last_ends,
                        .tables = eigenvalues_of(p, modes)};
    for (int child = 0; child < node.children; child++)
        node.layers[child] = share_start(layers, poisson->stacked, first_tile(poisson, level, first + child + 1)) -
                             share_start(layers, poisson->stacked, first_tile(poisson, level, first + child));
    return node;
}

INLINE real eigenvalue_at(const struct node *node, int at)
{
    return eigenvalue_of(node->tables, (node->first_mode + at) % node->row, (node->first_mode + at) / node->row);
}

// One child's segment for the modes at `at`, with a mean taken out of f.
INLINE struct segment child_segment(const struct node *node, int child, int at, real decay, real mean)
{
    const int layers = node->layers[child];
    const double *terms = node->inbox[child];
    if (HAS_PIVOTS)
        return (struct segment){get(terms, at), get(terms, node->count + at), get(terms, 2 * node->count + at),
                                get(terms, 3 * node->count + at)};
    struct segment segment = empty_segment(decay, layers);
    segment.last = get(terms, at) - mean * (double)layers;
    segment.moment = get(terms, node->count + at) - mean * (0.5 * layers * (layers + 1));
    return segment;
}

INLINE void join_modes(const struct node *node, int at)
{
    const real decay = decay_of(eigenvalue_at(node, at));
    struct segment line = {.power = uniform(1)};
    for (int child = 0; child < node->children; child++)
        line = joined(line, child_segment(node, child, at, decay, uniform(0)));
    set(node->outbox[0], at, line.last);
    set(node->outbox[0], node->count + at, line.moment);
    if (HAS_PIVOTS) {
        set(node->outbox[0], 2 * node->count + at, line.power);
        set(node->outbox[0], 3 * node->count + at, line.gain);
    }
}

static void run_join(const struct patch *p)
{
    const struct node node = open_node(p);
    FOR_CELLS(p, ((struct box){{0}, {node.count, 1, 1}}), join_modes(&node, at.i));
}

DEFINE_KERNEL(poisson_join, .run = run_join);

// The mean of f over the whole line.
INLINE real line_mean(const struct node *node, int at)
{
    if (!node->is_root)
        return uniform(node->inbox[node->children][(ptrdiff_t)2 * node->count]);
    real mean = {0};
    for (int child = 0; child < node->children; child++)
        mean += get(node->inbox[child], at) / (double)node->all_layers;
    return mean;
}

// Only the first mode can be singular.
INLINE void couple_modes(const struct node *node, int at)
{
    const real decay = decay_of(eigenvalue_at(node, at));
    const bool has_mean = node->ends == ENDS_PERIODIC || node->ends == ENDS_EVEN_EVEN;
    const mask singular = has_mean ? (HAS_PIVOTS ? eigenvalue_at(node, at) == 0 : decay == 1) : (mask){0};
    const real mean = !HAS_PIVOTS && any(singular) ? where(singular, line_mean(node, at)) : uniform(0);
    const int second = node->count + at;
    struct segment line = {.power = uniform(1)};
    for (int child = 0; child < node->children; child++) {
        set(node->outbox[child], at, line.last);
        set(node->outbox[child], second, line.power);
        if (at == 0)
            node->outbox[child][(ptrdiff_t)2 * node->count] = first_lane(mean);
        line = joined(line, child_segment(node, child, at, decay, mean));
    }
    const struct entering whole = node->is_root ? close_ends(line, decay, node->ends, singular)
                                                : (struct entering){get(node->inbox[node->children], at),
                                                                    get(node->inbox[node->children], second)};
    struct entering entering = whole;
    for (int child = node->children - 1; child >= 0; child--) {
        entering.below = get(node->outbox[child], at) + get(node->outbox[child], second) * whole.below;
        set(node->outbox[child], at, entering.below);
        set(node->outbox[child], second, entering.above);
        if (child > 0)
            entering.above = first_value(child_segment(node, child, at, decay, mean), decay, entering);
    }
}

static void run_couple(const struct patch *p)
{
    const struct node node = open_node(p);
    FOR_CELLS(p, ((struct box){{0}, {node.count, 1, 1}}), couple_modes(&node, at.i));
}

DEFINE_KERNEL(poisson_couple, .run = run_couple);
