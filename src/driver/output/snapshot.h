// fields/NNNNNN.h5, and the fields.xdmf that lists them.
#pragma once

#include "driver/output/folder.h"
#include "driver/simulation.h"

struct dataset {
    const char *name;
    enum field field;
};

enum { DATASET_COUNT = 6 };
extern const struct dataset datasets[DATASET_COUNT];

bool has_dataset(const struct problem *problem, const struct dataset *dataset);

// Collective.
bool write_snapshot(const struct folder *folder, struct simulation *sim, int number, struct error *error);

// Adds a snapshot to the index, which is a whole XDMF file after every call. On the first rank.
bool index_snapshot(const struct folder *folder, const struct simulation *sim, int number, struct error *error);
