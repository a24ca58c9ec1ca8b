// The stages of a step. Each submits its tasks and returns at once, unless it needs HYPRE.
#pragma once

#include "tasks/submit.h"

// step.c: renews a prescribed velocity that depends on time, part of the way through the step.
void prescribe_velocity(struct graph *graph, double share_of_step);

// interface.c
void advect_interface(struct graph *graph);
void rebuild_geometry(struct graph *graph);

// sharpen.c: turns a tanh profile into planes that hold the same volume. It waits for the graph.
void sharpen_interface(struct graph *graph);

// phase_change.c
void transport_sharp_scalar(struct graph *graph);
void start_vapor(struct graph *graph);
void compute_mass_flux(struct graph *graph);
void find_stefan_flow(struct graph *graph, bool corrects_velocity);
void compress_sealed_gas(struct graph *graph);

// implicit_vapor.c
void solve_vapor(struct graph *graph, bool steady);

// heat.c
void transport_heat(struct graph *graph);

// flow.c
void predict_velocity(struct graph *graph);
void find_potential_stefan_flow(struct graph *graph);
void stagger_velocity(struct graph *graph);
void project_velocity(struct graph *graph);
void remove_divergence(struct graph *graph);
void remove_divergence_evenly(struct graph *graph); // as if the phases had one density
void settle_pressure(struct graph *graph);

// poisson.c: the bound POTENTIAL, with one layer of ghosts, from scale (div flow - source) h.
void solve_poisson(struct graph *graph, enum field flow, double scale);

// pressure_cycles.c: the step's multigrid cycles, if it has any. The scale is h / dt.
void iterate_pressure(struct graph *graph, double scale);

// pool.c: gives the predicted velocity the weight of a pool that stands at the outflows.
void hold_pool(struct graph *graph);

// sums.c: two stages, with the sum of the first's terms over all tiles between them.
void submit_with_sums(struct graph *graph, struct stage gives_terms, struct stage takes_totals);

// The routes, without sizes, between every tile and the first.
int list_root_routes(const struct graph *graph, const struct tile *tile, bool outgoing, bool to_root,
                     struct route *routes);
