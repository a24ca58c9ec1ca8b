// Runs a task's halos: it unpacks those that came, packs those that it sends, and fills the ghosts that no other tile
// supplies.
#pragma once

#include "runtime/codelet.h"

// The values at the head of a halo's message. A trimmed one keeps there its length, and then the part of the halo
// that follows.
enum { HALO_HEAD = CHUNK };

void unpack_halos(const struct task_arguments *task, const struct patch *p);
void pack_halos(const struct task_arguments *task, const struct patch *p);

// The tile's own ghosts of the fields that the task shares.
struct ghost_requests shared_ghosts(const struct task_arguments *task, const struct patch *p);
