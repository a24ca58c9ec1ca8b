#include "driver/output/probes.h"

#include <math.h>
#include <stdlib.h>

#include "base/allocate.h"
#include "driver/output/snapshot.h"
#include "driver/simulation/resampling.h"

enum { CORNER_COUNT = 8 };

void fill_probe_row(struct row *row, const struct simulation *sim, int probe, const double *values)
{
    const struct problem *problem = &sim->setup->problem;
    row->count = 0;
    add_column(row, "", "step", (double)sim->steps);
    add_column(row, "", "time", sim->time);
    add_column(row, "", "probe", probe);
    for (int a = 0; a < axis_count(&problem->domain); a++)
        add_column(row, "", axis_name(a), sim->setup->outputs.probes[probe][a] + sim->follower.frame.offset[a]);
    FOR_QUANTITIES(problem, field, component)
    add_column(row, "", quantity_name(problem, field, component), values ? *values++ : 0);
}

// Returns the weight of one of the cells round a position.
static double find_corner(const struct domain *domain, const double position[3], int corner, int cell[3])
{
    double weight = 1;
    for (int a = 0; a < 3; a++) {
        const double place = a < domain->dims
                                 ? index_of_place(domain, a, (position[a] - domain->origin[a]) / domain->spacing)
                                 : 0,
                     share = place - floor(place);
        cell[a] = inside(domain, a, (int)floor(place) + (corner >> a & 1));
        weight *= corner >> a & 1 ? share : 1 - share;
    }
    return weight;
}

// If this rank has the cell.
static void read_cell(const struct simulation *sim, const int cell[3], double weight, double *values)
{
    FOR_OWN_TILES(&sim->graph, tile) {
        struct box box;
        bool is_own = true;
        for (int a = 0; a < 3; a++) {
            box.lo[a] = cell[a] - tile->grid.offset[a];
            box.hi[a] = box.lo[a] + 1;
            is_own &= box.lo[a] >= 0 && box.lo[a] < tile->grid.n[a];
        }
        if (!is_own)
            continue;
        FOR_QUANTITIES(&sim->setup->problem, field, component)
        {
            const struct array array = array_of(sim, field);
            double found[3];
            gather_array(&array, tile, box, found);
            *values++ = weight * found[component];
        }
    }
}

void write_probes(struct table *table, const struct simulation *sim)
{
    const struct outputs *outputs = &sim->setup->outputs;
    const int count = count_quantities(&sim->setup->problem), size = outputs->probe_count * CORNER_COUNT * count;
    double *values = allocate((size_t)size, sizeof *values);
    for (int m = 0; m < outputs->probe_count * CORNER_COUNT; m++) {
        int cell[3];
        const double weight =
            find_corner(&sim->graph.domain, outputs->probes[m / CORNER_COUNT], m % CORNER_COUNT, cell);
        read_cell(sim, cell, weight, values + (ptrdiff_t)m * count);
    }
    MPI_Allreduce(MPI_IN_PLACE, values, size, MPI_DOUBLE, MPI_SUM, sim->graph.comm); // each is 0 on all ranks but one
    for (int probe = 0; probe < outputs->probe_count && table->file; probe++) {
        double *own = values + (ptrdiff_t)probe * CORNER_COUNT * count;
        for (int m = count; m < CORNER_COUNT * count; m++)
            own[m % count] += own[m];
        struct row row;
        fill_probe_row(&row, sim, probe, own);
        write_row(table, &row, NULL);
    }
    free(values);
}
