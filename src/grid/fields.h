// The names of everything that a tile stores. A vector takes three names in a row.
#pragma once

#include <assert.h>
#include <stdint.h>

enum { RECORD_RING = 4 };

enum field {
    // One value per cell
    FRACTION, // C, the liquid's share of the volume
    VELOCITY,
    NEXT_VELOCITY = VELOCITY + 3,
    HISTORY = NEXT_VELOCITY + 3, // the last step's acceleration, for Adams-Bashforth
    PRESSURE = HISTORY + 3,      // less the hydrostatic part of the ambient fluid
    OLD_PRESSURE,
    CURVATURE, // in cells^-1, positive on a drop
    DISTANCE,  // to the interface in cells, positive in the liquid
    MASS_FLUX,
    EVAPORATION, // the mass per time and area of a face whose vapour takes its room in this cell; only in the band
    STEFAN,      // the gas's velocity less VELOCITY, near the interface; the paper's u^S
    TEMPERATURE = STEFAN + 3,
    OLD_TEMPERATURE,
    VAPOR,
    INTERFACE_VAPOR,       // Y_G, spread over the band
    SWEPT,                 // the liquid's share of what crossed each face in this step
    ELEVATION = SWEPT + 3, // g . (the interface's position less the cell's), in cells
    RESIDUAL,              // these three are the pressure iteration's
    CORRECTION,
    DIRECTION,

    SPARE,
    SECOND_SPARE,
    STENCIL, // a matrix row: the diagonal, then the low and the high neighbour along each axis
    CELL_FIELD_COUNT = STENCIL + 7,

    // Other shapes
    BAND = CELL_FIELD_COUNT, // a bit mask per row: where the interface is near
    OLD_BAND,
    FACE_VALUES, // boundary values that vary over a face of the domain
    SPECTRUM,    // whole y lines of some x modes, when the tiles are pencils
    LEVELS,      // the tile's part of the multigrid's coarser grids
    ROOT_LEVELS, // the coarsest ones, whole, on the first tile
    SUMS,        // struct tile_sums
    TOTALS,      // struct totals
    RECORDS,     // a ring of struct record
    STORED_FIELD_COUNT = RECORDS + RECORD_RING,

    // Roles, which a stage binds to stored fields
    FLOW = STORED_FIELD_COUNT, // the velocity to project
    CONDUCTANCE = FLOW + 3,    // 1 / rho on each face
    POTENTIAL = CONDUCTANCE + 3,
    SUBJECT,       // the scalar that a general kernel works on
    SUBJECT_SLOPE, // its derivative along the normal
    RECORD,
    FIELD_COUNT
};

typedef uint64_t field_set;
static_assert(FIELD_COUNT <= 64, "a field_set has a bit for each field");

#define ONE(field) ((field_set)1 << (field))
#define SEVERAL(field, count) ((ONE(count) - 1) << (field))
#define VECTOR(field) SEVERAL(field, 3)
#define MATRIX SEVERAL(STENCIL, 7)

#define FOR_FIELDS(set, field)                                                                                         \
    for (field_set left_ = (set); left_; left_ &= left_ - 1)                                                           \
        for (int field = __builtin_ctzll(left_), once_ = 1; once_; once_ = 0)

// The axis across whose faces a field lives, or -1 for one at the cells' centres.
static inline int face_axis_of(enum field field)
{
    if (field >= STEFAN && field < STEFAN + 3)
        return (int)field - (int)STEFAN;
    if (field >= SWEPT && field < SWEPT + 3)
        return (int)field - (int)SWEPT;
    return field >= VELOCITY && field < HISTORY + 3 ? ((int)field - (int)VELOCITY) % 3 : -1;
}

// What every step leaves behind for the choice of a later time step.
struct record {
    double liquid_cells;    // sum of C
    double band_cells;      // in the runs of cells near the interface
    double mass_flux;       // the largest |m|
    double speed;           // the largest sum of |u| over the axes; infinite if any is not finite
    double speed_cell[3];   // where that is, in the domain
    double interface_speed; // the largest component of the velocity in a mixed cell
    double pressure_lag;    // the largest change of the velocity by the FFT's projection
    double pool_levels;     // summed over the columns of cells along the outflows at the sides
};

// What the tiles add up between two tasks, and what they keep of that.
enum { SUMMED_TERMS = 4 };

struct tile_sums {
    double term[SUMMED_TERMS];
    double direction_energy; // p . A p of the pressure iteration's last direction
    double sink;             // h times the gas's rate of compression in a sealed box
};

// Sums and extremes over a tile's cells. Index 0 is the gas and 1 the liquid.
struct totals {
    double evaporated;     // sum of EVAPORATION dt over all steps
    double evaporation;    // sum of EVAPORATION
    double vapor_outflow;  // sum of Y times the volume, in cells, that has left the domain
    double area;           // in faces of a cell
    double kinetic_energy; // sum of rho u^2 / 2
    double volume[2], moment[2][3], momentum[2][3], temperature[2];
    double vapor, excess_divergence; // sums of (1 - C) Y and of h (div u - source)
    double max_speed, fraction_range[2], excess_divergence_range[2];
};
