// Preloaded into the program, this spoils one codelet in the way that STANDIN_FAULT names. The stand-in must notice.
#include <dlfcn.h>
#include <starpu.h>
#include <stdlib.h>
#include <string.h>

static void spoil(struct starpu_task *task, const char *fault)
{
    for (int m = 0; !strcmp(fault, "access_mode") && m < task->nbuffers; m++)
        task->dyn_modes[m] = task->dyn_modes[m] == STARPU_RW ? STARPU_R : task->dyn_modes[m];
    if (!strcmp(fault, "missing_wait"))
        task->cl->cuda_flags[0] = 0;
    if (!strcmp(fault, "host_read"))
        task->cl->cuda_funcs[0] = task->cl->cpu_funcs[0];
}

int starpu_task_submit(struct starpu_task *task)
{
    int (*submit)(struct starpu_task *) = dlsym(RTLD_NEXT, "starpu_task_submit");
    const char *fault = getenv("STANDIN_FAULT");
    if (task->cl && task->cl->name && !strcmp(task->cl->name, "correct_velocity") && fault)
        spoil(task, fault);
    return submit(task);
}
