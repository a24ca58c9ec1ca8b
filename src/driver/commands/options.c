#include "driver/commands/options.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/allocate.h"
#include "base/words.h"

static int read_count(const char *name, const char *value, int least, struct error *error)
{
    char *end = NULL;
    const long count = strtol(value, &end, 10);
    if (*end || count < least || count > 1000000000)
        fail(error, STATUS_BAD_INPUT, "%s %s: give a whole number, %d or more", name, value, least);
    return (int)count;
}

static double read_positive(const char *name, const char *value, const char *unit, struct error *error)
{
    char *end = NULL;
    const double number = strtod(value, &end);
    if (*end || !(number > 0 && number < INFINITY))
        fail(error, STATUS_BAD_INPUT, "%s %s: give a number above 0, in %s, with a decimal point and no unit", name,
             value, unit);
    return number;
}

// Reads whole numbers with the given separators between them, and nothing else.
static bool read_fields(const char *text, const char *separators, long long *values)
{
    for (;; text++, separators++) {
        const size_t digits = strspn(text, "0123456789");
        *values++ = strtoll(text, NULL, 10);
        text += digits;
        if (digits < 1 || digits > 15 || *text != *separators)
            return false;
        if (!*text)
            return true;
    }
}

// Slurm's days may come first.
static double read_wall_time(const char *value, struct error *error)
{
    long long v[4] = {0};
    const bool valid = strchr(value, '-') ? read_fields(value, "-::", v) : read_fields(value, "::", v + 1);
    const double seconds = (((double)v[0] * 24 + (double)v[1]) * 60 + (double)v[2]) * 60 + (double)v[3];
    if (!valid || v[2] > 59 || v[3] > 59 || seconds == 0)
        fail(error, STATUS_BAD_INPUT, "--wall-time %s: write hours, minutes and seconds, as in 0:30:00 or 2-00:00:00",
             value);
    return seconds;
}

static void apply_option(struct command_line *line, enum option option, const char *value, struct error *error)
{
    const char **texts[OPTION_COUNT] = {[OPTION_OUTPUT] = &line->output, [OPTION_SCHED] = &line->scheduler};
    int *counts[OPTION_COUNT] = {[OPTION_CPUS] = &line->cpus,
                                 [OPTION_GPUS] = &line->gpus,
                                 [OPTION_MEMBER] = &line->member,
                                 [OPTION_STEPS] = &line->steps};
    bool *flags[OPTION_COUNT] = {[OPTION_RESTART] = &line->restart,
                                 [OPTION_OVERWRITE] = &line->overwrite,
                                 [OPTION_TRACE] = &line->trace,
                                 [OPTION_JSON] = &line->json,
                                 [OPTION_QUIET] = &line->quiet};
    if (texts[option])
        *texts[option] = value;
    else if (counts[option])
        *counts[option] = read_count(option_words[option].name, value, option == OPTION_STEPS, error);
    else if (flags[option])
        *flags[option] = true;
    else if (option == OPTION_SET)
        line->overrides[line->override_count++] = value;
    else if (option == OPTION_VARY)
        line->variations[line->variation_count++] = value;
    else if (option == OPTION_TEMPERATURE)
        line->temperature = read_positive(option_words[option].name, value, "kelvins", error);
    else if (option == OPTION_PRESSURE)
        line->pressure = read_positive(option_words[option].name, value, "pascals", error);
    else if (option == OPTION_WALL_TIME)
        line->wall_time = read_wall_time(value, error);
    else if (option != OPTION_TRACE_STEPS)
        line->command = option == OPTION_HELP ? COMMAND_HELP : COMMAND_VERSION;
    else if (read_fields(value, ":", line->trace_steps) && line->trace_steps[0] <= line->trace_steps[1])
        line->trace = line->trace_steps_given = true;
    else
        fail(error, STATUS_BAD_INPUT, "--trace-steps %s: write the first and the last step, as in 10:14", value);
}

// Returns the option that `words[0]` names, and moves `words` on to its value if that is a word of its own.
static enum option read_option(struct command_line *line, char ***words, struct error *error)
{
    const char *word = **words, *equals = strchr(word, '=');
    char name[64], text[100];
    snprintf(name, sizeof name, "%.*s", (int)(equals ? (size_t)(equals - word) : strlen(word)), word);
    struct suggestion suggestion = {.word = name};
    for (enum option option = 0; option < OPTION_COUNT; option++) {
        consider(&suggestion, option_words[option].name);
        if (strcmp(name, option_words[option].name) != 0 && strcmp(name, option_words[option].letter) != 0)
            continue;
        const char *value = equals ? equals + 1 : (option_words[option].value[0] != 0) && (*words)[1] ? *++*words : "";
        if ((option_words[option].value[0] != 0) != (value[0] != '\0'))
            fail(error, STATUS_BAD_INPUT, "%s %s; see `brume --help`", name,
                 value[0] ? "takes no value" : "needs a value");
        else
            apply_option(line, option, value, error);
        return option;
    }
    fail(error, STATUS_BAD_INPUT, "unknown option `%s`; %s", name,
         phrase_suggestion(&suggestion, "see `brume --help`", text, sizeof text));
    return OPTION_HELP;
}

static bool read_command(struct command_line *line, const char *word, struct error *error)
{
    struct suggestion suggestion = {.word = word};
    char text[100];
    for (enum command command = 0; command <= COMMAND_HELP; command++) {
        consider(&suggestion, command_words[command].name);
        if (!strcmp(word, command_words[command].name)) {
            line->command = command;
            return true;
        }
    }
    return fail(error, STATUS_BAD_INPUT, "unknown command `%s`; %s", word,
                phrase_suggestion(&suggestion, "see `brume --help`", text, sizeof text));
}

bool parse_command_line(struct command_line *line, int argc, char **argv, struct error *error)
{
    *line = (struct command_line){.overrides = allocate((size_t)argc, sizeof *line->overrides),
                                  .variations = allocate((size_t)argc, sizeof *line->variations),
                                  .cpus = -1,
                                  .gpus = -1,
                                  .member = -1};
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
        return fail(error, STATUS_BAD_INPUT, "no command given; write `brume run CASE`, or see `brume --help`");
    if (!read_command(line, command, error))
        return false;
    for (enum option option = 0; option < OPTION_COUNT; option++)
        if (seen >> option & 1 && !(option_words[option].commands >> line->command & 1))
            fail(error, STATUS_BAD_INPUT, "%s is not an option of `brume %s`; leave it out", option_words[option].name,
                 command);
    if (line->command <= COMMAND_REPORT && !line->case_path)
        fail(error, STATUS_BAD_INPUT, "no %s given; write `brume %s %s`",
             line->command == COMMAND_REPORT ? "folder" : "case", command, command_words[line->command].value);
    if (line->restart && line->overwrite)
        fail(error, STATUS_BAD_INPUT, "--restart keeps the results and --overwrite replaces them; give one of the two");
    return !error->status;
}

void free_command_line(struct command_line *line)
{
    free(line->overrides);
    free(line->variations);
}
