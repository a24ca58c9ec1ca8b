#include "runtime/halos.h"

#include <assert.h>
#include <string.h>

#include "compute/halo_copies.h"

static_assert(sizeof(struct box) <= (HALO_HEAD - 1) * sizeof(double), "a box fits in a message's head");

// The least box round those of a box's cells that are in the band, or were in the last step.
static struct box band_part(const struct patch *p, struct box box)
{
    const uint64_t *band = (const uint64_t *)p->in[BAND], *old_band = (const uint64_t *)p->in[OLD_BAND];
    struct box part = {{0, box.hi[1], box.hi[2]}, {0, box.lo[1], box.lo[2]}};
    uint64_t chunks = 0;
    for (int k = box.lo[2]; k < box.hi[2]; k++)
        for (int j = box.lo[1]; j < box.hi[1]; j++) {
            const uint64_t bits = band[band_row(&p->grid, j, k)] | old_band[band_row(&p->grid, j, k)];
            if (!bits)
                continue;
            chunks |= bits;
            part.lo[1] = j < part.lo[1] ? j : part.lo[1];
            part.hi[1] = j < part.hi[1] ? part.hi[1] : j + 1;
            part.lo[2] = k < part.lo[2] ? k : part.lo[2];
            part.hi[2] = k + 1;
        }
    if (!chunks)
        return (struct box){0};
    const int end = (64 - __builtin_clzll(chunks)) << p->grid.band_shift;
    part.lo[0] = __builtin_ctzll(chunks) << p->grid.band_shift;
    part.hi[0] = end < box.hi[0] ? end : box.hi[0];
    return part;
}

static struct box moved(struct box box, const int by[3], int sign)
{
    for (int a = 0; a < 3; a++) {
        box.lo[a] += sign * by[a];
        box.hi[a] += sign * by[a];
    }
    return box;
}

// Whether the tile's own ghosts copy any cell of a box.
static bool feeds_ghosts(const struct grid *grid, struct box box)
{
    bool feeds = false;
    for (int a = 0; a < axis_count(&grid->domain); a++)
        feeds |= (grid->side[a][0] != SIDE_SHARED && box.lo[a] < GHOSTS) ||
                 (grid->side[a][1] != SIDE_SHARED && box.hi[a] > grid->n[a] - GHOSTS);
    return feeds && box_size(box) > 0;
}

static void copy_fields(const struct task_arguments *task, const struct patch *p, struct box box, double *message)
{
    struct sent_arrays arrays = {&p->grid, .count = task->halo_count};
    for (int m = 0; m < task->halo_count; m++)
        arrays.values[m] = p->out[task->halo[m]];
    if (!is_empty(box))
        copy_boxes(p, arrays, box, message + HALO_HEAD, task->unpacks);
}

struct ghost_requests shared_ghosts(const struct task_arguments *task, const struct patch *p)
{
    struct ghost_requests requests = {.count = task->halo_count};
    for (int m = 0; m < task->halo_count; m++)
        requests.list[m] =
            (struct ghost_request){p->out[task->halo[m]], task->halo[m], task->depth, 0, axis_count(&p->grid.domain)};
    return requests;
}

static void refresh_ghosts(const struct task_arguments *task, const struct patch *p, bool are_stale)
{
    if (!are_stale && task->trims && !feeds_ghosts(&p->grid, band_part(p, own_cells(&p->grid))))
        return;
    const struct ghost_requests requests = shared_ghosts(task, p);
    p->device->fill_ghosts(p, requests.list, requests.count);
}

void unpack_halos(const struct task_arguments *task, const struct patch *p)
{
    struct direction directions[8];
    list_neighbours(&p->grid, directions);
    bool are_stale = false;
    for (int m = 0; m < p->inbox_count; m++) {
        struct box box = halo_box(&p->grid, directions[m], task->depth);
        if (task->trims) {
            struct box part;
            memcpy(&part, p->inbox[m] + 1, sizeof part);
            box = moved(part, box.lo, 1);
        }
        copy_fields(task, p, box, p->inbox[m]);
        are_stale |= feeds_ghosts(&p->grid, box);
    }
    refresh_ghosts(task, p, are_stale);
}

void pack_halos(const struct task_arguments *task, const struct patch *p)
{
    struct direction directions[8];
    list_neighbours(&p->grid, directions);
    for (int m = 0; m < p->outbox_count; m++) {
        const struct box whole = sent_box(&p->grid, directions[m], task->depth),
                         box = task->trims ? band_part(p, whole) : whole;
        if (task->trims) {
            const struct box part = moved(box, whole.lo, -1);
            p->outbox[m][0] = (double)(HALO_HEAD + box_size(box) * (size_t)task->halo_count);
            memcpy(p->outbox[m] + 1, &part, sizeof part);
        }
        copy_fields(task, p, box, p->outbox[m]);
    }
    if (!p->outbox_count) // a single tile has no halo to wait for
        refresh_ghosts(task, p, false);
}
