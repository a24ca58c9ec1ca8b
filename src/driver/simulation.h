// A case in motion: chooses each time step, submits it, and watches for divergence.
#pragma once

#include "driver/limits.h"
#include "driver/runtime.h"
#include "tasks/graph.h"

// Times at which something is written.
struct cadence {
    double interval; // 0 for never
    double next;
};

struct simulation {
    const struct brume_case *setup;
    struct runtime *runtime;
    struct graph graph;
    long long steps; // submitted so far
    double time, dt; // at the end of the last of them, and its length
    double free_dt;  // the last step before it was shortened to meet a time
    struct cadence series, fields;
    struct record record; // the latest that has arrived
    double speed, speed_gain;
    double own_speed, own_fastest_cell[3]; // the last finite ones of this rank
    double recent_dt[RECORD_RING];
    double ambient_density[3];
    bool warned_of_step;
    double stepping_seconds; // without set-up and output
    long long timed_steps;
};

// Refuses a case that this machine's memory cannot hold.
bool check_memory(const struct brume_case *setup, const struct runtime *runtime, struct error *error);

// All of these are collective. A simulation that was started must be ended, even if starting failed.
bool start_simulation(struct simulation *sim, struct brume_case *setup, struct runtime *runtime, struct error *error);
void end_simulation(struct simulation *sim);

bool is_finished(const struct simulation *sim);

// Submits one step, after waiting for the one two before it. Returns false if the solution has diverged.
bool advance(struct simulation *sim, struct error *error);

// Waits for the submitted steps and measures the state. Returns false if the solution has diverged.
bool measure(struct simulation *sim, struct totals *totals, struct error *error);

// Whether the cadence has come due, and if so moves it on.
bool take_turn(const struct simulation *sim, struct cadence *cadence);
