/* This is a small preprocessor that handles only #include. A header that the library carries, or
 * one beside the user's file, is pasted in once; any other #include is left to the compiler. Each
 * carried header brings its C file along at the end. Files that were compiled apart may use the
 * same static names, so each file's names get a prefix. Regular expressions find the definitions,
 * and expect each to start in the first column. */
#include "firmware/amalgamation.h"

#include "firmware/carried.h"

static const char INCLUDE[] = "^\\s*#\\s*include\\s*[<\"]([^>\"]+)[>\"]";
static const char PROTOTYPE[] = "^(?!static |typedef |extern )(?=[a-z][^=;{\\n]*\\()";
static const char DESCRIPTOR[] =
    "^(PCO_API )?(?=const\\s+(pco_rule\\s+rule_|pco_plugin\\s+pco_plugin_entry))";
static const char STATIC_NAMES[] =
    "^(?:static|NODE_INLINE)\\b[^=;({[]*?\\b(\\w+)\\s*[=;([]|^enum \\{([^}]*)\\};";

/* Comments, strings and members match too, so that they can be passed over. */
static const char WORD[] = "(?s)/\\*.*?\\*/|\"(\\\\.|[^\"\\\\])*\"|(\\.|->)?\\w+";

amalgamation amalgamation_new(void)
{
    return (amalgamation){g_string_new(NULL),
                          g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          g_ptr_array_new_with_free_func(g_free), false};
}

void amalgamation_clear(amalgamation *joined)
{
    g_string_free(joined->text, true);
    g_hash_table_unref(joined->seen);
    g_ptr_array_unref(joined->owed);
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

bool amalgamation_add(amalgamation *joined, const char *name, const char *prefix)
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

void amalgamation_replace(amalgamation *joined, const char *name, const char *text)
{
    g_hash_table_add(joined->seen, g_strdup(name));
    g_string_append(joined->text, text);
}

void amalgamation_finish(amalgamation *joined)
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
