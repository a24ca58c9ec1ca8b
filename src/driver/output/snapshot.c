#include "driver/output/snapshot.h"

#include <errno.h>
#include <hdf5.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

const struct dataset datasets[DATASET_COUNT] = {{"fraction", FRACTION}, {"pressure", PRESSURE},
                                                {"velocity", VELOCITY}, {"temperature", TEMPERATURE},
                                                {"vapor", VAPOR},       {"mass_flux", MASS_FLUX}};

bool has_dataset(const struct problem *problem, const struct dataset *dataset)
{
    return dataset->field == PRESSURE || stored_fields(problem) & ONE(dataset->field);
}

// The solver's pressure leaves out the ambient fluid's weight, which is put back here, from 0 at the origin.
static double full_pressure(const struct simulation *sim, const struct tile *tile, const int at[3], ptrdiff_t c)
{
    const struct problem *problem = &sim->setup->problem;
    double pressure = tile_values(tile, PRESSURE) ? tile_values(tile, PRESSURE)[c] : 0;
    for (int a = 0; a < problem->domain.dims; a++)
        if (!problem->domain.periodic[a])
            pressure += sim->ambient_density[a] * problem->physics.gravity[a] * (tile->grid.offset[a] + at[a] + 0.5) *
                        problem->domain.spacing;
    return pressure;
}

static void gather_cells(const struct simulation *sim, const struct tile *tile, enum field field, struct box cells,
                         double *values)
{
    const struct grid *grid = &tile->grid;
    FOR_INDICES(cells, at) {
        const ptrdiff_t c = cell_index(grid, at[0], at[1], at[2]);
        if (field != VELOCITY) {
            *values++ = field == PRESSURE ? full_pressure(sim, tile, at, c) : tile_values(tile, field)[c];
            continue;
        }
        for (int a = 0; a < 3; a++) {
            const double *component = tile_values(tile, VELOCITY + a);
            *values++ = component ? 0.5 * (component[c] + component[c + grid->stride[a]]) : 0;
        }
    }
}

// HDF5's axes run z, y, x, and then over a vector's components. Returns how many there are.
static int file_axes(int dims, const int along[3], int components, hsize_t axes[4])
{
    for (int a = 0; a < dims; a++)
        axes[dims - 1 - a] = (hsize_t)along[a];
    axes[dims] = (hsize_t)components;
    return dims + (components > 1);
}

// Every rank makes the same calls, so one with nothing left writes an empty selection.
static bool write_cells(const struct simulation *sim, const struct tile *tile, struct box cells, enum field field,
                        hid_t dataset, hid_t transfer)
{
    const int dims = sim->graph.problem.domain.dims, components = field == VELOCITY ? 3 : 1;
    const hsize_t size = tile ? box_size(cells) * (size_t)components : 0;
    double *values = allocate(size, sizeof *values);
    const hid_t in_file = H5Dget_space(dataset), in_memory = H5Screate_simple(1, &size, NULL);
    H5Sselect_none(in_file);
    if (size) {
        int first[3], extent[3];
        for (int a = 0; a < 3; a++) {
            first[a] = tile->grid.offset[a] + cells.lo[a];
            extent[a] = cells.hi[a] - cells.lo[a];
        }
        hsize_t start[4], count[4];
        file_axes(dims, first, 0, start);
        file_axes(dims, extent, components, count);
        H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, count, NULL);
        gather_cells(sim, tile, field, cells, values);
    }
    const bool written = H5Dwrite(dataset, H5T_NATIVE_DOUBLE, in_memory, in_file, transfer, values) >= 0;
    H5Sclose(in_memory);
    H5Sclose(in_file);
    free(values);
    return written;
}

// A tile goes out in pieces of about a million cells, so that output adds little to the peak of memory.
static bool write_dataset(const struct simulation *sim, const struct dataset *kind, hid_t file, hid_t transfer)
{
    const struct graph *graph = &sim->graph;
    const struct domain *domain = &graph->problem.domain;
    const int last = domain->dims - 1, tiles = tile_count(&graph->problem),
              pieces = 1 + (int)(domain_cell_count(domain) / tiles / 1e6);
    hsize_t shape[4];
    const hid_t space =
        H5Screate_simple(file_axes(domain->dims, domain->cells, kind->field == VELOCITY ? 3 : 1, shape), shape, NULL);
    const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_obj_track_times(creation, false); // equal runs give equal files
    H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    const hid_t dataset = H5Dcreate2(file, kind->name, H5T_IEEE_F64LE, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    bool written = dataset >= 0;
    for (int t = 0; dataset >= 0 && t < (tiles + graph->ranks - 1) / graph->ranks; t++)
        for (int piece = 0; piece < pieces; piece++) {
            const struct tile *tile = t < graph->own_tiles ? &graph->tiles[t] : NULL;
            struct box cells = tile ? own_cells(&tile->grid) : (struct box){0};
            cells.lo[last] = share_start(cells.hi[last], pieces, piece);
            cells.hi[last] = share_start(cells.hi[last], pieces, piece + 1);
            written &= write_cells(sim, tile, cells, kind->field, dataset, transfer);
        }
    H5Pclose(creation);
    H5Sclose(space);
    return H5Dclose(dataset) >= 0 && written;
}

// A scalar if `count` is 0.
static bool write_attribute(hid_t file, const char *name, hid_t type, hsize_t count, const void *values)
{
    const hid_t space = count ? H5Screate_simple(1, &count, NULL) : H5Screate(H5S_SCALAR);
    const hid_t attribute = H5Acreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    const bool written = H5Awrite(attribute, type, values) >= 0;
    H5Sclose(space);
    return H5Aclose(attribute) >= 0 && written;
}

static bool write_file(const struct simulation *sim, const char *path)
{
    const struct problem *problem = &sim->setup->problem;
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS), transfer = H5Pcreate(H5P_DATASET_XFER);
    if (sim->graph.ranks > 1) {
        H5Pset_fapl_mpio(access, sim->graph.comm, MPI_INFO_NULL);
        H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
    }
    const hid_t file = H5Fcreate(path, H5F_ACC_TRUNC, H5P_DEFAULT, access);
    bool written = file >= 0;
    if (written) {
        written &= write_attribute(file, "time", H5T_NATIVE_DOUBLE, 0, &sim->time);
        written &= write_attribute(file, "step", H5T_NATIVE_LLONG, 0, &sim->steps);
        written &=
            write_attribute(file, "origin", H5T_NATIVE_DOUBLE, (hsize_t)problem->domain.dims, problem->domain.origin);
        written &= write_attribute(file, "spacing", H5T_NATIVE_DOUBLE, 0, &problem->domain.spacing);
        for (const struct dataset *dataset = datasets; dataset < datasets + DATASET_COUNT; dataset++)
            if (has_dataset(problem, dataset))
                written &= write_dataset(sim, dataset, file, transfer);
        written &= H5Fclose(file) >= 0;
    }
    H5Pclose(access);
    H5Pclose(transfer);
    return written;
}

bool write_snapshot(const struct folder *folder, struct simulation *sim, int number, struct error *error)
{
    char name[40], path[LONGEST_PATH], partial[LONGEST_PATH];
    snprintf(name, sizeof name, "fields/%06d.h5", number);
    if (is_first_rank() && mkdir(path_in(folder, "fields", path), 0777) != 0 && errno != EEXIST)
        fail_to_write(folder, "fields", error);
    if (!agree(error, sim->graph.comm))
        return false;
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    field_set shown = VECTOR(VELOCITY);
    for (int m = 0; m < DATASET_COUNT; m++)
        shown |= ONE(datasets[m].field);
    drain_graph(&sim->graph, shown, 0);
    errno = 0;
    if (!write_file(sim, partial_path(folder, name, partial)))
        fail_to_write(folder, name, error);
    const bool whole = agree(error, sim->graph.comm);
    resume_graph();
    if (is_first_rank() && whole && rename(partial, path_in(folder, name, path)) != 0)
        fail_to_write(folder, name, error);
    if (is_first_rank() && error->status)
        unlink(partial);
    else if (is_first_rank())
        index_snapshot(folder, sim, number, error);
    return agree(error, sim->graph.comm);
}
