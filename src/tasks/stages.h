// The stages of a step. Each submits its tasks and returns at once, unless it needs HYPRE.
#pragma once

#include "tasks/submit.h"

// step.c: renews a prescribed velocity that depends on time, part of the way through the step.
void prescribe_velocity(struct graph *graph, double share_of_step);

// interface.c
void advect_interface(struct graph *graph);
void rebuild_geometry(struct graph *graph);

// phase_change.c
void transport_sharp_scalar(struct graph *graph);
void start_vapor(struct graph *graph);
void compute_mass_flux(struct graph *graph);

// implicit_vapor.c
void solve_vapor(struct graph *graph, bool steady);

// heat.c
void transport_heat(struct graph *graph);

// flow.c
void predict_velocity(struct graph *graph);
void extend_liquid_velocity(struct graph *graph);
void project_velocity(struct graph *graph);
void remove_divergence(struct graph *graph);
void settle_pressure(struct graph *graph);

// poisson.c: POTENTIAL, with one layer of ghosts, from scale (div flow - source) h.
void solve_poisson(struct graph *graph, enum field flow, double scale);
