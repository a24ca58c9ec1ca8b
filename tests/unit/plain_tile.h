// One tile of plain arrays, on which a kernel runs without StarPU or MPI.
#pragma once

// cmocka needs these first.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "codelets/kernels.h"
#include "codelets/setup/cell_fraction.h"
#include "compute/routines.h"
#include "grid/metric_table.h"
#include "grid/stretching.h"

struct plain_tile {
    struct patch patch; // with every field; set the physics and options here
    struct boundaries boundaries;
    struct device cpu;
    struct registry registry;
    double *memory;
};

struct plain_tile *create_plain_tile(struct domain domain);
// By so many of its cells beyond each face, or by none if that is NULL.
struct domain with_extensions(struct domain core, const double lengths[6]);

// The variant of a kernel that suits a patch's grid.
#define KERNEL_OF(p, name)                                                                                             \
    ((p)->metrics ? KERNEL_FOR((p)->grid.domain.dims, name)->stretched : KERNEL_FOR((p)->grid.domain.dims, name))

void destroy_plain_tile(struct plain_tile *tile);

void bind_to(struct plain_tile *tile, enum field role, enum field field);

// A unit box of n cells a side round a ball, with the exact distance and its tanh profile, and the band found.
struct plain_tile *create_ball(int dims, int n);

// From the ball's centre. Its radius is BALL_RADIUS.
#define BALL_RADIUS 0.2
double offset_from_centre(const struct grid *grid, const int cell[3], double offset[3]);

// Without phase change or gravity. The second is a box of n unit cells a side.
struct plain_tile *create_isothermal_tile(struct domain domain);
struct plain_tile *create_periodic_tile(int dims, int n);
void fill_all_ghosts(struct plain_tile *tile, enum field first, int count);

// Gives it a sharp interface, and finds that interface's band, curvature and distance.
void place_liquid(struct plain_tile *tile, struct level_function level);

// Takes the interface through a step of unit length.
void move_interface(struct plain_tile *tile);

void set_uniform_velocity(struct plain_tile *tile, const double velocity[3]);
double sum_over_cells(const struct plain_tile *tile, enum field field);

// A level function. A ball that is round along fewer axes than the box has is a cylinder.
struct ball {
    double centre[3], radius;
    int round_axes;
};
double depth_in_ball(void *ball, const double position[3]);

// Fails unless halving the spacing lowers the error by 2^order.
void assert_order(double coarse_error, double fine_error, double order);
