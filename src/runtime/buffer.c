#include "runtime/buffer.h"

#include <sys/mman.h>

enum { PAGE = 4096, LINE = 64 };

// AddressSanitizer does not watch mapped memory by itself. The guards are wider than a plane of any test.
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
enum { GUARD = 64 * PAGE };
#else
#define ASAN_POISON_MEMORY_REGION(start, bytes)
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes)
enum { GUARD = 0 };
#endif

static size_t mapped_bytes(size_t size)
{
    return size * sizeof(double) + PAGE + GUARD + GUARD;
}

// Mapped pages cost nothing until a worker touches them, and then lie near that worker.
bool create_buffer(struct buffer *buffer, size_t size, bool is_sparse)
{
    static size_t created;
    char *start = mmap(NULL, mapped_bytes(size), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return false;
    madvise(start, mapped_bytes(size), is_sparse ? MADV_NOHUGEPAGE : MADV_HUGEPAGE);
    // Staggered starts keep the same cell of different fields in different cache sets.
    *buffer = (struct buffer){.values = (double *)(start + GUARD + created++ * 5 * LINE % PAGE), .size = size};
    ASAN_POISON_MEMORY_REGION(start, mapped_bytes(size));
    ASAN_UNPOISON_MEMORY_REGION(buffer->values, (size ? size : 1) * sizeof(double));
    buffer->pinned = starpu_cuda_worker_get_count() && starpu_memory_pin(start, mapped_bytes(size)) == 0;
    starpu_vector_data_register(&buffer->handle, STARPU_MAIN_RAM, (uintptr_t)buffer->values, size ? (uint32_t)size : 1,
                                sizeof(double));
    return true;
}

static char *mapping_of(const struct buffer *buffer)
{
    return (char *)buffer->values - (uintptr_t)buffer->values % PAGE - GUARD;
}

void destroy_buffer(struct buffer *buffer)
{
    if (!buffer->values)
        return;
    starpu_data_unregister_no_coherency(buffer->handle);
    if (buffer->pinned)
        starpu_memory_unpin(mapping_of(buffer), mapped_bytes(buffer->size));
    ASAN_UNPOISON_MEMORY_REGION(mapping_of(buffer), mapped_bytes(buffer->size));
    munmap(mapping_of(buffer), mapped_bytes(buffer->size));
    *buffer = (struct buffer){0};
}
