// Runs the threads of a launch. Those of a kernel with barriers are fibers, which take turns from barrier to barrier.
#include <algorithm>
#include <boost/context/fiber.hpp>
#include <cstdio>
#include <numeric>
#include <random>
#include <vector>

#include "launch.hpp"

namespace context = boost::context;

uint3 threadIdx, blockIdx;
dim3 blockDim, gridDim;
static context::fiber *scheduler;

[[noreturn]] static void report_divergence()
{
    fputs("stand-in: only some threads of a block reach __syncthreads, or of a cooperative grid its barrier\n", stderr);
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

static unsigned at_grid_barrier;
static bool is_cooperative;

void sync_grid()
{
    if (!is_cooperative)
        report_divergence();
    at_grid_barrier++;
    __syncthreads();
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

static std::vector<unsigned> shuffled(dim3 shape)
{
    static const char *const seed = getenv("STANDIN_SEED");
    static std::mt19937 generator(seed ? strtoul(seed, nullptr, 10) : 1);
    std::vector<unsigned> order((size_t)shape.x * shape.y * shape.z);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), generator);
    return order;
}

static context::fiber start_thread(const std::function<void()> &thread, unsigned stack)
{
    return {std::allocator_arg, kept_stack{stack}, [&](context::fiber &&caller) {
                scheduler = &caller;
                thread();
                return std::move(caller);
            }};
}

// The first thread shows whether the kernel has barriers.
static void run_block(const std::function<void()> &thread, const std::vector<unsigned> &order)
{
    context::fiber leader = start_thread(thread, order[0]);
    if (!take_turn(leader, order[0])) {
        for (size_t turn = 1; turn < order.size(); turn++, thread())
            threadIdx = index_in(blockDim, order[turn]);
        return;
    }
    std::vector<context::fiber> others;
    others.reserve(order.size());
    for (size_t turn = 1; turn < order.size(); turn++)
        others.push_back(start_thread(thread, order[turn]));
    for (bool waiting = true;; waiting = take_turn(leader, order[0])) {
        for (size_t turn = 1; turn < order.size(); turn++)
            if (take_turn(others[turn - 1], order[turn]) != waiting)
                report_divergence();
        if (!waiting)
            return;
    }
}

void run_grid(dim3 blocks, dim3 threads, const std::function<void()> &thread)
{
    gridDim = blocks;
    blockDim = threads;
    const std::vector<unsigned> thread_order = shuffled(threads);
    for (const unsigned block : shuffled(blocks)) {
        blockIdx = index_in(blocks, block);
        run_block(thread, thread_order);
    }
}

// Returns whether the block waits at the grid's barrier.
static bool run_to_grid_barrier(context::fiber *fibers, const std::vector<unsigned> &order)
{
    for (;;) {
        size_t waiting = 0;
        at_grid_barrier = 0;
        for (const unsigned number : order)
            waiting += take_turn(fibers[number], number);
        if ((waiting && waiting < order.size()) || (at_grid_barrier && at_grid_barrier < order.size()))
            report_divergence();
        if (!waiting || at_grid_barrier)
            return waiting;
    }
}

void run_cooperative_grid(unsigned blocks, unsigned threads, const std::function<void()> &thread)
{
    gridDim = blocks;
    blockDim = threads;
    std::vector<context::fiber> fibers;
    for (unsigned number = 0; number < blocks * threads; number++)
        fibers.push_back(start_thread(thread, number));
    is_cooperative = true;
    for (unsigned waiting = blocks; waiting;) {
        const std::vector<unsigned> order = shuffled(threads);
        waiting = 0;
        for (const unsigned block : shuffled(blocks)) {
            blockIdx = index_in(blocks, block);
            waiting += run_to_grid_barrier(&fibers[(size_t)block * threads], order);
        }
        if (waiting && waiting < blocks)
            report_divergence();
    }
    is_cooperative = false;
}
