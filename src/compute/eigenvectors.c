#include "compute/eigenvectors.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "grid/stretching.h"

// Every LAPACK and BLAS has these Fortran symbols, and not all have a C header. The last arguments are the lengths of
// the texts.
void dsyevd_(const char *job, const char *triangle, const int *n, double *a, const int *lda, double *eigenvalues,
             double *work, const int *work_size, int *indices, const int *index_count, int *info, size_t, size_t);
void dgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *b, const int *ldb, const double *beta,
            double *c, const int *ldc, size_t, size_t);

// W^-1/2 K W^-1/2, into a matrix of zeros. An odd end's ghost is minus its neighbour.
static void assemble(const struct domain *domain, int axis, enum line_ends ends, double *matrix)
{
    const ptrdiff_t n = domain->cells[axis];
    for (int cell = 0; cell < n; cell++)
        for (int side = 0; side < 2; side++) {
            const int next = cell + 2 * side - 1;
            const double own = width_of_cell(domain, axis, cell), other = width_of_cell(domain, axis, next);
            const double conductance = 2 / (own + other);
            if ((next >= 0 && next < n) || ends == ENDS_PERIODIC) {
                matrix[cell * n + cell] += conductance / own;
                matrix[cell * n + (next + n) % n] -= conductance / sqrt(own * other);
            } else if (ends == ENDS_ODD_ODD || ends == (side ? ENDS_EVEN_ODD : ENDS_ODD_EVEN)) {
                matrix[cell * n + cell] += 2 * conductance / own;
            }
        }
}

static bool is_symmetric(const struct domain *domain, int axis, enum line_ends ends)
{
    const struct extension *extension = domain->extension[axis];
    return ends != ENDS_EVEN_ODD && ends != ENDS_ODD_EVEN && extension[0].cells == extension[1].cells &&
           extension[0].ratio == extension[1].ratio;
}

#define ODD_SHIFT 8.0 // above every eigenvalue

// Adds that times the projection on the odd lines, which sorts their modes after the even ones.
static void shift_odd_modes(ptrdiff_t n, double *matrix)
{
    for (ptrdiff_t cell = 0; cell < n; cell++) {
        matrix[cell * n + cell] += 0.5 * ODD_SHIFT;
        matrix[cell * n + n - 1 - cell] -= 0.5 * ODD_SHIFT;
    }
}

// Replaces the matrix by its eigenvectors, in the order of their values.
static bool diagonalise(int n, double *matrix, struct transform_entry *entry)
{
    const int work_size = 1 + 6 * n + 2 * n * n, index_count = 3 + 5 * n;
    double *eigenvalues = malloc((size_t)(n + work_size) * sizeof *eigenvalues);
    int *indices = malloc((size_t)index_count * sizeof *indices), info = -1;
    if (eigenvalues && indices)
        dsyevd_("V", "L", &n, matrix, &n, eigenvalues, eigenvalues + n, &work_size, indices, &index_count, &info, 1, 1);
    for (int mode = 0; mode < n && info == 0; mode++)
        entry[mode].eigenvalue = eigenvalues[mode];
    free(eigenvalues);
    free(indices);
    return info == 0;
}

bool create_eigenvectors(struct transform *transform, const struct domain *domain, int axis, enum line_ends ends)
{
    const ptrdiff_t n = domain->cells[axis];
    *transform = (struct transform){.n = (int)n,
                                    .entry = calloc((size_t)n, sizeof *transform->entry),
                                    .matrices = calloc((size_t)(2 * n * n), sizeof *transform->matrices)};
    if (!transform->entry || !transform->matrices)
        return false;
    double *forward = transform->matrices, *inverse = forward + n * n;
    assemble(domain, axis, ends, inverse);
    transform->odd_modes = is_symmetric(domain, axis, ends) ? (int)n / 2 : 0;
    if (transform->odd_modes)
        shift_odd_modes(n, inverse);
    if (!diagonalise((int)n, inverse, transform->entry))
        return false;
    for (ptrdiff_t mode = n - transform->odd_modes; mode < n; mode++)
        transform->entry[mode].eigenvalue -= ODD_SHIFT;
    if (ends == ENDS_PERIODIC || ends == ENDS_EVEN_EVEN) // the constant, which the solver knows by this
        transform->entry[0].eigenvalue = 0;
    for (int cell = 0; cell < n; cell++) {
        const double root = sqrt(width_of_cell(domain, axis, cell));
        for (ptrdiff_t mode = 0; mode < n; mode++) {
            forward[cell * n + mode] = inverse[mode * n + cell] * root;
            inverse[mode * n + cell] /= root;
        }
    }
    return true;
}

int openblas_get_parallel(void) __attribute__((weak)); // 0 for a build without threads

// A BLAS need not be thread-safe, and an OpenBLAS without threads is not. So workers take turns with any but one that
// is known to be.
static void hold_blas(bool holds)
{
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    if (!openblas_get_parallel || openblas_get_parallel() == 0)
        (holds ? pthread_mutex_lock : pthread_mutex_unlock)(&turn);
}

// The BLAS reads lines as the columns of a matrix if their values are adjacent, and otherwise as its rows. This takes
// `size` values of each, from the `first`, through a square part of a matrix whose columns are `n` apart.
static void multiply(const double *matrix, int n, int first, int size, struct lines from, struct lines to)
{
    const bool as_columns = from.along == 1;
    const int apart[2] = {(int)(as_columns ? from.across : from.along), (int)(as_columns ? to.across : to.along)};
    const double one = 1, zero = 0, *in = from.data + first * from.along;
    double *out = to.data + first * to.along;
    hold_blas(true);
    if (as_columns)
        dgemm_("N", "N", &size, &from.count, &size, &one, matrix, &n, in, &apart[0], &zero, out, &apart[1], 1, 1);
    else
        dgemm_("N", "T", &from.count, &size, &size, &one, in, &apart[0], matrix, &n, &zero, out, &apart[1], 1, 1);
    hold_blas(false);
}

// Between `count` pairs of a line's values, whose second lie `way` apart, and their sums and differences.
static inline void fold_pairs(bool unfolds, ptrdiff_t count, ptrdiff_t way, double *restrict low, double *restrict high,
                              double *restrict sum, double *restrict difference)
{
    for (ptrdiff_t m = 0; m < count && unfolds; m++) {
        low[m] = sum[m] + difference[m];
        high[m * way] = sum[m] - difference[m];
    }
    for (ptrdiff_t m = 0; m < count && !unfolds; m++) {
        sum[m] = low[m] + high[m * way];
        difference[m] = low[m] - high[m * way];
    }
}

// A folded line has the sums of its mirrored pairs, then its other values, and then the differences.
static void fold(const struct transform *transform, bool unfolds, struct lines lines, struct lines folded)
{
    const ptrdiff_t n = transform->n, odd = transform->odd_modes, even = n - odd;
    const bool as_columns = lines.along == 1;
    for (ptrdiff_t m = 0; m < (as_columns ? lines.count : even); m++) {
        double *plain = lines.data + m * (as_columns ? lines.across : lines.along);
        double *own = folded.data + m * (as_columns ? folded.across : folded.along);
        if (as_columns)
            fold_pairs(unfolds, odd, -1, plain, plain + n - 1, own, own + even);
        else if (m < odd)
            fold_pairs(unfolds, lines.count, 1, plain, lines.data + (n - 1 - m) * lines.along, own,
                       own + even * folded.along);
        const ptrdiff_t first = as_columns ? odd : 0, count = as_columns ? even - odd : m < odd ? 0 : lines.count;
        memcpy((unfolds ? plain : own) + first, (unfolds ? own : plain) + first, (size_t)count * sizeof *own);
    }
}

static void multiply_batch(const struct transform *transform, bool inverse, struct lines lines, double *work)
{
    const int n = transform->n, odd = transform->odd_modes, even = n - odd;
    const double *matrix = transform->matrices + (ptrdiff_t)inverse * n * n;
    const struct lines folded = {work, lines.along == 1 ? 1 : PRODUCT_BATCH, lines.along == 1 ? n : 1,
                                 .count = lines.count};
    if (!inverse)
        fold(transform, false, lines, folded);
    multiply(matrix, n, 0, even, inverse ? lines : folded, inverse ? folded : lines);
    if (odd)
        multiply(matrix + (inverse ? (ptrdiff_t)even * n : even), n, even, odd, inverse ? lines : folded,
                 inverse ? folded : lines);
    if (inverse)
        fold(transform, true, lines, folded);
}

void multiply_lines(const struct transform *transform, bool inverse, struct lines lines, double *work)
{
    for (int plane = 0; plane < lines.planes; plane++)
        for (int first = 0; first < lines.count; first += PRODUCT_BATCH) {
            struct lines batch = lines;
            batch.data += plane * lines.plane + first * lines.across;
            batch.count = lines.count - first < PRODUCT_BATCH ? lines.count - first : PRODUCT_BATCH;
            multiply_batch(transform, inverse, batch, work);
        }
}
