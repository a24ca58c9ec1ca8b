// Marks a small function that both the host and a GPU may call.
#pragma once

#ifdef __CUDACC__
#define PORTABLE [[maybe_unused]] static inline __host__ __device__
#else
#define PORTABLE static inline __attribute__((unused))
#endif
