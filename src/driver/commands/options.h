// The command line.
#pragma once

#include "base/error.h"
#include "driver/commands/vocabulary.h"
#include "runtime/runtime.h"

struct command_line {
    enum command command;
    const char *case_path; // or the folder to report on, or a fluid
    const char *output, *scheduler;
    const char **overrides, **variations;
    int override_count, variation_count;
    int cpus, gpus, member;       // negative if not given
    int steps;                    // 0 if not given
    double wall_time;             // in seconds; 0 if not given
    double temperature, pressure; // likewise
    double start;                 // on the wall clock
    long long trace_steps[2];
    bool overwrite, restart, trace, trace_steps_given, quiet, json;
};

// The result must be freed, whether or not it is valid.
bool parse_command_line(struct command_line *line, int argc, char **argv, struct error *error);
void free_command_line(struct command_line *line);

static inline struct wanted_workers workers_of(const struct command_line *line)
{
    return (struct wanted_workers){line->cpus, line->gpus, line->scheduler};
}
