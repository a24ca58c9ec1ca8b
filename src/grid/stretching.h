// Where the cells lie. A domain is a core of cubes, which growing cells may extend beyond any of its faces.
//
// A *place* is a position in the core's cells: position = origin + spacing * place. In the core a face's place is its
// index, so what keeps to the core need not know of the extensions.
#pragma once

#include "grid/grid.h"

BEGIN_C_FUNCTIONS

// The cells that fill `length`, in the core's cells, with widths of 1, r, r^2 and so on. r is at most `ratio`, unless
// it would then have to be under 1. Returns a count of -1 if it would take over `most`.
struct extension fit_extension(double length, double ratio, int most);

// Adds cells to a domain that is so far only its core, by 2 axis + side.
void extend_domain(struct domain *domain, const struct extension extensions[6]);

// The core as a domain of its own.
struct domain core_of(const struct domain *domain);

// Of a cell, in the core's cells. A ghost is as wide as its mirror image, or as its image across a period.
double width_of_cell(const struct domain *domain, int axis, int index);

// Of a cell's low face, from 0 to the count of cells. A fraction of an index goes that share of the way across its
// cell.
double place_at(const struct domain *domain, int axis, double index);

// Its inverse, but whole at the cells' centres and linear between them.
double index_of_place(const struct domain *domain, int axis, double place);

double position_at(const struct domain *domain, int axis, double index);

// The position of a cell's centre, or of its low face along `face_axis` unless that is negative.
void cell_position(const struct grid *grid, const int index[3], int face_axis, double position[3]);

// It is 0 along z in 2D.
void cell_size(const struct grid *grid, const int index[3], double size[3]);

// The position of a face of the domain, and the distance between two.
double box_end(const struct domain *domain, int axis, int side);
double box_length(const struct domain *domain, int axis);

// Whether y_min is the axis, and not the inner wall of a ring.
bool reaches_axis(const struct domain *domain);

// A cell's factor of its volume in compute/metrics.h's units: its width, and along a radius also that over the mean.
double cell_measure(const struct domain *domain, int axis, int index);
double volume_of_cell(const struct grid *grid, const int index[3]);

END_C_FUNCTIONS
