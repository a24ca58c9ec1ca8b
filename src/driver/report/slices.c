#include "driver/report/sections.h"

#include <math.h>
#include <stdlib.h>

#include "driver/output/snapshot.h"
#include "driver/report/image.h"
#include "driver/report/spreading.h"

enum { MOST_PIXELS = 512 }; // along a side; a finer grid is sampled

// A plane of the grid: x across, and the last axis up.
struct plane {
    hid_t file;
    int dims, y, every, width, height;
    int first[2]; // cell, across and up
    double hole;  // an axisymmetric case's inner radius, in points; negative for any other case
};

// A vector gives its length. Returns NULL if the dataset is missing or has another shape.
static double *read_plane(struct plane plane, const char *name, int components)
{
    const int x = plane.dims - 1;
    const size_t points = (size_t)plane.width * (size_t)plane.height;
    hsize_t start[4] = {(hsize_t)plane.first[1], (hsize_t)plane.y}, step[4] = {(hsize_t)plane.every, 1, 1, 1},
            count[4] = {(hsize_t)plane.height, 1};
    start[x] = (hsize_t)plane.first[0];
    step[x] = (hsize_t)plane.every;
    count[x] = (hsize_t)plane.width;
    count[x + 1] = (hsize_t)components;
    const hid_t dataset = H5Dopen2(plane.file, name, H5P_DEFAULT), in_file = H5Dget_space(dataset);
    const hid_t in_memory = H5Screate_simple(1, &(hsize_t){points * (size_t)components}, NULL);
    double *values = allocate(points * (size_t)components, sizeof *values);
    const bool read = H5Sget_simple_extent_ndims(in_file) == plane.dims + (components > 1) &&
                      H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, step, count, NULL) >= 0 &&
                      H5Dread(dataset, H5T_NATIVE_DOUBLE, in_memory, in_file, H5P_DEFAULT, values) >= 0;
    H5Sclose(in_memory);
    H5Sclose(in_file);
    H5Dclose(dataset);
    for (size_t m = 0; m < points && components > 1; m++)
        values[m] = hypot(hypot(values[3 * m], values[3 * m + 1]), values[3 * m + 2]);
    if (read)
        return values;
    free(values);
    return NULL;
}

// The level C = 1/2, by marching squares between the cells' centres.
static void write_interface(FILE *page, struct plane plane, const double *fraction)
{
    const int corner[5][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    fputs("<path fill=\"none\" stroke=\"#fff\" stroke-width=\"1.5\" vector-effect=\"non-scaling-stroke\" d=\"", page);
    const struct box squares = {{0, -(plane.hole == 0)}, {plane.width - 1, plane.height - 1, 1}}; // across the axis too
    FOR_INDICES(squares, at)
        for (int edge = 0, found = 0; edge < 4; edge++) {
            const int *a = corner[edge], *b = corner[edge + 1];
            const double from = fraction[(at[1] + a[1] < 0 ? 0 : at[1] + a[1]) * plane.width + at[0] + a[0]] - 0.5;
            const double to = fraction[(at[1] + b[1] < 0 ? 0 : at[1] + b[1]) * plane.width + at[0] + b[0]] - 0.5,
                         share = from / (from - to);
            if ((from > 0) != (to > 0))
                fprintf(page, "%c%.2f %.2f", found++ % 2 ? 'L' : 'M', at[0] + 0.5 + a[0] + share * (b[0] - a[0]),
                        at[1] + 0.5 + a[1] + share * (b[1] - a[1]));
        }
    fputs("\"/>\n", page);
}

static void write_slice(FILE *page, struct plane plane, const char *name, const double *values, const double *fraction)
{
    double range[2];
    find_range(values, (size_t)plane.width * (size_t)plane.height, range);
    const bool is_mirrored = plane.hole >= 0;
    const double height = is_mirrored ? 2 * (plane.height + plane.hole) : plane.height;
    const double zoom = fmin(370.0 / plane.width, 440.0 / height);
    fprintf(page, "<figure><figcaption>%s</figcaption><svg role=\"img\" width=\"%.0f\" viewBox=\"0 0 %d %g\">", name,
            ceil(zoom * plane.width), plane.width, height);
    for (int half = 0; half <= is_mirrored; half++) {
        fprintf(page, "%s<g transform=\"matrix(1 0 0 %d 0 %g)\">\n", half ? "</g>" : "", half ? 1 : -1,
                half ? height - plane.height : plane.height);
        write_coloured(page, values, plane.width, plane.height, range);
        if (fraction)
            write_interface(page, plane, fraction);
    }
    fputs("</g></svg>", page);
    write_colour_bar(page, range);
    fputs("</figure>\n", page);
}

// Of some planes across y, the one with the most of the dispersed phase; the nearest to the middle among near equals.
static int choose_plane(struct plane plane, int first, int count, enum phase dispersed)
{
    int best = first + count / 2;
    double most = 0.5;
    for (int m = 0, every = 1 + count / 64; m * every < count; m++) {
        plane.y = first + (count / 2 + (m % 2 ? count - (m + 1) / 2 * every : m / 2 * every)) % count;
        double *fraction = read_plane(plane, "fraction", 1), amount = 0;
        for (int point = 0; fraction && point < plane.width * plane.height; point++)
            amount += dispersed == LIQUID ? fraction[point] : 1 - fraction[point];
        free(fraction);
        if (amount > 1.01 * most) {
            most = amount;
            best = plane.y;
        }
    }
    return best;
}

static const char *caption_of(const struct problem *problem, int field)
{
    return field == VELOCITY ? "speed" : dataset_name(problem, field);
}

static void write_whole_box(FILE *page, struct plane plane, const struct problem *problem)
{
    const struct domain *domain = &problem->domain;
    const int axes[2] = {0, domain->dims - 1};
    fprintf(page, "</div><p>Those show the core. The whole box is %g by %g:</p><div class=\"grid\">\n",
            box_length(domain, axes[0]), box_length(domain, axes[1]));
    const struct plane cells = {plane.file, plane.dims, plane.y, 1, domain->cells[axes[0]], domain->cells[axes[1]],
                                .hole = -1};
    FOR_DATASETS(problem, field) {
        double *values = field == FRACTION || field == MASS_FLUX
                             ? NULL
                             : read_plane(cells, dataset_name(problem, field), dataset_components(field));
        if (!values)
            continue;
        int size[2] = {cells.width, cells.height};
        values = spread_evenly(values, domain, axes, size);
        const double hole = domain->is_axisymmetric ? size[1] * box_end(domain, 1, 0) / box_length(domain, 1) : -1;
        write_slice(page, (struct plane){.width = size[0], .height = size[1], .hole = hole}, caption_of(problem, field),
                    values, NULL);
        free(values);
    }
}

void write_slices(FILE *page, const struct folder *folder, const struct problem *problem)
{
    char path[LONGEST_PATH];
    const struct domain *domain = &problem->domain;
    const struct domain core = core_of(domain);
    const int across = core.cells[0], up = core.cells[domain->dims - 1],
              every = 1 + ((across > up ? across : up) - 1) / MOST_PIXELS;
    struct plane plane = {open_to_read(snapshot_path(folder, last_snapshot(folder), path)),
                          domain->dims,
                          0,
                          every,
                          (across - 1) / every + 1,
                          (up - 1) / every + 1,
                          {domain->extension[0][0].cells, domain->extension[domain->dims - 1][0].cells},
                          domain->is_axisymmetric ? core.origin[1] / domain->spacing / every : -1};
    double time = 0;
    if (!read_attribute(plane.file, "time", H5T_NATIVE_DOUBLE, 0, &time)) {
        H5Fclose(plane.file);
        return;
    }
    fprintf(page, "<h2>Fields</h2><p>At t = %g, with x across and %c up", time, "xyz"[domain->dims - 1]);
    if (domain->dims == 3) {
        double origin[3] = {0};
        read_attribute(plane.file, "origin", H5T_NATIVE_DOUBLE, 3, origin);
        plane.y = choose_plane(plane, domain->extension[1][0].cells, core.cells[1], problem->physics.dispersed);
        fprintf(page, ", on the plane y = %g",
                origin[1] + position_at(domain, 1, plane.y + 0.5) - box_end(domain, 1, 0));
    }
    if (domain->is_axisymmetric)
        fputs(", mirrored about the axis", page);
    fputs(". The white line is the interface.</p><div class=\"grid\">\n", page);
    double *fraction = read_plane(plane, "fraction", 1);
    FOR_DATASETS(problem, field) {
        double *values = read_plane(plane, dataset_name(problem, field), dataset_components(field));
        if (values)
            write_slice(page, plane, caption_of(problem, field), values, fraction);
        free(values);
    }
    if (domain->dims == 3)
        write_view(page, plane.file, problem);
    if (domain->is_stretched)
        write_whole_box(page, plane, problem);
    write_wall_maps(page, plane.file, problem);
    fputs("</div>\n", page);
    free(fraction);
    H5Fclose(plane.file);
}
