#include "driver/simulation/grid_files.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/allocate.h"

bool write_grid_attributes(hid_t file, const struct domain *domain, const double offset[3])
{
    double corner[3], ratios[6];
    int cells[6];
    for (int face = 0; face < 6; face++) {
        corner[face / 2] = box_end(domain, face / 2, 0) + offset[face / 2];
        cells[face] = domain->extension[face / 2][face % 2].cells;
        ratios[face] = cells[face] ? domain->extension[face / 2][face % 2].ratio : 1;
    }
    bool written = write_attribute(file, "origin", H5T_NATIVE_DOUBLE, (size_t)domain->dims, corner);
    written &= write_attribute(file, "axisymmetric", H5T_NATIVE_INT, 0, &(int){domain->is_axisymmetric});
    written &= write_attribute(file, "spacing", H5T_NATIVE_DOUBLE, 0, &domain->spacing);
    if (domain->is_stretched) {
        written &= write_attribute(file, "extension_cells", H5T_NATIVE_INT, 6, cells);
        written &= write_attribute(file, "extension_ratios", H5T_NATIVE_DOUBLE, 6, ratios);
    }
    return written;
}

static bool read_extensions(hid_t file, struct domain *domain, struct extension extensions[6])
{
    double ratios[6];
    int cells[6];
    if (!read_attribute(file, "extension_cells", H5T_NATIVE_INT, 6, cells) ||
        !read_attribute(file, "extension_ratios", H5T_NATIVE_DOUBLE, 6, ratios))
        return false;
    for (int face = 0; face < 6; face++) {
        if (cells[face] < 0 || cells[face] >= domain->cells[face / 2] || !(ratios[face] >= 1 && ratios[face] <= 3))
            return false;
        domain->cells[face / 2] -= cells[face];
        extensions[face] = (struct extension){cells[face], ratios[face]};
    }
    return true;
}

bool read_grid_attributes(hid_t file, struct domain *domain)
{
    struct domain found = {.dims = domain->dims};
    struct extension extensions[6] = {{0}};
    double corner[3] = {0};
    int is_axisymmetric = 0;
    for (int a = 0; a < 3; a++) {
        found.cells[a] = domain->cells[a];
        found.periodic[a] = domain->periodic[a];
    }
    read_attribute(file, "axisymmetric", H5T_NATIVE_INT, 0, &is_axisymmetric);
    if (!read_attribute(file, "spacing", H5T_NATIVE_DOUBLE, 0, &found.spacing) ||
        !read_attribute(file, "origin", H5T_NATIVE_DOUBLE, (size_t)found.dims, corner) ||
        (H5Aexists(file, "extension_cells") != 0 && !read_extensions(file, &found, extensions)))
        return false;
    found.is_axisymmetric = is_axisymmetric;
    extend_domain(&found, extensions);
    for (int a = 0; a < 3; a++)
        found.origin[a] = corner[a] - end_place(&found, a, 0) * found.spacing;
    *domain = found;
    return true;
}

static bool write_positions(hid_t file, const char *name, const struct domain *domain, int axis, double first,
                            int count, int sign)
{
    double *positions = allocate((size_t)count, sizeof *positions);
    for (int m = 0; m < count; m++)
        positions[m] = sign * position_at(domain, axis, first + (sign > 0 ? m : count - 1 - m));
    const bool written = write_table(file, name, (size_t)count, 0, positions);
    free(positions);
    return written;
}

bool write_centres(hid_t file, const char *name, const struct domain *domain, int axis, double offset, int sign)
{
    struct domain moved = *domain;
    moved.origin[axis] += offset;
    return write_positions(file, name, &moved, axis, 0.5, domain->cells[axis], sign);
}

bool write_coordinate(hid_t file, const struct domain *domain, int axis, double offset)
{
    char faces[8];
    snprintf(faces, sizeof faces, "%s_faces", axis_name(axis));
    struct domain moved = *domain;
    moved.origin[axis] += offset;
    return write_centres(file, axis_name(axis), domain, axis, offset, 1) &&
           (!domain->is_stretched || (write_positions(file, faces, &moved, axis, 0, domain->cells[axis] + 1, 1) &&
                                      make_coordinate(file, faces)));
}
