// The layout of one tile. Every field of a tile has this layout, so one index serves them all.
// A velocity component lives on the low face of its cell.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "grid/portable.h"

enum {
    GHOSTS = 4, // three split sweeps, or half a height column, reach this far
    CHUNK = 8,  // cells in a cache line and in the widest vector
};

// What lies past one side of a tile.
enum side {
    SIDE_BOUNDARY, // a face of the domain that is not periodic
    SIDE_WRAPS,    // the same tile, across a periodic face
    SIDE_SHARED,   // another tile
};

// The cells lo <= index < hi.
struct box {
    int lo[3], hi[3];
};

// The cells beyond a face of the core. The first is as wide as the core's, and each other `ratio` times the last.
struct extension {
    int cells;
    double ratio;
};

// stretching.h says where its cells lie.
struct domain {
    int dims;
    int cells[3]; // with those of the extensions; 1 along z in 2D
    bool periodic[3];
    double origin[3];     // the lowest corner, if all cells were cubes
    double spacing;       // of the core
    bool is_axisymmetric; // x runs along the axis, and y is the radius
    bool is_stretched;    // it has an extension, and the rest is set
    int cells_per_doubling;
    struct extension extension[3][2];
    double ends[3][2]; // the places of its faces
};

struct grid {
    struct domain domain;
    int n[3];      // own cells
    int offset[3]; // of the first own cell in the domain
    int parts[3];  // tiles along each axis
    enum side side[3][2];
    ptrdiff_t stride[3];
    ptrdiff_t first; // where cell (0, 0, 0) lies in a field's storage
    size_t size;     // of a field's storage, in values
    int level;       // in the multigrid
    int band_shift;  // a bit of the band map covers 1 << band_shift cells
    // For axisymmetric metrics: 1 / stride[1], the first own row's radius in cells, and 1 / mean_radius().
    double per_row, first_radius, per_mean_radius;
};

// The last tile's, which is at least as large as any other along each axis.
struct grid largest_grid(const struct domain *domain, const int parts[3]);

// Where part `part` starts when `count` items are cut into `parts` even shares.
PORTABLE int share_start(int count, int parts, int part)
{
    return (int)((long long)count * part / parts);
}

PORTABLE int share_size(int count, int parts, int part)
{
    return share_start(count, parts, part + 1) - share_start(count, parts, part);
}

// The part that holds an item.
PORTABLE int share_of(int count, int parts, int item)
{
    return (int)(((long long)(item + 1) * parts - 1) / count);
}

PORTABLE int axis_count(const struct domain *domain)
{
    return domain->dims == 2 ? 2 : 3;
}

PORTABLE double domain_cell_count(const struct domain *domain)
{
    return (double)domain->cells[0] * domain->cells[1] * domain->cells[2];
}

PORTABLE struct box core_cells(const struct domain *domain)
{
    struct box core;
    for (int a = 0; a < 3; a++) {
        core.lo[a] = domain->extension[a][0].cells;
        core.hi[a] = domain->cells[a] - domain->extension[a][1].cells;
    }
    return core;
}

PORTABLE bool is_extended(const struct domain *domain, int axis)
{
    return domain->extension[axis][0].cells || domain->extension[axis][1].cells;
}

// Whether long cells lie past a face of the core, be it across a period.
PORTABLE bool borders_extension(const struct domain *domain, int axis, int side)
{
    return domain->periodic[axis] ? is_extended(domain, axis) : domain->extension[axis][side].cells > 0;
}

PORTABLE double end_place(const struct domain *domain, int axis, int side)
{
    return domain->is_stretched ? domain->ends[axis][side] : side * domain->cells[axis];
}

// In the core's cells, and as if all were cubes.
PORTABLE double mean_radius(const struct domain *domain)
{
    return domain->origin[1] / domain->spacing + 0.5 * domain->cells[1];
}

// What the unit of compute/metrics.h's areas measures. That of its volumes is h times this.
double unit_area(const struct domain *domain);

// One axis's factor of the domain's volume in those units. Without extensions it is the count of cells.
PORTABLE double domain_measure(const struct domain *domain, int axis)
{
    const double low = end_place(domain, axis, 0), high = end_place(domain, axis, 1);
    return domain->is_stretched && domain->is_axisymmetric && axis == 1
               ? (high - low) * (domain->origin[1] / domain->spacing + 0.5 * (low + high)) / mean_radius(domain)
               : high - low;
}

PORTABLE double domain_volume(const struct domain *domain)
{
    return domain_measure(domain, 0) * domain_measure(domain, 1) * domain_measure(domain, 2);
}

PORTABLE ptrdiff_t cell_index(const struct grid *grid, int i, int j, int k)
{
    return i + j * grid->stride[1] + k * grid->stride[2];
}

PORTABLE struct box own_cells(const struct grid *grid)
{
    return (struct box){.hi = {grid->n[0], grid->n[1], grid->n[2]}};
}

// Sets the strides and sizes that follow from a grid's own cells.
PORTABLE void lay_out(struct grid *grid)
{
    const int z_ghosts = grid->domain.dims == 3 ? GHOSTS : 0;
    grid->stride[0] = 1;
    grid->stride[1] = (ptrdiff_t)((grid->n[0] + 2 * GHOSTS + CHUNK - 1) / CHUNK) * CHUNK;
    grid->stride[2] = grid->stride[1] * (grid->n[1] + 2 * GHOSTS);
    // Each row's first own cell starts a cache line. The margins take the spare lanes of the outermost vectors.
    grid->first = CHUNK + cell_index(grid, 0, GHOSTS, z_ghosts);
    grid->size = (size_t)(grid->stride[2] * (grid->n[2] + 2 * z_ghosts)) + (size_t)3 * CHUNK;
    for (grid->band_shift = 3; grid->n[0] >> grid->band_shift >= 64;)
        grid->band_shift++;
    if (!grid->domain.is_axisymmetric)
        return;
    grid->per_row = 1 / (double)grid->stride[1];
    grid->first_radius = grid->domain.origin[1] / grid->domain.spacing + grid->offset[1] + 0.5;
    grid->per_mean_radius = 1 / mean_radius(&grid->domain);
}

PORTABLE enum side side_kind(bool periodic, int parts, bool at_domain_face)
{
    if (at_domain_face && !periodic)
        return SIDE_BOUNDARY;
    return parts == 1 ? SIDE_WRAPS : SIDE_SHARED;
}

// The tile at `place` when each axis is cut into `parts`.
PORTABLE struct grid make_grid(const struct domain *domain, const int parts[3], const int place[3])
{
    struct grid grid = {.domain = *domain};
    for (int a = 0; a < 3; a++) {
        grid.parts[a] = parts[a];
        grid.offset[a] = share_start(domain->cells[a], parts[a], place[a]);
        grid.n[a] = share_size(domain->cells[a], parts[a], place[a]);
        grid.side[a][0] = side_kind(domain->periodic[a], parts[a], place[a] == 0);
        grid.side[a][1] = side_kind(domain->periodic[a], parts[a], place[a] == parts[a] - 1);
    }
    lay_out(&grid);
    return grid;
}

PORTABLE size_t box_size(struct box box)
{
    return (size_t)(box.hi[0] - box.lo[0]) * (size_t)(box.hi[1] - box.lo[1]) * (size_t)(box.hi[2] - box.lo[2]);
}

// About half of the cells along an axis. A multigrid cannot halve an odd period, so a period is 7 or less times 2^k.
int coarse_cells(const struct domain *domain, int axis);

// The own cells and `depth` layers of ghosts all round.
PORTABLE struct box cells_with_ghosts(const struct grid *grid, int depth)
{
    struct box box = own_cells(grid);
    for (int a = 0; a < axis_count(&grid->domain); a++) {
        box.lo[a] -= depth;
        box.hi[a] += depth;
    }
    return box;
}

// The own cells and `depth` layers of each neighbouring tile: where a stage may repeat a neighbour's work.
PORTABLE struct box cells_with_overlap(const struct grid *grid, int depth)
{
    struct box box = own_cells(grid);
    for (int a = 0; a < axis_count(&grid->domain); a++) {
        box.lo[a] -= grid->side[a][0] == SIDE_SHARED ? depth : 0;
        box.hi[a] += grid->side[a][1] == SIDE_SHARED ? depth : 0;
    }
    return box;
}

PORTABLE struct box row_starts(struct box cells)
{
    cells.lo[0] = 0;
    cells.hi[0] = 1;
    return cells;
}

// The cells that two boxes share, which may be none.
PORTABLE struct box common_cells(struct box box, struct box other)
{
    for (int a = 0; a < 3; a++) {
        box.lo[a] = box.lo[a] > other.lo[a] ? box.lo[a] : other.lo[a];
        box.hi[a] = box.hi[a] < other.hi[a] ? box.hi[a] : other.hi[a];
    }
    return box;
}

PORTABLE bool is_empty(struct box box)
{
    return box.lo[0] >= box.hi[0] || box.lo[1] >= box.hi[1] || box.lo[2] >= box.hi[2];
}

// Visits the cells of a box one at a time, x fastest; `at` is an int[3].
#define FOR_INDICES(box, at)                                                                                           \
    for (int at[3] = {0, 0, (box).lo[2]}; (at)[2] < (box).hi[2]; (at)[2]++)                                            \
        for ((at)[1] = (box).lo[1]; (at)[1] < (box).hi[1]; (at)[1]++)                                                  \
            for ((at)[0] = (box).lo[0]; (at)[0] < (box).hi[0]; (at)[0]++)

// An index along a periodic axis, brought into its range.
static inline int wrapped(int index, int count)
{
    return (index % count + count) % count;
}

static inline const char *axis_name(int axis)
{
    return axis == 0 ? "x" : axis == 1 ? "y" : "z";
}
