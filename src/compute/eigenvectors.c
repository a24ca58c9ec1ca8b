#include "compute/eigenvectors.h"

#include <math.h>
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
    if (!diagonalise((int)n, inverse, transform->entry))
        return false;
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

// The BLAS reads the lines as the columns of a matrix if their values are adjacent, and otherwise as its rows.
static void multiply_batch(const double *matrix, int n, struct lines lines, double *work)
{
    const bool as_columns = lines.along == 1;
    const int rows = as_columns ? n : lines.count, columns = as_columns ? lines.count : n;
    const int apart = (int)(as_columns ? lines.across : lines.along);
    const double one = 1, zero = 0;
    if (as_columns)
        dgemm_("N", "N", &rows, &columns, &n, &one, matrix, &n, lines.data, &apart, &zero, work, &rows, 1, 1);
    else
        dgemm_("N", "T", &rows, &columns, &n, &one, lines.data, &apart, matrix, &n, &zero, work, &rows, 1, 1);
    for (ptrdiff_t column = 0; column < columns; column++)
        memcpy(lines.data + column * apart, work + column * rows, (size_t)rows * sizeof *work);
}

void multiply_lines(const struct transform *transform, bool inverse, struct lines lines, double *work)
{
    const double *matrix = transform->matrices + (ptrdiff_t)inverse * transform->n * transform->n;
    for (int plane = 0; plane < lines.planes; plane++)
        for (int first = 0; first < lines.count; first += PRODUCT_BATCH) {
            struct lines batch = lines;
            batch.data += plane * lines.plane + first * lines.across;
            batch.count = lines.count - first < PRODUCT_BATCH ? lines.count - first : PRODUCT_BATCH;
            multiply_batch(matrix, transform->n, batch, work);
        }
}
