// Launches on a worker's stream, with one thread for each point of a box.
#pragma once

#include "compute/cuda/gpu.cuh"

#ifndef LAUNCH // the host stand-in has its own
#define LAUNCH(kernel, blocks, threads, stream, ...) kernel<<<blocks, threads, 0, stream>>>(__VA_ARGS__)
#define IN_PLACE(type) const __grid_constant__ type // read where the launch put it, and never copied to a thread
#endif

enum { BLOCK_THREADS = 128, WARP = 32 };

// Left to itself, ptxas spills a few registers to fit one more block on a multiprocessor.
enum { FEWEST_BLOCKS = 2 };

// A block is a warp or less along x, so that its loads coalesce, by some rows along y.
struct cover {
    struct box box;
    unsigned width, along_x, along_y, blocks;

    explicit cover(struct box cells) : box(cells), width(1)
    {
        int n[3];
        for (int a = 0; a < 3; a++)
            n[a] = cells.hi[a] > cells.lo[a] ? cells.hi[a] - cells.lo[a] : 0;
        while (width < WARP && (int)width < n[0])
            width *= 2;
        if (n[1] == 1)
            width = BLOCK_THREADS;
        along_x = (n[0] + width - 1) / width;
        along_y = (n[1] + threads().y - 1) / threads().y;
        blocks = along_x * along_y * n[2];
    }

    dim3 threads() const
    {
        return {width, BLOCK_THREADS / width};
    }

    // This thread's point in a block, if the box has it.
    __device__ bool find(unsigned block, int at[3]) const
    {
        at[0] = box.lo[0] + (int)(block % along_x * blockDim.x + threadIdx.x);
        at[1] = box.lo[1] + (int)(block / along_x % along_y * blockDim.y + threadIdx.y);
        at[2] = box.lo[2] + (int)(block / along_x / along_y);
        return at[0] < box.hi[0] && at[1] < box.hi[1];
    }
};

template <class Constants, class Body>
__global__ void __launch_bounds__(BLOCK_THREADS, FEWEST_BLOCKS)
    each_point(IN_PLACE(Constants) constants, const cover points, IN_PLACE(Body) body)
{
    int at[3];
    if (points.find(blockIdx.x, at))
        body(&constants, at[0], at[1], at[2]);
}

template <class Constants, class Body>
static void launch_over(const struct device *device, const Constants &constants, struct box box, Body body)
{
    const cover points(box);
    if (!points.blocks)
        return;
    LAUNCH((each_point<Constants, Body>), points.blocks, points.threads(), gpu_of(device)->stream, constants, points,
           body);
    CHECK_CUDA(cudaGetLastError());
}
