/* The definition of a study: its sweep and its settings. */
#include "study/study.h"

#include "base/error.h"
#include "study/inputs.h"
#include "study/values.h"

#include <inttypes.h>

enum { DEFAULT_RUNS = 100 };

static const char VARIANT[] = "variant";

static void free_level(void *data)
{
    study_level *level = data;
    g_free(level->value);
    g_ptr_array_unref(level->names);
    g_ptr_array_unref(level->settings);
    g_free(level);
}

static void free_axis(void *data)
{
    study_axis *axis = data;
    g_free(axis->name);
    g_free(axis->place);
    g_ptr_array_unref(axis->levels);
    g_free(axis);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(study_level, free_level)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(study_axis, free_axis)

static study_level *new_level(const char *value)
{
    study_level *level = g_new(study_level, 1);
    *level = (study_level){g_strdup(value), g_ptr_array_new_with_free_func(g_free),
                           g_ptr_array_new_with_free_func(g_free)};
    return level;
}

static study_axis *new_axis(const char *name, const char *place, bool is_text)
{
    study_axis *axis = g_new(study_axis, 1);
    *axis = (study_axis){g_strdup(name), g_strdup(place), is_text,
                         g_ptr_array_new_with_free_func(free_level)};
    return axis;
}

static int by_value(const void *first, const void *second)
{
    return values_compare((*(study_level *const *)first)->value,
                          (*(study_level *const *)second)->value);
}

/* A caller's axis takes the place of the deployment's, which this drops. */
static study_axis *claim_axis(pco_study *study, const char *name, const char *place)
{
    study_forget_check(study);
    for (uint32_t index = 0; index < study->axes->len; index++) {
        study_axis *axis = g_ptr_array_index(study->axes, index);
        if (!g_str_equal(axis->name, name)) {
            continue;
        }
        if (axis->place == NULL || place != NULL) {
            return axis;
        }
        study->overrides_deployment = true;
        g_ptr_array_remove_index(study->axes, index);
        break;
    }
    return NULL;
}

static pco_status add_setting(const pco_study *study, study_level *level, const char *name,
                              const char *value, const char *place, pco_error *error)
{
    if (g_str_equal(name, "run")) {
        return error_set(error, PCO_BAD_INPUT,
                         "a study cannot vary 'run': it numbers its runs from 0; vary 'seed'");
    }
    if (g_ptr_array_find_with_equal_func(level->names, name, g_str_equal, NULL)) {
        return error_set(error, PCO_BAD_INPUT, "it sets '%s' twice", name);
    }
    g_ptr_array_add(level->names, g_strdup(name));
    g_ptr_array_add(level->settings,
                    place == NULL ? g_strdup(value) : inputs_locate(study->scenario, name, value));
    return PCO_OK;
}

static pco_status vary(pco_study *study, const char *name, const char *list, const char *place,
                       pco_error *error)
{
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    if (values_parse(list, values, error) != PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "%s", name);
    }
    g_autoptr(study_axis) axis = new_axis(name, place, inputs_is_text(study->scenario, name));
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (uint32_t index = 0; index < values->len; index++) {
        const char *value = g_ptr_array_index(values, index);
        if (g_hash_table_add(seen, values_key(value, axis->is_text))) {
            study_level *level = new_level(value);
            g_ptr_array_add(axis->levels, level);
            TRY(add_setting(study, level, name, value, place, error));
        }
    }
    if (g_str_equal(name, VARIANT)) {
        return error_set(error, PCO_BAD_INPUT, "'variant' is no attribute; define each variant");
    }
    if (claim_axis(study, name, place) != NULL) {
        return error_set(error, PCO_BAD_INPUT, "'%s' is varied twice; give it one list", name);
    }
    g_ptr_array_sort(axis->levels, by_value);
    g_ptr_array_add(study->axes, g_steal_pointer(&axis));
    return PCO_OK;
}

static pco_status read_settings(const pco_study *study, study_level *level, const char *settings,
                                const char *place, pco_error *error)
{
    g_auto(GStrv) items = g_strsplit(settings, ";", -1);
    for (char **item = items; *item != NULL; item++) {
        char *equals = strchr(g_strstrip(*item), '=');
        if (equals != NULL) {
            *equals = '\0';
            TRY(add_setting(study, level, g_strchomp(*item), g_strchug(equals + 1), place, error));
        } else if (**item != '\0') {
            return error_set(error, PCO_BAD_INPUT, "'%s' is not NAME=VALUE", *item);
        }
    }
    return PCO_OK;
}

static pco_status add_variant(pco_study *study, const char *name, const char *settings,
                              const char *place, pco_error *error)
{
    if (name[0] == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a variant needs a name");
    }
    g_autoptr(study_level) level = new_level(name);
    if (read_settings(study, level, settings, place, error) != PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "variant '%s'", name);
    }
    study_axis *axis = claim_axis(study, VARIANT, place);
    if (axis == NULL) {
        axis = new_axis(VARIANT, place, true);
        g_ptr_array_insert(study->axes, 0, axis);
    }
    uint32_t slot = axis->levels->len;
    while (slot > 0 && by_value(&axis->levels->pdata[slot - 1], &level) >= 0) {
        if (by_value(&axis->levels->pdata[--slot], &level) == 0) {
            return error_set(error, PCO_BAD_INPUT, "there are two variants called '%s'", name);
        }
    }
    g_ptr_array_insert(axis->levels, (int)slot, g_steal_pointer(&level));
    return PCO_OK;
}

static pco_status take_property(pco_study *study, const char *name, const char *value,
                                const char *place, pco_error *error)
{
    if (g_str_equal(name, "runs")) {
        guint64 runs = 0;
        g_autofree char *digits = g_strstrip(g_strdup(value));
        g_ascii_string_to_unsigned(digits, 10, 1, PCO_STUDY_MAX_RUNS, &runs, NULL);
        return pco_study_set_runs(study, runs, error);
    }
    if (g_str_equal(name, "baseline")) {
        pco_study_set_baseline(study, value);
        study->baseline_place = g_strdup(place);
        return PCO_OK;
    }
    const char *own = strchr(name, '.') + 1;
    if (g_str_has_prefix(name, VARIANT)) {
        return add_variant(study, own, value, place, error);
    }
    if (inputs_is_set(study->scenario, own)) {
        study->overrides_deployment = true;
        return PCO_OK;
    }
    return vary(study, own, value, place, error);
}

pco_status pco_study_new(const pco_scenario *scenario, pco_study **study, pco_error *error)
{
    pco_study *made = g_new(pco_study, 1);
    *made = (pco_study){.scenario = pco_scenario_copy(scenario),
                        .axes = g_ptr_array_new_with_free_func(free_axis),
                        .runs = DEFAULT_RUNS,
                        .shard_count = 1,
                        .engine = PCO_ENGINE_NATIVE};
    *study = NULL;
    const char *name = NULL;
    const char *value = NULL;
    const char *place = NULL;
    for (uint32_t index = 0; pco_scenario_study_property(scenario, index, &name, &value, &place);
         index++) {
        if (take_property(made, name, value, place, error) != PCO_OK) {
            pco_study_free(made);
            return error_prefix(error, PCO_BAD_INPUT, "%s", place);
        }
    }
    *study = made;
    return PCO_OK;
}

void study_forget_check(pco_study *study)
{
    g_clear_pointer(&study->design, database_close);
    g_clear_pointer(&study->cells, g_array_unref);
    g_clear_pointer(&study->warnings, g_ptr_array_unref);
}

void pco_study_free(pco_study *study)
{
    if (study != NULL) {
        study_forget_check(study);
        pco_scenario_free(study->scenario);
        g_ptr_array_unref(study->axes);
        g_free(study->baseline);
        g_free(study->baseline_place);
        g_free(study->command);
        g_free(study);
    }
}

pco_status pco_study_vary(pco_study *study, const char *name, const char *list, pco_error *error)
{
    return vary(study, name, list, NULL, error);
}

pco_status pco_study_add_variant(pco_study *study, const char *name, const char *settings,
                                 pco_error *error)
{
    return add_variant(study, name, settings, NULL, error);
}

pco_status pco_study_set_runs(pco_study *study, uint64_t runs, pco_error *error)
{
    if (runs < 1 || runs > PCO_STUDY_MAX_RUNS) {
        return error_set(error, PCO_BAD_INPUT, "runs must be a whole number from 1 to %" PRIu64,
                         PCO_STUDY_MAX_RUNS);
    }
    study_forget_check(study);
    study->runs = runs;
    return PCO_OK;
}

pco_status pco_study_set_shard(pco_study *study, uint32_t shard, uint32_t count, pco_error *error)
{
    if (count == 0 || shard > count) {
        return error_set(error, PCO_BAD_INPUT,
                         "there is no shard %" PRIu32 " of %" PRIu32 "; K/N needs K from 1 to N",
                         shard, count);
    }
    study->shard = shard % count;
    study->shard_count = count;
    return PCO_OK;
}

void pco_study_set_baseline(pco_study *study, const char *choice)
{
    study_forget_check(study);
    g_clear_pointer(&study->baseline_place, g_free);
    g_free(study->baseline);
    study->baseline = g_strdup(choice);
}

void pco_study_set_engine(pco_study *study, pco_engine engine)
{
    study_forget_check(study);
    study->engine = engine;
}

void pco_study_set_jobs(pco_study *study, uint32_t jobs)
{
    study->jobs = jobs;
}

void pco_study_set_command(pco_study *study, const char *command)
{
    study_forget_check(study);
    g_free(study->command);
    study->command = g_strdup(command);
}

void pco_study_on_progress(pco_study *study, pco_study_callback callback, void *user)
{
    study->callback = callback;
    study->user = user;
}

void pco_study_set_cluster(pco_study *study, const pco_cluster *cluster)
{
    study->cluster = cluster;
}
