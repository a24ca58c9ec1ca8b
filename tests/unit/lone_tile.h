// One tile of plain arrays, on which a kernel runs without StarPU or MPI.
#pragma once

// cmocka needs these first.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "compute/kernel.h"

struct lone_tile {
    struct patch patch; // with every stored field; set the physics and options here
    struct boundaries boundaries;
    struct device cpu;
    unsigned char bound[FIELD_COUNT];
    double *memory;
};

struct lone_tile *create_lone_tile(struct domain domain);
void destroy_lone_tile(struct lone_tile *tile);

void bind_to(struct lone_tile *tile, enum field role, enum field field);

// A unit box of n cells a side round a ball, with the exact distance and its tanh profile, and the band found.
struct lone_tile *create_ball(int dims, int n);

// From the ball's centre. Its radius is BALL_RADIUS.
#define BALL_RADIUS 0.2
double offset_from_centre(const struct grid *grid, const int cell[3], double offset[3]);

// Fails unless halving the spacing lowers the error by 2^order.
void assert_order(double coarse_error, double fine_error, double order);
