#include "driver/report/spreading.h"

#include <math.h>
#include <stdlib.h>

#include "base/allocate.h"
#include "grid/stretching.h"

enum { PIXELS = 400 }; // along the longer side

static int cell_under(const struct domain *domain, int axis, double share)
{
    const double low = end_place(domain, axis, 0), place = low + share * (end_place(domain, axis, 1) - low);
    const int cell = (int)fmin(fmax(index_of_place(domain, axis, place), 0), domain->cells[axis] - 1);
    return cell + (cell + 1 < domain->cells[axis] && place > place_at(domain, axis, cell + 1));
}

double *spread_evenly(double *values, const struct domain *domain, const int axes[2], int size[2])
{
    const ptrdiff_t row_length = size[0];
    const double longer = fmax(box_length(domain, axes[0]), box_length(domain, axes[1]));
    for (int m = 0; m < 2; m++)
        size[m] = (int)fmax(1, round(PIXELS * box_length(domain, axes[m]) / longer));
    double *pixels = allocate((size_t)size[0] * (size_t)size[1], sizeof *pixels), *next = pixels;
    for (int row = 0; row < size[1]; row++) {
        const double *line = values + row_length * cell_under(domain, axes[1], (row + 0.5) / size[1]);
        for (int column = 0; column < size[0]; column++)
            *next++ = line[cell_under(domain, axes[0], (column + 0.5) / size[0])];
    }
    free(values);
    return pixels;
}
