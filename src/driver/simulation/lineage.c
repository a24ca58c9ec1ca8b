// Each drop comes from the last census's drop that it overlaps most, and from every one that overlaps it most.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/allocate.h"
#include "driver/simulation/census.h"

#define SMALL_SHARE 0.1 // a drop keeps its id while it sheds or swallows less than this of its volume
#define SPECK_REACH 3.0 // in cells, from where a body that overlaps none was expected

struct overlap {
    long long key; // the last body times the count of the present ones, plus the present one
    long long cells;
};

static void add_up(struct list *list)
{
    sort_list(list, by_key);
    struct overlap *overlaps = list->items;
    int kept = 0;
    for (int m = 0; m < list->count; m++)
        if (kept && overlaps[kept - 1].key == overlaps[m].key)
            overlaps[kept - 1].cells += overlaps[m].cells;
        else
            overlaps[kept++] = overlaps[m];
    list->count = kept;
}

// `slots` has, for each present body, 1 more than the place of its last overlap in the list.
static void overlap_row(const struct phase_map *last, const struct phase_map *present, int row, int count, int *slots,
                        struct list *list)
{
    const struct stretch *old = row_start(last, row), *own = row_start(present, row);
    while (old < row_start(last, row + 1) && own < row_start(present, row + 1)) {
        const struct overlap overlap = {(long long)old->body * count + own->body,
                                        (old->end < own->end ? old->end : own->end) -
                                            (old->first > own->first ? old->first : own->first)};
        struct overlap *recent = slots[own->body] ? (struct overlap *)list->items + slots[own->body] - 1 : NULL;
        if (overlap.cells > 0 && recent && recent->key == overlap.key) {
            recent->cells += overlap.cells;
        } else if (overlap.cells > 0) {
            *(struct overlap *)extend_list(list) = overlap;
            slots[own->body] = list->count;
        }
        if (old->end < own->end)
            old++;
        else
            own++;
    }
}

// Each body's best match in the other census, or -1.
struct match {
    int body;
    long long cells;
    double others; // the volume of the other bodies whose best match it is
};

static struct match *no_matches(int count)
{
    struct match *matches = allocate((size_t)count, sizeof *matches);
    for (int m = 0; m < count; m++)
        matches[m].body = -1;
    return matches;
}

static void match_by_overlap(const struct census *last, const struct census *present, const struct graph *graph,
                             struct match *child, struct match *parent)
{
    struct list list = LIST_OF(struct overlap);
    int *slots = allocate((size_t)present->count, sizeof *slots);
    for (int m = 0; m < 2 * graph->own_tiles; m++) {
        const struct grid *grid = &graph->tiles[m / 2].grid;
        FOR_OWN_ROWS(grid, at)
            overlap_row(&last->bodies.maps[m / 2][m % 2], &present->bodies.maps[m / 2][m % 2],
                        row_number(grid, at[1], at[2]), present->count, slots, &list);
    }
    add_up(&list);
    share_list(&list, graph->comm);
    add_up(&list);
    for (const struct overlap *overlap = list.items; overlap < (struct overlap *)list.items + list.count; overlap++) {
        const int old = (int)(overlap->key / present->count), own = (int)(overlap->key % present->count);
        if (overlap->cells > child[old].cells)
            child[old] = (struct match){own, overlap->cells, 0};
        if (overlap->cells > parent[own].cells)
            parent[own] = (struct match){old, overlap->cells, 0};
    }
    free(slots);
    free(list.items);
}

static double miss_of(const struct drop *old, const struct drop *own, const struct domain *domain, double time)
{
    double squared = 0;
    for (int a = 0; a < axis_count(domain) && squared < SPECK_REACH * SPECK_REACH; a++) {
        const double way =
            own->centre[a] - old->centre[a] - 0.5 * (old->velocity[a] + own->velocity[a]) * time / domain->spacing;
        squared +=
            pow(domain->periodic[a] ? remainder(way, end_place(domain, a, 1) - end_place(domain, a, 0)) : way, 2);
    }
    return sqrt(squared);
}

// A body of a cell or two may have left all of its cells.
static void match_specks(const struct census *last, const struct census *present, const struct domain *domain,
                         struct match *child, struct match *parent)
{
    struct list lost = LIST_OF(int);
    for (int old = 0; old < last->count; old++)
        if (child[old].body < 0 && is_listed_drop(&last->drops[old], domain))
            *(int *)extend_list(&lost) = old;
    for (int own = 0; own < present->count; own++) {
        if (parent[own].body >= 0 || !is_listed_drop(&present->drops[own], domain))
            continue;
        double nearest = SPECK_REACH;
        for (const int *old = lost.items; old < (int *)lost.items + lost.count; old++) {
            const bool may_be = child[*old].body < 0 && last->drops[*old].phase == present->drops[own].phase;
            const double miss =
                may_be ? miss_of(&last->drops[*old], &present->drops[own], domain, present->time - last->time)
                       : INFINITY;
            parent[own].body = miss < nearest ? *old : parent[own].body;
            nearest = fmin(nearest, miss);
        }
        if (parent[own].body >= 0)
            child[parent[own].body].body = own;
    }
    free(lost.items);
}

static void add_parent(struct drop *drop, double id)
{
    int place = 0;
    while (place < MOST_PARENTS && drop->parents[place] != 0 && drop->parents[place] < id)
        place++;
    if (id == 0 || id == drop->id || place == MOST_PARENTS || drop->parents[place] == id)
        return;
    memmove(drop->parents + place + 1, drop->parents + place,
            (size_t)(MOST_PARENTS - place - 1) * sizeof *drop->parents);
    drop->parents[place] = id;
}

// One that has not been in a table passes on its own parents.
static void descend(struct drop *drop, const struct drop *from)
{
    add_parent(drop, from->id);
    for (int m = 0; m < MOST_PARENTS && (from->id == 0 || from->id == drop->id); m++)
        add_parent(drop, from->parents[m]);
}

void trace_lineage(const struct census *last, struct census *present, const struct graph *graph)
{
    struct match *child = no_matches(last->count), *parent = no_matches(present->count);
    match_by_overlap(last, present, graph, child, parent);
    match_specks(last, present, &graph->domain, child, parent);
    for (int old = 0; old < last->count; old++)
        if (child[old].body >= 0 && parent[child[old].body].body != old)
            parent[child[old].body].others += last->drops[old].volume;
    for (int own = 0; own < present->count; own++)
        if (parent[own].body >= 0 && child[parent[own].body].body != own)
            child[parent[own].body].others += present->drops[own].volume;
    for (int own = 0; own < present->count; own++) {
        const int old = parent[own].body;
        struct drop *drop = &present->drops[own];
        if (old < 0 || drop->is_ambient != 0)
            continue;
        if (child[old].body == own && parent[own].others <= SMALL_SHARE * last->drops[old].volume &&
            child[old].others <= SMALL_SHARE * drop->volume)
            drop->id = last->drops[old].id;
        descend(drop, &last->drops[old]);
    }
    for (int old = 0; old < last->count; old++)
        if (child[old].body >= 0 && present->drops[child[old].body].is_ambient == 0)
            descend(&present->drops[child[old].body], &last->drops[old]);
    free(child);
    free(parent);
}
