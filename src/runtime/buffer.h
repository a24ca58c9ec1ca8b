// Memory that StarPU knows as a vector of doubles.
#pragma once

#include <starpu.h>
#include <stdbool.h>

struct buffer {
    double *values;
    size_t size;
    starpu_data_handle_t handle;
    bool pinned;
};

// It starts as zeros. It is pinned if there are GPUs.
bool create_buffer(struct buffer *buffer, size_t size, bool is_sparse);
void destroy_buffer(struct buffer *buffer);

// The values of one of a task's buffers.
static inline double *vector_values(void *vector)
{
    return (double *)STARPU_VECTOR_GET_PTR(vector); // NOLINT(performance-no-int-to-ptr): StarPU keeps it as an integer
}
