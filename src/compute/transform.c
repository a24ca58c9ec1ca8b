#include "compute/transform.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>

#include "compute/simd.h"

static struct complex_factor polar(double size, double angle)
{
    return (struct complex_factor){size * cos(angle), size * sin(angle)};
}

static struct transform_entry make_entry(int n, enum line_ends ends, int j)
{
    const bool even = 2 * j < n;
    const int order = even ? 2 * j : 2 * (n - 1 - j) + 1; // even cells upwards, then odd cells downwards
    const double sign = even ? 1 : -1, size = sqrt(0.5 / n);
    struct transform_entry entry = {.order = order, .partner = (n - j) % n, .before = {1, 0}};
    double frequency = M_PI * j / n;
    switch (ends) {
    case ENDS_PERIODIC:
        entry.order = j;
        entry.after = polar(size, M_PI / 4);
        frequency = 2 * M_PI * (j < entry.partner ? j : entry.partner) / n;
        break;
    case ENDS_EVEN_EVEN:
    case ENDS_ODD_ODD: // the cosine transform of the line with every other sign flipped
        entry.after = polar(j ? size : size * M_SQRT1_2, -frequency / 2);
        if (ends == ENDS_ODD_ODD) {
            entry.before.re = sign;
            frequency = M_PI * (n - j) / n;
        }
        break;
    default: // the type IV cosine transform, of the reversed line if its low end is the odd one
        entry.order = ends == ENDS_EVEN_ODD ? order : n - 1 - order;
        entry.partner = n - 1 - j;
        entry.before = polar(sign, -frequency);
        frequency = M_PI * (j + 0.5) / n;
        entry.after = polar(size, -frequency / 2);
    }
    entry.eigenvalue = 4 * sin(frequency / 2) * sin(frequency / 2);
    return entry;
}

bool create_transform(struct transform *transform, int n, enum line_ends ends)
{
    *transform = (struct transform){.n = n, .entry = malloc((size_t)n * sizeof *transform->entry)};
    double *work = aligned_alloc(64, transform_work_size(n) * sizeof *work);
    if (transform->entry && work) {
        for (int j = 0; j < n; j++)
            transform->entry[j] = make_entry(n, ends, j);
        // FFTW_ESTIMATE times nothing, so every run gets the same plan and the same bits.
        transform->plan = fftw_plan_many_dft(1, &n, BATCH / 2, (fftw_complex *)work, NULL, BATCH / 2, 1,
                                             (fftw_complex *)(work + (ptrdiff_t)BATCH * n), NULL, BATCH / 2, 1,
                                             FFTW_FORWARD, FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    }
    free(work);
    return transform->plan != NULL;
}

void destroy_transform(struct transform *transform)
{
    if (transform->plan)
        fftw_destroy_plan(transform->plan);
    free(transform->matrices);
    free(transform->entry);
    *transform = (struct transform){0};
}

typedef real pair; // a vector holds LANES / 2 complex numbers

INLINE pair times(struct complex_factor factor, pair z)
{
    real signs = z;
    UNROLLED(l, LANES)
        signs[l] = l % 2 ? 1 : -1;
    return factor.re * z + factor.im * signs * swapped_pairs(z);
}

#include "compute/twiddle.h"

INLINE void weight_row(struct transform_entry entry, const double *from, double *to)
{
    UNROLLED(v, BATCH / LANES)
        set(to, (ptrdiff_t)v * LANES, weighted(&entry, get(from, (ptrdiff_t)v * LANES)));
}

INLINE void mix_row(const struct transform_entry *entry, ptrdiff_t k, bool inverse, const double *from, ptrdiff_t along,
                    double *to)
{
    pair row[BATCH / LANES]; // stored last, or each store would make the compiler load the factors again
    UNROLLED(v, BATCH / LANES)
        row[v] = mixed(entry, k, inverse, get(from + k * along, (ptrdiff_t)v * LANES),
                       get(from + entry[k].partner * along, (ptrdiff_t)v * LANES));
    UNROLLED(v, BATCH / LANES)
        set(to, (ptrdiff_t)v * LANES, row[v]);
}

// BATCH adjacent lines.
static void transform_batch(const struct transform *transform, bool inverse, double *data, ptrdiff_t along,
                            double *work)
{
    const struct transform_entry *entry = transform->entry;
    const ptrdiff_t n = transform->n;
    double *in = work, *out = work + BATCH * n;
    if (inverse)
        for (ptrdiff_t k = 0; k < n; k++)
            mix_row(entry, k, true, data, along, in + k * BATCH);
    else
        for (ptrdiff_t j = 0; j < n; j++)
            weight_row(entry[j], data + entry[j].order * along, in + j * BATCH);
    fftw_execute_dft(transform->plan, (fftw_complex *)in, (fftw_complex *)out);
    if (inverse)
        for (ptrdiff_t j = 0; j < n; j++)
            weight_row(entry[j], out + j * BATCH, data + entry[j].order * along);
    else
        for (ptrdiff_t k = 0; k < n; k++)
            mix_row(entry, k, false, out, BATCH, data + k * along);
}

typedef double quad __attribute__((vector_size(32), aligned(8)));

INLINE void transpose_4x4(const double *from, ptrdiff_t from_row, double *to, ptrdiff_t to_row)
{
    quad r[4];
    UNROLLED(m, 4)
        r[m] = *(const quad *)(from + m * from_row);
    const quad a = __builtin_shufflevector(r[0], r[1], 0, 4, 2, 6), b = __builtin_shufflevector(r[0], r[1], 1, 5, 3, 7);
    const quad c = __builtin_shufflevector(r[2], r[3], 0, 4, 2, 6), d = __builtin_shufflevector(r[2], r[3], 1, 5, 3, 7);
    *(quad *)to = __builtin_shufflevector(a, c, 0, 1, 4, 5);
    *(quad *)(to + to_row) = __builtin_shufflevector(b, d, 0, 1, 4, 5);
    *(quad *)(to + 2 * to_row) = __builtin_shufflevector(a, c, 2, 3, 6, 7);
    *(quad *)(to + 3 * to_row) = __builtin_shufflevector(b, d, 2, 3, 6, 7);
}

// Copies up to BATCH lines into, or out of, a block where they are adjacent.
INLINE void stage_lines(bool out_of, double *data, ptrdiff_t along, ptrdiff_t across, int count, ptrdiff_t n,
                        double *block)
{
    ptrdiff_t j = 0;
    for (; along == 1 && count == BATCH && j + 4 <= n; j += 4)
        for (ptrdiff_t l = 0; l < BATCH; l += 4)
            if (out_of)
                transpose_4x4(block + j * BATCH + l, BATCH, data + l * across + j, across);
            else
                transpose_4x4(data + l * across + j, across, block + j * BATCH + l, BATCH);
    for (; j < n; j++)
        for (ptrdiff_t l = 0; l < (out_of ? count : BATCH); l++)
            if (out_of)
                data[j * along + l * across] = block[j * BATCH + l];
            else
                block[j * BATCH + l] = l < count ? data[j * along + l * across] : 0;
}

static void transform_plane(const struct transform *transform, bool inverse, double *data, ptrdiff_t along,
                            ptrdiff_t across, int count, double *work)
{
    double *block = work + (ptrdiff_t)2 * BATCH * transform->n;
    for (; count > 0; count -= BATCH, data += BATCH * across) {
        if (across == 1 && count >= BATCH) {
            transform_batch(transform, inverse, data, along, work);
            continue;
        }
        const int lines = count < BATCH ? count : BATCH;
        stage_lines(false, data, along, across, lines, transform->n, block);
        transform_batch(transform, inverse, block, BATCH, work);
        stage_lines(true, data, along, across, lines, transform->n, block);
    }
}

void transform_lines(const struct transform *transform, bool inverse, struct lines lines, double *work)
{
    for (int k = 0; k < lines.planes; k++)
        transform_plane(transform, inverse, lines.data + k * lines.plane, lines.along, lines.across, lines.count, work);
}
