#include "driver/simulation/resampling.h"

#include <math.h>

#include "codelets/setup/cell_fraction.h"

enum interpolation {
    LINEAR,
    CUBIC,
    OF_MEANS // cubic, for values that are each the mean of two faces: that added an eighth of the second difference
};

static void find_weights(enum interpolation kind, double s, double weight[4])
{
    const double low = kind == LINEAR ? 0 : (s - 1) * s * (2 - s) / 6 - (kind == OF_MEANS) * (1 - s) / 8;
    const double high = kind == LINEAR ? 0 : (s - 1) * s * (1 + s) / 6 - (kind == OF_MEANS) * s / 8;
    // The linear weights, and those two of the second differences at the two middle points.
    weight[0] = low;
    weight[1] = 1 - s - 2 * low + high;
    weight[2] = s + low - 2 * high;
    weight[3] = high;
}

// `place` counts the snapshot's cells, and is whole at their centres. A velocity has a `component`, and a scalar -1.
static double interpolated(const struct layers *layers, const double place[3], int component)
{
    const struct domain *domain = &layers->domain;
    double weight[3][4] = {{0}, {0}, {0, 1}}, sum = 0;
    ptrdiff_t index[3][4] = {{0}}, apart = layers->components;
    for (int a = 0; a < axis_count(domain); apart *= domain->cells[a++]) {
        const int below = (int)floor(place[a]);
        find_weights(component < 0 ? LINEAR : a == component ? OF_MEANS : CUBIC, place[a] - below, weight[a]);
        for (int m = 0; m < 4; m++)
            index[a][m] =
                apart * (a == domain->dims - 1 ? below + m - 1 - layers->first : inside(domain, a, below + m - 1));
    }
    for (int k = 0; k < 4; k++)
        for (int j = 0; j < 4; j++)
            for (int i = 0; i < 4 && weight[2][k] * weight[1][j] != 0; i++)
                sum += weight[2][k] * weight[1][j] * weight[0][i] *
                       layers->values[index[0][i] + index[1][j] + index[2][k] + (component < 0 ? 0 : component)];
    return sum;
}

double value_at_place(const struct layers *layers, const double place[3])
{
    return interpolated(layers, place, -1);
}

// The boxes are the same, but may have moved.
double place_in_layers(const struct domain *from, const struct domain *to, int axis, double index)
{
    if (axis >= to->dims)
        return 0;
    if (!from->is_stretched && !to->is_stretched)
        return index * ((double)from->cells[0] / to->cells[0]) - 0.5;
    const double from_corner = (place_at(to, axis, index) - end_place(to, axis, 0)) * (to->spacing / from->spacing);
    const double place = index_of_place(from, axis, end_place(from, axis, 0) + from_corner);
    return fabs(place - round(place)) < 1e-5 ? round(place) : place;
}

static void find_place(const struct layers *layers, const struct grid *grid, const int cell[3], int face_axis,
                       double place[3])
{
    for (int a = 0; a < 3; a++)
        place[a] =
            place_in_layers(&layers->domain, &grid->domain, a, grid->offset[a] + cell[a] + (a == face_axis ? 0 : 0.5));
}

double resampled_scalar(const struct layers *layers, const struct grid *grid, const int cell[3])
{
    double place[3];
    find_place(layers, grid, cell, -1, place);
    return interpolated(layers, place, -1);
}

static double depth_in_liquid(void *layers, const double place[3])
{
    return interpolated(layers, place, -1) - 0.5;
}

// On another grid the liquid is where the snapshot's fraction passes a half, which keeps the interface sharp.
double resampled_fraction(const struct layers *layers, const struct grid *grid, const int cell[3])
{
    double place[3] = {0}, size[3] = {0};
    bool is_same_cell = true;
    find_place(layers, grid, cell, -1, place);
    for (int a = 0; a < axis_count(&grid->domain); a++) {
        size[a] = layers->domain.is_stretched || grid->domain.is_stretched
                      ? width_of_cell(&grid->domain, a, grid->offset[a] + cell[a]) * grid->domain.spacing /
                            (width_of_cell(&layers->domain, a, (int)round(place[a])) * layers->domain.spacing)
                      : (double)layers->domain.cells[0] / grid->domain.cells[0];
        is_same_cell &= fabs(size[a] - 1) < 1e-5 && place[a] == round(place[a]);
    }
    return is_same_cell ? interpolated(layers, place, -1)
                        : positive_share((struct level_function){depth_in_liquid, (void *)layers}, place, size);
}

double resampled_velocity(const struct layers *layers, const struct grid *grid, const int cell[3], int axis)
{
    double place[3];
    find_place(layers, grid, cell, axis, place);
    return interpolated(layers, place, axis);
}
