// fields/NNNNNN.h5, and the fields.xdmf that lists them.
#pragma once

#include "driver/output/arrays.h"
#include "driver/simulation/grid_files.h"
#include "driver/simulation/simulation.h"

// An axisymmetric snapshot has each dataset again with this ending, for the half that ParaView shows below the axis.
// Their rows are in ascending y, and those of MIRRORED_VELOCITY in the order of the others. A scalar has no such name.
#define BELOW "-below"
#define MIRRORED_VELOCITY "velocity-mirrored"

// Visits the datasets as single quantities, with the velocity as u, v and w.
#define FOR_QUANTITIES(problem, field, component)                                                                      \
    FOR_DATASETS(problem, field)                                                                                       \
        for (int component = 0; (component) < ((field) == VELOCITY ? axis_count(&(problem)->domain) : 1); (component)++)

const char *quantity_name(const struct problem *problem, int field, int component);
int count_quantities(const struct problem *problem);

struct array array_of(const struct simulation *sim, int field);
void drain_for_datasets(struct graph *graph);

// Uncompressed.
double snapshot_bytes(const struct brume_case *setup);

// Collective. The second writes every field at full precision, whatever the case has chosen for its snapshots.
bool write_place_and_time(const struct simulation *sim, const double offset[3], hid_t file);
bool write_fields(struct simulation *sim, const char *path, struct error *error);
bool write_snapshot(const struct folder *folder, struct simulation *sim, int number, struct error *error);

// xdmf.c, on the first rank. The index is a whole XDMF file after each call.
bool index_snapshot(const struct folder *folder, const struct problem *problem, int number, struct error *error);

// Writes the index anew, for those of the first `count` snapshots that are still there.
bool index_snapshots(const struct folder *folder, const struct problem *problem, int count, struct error *error);
