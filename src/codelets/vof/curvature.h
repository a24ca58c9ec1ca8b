// The curvature: that of a quadric which least squares fit to the facets round a cell. A facet says where the interface
// is on average over its area (Jibben et al. 2019). docs/method.md says why this serves in place of height functions.
#pragma once

#include "codelets/vof/contact_angle.h"

// In the frame of the cell's own facet, with z along its normal, the quadric is
// z = c0 + c1 (x^2 + y^2 + z^2) + c2 x + c3 y + c4 (x^2 - y^2) + c5 x y, which holds every sphere exactly.
enum { QUADRIC_TERMS = DIMS == 3 ? 6 : 3 };

struct normal_equations {
    real matrix[QUADRIC_TERMS][QUADRIC_TERMS], right[QUADRIC_TERMS]; // only the matrix's lower triangle is used
};

// That frame. The last two are what a covariance is multiplied by, to give its share of x^2 - y^2 and of x y.
struct frame {
    struct vector origin, x, y, z;
    real difference[AXIS_PAIRS], product[AXIS_PAIRS];
};

// The tangents are those of Duff et al. (2017).
INLINE struct frame frame_of_facet(const struct patch *p, ptrdiff_t c, mask wanted)
{
    struct frame frame = {.origin = stored_vector(p, CENTROID, c, wanted),
                          .z = stored_vector(p, UNIT_NORMAL, c, wanted)};
    const real x = frame.z.along[0], y = frame.z.along[1], z = frame.z.along[DIMS - 1];
    const real sign = pick(z < 0, uniform(-1), uniform(1)), scale = -1 / (sign + z);
    const real first[3] = {1 + sign * x * x * scale, sign * x * y * scale, -sign * x};
    const real second[3] = {x * y * scale, sign + y * y * scale, -y};
    FOR_AXES(a) {
        frame.x.along[a] = DIMS == 3 ? first[a] : a ? x : -y;
        frame.y.along[a] = second[a];
        UNROLLED(b, a + 1) {
            frame.difference[axis_pair(a, b)] = (a == b ? 1.0 : 2.0) * (first[a] * first[b] - second[a] * second[b]);
            frame.product[axis_pair(a, b)] = (a == b ? 0.5 : 1.0) * (first[a] * second[b] + first[b] * second[a]);
        }
    }
    return frame;
}

INLINE void add_equation(const real term[6], real value, real weight, struct normal_equations *equations)
{
    UNROLLED(m, QUADRIC_TERMS) {
        equations->right[m] += weight * term[m] * value;
        UNROLLED(n, m + 1)
            equations->matrix[m][n] += weight * term[m] * term[n];
    }
}

INLINE void add_facet(const struct patch *p, ptrdiff_t there, struct vector centre, mask wanted,
                      const struct frame *frame, struct normal_equations *equations)
{
    struct vector way = stored_vector(p, CENTROID, there, wanted);
    FOR_AXES(a)
        way.along[a] += centre.along[a] - frame->origin.along[a];
    const real x = dot(way, frame->x), y = dot(way, frame->y), z = dot(way, frame->z);
    real term[6] = {uniform(1), length_squared(way), x, y, x * x - y * y, x * y}; // their means over the facet
    FOR_AXES(a)
        UNROLLED(b, a + 1) {
            const real covariance = where(wanted, get(scratch_field(p, COVARIANCE + axis_pair(a, b)), there));
            if (a == b)
                term[1] += covariance;
            term[4] += covariance * frame->difference[axis_pair(a, b)];
            term[5] += covariance * frame->product[axis_pair(a, b)];
        }
    // A facet that faces the other way is of another sheet of the interface.
    const real facing = greatest(dot(stored_vector(p, UNIT_NORMAL, there, wanted), frame->z) + 0.25, uniform(0));
    // The own facet counts most. With 0.3 in place of 0.1, or other weights than the area, steam bubbles flutter.
    const real weight =
        where(wanted, get(scratch_field(p, FACET_AREA), there)) * facing / square(0.1 + length_squared(way));
    add_equation(term, z, weight, equations);
}

// The terms' derivatives down the facet.
INLINE void add_contact_angles(const struct patch *p, struct site at, mask wanted, const struct frame *frame,
                               struct normal_equations *equations)
{
    FOR_AXES(a)
        for (int side = 0; side < 2; side++) {
            const mask is_beside = wanted & is_beside_face(p, at, a, side);
            const bool is_free = is_outflow(p->boundaries, a, side) && !p->step.crossings[2 * a + side].exists;
            if (!is_wetting(p, a, side) || !any(is_beside) || is_free)
                continue;
            const struct wall_slope wall = slope_at_wall(p, at.c, frame->z, frame->origin, a, side, is_beside);
            const real x = dot(wall.down, frame->x), y = dot(wall.down, frame->y), twice = 2 * wall.distance;
            const real term[6] = {uniform(0), twice, x, y, twice * (x * x - y * y), twice * x * y};
            add_equation(term, wall.slope, wall.weight, equations);
        }
}

// By Gaussian elimination. The solution replaces the right-hand side.
INLINE void solve_normal_equations(struct normal_equations *equations)
{
    real per_pivot[QUADRIC_TERMS];
    UNROLLED(m, QUADRIC_TERMS) {
        per_pivot[m] = 1 / equations->matrix[m][m];
        UNROLLED(row, QUADRIC_TERMS)
            if (row > m) {
                const real factor = equations->matrix[row][m] * per_pivot[m];
                equations->right[row] -= factor * equations->right[m];
                UNROLLED(n, row - m)
                    equations->matrix[row][m + 1 + n] -= factor * equations->matrix[m + 1 + n][m];
            }
    }
    UNROLLED(back, QUADRIC_TERMS) {
        const int m = QUADRIC_TERMS - 1 - back;
        UNROLLED(n, back)
            equations->right[m] -= equations->matrix[m + 1 + n][m] * equations->right[m + 1 + n];
        equations->right[m] *= per_pivot[m];
    }
}

// n_r / r, the curvature round the axis, which is a sphere's `inverse_radius` at any point. At a pole it is 0 / 0, and
// tends to that. A thread thinner than a cell keeps the curvature of one that is half a cell across.
INLINE real hoop_curvature(real radial_normal, real radius, real inverse_radius)
{
    const real near_pole = 0.1 * greatest(1 - square(radial_normal), uniform(1e-6));
    return clamp((radial_normal * radius + near_pole * inverse_radius) / (square(radius) + near_pole), -4, 4);
}

OUT_OF_LINE real fitted_curvature(const struct patch *p, struct site at, mask wanted)
{
    const ptrdiff_t c = at.c;
    const struct frame frame = frame_of_facet(p, c, wanted);
    struct normal_equations equations = {0};
    for (int cell = 0; cell < STENCIL_CELLS; cell++) {
        const ptrdiff_t there = c + stencil_offset(p, cell);
        const mask has_facet = wanted & (get(scratch_field(p, FACET_AREA), there) > 0);
        if (any(has_facet))
            add_facet(p, there, stencil_position(cell), has_facet, &frame, &equations);
    }
    if (p->physics.wetting_walls)
        add_contact_angles(p, at, wanted, &frame, &equations);
    // What too few facets leave open tends to zero.
    const real damping = 1e-6 * equations.matrix[0][0] + 1e-300;
    UNROLLED(m, QUADRIC_TERMS)
        equations.matrix[m][m] += damping;
    solve_normal_equations(&equations);
    const real *coefficient = equations.right;
    real steepness = 1 - 4 * coefficient[0] * coefficient[1];
    UNROLLED(a, DIMS - 1)
        steepness += square(coefficient[2 + a]);
    const real per_gradient = inverse_root(greatest(steepness, uniform(0.25)));
    const real inverse_radius = clamp(-2 * coefficient[1] * per_gradient, -1, 1);
    real curvature = (DIMS - 1.0) * inverse_radius;
    if (AXISYMMETRIC)
        curvature += hoop_curvature((frame.z.along[1] - coefficient[2] * frame.x.along[1]) * per_gradient,
                                    signed_radius(p, at) + frame.origin.along[1], inverse_radius);
    return as_measured(wanted, curvature);
}
