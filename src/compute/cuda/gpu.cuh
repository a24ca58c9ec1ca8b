// What one CUDA worker keeps between tasks. Every file that is compiled for a GPU starts with this header.
#pragma once

#include <algorithm>
#include <climits>
#include <cmath>
#include <cuda_runtime.h>
#include <cufft.h>
#include <type_traits>

extern "C" {
#include "compute/gpu.h"
#include "compute/kernel.h"
#include "grid/halo.h"
}

// As in C, the name of a vector's component is a name too.
PORTABLE constexpr enum field operator+(enum field first, int component)
{
    return (enum field)((int)first + component);
}

constexpr unsigned MOST_PARTIAL_TALLIES = 2048, MOST_TALLY_BYTES = 256;

constexpr int TIMERS = 8 * MOST_JOINED_TASKS; // StarPU has at most 4 tasks in flight on a worker

// cuFFT's plan for `pairs` pairs of real lines.
struct batch {
    cufftHandle plan;
    int pairs;
};

struct gpu {
    struct device device;
    cudaStream_t stream;
    struct transform transforms[2];
    struct batch batch[2];
    double *real_lines;
    cufftDoubleComplex *half_spectra;
    void *partial_tallies;
    struct boundaries *boundaries; // copies on the GPU
    struct rule (*scalar_rule)[3][2];
    struct field_info *fields;
    int multiprocessors;
    double **pointers;
    cudaEvent_t timers[TIMERS][2];
    int last_timer;
};

static inline const struct gpu *gpu_of(const struct device *device)
{
    return (const struct gpu *)device;
}

static inline struct patch patch_for_gpu(const struct patch *p)
{
    struct patch patch = *p;
    patch.boundaries = gpu_of(p->device)->boundaries;
    patch.fields = gpu_of(p->device)->fields;
    patch.partial_tallies = gpu_of(p->device)->partial_tallies;
    return patch;
}

// transform.cu
void plan_transforms(struct gpu *gpu, const struct grid *largest);
void destroy_transforms(struct gpu *gpu);
void transform_on_gpu(const struct device *device, int axis, bool inverse, struct lines lines, double *work);

// A failed call ends the process with status 1, as StarPU's own do.
void check_cuda(cudaError_t status, const char *call);
void check_cufft(cufftResult status, const char *call);
#define CHECK_CUDA(call) check_cuda(call, #call)
#define CHECK_CUFFT(call) check_cufft(call, #call)
