#include "present/study/view.h"

#include "base/error.h"

#include <string.h>

study_view study_view_of(pco_store *store)
{
    study_view study = {store, pco_store_fields(store), store->info.cell_count,
                        .rule_axis = NO_AXIS,
                        .statistics = g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    bool knows_periods = true;
    const pco_cell *cell = NULL;
    for (uint32_t index = 0; (cell = pco_store_cell(store, index)) != NULL; index++) {
        const bool is_known = cell->period_seconds > 0;
        knows_periods = knows_periods && (is_known || cell->runs == 0);
        study.in_seconds = study.in_seconds || cell->uses_seconds;
    }
    study.in_seconds = study.in_seconds && knows_periods;
    study.numeric = g_new(numeric_axis, store->info.axis_count);
    for (uint32_t i = 0; i < store->info.axis_count; i++) {
        const char *name = store->axes[i].name;
        const bool tells_rules = strcmp(name, "rule") == 0 ||
                                 (study.rule_axis == NO_AXIS && strcmp(name, "variant") == 0);
        study.rule_axis = tells_rules && store->axes[i].value_count > 1 ? i : study.rule_axis;
        study.numeric[i] =
            store->axes[i].value_count > 1 ? numeric_axis_of(store, i) : (numeric_axis){0};
    }
    study.main_axis = varied_best_axis(&study, NO_AXIS);
    return study;
}

void study_view_clear(study_view *study)
{
    for (uint32_t i = 0; i < study->store->info.axis_count; i++) {
        g_free(study->numeric[i].label);
        g_free(study->numeric[i].numbers);
    }
    g_free(study->numeric);
    g_hash_table_unref(study->statistics);
}

pco_status study_view_status(const study_view *study, pco_error *error)
{
    return study->failure.status == PCO_OK ? PCO_OK : error_copy(error, &study->failure);
}

const pco_statistics *measure_statistics(study_view *study, const pco_field *field, uint32_t cell)
{
    pco_statistics *kept = g_hash_table_lookup(study->statistics, field);
    if (kept == NULL) {
        kept = g_new0(pco_statistics, study->cells);
        g_hash_table_insert(study->statistics, (void *)field, kept);
    }
    const pco_statistics *found = NULL;
    if (kept[cell].count + kept[cell].missing == 0 &&
        pco_store_field_statistics(study->store, cell, field, &found, &study->failure) == PCO_OK) {
        kept[cell] = *found;
    }
    return &kept[cell];
}

double measure_factor(const study_view *study, const pco_field *field, uint32_t cell)
{
    const user_units units = {pco_store_cell(study->store, cell)->period_seconds,
                              study->in_seconds};
    return field->unit == PCO_UNIT_RADIANS ? units_error(units, 1) : 1;
}

pco_estimate measure_mean(study_view *study, const pco_field *field, uint32_t cell)
{
    return estimate_times(measure_statistics(study, field, cell)->mean,
                          measure_factor(study, field, cell));
}

phrase measure_text(const study_view *study, const pco_field *field, pco_estimate shown)
{
    return field_in_seconds(field, study->in_seconds) ? text_seconds_estimate(shown)
                                                      : text_estimate(shown);
}

bool measure_is_informative(study_view *study, const pco_field *field)
{
    const pco_field *duty = pco_field_named(study->fields, "duty_cycle");
    for (uint32_t cell = 0; field->is_measure && cell < study->cells; cell++) {
        const double mean = measure_mean(study, field, cell).value;
        if (mean != 0 && field_is_informative(field, mean, measure_mean(study, duty, cell).value)) {
            return true;
        }
    }
    return false;
}

bool cell_is_reconstructed(const pco_store *store, uint32_t cell)
{
    const pco_citation *each = NULL;
    for (uint32_t i = 0; (each = pco_store_citation(store, cell, i)) != NULL; i++) {
        if (each->fidelity == PCO_FIDELITY_RECONSTRUCTION) {
            return true;
        }
    }
    return false;
}

uint32_t varied_count(const study_view *study, uint32_t along)
{
    return along == NO_AXIS ? 1 : study->store->axes[along].value_count;
}

uint32_t varied_place(const study_view *study, uint32_t cell, uint32_t along)
{
    return along == NO_AXIS ? 0 : study->store->cells[cell].places[along];
}

bool varied_is_numeric(const study_view *study, uint32_t along)
{
    return along != NO_AXIS && study->numeric[along].label != NULL;
}

uint32_t varied_best_axis(const study_view *study, uint32_t taken)
{
    uint32_t best = NO_AXIS;
    uint64_t best_rank = 0;
    for (uint32_t i = 0; i < study->store->info.axis_count; i++) {
        const uint32_t count = varied_count(study, i);
        uint64_t rank = i == study->rule_axis ? 1 : count;
        rank += varied_is_numeric(study, i) ? UINT32_MAX : 0;
        if (i != taken && count > 1 && rank > best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    return best;
}

uint32_t varied_series_axis(const study_view *study, uint32_t x)
{
    const uint32_t rules = study->rule_axis;
    return rules != NO_AXIS && rules != x ? rules : varied_best_axis(study, x);
}
