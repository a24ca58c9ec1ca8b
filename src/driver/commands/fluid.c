// `brume fluid`
#include <math.h>

#include "driver/commands/commands.h"
#include "driver/fluids/library.h"

#define ATMOSPHERE 101325.0
#define ROOM_TEMPERATURE 293.15

static void print_span(const struct fitted_range *range)
{
    char text[40] = "";
    if (range->exists)
        snprintf(text, sizeof text, "%g to %g", range->temperatures[0], range->temperatures[1]);
    printf("%-18s", text);
}

static void list_fluids(struct real_fluid *fluid, struct error *error)
{
    printf("%-17s%-18s%-18s%s\n", "fluid", "liquid (K)", "gas (K)", "also spelt");
    for (int number = 0; number < shipped_fluid_count() && open_shipped_fluid(fluid, number, error); number++) {
        printf("%-17s", fluid->name);
        print_span(&fluid->ranges[SECTION_LIQUID]);
        print_span(&fluid->ranges[SECTION_GAS]);
        const struct node *spellings = find_child(fluid->document, "spellings");
        for (int m = 0; m < spellings->count; m++)
            printf("%s%s", m ? ", " : "", spellings->children[m]->text);
        putchar('\n');
        close_fluid(fluid);
    }
}

static void print_row(const char *key, double value, const char *unit, const char *source)
{
    printf("  %-20s %-12.6g %-*s%s\n", key, value, source[0] ? 11 : 0, unit, source);
}

static void print_section(const struct real_fluid *fluid, enum fluid_section section, double temperature,
                          double pressure)
{
    printf("\n%s at %.6g K", section_names[section], temperature);
    if (section != SECTION_SATURATION)
        printf(" and %.6g Pa", pressure);
    puts(section == SECTION_GAS && temperature > fluid->stated_up_to ? ", where its source extrapolates" : "");
    if (section == SECTION_GAS)
        print_row("density", gas_density(fluid, temperature, pressure), "kg/m^3", "");
    for (enum fitted property = 0; property < FITTED_COUNT; property++) {
        const struct fit *fit = &fluid->fits[property];
        char source[200];
        if (fitted_names[property].section != section)
            continue;
        snprintf(source, sizeof source, "within %.2g%% of %s", 100 * fit->error, fit->source);
        print_row(fitted_names[property].key, fitted_value(fluid, property, temperature, pressure),
                  fitted_names[property].unit, source);
    }
}

static void describe_ranges(const struct real_fluid *fluid, char *text, size_t size)
{
    const struct fitted_range *liquid = &fluid->ranges[SECTION_LIQUID], *gas = &fluid->ranges[SECTION_GAS];
    int length = snprintf(text, size, "the gas from %g to %g K and up to %.3g Pa", gas->temperatures[0],
                          gas->temperatures[1], gas->most_pressure[0]);
    if (gas->most_pressure[1] > gas->most_pressure[0])
        length += snprintf(text + length, size - (size_t)length, ", which rises to %.3g Pa between %g and %g K",
                           gas->most_pressure[1], gas->most_pressure_at[0], gas->most_pressure_at[1]);
    if (liquid->exists)
        snprintf(text + length, size - (size_t)length, ", and the liquid from %g to %g K and up to %.3g Pa",
                 liquid->temperatures[0], liquid->temperatures[1], liquid->most_pressure[0]);
}

// The phase that is not stable at this pressure is shown as it is at saturation.
static void print_state(const struct real_fluid *fluid, double temperature, double pressure, struct error *error)
{
    const bool saturates = is_fitted(fluid, SECTION_SATURATION, temperature, pressure);
    const double saturated = saturates ? fitted_value(fluid, SATURATION_PRESSURE, temperature, 0) : 0;
    if (saturates)
        print_section(fluid, SECTION_SATURATION, temperature, 0);
    if (saturates)
        print_section(fluid, SECTION_LIQUID, temperature, fmax(pressure, saturated));
    print_section(fluid, SECTION_GAS, temperature, saturates ? fmin(pressure, saturated) : pressure);
    struct real_fluid air;
    char source[80];
    snprintf(source, sizeof source, "in air at %.6g Pa, by Fuller's correlation, which is good to about 10%%",
             pressure);
    if (open_fluid(&air, "air", error))
        print_row("diffusivity", gas_diffusivity(fluid, &air, temperature, pressure), "m^2/s", source);
    close_fluid(&air);
}

static void describe_fluid(const struct real_fluid *fluid, const struct command_line *line, struct error *error)
{
    const double pressure = line->pressure > 0 ? line->pressure : ATMOSPHERE, boiling = boiling_point(fluid, pressure);
    const double temperature = line->temperature > 0 ? line->temperature : isnan(boiling) ? ROOM_TEMPERATURE : boiling;
    char ranges[300];
    describe_ranges(fluid, ranges, sizeof ranges);
    if (!is_fitted(fluid, SECTION_LIQUID, temperature, pressure) &&
        !is_fitted(fluid, SECTION_GAS, temperature, pressure)) {
        fail(error, STATUS_BAD_INPUT,
             "%s has no fit at %g K and %g Pa; give a state within its range, in kelvins and pascals: %s", fluid->name,
             temperature, pressure, ranges);
        return;
    }
    printf("%s\nThe fits hold for %s.\nLicence: %s.\n\n", fluid->name, ranges, fluid->licence);
    print_row("molar_mass", fluid->molar_mass, "kg/mol", "");
    print_row("critical_temperature", fluid->critical_temperature, "K", "");
    print_row("critical_pressure", fluid->critical_pressure, "Pa", "");
    if (!isnan(boiling))
        print_row("boiling_point", boiling, "K", "");
    print_state(fluid, temperature, pressure, error);
}

void show_fluid(const struct command_line *line, struct error *error)
{
    struct real_fluid fluid = {0};
    if (!line->case_path && (line->temperature > 0 || line->pressure > 0))
        fail(error, STATUS_BAD_INPUT, "no fluid given; write `brume fluid NAME` before the state");
    else if (!line->case_path)
        list_fluids(&fluid, error);
    else if (open_fluid(&fluid, line->case_path, error))
        describe_fluid(&fluid, line, error);
    close_fluid(&fluid);
}
