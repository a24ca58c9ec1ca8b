// StarPU writes each rank's events after the last one's, some for threads that it never declares, and
// from 1.4 on some with empty names. A strict reader takes none of that, so this sorts the events by time, drops the
// second kind and fills in the third.
#include "runtime/trace_files.h"

#include <starpu.h>
#include <stdlib.h>
#include <string.h>

#include "base/allocate.h"

enum { CREATE_CONTAINER = 7 }; // StarPU numbers the definitions below this, and the events with a time from it

struct event {
    const char *line;
    double time;
};

// The lines lie in one buffer, so their addresses keep the sort stable.
static int earlier_first(const void *first, const void *second)
{
    const struct event *a = first, *b = second;
    return a->time != b->time ? (a->time > b->time) - (a->time < b->time) : (a->line > b->line) - (a->line < b->line);
}

// The word after the time names a thread as t123, or as 1_t123 on rank 1. Returns whether this line's does.
static bool find_thread(const char *line, char name[40])
{
    if (sscanf(line, "%*s %*s %39s", name) != 1)
        return false;
    const char *own = strchr(name, '_') ? strchr(name, '_') + 1 : name;
    return own[0] == 't' && own[1] && !own[1 + strspn(own + 1, "0123456789")];
}

static bool is_declared(const char *name, const struct event *threads, size_t count)
{
    char other[40];
    for (size_t m = 0; m < count; m++)
        if (find_thread(threads[m].line, other) && !strcmp(name, other))
            return true;
    return false;
}

__attribute__((unused)) static bool tidy_paje(const char *path, struct error *error)
{
    char *text = read_text(path), *rest = NULL, name[40];
    if (!text)
        return fail_to_write(path, error);
    size_t lines = 1, count = 0, thread_count = 0;
    for (const char *c = text; *c; c++)
        lines += *c == '\n';
    struct event *events = allocate(lines, sizeof *events), *threads = allocate(lines, sizeof *threads);
    for (char *line = strtok_r(text, "\n", &rest), *time; line; line = strtok_r(NULL, "\n", &rest)) {
        for (char *empty = line; (empty = strstr(empty, "\t\"\"\t"));)
            empty[1] = empty[2] = '-';
        const long kind = strtol(line, &time, 10);
        const struct event event = {line, kind >= CREATE_CONTAINER ? strtod(time, NULL) : -1};
        const bool of_thread = kind >= CREATE_CONTAINER && find_thread(line, name);
        if (of_thread && kind == CREATE_CONTAINER)
            threads[thread_count++] = event;
        if (!of_thread || is_declared(name, threads, thread_count))
            events[count++] = event;
    }
    qsort(events, count, sizeof *events, earlier_first);
    FILE *file = begin_file(path, error);
    for (size_t m = 0; file && m < count; m++)
        fprintf(file, "%s\n", events[m].line);
    free(events);
    free(threads);
    free(text);
    return file && finish_file(path, file, error);
}

void write_trace_files(const char *folder, int ranks, char raw[][LONGEST_PATH], struct error *error)
{
#ifdef STARPU_USE_FXT
    char paje[LONGEST_PATH], dag[LONGEST_PATH], tasks[LONGEST_PATH];
    snprintf(paje, sizeof paje, "%s/paje.trace", folder);
    snprintf(dag, sizeof dag, "%s/dag.dot", folder);
    snprintf(tasks, sizeof tasks, "%s/tasks.rec", folder);
    struct starpu_fxt_options options = {.ninputfiles = (unsigned)ranks,
                                         .no_counter = 1,
                                         .no_bus = 1,
                                         .no_flops = 1,
                                         .no_smooth = 1,
                                         .no_acquire = 1,
                                         .out_paje_path = paje,
                                         .dag_path = dag,
                                         .tasks_path = tasks};
    options.distrib_time_path = options.activity_path = options.data_path = options.anim_path = options.states_path =
        "/dev/null"; // StarPU 1.3 takes no NULL for some
    for (int rank = 0; rank < ranks; rank++)
        options.filenames[rank] = raw[rank];
    starpu_fxt_generate_trace(&options);
    tidy_paje(paje, error);
#else
    (void)folder, (void)ranks, (void)raw, (void)error;
#endif
}
