// What one core of this machine can do, as JSON: the bandwidth of a triad, and the time of bare FFTW.
#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>

enum { SIDE = 128, PLANES = 256, STREAMED = 1 << 25, REPEATS = 5, HUGE_PAGE = 1 << 21 };

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

// a += s b + c moves four doubles, and no write has to fetch a line that it does not need.
static double bytes_per_second(double *restrict a, const double *restrict b, const double *restrict c)
{
    const double start = now();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        for (size_t m = 0; m < STREAMED; m++)
            a[m] += 0.5 * b[m] + c[m];
        __asm__ volatile("" ::: "memory"); // or the repeats would be fused
    }
    return 4.0 * sizeof(double) * STREAMED * REPEATS / (now() - start);
}

// Forward and back along x and y, in place, a plane at a time.
static double fft_seconds_per_cell(double *planes)
{
    fftw_plan forward = fftw_plan_dft_r2c_2d(SIDE, SIDE, planes, (fftw_complex *)planes, FFTW_MEASURE);
    fftw_plan back = fftw_plan_dft_c2r_2d(SIDE, SIDE, (fftw_complex *)planes, planes, FFTW_MEASURE);
    const ptrdiff_t plane = (ptrdiff_t)SIDE * (SIDE + 2);
    const double start = now();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        for (double *at = planes; at < planes + PLANES * plane; at += plane)
            fftw_execute_dft_r2c(forward, at, (fftw_complex *)at);
        for (double *at = planes; at < planes + PLANES * plane; at += plane)
            fftw_execute_dft_c2r(back, (fftw_complex *)at, at);
    }
    const double seconds = now() - start;
    fftw_destroy_plan(forward);
    fftw_destroy_plan(back);
    return seconds / ((double)REPEATS * SIDE * SIDE * PLANES);
}

int main(void)
{
    const size_t count = (size_t)3 * STREAMED;
    double *values = aligned_alloc(HUGE_PAGE, count * sizeof *values);
    if (!values)
        return 1;
    madvise(values, count * sizeof *values, MADV_HUGEPAGE); // as the solver's fields have
    for (size_t m = 0; m < count; m++)
        values[m] = (double)(m % 7);
    const double bandwidth = bytes_per_second(values, values + STREAMED, values + (ptrdiff_t)2 * STREAMED);
    printf("{\"bytes_per_ns\": %.4g, \"ns_per_cell_step\": %.4g}\n", 1e-9 * bandwidth,
           1e9 * fft_seconds_per_cell(values));
    free(values);
    return 0;
}
