// The command line.
#pragma once

#include "driver/error.h"

enum command { COMMAND_RUN, COMMAND_CHECK, COMMAND_BENCH, COMMAND_INFO, COMMAND_HELP, COMMAND_VERSION };

struct command_line {
    enum command command;
    const char *case_path, *output, *scheduler;
    const char **overrides;
    int override_count;
    int cpus, gpus; // negative if not given
    int steps;      // 0 if not given
    bool overwrite, quiet, json;
};

extern const char usage[];

// `overrides` is allocated, whatever the result.
bool parse_command_line(struct command_line *line, int argc, char **argv, struct error *error);
