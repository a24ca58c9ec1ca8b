#include "driver/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "driver/words.h"
#include "tasks/allocate.h"

const char usage[] = "Brume solves evaporating and boiling two-fluid flows.\n"
                     "\n"
                     "  brume run CASE      run a case; also under mpirun -np N\n"
                     "  brume check CASE    validate it and print its size, groups and time-step limits\n"
                     "  brume bench [CASE]  time steps without output; by default a 3D rising bubble\n"
                     "  brume info          print versions, workers and schedulers\n"
                     "\n"
                     "  -o, --output DIR    where results go; default out/<the case file's stem>\n"
                     "  --set KEY=VALUE     override a case key, as in --set domain.cells=[64,64,128]; repeatable\n"
                     "  --overwrite         replace the results that DIR holds\n"
                     "  --cpus N, --gpus N  CPU workers, and GPUs, per rank\n"
                     "  --sched NAME        StarPU's scheduling policy\n"
                     "  --steps N           bench: the steps to time; default 50, or the case's time.max_steps\n"
                     "  --json              bench: print JSON\n"
                     "  -q, --quiet         print errors and warnings only\n"
                     "  -h, --help, --version\n"
                     "\n"
                     "Exit status: 0 finished, 1 a fault of the machine or the files, 2 a bad case or command line,\n"
                     "3 the solution diverged.\n";

enum option { OUTPUT, SET, CPUS, GPUS, SCHED, STEPS, OVERWRITE, JSON, QUIET, HELP, VERSION, OPTION_COUNT };

enum { ANY_COMMAND = ~0, ONLY_BENCH = 1 << COMMAND_BENCH };

static const struct {
    const char *name, *letter;
    bool takes_value;
    int commands;
} options[OPTION_COUNT] = {
    [OUTPUT] = {"--output", "-o", true, ANY_COMMAND},
    [SET] = {"--set", "", true, ANY_COMMAND},
    [CPUS] = {"--cpus", "", true, ANY_COMMAND},
    [GPUS] = {"--gpus", "", true, ANY_COMMAND},
    [SCHED] = {"--sched", "", true, ANY_COMMAND},
    [STEPS] = {"--steps", "", true, ONLY_BENCH},
    [OVERWRITE] = {"--overwrite", "", false, ANY_COMMAND},
    [JSON] = {"--json", "", false, ONLY_BENCH},
    [QUIET] = {"--quiet", "-q", false, ANY_COMMAND},
    [HELP] = {"--help", "-h", false, ANY_COMMAND},
    [VERSION] = {"--version", "", false, ANY_COMMAND},
};

static const char *const commands[] = {"run", "check", "bench", "info", "help"};

static int read_count(const char *name, const char *value, int least, struct error *error)
{
    char *end = NULL;
    const long count = strtol(value, &end, 10);
    if (*end || count < least || count > 1000000000)
        fail(error, STATUS_BAD_INPUT, "%s %s: give a whole number, %d or more", name, value, least);
    return (int)count;
}

static void apply_option(struct command_line *line, enum option option, const char *value, struct error *error)
{
    switch (option) {
    case OUTPUT:
        line->output = value;
        break;
    case SET:
        line->overrides[line->override_count++] = value;
        break;
    case CPUS:
        line->cpus = read_count("--cpus", value, 0, error);
        break;
    case GPUS:
        line->gpus = read_count("--gpus", value, 0, error);
        break;
    case SCHED:
        line->scheduler = value;
        break;
    case STEPS:
        line->steps = read_count("--steps", value, 1, error);
        break;
    case HELP:
    case VERSION:
        line->command = option == HELP ? COMMAND_HELP : COMMAND_VERSION;
        break;
    default:
        *(option == OVERWRITE ? &line->overwrite : option == JSON ? &line->json : &line->quiet) = true;
    }
}

// Returns the option that `words[0]` names, and moves `words` on to its value if that is a word of its own.
static enum option read_option(struct command_line *line, char ***words, struct error *error)
{
    const char *word = **words, *equals = strchr(word, '=');
    char name[64], text[100];
    snprintf(name, sizeof name, "%.*s", (int)(equals ? (size_t)(equals - word) : strlen(word)), word);
    struct suggestion suggestion = {.word = name};
    for (enum option option = 0; option < OPTION_COUNT; option++) {
        consider(&suggestion, options[option].name);
        if (strcmp(name, options[option].name) != 0 && strcmp(name, options[option].letter) != 0)
            continue;
        const char *value = equals ? equals + 1 : options[option].takes_value && (*words)[1] ? *++*words : "";
        if (options[option].takes_value != (value[0] != '\0'))
            fail(error, STATUS_BAD_INPUT, "%s %s; see `brume --help`", name,
                 value[0] ? "takes no value" : "needs a value");
        else
            apply_option(line, option, value, error);
        return option;
    }
    fail(error, STATUS_BAD_INPUT, "unknown option `%s`; %s", name,
         phrase_suggestion(&suggestion, "see `brume --help`", text, sizeof text));
    return HELP;
}

static bool read_command(struct command_line *line, const char *word, struct error *error)
{
    struct suggestion suggestion = {.word = word};
    char text[100];
    for (enum command command = 0; command <= COMMAND_HELP; command++) {
        consider(&suggestion, commands[command]);
        if (!strcmp(word, commands[command])) {
            line->command = command;
            return true;
        }
    }
    return fail(error, STATUS_BAD_INPUT, "unknown command `%s`; %s", word,
                phrase_suggestion(&suggestion, "use run, check, bench or info", text, sizeof text));
}

bool parse_command_line(struct command_line *line, int argc, char **argv, struct error *error)
{
    *line = (struct command_line){.overrides = allocate((size_t)argc, sizeof *line->overrides), .cpus = -1, .gpus = -1};
    const char *command = NULL;
    unsigned seen = 0;
    for (char **words = argv + 1; *words && !error->status; words++)
        if ((*words)[0] == '-')
            seen |= 1U << read_option(line, &words, error);
        else if (!command)
            command = *words;
        else if (!line->case_path)
            line->case_path = *words;
        else
            fail(error, STATUS_BAD_INPUT, "unexpected `%s`; give one case, and quote a value that has spaces", *words);
    if (error->status || line->command >= COMMAND_HELP)
        return !error->status;
    if (!command)
        return fail(error, STATUS_BAD_INPUT, "no command given\n\n%.900s", usage);
    if (!read_command(line, command, error))
        return false;
    for (enum option option = 0; option < OPTION_COUNT; option++)
        if (seen >> option & 1 && !(options[option].commands >> line->command & 1))
            fail(error, STATUS_BAD_INPUT, "%s is not an option of `brume %s`; leave it out", options[option].name,
                 command);
    if (line->command <= COMMAND_CHECK && !line->case_path)
        fail(error, STATUS_BAD_INPUT, "no case given; write `brume %s CASE.yaml`", command);
    return !error->status;
}
