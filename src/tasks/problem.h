// Everything that defines what the task graph computes.
#pragma once

#include "codelets/setup/conditions.h"

enum vapor_diffusion { DIFFUSION_AUTO, DIFFUSION_IMPLICIT, DIFFUSION_EXPLICIT };

enum { MOST_PRESSURE_CYCLES = 24 };

struct problem {
    struct domain domain;
    struct physics physics;
    struct boundaries boundaries;
    struct conditions conditions;
    enum vapor_diffusion vapor_diffusion;
    int parts[3]; // tiles along each axis; always 1 along x
    bool on_gpus;
};

static inline int tile_count(const struct problem *problem)
{
    return problem->parts[1] * problem->parts[2];
}

// The last tile's, which is at least as large as any other along each axis.
static inline struct grid largest_grid(const struct problem *problem)
{
    return make_grid(&problem->domain, problem->parts, (int[3]){0, problem->parts[1] - 1, problem->parts[2] - 1});
}

static inline bool has_pressure_cycles(const struct physics *physics)
{
    return !is_paper(physics) && physics->solves_flow && density_ratio(physics) > 1;
}

// The fields that a problem stores.
field_set stored_fields(const struct problem *problem);

// The variables that any of `count` formulas uses.
unsigned variables_used(const struct formula *formulas, int count);
unsigned variables_on_faces(const struct problem *problem);

// How many explicit substeps the vapour takes in a step; 0 if it is solved implicitly.
int vapor_substeps(const struct problem *problem, double dt);

// The bytes that all ranks together hold at their peak, beyond the libraries' own.
double predicted_bytes(const struct problem *problem, int workers);
