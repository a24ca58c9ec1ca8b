// The initial volume fraction: cell means of MTHINC's own tanh profile round each shape.
#include <math.h>

#include "codelets/setup/conditions.h"

#define REACH (FAR + 1) // cells further than this from a surface are pure

static double length(const double v[3])
{
    return sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

// A surface near a cell, in cells: a sphere round `towards` if it has a radius, else a plane with that normal.
struct local_surface {
    double distance; // of the cell's centre, positive inside
    double towards[3];
    bool is_sphere;
};

static double distance_at(const struct local_surface *surface, const double offset[3])
{
    const double *towards = surface->towards;
    if (!surface->is_sphere)
        return surface->distance + towards[0] * offset[0] + towards[1] * offset[1] + towards[2] * offset[2];
    const double rest[3] = {towards[0] - offset[0], towards[1] - offset[1], towards[2] - offset[2]};
    return surface->distance + length(towards) - length(rest);
}

// By three-point Gauss along each axis.
static double mean_profile(const struct local_surface *surface, int dims)
{
    if (fabs(surface->distance) > REACH)
        return surface->distance > 0;
    const double node[3] = {-0.3872983346207417, 0, 0.3872983346207417}, weight[3] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    const struct box points = {.hi = {3, 3, dims == 3 ? 3 : 1}};
    double mean = 0;
    FOR_INDICES(points, g) {
        const double offset[3] = {node[g[0]], node[g[1]], dims == 3 ? node[g[2]] : 0};
        mean += weight[g[0]] * weight[g[1]] * (dims == 3 ? weight[g[2]] : 1) /
                (1 + exp(-2 * SHARPNESS * distance_at(surface, offset)));
    }
    return mean < PURE ? 0 : mean > 1 - PURE ? 1 : mean;
}

static double centre_in_cells(const struct sphere *sphere, const struct domain *domain, int axis)
{
    return (sphere->centre[axis] - domain->origin[axis]) / domain->spacing;
}

// The sphere's share of a cell of the domain, or of its low face along `face_axis`. Indices do not wrap.
static double sphere_share(const struct sphere *sphere, const struct domain *domain, const int cell[3], int face_axis)
{
    struct local_surface surface = {.is_sphere = true};
    for (int a = 0; a < axis_count(domain); a++)
        surface.towards[a] = centre_in_cells(sphere, domain, a) - cell[a] - (a == face_axis ? 0 : 0.5);
    surface.distance = sphere->profile_radius - length(surface.towards);
    const double share = mean_profile(&surface, domain->dims);
    return share + sphere->steepening * share * (1 - share);
}

// The cells that a sphere's profile touches. They stop at a face that only the profile's tail would cross.
static struct box sphere_cells(const struct sphere *sphere, const struct domain *domain)
{
    const double radius = 0.5 * sphere->diameter / domain->spacing;
    struct box box = {.hi = {1, 1, 1}};
    for (int a = 0; a < axis_count(domain); a++) {
        const double centre = centre_in_cells(sphere, domain, a);
        box.lo[a] = (int)floor(centre - radius - REACH);
        box.hi[a] = (int)ceil(centre + radius + REACH);
        if (!domain->periodic[a] && centre - radius > -1e-9 && box.lo[a] < 0)
            box.lo[a] = 0;
        if (!domain->periodic[a] && centre + radius < domain->cells[a] + 1e-9 && box.hi[a] > domain->cells[a])
            box.hi[a] = domain->cells[a];
    }
    return box;
}

void calibrate_sphere(struct sphere *sphere, const struct domain *domain)
{
    const double radius = 0.5 * sphere->diameter / domain->spacing;
    const double exact = domain->dims == 3 ? 4 * M_PI / 3 * radius * radius * radius : M_PI * radius * radius;
    const double variance = M_PI * M_PI / (12 * SHARPNESS * SHARPNESS);
    const struct box cells = sphere_cells(sphere, domain);
    sphere->profile_radius = radius - 0.5 * (domain->dims - 1) * variance / fmax(radius, 1);
    sphere->steepening = 0;
    for (int attempt = 0; attempt < 100; attempt++) {
        double volume = 0, mixing = 0;
        FOR_INDICES(cells, cell) {
            const double share = sphere_share(sphere, domain, cell, -1);
            volume += share;
            mixing += share * (1 - share);
        }
        const double steepening = (exact - volume) / mixing;
        if (fabs(steepening) < 0.02) {
            sphere->steepening = steepening;
            return;
        }
        sphere->profile_radius += fmax(-0.5, fmin(0.5, steepening / (2 * SHARPNESS))); // Newton's step
    }
}

static int wrapped(int index, int count)
{
    return (index % count + count) % count;
}

// Where a cell of the domain lies in this tile, if it does.
static bool find_in_tile(const struct grid *grid, const int cell[3], ptrdiff_t *c)
{
    int local[3];
    for (int a = 0; a < 3; a++) {
        local[a] = (grid->domain.periodic[a] ? wrapped(cell[a], grid->domain.cells[a]) : cell[a]) - grid->offset[a];
        if (local[a] < 0 || local[a] >= grid->n[a])
            return false;
    }
    *c = cell_index(grid, local[0], local[1], local[2]);
    return true;
}

static bool misses_tile(const struct grid *grid, struct box cells)
{
    for (int a = 1; a < 3; a++) {
        const int ahead = wrapped(grid->offset[a] - cells.lo[a], grid->domain.cells[a]);
        if (ahead >= cells.hi[a] - cells.lo[a] && ahead + grid->n[a] <= grid->domain.cells[a])
            return true;
    }
    return false;
}

// Returns the formula's value; the gradient is per cell, by differences over `step` cells.
static double value_and_gradient(struct evaluator *shape, const struct domain *domain, const double position[3],
                                 double step, double gradient[3])
{
    for (int a = 0; a < axis_count(domain); a++) {
        double low[3] = {position[0], position[1], position[2]}, high[3] = {position[0], position[1], position[2]};
        low[a] -= step * domain->spacing;
        high[a] += step * domain->spacing;
        gradient[a] = (evaluate(shape, high) - evaluate(shape, low)) / (2 * step);
    }
    return evaluate(shape, position);
}

// A formula is seldom a distance, so Newton's method walks from the cell to its zero level.
static struct local_surface nearest_surface(struct evaluator *shape, const struct domain *domain,
                                            const double centre[3])
{
    double gradient[3] = {0}, moved[3] = {0};
    const double value = value_and_gradient(shape, domain, centre, 0.01, gradient), sign = value > 0 ? 1 : -1;
    struct local_surface surface = {.distance = sign * 2 * REACH};
    if (!(fabs(value) < 3 * REACH * length(gradient)))
        return surface;
    double residual = value;
    for (int iteration = 0; iteration < 8; iteration++) {
        const double slope = length(gradient), step = residual / slope;
        double position[3] = {0};
        for (int a = 0; a < 3; a++) {
            moved[a] -= step * gradient[a] / slope;
            position[a] = centre[a] + moved[a] * domain->spacing;
        }
        if (fabs(step) < 1e-6) {
            surface.distance = sign * length(moved);
            for (int a = 0; a < 3; a++)
                surface.towards[a] = length(moved) > 1e-3 ? -moved[a] / surface.distance : gradient[a] / slope;
            break;
        }
        residual = value_and_gradient(shape, domain, position, 0.01, gradient);
    }
    return surface;
}

static bool neighbour_differs(struct evaluator *shape, const struct grid *grid, const int cell[3], bool inside)
{
    for (int face = 0; face < 2 * axis_count(&grid->domain); face++) {
        const int a = face / 2, count = grid->domain.cells[a];
        int next[3] = {cell[0], cell[1], cell[2]};
        const int global = grid->offset[a] + cell[a] + (face % 2 ? 1 : -1);
        if (!grid->domain.periodic[a] && global != wrapped(global, count))
            continue;
        next[a] = wrapped(global, count) - grid->offset[a];
        double position[3];
        cell_position(grid, next, -1, position);
        if ((evaluate(shape, position) > 0) != inside)
            return true;
    }
    return false;
}

static double formula_share(struct evaluator *shape, const struct grid *grid, const int cell[3])
{
    double centre[3];
    cell_position(grid, cell, -1, centre);
    struct local_surface surface = nearest_surface(shape, &grid->domain, centre);
    // A formula may jump, but the band map relies on a mixed cell between the phases.
    if (fabs(surface.distance) > 1.5 && neighbour_differs(shape, grid, cell, surface.distance > 0))
        surface = (struct local_surface){.distance = copysign(0.5, surface.distance)};
    return mean_profile(&surface, grid->domain.dims);
}

static void run_place_shapes(const struct patch *p)
{
    const struct conditions *conditions = p->options.context;
    const struct grid *grid = &p->grid;
    const struct box own = own_cells(grid);
    double *fraction = p->out[FRACTION];
    struct evaluator shape;
    open_evaluator(&shape, &conditions->liquid, &conditions->parameters, 0);
    FOR_INDICES(own, cell)
        fraction[cell_index(grid, cell[0], cell[1], cell[2])] =
            conditions->liquid.uses ? formula_share(&shape, grid, cell) : conditions->background == LIQUID;
    close_evaluator(&shape);

    for (const struct sphere *sphere = conditions->spheres; sphere < conditions->spheres + conditions->sphere_count;
         sphere++) {
        const struct box cells = sphere_cells(sphere, &grid->domain);
        ptrdiff_t c;
        if (misses_tile(grid, cells))
            continue;
        FOR_INDICES(cells, cell)
            if (find_in_tile(grid, cell, &c)) {
                const double share = sphere_share(sphere, &grid->domain, cell, -1);
                fraction[c] = sphere->phase == LIQUID ? fmin(1, fraction[c] + share) : fmax(0, fraction[c] - share);
            }
    }
}

const struct kernel place_shapes = {.name = "place_shapes", .writes = ONE(FRACTION), .run = run_place_shapes};

static void run_impose_drop_velocity(const struct patch *p)
{
    const struct conditions *conditions = p->options.context;
    const struct grid *grid = &p->grid;
    for (const struct sphere *sphere = conditions->spheres; sphere < conditions->spheres + conditions->sphere_count;
         sphere++) {
        const struct box cells = sphere_cells(sphere, &grid->domain);
        ptrdiff_t c;
        if (!sphere->has_velocity || misses_tile(grid, cells))
            continue;
        FOR_INDICES(cells, cell)
            for (int a = 0; a < grid->domain.dims && find_in_tile(grid, cell, &c); a++) {
                // Weighted by mass, or the light fluid's backflow would drag on a heavy drop's rim.
                const double own = p->physics.fluid[sphere->phase].density,
                             other = p->physics.fluid[!sphere->phase].density;
                const double share = sphere_share(sphere, &grid->domain, cell, a);
                const double weight = share * own / (share * own + (1 - share) * fmin(own, other));
                p->out[VELOCITY + a][c] += weight * (sphere->velocity[a] - p->out[VELOCITY + a][c]);
            }
    }
}

const struct kernel impose_drop_velocity = {
    .name = "impose_drop_velocity", .updates = VECTOR(VELOCITY), .run = run_impose_drop_velocity};
