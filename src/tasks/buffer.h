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

// It starts as zeros. A buffer that `travels` between the host and GPUs is pinned, if there are any.
bool create_buffer(struct buffer *buffer, size_t size, bool travels);
void destroy_buffer(struct buffer *buffer);

// The values of one of a task's buffers.
static inline double *vector_values(void *vector)
{
    return (double *)STARPU_VECTOR_GET_PTR(vector); // NOLINT(performance-no-int-to-ptr): StarPU keeps it as an integer
}

// Gives back the memory of a buffer that is not pinned, until a task next writes it whole.
void release_pages(const struct buffer *buffer);
