// A linear system of HYPRE's over this rank's tiles, and its solver: BiCGSTAB, as advection and the cut cells make our
// matrices unsymmetric, with a cycle of PFMG or SMG. Every call is collective, so it needs the main thread of a drained
// graph.
#pragma once

#include <HYPRE_struct_ls.h>

#include "runtime/graph.h"
#include "tasks/problem.h"

// A solve stops when the residual's 2-norm meets either tolerance. Without the cycle it scales by the diagonal.
struct krylov {
    double absolute, relative;
    int most_iterations;
    bool with_cycle;
};

// A stencil's entries are in the order of MATRIX.
struct hypre_system {
    const struct graph *graph;
    bool is_coarse; // it has coarse_cells() along each axis
    MPI_Comm comm;
    HYPRE_StructGrid grid;
    HYPRE_StructStencil stencil;
    HYPRE_StructMatrix matrix;
    HYPRE_StructVector source, solution;
    HYPRE_StructSolver cycle; // NULL to scale by the diagonal
    struct krylov settings;
};

// The cells lo <= index <= hi.
struct extents {
    HYPRE_Int lo[3], hi[3];
    size_t count;
};

struct extents tile_extents(const struct hypre_system *system, const struct tile *tile);

struct hypre_system *create_system(const struct graph *graph, bool is_coarse);
void destroy_system(struct hypre_system *system);
HYPRE_StructVector create_vector(const struct hypre_system *system);

// bicgstab.c. The matrix must be assembled, and stay as it is until the solver is stopped.
void start_solver(struct hypre_system *system, struct krylov settings);
void stop_solver(struct hypre_system *system);

// Starts from zero. It reports no failure: the caller's true residual decides.
void run_solver(const struct hypre_system *system);
