#include "grid/grid.h"

#include <math.h>

double unit_area(const struct domain *domain)
{
    const double h = domain->spacing;
    return domain->is_axisymmetric ? 2 * M_PI * mean_radius(domain) * h * h : pow(h, domain->dims - 1);
}

struct grid largest_grid(const struct domain *domain, const int parts[3])
{
    return make_grid(domain, parts, (int[3]){0, parts[1] - 1, parts[2] - 1});
}

int coarse_cells(const struct domain *domain, int axis)
{
    const int half = (domain->cells[axis] + 1) / 2;
    int power = 1;
    while (domain->periodic[axis] && half / power >= 8)
        power *= 2;
    return (half + power / 2) / power * power;
}
