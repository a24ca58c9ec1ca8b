// What differs between a CPU core and a GPU, apart from the loops of loops.h. Pointers to values are in the device's
// own memory, and on a GPU each call only queues its work.
#pragma once

#include "compute/transform.h"
#include "grid/ghosts.h"

// Rows of adjacent values, in planes.
struct pitch {
    ptrdiff_t row, plane;
};

struct block_copy {
    double *to;
    const double *from;
    struct pitch to_pitch, from_pitch;
    int extent[3];
};

// Some values that have a field's layout and boundary rules, and the axes across which their ghosts are due.
struct ghost_request {
    double *values;
    enum field field;
    int depth, first_axis, end_axis;
};

enum { MOST_HALO_FIELDS = 12 };

struct ghost_requests {
    struct ghost_request list[MOST_HALO_FIELDS];
    int count;
};

struct patch;

struct device {
    const struct transform *transforms; // along x, and in 3D along y, with their tables on this device
    void (*copy)(const struct patch *p, struct block_copy copy);
    void (*fill_ghosts)(const struct patch *p, const struct ghost_request *requests, int count);
    // `work` is the start of the scratch that poisson_scratch_size() allows for it.
    void (*transform)(const struct device *device, int axis, bool inverse, struct lines lines, double *work);
    // A list of pointers that the device's loops can read, until the next call.
    double *const *(*lend_pointers)(const struct device *device, double *const *pointers, int count);
};

struct device cpu_device(const struct transform transforms[2]);

// The doubles in a vector of the CPU kernels that are in use.
int vector_width(void);
