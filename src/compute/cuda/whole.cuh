// A kernel in one launch, and the ghosts and copies inside such a launch. See routines.h.
#pragma once

#include "compute/cuda/launch.cuh"

[[maybe_unused]] static __device__ void copy_value(const struct block_copy *copy, const int at[3])
{
    copy->to[at[0] + at[1] * copy->to_pitch.row + at[2] * copy->to_pitch.plane] =
        copy->from[at[0] + at[1] * copy->from_pitch.row + at[2] * copy->from_pitch.plane];
}

// Each of these ends with a barrier.
[[maybe_unused]] static __device__ __noinline__ void copy_in_launch(const struct patch *, struct block_copy copy)
{
    const cover points({{}, {copy.extent[0], copy.extent[1], copy.extent[2]}});
    EACH_POINT(points, copy_value(&copy, at_))
    sync_grid();
}

[[maybe_unused]] static __device__ __noinline__ void
fill_ghosts_in_launch(const struct patch *p, const struct ghost_request *requests, int count)
{
    for (int axis = 0; axis < p->grid.domain.dims; axis++) {
        bool is_due = false;
        for (const struct ghost_request *request = requests; request < requests + count; request++) {
            if (axis < request->first_axis || axis >= request->end_axis)
                continue;
            is_due = true;
            const struct ghost_plan plan = plan_request(p, request, axis);
            const cover sheet({{}, {plan.lines[0], plan.lines[1], 1}});
            EACH_POINT(sheet, {
                double *line = request->values + plan.first + at_[0] * plan.apart[0] + at_[1] * plan.apart[1];
                FOR_GHOST_LAYERS(&plan, line[layer.to * plan.across] = ghost_value(
                                            layer, line, plan.across,
                                            value_on_face(&plan, side, line, at_[1] * plan.values_row + at_[0])))
            })
        }
        if (is_due)
            sync_grid();
    }
}

template <void (*run)(const struct patch *)> struct whole_kernel {
    struct ghost_requests afterwards;

    __device__ void operator()(const struct patch *p) const
    {
        run(p);
        fill_ghosts_in_launch(p, afterwards.list, afterwards.count);
    }
};

template <void (*run)(const struct patch *)>
static void launch_whole(const struct patch *p, const struct ghost_requests *afterwards)
{
    struct patch patch = patch_for_gpu(p);
    patch.inbox = p->device->lend_pointers(p->device, p->inbox, p->inbox_count + p->outbox_count);
    patch.outbox = patch.inbox + p->inbox_count;
    launch_with_barriers(p->device, patch, cover(cells_with_ghosts(&p->grid, GHOSTS)).blocks,
                         whole_kernel<run>{*afterwards});
}
