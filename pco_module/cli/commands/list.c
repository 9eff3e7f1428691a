#include "command.h"
#include "formats/format.h"
#include "setup.h"

#include "base/table.h"
#include "config/registry.h"

/* Text has no headings, and puts what follows the second column on a line of its own. */
typedef struct {
    const pco_registry *registry;
    pco_format format;
    tabular *table;
} listing;

static const char *or_empty(const char *text)
{
    return text != NULL ? text : "";
}

static void add_cells(const listing *list, const char *const *cells, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        tabular_text(list->table, "%s", or_empty(cells[i]));
    }
}

/* `note` is NULL in a listing that has no column for it. */
static void add_entry(const listing *list, const char *name, const char *meaning, const char *note)
{
    const bool is_text = list->format == PCO_FORMAT_TEXT;
    add_cells(list, (const char *[]){name, meaning, note}, is_text || note == NULL ? 2 : 3);
    if (is_text && *or_empty(note) != '\0') {
        add_cells(list, (const char *[]){"", note}, 2);
    }
}

static void list_rules(const listing *list)
{
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = pco_registry_rule(list->registry, i)) != NULL; i++) {
        g_autofree char *source =
            g_strdup_printf("%s (%s)", or_empty(rule->source), fidelity_name(rule->fidelity));
        add_entry(list, rule->name, rule->summary, g_strchug(source));
    }
}

static void list_attacks(const listing *list)
{
    const pco_attacker *attack = NULL;
    for (uint32_t i = 0; (attack = pco_registry_attacker(list->registry, i)) != NULL; i++) {
        add_entry(list, attack->name, attack->summary, or_empty(attack->source));
    }
}

static void add_attribute(const listing *list, const pco_attribute *attribute)
{
    const char *type = attribute_type_name(attribute->type);
    const bool is_per_node = attribute_is_per_node(attribute);
    if (list->format != PCO_FORMAT_TEXT) {
        const char *const cells[] = {attribute->name,          type,
                                     attribute->default_value, attribute->range,
                                     is_per_node ? "yes" : "", attribute->help};
        add_cells(list, cells, G_N_ELEMENTS(cells));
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
    for (uint32_t number = 0; number < registry_attribute_count(list->registry); number++) {
        add_attribute(list, registry_attribute(list->registry, number));
    }
}

static void list_types(const listing *list)
{
    for (pco_type type = 0; attribute_type_name(type) != NULL; type++) {
        if (or_empty(attribute_type_unit(type))[0] != '\0') {
            add_entry(list, attribute_type_name(type), attribute_type_unit(type), NULL);
        }
    }
    add_entry(list, "random ...", "one value, uniform:A:B, normal:MEAN:SD or exponential:MEAN",
              NULL);
}

static void list_measures(const listing *list)
{
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(pco_registry_fields(list->registry), i)) != NULL;
         i++) {
        g_autofree char *unit = g_strconcat("in ", pco_unit_name(field->unit), NULL);
        add_entry(list, field->name, field->help, field->unit != PCO_UNIT_NONE ? unit : "");
    }
}

static void list_sources(const listing *list)
{
    for (pco_source source = 0; pco_source_name(source) != NULL; source++) {
        add_entry(list, pco_source_name(source), pco_source_help(source), NULL);
    }
}

static void list_generators(const listing *list)
{
    for (uint32_t i = 0; generator_at(i) != NULL; i++) {
        add_entry(list, generator_at(i)->usage, generator_at(i)->help, NULL);
    }
}

static void list_formats(const listing *list)
{
    for (source_format each = SOURCE_AUTO + 1; each < SOURCE_FORMATS; each++) {
        add_entry(list, format_name(each), format_descriptor(each)->help, NULL);
    }
}

#define TOPIC_NAMES "commands|rules|attacks|attributes|types|measures|sources|formats|generators"

/* In the order of TOPIC_NAMES. */
static const struct {
    const char *title;
    const char *headings;
    void (*list)(const listing *list);
} TOPICS[] = {
    {"Commands", NULL, NULL},
    {"Rules", "`Rule|What it does|Source", list_rules},
    {"Attacks", "`Attack|What it does|Source", list_attacks},
    {"Attributes", "`Attribute|Type|`Default|`Range|Per node|Meaning", list_attributes},
    {"Types of attributes", "`Type|How it is written", list_types},
    {"Measures", "`Field|Meaning|Unit", list_measures},
    {"Trace sources", "`Event|Meaning", list_sources},
    {"Formats of networks", "`Format|What it is", list_formats},
    {"Generators of networks", "`Generator|What it makes", list_generators},
};

static void print_topic(uint32_t topic, const pco_registry *registry, pco_format format)
{
    const bool is_text = format == PCO_FORMAT_TEXT;
    printf("%s%s\n%s", is_text ? "" : "## ", TOPICS[topic].title, is_text ? "" : "\n");
    if (TOPICS[topic].list == NULL) {
        cli_print_commands(format);
        return;
    }
    g_autoptr(tabular) table = tabular_new(NULL);
    tabular_headings(table, is_text ? "|~" : TOPICS[topic].headings);
    TOPICS[topic].list(&(listing){registry, format, table});
    tabular_write(table, format, 2, stdout);
}

static pco_status run(cli_call *call, pco_error *error)
{
    const char *wanted = call->operands[0];
    const pco_format format = cli_has(call, "markdown") ? PCO_FORMAT_MARKDOWN : PCO_FORMAT_TEXT;
    uint32_t topic = 0;
    TRY(wanted != NULL ? cli_one_of("the topic", wanted, TOPIC_NAMES, &topic, error) : PCO_OK);
    TRY(cli_registry(call, error));
    if (wanted == NULL && format == PCO_FORMAT_MARKDOWN) {
        puts("# Reference\n\nMade from the program's own tables by "
             "`./pco list --markdown > docs/reference.md`.\n");
    }
    print_topic(topic, call->registry, format);
    while (wanted == NULL && ++topic < PCO_COUNT(TOPICS)) {
        putchar('\n');
        print_topic(topic, call->registry, format);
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
    .summary = "List the rules, attacks, attributes, measures and more",
    .description = "Lists one topic, or all of them. A rule's source ends with how we know the "
                   "rule; a reconstruction was not checked against its paper.",
    .operands = "[" TOPIC_NAMES "]",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
