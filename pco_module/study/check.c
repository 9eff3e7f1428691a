/* Checks every cell of a study, and writes down its design. */
#include "base/error.h"
#include "scenario/plan.h"
#include "study/combine.h"
#include "study/inputs.h"
#include "study/schema.h"
#include "study/values.h"
#include "study/warnings.h"

static const study_axis *axis_at(const pco_study *study, uint32_t axis)
{
    return g_ptr_array_index(study->axes, axis);
}

const study_level *study_cell_level(const pco_study *study, uint32_t cell, uint32_t axis)
{
    for (uint32_t later = study->axes->len - 1; later > axis; later--) {
        cell /= axis_at(study, later)->levels->len;
    }
    const GPtrArray *levels = axis_at(study, axis)->levels;
    return g_ptr_array_index(levels, cell % levels->len);
}

pco_status study_blame_cell(const pco_study *study, uint32_t cell, pco_status status,
                            pco_error *error)
{
    const uint32_t count = study->axes->len;
    g_autofree pco_axis *axes = g_new0(pco_axis, count);
    g_autofree const char **values = g_new(const char *, count);
    for (uint32_t axis = 0; axis < count; axis++) {
        axes[axis].name = axis_at(study, axis)->name;
        values[axis] = study_cell_level(study, cell, axis)->value;
    }
    g_autofree char *label = values_label(axes, count, values);
    return count == 0 ? status : error_prefix(error, status, "cell %s", label);
}

pco_status study_cell_plan(const pco_study *study, uint32_t cell, uint64_t run, pco_plan **plan,
                           pco_error *error)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_copy(study->scenario);
    for (uint32_t axis = 0; axis < study->axes->len; axis++) {
        const study_level *level = study_cell_level(study, cell, axis);
        const char *place = axis_at(study, axis)->place;
        for (uint32_t index = 0; index < level->names->len; index++) {
            const pco_status status = pco_scenario_set(scenario, level->names->pdata[index],
                                                       level->settings->pdata[index], error);
            if (status != PCO_OK) {
                return place == NULL ? status : error_prefix(error, status, "%s", place);
            }
        }
    }
    g_autofree char *number = g_strdup_printf("%" G_GUINT64_FORMAT, run);
    TRY(pco_scenario_set(scenario, "run", number, error));
    return pco_plan_new(scenario, plan, error);
}

static pco_status count_cells(const pco_study *study, uint32_t *count, pco_error *error)
{
    uint64_t cells = 1;
    for (uint32_t axis = 0; axis < study->axes->len; axis++) {
        cells *= axis_at(study, axis)->levels->len;
        if (cells > STUDY_MAX_CELLS) {
            return error_set(error, PCO_BAD_INPUT, "a study may have at most %d cells",
                             STUDY_MAX_CELLS);
        }
    }
    *count = (uint32_t)cells;
    return PCO_OK;
}

/* Variants come first, and only they can set what another axis varies. */
static pco_status check_overlap(const pco_study *study, pco_error *error)
{
    for (uint32_t axis = 1; axis < study->axes->len; axis++) {
        const GPtrArray *variants = axis_at(study, 0)->levels;
        const char *name = axis_at(study, axis)->name;
        for (uint32_t index = 0; index < variants->len; index++) {
            const study_level *variant = g_ptr_array_index(variants, index);
            if (g_ptr_array_find_with_equal_func(variant->names, name, g_str_equal, NULL)) {
                return error_set(error, PCO_BAD_INPUT,
                                 "'%s' is varied, so variant '%s' cannot also set it", name,
                                 variant->value);
            }
        }
    }
    return PCO_OK;
}

static void record_cell(const pco_study *study, uint32_t cell, const pco_plan *plan,
                        const char *objection)
{
    database *db = study->design;
    const int64_t id = (int64_t)cell + 1;
    database_do(db, "INSERT INTO cells VALUES (?, 1, ?, ?)", "iit", id,
                plan == NULL ? 0 : (int64_t)study->runs, plan == NULL ? objection : NULL);
    for (uint32_t axis = 0; axis < study->axes->len; axis++) {
        const study_level *level = study_cell_level(study, cell, axis);
        database_do(db, "INSERT INTO cell_values VALUES (?, ?, ?)", "itt", id,
                    axis_at(study, axis)->name, level->value);
        for (uint32_t index = 0; index < level->names->len; index++) {
            database_do(db, "INSERT INTO cell_settings VALUES (?, ?, ?)", "itt", id,
                        level->names->pdata[index], level->settings->pdata[index]);
        }
    }
    const pco_rule *rule = NULL;
    for (uint32_t index = 0; plan != NULL && (rule = pco_plan_rule(plan, index)) != NULL; index++) {
        database_do(db, "INSERT INTO cell_rules VALUES (?, ?, ?, ?)", "ittt", id, rule->name,
                    rule->source == NULL ? "" : rule->source, pco_fidelity_name(rule->fidelity));
    }
}

static pco_status check_cell(pco_study *study, uint32_t cell, warning_tally *warnings,
                             pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    study_cell checked = {.is_skipped = true};
    const pco_status status = study_cell_plan(study, cell, 0, &plan, error);
    if (status == PCO_OK) {
        pco_simulation *simulation = NULL;
        TRY(pco_simulation_new(plan, study->engine, &simulation, error));
        pco_simulation_free(simulation);
        warning_tally_add(warnings, cell, plan);
        checked = (study_cell){.duration = pco_plan_describe(plan)->duration};
    } else if (status != PCO_UNSUITABLE) {
        return status;
    }
    record_cell(study, cell, plan, error->message);
    g_array_append_val(study->cells, checked);
    return PCO_OK;
}

static pco_status record_axis(const pco_study *study, uint32_t number, pco_error *error)
{
    const study_axis *axis = axis_at(study, number);
    g_autoptr(GHashTable) files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    database_do(study->design, "INSERT INTO varied VALUES (?, ?, ?)", "iti", (int64_t)number,
                axis->name, (int64_t)axis->is_text);
    for (uint32_t index = 0; index < axis->levels->len; index++) {
        const study_level *level = g_ptr_array_index(axis->levels, index);
        g_autofree char *definition = inputs_define(study, axis, level);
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
        const study_axis *axis = axis_at(study, index);
        const char **values = g_new(const char *, axis->levels->len);
        for (uint32_t level = 0; level < axis->levels->len; level++) {
            values[level] = ((const study_level *)axis->levels->pdata[level])->value;
        }
        g_ptr_array_add(lists, values);
        axes[index] = (pco_axis){axis->name, values, axis->levels->len, axis->is_text};
    }
    uint32_t axis = 0;
    const char *value = NULL;
    if (values_choose(axes, study->axes->len, study->baseline, &axis, &value, error) == PCO_OK) {
        database_do(study->design,
                    "UPDATE varied_values SET is_baseline = 1 WHERE name = ? AND value = ?", "tt",
                    axes[axis].name, value);
        return PCO_OK;
    }
    if (study->baseline_place == NULL) {
        return error_prefix(error, PCO_BAD_INPUT, "baseline");
    }
    /* The caller may have swept the deployment's baseline away. */
    return study->overrides_deployment
               ? PCO_OK
               : error_prefix(error, PCO_BAD_INPUT, "%s: baseline", study->baseline_place);
}

static pco_status check(pco_study *study, pco_error *error)
{
    uint32_t count = 0;
    TRY(count_cells(study, &count, error));
    TRY(check_overlap(study, error));
    study->cells = g_array_new(FALSE, FALSE, sizeof(study_cell));
    study->design = schema_open_writer(NULL);
    schema_create_tables(study->design);
    g_autoptr(warning_tally) warnings = warning_tally_new(study);
    for (uint32_t cell = 0; cell < count; cell++) {
        const pco_status status = check_cell(study, cell, warnings, error);
        if (status != PCO_OK) {
            return study_blame_cell(study, cell, status, error);
        }
    }
    for (uint32_t axis = 0; axis < study->axes->len; axis++) {
        TRY(record_axis(study, axis, error));
    }
    if (study->baseline != NULL) {
        TRY(record_baseline(study, error));
    }
    study->warnings = warning_tally_result(warnings);
    return inputs_record(study, study->design, error);
}

pco_status pco_study_check(pco_study *study, pco_error *error)
{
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
    return study->warnings != NULL && index < study->warnings->len
               ? g_ptr_array_index(study->warnings, index)
               : NULL;
}
