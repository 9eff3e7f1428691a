/* Writes a node as one header and one C file, an amalgamation of the rule, its settings and the
 * node code. That takes a small preprocessor that handles only #include. A header that the library
 * carries, or one beside the user's file, is pasted in once; any other #include is left to the
 * compiler. Each carried header brings its C file along at the end. Files that were compiled apart
 * may use the same static names, so each file's names get a prefix. Regular expressions find the
 * definitions, and expect each to start in the first column. */
#include "firmware/firmware.h"

#include "base/error.h"
#include "config/registry.h"

#include <inttypes.h>

static const char INCLUDE[] = "^\\s*#\\s*include\\s*[<\"]([^>\"]+)[>\"]";
static const char PROTOTYPE[] = "^(?!static |typedef |extern )(?=[a-z][^=;{\\n]*\\()";
static const char DESCRIPTOR[] =
    "^(PCO_API )?(?=const\\s+(pco_rule\\s+rule_|pco_plugin\\s+pco_plugin_entry))";
static const char STATIC_NAMES[] =
    "^(?:static|NODE_INLINE)\\b[^=;({[]*?\\b(\\w+)\\s*[=;([]|^enum \\{([^}]*)\\};";

/* Comments, strings and members match too, so that they can be passed over. */
static const char WORD[] = "(?s)/\\*.*?\\*/|\"(\\\\.|[^\"\\\\])*\"|(\\.|->)?\\w+";

typedef struct {
    GString *text;
    GHashTable *seen;    /* the names of the files that it holds, or is to leave out */
    GPtrArray *owed;     /* the C files to append at the end, one for each carried header */
    bool uses_c_library; /* it includes a header that a freestanding compiler need not have */
} amalgamation;

static bool amalgamation_add(amalgamation *joined, const char *name, const char *prefix);

const char *carried_text(const char *name)
{
    const carried_file *file = CARRIED_FILES;
    while (file->name != NULL && strcmp(file->name, name) != 0) {
        file++;
    }
    return file->text;
}

/* A user's comments need not be UTF-8. */
static GRegex *regex_of(const char *pattern)
{
    return g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
}

static void replace_all(char **text, const char *pattern, const char *replacement)
{
    g_autoptr(GRegex) regex = regex_of(pattern);
    g_autofree char *old = *text;
    *text = g_regex_replace_literal(regex, old, -1, 0, replacement, 0, NULL);
}

static gboolean rename_word(const GMatchInfo *match, GString *result, void *new_names)
{
    g_autofree char *word = g_match_info_fetch(match, 0);
    const char *renamed = g_hash_table_lookup(new_names, word);
    g_string_append(result, renamed != NULL ? renamed : word);
    return false;
}

static void prefix_static_names(char **text, const char *prefix)
{
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GRegex) definition = regex_of(STATIC_NAMES);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(definition, *text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *list = g_match_info_expand_references(match, "\\1\\2", NULL);
        g_auto(GStrv) words = g_regex_split_simple("(=[^,]*|\\W)+", list, G_REGEX_RAW, 0);
        for (char **word = words; *word != NULL; word++) {
            g_hash_table_insert(names, g_strdup(*word), g_strconcat(prefix, *word, NULL));
        }
    }
    g_autoptr(GRegex) word = regex_of(WORD);
    g_autofree char *old = *text;
    *text = g_regex_replace_eval(word, old, -1, 0, 0, rename_word, names, NULL);
}

/* Returns false if the file is the compiler's to find. */
static bool include(amalgamation *joined, const char *includer, const char *name)
{
    static const char *const FREESTANDING[] = {"float.h",   "limits.h", "stdalign.h", "stdarg.h",
                                               "stdbool.h", "stddef.h", "stdint.h",   NULL};
    /* Of the whole API, only a plug-in's part can be on a chip. */
    name = g_str_equal(name, "pco/pco.h") ? "pco/plugin.h" : name;
    g_autofree char *folder = g_path_get_dirname(includer);
    g_autofree char *beside = g_build_filename(folder, name, NULL);
    const bool is_beside = carried_text(includer) != NULL ? carried_text(beside) != NULL
                                                          : g_file_test(beside, G_FILE_TEST_EXISTS);
    if (carried_text(name) != NULL || is_beside) {
        return amalgamation_add(joined, carried_text(name) != NULL ? name : beside, NULL);
    }
    joined->uses_c_library |= !g_strv_contains(FREESTANDING, name);
    return false;
}

static void append_lines(amalgamation *joined, const char *includer, const char *text)
{
    g_autoptr(GRegex) directive = regex_of(INCLUDE);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        g_autoptr(GMatchInfo) match = NULL;
        g_autofree char *included =
            g_regex_match(directive, *line, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
        if (included == NULL || !include(joined, includer, included)) {
            g_string_append_printf(joined->text, "%s\n", *line);
        }
    }
}

static void owe_c_file(amalgamation *joined, const char *header)
{
    char *source = g_strdup(header);
    source[strlen(source) - 1] = 'c';
    g_ptr_array_add(joined->owed, source);
}

/* Appends a carried file, or else the one at that path, unless it is there already. With a
 * `prefix`, its static names get that in front. Functions of carried headers and descriptors
 * become static, so that the compiler can drop what is not used. False if it cannot be read. */
static bool amalgamation_add(amalgamation *joined, const char *name, const char *prefix)
{
    const char *carried = carried_text(name);
    char *identity = carried != NULL ? g_strdup(name) : g_canonicalize_filename(name, NULL);
    if (!g_hash_table_add(joined->seen, identity)) {
        return true;
    }
    g_autofree char *text = g_strdup(carried);
    if (carried == NULL && !g_file_get_contents(name, &text, NULL, NULL)) {
        return false;
    }
    replace_all(&text, "\\A\xEF\xBB\xBF|\\r(?=\\n)", "");
    replace_all(&text, DESCRIPTOR, "static ");
    if (carried != NULL && g_str_has_suffix(name, ".h")) {
        replace_all(&text, PROTOTYPE, "static inline ");
        owe_c_file(joined, name);
    }
    if (prefix != NULL) {
        prefix_static_names(&text, prefix);
    }
    g_autofree char *label = carried != NULL ? g_strdup(name) : g_path_get_basename(name);
    g_string_append_printf(joined->text, "/* ======== %s ======== */\n", label);
    append_lines(joined, name, text);
    return true;
}

/* Appends `text` in place of the carried header `name`. */
static void amalgamation_replace(amalgamation *joined, const char *name, const char *text)
{
    g_hash_table_add(joined->seen, g_strdup(name));
    g_string_append(joined->text, text);
}

static void append_owed_files(amalgamation *joined)
{
    for (uint32_t i = 0; i < joined->owed->len; i++) {
        const char *name = joined->owed->pdata[i];
        if (carried_text(name) != NULL) {
            g_autofree char *stem = g_path_get_basename(name);
            stem[strlen(stem) - 1] = '\0';
            amalgamation_add(joined, name, g_strdelimit(stem, ".", '_'));
        }
    }
}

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
    WRITE_MEMBER(text, &tuned->settings, delay_mean);
    WRITE_MEMBER(text, &tuned->settings, delay_scatter);
    WRITE_MEMBER(text, &tuned->settings, drift_ppb);
    WRITE_MEMBER(text, &tuned->settings, local_attackers);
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
                           "#define NODE_TURNAROUND INT64_C(%" PRId64 ")\n"
                           "#define NODE_HELD_FRAMES %s\n"
                           "#define NODE_STATE_SIZE %u\n",
                           options->count_length, node->stagger, node->turnaround,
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
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) owed = g_ptr_array_new_with_free_func(g_free);
    amalgamation joined = {text, seen, owed, false};
    amalgamation_replace(&joined, "firmware/target/pco_node.h",
                         "#include \"pco_node.h\"\n\n"
                         "/* The headers are part of this file, and few nodes use all of them. */\n"
                         "#pragma GCC diagnostic ignored \"-Wunused-function\"\n\n");
    TRY(add_chosen(&joined, registry, node, made, error));
    amalgamation_add(&joined, "firmware/target/port.c", "port_");
    append_owed_files(&joined);
    /* A plug-in's entry is static here. */
    g_string_replace(joined.text, "PCO_API extern const pco_plugin pco_plugin_entry;\n", "", 1);

    made->header = make_header(&node->node.view, counter_hz);
    made->code = g_strdup(joined.text->str);
    made->uses_c_library = joined.uses_c_library;
    made->uses_libm = strstr(made->code, "math.h>") != NULL;
    return PCO_OK;
}
