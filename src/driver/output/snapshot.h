// fields/NNNNNN.h5, and the fields.xdmf that lists them.
#pragma once

#include "driver/output/arrays.h"
#include "driver/simulation.h"

struct dataset {
    const char *name;
    enum field field;
};

enum { DATASET_COUNT = 6 };
extern const struct dataset datasets[DATASET_COUNT];

bool has_dataset(const struct problem *problem, const struct dataset *dataset);

struct array array_of(const struct simulation *sim, const struct dataset *dataset);
void drain_for_datasets(struct graph *graph);

// Collective.
bool write_place_and_time(const struct simulation *sim, hid_t file);
bool write_fields(struct simulation *sim, const char *path, struct error *error);
bool write_snapshot(const struct folder *folder, struct simulation *sim, int number, struct error *error);

// xdmf.c, on the first rank. The index is a whole XDMF file after each call.
bool index_snapshot(const struct folder *folder, const struct problem *problem, int number, double time,
                    struct error *error);

// Writes the index anew, for those of the first `count` snapshots that are still there.
bool index_snapshots(const struct folder *folder, const struct problem *problem, int count, struct error *error);
