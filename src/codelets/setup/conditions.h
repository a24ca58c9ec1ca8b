// The initial and boundary values that a case gives, and the kernels that put them on the grid.
// These kernels run muParser, so they stay on the CPU. Their context is a struct conditions.
#pragma once

#include "codelets/setup/formula.h"
#include "compute/kernel.h"

struct sphere {
    enum phase phase;
    double centre[3], diameter;
    bool has_velocity;
    double velocity[3];
    // From calibrate_sphere: the profile is C + steepening C (1 - C), round this radius in cells.
    double profile_radius, steepening;
    bool is_smooth;
};

struct conditions {
    struct parameters parameters;
    struct formula liquid; // positive in the liquid
    struct sphere *spheres;
    int sphere_count;
    enum phase background;      // where no shape says otherwise
    struct formula velocity[3]; // initial, or prescribed
    struct formula temperature[2];
    struct formula vapor; // without text: the steady field
    struct formula face[QUANTITY_COUNT][3][2];
    bool face_is_humidity[3][2];
};

// Finds the scheme's profile whose cells sum to the sphere's exact volume.
void calibrate_sphere(struct sphere *sphere, const struct domain *domain, enum scheme scheme);

// The vapour's mass fraction at a relative humidity.
double humid_vapor(const struct physics *physics, double temperature, double humidity);

extern const struct kernel place_shapes, impose_drop_velocity;

// These two evaluate at `scale` of the way through the step.
extern const struct kernel sample_velocity, sample_faces;
extern const struct kernel sample_scalars;
