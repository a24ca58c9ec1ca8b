// Runs the threads of a launch. Those of a kernel with barriers are fibers, which take turns from barrier to barrier.
#include <boost/context/fiber.hpp>
#include <cstdio>
#include <vector>

#include "launch.hpp"

namespace context = boost::context;

uint3 threadIdx, blockIdx;
dim3 blockDim, gridDim;
static context::fiber *scheduler;

[[noreturn]] static void report_divergence()
{
    fputs("stand-in: only some threads of a block reach __syncthreads\n", stderr);
    abort();
}

void __syncthreads() // NOLINT(bugprone-reserved-identifier)
{
    if (!scheduler)
        report_divergence();
    context::fiber *own = scheduler;
    *own = std::move(*own).resume();
    scheduler = own;
}

struct kept_stack {
    static constexpr size_t BYTES = 64 << 10;
    unsigned thread;

    context::stack_context allocate() const
    {
        static char stacks[1024][BYTES + 320]; // staggered over the cache's sets
        context::stack_context stack;
        stack.size = BYTES;
        stack.sp = stacks[thread] + BYTES;
        return stack;
    }
    void deallocate(context::stack_context &) const
    {
    }
};

static uint3 index_in(dim3 shape, unsigned long long number)
{
    return {(unsigned)(number % shape.x), (unsigned)(number / shape.x % shape.y),
            (unsigned)(number / shape.x / shape.y)};
}

// Returns whether the thread waits at a barrier.
static bool take_turn(context::fiber &fiber, unsigned number)
{
    threadIdx = index_in(blockDim, number);
    fiber = std::move(fiber).resume();
    scheduler = nullptr;
    return (bool)fiber;
}

static void run_block(const std::function<void()> &thread)
{
    const auto start = [&](unsigned number) {
        return context::fiber(std::allocator_arg, kept_stack{number}, [&](context::fiber &&caller) {
            scheduler = &caller;
            thread();
            return std::move(caller);
        });
    };
    const unsigned last = blockDim.x * blockDim.y * blockDim.z - 1;
    context::fiber leader = start(last);
    if (!take_turn(leader, last)) {
        for (unsigned number = last; number-- > 0; thread())
            threadIdx = index_in(blockDim, number);
        return;
    }
    std::vector<context::fiber> others;
    others.reserve(last);
    for (unsigned number = 0; number < last; number++)
        others.push_back(start(number));
    for (bool waiting = true;; waiting = take_turn(leader, last)) {
        for (unsigned number = last; number-- > 0;)
            if (take_turn(others[number], number) != waiting)
                report_divergence();
        if (!waiting)
            return;
    }
}

void run_grid(dim3 blocks, dim3 threads, const std::function<void()> &thread)
{
    gridDim = blocks;
    blockDim = threads;
    for (unsigned long long block = 1ULL * blocks.x * blocks.y * blocks.z; block-- > 0; run_block(thread))
        blockIdx = index_in(blocks, block);
}
