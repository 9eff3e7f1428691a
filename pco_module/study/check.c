/* Checks every cell of a study, and writes down its design: a store that has no runs yet. */
#include "base/error.h"
#include "base/words.h"
#include "scenario/plan.h"
#include "study/inputs.h"
#include "study/rows.h"
#include "study/schema.h"
#include "study/values.h"

#include <pco/simgrid.h>
#include <string.h>

/* On a random network, the check tries this many runs to find one that suits the cell's rule. */
enum { MOST_RUNS_TRIED = 200 };

/* A setting of the sweep is named without its value, so that it reads the same in every cell.
 * `cells` gets the number of cells that have the setting. */
static char *name_setting(const pco_study *study, uint32_t cell, const scenario_call *given,
                          uint32_t *cells)
{
    *cells = study->cell_count;
    for (uint32_t axis = 0; given->host == NULL && axis < study->axes->len; axis++) {
        const study_axis *along = study_axis_at(study, axis);
        const study_level *level = study_cell_level(study, cell, axis);
        if (g_str_equal(given->name, along->name)) {
            return g_strconcat("varying ", given->name, NULL);
        }
        if (study_level_sets(level, given->name)) {
            *cells /= along->levels->len;
            return g_strdup_printf("variant '%s': %s", level->value, given->name);
        }
    }
    return entry_place(given);
}

/* A study passes on each warning of its cells once. But it says that a setting has no effect only
 * when every cell that has the setting has said so, which a skipped cell never does. `counts` leads
 * from each other warning, and from each such setting, to the cells that gave it so far. */
static void pass_on_warnings(pco_study *study, uint32_t cell, const pco_plan *plan,
                             GHashTable *counts)
{
    const char *warning = NULL;
    for (uint32_t index = 0; (warning = pco_plan_warning(plan, index)) != NULL; index++) {
        const scenario_call *unused = plan_unused_setting(plan, warning);
        uint32_t needed = 1;
        char *subject =
            unused != NULL ? name_setting(study, cell, unused, &needed) : g_strdup(warning);
        const uint32_t count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, subject)) + 1;
        if (count == needed) {
            /* The warning about a setting starts with its place, and the rest gives the reason. */
            g_autofree char *place = unused != NULL ? entry_place(unused) : g_strdup(warning);
            sentence_add(study->warnings, "%s%s", subject, warning + strlen(place));
        }
        g_hash_table_insert(counts, subject, GUINT_TO_POINTER(count));
    }
}

static pco_status count_cells(pco_study *study, pco_error *error)
{
    uint64_t cells = 1;
    for (uint32_t axis = 0; axis < study->axes->len; axis++) {
        cells *= study_axis_at(study, axis)->levels->len;
        if (cells > STUDY_MAX_CELLS) {
            return error_set(error, PCO_BAD_INPUT, "a study may have at most %d cells",
                             STUDY_MAX_CELLS);
        }
    }
    study->cell_count = (uint32_t)cells;
    return PCO_OK;
}

/* Variants come first, and only they can set what another axis varies. */
static pco_status check_overlap(const pco_study *study, pco_error *error)
{
    for (uint32_t axis = 1; axis < study->axes->len; axis++) {
        const GPtrArray *variants = study_axis_at(study, 0)->levels;
        const char *name = study_axis_at(study, axis)->name;
        for (uint32_t index = 0; index < variants->len; index++) {
            const study_level *variant = g_ptr_array_index(variants, index);
            if (study_level_sets(variant, name)) {
                return error_set(error, PCO_BAD_INPUT,
                                 "'%s' is varied, so variant '%s' cannot also set it", name,
                                 variant->value);
            }
        }
    }
    return PCO_OK;
}

static void record_cell(const pco_study *study, uint32_t cell, const char *objection)
{
    database *db = study->design;
    const int64_t id = (int64_t)cell + 1;
    database_do(db, "INSERT INTO cells VALUES (?, 1, ?, ?)", "iit", id,
                objection != NULL ? 0 : (int64_t)study->runs, objection);
    for (uint32_t axis = 0; axis < study->axes->len; axis++) {
        const study_level *level = study_cell_level(study, cell, axis);
        database_do(db, "INSERT INTO cell_values VALUES (?, ?, ?)", "itt", id,
                    study_axis_at(study, axis)->name, level->value);
        for (uint32_t index = 0; index < level->settings->len; index++) {
            const typed_value *setting = g_ptr_array_index(level->settings, index);
            database_do(db, "INSERT INTO cell_settings VALUES (?, ?, ?)", "itt", id,
                        setting->attribute->name, setting->text);
        }
    }
}

static void record_plan(database *db, uint32_t cell, const pco_plan *plan)
{
    const int64_t id = (int64_t)cell + 1;
    const pco_plan_info *info = pco_plan_describe(plan);
    database_do(db, "INSERT INTO cell_facts VALUES (?, ?, ?, ?, ?, ?, ?)", "idiiidi", id,
                info->period_seconds, (int64_t)info->uses_seconds, (int64_t)info->is_ideal,
                (int64_t)(info->judge != NULL), pco_to_periods(info->tolerance),
                (int64_t)info->attackers);
    const pco_rule *rule = NULL;
    for (uint32_t index = 0; (rule = plan_rule(plan, index)) != NULL; index++) {
        const rule_design design = plan_design_of(plan, rule);
        database_do(db, "INSERT INTO cell_rules VALUES (?, ?, ?, ?, ?, ?, ?)", "itttiti", id,
                    rule->name, rule->source == NULL ? "" : rule->source,
                    fidelity_name(rule->fidelity), (int64_t)rule->has_followers, design.networks,
                    (int64_t)design.least_degree);
    }
}

/* A cell is skipped only if no run could suit its rule, which is never sure on a random network. */
static pco_status check_cell(pco_study *study, uint32_t cell, GHashTable *warning_counts,
                             pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    g_autoptr(pco_plan) plan = NULL;
    TRY(study_cell_scenario(study, cell, &scenario, error));
    TRY(study->engine == PCO_ENGINE_SIMGRID ? pco_simgrid_check(scenario, error) : PCO_OK);
    pco_status status = PCO_UNSUITABLE;
    uint64_t tries = 1;
    for (uint64_t run = 0; run < tries && status == PCO_UNSUITABLE; run++) {
        TRY(scenario_set_quantity(scenario, NULL, "run", quantity_integer(run), error));
        status = pco_plan_new(scenario, &plan, error);
        if (status == PCO_UNSUITABLE && run == 0 && scenario_network_is_random(scenario)) {
            tries = MOST_RUNS_TRIED;
        }
    }
    if (status == PCO_OK) {
        pco_simulation *simulation = NULL;
        TRY(pco_simulation_new(plan, study->engine, &simulation, error));
        pco_simulation_free(simulation);
        if (study->on_plan != NULL) {
            study->on_plan(plan, study->plan_user);
        }
        pass_on_warnings(study, cell, plan, warning_counts);
        record_plan(study->design, cell, plan);
    } else if (status != PCO_UNSUITABLE) {
        return status;
    }
    record_cell(study, cell, status != PCO_OK && tries == 1 ? error->message : NULL);
    return PCO_OK;
}

static pco_status check_cells(pco_study *study, pco_error *error)
{
    g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    study->warnings = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t cell = 0; cell < study->cell_count; cell++) {
        const pco_status status = check_cell(study, cell, counts, error);
        if (status != PCO_OK) {
            return study_blame_cell(study, cell, status, error);
        }
    }
    const scenario_call *run = scenario_given(study->scenario, "run");
    if (run != NULL && run->file == NULL) {
        sentence_add(study->warnings, "run has no effect: a study numbers its runs from 0");
    }
    return PCO_OK;
}

static pco_status record_axis(const pco_study *study, uint32_t number, pco_error *error)
{
    const study_axis *axis = study_axis_at(study, number);
    g_autoptr(GHashTable) files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const pco_axis shown = values_describe_axis(study->scenario->registry, axis->name);
    database_do(study->design, "INSERT INTO varied VALUES (?, ?, ?, ?, ?)", "ititi",
                (int64_t)number, axis->name, (int64_t)shown.is_text,
                attribute_type_name(shown.type), (int64_t)shown.is_choice);
    for (uint32_t index = 0; index < axis->levels->len; index++) {
        const study_level *level = g_ptr_array_index(axis->levels, index);
        g_autofree char *definition = inputs_define(study->scenario, axis->name, level->settings);
        char *identity = values_file_identity(level->value, definition);
        if (identity != NULL && !g_hash_table_add(files, identity)) {
            return error_set(error, PCO_BAD_INPUT, "%s: the list has the file %s twice", axis->name,
                             level->value);
        }
        database_do(study->design, "INSERT INTO varied_values VALUES (?, ?, ?, 0)", "ttt",
                    axis->name, level->value, definition);
    }
    return PCO_OK;
}

static pco_status record_baseline(const pco_study *study, pco_error *error)
{
    g_autofree pco_axis *axes = g_new0(pco_axis, study->axes->len);
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t index = 0; index < study->axes->len; index++) {
        const study_axis *axis = study_axis_at(study, index);
        const char **values = g_new(const char *, axis->levels->len);
        for (uint32_t level = 0; level < axis->levels->len; level++) {
            values[level] = ((const study_level *)axis->levels->pdata[level])->value;
        }
        g_ptr_array_add(lists, values);
        axes[index] = values_describe_axis(study->scenario->registry, axis->name);
        axes[index].values = values;
        axes[index].value_count = axis->levels->len;
    }
    uint32_t axis = 0;
    uint32_t value = 0;
    if (values_choose(axes, study->axes->len, study->baseline, &axis, &value, error) == PCO_OK) {
        g_assert(axis < study->axes->len && axes[axis].values != NULL);
        database_do(study->design,
                    "UPDATE varied_values SET is_baseline = 1 WHERE name = ? AND value = ?", "tt",
                    axes[axis].name, axes[axis].values[value]);
        return PCO_OK;
    }
    if (study->baseline_place == NULL) {
        return error_prefix(error, PCO_BAD_INPUT, "baseline");
    }
    /* The deployment's baseline may be a value that the caller's own sweep has replaced. */
    return study->overrides_deployment
               ? PCO_OK
               : error_prefix(error, PCO_BAD_INPUT, "%s: baseline", study->baseline_place);
}

static pco_status check(pco_study *study, pco_error *error)
{
    TRY(count_cells(study, error));
    TRY(check_overlap(study, error));
    study->design = schema_open_writer(NULL);
    schema_complete(study->design);
    rows_add_columns(study->design, pco_registry_fields(study->scenario->registry));
    TRY(check_cells(study, error));
    for (uint32_t axis = 0; axis < study->axes->len; axis++) {
        TRY(record_axis(study, axis, error));
    }
    if (study->baseline != NULL) {
        TRY(record_baseline(study, error));
    }
    return inputs_record(study, error);
}

pco_status pco_study_check(pco_study *study, pco_error *error)
{
    REQUIRE(study != NULL, error);
    pco_error problem = {0};
    const pco_status status = study->design == NULL ? check(study, &problem) : PCO_OK;
    if (status != PCO_OK) {
        study_forget_check(study);
        return error_set(error, status, "%s", problem.message);
    }
    return PCO_OK;
}

const char *pco_study_warning(const pco_study *study, uint32_t index)
{
    return study != NULL && study->warnings != NULL && index < study->warnings->len
               ? g_ptr_array_index(study->warnings, index)
               : NULL;
}
