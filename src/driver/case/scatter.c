// Places drops or bubbles at random, one after another, wherever there is room.
#include <math.h>
#include <stdlib.h>

#include "base/allocate.h"
#include "compute/random.h"
#include "driver/case/case.h"

// The least gap to another sphere or to a face, in diameters. It does not depend on the grid, so neither do the places.
#define GAP 0.25

enum { MOST_ATTEMPTS = 10000 }; // for one sphere

// Bins no narrower than a sphere with its gap, each with a chain of the new spheres whose centres it holds.
struct bins {
    int count[3], *first, *next;
};

static double side_length(const struct domain *domain, int axis)
{
    return domain->cells[axis] * domain->spacing;
}

static bool are_apart(const struct domain *domain, const struct sphere *sphere, const struct sphere *other)
{
    double squared = 0;
    for (int a = 0; a < domain->dims; a++) {
        const double way = sphere->centre[a] - other->centre[a];
        squared += pow(domain->periodic[a] ? remainder(way, side_length(domain, a)) : way, 2);
    }
    return sqrt(squared) >= 0.5 * (sphere->diameter + other->diameter) + GAP * fmin(sphere->diameter, other->diameter);
}

// The bin that lies `away` from a sphere's.
static int bin_of(const struct bins *bins, const struct domain *domain, const struct sphere *sphere, const int away[3])
{
    int bin = 0;
    for (int a = axis_count(domain) - 1; a >= 0; a--) {
        const int own = (int)((sphere->centre[a] - domain->origin[a]) / side_length(domain, a) * bins->count[a]);
        bin = bin * bins->count[a] + wrapped(own + away[a], bins->count[a]);
    }
    return bin;
}

static bool has_room(const struct bins *bins, const struct domain *domain, const struct sphere *all, int earlier,
                     const struct sphere *sphere)
{
    const struct box around = {{-1, -1, -(domain->dims == 3)}, {2, 2, 1 + (domain->dims == 3)}};
    FOR_INDICES(around, away)
        for (int other = bins->first[bin_of(bins, domain, sphere, away)]; other; other = bins->next[other - 1])
            if (!are_apart(domain, sphere, &all[earlier + other - 1]))
                return false;
    for (int other = 0; other < earlier; other++)
        if (!are_apart(domain, sphere, &all[other]))
            return false;
    return true;
}

// A drop starts in the gas of `initial.liquid`, and a bubble in its liquid.
static bool is_in_other_phase(struct evaluator *shape, int dims, const struct sphere *sphere)
{
    const struct box around = {{-1, -1, -(dims == 3)}, {2, 2, 1 + (dims == 3)}};
    FOR_INDICES(around, way) {
        const double length = fmax(1, sqrt(way[0] * way[0] + way[1] * way[1] + way[2] * way[2]));
        double point[3];
        for (int a = 0; a < 3; a++)
            point[a] = sphere->centre[a] + way[a] / length * (0.5 + GAP) * sphere->diameter;
        if ((evaluate(shape, point) > 0) == (sphere->phase == LIQUID))
            return false;
    }
    return true;
}

static bool draw_place(const struct domain *domain, uint64_t seed, uint64_t *draws, struct sphere *sphere)
{
    for (int a = 0; a < domain->dims; a++) {
        const double margin = domain->periodic[a] ? 0 : (0.5 + GAP) * sphere->diameter,
                     room = side_length(domain, a) - 2 * margin;
        if (room < 0 || side_length(domain, a) < (1 + GAP) * sphere->diameter)
            return false;
        sphere->centre[a] = domain->origin[a] + margin + room * random_share(seed, (*draws)++);
    }
    return true;
}

void scatter_spheres(struct reader *r, const struct node *item, double seed, int count, struct problem *problem)
{
    const struct domain room = room_for_interface(&problem->domain), *domain = &room;
    struct conditions *conditions = &problem->conditions;
    const int earlier = conditions->sphere_count - count;
    struct sphere *spheres = conditions->spheres + earlier;
    struct bins bins = {{1, 1, 1}, .next = allocate((size_t)count, sizeof(int))};
    for (int a = 0; a < axis_count(domain); a++)
        bins.count[a] = (int)fmax(1, fmin(side_length(domain, a) / ((1 + GAP) * spheres->diameter), 128));
    bins.first = allocate((size_t)bins.count[0] * (size_t)bins.count[1] * (size_t)bins.count[2], sizeof(int));
    struct evaluator shape;
    open_evaluator(&shape, &conditions->liquid, &conditions->parameters, 0);
    uint64_t draws = 0;
    int placed = 0;
    for (int attempts = 0; placed < count && attempts < MOST_ATTEMPTS; attempts++) {
        struct sphere *sphere = &spheres[placed];
        if (!draw_place(domain, scrambled((uint64_t)seed + 1), &draws, sphere) ||
            !has_room(&bins, domain, conditions->spheres, earlier, sphere) ||
            (conditions->liquid.uses && !is_in_other_phase(&shape, domain->dims, sphere)))
            continue;
        int *first = &bins.first[bin_of(&bins, domain, sphere, (int[3]){0})];
        bins.next[placed++] = *first;
        *first = placed;
        attempts = 0;
    }
    if (placed < count)
        refuse(r, find_child(item, "random"),
               "only %d of these %d fit, with gaps of %g diameters; ask for fewer, make `diameter` smaller, or make "
               "the box larger",
               placed, count, GAP);
    close_evaluator(&shape);
    free(bins.first);
    free(bins.next);
}
