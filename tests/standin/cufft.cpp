// cuFFT's batched real transforms of one dimension, over FFTW.
#include <climits>
#include <cstdint>
#include <cufft.h>
#include <fftw3.h>
#include <map>

#include "standin.hpp"

// Of the input or the output, in its own elements.
struct layout {
    long long length, stride, distance, batch;
    size_t element;

    long long span() const
    {
        return (batch - 1) * distance + (length - 1) * stride + 1;
    }
    bool overlaps() const
    {
        return batch > 1 && distance <= (length - 1) * stride && stride <= (batch - 1) * distance && length > 1;
    }
};

struct plan {
    cufftType type;
    int device;
    layout in, out;
    fftw_plan fftw;
    cudaStream_t stream;
};

static std::map<cufftHandle, plan> plans;

cufftResult cufftPlanMany(cufftHandle *plan, int rank, int *n, int *inembed, int istride, int idist, int *onembed,
                          int ostride, int odist, cufftType type, int batch)
{
    const auto lock = lock_runtime();
    if (rank != 1 || (type != CUFFT_D2Z && type != CUFFT_Z2D))
        return CUFFT_NOT_SUPPORTED;
    if (*n < 1 || batch < 1)
        return CUFFT_INVALID_SIZE;
    const layout real = {*n, 1, *n, batch, sizeof(double)},
                 half = {*n / 2 + 1, 1, *n / 2 + 1, batch, sizeof(cufftDoubleComplex)};
    layout in = type == CUFFT_D2Z ? real : half, out = type == CUFFT_D2Z ? half : real;
    if (inembed && onembed) { // otherwise cuFFT ignores the strides and distances
        in.stride = istride, in.distance = idist, out.stride = ostride, out.distance = odist;
        if (*inembed < in.length || *onembed < out.length || istride < 1 || ostride < 1 || idist < 1 || odist < 1 ||
            out.overlaps())
            return CUFFT_INVALID_VALUE;
    }
    if (in.span() > INT_MAX || out.span() > INT_MAX) // this call counts in 32 bits
        return CUFFT_INVALID_SIZE;
    double first[2], second[2]; // an estimated plan does not touch its arrays
    const unsigned flags = FFTW_ESTIMATE | FFTW_UNALIGNED;
    fftw_plan fftw = type == CUFFT_D2Z
                         ? fftw_plan_many_dft_r2c(1, n, batch, first, nullptr, (int)in.stride, (int)in.distance,
                                                  &second, nullptr, (int)out.stride, (int)out.distance, flags)
                         : fftw_plan_many_dft_c2r(1, n, batch, &first, nullptr, (int)in.stride, (int)in.distance,
                                                  second, nullptr, (int)out.stride, (int)out.distance, flags);
    *plan = plans.empty() ? 1 : plans.rbegin()->first + 1;
    plans[*plan] = {type, current_device(), in, out, fftw, nullptr};
    counts.allocations++; // cuFFT's work area
    return CUFFT_SUCCESS;
}

cufftResult cufftSetStream(cufftHandle plan, cudaStream_t stream)
{
    const auto lock = lock_runtime();
    if (!plans.count(plan))
        return CUFFT_INVALID_PLAN;
    plans[plan].stream = stream;
    return CUFFT_SUCCESS;
}

cufftResult cufftDestroy(cufftHandle plan)
{
    const auto lock = lock_runtime();
    if (!plans.count(plan))
        return CUFFT_INVALID_PLAN;
    finish_streams(plans[plan].device);
    fftw_destroy_plan(plans.extract(plan).mapped().fftw);
    return CUFFT_SUCCESS;
}

// Real arrays too must be aligned as complex ones.
static bool fits(const void *data, layout shape, int device)
{
    return (uintptr_t)data % sizeof(cufftDoubleComplex) == 0 &&
           device_holding(data, shape.span() * shape.element) == device;
}

// The input is destroyed wherever cuFFT may use it as work space: always from complex to real, and with strides.
static cufftResult execute(cufftHandle handle, cufftType type, void *in, void *out)
{
    const auto lock = lock_runtime();
    if (!plans.count(handle) || plans[handle].device != current_device())
        return CUFFT_INVALID_PLAN;
    const plan p = plans[handle];
    if (in == out)
        return CUFFT_NOT_SUPPORTED;
    if (p.type != type || !fits(in, p.in, p.device) || !fits(out, p.out, p.device))
        return CUFFT_INVALID_VALUE;
    const auto work = [=] {
        if (type == CUFFT_D2Z)
            fftw_execute_dft_r2c(p.fftw, (double *)in, (fftw_complex *)out);
        else
            fftw_execute_dft_c2r(p.fftw, (fftw_complex *)in, (double *)out);
        if (type == CUFFT_Z2D || p.in.stride > 1 || p.out.stride > 1)
            poison(in, p.in.span() * p.in.element);
    };
    counts.launches++; // cuFFT may take more
    return standin_enqueue(p.stream, work) == cudaSuccess ? CUFFT_SUCCESS : CUFFT_EXEC_FAILED;
}

cufftResult cufftExecD2Z(cufftHandle plan, cufftDoubleReal *idata, cufftDoubleComplex *odata)
{
    return execute(plan, CUFFT_D2Z, idata, odata);
}

cufftResult cufftExecZ2D(cufftHandle plan, cufftDoubleComplex *idata, cufftDoubleReal *odata)
{
    return execute(plan, CUFFT_Z2D, idata, odata);
}
