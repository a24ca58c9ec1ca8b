// A kernel is the work of one task on one tile. It declares its operands once, by name; the task's access modes and
// the pointers that the kernel receives both follow from that declaration.
#pragma once

#include "compute/device.h"
#include "compute/physics.h"

// What varies between uses of a general kernel.
struct options {
    int passes;          // iterations in this task
    int order;           // of the derivative that is extrapolated, or the level in a tree
    bool steady;         // diffusion alone, without the time derivative
    double scale;        // the kernel says of what
    const void *context; // constant while tasks run
};

struct patch {
    struct grid grid;
    struct physics physics;
    struct step step;
    struct options options;
    const struct boundaries *boundaries; // on the host, as are `bound`, `device` and the lists of messages
    const struct device *device;
    // At cell (0, 0, 0). NULL unless the kernel declared the field and the case has it.
    const double *in[FIELD_COUNT];
    double *out[FIELD_COUNT];
    const unsigned char *bound; // the stored field behind each role
    double *scratch;
    double *const *inbox, *const *outbox; // messages from and to other tiles; the second list follows the first
    int inbox_count, outbox_count;
};

struct kernel {
    const char *name;
    bool is_paper;
    field_set reads, writes, updates; // what `writes` names is overwritten without being read
    int scratch_fields;               // at most MAX_SCRATCH_FIELDS
    bool follows_interface;           // much of its cost lies in the band
    void (*run)(const struct patch *p);
    const struct kernel *cuda; // the same source, compiled for a GPU; NULL if this build has none
};

enum { MAX_SCRATCH_FIELDS = 13 };

// Each kernel's file is compiled for 2 and for 3 dimensions.
#define KERNEL_FOR(dims, name) ((dims) == 3 ? &name##_3d : &name##_2d)
#define DECLARE_KERNEL(name) extern const struct kernel name##_2d, name##_3d

#define DECLARE_BOTH_SCHEMES(name)                                                                                     \
    DECLARE_KERNEL(name);                                                                                              \
    DECLARE_KERNEL(paper_##name)

DECLARE_BOTH_SCHEMES(advect);
DECLARE_KERNEL(start_swept);
DECLARE_BOTH_SCHEMES(geometry);
DECLARE_KERNEL(redistance);
DECLARE_KERNEL(normal_derivatives);
DECLARE_KERNEL(extrapolate);
DECLARE_KERNEL(interface_temperatures);
DECLARE_KERNEL(saturate);
DECLARE_KERNEL(diffuse_sharp);
DECLARE_KERNEL(advect_vapor);
DECLARE_KERNEL(diffuse_vapor);
DECLARE_KERNEL(vapor_release);
DECLARE_BOTH_SCHEMES(assemble_vapor);
DECLARE_KERNEL(relax);
DECLARE_KERNEL(interface_slopes);
DECLARE_BOTH_SCHEMES(mass_flux);
DECLARE_KERNEL(stefan_flow);
DECLARE_KERNEL(sum_sources);
DECLARE_KERNEL(compress_gas);
DECLARE_KERNEL(heat);
DECLARE_BOTH_SCHEMES(predict);
DECLARE_KERNEL(start_leapfrog);
DECLARE_KERNEL(find_pool_level);
DECLARE_KERNEL(press_outflows);
DECLARE_KERNEL(damp_stefan);
DECLARE_KERNEL(correct_stefan);
DECLARE_KERNEL(add_stefan);
DECLARE_KERNEL(pressure_residual);
DECLARE_KERNEL(multigrid);
DECLARE_KERNEL(multigrid_down);
DECLARE_KERNEL(multigrid_root);
DECLARE_KERNEL(multigrid_up);
DECLARE_KERNEL(pressure_products);
DECLARE_KERNEL(pressure_step);
DECLARE_KERNEL(add_sums);
DECLARE_BOTH_SCHEMES(correct_velocity);
DECLARE_KERNEL(find_speed);
DECLARE_KERNEL(poisson_forward);
DECLARE_KERNEL(poisson_join);
DECLARE_KERNEL(poisson_couple);
DECLARE_KERNEL(poisson_backward);
DECLARE_KERNEL(poisson_x_forward);
DECLARE_KERNEL(poisson_y_forward);
DECLARE_KERNEL(poisson_y_backward);
DECLARE_KERNEL(poisson_x_backward);
DECLARE_KERNEL(measure);

// The cells that a pass of `extrapolate` reads along an axis.
PORTABLE int extrapolation_reach(int order)
{
    return order ? 1 : 2;
}

// Fills the ghosts of `values` on the sides that no other tile supplies, by the rules of `field`, across some axes.
static inline void fill_ghosts_across(const struct patch *p, enum field field, int depth, double *values,
                                      int first_axis, int end_axis)
{
    struct ghost_plan plans[3];
    plan_ghosts(&p->grid, p->boundaries, p->in[FACE_VALUES], (enum field)p->bound[field], depth, plans);
    for (int a = first_axis; a < end_axis; a++)
        p->device->fill_ghosts(p->device, &plans[a], values);
}

static inline void fill_own_ghosts(const struct patch *p, enum field field, int depth, double *values)
{
    fill_ghosts_across(p, field, depth, values, 0, axis_count(&p->grid.domain));
}

// The band map has one word per row of cells, ghost rows included.
static inline size_t band_size(const struct grid *grid)
{
    return (size_t)(grid->n[1] + 2 * GHOSTS) * (size_t)(grid->domain.dims == 3 ? grid->n[2] + 2 * GHOSTS : 1);
}

PORTABLE ptrdiff_t band_row(const struct grid *grid, int j, int k)
{
    return (ptrdiff_t)(grid->domain.dims == 3 ? k + GHOSTS : 0) * (grid->n[1] + 2 * GHOSTS) + j + GHOSTS;
}
