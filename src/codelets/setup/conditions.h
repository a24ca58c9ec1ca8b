// The initial and boundary values that a case gives, and the kernels that put them on the grid.
// These kernels run muParser, so they stay on the CPU. Their context is a struct conditions.
#pragma once

#include "codelets/phase_change/nucleation.h"
#include "codelets/setup/formula.h"
#include "compute/kernel.h"
#include "grid/stretching.h"

// In degrees. docs/walls.md has the errors up to there.
#define LEAST_ANGLE 15
#define GREATEST_ANGLE 165

#define SCALAR_PREFIX "scalar_" // before a passive scalar's name in a checkpoint

struct sphere {
    enum phase phase;
    double centre[3], diameter;
    bool has_velocity;
    double velocity[3];
    // From calibrate_sphere: the profile is C + steepening C (1 - C), round this radius in cells.
    double profile_radius, steepening;
    bool is_smooth;
};

struct passive_scalar {
    const char *name;
    char checkpoint_names[3][LONGEST_FIELD_NAME + 16]; // of its field, its minority's and its interface's
    int field;
    double diffusivity;
    struct formula initial, face[3][2];
};

struct conditions {
    struct parameters parameters;
    struct formula liquid; // positive in the liquid
    struct sphere *spheres;
    int sphere_count;
    enum phase background;      // where no shape says otherwise
    struct formula velocity[3]; // initial, or prescribed
    struct formula gravity[3], acceleration[3];
    struct formula temperature[2];
    struct formula vapor; // without text: the steady field
    struct formula face[QUANTITY_COUNT][3][2];
    bool face_is_humidity[3][2];
    bool has_orifice[3][2]; // an inflow that is open only in part
    bool has_tanh_profile;  // shapes start with MTHINC's profile, and not as the share of each cell that they fill
    struct passive_scalar *scalars;
    int scalar_count;
    struct formula slab_temperature[6]; // at the start; without text, that of the fluid on the wall
    struct nucleation nucleation;
};

static inline const struct formula *face_formula(const struct conditions *conditions, int quantity, int axis, int side)
{
    return quantity < QUANTITY_COUNT ? &conditions->face[quantity][axis][side]
                                     : &conditions->scalars[quantity - QUANTITY_COUNT].face[axis][side];
}

// Finds the profile whose cells sum to the sphere's exact volume.
void calibrate_sphere(struct sphere *sphere, const struct domain *domain, bool has_tanh_profile);

// ln(p_sat / p), as the kernels have it.
double log_saturation(const struct physics *physics, double temperature);

static inline double cotangent_of(double degrees)
{
    return tan((90 - degrees) * (M_PI / 180));
}

// The vapour's mass fraction at a relative humidity.
double humid_vapor(const struct physics *physics, double temperature, double humidity);

// With an `order` of 1, the first adds the shapes to the fraction that there is.
extern const struct kernel place_shapes, impose_drop_velocity, seed_bubbles, sample_slabs;

// These two evaluate at `scale` of the way through the step.
extern const struct kernel sample_velocity, sample_faces;

// The components that vary in space and use the variables in `order`, at `scale` of the way through the step.
extern const struct kernel sample_accelerations;

// For the paper's scheme. The first gives the temperature and the vapour, and the second gives the SUBJECT the values
// of passive scalar `order`.
extern const struct kernel sample_scalars, sample_passive_scalar;

// For the default scheme's SUBJECT. The second must come before seed_bubbles.
extern const struct kernel sample_scalar, seed_scalar;
