/* The definition of a study: its sweep and its settings. */
#include "study/study.h"

#include "base/error.h"
#include "config/registry.h"
#include "config/value.h"
#include "study/values.h"

#include <inttypes.h>

enum { DEFAULT_RUNS = 100 };

static const char VARIANT[] = "variant";

static void free_level(void *data)
{
    study_level *level = data;
    g_free(level->value);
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
    *level = (study_level){g_strdup(value), value_array_new()};
    return level;
}

static study_axis *new_axis(const char *name, const char *place)
{
    study_axis *axis = g_new(study_axis, 1);
    *axis =
        (study_axis){g_strdup(name), g_strdup(place), g_ptr_array_new_with_free_func(free_level)};
    return axis;
}

static int by_name(const void *first, const void *second)
{
    return quantity_compare_texts((*(study_level *const *)first)->value,
                                  (*(study_level *const *)second)->value);
}

/* Gives the axis of that name, or NULL. If that axis is the deployment's and the new one is the
 * caller's, whose `place` is NULL, it drops the old one instead. */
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

bool study_level_sets(const study_level *level, const char *name)
{
    for (uint32_t index = 0; index < level->settings->len; index++) {
        const typed_value *setting = g_ptr_array_index(level->settings, index);
        if (g_str_equal(setting->attribute->name, name)) {
            return true;
        }
    }
    return false;
}

static pco_status check_name(const char *name, pco_error *error)
{
    if (g_str_equal(name, VARIANT)) {
        return error_set(error, PCO_BAD_INPUT, "'variant' is no attribute; define each variant");
    }
    return g_str_equal(name, "run")
               ? error_set(error, PCO_BAD_INPUT,
                           "a study cannot vary 'run': it numbers its runs from 0; vary 'seed'")
               : PCO_OK;
}

/* A path that the deployment gives is relative to the deployment's folder. */
static pco_status add_setting(const pco_study *study, study_level *level, const typed_value *value,
                              const char *place, pco_error *error)
{
    if (study_level_sets(level, value->attribute->name)) {
        return error_set(error, PCO_BAD_INPUT, "it sets '%s' twice", value->attribute->name);
    }
    typed_value *located = NULL;
    if (place != NULL && value_names_file(value)) {
        g_autofree char *path =
            value_resolve_path(scenario_deployment_path(study->scenario), value->text);
        TRY(value_parse(value->attribute, path, &located, error));
    }
    g_ptr_array_add(level->settings, located != NULL ? located : value_ref(value));
    return PCO_OK;
}

static pco_status list_values(const pco_study *study, const char *name, const char *list,
                              GPtrArray **values, pco_error *error)
{
    TRY(check_name(name, error));
    const pco_attribute *attribute = registry_find_attribute(study->scenario->registry, name);
    if (attribute == NULL) {
        /* This call refuses the name, and suggests the nearest right one. */
        return pco_scenario_set(study->scenario, name, list, error);
    }
    pco_error cause = {0};
    if (value_range_list(attribute, list, values, &cause) == PCO_OK) {
        return PCO_OK;
    }
    error_set(error, PCO_BAD_INPUT, "%s", cause.message);
    return g_str_has_prefix(cause.message, name) ? PCO_BAD_INPUT
                                                 : error_prefix(error, PCO_BAD_INPUT, "%s", name);
}

static pco_status vary(pco_study *study, const char *name, const char *list, const char *place,
                       pco_error *error)
{
    g_autoptr(GPtrArray) values = NULL;
    TRY(list_values(study, name, list, &values, error));
    g_assert(values != NULL);
    g_autoptr(study_axis) axis = new_axis(name, place);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (uint32_t index = 0; index < values->len; index++) {
        const typed_value *value = g_ptr_array_index(values, index);
        if (g_hash_table_add(seen, values_key(value->attribute, value->text))) {
            study_level *level = new_level(value->text);
            g_ptr_array_add(axis->levels, level);
            TRY(add_setting(study, level, value, place, error));
        }
    }
    if (claim_axis(study, name, place) != NULL) {
        return error_set(error, PCO_BAD_INPUT, "'%s' is varied twice; give it one list", name);
    }
    g_ptr_array_sort(axis->levels, by_name);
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
            scenario_call given = {.name = g_strchomp(*item), .value = g_strchug(equals + 1)};
            g_autoptr(typed_value) value = NULL;
            TRY(check_name(given.name, error));
            TRY(entry_check(&given, study->scenario->registry, &value, error));
            TRY(add_setting(study, level, value, place, error));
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
        axis = new_axis(VARIANT, place);
        g_ptr_array_insert(study->axes, 0, axis);
    }
    for (uint32_t index = 0; index < axis->levels->len; index++) {
        if (by_name(&axis->levels->pdata[index], &level) == 0) {
            return error_set(error, PCO_BAD_INPUT, "there are two variants called '%s'", name);
        }
    }
    g_ptr_array_add(axis->levels, g_steal_pointer(&level));
    g_ptr_array_sort(axis->levels, by_name);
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
    const scenario_call *fixed = scenario_given(study->scenario, own);
    if (fixed != NULL && fixed->file == NULL) {
        study->overrides_deployment = true;
        return PCO_OK;
    }
    return vary(study, own, value, place, error);
}

pco_status pco_study_new(const pco_scenario *scenario, pco_study **study, pco_error *error)
{
    REQUIRE(scenario != NULL && study != NULL, error);
    pco_study *made = g_new(pco_study, 1);
    *made = (pco_study){.scenario = pco_scenario_copy(scenario),
                        .axes = g_ptr_array_new_with_free_func(free_axis),
                        .code = g_ptr_array_new_with_free_func(g_free),
                        .runs = DEFAULT_RUNS,
                        .shard_count = 1,
                        .engine = PCO_ENGINE_NATIVE};
    *study = NULL;
    const GPtrArray *properties = scenario->deployment != NULL ? scenario->deployment->study : NULL;
    for (uint32_t index = 0; properties != NULL && index < properties->len; index += 3) {
        void *const *fields = &properties->pdata[index];
        const char *place = fields[2];
        if (take_property(made, fields[0], fields[1], place, error) != PCO_OK) {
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
    g_clear_pointer(&study->warnings, g_ptr_array_unref);
}

void pco_study_free(pco_study *study)
{
    if (study != NULL) {
        study_forget_check(study);
        pco_scenario_free(study->scenario);
        g_ptr_array_unref(study->axes);
        g_ptr_array_unref(study->code);
        g_free(study->baseline);
        g_free(study->baseline_place);
        g_free(study);
    }
}

pco_status pco_study_vary(pco_study *study, const char *name, const char *list, pco_error *error)
{
    REQUIRE(study != NULL && name != NULL && list != NULL, error);
    return vary(study, name, list, NULL, error);
}

pco_status pco_study_add_variant(pco_study *study, const char *name, const char *settings,
                                 pco_error *error)
{
    REQUIRE(study != NULL && name != NULL && settings != NULL, error);
    return add_variant(study, name, settings, NULL, error);
}

pco_status pco_study_set_runs(pco_study *study, uint64_t runs, pco_error *error)
{
    REQUIRE(study != NULL, error);
    if (runs < 1 || runs > PCO_STUDY_MAX_RUNS) {
        return error_set(error, PCO_BAD_INPUT, "runs must be a whole number from 1 to %" PRIu64,
                         PCO_STUDY_MAX_RUNS);
    }
    study_forget_check(study);
    study->runs = runs;
    return PCO_OK;
}

void pco_study_set_baseline(pco_study *study, const char *choice)
{
    if (study != NULL) {
        study_forget_check(study);
        g_clear_pointer(&study->baseline_place, g_free);
        g_free(study->baseline);
        study->baseline = g_strdup(choice);
    }
}

void pco_study_set_engine(pco_study *study, pco_engine engine)
{
    if (study != NULL) {
        study_forget_check(study);
        study->engine = engine;
    }
}

void pco_study_set_jobs(pco_study *study, uint32_t jobs)
{
    if (study != NULL) {
        study->jobs = jobs;
    }
}

void pco_study_on_progress(pco_study *study, pco_study_callback callback, void *user)
{
    if (study != NULL) {
        study->callback = callback;
        study->user = user;
    }
}

pco_status pco_study_add_code(pco_study *study, const char *name, const char *text,
                              pco_error *error)
{
    REQUIRE(study != NULL && name != NULL && text != NULL, error);
    study_forget_check(study);
    g_ptr_array_add(study->code, g_strdup(name));
    g_ptr_array_add(study->code, g_strdup(text));
    return PCO_OK;
}

const study_level *study_cell_level(const pco_study *study, uint32_t cell, uint32_t axis)
{
    for (uint32_t later = study->axes->len - 1; later > axis; later--) {
        cell /= study_axis_at(study, later)->levels->len;
    }
    const GPtrArray *levels = study_axis_at(study, axis)->levels;
    return g_ptr_array_index(levels, cell % levels->len);
}

pco_status study_blame_cell(const pco_study *study, uint32_t cell, pco_status status,
                            pco_error *error)
{
    g_autoptr(GString) label = g_string_new("cell");
    for (uint32_t axis = 0; axis < study->axes->len; axis++) {
        g_string_append_printf(label, " %s=%s", study_axis_at(study, axis)->name,
                               study_cell_level(study, cell, axis)->value);
    }
    return study->axes->len == 0 ? status : error_prefix(error, status, "%s", label->str);
}

pco_status study_cell_scenario(const pco_study *study, uint32_t cell, pco_scenario **scenario,
                               pco_error *error)
{
    g_autoptr(pco_scenario) made = pco_scenario_copy(study->scenario);
    for (uint32_t axis = 0; axis < study->axes->len; axis++) {
        const GPtrArray *settings = study_cell_level(study, cell, axis)->settings;
        for (uint32_t index = 0; index < settings->len; index++) {
            TRY(scenario_put(made, NULL, settings->pdata[index], error));
        }
    }
    *scenario = g_steal_pointer(&made);
    return PCO_OK;
}
