#include "driver/output/profiles.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/allocate.h"
#include "driver/output/snapshot.h"

enum { ROW_HEAD = 2, MOMENTS = 2 };

// Each phase has two datasets for each quantity. The fraction's are the phase's share of the plane, and its variance.
static int dataset_count(const struct problem *problem)
{
    return 2 * MOMENTS * count_quantities(problem);
}

struct profile_name {
    char text[LONGEST_FIELD_NAME + 20];
};

static struct profile_name name_profile(const struct problem *problem, int dataset)
{
    struct profile_name name = {""};
    const char *phase = dataset / MOMENTS % 2 == LIQUID ? "liquid" : "gas",
               *moment = dataset % MOMENTS ? "variance" : "mean";
    int quantity = 0;
    FOR_QUANTITIES(problem, field, component)
    if (quantity++ == dataset / (2 * MOMENTS))
        snprintf(name.text, sizeof name.text, "%s_%s_%s", phase, quantity_name(problem, field, component), moment);
    return name;
}

static size_t point_count(const struct brume_case *setup)
{
    return (size_t)setup->problem.domain.cells[setup->outputs.profile_axis];
}

double profile_bytes(const struct brume_case *setup)
{
    return (double)((ROW_HEAD + (size_t)dataset_count(&setup->problem) * point_count(setup)) * sizeof(double));
}

// Sums of the quantity and of its square, weighted by each phase. Those of the fraction are not weighted again.
static void sum_layer(const struct simulation *sim, const struct tile *tile, struct box layer, double *values,
                      double *sums)
{
    const int axis = sim->setup->outputs.profile_axis;
    const struct grid *grid = &tile->grid;
    FOR_DATASETS(&sim->setup->problem, field) {
        const struct array array = array_of(sim, field);
        const int count = field == VELOCITY ? axis_count(&grid->domain) : 1;
        const double *value = values;
        gather_array(&array, tile, layer, values);
        FOR_INDICES(layer, at) {
            const double volume = volume_of_cell(grid, at),
                         liquid = tile_values(tile, FRACTION)[cell_index(grid, at[0], at[1], at[2])];
            for (int m = 0; m < 2 * count; m++) {
                const double share = m % 2 == LIQUID ? liquid : 1 - liquid, q = field == FRACTION ? 1 : value[m / 2];
                double *moments = sums + (ptrdiff_t)MOMENTS * m * grid->n[axis] + at[axis];
                moments[0] += volume * share * q;
                moments[grid->n[axis]] += volume * share * (field == FRACTION ? share : q * q);
            }
            value += array.components;
        }
        sums += (ptrdiff_t)2 * MOMENTS * count * grid->n[axis];
    }
}

// Each tile's sums, after its index.
static struct list sum_tiles(const struct simulation *sim)
{
    const struct graph *graph = &sim->graph;
    const struct grid largest = largest_grid(&graph->domain, graph->parts);
    const int last = graph->domain.dims - 1;
    struct list list = {
        .item_size = (1 + (size_t)dataset_count(graph->problem) * (size_t)largest.n[sim->setup->outputs.profile_axis]) *
                     sizeof(double)};
    double *values = allocate(3 * box_size(own_cells(&largest)) / (size_t)largest.n[last], sizeof *values);
    FOR_OWN_TILES(graph, tile) {
        long long *item = memset(extend_list(&list), 0, list.item_size);
        *item = tile->index;
        struct box layer = own_cells(&tile->grid);
        for (layer.hi[last] = 1; layer.lo[last] < tile->grid.n[last]; layer.lo[last] = layer.hi[last]++)
            sum_layer(sim, tile, layer, values, (double *)(item + 1));
    }
    free(values);
    return list;
}

// A phase that a plane lacks has means of 0.
static void take_moments(double *profile, int datasets, size_t points)
{
    for (size_t point = 0; point < points; point++) {
        const double volume[2] = {profile[point], profile[MOMENTS * points + point]},
                     whole = volume[GAS] + volume[LIQUID];
        for (int m = 0; m < datasets / MOMENTS; m++) {
            double *mean = &profile[(size_t)m * MOMENTS * points + point], *variance = mean + points;
            const double per_volume = m < 2 ? 1 / whole : volume[m % 2] > 1e-6 ? 1 / volume[m % 2] : 0;
            *mean *= per_volume;
            *variance = fmax(0, *variance * per_volume - *mean * *mean);
        }
    }
}

void add_profiles(struct profiles *profiles, const struct simulation *sim)
{
    const struct graph *graph = &sim->graph;
    const int axis = sim->setup->outputs.profile_axis, datasets = dataset_count(graph->problem);
    const size_t points = point_count(sim->setup);
    struct list sums = sum_tiles(sim);
    share_list(&sums, graph->comm);
    sort_list(&sums, by_key);
    if (is_first_rank()) {
        double *row = memset(extend_list(&profiles->rows), 0, profiles->rows.item_size), *profile = row + ROW_HEAD;
        row[0] = (double)sim->steps;
        row[1] = sim->time;
        for (int tile = 0; tile < sums.count; tile++) {
            const struct grid grid =
                make_grid(&graph->domain, graph->parts, (int[3]){0, tile % graph->parts[1], tile / graph->parts[1]});
            const double *own = (const double *)((char *)sums.items + (size_t)tile * sums.item_size) + 1;
            for (int m = 0; m < datasets * grid.n[axis]; m++)
                profile[(size_t)(m / grid.n[axis]) * points + (size_t)(grid.offset[axis] + m % grid.n[axis])] += own[m];
        }
        take_moments(profile, datasets, points);
    }
    free(sums.items);
}

// Between a dataset's rows and `count` values of each kept row, from the value `first`.
static void copy_column(struct profiles *profiles, size_t first, size_t count, double *values, bool to_rows)
{
    for (int m = 0; m < profiles->rows.count; m++, values += count) {
        double *kept = (double *)((char *)profiles->rows.items + (size_t)m * profiles->rows.item_size) + first;
        memcpy(to_rows ? kept : values, to_rows ? values : kept, count * sizeof *values);
    }
}

static bool read_column(struct profiles *profiles, hid_t file, const char *name, size_t first, size_t count)
{
    size_t rows = 0, columns = 0;
    double *values = read_table(file, name, &rows, &columns);
    const bool fits = values && rows >= (size_t)profiles->rows.count && columns == count;
    if (fits)
        copy_column(profiles, first, count, values, true);
    free(values);
    return fits;
}

// A scalar that a restart has added has zeros in the earlier rows.
bool open_profiles(struct profiles *profiles, const struct simulation *sim, const char *path, long long last_kept,
                   struct error *error)
{
    const struct problem *problem = &sim->setup->problem;
    const size_t points = point_count(sim->setup);
    *profiles = (struct profiles){.rows.item_size = (size_t)profile_bytes(sim->setup)};
    if (last_kept < 0 || access(path, F_OK) != 0)
        return true;
    const hid_t file = open_to_read(path);
    size_t rows = 0, columns = 0;
    double *steps = read_table(file, "step", &rows, &columns);
    for (size_t m = 0; steps && m < rows && steps[m] <= (double)last_kept; m++)
        memset(extend_list(&profiles->rows), 0, profiles->rows.item_size);
    bool read = H5Lexists(file, axis_name(sim->setup->outputs.profile_axis), H5P_DEFAULT) > 0 &&
                read_column(profiles, file, "step", 0, 1) && read_column(profiles, file, "time", 1, 1);
    for (int m = 0; m < dataset_count(problem) && read; m++)
        if (H5Lexists(file, name_profile(problem, m).text, H5P_DEFAULT) != 0)
            read = read_column(profiles, file, name_profile(problem, m).text, ROW_HEAD + (size_t)m * points, points);
    free(steps);
    H5Fclose(file);
    return read || fail(error, STATUS_BAD_INPUT,
                        "%s is damaged, or is along another axis than `output.profiles`; move it away", path);
}

static bool fill_file(struct profiles *profiles, const struct simulation *sim, hid_t file)
{
    const struct problem *problem = &sim->setup->problem;
    const int axis = sim->setup->outputs.profile_axis;
    const size_t points = point_count(sim->setup), rows = (size_t)profiles->rows.count;
    double *values = allocate(rows * points, sizeof *values);
    bool written = write_coordinate(file, &problem->domain, axis, 0);
    for (int m = 0; m < ROW_HEAD; m++) {
        copy_column(profiles, (size_t)m, 1, values, false);
        written &= write_table(file, m ? "time" : "step", rows, 0, values);
    }
    written &= attach_coordinate(file, "step", 0, "time");
    for (int m = 0; m < dataset_count(problem); m++) {
        const struct profile_name name = name_profile(problem, m);
        copy_column(profiles, ROW_HEAD + (size_t)m * points, points, values, false);
        written &= write_table(file, name.text, rows, points, values) &&
                   attach_coordinate(file, name.text, 0, "time") &&
                   attach_coordinate(file, name.text, 1, axis_name(axis));
    }
    free(values);
    return written;
}

// Writing takes at most about 1% of the run.
bool write_profiles(struct profiles *profiles, const struct simulation *sim, const char *path, bool must,
                    struct error *error)
{
    const double start = wall_clock();
    if (!profiles->rows.count || (!must && start < profiles->next_write))
        return true;
    char partial[LONGEST_PATH];
    const hid_t access = plain_access(), creation = timeless(H5P_FILE_CREATE);
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    const size_t bytes = (size_t)profiles->rows.count * profiles->rows.item_size +
                         2048 * (size_t)dataset_count(&sim->setup->problem) + (1 << 16);
    const hid_t file = reserve_space(partial_path(path, partial), bytes)
                           ? H5Fcreate(partial, H5F_ACC_TRUNC, creation, access)
                           : H5I_INVALID_HID;
    bool written = file >= 0 && fill_file(profiles, sim, file);
    written &= H5Fclose(file) >= 0;
    H5Pclose(creation);
    H5Pclose(access);
    written = ((written && sync_path(partial)) || fail_to_write(path, error)) && put_in_place(path, error);
    unlink(partial);
    profiles->next_write = start + 100 * (wall_clock() - start);
    return written;
}
