// The orthonormal real transforms that diagonalise the second difference along one axis.
//
// Two real lines go through the FFT as one complex line. Every kind of ends then takes the same three steps:
//   z_j = before_j x_order(j),   Z = DFT z,   X_k = after_k Z_k + conj(after_k) Z_partner(k)
// which gives Hartley's transform for a periodic axis, and Makhoul's (1980) cosine and sine transforms for the others.
// The inverse is the transpose. Along a stretched axis, eigenvectors.h takes their place.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { BATCH = 16, PRODUCT_BATCH = 200 }; // lines transformed together: by the FFT, and by eigenvectors

enum line_ends { ENDS_PERIODIC, ENDS_EVEN_EVEN, ENDS_ODD_ODD, ENDS_EVEN_ODD, ENDS_ODD_EVEN };

struct complex_factor {
    double re, im;
};

struct transform_entry {
    int order, partner;
    struct complex_factor before, after;
    double eigenvalue; // of minus the second difference, for this mode
};

struct transform {
    int n;
    struct transform_entry *entry;
    struct fftw_plan_s *plan;
    double *matrices; // in its place: those of the transform and of its inverse, n by n and by columns
    int odd_modes;    // the last of those, if the axis is symmetric
};

// Not thread-safe, as FFTW's planner is not. Returns false without memory.
bool create_transform(struct transform *transform, int n, enum line_ends ends);
void destroy_transform(struct transform *transform);

// The doubles of work space that transform_lines needs, aligned to 64 bytes.
static inline size_t transform_work_size(int n)
{
    return (size_t)3 * BATCH * (size_t)n;
}

// `count` lines in each of `planes` planes. Either a line's values or the lines themselves must be adjacent.
struct lines {
    double *data;
    ptrdiff_t along, across, plane;
    int count, planes;
};

// In place, on a CPU.
void transform_lines(const struct transform *transform, bool inverse, struct lines lines, double *work);
