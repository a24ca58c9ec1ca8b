#include "codelets/solvers/fft_poisson.h"
#include "compute/eigenvectors.h"

static enum line_ends ends_of(const struct domain *domain, const struct boundaries *boundaries, int axis)
{
    if (domain->periodic[axis])
        return ENDS_PERIODIC;
    if (is_outflow(boundaries, axis, 0))
        return is_outflow(boundaries, axis, 1) ? ENDS_ODD_ODD : ENDS_ODD_EVEN;
    return is_outflow(boundaries, axis, 1) ? ENDS_EVEN_ODD : ENDS_EVEN_EVEN;
}

static bool create_along(struct transform *transform, const struct domain *domain, int axis, enum line_ends ends)
{
    return is_extended(domain, axis) ? create_eigenvectors(transform, domain, axis, ends)
                                     : create_transform(transform, domain->cells[axis], ends);
}

bool create_poisson(struct poisson *poisson, const struct domain *domain, const struct boundaries *boundaries,
                    const int parts[3])
{
    const int last = domain->dims - 1;
    *poisson = (struct poisson){.last_ends = ends_of(domain, boundaries, last),
                                .stacked = parts[last],
                                .abreast = domain->dims == 3 ? parts[1] : 1,
                                .couplings = domain->dims == 2   ? 1
                                             : parts[last] < FAN ? parts[last]
                                                                 : FAN,
                                .terms = has_pivots(domain) ? 4 : 2};
    for (int a = 0; a < last; a++)
        if (!create_along(&poisson->transform[a], domain, a, ends_of(domain, boundaries, a)))
            return false;
    return true;
}

void destroy_poisson(struct poisson *poisson)
{
    destroy_transform(&poisson->transform[0]);
    destroy_transform(&poisson->transform[1]);
}

struct modes column_modes(const struct poisson *poisson, const struct domain *domain, int column)
{
    struct modes modes = {.first = share_start(domain->cells[0], poisson->abreast, column),
                          .width = share_size(domain->cells[0], poisson->abreast, column),
                          .height = domain->dims == 3 ? domain->cells[1] : 1};
    modes.row = (modes.width / CHUNK + (modes.width % CHUNK || !modes.width)) * CHUNK;
    modes.count = modes.row * modes.height;
    return modes;
}

size_t poisson_scratch_size(const struct poisson *poisson, const struct domain *domain)
{
    const int longest = domain->dims == 3 && domain->cells[1] > domain->cells[0] ? domain->cells[1] : domain->cells[0];
    const size_t widest = (size_t)column_modes(poisson, domain, poisson->abreast - 1).count;
    return (domain->is_stretched ? (size_t)PRODUCT_BATCH * (size_t)longest : transform_work_size(longest)) + 5 * widest;
}
