// The folder that a run writes into. Only the first rank calls these.
#pragma once

#include <stdio.h>

#include "driver/error.h"

enum { LONGEST_PATH = 4096 };

struct folder {
    char path[LONGEST_PATH - 64];
    int lock; // a descriptor, held while the run lasts; -1 before
};

// Every rank may call these two.
bool name_folder(struct folder *folder, const char *given, const char *case_path, struct error *error);
const char *path_in(const struct folder *folder, const char *name, char path[LONGEST_PATH]);

// Refuses a folder that holds results, unless they may be overwritten. It changes nothing.
bool check_folder(const struct folder *folder, bool overwrite, struct error *error);

// Creates and locks the folder, and removes the files of an earlier run, but no others.
bool claim_folder(struct folder *folder, bool overwrite, struct error *error);
void release_folder(struct folder *folder);

// A file appears under its name only once it is whole.
FILE *begin_file(const struct folder *folder, const char *name, struct error *error);
bool finish_file(const struct folder *folder, const char *name, FILE *file, struct error *error);
const char *partial_path(const struct folder *folder, const char *name, char path[LONGEST_PATH]);

// With the reason in errno.
bool fail_to_write(const struct folder *folder, const char *name, struct error *error);
