#include "runtime/operands.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

static void add_operand(struct operands *operands, struct operand operand)
{
    struct operand *place = operands->list;
    while (place < operands->list + operands->count && place->name != operand.name)
        place++;
    if (place == operands->list + MOST_OPERANDS)
        stop_on_bug("a task has more than MOST_OPERANDS operands");
    if (place < operands->list + operands->count) {
        place->mode |= operand.mode;
        return;
    }
    *place = operand;
    operands->count++;
}

void add_operands(const struct graph *graph, const struct kernel *kernel, const int *names,
                  enum starpu_data_access_mode mode, struct operands *operands)
{
    for (; *names; names++) {
        const int first = *names & ~MAYBE_BIT;
        FOR_COMPONENTS(graph, first, m) {
            const int field = graph->bound[first + m];
            const bool is_off = *names & MAYBE_BIT && !(has_field(graph, field) && graph->is_live[field]);
            if (!is_off && !graph->is_live[field])
                stop_on_bug("kernel `%s` needs `%s`, %s", kernel->name, graph->registry.fields[field].name,
                            has_field(graph, field) ? "which has no storage; claim it first"
                                                    : "which this case lacks; use it in choose_fields(), bind the "
                                                      "role, or list it as MAYBE()");
            add_operand(operands, (struct operand){first + m, is_off ? NO_FIELD : field, .mode = mode});
        }
    }
}

// Each name has a range at the top of the address space, which is the operating system's. It is wider than any tile.
enum { TRAP_BITS = 36 };

static double *trap_for(int name)
{
    const uintptr_t depth = ((uintptr_t)name << TRAP_BITS) + ((uintptr_t)1 << (TRAP_BITS - 1));
    return (double *)-depth; // NOLINT(performance-no-int-to-ptr)
}

static _Thread_local const char *running_kernel;

void point_to_operands(const struct kernel *kernel, const struct operands *operands, void *buffers[], struct patch *p)
{
    running_kernel = kernel->name;
    for (int name = 0; name < FIELD_COUNT; name++) {
        p->in[name] = p->out[name] = trap_for(name);
        p->bound[name] = (short)name;
    }
    for (const struct operand *operand = operands->list; operand < operands->list + operands->count; operand++) {
        double *values = NULL;
        if (operand->field) {
            values = vector_values(buffers[operand->buffer]);
            values += is_on_cells(&p->fields[operand->field]) ? p->grid.first : 0;
            p->bound[operand->name] = (short)operand->field;
        }
        p->in[operand->name] = values;
        if (operand->mode & STARPU_W)
            p->out[operand->name] = values;
    }
}

static struct sigaction earlier_handler;

static void explain_fault(int number, siginfo_t *fault, void *context)
{
    (void)context;
    const uintptr_t name = -(uintptr_t)fault->si_addr >> TRAP_BITS;
    if (!running_kernel || name == NO_FIELD || name >= FIELD_COUNT) {
        sigaction(number, &earlier_handler, NULL);
        raise(number);
        return;
    }
    const char *const words[] = {"brume: internal error: kernel `", running_kernel, "` uses `",
                                 describe_field((enum field)name).name,
                                 "` without declaring so; add it to .reads, .writes or .updates\n"};
    for (size_t m = 0; m < sizeof words / sizeof *words && write(STDERR_FILENO, words[m], strlen(words[m])) > 0;)
        m++;
    _exit(1);
}

void explain_undeclared_operands(void)
{
    struct sigaction present, ours = {.sa_sigaction = explain_fault, .sa_flags = SA_SIGINFO};
    if (sigaction(SIGSEGV, NULL, &present) == 0 && present.sa_sigaction != explain_fault)
        sigaction(SIGSEGV, &ours, &earlier_handler);
}
