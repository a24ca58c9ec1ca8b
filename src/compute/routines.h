// Ghosts and copies, as a kernel calls them between its loops.
//
// On a GPU each of those loops and calls is a launch of its own. A file that starts with `#define ONE_LAUNCH` instead
// runs each kernel whole on the GPU, with a barrier after each loop. It marks every function that has loops as a
// ROUTINE, names its kernels' functions with RUN(), and calls nothing that only the host has.
#pragma once

#include "compute/kernel.h"

#if defined(__cplusplus) && defined(ONE_LAUNCH)
#include "compute/cuda/whole.cuh"
#define ROUTINE [[maybe_unused]] static __device__ __forceinline__
#define RUN(routine) .launch = launch_whole<routine>
#define ON_DEVICE(p, call) call##_in_launch
#else
#define ROUTINE static inline __attribute__((unused))
#define RUN(routine) .run = (routine)
#define ON_DEVICE(p, call) (p)->device->call
#endif

// Fills the ghosts of `values` on the sides that no other tile supplies, by the rules of `field`, across some axes.
ROUTINE void fill_ghosts_across(const struct patch *p, enum field field, int depth, double *values, int first_axis,
                                int end_axis)
{
    const struct ghost_request request = {values, field, depth, first_axis, end_axis};
    ON_DEVICE(p, fill_ghosts)(p, &request, 1);
}

ROUTINE void fill_own_ghosts(const struct patch *p, enum field field, int depth, double *values)
{
    fill_ghosts_across(p, field, depth, values, 0, axis_count(&p->grid.domain));
}

// Copies between a box of values and a dense message, either way. Returns the box's size.
ROUTINE size_t copy_message(const struct patch *p, bool receives, double *message, double *box, struct pitch pitch,
                            const int extent[3])
{
    const struct pitch dense = {extent[0], (ptrdiff_t)extent[0] * extent[1]};
    ON_DEVICE(p, copy)
    (p, (struct block_copy){.to = receives ? box : message,
                            .from = receives ? message : box,
                            .to_pitch = receives ? pitch : dense,
                            .from_pitch = receives ? dense : pitch,
                            .extent = {extent[0], extent[1], extent[2]}});
    return (size_t)dense.plane * (size_t)extent[2];
}
