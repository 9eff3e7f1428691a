#include "present/study/measures.h"

#include "base/error.h"

study_view study_view_of(pco_store *store)
{
    study_view study = {store, pco_store_fields(store), pco_store_describe(store)->cell_count,
                        .statistics = g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    bool knows_periods = true;
    const pco_cell *cell = NULL;
    for (uint32_t index = 0; (cell = pco_store_cell(store, index)) != NULL; index++) {
        const bool is_known = cell->period_seconds > 0;
        knows_periods = knows_periods && (is_known || cell->runs == 0);
        study.in_seconds = study.in_seconds || cell->uses_seconds;
    }
    study.in_seconds = study.in_seconds && knows_periods;
    return study;
}

void study_view_clear(study_view *study)
{
    g_hash_table_unref(study->statistics);
}

pco_status measure_statistics(const study_view *study, const pco_field *field, uint32_t cell,
                              const pco_statistics **found, pco_error *error)
{
    pco_statistics *kept = g_hash_table_lookup(study->statistics, field);
    if (kept == NULL) {
        kept = g_new0(pco_statistics, study->cells);
        g_hash_table_insert(study->statistics, (void *)field, kept);
    }
    if (kept[cell].count + kept[cell].missing == 0) {
        TRY(pco_store_field_statistics(study->store, cell, field, found, error));
        kept[cell] = **found;
    }
    *found = &kept[cell];
    return PCO_OK;
}

bool measure_in_seconds(const study_view *study, const pco_field *field)
{
    return field->unit == PCO_UNIT_SECONDS ||
           (field->unit == PCO_UNIT_RADIANS && study->in_seconds);
}

double measure_factor(const study_view *study, const pco_field *field, uint32_t cell)
{
    const user_units units = {pco_store_cell(study->store, cell)->period_seconds,
                              study->in_seconds};
    return field->unit == PCO_UNIT_RADIANS ? units_error(units, 1) : 1;
}

pco_estimate estimate_times(pco_estimate estimate, double factor)
{
    return (pco_estimate){estimate.value * factor, estimate.low * factor, estimate.high * factor};
}

phrase measure_label(const study_view *study, const pco_field *field)
{
    return field->unit == PCO_UNIT_NONE || measure_in_seconds(study, field)
               ? text_phrase("%s", field->title)
               : text_phrase("%s (%s)", field->title, pco_unit_name(field->unit));
}

pco_status measure_mean(const study_view *study, const pco_field *field, uint32_t cell,
                        pco_estimate *mean, pco_error *error)
{
    const pco_statistics *found = NULL;
    TRY(measure_statistics(study, field, cell, &found, error));
    *mean = estimate_times(found->mean, measure_factor(study, field, cell));
    return PCO_OK;
}

phrase measure_text(const study_view *study, const pco_field *field, pco_estimate shown)
{
    return measure_in_seconds(study, field) ? text_seconds_estimate(shown) : text_estimate(shown);
}

pco_status measure_is_informative(const study_view *study, const pco_field *field,
                                  bool *is_informative, pco_error *error)
{
    *is_informative = false;
    for (uint32_t cell = 0; cell < study->cells && !*is_informative; cell++) {
        pco_estimate mean;
        TRY(measure_mean(study, field, cell, &mean, error));
        pco_estimate companion;
        TRY(measure_mean(study, field_companion(study->fields, field), cell, &companion, error));
        *is_informative =
            mean.value != 0 && field_is_informative(field, mean.value, companion.value);
    }
    return PCO_OK;
}
