#include "study/warnings.h"

#include "study/inputs.h"

static const char NO_EFFECT[] = " has no effect: ";

typedef struct {
    char *text;
    char *setting; /* of the sweep, that it is about; or NULL */
    uint32_t cells;
} candidate;

struct warning_tally {
    const pco_study *study;
    uint32_t cells;
    GPtrArray *candidates; /* in the order in which they came */
    GHashTable *by_text;
    GHashTable *effective; /* the settings of the sweep that some cell uses */
};

static void free_candidate(void *data)
{
    candidate *warning = data;
    g_free(warning->text);
    g_free(warning->setting);
    g_free(warning);
}

warning_tally *warning_tally_new(const pco_study *study)
{
    warning_tally *tally = g_new(warning_tally, 1);
    *tally = (warning_tally){study, 0, g_ptr_array_new_with_free_func(free_candidate),
                             g_hash_table_new(g_str_hash, g_str_equal),
                             g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return tally;
}

void warning_tally_free(warning_tally *tally)
{
    g_hash_table_unref(tally->effective);
    g_hash_table_unref(tally->by_text);
    g_ptr_array_unref(tally->candidates);
    g_free(tally);
}

static void note(warning_tally *tally, const char *text, const char *setting)
{
    candidate *warning = g_hash_table_lookup(tally->by_text, text);
    if (warning == NULL) {
        warning = g_new(candidate, 1);
        *warning = (candidate){g_strdup(text), g_strdup(setting), 0};
        g_ptr_array_add(tally->candidates, warning);
        g_hash_table_insert(tally->by_text, warning->text, warning);
    }
    warning->cells++;
}

/* Takes the warning about that setting out of the cell's, and notes it without the value. */
static void add_warned_setting(warning_tally *tally, GPtrArray *warnings, const char *name,
                               const char *setting)
{
    g_autofree char *start = g_strconcat(name, "=", NULL);
    for (uint32_t index = 0; index < warnings->len; index++) {
        const char *verdict = strstr(warnings->pdata[index], NO_EFFECT);
        if (verdict != NULL && g_str_has_prefix(warnings->pdata[index], start)) {
            g_autofree char *text = g_strconcat(setting, verdict, NULL);
            note(tally, text, setting);
            g_ptr_array_remove_index(warnings, index);
            return;
        }
    }
    g_hash_table_add(tally->effective, g_strdup(setting));
}

void warning_tally_add(warning_tally *tally, uint32_t cell, const pco_plan *plan)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new();
    for (uint32_t index = 0; pco_plan_warning(plan, index) != NULL; index++) {
        g_ptr_array_add(warnings, (char *)pco_plan_warning(plan, index));
    }
    for (uint32_t index = 0; index < tally->study->axes->len; index++) {
        const study_axis *axis = g_ptr_array_index(tally->study->axes, index);
        const study_level *level = study_cell_level(tally->study, cell, index);
        for (uint32_t own = 0; own < level->settings->len; own++) {
            const char *name = ((const typed_value *)level->settings->pdata[own])->attribute->name;
            g_autofree char *setting =
                g_str_equal(name, axis->name)
                    ? g_strconcat("varying ", name, NULL)
                    : g_strdup_printf("variant '%s': %s", level->value, name);
            add_warned_setting(tally, warnings, name, setting);
        }
    }
    for (uint32_t index = 0; index < warnings->len; index++) {
        note(tally, warnings->pdata[index], NULL);
    }
    tally->cells++;
}

static bool holds(const warning_tally *tally, const candidate *warning)
{
    if (warning->setting != NULL) {
        return !g_hash_table_contains(tally->effective, warning->setting);
    }
    return warning->cells >= tally->cells || strstr(warning->text, NO_EFFECT) == NULL;
}

GPtrArray *warning_tally_result(const warning_tally *tally)
{
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t index = 0; index < tally->candidates->len; index++) {
        const candidate *warning = g_ptr_array_index(tally->candidates, index);
        if (holds(tally, warning)) {
            g_ptr_array_add(texts, g_strdup(warning->text));
        }
    }
    if (inputs_is_set(tally->study->scenario, "run")) {
        g_ptr_array_add(texts,
                        g_strconcat("run", NO_EFFECT, "a study numbers its runs from 0", NULL));
    }
    return texts;
}
