// Pictures of a stretched grid, whose pixels are evenly spaced where its cells are not.
#pragma once

#include "grid/grid.h"

// Replaces the values of a plane's cells, along two axes of the whole box, by those at each pixel. It frees them, and
// changes `size` from cells to pixels.
double *spread_evenly(double *values, const struct domain *domain, const int axes[2], int size[2]);
