// What the kernels of the Poisson solver share with the tasks that connect them. Their context is the struct poisson.
//
// Transforms along every axis but the last leave, for each mode, x[k-1] - (2 + lambda) x[k] + x[k+1] = f[k].
// With r + 1 / r = 2 + lambda that factors into two stable recursions,
//   a[k] = f[k] + r a[k-1]  upwards,      x[k] = r (x[k+1] - a[k])  downwards.
// Each tile runs the first from a = 0 and sends two moments per mode. Small tasks join those up a tree, and on the way
// back down find the a and x that enter every tile. Each tile then runs the second.
// Along a radius and on a stretched grid the coefficients vary, and variable_recursion.h has the two recursions.
#pragma once

#include "compute/transform.h"
#include "grid/boundary.h"

// A node of the tree has from FAN to 2 FAN - 1 children, or fewer at the root, and its first tiles share its modes.
// So no tile's messages grow with the height of its column.
enum { FAN = 8 };

BEGIN_C_FUNCTIONS

struct poisson {
    struct transform transform[2]; // along x, and in 3D along y
    enum line_ends last_ends;
    int stacked;   // tiles along the last axis
    int abreast;   // tiles along y in 3D; more than one makes pencils
    int couplings; // tasks that share a node's modes
    int terms;     // per mode, in a message to or from one of them
};

bool create_poisson(struct poisson *poisson, const struct domain *domain, const struct boundaries *boundaries,
                    const int parts[3]);
void destroy_poisson(struct poisson *poisson);

static inline bool has_pivots(const struct domain *domain)
{
    return domain->is_axisymmetric || domain->is_stretched;
}

// The modes that a column of tiles solves: `height` rows of `width` x modes, from `first`. Rows are padded to `row`.
struct modes {
    int first, width, height, row, count;
};

struct modes column_modes(const struct poisson *poisson, const struct domain *domain, int column);

// Those of the column that a tile lies in.
static inline struct modes tile_modes(const struct poisson *poisson, const struct grid *grid)
{
    const int column = grid->domain.dims == 3 ? share_of(grid->domain.cells[1], poisson->abreast, grid->offset[1]) : 0;
    return column_modes(poisson, &grid->domain, column);
}

// The first of a column's modes that a coupling task takes.
static inline int coupling_start(const struct poisson *poisson, struct modes modes, int coupling)
{
    return CHUNK * share_start(modes.count / CHUNK, poisson->couplings, coupling);
}

static inline int coupling_modes(const struct poisson *poisson, struct modes modes, int coupling)
{
    return coupling_start(poisson, modes, coupling + 1) - coupling_start(poisson, modes, coupling);
}

// The message back from a coupling task ends with the mean of its first mode's f.
static inline size_t coupling_message_size(const struct poisson *poisson, struct modes modes, int coupling)
{
    return (size_t)poisson->terms * (size_t)coupling_modes(poisson, modes, coupling) + 1;
}

// The nodes of a level of the tree. Those of level 0 are the tiles of a column.
static inline int node_count(const struct poisson *poisson, int level)
{
    int count = poisson->stacked;
    for (; level > 0; level--)
        count = count >= 2 * FAN ? count / FAN : 1;
    return count;
}

static inline int first_child(const struct poisson *poisson, int level, int node)
{
    return share_start(node_count(poisson, level - 1), node_count(poisson, level), node);
}

static inline int first_tile(const struct poisson *poisson, int level, int node)
{
    for (; level > 0; level--)
        node = first_child(poisson, level, node);
    return node;
}

static inline int node_above(const struct poisson *poisson, int level, int tile)
{
    for (int below = 0; below < level; below++)
        tile = share_of(node_count(poisson, below), node_count(poisson, below + 1), tile);
    return tile;
}

// The doubles of scratch that any of the solver's kernels needs.
size_t poisson_scratch_size(const struct poisson *poisson, const struct domain *domain);

END_C_FUNCTIONS
