// Slow evaporation jumps ahead. While the flow is at rest but for what the evaporation drives, a step of the flow of
// length dt carries diffusion and the clock over `factor` times dt. The interface then recedes, and the gas leaves it,
// that much faster in the flow's time, so every Peclet number stays what it is. Only inertia and viscosity feel the
// haste, and the factor is kept so low that surface tension outweighs both.
//
// The state's velocities and mass flux are per time of the flow. Outputs divide them by the factor.
#pragma once

#include "driver/case/case.h"
#include "runtime/graph.h"

enum { LAPSE_WINDOW = 32 }; // steps between two judgements

struct time_lapse {
    double factor;    // of the last step; 1 for a plain one
    double target;    // that it moves towards
    double skipped;   // the clock's lead over the flow
    double calm_time; // of the flow, since it last stirred
};

// What a judgement goes by. The totals and the flux are the state's own, per time of the flow.
struct lapse_evidence {
    const struct totals *totals;
    double mass_flux;    // the largest
    double dt;           // of the flow
    double longest_step; // that diffusion could take
};

// Why a case that asks for it can never jump; NULL if it can.
const char *obstacle_to_jumps(const struct brume_case *setup);

bool may_jump(const struct brume_case *setup);

// Sets the target. Collective.
void judge_time_lapse(struct time_lapse *lapse, struct graph *graph, struct lapse_evidence evidence);

// Before each step.
void ease_time_lapse(struct time_lapse *lapse);

// Turns the rates of the flow's time into physical ones.
void slow_down(struct totals *totals, double factor);
