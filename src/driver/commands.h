// The commands of the program. All are collective.
#pragma once

#include "driver/case/case.h"
#include "driver/runtime.h"

void run_case(struct brume_case *setup, struct runtime *runtime, const struct command_line *line, struct error *error);
void bench_case(struct brume_case *setup, struct runtime *runtime, const struct command_line *line,
                struct error *error);

// These two print, on the rank that calls them.
void describe_case(const struct brume_case *setup, const struct runtime *runtime, bool quiet);
void describe_build(const struct runtime *runtime);
