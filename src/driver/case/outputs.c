// What the `output` section asks for beyond its intervals.
#include <string.h>

#include "base/allocate.h"
#include "base/words.h"
#include "driver/case/case.h"

enum { MOST_PROBES = 1000 };

static void choose_field(struct reader *r, struct node *name, struct brume_case *c)
{
    struct suggestion suggestion = {.word = name->text};
    char known[400] = "this case has", text[200];
    bool is_known = false;
    FOR_DATASETS(&c->problem, field) {
        const char *dataset = dataset_name(&c->problem, field);
        const bool is_meant = is_word(name, "all") ||
                              (field < FIELD_COUNT ? is_word(name, dataset) : !strcmp(name->text, dataset)) ||
                              (field == VAPOR && is_word(name, "vapour"));
        c->outputs.has_field[field] |= is_meant;
        is_known |= is_meant;
        consider(&suggestion, dataset);
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s `%s`", field == FRACTION ? "" : ",", dataset);
    }
    if (!is_known)
        refuse(r, name, "there is no field `%.60s`; %s", name->text,
               phrase_suggestion(&suggestion, known, text, sizeof text));
}

static void choose_snapshot_fields(struct reader *r, struct node *list, struct brume_case *c)
{
    c->outputs.has_field = allocate((size_t)c->problem.registry.count, sizeof *c->outputs.has_field);
    if (!list) {
        FOR_DATASETS(&c->problem, field)
            c->outputs.has_field[field] = true;
        return;
    }
    list->used = true;
    if (list->kind == NODE_SCALAR)
        choose_field(r, list, c);
    else if (!list->count)
        refuse(r, list, "names no field; name one, or write `fields_every: never`");
    for (int m = 0; m < list->count; m++)
        choose_field(r, list->children[m], c);
}

static void read_probes(struct reader *r, struct node *list, struct brume_case *c)
{
    const struct domain *domain = &c->problem.domain;
    list->used = true;
    if (list->count > MOST_PROBES)
        refuse(r, list, "more than %d; use fewer, or read the snapshots", MOST_PROBES);
    c->outputs.probes = allocate((size_t)list->count, sizeof *c->outputs.probes);
    for (int m = 0; m < list->count && !r->error->status; m++) {
        double *position = c->outputs.probes[c->outputs.probe_count++];
        read_numbers(r, list->children[m], r->dims, position);
        for (int a = 0; a < r->dims; a++) {
            const double low = box_end(domain, a, 0), high = box_end(domain, a, 1), slack = 1e-6 * domain->spacing;
            if (position[a] < low - slack || position[a] > high + slack)
                refuse(r, list->children[m], "lies outside the box; give a %c from %.10g to %.10g", "xyz"[a], low,
                       high);
        }
    }
}

void read_outputs(struct reader *r, struct node *section, struct brume_case *c)
{
    struct outputs *outputs = &c->outputs;
    struct node *node;
    choose_snapshot_fields(r, find_child(section, "fields"), c);
    outputs->is_single = (node = find_child(section, "precision")) && read_choice(r, node) == 1;
    outputs->is_compressed = (node = find_child(section, "compression")) && read_choice(r, node) % 2;
    if ((node = find_child(section, "drops_every")) && !is_word(node, "never"))
        outputs->drops_every = read_number(r, node);
    if ((node = find_child(section, "probes")))
        read_probes(r, node, c);
    const int axis = (node = find_child(section, "profiles")) ? read_choice(r, node) : 3;
    outputs->profile_axis = axis < 3 ? axis : -1;
    if (outputs->profile_axis >= r->dims)
        refuse(r, node, "this 2D case has no z; give `x` or `y`");
}
