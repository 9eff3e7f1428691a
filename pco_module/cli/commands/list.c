#include "help.h"
#include "markdown.h"
#include "message.h"
#include "setup.h"
#include "table.h"

#include <string.h>

/* Text goes into `table`. Without one, Markdown is printed as it comes. */
typedef struct {
    const pco_registry *registry;
    cli_table *table;
} listing;

static const char *or_empty(const char *text)
{
    return text != NULL ? text : "";
}

static void add_heading(const listing *list, const char *const *cells)
{
    if (list->table == NULL) {
        cli_markdown_heading_row(cells);
    }
}

static void add_text(const listing *list, const char *name, const char *text)
{
    cli_table_add(list->table, "%s", name);
    cli_table_add(list->table, "%s", text);
}

/* A name, what it means, and a note on it that may be empty. */
static void add_entry(const listing *list, const char *name, const char *meaning, const char *note)
{
    if (list->table == NULL) {
        cli_markdown_row("ctt", (const char *[]){name, or_empty(meaning), note, NULL});
        return;
    }
    add_text(list, name, or_empty(meaning));
    if (note != NULL && note[0] != '\0') {
        add_text(list, "", note);
    }
}

static void list_commands(const listing *list)
{
    if (list->table == NULL) {
        cli_markdown_paragraphs(CLI_EXIT_STATUSES);
    }
    const cli_command *command = NULL;
    for (uint32_t i = 0; (command = cli_command_at(i)) != NULL; i++) {
        if (list->table == NULL) {
            cli_markdown_command(command);
        } else {
            add_text(list, command->name, command->summary);
        }
    }
}

static void list_rules(const listing *list)
{
    add_heading(list, (const char *[]){"Rule", "What it does", "Source", NULL});
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = pco_registry_rule(list->registry, i)) != NULL; i++) {
        g_autofree char *source =
            g_strdup_printf("%s (%s)", or_empty(rule->source), pco_fidelity_name(rule->fidelity));
        add_entry(list, rule->name, rule->summary, g_strchug(source));
    }
}

static void list_attacks(const listing *list)
{
    add_heading(list, (const char *[]){"Attack", "What it does", "Source", NULL});
    const pco_attacker *attack = NULL;
    for (uint32_t i = 0; (attack = pco_registry_attacker(list->registry, i)) != NULL; i++) {
        add_entry(list, attack->name, attack->summary, or_empty(attack->source));
    }
}

static void add_attribute(const listing *list, const pco_attribute *attribute)
{
    const char *type = pco_type_name(attribute->type);
    const bool is_per_node = pco_attribute_is_per_node(attribute);
    if (list->table == NULL) {
        cli_markdown_row("ctcctt",
                         (const char *[]){attribute->name, type, or_empty(attribute->default_value),
                                          or_empty(attribute->range), is_per_node ? "yes" : "",
                                          or_empty(attribute->help), NULL});
        return;
    }
    g_autoptr(GString) note = g_string_new(type);
    if (attribute->range != NULL) {
        g_string_append_printf(note, " in %s", attribute->range);
    }
    if (attribute->default_value != NULL) {
        g_string_append_printf(note, "; default %s", attribute->default_value);
    }
    g_string_append(note, is_per_node ? "; also for one node" : "");
    add_entry(list, attribute->name, attribute->help, note->str);
}

static void list_attributes(const listing *list)
{
    add_heading(list, (const char *[]){"Attribute", "Type", "Default", "Range", "Per node",
                                       "Meaning", NULL});
    const pco_attribute *attribute = NULL;
    for (uint32_t i = 0; (attribute = pco_scenario_attribute(i)) != NULL; i++) {
        add_attribute(list, attribute);
    }
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = pco_registry_rule(list->registry, i)) != NULL; i++) {
        for (uint32_t own = 0; own < rule->attribute_count; own++) {
            add_attribute(list, &rule->attributes[own]);
        }
    }
    const pco_attacker *attack = NULL;
    for (uint32_t i = 0; (attack = pco_registry_attacker(list->registry, i)) != NULL; i++) {
        for (uint32_t own = 0; own < attack->attribute_count; own++) {
            add_attribute(list, &attack->attributes[own]);
        }
    }
}

static void list_types(const listing *list)
{
    add_heading(list, (const char *[]){"Type", "How it is written", NULL});
    for (pco_type type = 0; pco_type_name(type) != NULL; type++) {
        if (or_empty(pco_type_unit(type))[0] != '\0') {
            add_entry(list, pco_type_name(type), pco_type_unit(type), NULL);
        }
    }
    add_entry(list, "random ...", "one value, uniform:A:B, normal:MEAN:SD or exponential:MEAN",
              NULL);
}

static void list_sources(const listing *list)
{
    add_heading(list, (const char *[]){"Event", "Meaning", NULL});
    for (pco_source source = 0; pco_source_name(source) != NULL; source++) {
        add_entry(list, pco_source_name(source), pco_source_help(source), NULL);
    }
}

typedef struct {
    const char *name;
    const char *title;
    void (*list)(const listing *list);
} topic;

static const topic TOPICS[] = {
    {"commands", "Commands", list_commands},      {"rules", "Rules", list_rules},
    {"attacks", "Attacks", list_attacks},         {"attributes", "Attributes", list_attributes},
    {"types", "Types of attributes", list_types}, {"sources", "Trace sources", list_sources},
};

static pco_status check_topic(const char *wanted, pco_error *error)
{
    const char *names[G_N_ELEMENTS(TOPICS) + 1] = {NULL};
    for (size_t i = 0; i < G_N_ELEMENTS(TOPICS); i++) {
        names[i] = TOPICS[i].name;
    }
    if (wanted == NULL || g_strv_contains(names, wanted)) {
        return PCO_OK;
    }
    g_autofree char *all = g_strjoinv(", ", (char **)names);
    g_autofree char *hint = cli_hint(wanted, names);
    return cli_fail(error, PCO_BAD_INPUT, "the topic '%s' is not one of %s%s", wanted, all, hint);
}

static void print_topic(const topic *shown, const pco_registry *registry, bool as_markdown)
{
    g_autoptr(cli_table) table = as_markdown ? NULL : cli_table_new("lw");
    printf("%s%s\n", as_markdown ? "## " : "", shown->title);
    shown->list(&(listing){registry, table});
    if (table != NULL) {
        cli_table_print(table, 2, stdout);
    }
}

static pco_status run(cli_call *call, pco_error *error)
{
    const char *wanted = cli_operand(call, 0);
    const bool as_markdown = cli_has(call, "markdown");
    const pco_registry *registry = NULL;
    pco_status status = check_topic(wanted, error);
    if (status == PCO_OK) {
        status = cli_registry(call, &registry, error);
    }
    if (status != PCO_OK) {
        return status;
    }
    if (as_markdown && wanted == NULL) {
        puts("# Reference\n\nMade from the program's own tables by "
             "`./pco list --markdown > docs/reference.md`.\n");
    }
    for (size_t i = 0; i < G_N_ELEMENTS(TOPICS); i++) {
        if (wanted == NULL || strcmp(wanted, TOPICS[i].name) == 0) {
            fputs(wanted == NULL && i > 0 ? "\n" : "", stdout);
            print_topic(&TOPICS[i], registry, as_markdown);
        }
    }
    return PCO_OK;
}

static const cli_option OPTIONS[] = {
    CLI_PLUGIN_OPTION,
    {.name = "markdown", .help = "Prints Markdown, with each command's whole help."},
};

static const cli_example EXAMPLES[] = {
    {"pco list rules", "Each rule, with its source."},
    {"pco list attributes", "Everything that --set and a deployment's properties can name."},
};

const cli_command command_list = {
    .name = "list",
    .place = 90,
    .summary = "List the rules, attacks, attributes and trace sources",
    .description = "Lists one topic, or all of them. A rule's source ends with how we know the "
                   "rule; a reconstruction was not checked against its paper.",
    .operands = "[commands|rules|attacks|attributes|types|sources]",
    .most_operands = 1,
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
