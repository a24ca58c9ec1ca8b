#include "driver/output/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const results[] = {"series.csv", "summary.json", "fields.xdmf", "case.yaml"};
enum { RESULT_COUNT = sizeof results / sizeof *results };

bool name_folder(struct folder *folder, const char *given, const char *case_path, struct error *error)
{
    const char *slash = strrchr(case_path, '/'), *name = slash ? slash + 1 : case_path, *dot = strrchr(name, '.');
    const int stem = (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name));
    const int length = given ? snprintf(folder->path, sizeof folder->path, "%s", given)
                             : snprintf(folder->path, sizeof folder->path, "out/%.*s", stem, name);
    folder->lock = -1;
    return length < (int)sizeof folder->path ||
           fail(error, STATUS_BAD_INPUT, "the output path is too long; give a shorter -o");
}

const char *path_in(const struct folder *folder, const char *name, char path[LONGEST_PATH])
{
    snprintf(path, LONGEST_PATH, "%s/%.50s", folder->path, name);
    return path;
}

const char *partial_path(const struct folder *folder, const char *name, char path[LONGEST_PATH])
{
    snprintf(path, LONGEST_PATH, "%s/%.50s.part", folder->path, name);
    return path;
}

static bool is_snapshot(const char *name)
{
    const size_t digits = strspn(name, "0123456789");
    return digits >= 6 && (!strcmp(name + digits, ".h5") || !strcmp(name + digits, ".h5.part"));
}

// Counts the files that a run wrote, and removes them if asked to.
static int visit_results(const struct folder *folder, bool removes)
{
    char path[LONGEST_PATH];
    int count = 0;
    for (int m = 0; m < RESULT_COUNT; m++)
        count += (removes ? unlink(path_in(folder, results[m], path))
                          : access(path_in(folder, results[m], path), F_OK)) == 0;
    DIR *fields = opendir(path_in(folder, "fields", path));
    if (!fields)
        return count;
    for (const struct dirent *entry; (entry = readdir(fields));)
        count += is_snapshot(entry->d_name) && (!removes || unlinkat(dirfd(fields), entry->d_name, 0) == 0);
    closedir(fields);
    if (removes)
        rmdir(path); // unless the user keeps something there
    return count;
}

bool check_folder(const struct folder *folder, bool overwrite, struct error *error)
{
    struct stat status;
    if (stat(folder->path, &status) == 0 && !S_ISDIR(status.st_mode))
        return fail(error, STATUS_BAD_INPUT, "%s is a file; give a folder with -o", folder->path);
    if (!overwrite && visit_results(folder, false))
        return fail(error, STATUS_BAD_INPUT,
                    "%s holds results; add --overwrite to replace them, or give another folder with -o", folder->path);
    return true;
}

bool claim_folder(struct folder *folder, bool overwrite, struct error *error)
{
    char path[LONGEST_PATH];
    path_in(folder, "", path);
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST && access(path, F_OK) != 0)
            return fail(error, STATUS_MACHINE_FAULT, "cannot create %s: %s; give another folder with -o", path,
                        strerror(errno));
        *slash = '/';
    }
    folder->lock = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder->lock < 0)
        return fail_to_write(folder, "", error);
    if (flock(folder->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) // some file systems have no locks
        return fail(error, STATUS_BAD_INPUT,
                    "another run is writing into %s; wait for it, or give another folder with -o", folder->path);
    if (!check_folder(folder, overwrite, error))
        return false;
    visit_results(folder, true);
    return true;
}

void release_folder(struct folder *folder)
{
    if (folder->lock >= 0)
        close(folder->lock);
    folder->lock = -1;
}

bool fail_to_write(const struct folder *folder, const char *name, struct error *error)
{
    return fail(error, STATUS_MACHINE_FAULT, "cannot write %s/%s: %s; check the disk's space and permissions",
                folder->path, name, errno ? strerror(errno) : "the write failed");
}

FILE *begin_file(const struct folder *folder, const char *name, struct error *error)
{
    char path[LONGEST_PATH];
    FILE *file = fopen(partial_path(folder, name, path), "w");
    if (!file)
        fail_to_write(folder, name, error);
    return file;
}

bool finish_file(const struct folder *folder, const char *name, FILE *file, struct error *error)
{
    char partial[LONGEST_PATH], path[LONGEST_PATH];
    partial_path(folder, name, partial);
    const bool failed = ferror(file);
    if (fclose(file) == 0 && !failed && rename(partial, path_in(folder, name, path)) == 0)
        return true;
    fail_to_write(folder, name, error);
    unlink(partial);
    return false;
}
