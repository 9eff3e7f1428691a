#include "firmware/sources.h"

#include "base/error.h"
#include "config/registry.h"
#include "firmware/amalgamation.h"
#include "firmware/carried.h"
#include "firmware/clock_words.h"

#include <inttypes.h>

static void write_integer(GString *text, const char *member, int64_t value)
{
    if (value == INT64_MIN) {
        g_string_append_printf(text, ".%s = INT64_MIN, ", member);
    } else if (value != 0) {
        g_string_append_printf(text, ".%s = INT64_C(%" PRId64 "), ", member, value);
    }
}

#define WRITE_MEMBER(text, from, member) write_integer(text, #member, (int64_t)(from)->member)

static void write_value(GString *text, const pco_attribute *attribute, const pco_value *value)
{
    g_string_append_printf(text, "    /* %s */\n    {.is_set = %s, ", attribute->name,
                           value->is_set ? "true" : "false");
    WRITE_MEMBER(text, value, count);
    WRITE_MEMBER(text, value, integer);
    WRITE_MEMBER(text, value, ticks);
    WRITE_MEMBER(text, value, fraction);
    WRITE_MEMBER(text, value, distribution.shape);
    WRITE_MEMBER(text, value, distribution.a);
    WRITE_MEMBER(text, value, distribution.b);
    if (value->real != 0) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        g_string_append_printf(text, ".real = %s, ",
                               g_ascii_formatd(digits, sizeof digits, "%.16e", value->real));
    }
    const uint32_t length = value->count * (attribute->type == PCO_TYPE_CURVE ? 2 : 1);
    if (value->list != NULL && length > 0) {
        g_string_append(text, ".list = (const pco_ticks[]){");
        for (uint32_t i = 0; i < length; i++) {
            g_string_append_printf(text, "INT64_C(%" PRId64 "), ", value->list[i]);
        }
        g_string_append(text, "}, ");
    }
    if (attribute->type == PCO_TYPE_TEXT && value->text != NULL) {
        g_string_append(text, ".text = \"");
        for (const char *letter = value->text; *letter != '\0'; letter++) {
            g_string_append_printf(text, g_ascii_isalnum(*letter) ? "%c" : "\\%03o",
                                   (uint8_t)*letter);
        }
        g_string_append(text, "\"");
    }
    g_string_append(text, "},\n");
}

static void write_settings(GString *text, const char *name, const tuned_rule *tuned)
{
    const pco_rule *rule = tuned->rule;
    if (rule->attribute_count > 0) {
        g_string_append_printf(text, "static const pco_value %s_VALUES[] = {\n", name);
        for (uint32_t i = 0; i < rule->attribute_count; i++) {
            write_value(text, &rule->attributes[i], &tuned->settings.values[i]);
        }
        g_string_append(text, "};\n");
    }
    g_string_append_printf(text, "static const pco_settings %s = {\n    ", name);
    WRITE_MEMBER(text, &tuned->settings, coupling);
    WRITE_MEMBER(text, &tuned->settings, delay_min);
    WRITE_MEMBER(text, &tuned->settings, delay_max);
    if (rule->attribute_count > 0) {
        g_string_append_printf(text, ".values = %s_VALUES, ", name);
    }
    g_string_append(text, "};\n");
}

/* Adds the rule's file, and defines `macro` as its descriptor. */
static pco_status add_rule(amalgamation *joined, const pco_registry *registry, const char *name,
                           const char *macro, const char *prefix, pco_error *error)
{
    g_autofree char *stem = g_strdelimit(g_strdup(name), "-", '_');
    g_autofree char *built_in = g_strdup_printf("rules/%s.c", stem);
    const registry_item *item = NULL;
    TRY(registry_item_for(registry, ATTRIBUTE_RULE, name, &item, error));
    const char *path = item->plugin != NULL ? item->plugin : built_in;
    if (!g_str_has_suffix(path, ".c")) {
        return error_set(error, PCO_BAD_INPUT,
                         "firmware needs the source of the rule '%s': give --plugin its .c file",
                         name);
    }
    const size_t start = joined->text->len;
    if (!amalgamation_add(joined, path, prefix)) {
        return error_set(error, PCO_BAD_INPUT, "%s: cannot read the rule's source", path);
    }
    /* The file may have been there already, with its own names. */
    prefix = prefix != NULL && joined->text->len > start ? prefix : "";
    if (item->plugin == NULL) {
        g_string_append_printf(joined->text, "#define %s %srule_%s\n", macro, prefix, stem);
    } else {
        g_string_append_printf(joined->text, "#define %s (%spco_plugin_entry.rules[%u])\n", macro,
                               prefix, item->place);
    }
    return PCO_OK;
}

static void write_options(GString *text, const node_log *node)
{
    /* A new option must be written here. */
    G_STATIC_ASSERT(sizeof(oscillator_options) == 10 * sizeof(pco_ticks));
    const oscillator_options *options = node->node.options;
    g_string_append(text, "#define NODE_OPTION_VALUES ");
    WRITE_MEMBER(text, options, deaf);
    WRITE_MEMBER(text, options, width);
    WRITE_MEMBER(text, options, count_length);
    WRITE_MEMBER(text, options, compensation);
    WRITE_MEMBER(text, options, skip_chance);
    WRITE_MEMBER(text, options, rate_gain);
    WRITE_MEMBER(text, options, rate_limit_ppb);
    WRITE_MEMBER(text, options, listen);
    WRITE_MEMBER(text, options, air_from);
    WRITE_MEMBER(text, options, air_until);
    g_string_append_printf(text,
                           "\n#define NODE_COUNT_LENGTH INT64_C(%" PRId64 ")\n"
                           "#define NODE_STAGGER INT64_C(%" PRId64 ")\n"
                           "#define NODE_HELD_FRAMES %s\n"
                           "#define NODE_STATE_SIZE %u\n",
                           options->count_length, node->stagger,
                           node->stagger == 0 ? "1" : "(2 * PCO_NODE_IN_DEGREE + 1)",
                           node->node.rule->state_size);
}

/* What target/chosen.h stands for. */
static pco_status add_chosen(amalgamation *joined, const pco_registry *registry,
                             const node_log *node, firmware_sources *made, pco_error *error)
{
    const node_profile *profile = node->profile;
    amalgamation_replace(joined, "firmware/target/chosen.h", "");
    TRY(add_rule(joined, registry, profile->response.rule->name, "NODE_RESPONSE", NULL, error));
    if (profile->gate.rule != NULL) {
        TRY(add_rule(joined, registry, profile->gate.rule->name, "NODE_GATE", "gate_", error));
    }
    g_string_append(joined->text, "\n/* ======== the scenario's settings ======== */\n");
    write_settings(joined->text, "NODE_SETTINGS", &profile->response);
    if (profile->gate.rule != NULL) {
        write_settings(joined->text, "NODE_GATE_SETTINGS", &profile->gate);
        amalgamation_add(joined, "node/gated.h", NULL);
    } else {
        amalgamation_replace(joined, "node/gated.h", "");
    }
    write_options(joined->text, node);

    g_autoptr(GArray) words = g_array_new(false, false, sizeof(uint32_t));
    made->runs_for_ever = clock_words_find(&node->node, words);
    g_string_append(joined->text, "/* The 64-bit words of the state that hold clock readings. */\n"
                                  "#define NODE_CLOCK_WORDS(X)");
    for (uint32_t i = 0; i < words->len; i++) {
        g_string_append_printf(joined->text, " X(%u)", g_array_index(words, uint32_t, i));
    }
    g_string_append(joined->text, "\n\n");
    return PCO_OK;
}

static char *make_header(const pco_view *view, uint64_t counter_hz)
{
    g_autofree char *constants = g_strdup_printf(
        "#define PCO_NODE_COUNTER_HZ %" PRIu64 "\n\n"
        "/* The nodes that it hears, the lesser of those and its listeners, and all nodes. */\n"
        "#ifndef PCO_NODE_IN_DEGREE\n#define PCO_NODE_IN_DEGREE %u\n#endif\n"
        "#ifndef PCO_NODE_DEGREE\n#define PCO_NODE_DEGREE %u\n#endif\n"
        "#ifndef PCO_NODE_NETWORK_SIZE\n#define PCO_NODE_NETWORK_SIZE %u\n#endif",
        counter_hz, view->record.capacity / 2, view->degree, view->nodes);
    GString *text = g_string_new(carried_text("firmware/target/pco_node.h"));
    g_string_replace(text, "#include \"constants.h\"", constants, 1);
    return g_string_free(text, false);
}

pco_status sources_make(const pco_registry *registry, const node_log *node, uint64_t counter_hz,
                        firmware_sources *made, pco_error *error)
{
    g_auto(amalgamation) joined = amalgamation_new();
    amalgamation_replace(&joined, "firmware/target/pco_node.h",
                         "#include \"pco_node.h\"\n\n"
                         "/* The headers are part of this file, and few nodes use all of them. */\n"
                         "#pragma GCC diagnostic ignored \"-Wunused-function\"\n\n");
    TRY(add_chosen(&joined, registry, node, made, error));
    amalgamation_add(&joined, "firmware/target/port.c", "port_");
    amalgamation_finish(&joined);
    /* A plug-in's entry is static here. */
    g_string_replace(joined.text, "PCO_API extern const pco_plugin pco_plugin_entry;\n", "", 1);

    made->header = make_header(&node->node.view, counter_hz);
    made->code = g_strdup(joined.text->str);
    made->uses_c_library = joined.uses_c_library;
    made->uses_libm = strstr(made->code, "math.h>") != NULL;
    return PCO_OK;
}

void sources_clear(firmware_sources *made)
{
    g_free(made->header);
    g_free(made->code);
}
