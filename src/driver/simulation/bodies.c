#include "driver/simulation/bodies.h"

#include <stdlib.h>

#include "base/allocate.h"

static int root_of(int *parents, int node)
{
    while (parents[node] != node)
        node = parents[node] = parents[parents[node]];
    return node;
}

// The lower number stays the root.
static void join(int *parents, int first, int second)
{
    first = root_of(parents, first);
    second = root_of(parents, second);
    parents[first > second ? first : second] = first > second ? second : first;
}

static int *separate_nodes(int count)
{
    int *parents = allocate((size_t)count, sizeof *parents);
    for (int node = 0; node < count; node++)
        parents[node] = node;
    return parents;
}

// Their first cells, with a layer of ghost rows.
static struct box rows_with_ghosts(const struct grid *grid)
{
    return row_starts(cells_with_ghosts(grid, 1));
}

static bool is_own_row(const struct grid *grid, int j, int k)
{
    return j >= 0 && j < grid->n[1] && k >= 0 && k < grid->n[2];
}

static bool is_in_domain(const struct grid *grid, int axis, int index)
{
    return (index >= 0 && index < grid->n[axis]) || grid->side[axis][index >= 0] != SIDE_BOUNDARY;
}

static void add_cells(struct phase_map *map, int row, struct stretch cells)
{
    struct stretch *last = map->stretches.count > map->row_starts[row]
                               ? (struct stretch *)map->stretches.items + map->stretches.count - 1
                               : NULL;
    if (last && cells.is_core && last->is_core && last->end == cells.first)
        last->end = cells.end;
    else
        *(struct stretch *)extend_list(&map->stretches) = cells;
}

// An own cell that holds none of a phase is kept too if it has a part of the interface's area or evaporation.
static void scan_row(const struct tile *tile, int j, int k, struct phase_map maps[2])
{
    const struct grid *grid = &tile->grid;
    const ptrdiff_t start = cell_index(grid, 0, j, k);
    const double *fraction = tile_values(tile, FRACTION) + start, *area = tile_values(tile, INTERFACE_WEIGHT) + start,
                 *rate = tile_values(tile, INTERFACE_SUM) + start;
    const uint64_t bits = band_word(tile, j, k);
    const int row = row_number(grid, j, k);
    const bool is_own = is_own_row(grid, j, k);
    for (int i = 0, end = 0; i < grid->n[0]; i = end) {
        const uint64_t ahead = bits >> (i >> grid->band_shift);
        end = ahead & 1 ? i + 1 : !ahead ? grid->n[0] : i + (__builtin_ctzll(ahead) << grid->band_shift);
        end = end < grid->n[0] ? end : grid->n[0];
        const enum phase fuller = fraction[i] > 0.5 ? LIQUID : GAS;
        add_cells(&maps[fuller], row, (struct stretch){i, end, .is_core = true});
        if (ahead & 1 && (1 - share_of_phase(fraction[i], fuller) > PURE || (is_own && (area[i] != 0 || rate[i] != 0))))
            add_cells(&maps[!fuller], row, (struct stretch){i, end, .is_core = false});
    }
}

struct phase_map empty_map(const struct grid *grid)
{
    return (struct phase_map){allocate((size_t)map_rows(grid) + 1, sizeof(int)),
                              {allocate(0, sizeof(struct stretch)), .item_size = sizeof(struct stretch)}};
}

static void scan_tile(const struct tile *tile, struct phase_map maps[2])
{
    const struct grid *grid = &tile->grid;
    const struct box rows = rows_with_ghosts(grid);
    for (int phase = GAS; phase <= LIQUID; phase++)
        maps[phase] = empty_map(grid);
    FOR_INDICES(rows, at) {
        if (is_in_domain(grid, 1, at[1]) && is_in_domain(grid, 2, at[2]))
            scan_row(tile, at[1], at[2], maps);
        for (int phase = GAS; phase <= LIQUID; phase++)
            maps[phase].row_starts[row_number(grid, at[1], at[2]) + 1] = maps[phase].stretches.count;
    }
}

static int number_of(const struct phase_map *map, const struct stretch *stretch)
{
    return (int)(stretch - (const struct stretch *)map->stretches.items);
}

static void join_cores(const struct phase_map *map, int row, int other_row, int *parents)
{
    const struct stretch *own = row_start(map, row), *other = row_start(map, other_row);
    const struct stretch *own_end = row_start(map, row + 1), *other_end = row_start(map, other_row + 1);
    while (own < own_end && other < other_end) {
        if (own->is_core && other->is_core && own->first < other->end && other->first < own->end)
            join(parents, number_of(map, own), number_of(map, other));
        if (own->end < other->end)
            own++;
        else
            other++;
    }
}

static int by_cell(const void *cell, const void *stretch)
{
    const int i = *(const int *)cell;
    return (i >= ((const struct stretch *)stretch)->end) - (i < ((const struct stretch *)stretch)->first);
}

// Of equally full cells, the first counts as the fuller.
static const struct stretch *fullest_nearby(const struct tile *tile, const struct phase_map *map, enum phase phase,
                                            const int cell[3])
{
    const struct grid *grid = &tile->grid;
    const double *fraction = tile_values(tile, FRACTION) + cell_index(grid, cell[0], cell[1], cell[2]),
                 sign = phase == LIQUID ? 1 : -1;
    struct box around = {0};
    for (int a = 0; a < 3; a++) {
        around.lo[a] = -(a < grid->domain.dims && is_in_domain(grid, a, cell[a] - 1));
        around.hi[a] = 1 + (a < grid->domain.dims && is_in_domain(grid, a, cell[a] + 1));
    }
    int best[3] = {0};
    double most = phase == LIQUID ? PURE : PURE - 1;
    FOR_INDICES(around, away) {
        const double share = sign * fraction[cell_index(grid, away[0], away[1], away[2])];
        if (share <= most)
            continue;
        most = share;
        for (int a = 0; a < 3; a++)
            best[a] = away[a];
    }
    const int row = row_number(grid, cell[1] + best[1], cell[2] + best[2]), i = wrapped(cell[0] + best[0], grid->n[0]);
    return bsearch(&i, row_start(map, row), (size_t)(map->row_starts[row + 1] - map->row_starts[row]),
                   sizeof(struct stretch), by_cell);
}

static void join_row(const struct tile *tile, const struct phase_map *map, enum phase phase, const int at[3],
                     int *parents)
{
    const struct grid *grid = &tile->grid;
    const int row = row_number(grid, at[1], at[2]);
    const struct stretch *first = row_start(map, row), *end = row_start(map, row + 1);
    if (first == end)
        return;
    for (int a = 1; a < grid->domain.dims; a++)
        for (int step = -1; step <= (at[a] + 1 == grid->n[a]); step += 2)
            join_cores(map, row, row_number(grid, at[1] + step * (a == 1), at[2] + step * (a == 2)), parents);
    if (grid->domain.periodic[0] && first->is_core && end[-1].is_core && first->first == 0 && end[-1].end == grid->n[0])
        join(parents, number_of(map, first), number_of(map, end - 1));
    for (const struct stretch *own = first; own < end; own++) {
        const struct stretch *fuller =
            own->is_core ? NULL : fullest_nearby(tile, map, phase, (int[3]){own->first, at[1], at[2]});
        if (fuller)
            join(parents, number_of(map, own), number_of(map, fuller));
    }
}

static long long key_of(const struct grid *grid, int i, int j, int k, enum phase phase)
{
    const int *cells = grid->domain.cells;
    return 2 * (i + cells[0] * (wrapped(grid->offset[1] + j, cells[1]) +
                                (long long)cells[1] * wrapped(grid->offset[2] + k, cells[2]))) +
           phase;
}

static int bin_count(const struct domain *domain, int axis)
{
    return domain->cells[axis] < 64 ? domain->cells[axis] : 64;
}

static uint64_t bins_between(const struct domain *domain, int axis, int first, int last)
{
    const int bins = bin_count(domain, axis), cells = domain->cells[axis];
    return UINT64_MAX << share_of(cells, bins, first) & UINT64_MAX >> (63 - share_of(cells, bins, last));
}

bool reaches_an_end(const struct outline *outline, const struct domain *domain, int axis)
{
    return outline->occupied[axis] & (1 | 1ULL << (bin_count(domain, axis) - 1));
}

int start_along(const struct outline *outline, const struct domain *domain, int axis)
{
    const int gap = ~outline->occupied[axis] ? __builtin_ctzll(~outline->occupied[axis]) : 64;
    return domain->periodic[axis] && gap < bin_count(domain, axis)
               ? share_start(domain->cells[axis], bin_count(domain, axis), gap)
               : 0;
}

// NOLINTBEGIN(clang-analyzer-core.NullDereference): a root comes before its other pieces, so their list has an item
static void absorb(struct outline *outline, const struct outline *other)
{
    outline->key = other->key < outline->key ? other->key : outline->key;
    outline->cells += other->cells;
    for (int a = 0; a < 3; a++)
        outline->occupied[a] |= other->occupied[a];
}
// NOLINTEND(clang-analyzer-core.NullDereference)

// A stretch that two tiles see, and the key of the piece that one of them has it in.
struct seam {
    long long key, piece;
};

// A piece is a body's part within a tile. Each stretch's `body` becomes the number of its piece, or -1 for a ghost's
// that touches no own cell.
static void list_pieces(const struct tile *tile, const struct phase_map *map, enum phase phase, struct list *pieces)
{
    const struct grid *grid = &tile->grid;
    struct stretch *stretches = map->stretches.items;
    int *parents = separate_nodes(map->stretches.count);
    FOR_OWN_ROWS(grid, at)
        join_row(tile, map, phase, at, parents);
    for (int m = 0; m < map->stretches.count; m++)
        stretches[m].body = -1;
    FOR_OWN_ROWS(grid, at) {
        struct outline part = {
            .occupied = {0, bins_between(&grid->domain, 1, grid->offset[1] + at[1], grid->offset[1] + at[1]),
                         bins_between(&grid->domain, 2, grid->offset[2] + at[2], grid->offset[2] + at[2])}};
        const long long row_key = key_of(grid, 0, at[1], at[2], phase);
        FOR_STRETCHES(map, row_number(grid, at[1], at[2]), stretch) {
            part.key = row_key + 2LL * stretch->first;
            part.cells = stretch->is_core ? stretch->end - stretch->first : 0;
            part.occupied[0] = bins_between(&grid->domain, 0, stretch->first, stretch->end - 1);
            int *piece = &stretches[root_of(parents, number_of(map, stretch))].body;
            if (*piece >= 0) {
                absorb((struct outline *)pieces->items + *piece, &part);
            } else {
                *piece = pieces->count;
                *(struct outline *)extend_list(pieces) = part;
            }
        }
    }
    for (int m = 0; m < map->stretches.count; m++)
        stretches[m].body = stretches[root_of(parents, m)].body;
    free(parents);
}

static void list_seams(const struct grid *grid, const struct phase_map *map, enum phase phase,
                       const struct list *pieces, struct list *seams)
{
    const struct box rows = rows_with_ghosts(grid);
    FOR_INDICES(rows, at) {
        bool is_seen = false;
        for (int a = 1; a < axis_count(&grid->domain); a++)
            is_seen |= (at[a] <= 0 && grid->side[a][0] != SIDE_BOUNDARY) ||
                       (at[a] >= grid->n[a] - 1 && grid->side[a][1] != SIDE_BOUNDARY);
        if (!is_seen)
            continue;
        FOR_STRETCHES(map, row_number(grid, at[1], at[2]), stretch)
            if (stretch->body >= 0)
                *(struct seam *)extend_list(seams) =
                    (struct seam){key_of(grid, stretch->first, at[1], at[2], phase),
                                  ((struct outline *)pieces->items)[stretch->body].key};
    }
}

static int find_piece(const struct list *pieces, long long key)
{
    return (
        int)((const struct outline *)bsearch(&key, pieces->items, (size_t)pieces->count, pieces->item_size, by_key) -
             (const struct outline *)pieces->items);
}

// For all the ranks' pieces and seams, in the order of their keys. Returns each piece's body.
static int *join_pieces(const struct list *pieces, const struct list *seams, struct list *outlines)
{
    int *parents = separate_nodes(pieces->count), *body = allocate((size_t)pieces->count, sizeof *body);
    const struct seam *seam = seams->items;
    for (int m = 1; m < seams->count; m++)
        if (seam[m].key == seam[m - 1].key)
            join(parents, find_piece(pieces, seam[m].piece), find_piece(pieces, seam[m - 1].piece));
    for (int m = 0; m < pieces->count; m++) {
        const struct outline *piece = (const struct outline *)pieces->items + m;
        body[m] = root_of(parents, m) == m ? outlines->count : body[root_of(parents, m)];
        if (body[m] == outlines->count)
            *(struct outline *)extend_list(outlines) = *piece;
        else
            absorb((struct outline *)outlines->items + body[m], piece);
    }
    free(parents);
    return body;
}

struct bodies find_bodies(const struct graph *graph)
{
    struct bodies bodies = {allocate((size_t)graph->own_tiles, sizeof *bodies.maps), graph->own_tiles,
                            LIST_OF(struct outline)};
    struct list own = LIST_OF(struct outline), all = LIST_OF(struct outline), seams = LIST_OF(struct seam);
    for (int t = 0; t < graph->own_tiles; t++) {
        scan_tile(&graph->tiles[t], bodies.maps[t]);
        for (enum phase phase = GAS; phase <= LIQUID; phase++) {
            list_pieces(&graph->tiles[t], &bodies.maps[t][phase], phase, &own);
            list_seams(&graph->tiles[t].grid, &bodies.maps[t][phase], phase, &own, &seams);
        }
    }
    for (int m = 0; m < own.count; m++)
        *(struct outline *)extend_list(&all) = ((struct outline *)own.items)[m];
    share_list(&all, graph->comm);
    share_list(&seams, graph->comm);
    sort_list(&all, by_key);
    sort_list(&seams, by_key);
    int *body = join_pieces(&all, &seams, &bodies.outlines), *own_body = allocate((size_t)own.count, sizeof *own_body);
    for (int m = 0; m < own.count; m++)
        own_body[m] = body[find_piece(&all, ((struct outline *)own.items)[m].key)];
    for (int m = 0; m < 2 * graph->own_tiles; m++) {
        const struct list *stretches = &bodies.maps[m / 2][m % 2].stretches;
        for (struct stretch *stretch = stretches->items;
             stretch < (struct stretch *)stretches->items + stretches->count; stretch++)
            stretch->body = stretch->body < 0 ? -1 : own_body[stretch->body];
    }
    free(own_body);
    free(body);
    free(seams.items);
    free(all.items);
    free(own.items);
    return bodies;
}

void free_bodies(struct bodies *bodies)
{
    for (int m = 0; m < 2 * bodies->tile_count; m++) {
        free(bodies->maps[m / 2][m % 2].row_starts);
        free(bodies->maps[m / 2][m % 2].stretches.items);
    }
    free(bodies->maps);
    free(bodies->outlines.items);
    *bodies = (struct bodies){0};
}
