// A sparse field has memory only in the pages that were written, which are the rows of cells near the interface. As
// the interface moves on, these give the pages behind it back to the system. Such a page then reads as zeros.
#pragma once

#include "runtime/codelet.h"

// Those that hold nothing but zeros.
void release_blank_pages(double *values, size_t size);

// Round a task's kernel, in one step out of many. The first takes what the kernel will overwrite and the worker's
// scratch, and the second the blank pages of the other sparse fields that it changes.
void release_unused_pages(const struct task_arguments *task, const struct patch *p);
void release_cleared_pages(const struct task_arguments *task, const struct patch *p);
