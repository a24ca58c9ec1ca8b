// Runs a task's halos: it unpacks those that came, packs its own rims, and fills the ghosts that no other tile
// supplies.
#pragma once

#include "tasks/codelet.h"

// The values at the head of a halo's message. A trimmed one keeps there its length, and then the part of the rim
// that follows.
enum { HALO_HEAD = RUN };

void unpack_halos(const struct task_arguments *task, const struct patch *p);
void pack_rims(const struct task_arguments *task, const struct patch *p);
