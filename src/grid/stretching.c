#include "grid/stretching.h"

#include <math.h>

// Of an extension's first cells.
static double length_of_cells(double ratio, double count)
{
    return ratio == 1 ? count : expm1(count * log1p(ratio - 1)) / (ratio - 1);
}

struct extension fit_extension(double length, double ratio, int most)
{
    const double slack = 1e-6; // of a cell, as in a length that was typed with few digits
    const double needed = ratio == 1 ? length : log1p(length * (ratio - 1)) / log(ratio);
    const double count = fmin(ceil(needed - slack), floor(length + slack));
    if (!(count <= most))
        return (struct extension){.cells = -1};
    if (length < count + slack)
        return (struct extension){(int)count, 1};
    double low = 1, high = ratio + 1;
    for (int halving = 0; halving < 64; halving++)
        *(length_of_cells(0.5 * (low + high), count) > length ? &high : &low) = 0.5 * (low + high);
    return (struct extension){(int)count, low};
}

void extend_domain(struct domain *domain, const struct extension extensions[6])
{
    double steepest = 1;
    for (int face = 0; face < 6; face++) {
        domain->extension[face / 2][face % 2] = extensions[face];
        domain->cells[face / 2] += extensions[face].cells;
        domain->origin[face / 2] -= face % 2 ? 0 : extensions[face].cells * domain->spacing;
        domain->is_stretched |= extensions[face].cells > 0;
        steepest = fmax(steepest, extensions[face].ratio);
    }
    domain->cells_per_doubling = (int)fmin(fmax(round(M_LN2 / log(steepest)), 1), 1 << 20);
    for (int a = 0; a < 3; a++) {
        domain->ends[a][0] = place_at(domain, a, 0);
        domain->ends[a][1] = place_at(domain, a, domain->cells[a]);
    }
}

struct domain core_of(const struct domain *domain)
{
    struct domain core = *domain;
    core.is_stretched = false;
    for (int a = 0; a < 3; a++) {
        core.cells[a] -= domain->extension[a][0].cells + domain->extension[a][1].cells;
        core.origin[a] += domain->extension[a][0].cells * domain->spacing;
        core.extension[a][0] = core.extension[a][1] = (struct extension){0};
    }
    return core;
}

double width_of_cell(const struct domain *domain, int axis, int index)
{
    const int count = domain->cells[axis];
    if (!domain->is_stretched)
        return 1;
    index = wrapped(index, domain->periodic[axis] ? count : 2 * count);
    index = index < count ? index : 2 * count - 1 - index;
    const struct box core = core_cells(domain);
    return index < core.lo[axis]    ? pow(domain->extension[axis][0].ratio, core.lo[axis] - 1 - index)
           : index >= core.hi[axis] ? pow(domain->extension[axis][1].ratio, index - core.hi[axis])
                                    : 1;
}

double place_at(const struct domain *domain, int axis, double index)
{
    const struct box core = core_cells(domain);
    const int side = index > core.hi[axis], edge = side ? core.hi[axis] : core.lo[axis], outwards = 2 * side - 1;
    const struct extension extension = domain->extension[axis][side];
    const double beyond = outwards * (index - edge), whole = fmin(floor(beyond), extension.cells - 1);
    if (!extension.cells || beyond <= 0)
        return index;
    return edge + outwards * (length_of_cells(extension.ratio, whole) + (beyond - whole) * pow(extension.ratio, whole));
}

double index_of_place(const struct domain *domain, int axis, double place)
{
    const struct box core = core_cells(domain);
    if (!domain->is_stretched || (place >= core.lo[axis] && place <= core.hi[axis]))
        return place - 0.5;
    int below = -1; // the last cell whose centre lies before the place
    for (int above = domain->cells[axis]; above - below > 1;)
        *(place_at(domain, axis, ((below + above) >> 1) + 0.5) > place ? &above : &below) = (below + above) >> 1;
    const double low = width_of_cell(domain, axis, below), high = width_of_cell(domain, axis, below + 1);
    return below + (place - place_at(domain, axis, below + 1) + 0.5 * low) / (0.5 * (low + high));
}

double position_at(const struct domain *domain, int axis, double index)
{
    return domain->origin[axis] + (domain->is_stretched ? place_at(domain, axis, index) : index) * domain->spacing;
}

void cell_position(const struct grid *grid, const int index[3], int face_axis, double position[3])
{
    position[2] = 0;
    for (int a = 0; a < grid->domain.dims; a++)
        position[a] = position_at(&grid->domain, a, grid->offset[a] + index[a] + (a == face_axis ? 0 : 0.5));
}

void cell_size(const struct grid *grid, const int index[3], double size[3])
{
    size[2] = 0;
    for (int a = 0; a < grid->domain.dims; a++)
        size[a] = width_of_cell(&grid->domain, a, grid->offset[a] + index[a]) * grid->domain.spacing;
}

double box_end(const struct domain *domain, int axis, int side)
{
    return position_at(domain, axis, side * domain->cells[axis]);
}

double box_length(const struct domain *domain, int axis)
{
    return (end_place(domain, axis, 1) - end_place(domain, axis, 0)) * domain->spacing;
}

bool reaches_axis(const struct domain *domain)
{
    return domain->is_axisymmetric &&
           fabs(box_end(domain, 1, 0)) <= (domain->extension[1][0].cells ? 1e-5 * domain->spacing : 0);
}

double cell_measure(const struct domain *domain, int axis, int index)
{
    const double width = width_of_cell(domain, axis, index);
    return domain->is_axisymmetric && axis == 1
               ? width * (domain->origin[1] / domain->spacing + place_at(domain, 1, index + 0.5)) / mean_radius(domain)
               : width;
}

double volume_of_cell(const struct grid *grid, const int index[3])
{
    double volume = 1;
    for (int a = 0; a < grid->domain.dims; a++)
        volume *= cell_measure(&grid->domain, a, grid->offset[a] + index[a]);
    return volume;
}
