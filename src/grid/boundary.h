// How each field continues past the faces of the domain.
#pragma once

#include "grid/fields.h"
#include "grid/grid.h"

enum rule_kind {
    RULE_EVEN,       // no gradient across the face
    RULE_ODD,        // a value on the face, for a quantity stored half a cell inside
    RULE_FIXED_FACE, // a value, for the velocity stored on the face
    RULE_FREE_FACE,  // the velocity stored on the face is solved for
};

// The quantities that may take a value on a face: the velocity's components come first.
enum { QUANTITY_TEMPERATURE = 3, QUANTITY_VAPOR, QUANTITY_COUNT };

struct rule {
    enum rule_kind kind;
    bool varies; // the values are in FACE_VALUES
    double value;
};

struct boundaries {
    struct rule rule[QUANTITY_COUNT][3][2]; // by quantity, axis and side
};

static inline bool is_outflow(const struct boundaries *boundaries, int axis, int side)
{
    return boundaries->rule[axis][axis][side].kind == RULE_FREE_FACE;
}

struct rule boundary_rule(const struct boundaries *boundaries, enum field field, int axis, int side);

// Whether a face fixes the vapour, or the pressure. Without one, their Poisson equations are singular.
bool any_face_fixes(const struct boundaries *boundaries, const struct domain *domain, enum field field);

size_t face_values_size(const struct grid *grid);

// Where FACE_VALUES keeps the value for the line of cells through `at` that ends on the given face.
ptrdiff_t face_value_index(const struct grid *grid, int quantity, int axis, int side, const int at[3]);

// Fills `depth` ghost layers on every side that is not shared. The layers from neighbouring tiles must be in place.
void fill_ghosts(const struct grid *grid, const struct boundaries *boundaries, const double *face_values,
                 enum field field, int depth, double *values);
