// The loops that carry a formula over a tile. A file that includes this is compiled with DIMS = 2 and DIMS = 3.
#pragma once

#include "codelets/kernel.h"
#include "codelets/simd.h"

#if DIMS == 2
#define IN_DIMS(name) name##_2d
#else
#define IN_DIMS(name) name##_3d
#endif
#define DEFINE_KERNEL(kernel_name, ...) const struct kernel IN_DIMS(kernel_name) = {.name = #kernel_name, __VA_ARGS__}

#define FOR_AXES(a) UNROLLED(a, DIMS)

// LANES cells along x, from (i, j, k). The lanes past the end of the row are not live.
struct site {
    ptrdiff_t c;
    int i, j, k;
    bool whole;
    mask live;
};

FORMULA ptrdiff_t stride(const struct patch *p, int axis)
{
    return axis == 0 ? 1 : p->grid.stride[axis];
}

FORMULA struct site site_at(const struct grid *grid, int i, int j, int k, int row_end)
{
    return (struct site){cell_index(grid, i, j, k), i, j, k, i + LANES <= row_end, first_lanes(row_end - i)};
}

FORMULA void put(double *field, struct site at, real value)
{
    set(field, at.c, __builtin_expect(at.whole, 1) ? value : pick(at.live, value, get(field, at.c)));
}

// The index in the domain of each lane's cell.
FORMULA real domain_index(const struct patch *p, struct site at, int axis)
{
    return axis == 0 ? lane_numbers() + at.i : uniform(p->grid.offset[axis] + (axis == 1 ? at.j : at.k));
}

// Bit b of a row's word is set if a mixed cell lies within one cell, diagonals too, of that row's b-th run of cells.
FORMULA uint64_t band_bits(const struct patch *p, enum field band, int j, int k)
{
    return ((const uint64_t *)p->in[band])[band_row(&p->grid, j, k)];
}

// The same for the low faces along an axis: those that touch a cell of the band.
FORMULA uint64_t face_band_bits(const struct patch *p, enum field band, int axis, int j, int k)
{
    const uint64_t bits = band_bits(p, band, j, k);
    return bits | (axis == 0 ? bits << 1 : band_bits(p, band, j - (axis == 1), k - (axis == 2)));
}

FORMULA bool has_bit(const struct patch *p, uint64_t bits, int i)
{
    return bits >> (i >> p->grid.band_shift) & 1;
}

FORMULA bool in_band(const struct patch *p, struct site at)
{
    return has_bit(p, band_bits(p, BAND, at.j, at.k), at.i);
}

// Takes the lowest stretch of set bits out of a row's word, and gives the cells that it covers.
FORMULA void take_stretch(const struct patch *p, uint64_t *bits, int row_end, int *first, int *end)
{
    const uint64_t past = *bits + (*bits & -*bits); // the carry runs through the stretch
    const int last = past ? __builtin_ctzll(past) << p->grid.band_shift : row_end;
    *first = __builtin_ctzll(*bits) << p->grid.band_shift;
    *end = last < row_end ? last : row_end;
    *bits &= past;
}

// Runs the statement at each site `at` of a box whose row bits are set. The private copy of the patch tells the
// compiler that no store changes a constant.
#define FOR_SITES(p, cells, row_bits, ...)                                                                             \
    do {                                                                                                               \
        const struct box box_ = (cells);                                                                               \
        const struct patch patch_ = *(p), *const p = &patch_;                                                          \
        for (int k_ = box_.lo[2]; k_ < box_.hi[2]; k_++)                                                               \
            for (int j_ = box_.lo[1]; j_ < box_.hi[1]; j_++)                                                           \
                for (uint64_t bits_ = (row_bits); bits_;) {                                                            \
                    int i_, end_;                                                                                      \
                    for (take_stretch(p, &bits_, box_.hi[0], &i_, &end_); i_ < end_; i_ += LANES) {                    \
                        const struct site at = site_at(&(p)->grid, i_, j_, k_, box_.hi[0]);                            \
                        __VA_ARGS__;                                                                                   \
                    }                                                                                                  \
                }                                                                                                      \
    } while (0)

#define FOR_CELLS(p, cells, ...) FOR_SITES(p, cells, UINT64_MAX, __VA_ARGS__)
#define FOR_BAND(p, cells, ...) FOR_SITES(p, cells, band_bits(p, BAND, j_, k_), __VA_ARGS__)
#define FOR_PURE(p, cells, ...) FOR_SITES(p, cells, ~band_bits(p, BAND, j_, k_), __VA_ARGS__)
#define FOR_BAND_FACES(p, axis, cells, ...)                                                                            \
    FOR_SITES(p, faces_of(cells, axis), face_band_bits(p, BAND, axis, j_, k_), __VA_ARGS__)

// The low and the high faces of a box's cells along an axis.
FORMULA struct box faces_of(struct box cells, int axis)
{
    cells.hi[axis]++;
    return cells;
}

// The own cells, and the layer past them that holds their last faces where a boundary rule does not set those.
FORMULA struct box solved_faces(const struct patch *p)
{
    struct box box = own_cells(&p->grid);
    FOR_AXES(a)
        box.hi[a] += p->grid.side[a][1] == SIDE_SHARED ||
                     (p->grid.side[a][1] == SIDE_BOUNDARY && is_outflow(p->boundaries, a, 1));
    return box;
}

// Cuts a box into strips of rows, and those into blocks of a few planes. Going up a strip, the planes that the stencils
// share stay in the second-level cache.
enum { STRIP_CELLS = 2048, FEWEST_STRIP_ROWS = 8 };

FORMULA struct box block_at(struct box box, int planes, int j, int k)
{
    const int rows = STRIP_CELLS / box.hi[0] < FEWEST_STRIP_ROWS ? FEWEST_STRIP_ROWS : STRIP_CELLS / box.hi[0];
    return (struct box){
        {0, j, k},
        {box.hi[0], j + rows < box.hi[1] ? j + rows : box.hi[1], k + planes < box.hi[2] ? k + planes : box.hi[2]}};
}

FORMULA struct box next_block(struct box box, int planes, struct box block)
{
    return block.hi[2] < box.hi[2] ? block_at(box, planes, block.lo[1], block.hi[2])
                                   : block_at(box, planes, block.hi[1], box.lo[2]);
}

#define FOR_BLOCKS(whole, planes, block)                                                                               \
    for (struct box block = block_at(whole, planes, (whole).lo[1], (whole).lo[2]); (block).lo[1] < (whole).hi[1];      \
         (block) = next_block(whole, planes, block))

FORMULA double *scratch_field(const struct patch *p, int number)
{
    return p->scratch + (size_t)number * p->grid.size + p->grid.first;
}
