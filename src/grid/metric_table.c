#include "grid/metric_table.h"

#include <math.h>
#include <stdlib.h>

#include "grid/stretching.h"

// A cell along one axis. Its factors are those of the area of a cross-section.
struct span {
    double centre, width, radius, measure;
    double centre_factor, low_factor, gap;
};

static double low_face_place(const struct domain *domain, int axis, int index)
{
    const int inside = index < 0 ? 0 : index > domain->cells[axis] ? domain->cells[axis] : index;
    double place = place_at(domain, axis, inside);
    for (int ghost = index; ghost < inside; ghost++)
        place -= width_of_cell(domain, axis, ghost);
    for (int ghost = inside; ghost < index; ghost++)
        place += width_of_cell(domain, axis, ghost);
    return place;
}

// The floor of the radius is for the ghosts inside a narrow ring, one of which may be centred on the axis.
static struct span span_of(const struct domain *domain, int axis, int index)
{
    const double low = low_face_place(domain, axis, index), width = width_of_cell(domain, axis, index);
    struct span cell = {
        low + 0.5 * width, width, 1, width, 1, 1, 0.5 * (width + width_of_cell(domain, axis, index - 1))};
    if (!domain->is_axisymmetric || axis != 1)
        return cell;
    const double axis_place = reaches_axis(domain) ? place_at(domain, 1, 0) : -domain->origin[1] / domain->spacing;
    cell.radius = fmax(fabs(cell.centre - axis_place), 0.25 * width);
    cell.centre_factor = cell.radius / mean_radius(domain);
    cell.low_factor = fabs(low - axis_place) / mean_radius(domain);
    cell.measure = width * cell.centre_factor;
    return cell;
}

// `cells` are the one below, the cell itself and the next.
static void find_entries(const struct domain *domain, int axis, const struct span cells[3],
                         double entry[METRIC_ENTRIES])
{
    const struct span own = cells[1];
    const bool is_radial = domain->is_axisymmetric && axis == 1;
    const double face_factor = is_radial ? fmax(own.low_factor, 0.5 * own.gap / mean_radius(domain)) : 1;
    entry[CENTRE_PLACE] = own.centre;
    entry[CENTRE_RADIUS] = own.radius;
    entry[CELL_WIDTH] = own.width;
    entry[PER_WIDTH] = 1 / own.width;
    entry[PER_GAP] = 1 / own.gap;
    entry[CELL_MEASURE] = own.measure;
    entry[PER_CELL_MEASURE] = 1 / own.measure;
    entry[FACE_FACTOR] = own.low_factor;
    entry[PER_FACE_FACTOR] = 1 / face_factor;
    entry[FACE_MEASURE] = face_factor * own.gap;
    entry[PER_FACE_RADIUS] = is_radial ? 1 / (face_factor * mean_radius(domain)) : 0;
    for (int side = 0; side < 2; side++) {
        entry[FACE_WEIGHT + side] = cells[1 + side].low_factor / own.measure;
        entry[FACE_COUPLING + side] = entry[FACE_WEIGHT + side] / cells[1 + side].gap;
        entry[SIDE_WEIGHT + side] = cells[side].centre_factor / entry[FACE_MEASURE];
        entry[SIDE_COUPLING + side] = entry[SIDE_WEIGHT + side] / cells[side].width;
        entry[CELL_SHARE + side] = cells[side].measure / entry[FACE_MEASURE];
    }
    for (int m = 0; m < 3; m++)
        entry[THROUGH_WEIGHT + m] = cells[m].low_factor / entry[FACE_MEASURE];
}

double *tabulate_metrics(const struct domain *domain)
{
    double *table = aligned_alloc(CHUNK * sizeof *table, metric_table_size(domain) * sizeof *table);
    for (int a = 0; a < 3 && table; a++)
        for (int index = -METRIC_MARGIN; index < metric_length(domain, a) - METRIC_MARGIN; index++) {
            struct span cells[3];
            double entry[METRIC_ENTRIES];
            for (int m = 0; m < 3; m++)
                cells[m] = span_of(domain, a, index - 1 + m);
            find_entries(domain, a, cells, entry);
            for (int m = 0; m < METRIC_ENTRIES; m++)
                table[metric_place(domain, a, index, m)] = entry[m];
        }
    return table;
}
