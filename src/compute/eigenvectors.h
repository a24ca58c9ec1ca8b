// The transform that diagonalises the second difference along a stretched axis, after Costa et al.'s CaNS-EIGEN.
//
// With the widths W of the cells, that operator is -W^-1 K for a symmetric K. So W^-1/2 K W^-1/2 = Q lambda Q^T, the
// transform is Q^T W^1/2, and its inverse W^-1/2 Q. LAPACK finds Q once, and the BLAS multiplies by it.
// Along a symmetric axis each mode is even or odd, and two products of half the size do.
#pragma once

#include "compute/transform.h"
#include "grid/grid.h"

enum { MOST_EIGENVECTORS = 8192 }; // whose two matrices take 1 GiB

// Returns false without memory. destroy_transform() frees it.
bool create_eigenvectors(struct transform *transform, const struct domain *domain, int axis, enum line_ends ends);

// As transform_lines(), with work space for PRODUCT_BATCH lines.
void multiply_lines(const struct transform *transform, bool inverse, struct lines lines, double *work);
