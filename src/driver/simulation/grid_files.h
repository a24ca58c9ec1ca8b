// How snapshots, checkpoints and profiles say where their cells lie.
#pragma once

#include "base/hdf5_files.h"
#include "grid/stretching.h"

// The attributes of a box that has moved by `offset`. Collective.
bool write_grid_attributes(hid_t file, const struct domain *domain, const double offset[3]);

// Completes a domain that has its axes, cells and periods. Returns false if the file does not say, or is damaged.
bool read_grid_attributes(hid_t file, struct domain *domain);

// The centres of the cells along an axis. With a `sign` of -1 they are those of its mirror image, in ascending order.
bool write_centres(hid_t file, const char *name, const struct domain *domain, int axis, double offset, int sign);

// The centres under the axis's name and, on a stretched grid, the faces between the cells.
bool write_coordinate(hid_t file, const struct domain *domain, int axis, double offset);
