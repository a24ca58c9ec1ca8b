// The size of cells and faces. Kernels weigh fluxes, differences and sums with these, so a geometry is stated here
// alone. Lengths are in the core's cells, and unit_area() turns areas and volumes into the case's units.
//
// Among cubes a metric is 1 and costs nothing, or in axisymmetry it follows from the radius. A file that starts with
// `#define VISITS_LONG_CELLS` is compiled again with STRETCHED, where each is an entry of grid/metric_table.h. Any
// other file keeps to the interface, and so to the cubes of the core.
#pragma once

#include "compute/site.h"
#include "grid/metric_table.h"

#ifndef AXISYMMETRIC
#define AXISYMMETRIC 0
#endif
#ifndef STRETCHED
#define STRETCHED 0
#endif

#if STRETCHED
typedef real metric;

INLINE real tabulated(const struct patch *p, struct site at, int axis, int entry)
{
    const double *first = p->metrics + metric_place(&p->grid.domain, axis, p->grid.offset[axis], 0);
    return axis == 0 ? get(first, entry * metric_length(&p->grid.domain, 0) + at.i)
                     : uniform(first[(ptrdiff_t)(axis == 1 ? at.j : at.k) * METRIC_ENTRIES + entry]);
}

#define METRIC(p, at, axis, entry, of_cubes) tabulated(p, at, axis, entry)
#define AS_REAL(value) (value)
#define AS_METRIC(value) uniform(value)
#else
typedef double metric; // the same in all lanes

#define METRIC(p, at, axis, entry, of_cubes) ((void)(p), (void)(at), (void)(axis), (of_cubes))
#define AS_REAL(value) uniform(value)
#define AS_METRIC(value) (value)
#endif

// h, the width of the core's cells.
INLINE double spacing_of(const struct patch *p)
{
    return p->grid.domain.spacing;
}

INLINE bool is_radial(int axis)
{
    return AXISYMMETRIC && axis == 1;
}

INLINE metric cell_width(const struct patch *p, struct site at, int axis)
{
    return METRIC(p, at, axis, CELL_WIDTH, 1);
}

INLINE metric per_width(const struct patch *p, struct site at, int axis)
{
    return METRIC(p, at, axis, PER_WIDTH, 1);
}

// 1 over the distance between the centres on either side of a cell's low face.
INLINE metric per_gap(const struct patch *p, struct site at, int axis)
{
    return METRIC(p, at, axis, PER_GAP, 1);
}

// The place of a cell's centre (grid/stretching.h), less another.
INLINE real centre_from(const struct patch *p, struct site at, int axis, double place)
{
    return STRETCHED ? AS_REAL(METRIC(p, at, axis, CENTRE_PLACE, 0)) - place
                     : domain_index(p, at, axis) + (0.5 - place);
}

// For the radial metrics of a cell that is known only by its place in a field.
INLINE struct site row_of(const struct patch *p, ptrdiff_t c)
{
    const int rows_before = 2 * GHOSTS; // so that the cast rounds down
    return (struct site){.c = c,
                         .j = (int)(((double)c + (GHOSTS + 0.5)) * p->grid.per_row + rows_before) - rows_before};
}

// Of a cube's centre. It is negative in the ghosts across the axis.
INLINE double signed_radius(const struct patch *p, struct site at)
{
    return at.j + p->grid.first_radius;
}

// The floor is for the ghosts inside a narrow ring, one of which may be centred on the axis.
INLINE metric cell_radius(const struct patch *p, struct site at)
{
    return METRIC(p, at, 1, CENTRE_RADIUS, fabs(signed_radius(p, at)) > 0.25 ? fabs(signed_radius(p, at)) : 0.25);
}

// One axis's factor of a cell's volume: its width, and along a radius also that over the mean.
INLINE metric measure_along(const struct patch *p, struct site at, int axis)
{
    return METRIC(p, at, axis, CELL_MEASURE, is_radial(axis) ? cell_radius(p, at) * p->grid.per_mean_radius : 1);
}

// The other axes' factors.
INLINE metric cross_section(const struct patch *p, struct site at, int axis)
{
    return DIMS == 2 ? measure_along(p, at, 1 - axis)
                     : measure_along(p, at, along_face(axis, 0)) * measure_along(p, at, along_face(axis, 1));
}

INLINE metric cell_volume(const struct patch *p, struct site at)
{
    return measure_along(p, at, 0) * cross_section(p, at, 0);
}

INLINE metric per_cell_volume(const struct patch *p, struct site at)
{
    metric inverse = METRIC(p, at, 0, PER_CELL_MEASURE, 1);
    UNROLLED(a, DIMS - 1)
        inverse *= METRIC(p, at, a + 1, PER_CELL_MEASURE, 1 / measure_along(p, at, a + 1));
    return inverse;
}

// An axis's own factor of the area of a cell's low face across it.
INLINE metric face_factor(const struct patch *p, struct site at, int axis)
{
    return is_radial(axis)
               ? METRIC(p, at, axis, FACE_FACTOR, fabs(signed_radius(p, at) - 0.5) * p->grid.per_mean_radius)
               : AS_METRIC(1);
}

INLINE metric face_area(const struct patch *p, struct site at, int axis)
{
    return face_factor(p, at, axis) * cross_section(p, at, axis);
}

// Its factor of the volume of that face's velocity, which reaches from centre to centre. The axis counts as half a cell
// out.
INLINE metric face_measure(const struct patch *p, struct site at, int axis)
{
    return METRIC(p, at, axis, FACE_MEASURE,
                  is_radial(axis) && face_factor(p, at, axis) < 0.5 * p->grid.per_mean_radius
                      ? 0.5 * p->grid.per_mean_radius
                      : face_factor(p, at, axis));
}

INLINE metric face_volume(const struct patch *p, struct site at, int axis)
{
    return face_measure(p, at, axis) * cross_section(p, at, axis);
}

// It is finite on the axis too.
INLINE metric per_face_area(const struct patch *p, struct site at, int axis)
{
    metric inverse = AS_METRIC(1);
    UNROLLED(a, DIMS)
        if (a != axis || is_radial(a))
            inverse *= METRIC(p, at, a, a == axis ? PER_FACE_FACTOR : PER_CELL_MEASURE, 1);
    return STRETCHED ? inverse : 1 / face_volume(p, at, axis);
}

// The area of a cell's low or high face over the cell's volume: what a flux through that face counts for in the cell.
INLINE metric face_weight(const struct patch *p, struct site at, int axis, int side)
{
    return is_radial(axis) ? METRIC(p, at, axis, FACE_WEIGHT + side,
                                    fabs(signed_radius(p, at) + (side - 0.5)) * (1 / cell_radius(p, at)))
                           : per_width(p, at, axis);
}

// The same over the distance to the next centre: what a difference across that face counts for.
INLINE metric face_coupling(const struct patch *p, struct site at, int axis, int side)
{
    return METRIC(p, at, axis, FACE_COUPLING + side, face_weight(p, at, axis, side));
}

// h times one axis's part of a divergence, from the fluxes on a cell's two faces.
INLINE real net_outflow(const struct patch *p, struct site at, int axis, real low, real high)
{
    return STRETCHED && !is_radial(axis) ? per_width(p, at, axis) * (high - low)
                                         : face_weight(p, at, axis, 1) * high - face_weight(p, at, axis, 0) * low;
}

// h^2 times its part of a Laplacian, from the differences across them.
INLINE real net_diffusion(const struct patch *p, struct site at, int axis, real low, real high)
{
    return face_coupling(p, at, axis, 1) * high - face_coupling(p, at, axis, 0) * low;
}

// h / r, on a cell's low face along an axis.
INLINE metric per_face_radius(const struct patch *p, struct site at, int axis)
{
    return is_radial(axis) ? METRIC(p, at, axis, PER_FACE_RADIUS, p->grid.per_mean_radius / face_volume(p, at, axis))
                           : p->grid.per_mean_radius / measure_along(p, at, 1) * cell_width(p, at, 1);
}

// The volume of the velocity along `a` is made of halves of the cell and of the one below it, and so is its low or high
// side across `b`. This is the area of a whole face of the cell, or of the one `below`, over that volume.
INLINE metric half_side_weight(const struct patch *p, struct site at, int a, int b, int side, bool below)
{
    if (STRETCHED)
        return a != b         ? face_weight(p, at, b, side) * METRIC(p, at, a, CELL_SHARE + !below, 1)
               : is_radial(a) ? METRIC(p, at, a, THROUGH_WEIGHT + 1 + side - below, 1)
                              : per_gap(p, at, a);
    const double shift = (is_radial(b) ? side - 0.5 : 0) - (is_radial(a) && below);
    return is_radial(a) || is_radial(b) ? fabs(signed_radius(p, at) + shift) * per_face_radius(p, at, a) : AS_METRIC(1);
}

// face_weight() and face_coupling() for the volume of a velocity.
INLINE metric side_weight(const struct patch *p, struct site at, int a, int b, int side)
{
    if (STRETCHED)
        return a != b ? face_weight(p, at, b, side) : METRIC(p, at, a, is_radial(a) ? SIDE_WEIGHT + side : PER_GAP, 1);
    return is_radial(b) ? 1 + (side - 0.5) * per_face_radius(p, at, a) : AS_METRIC(1);
}

INLINE metric side_coupling(const struct patch *p, struct site at, int a, int b, int side)
{
    return METRIC(p, at, b, (a == b ? SIDE_COUPLING : FACE_COUPLING) + side, side_weight(p, at, a, b, side));
}
