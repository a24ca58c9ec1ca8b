// The stand-in must refuse what CUDA and cuFFT refuse, and be as late and as unforgiving as a GPU may be.
#include <cmath>
#include <csetjmp>
#include <csignal>
#include <cstdarg>
#include <cstdint>
#include <cufft.h>
#include <sys/wait.h>
#include <unistd.h>

#include "launch.hpp"
extern "C" {
#include <cmocka.h>
}

static cudaStream_t stream;
static double *values;
static cufftDoubleComplex *spectrum;

static int allocate(void **)
{
    return cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking) || cudaMalloc(&values, 16 * sizeof *values) ||
           cudaMalloc(&spectrum, 10 * sizeof *spectrum);
}

static double on_host(const void *value)
{
    double copy = 0;
    assert_int_equal(cudaMemcpy(&copy, value, sizeof copy, cudaMemcpyDeviceToHost), cudaSuccess);
    return copy;
}

__global__ void number(double *to)
{
    to[threadIdx.x % 16] = threadIdx.x;
}

static cudaError_t launch(dim3 blocks, dim3 threads, cudaStream_t on = stream)
{
    LAUNCH(number, blocks, threads, on, values);
    return cudaGetLastError();
}

static void work_runs_only_when_waited_for(void **)
{
    assert_int_equal(launch(1, 16), cudaSuccess);
    assert_true(std::isnan(on_host(values + 5)));
    assert_int_equal(cudaStreamSynchronize(stream), cudaSuccess);
    assert_true(on_host(values + 5) == 5);
}

static void launches_have_limits(void **)
{
    for (const dim3 threads : {dim3(0), dim3(1025), dim3(33, 32), dim3(1, 1, 65)})
        assert_int_equal(launch(1, threads), cudaErrorInvalidConfiguration);
    for (const dim3 blocks : {dim3(0), dim3(1U << 31), dim3(1, 65536), dim3(1, 1, 65536)})
        assert_int_equal(launch(blocks, 1), cudaErrorInvalidConfiguration);
    assert_int_equal(launch(1, 1, nullptr), cudaErrorInvalidResourceHandle);
    assert_int_equal(launch(dim3(1, 65535), 1), cudaSuccess);
    assert_int_equal(launch(1, 1024), cudaSuccess);
}

static void the_host_cannot_read_device_memory(void **)
{
    if (fork() == 0) {
        signal(SIGSEGV, [](int) { _exit(7); });
        _exit(*(volatile double *)values > 0);
    }
    int status = 0;
    wait(&status);
    assert_int_equal(WEXITSTATUS(status), 7);
}

static void copies_stay_inside_and_go_the_stated_way(void **)
{
    double host[17] = {};
    assert_int_equal(cudaMemcpy(values, host, sizeof host, cudaMemcpyHostToDevice), cudaErrorInvalidValue);
    assert_int_equal(cudaMemcpy(values, host, 8, cudaMemcpyDeviceToHost), cudaErrorInvalidValue);
}

static cufftResult plan(cufftHandle *handle, int n, int embed, int distance, cufftType type = CUFFT_D2Z, int batch = 2)
{
    const cufftResult status = cufftPlanMany(handle, 1, &n, &embed, 1, 8, &embed, 1, distance, type, batch);
    return status ? status : cufftSetStream(*handle, stream);
}

static void cufft_checks_layouts_and_alignment(void **)
{
    cufftHandle handle = 0;
    assert_int_equal(plan(&handle, 0, 8, 5), CUFFT_INVALID_SIZE);
    assert_int_equal(plan(&handle, 8, 7, 5), CUFFT_INVALID_VALUE);
    assert_int_equal(plan(&handle, 8, 8, 4), CUFFT_INVALID_VALUE);
    assert_int_equal(plan(&handle, 8, 8, 5, CUFFT_D2Z, 1 << 29), CUFFT_INVALID_SIZE);
    assert_int_equal(plan(&handle, 4, 8, 5), CUFFT_SUCCESS);
    alignas(16) double host[16];
    for (double *input : {values + 1, values + 6, &host[0]})
        assert_int_equal(cufftExecD2Z(handle, input, spectrum), CUFFT_INVALID_VALUE);
    assert_int_equal(cufftExecZ2D(handle, spectrum, values), CUFFT_INVALID_VALUE);
    assert_int_equal(cufftExecD2Z(handle + 1, values, spectrum), CUFFT_INVALID_PLAN);
    assert_int_equal(cufftExecD2Z(handle, values + 2, spectrum), CUFFT_SUCCESS);
}

static void cufft_is_unnormalised_and_overwrites_complex_input(void **)
{
    cufftHandle forward = 0, back = 0;
    assert_int_equal(plan(&forward, 8, 8, 5, CUFFT_D2Z, 1) || plan(&back, 8, 8, 8, CUFFT_Z2D, 1), false);
    cudaGetLastError();
    assert_int_equal(launch(1, 16) || cufftExecD2Z(forward, values, spectrum) || cudaStreamSynchronize(stream), false);
    assert_true(on_host(spectrum) == 28);
    assert_int_equal(cufftExecZ2D(back, spectrum, values) || cudaStreamSynchronize(stream), false);
    assert_true(std::abs(on_host(values + 3) - 24) < 1e-12 && std::isnan(on_host(spectrum)));
}

// The race is planted: without the barrier, this is right only if the threads run last to first.
__global__ void shift(double *row, bool waits)
{
    const double before = threadIdx.x ? row[threadIdx.x - 1] : -1;
    if (waits)
        __syncthreads();
    row[threadIdx.x] = before;
}

static int wrong_after_shift(bool waits)
{
    assert_int_equal(launch(1, 16), cudaSuccess);
    LAUNCH(shift, 1, 16, stream, values, waits);
    assert_int_equal(cudaStreamSynchronize(stream), cudaSuccess);
    int wrong = 0;
    for (int m = 0; m < 16; m++)
        wrong += on_host(values + m) != m - 1;
    return wrong;
}

static void a_race_gives_a_wrong_answer(void **)
{
    cudaGetLastError();
    assert_int_equal(wrong_after_shift(true), 0);
    assert_int_not_equal(wrong_after_shift(false), 0);
}

// Here each block takes the value that the next one writes.
__global__ void rotate(double *row, bool waits)
{
    row[blockIdx.x] = blockIdx.x + 20.0;
    if (waits)
        sync_grid();
    row[8 + blockIdx.x] = row[(blockIdx.x + 1) % gridDim.x];
}

static int wrong_after_rotation(bool waits)
{
    assert_int_equal(launch(1, 16), cudaSuccess);
    launch_cooperatively(rotate, MULTIPROCESSORS, 1, stream, values, waits);
    assert_int_equal(cudaStreamSynchronize(stream), cudaSuccess);
    int wrong = 0;
    for (unsigned m = 0; m < MULTIPROCESSORS; m++)
        wrong += on_host(values + 8 + m) != (m + 1) % MULTIPROCESSORS + 20;
    return wrong;
}

static void blocks_race_without_the_grids_barrier(void **)
{
    assert_int_equal(wrong_after_rotation(true), 0);
    assert_int_not_equal(wrong_after_rotation(false), 0);
    launch_cooperatively(rotate, MULTIPROCESSORS * RESIDENT_BLOCKS + 1, 1, stream, values, true);
    assert_int_equal(cudaGetLastError(), cudaErrorCooperativeLaunchTooLarge);
}

int main()
{
    const CMUnitTest tests[] = {cmocka_unit_test(work_runs_only_when_waited_for),
                                cmocka_unit_test(launches_have_limits),
                                cmocka_unit_test(a_race_gives_a_wrong_answer),
                                cmocka_unit_test(blocks_race_without_the_grids_barrier),
                                cmocka_unit_test(the_host_cannot_read_device_memory),
                                cmocka_unit_test(copies_stay_inside_and_go_the_stated_way),
                                cmocka_unit_test(cufft_checks_layouts_and_alignment),
                                cmocka_unit_test(cufft_is_unnormalised_and_overwrites_complex_input)};
    return cmocka_run_group_tests(tests, allocate, nullptr);
}
