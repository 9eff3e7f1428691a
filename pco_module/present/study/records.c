/* A store as flat records, written one at a time so that memory stays level. */
#include "base/error.h"
#include "base/files.h"
#include "present/facts.h"
#include "present/study/view.h"

#include <math.h>
#include <pco/report.h>

typedef struct {
    pco_store *store;
    const pco_fields *fields;
    FILE *file;
    json_t *record;  /* that is being filled; NULL for CSV */
    uint64_t count;  /* of the records written, or for CSV of the values in this line */
    bool is_header;  /* the next record only names the columns of the CSV */
    uint32_t cell;   /* that the next record is about */
    bool *is_number; /* for each axis: whether JSON shows its values as numbers */
} writer;

/* Takes `value`. One function both names the columns and fills them, so they cannot disagree. */
static void put(writer *out, const char *prefix, const char *name, json_t *value)
{
    const bool needs_key = out->record != NULL || out->is_header;
    g_autofree char *key = needs_key ? g_strconcat(prefix, name, NULL) : NULL;
    json_auto_t *taken = value;
    if (out->record != NULL) {
        json_object_set(out->record, key, taken);
        return;
    }
    fputs(out->count++ > 0 ? "," : "", out->file);
    if (out->is_header) {
        write_csv_text(out->file, key);
    } else {
        write_csv_value(taken, out->file);
    }
}

static void end_record(writer *out)
{
    if (out->record != NULL) {
        fputs(out->count++ > 0 ? ",\n" : "\n", out->file);
        json_dumpf(out->record, out->file, 0);
    } else {
        putc('\n', out->file);
        out->count = 0;
    }
}

static void put_count(writer *out, const char *prefix, const char *name, uint64_t count)
{
    put(out, prefix, name, json_of_count(count));
}

static void put_real(writer *out, const char *prefix, const char *name, double number)
{
    put(out, prefix, name, json_of_real(number));
}

static void put_estimate(writer *out, const char *prefix, const char *name, pco_estimate value)
{
    g_autofree char *key = g_strconcat(prefix, name, NULL);
    put_real(out, key, "", value.value);
    put_real(out, key, "_low", value.low);
    put_real(out, key, "_high", value.high);
}

static json_t *parse_number(const char *text)
{
    json_t *number = json_loads(text, JSON_DECODE_ANY, NULL);
    if (number != NULL && !json_is_number(number)) {
        g_clear_pointer(&number, json_decref);
    }
    return number;
}

static bool holds_numbers(const pco_axis *varied)
{
    bool all = !varied->is_text;
    for (uint32_t index = 0; all && index < varied->value_count; index++) {
        json_auto_t *number = parse_number(varied->values[index]);
        all = number != NULL;
    }
    return all;
}

static void put_values(writer *out)
{
    const pco_axis *varied = NULL;
    for (uint32_t index = 0; (varied = pco_store_axis(out->store, index)) != NULL; index++) {
        const char *value = pco_store_cell(out->store, out->cell)->values[index];
        put(out, "", varied->name,
            out->is_number[index] ? parse_number(value) : json_of_text(value));
    }
}

static bool put_run(uint64_t run, const pco_result *result, void *user)
{
    writer *out = user;
    put_count(out, "", "run", run);
    put_values(out);
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(out->fields, i)) != NULL; i++) {
        put(out, "", field->name, json_of_field(field, result));
    }
    end_record(out);
    return !ferror(out->file);
}

static pco_status put_runs(writer *out, pco_error *error)
{
    if (out->is_header) {
        put_run(0, &(pco_result){0}, out);
        return PCO_OK;
    }
    const pco_status status = pco_store_visit_runs(out->store, out->cell, 0, put_run, out, error);
    /* The caller checks the stream. */
    return status == PCO_STOPPED ? PCO_OK : status;
}

static pco_status put_times(writer *out, pco_error *error)
{
    const double zero = 0;
    const pco_series *errors = &(pco_series){1, &zero, &zero, &zero, &(uint64_t){0}};
    if (!out->is_header) {
        TRY(pco_store_error_over_time(out->store, out->cell, &errors, error));
    }
    for (uint32_t i = 0; i < errors->count; i++) {
        put_values(out);
        put_real(out, "", "time", errors->time[i]);
        put_count(out, "", "runs", errors->runs[i]);
        put_real(out, "", "mean", errors->mean[i]);
        put_real(out, "", "deviation", errors->deviation[i]);
        end_record(out);
    }
    return PCO_OK;
}

static void put_counts(writer *out)
{
    const pco_cell *cell = pco_store_cell(out->store, out->cell);
    put_count(out, "", "runs", cell->runs);
    put_count(out, "", "planned_runs", cell->planned_runs);
    put_count(out, "", "failed_runs", cell->failed_runs);
    put_count(out, "", "unsuitable_runs", cell->unsuitable_runs);
    put(out, "", "skipped", json_of_text(cell->skipped));
    put(out, "", "reconstruction", json_boolean(cell_is_reconstructed(out->store, out->cell)));
    put_count(out, "", "synchronized", cell->synchronized);
    put_count(out, "", "off_period", cell->off_period);
    put_count(out, "", "not_synchronized", cell->not_synchronized);
    put_count(out, "", "period_moved", cell->period_moved);
    put_count(out, "", "storms", cell->storms);
    put_count(out, "", "cut_off_runs", cell->cut_off_runs);
    put_count(out, "", "no_opening", cell->no_opening);
    put_count(out, "", "alarmed", cell->alarmed);
    put_estimate(out, "synchronized", "_share", cell->synchronized_share);
}

static pco_status put_statistics(writer *out, const pco_field *field, pco_error *error)
{
    const pco_statistics *found = NULL;
    TRY(pco_store_field_statistics(out->store, out->cell, field, &found, error));
    put_count(out, field->name, "_count", found->count);
    put_estimate(out, field->name, "_mean", found->mean);
    put_real(out, field->name, "_deviation", found->deviation);
    put_real(out, field->name, "_min", found->min);
    put_real(out, field->name, "_q05", found->q05);
    put_real(out, field->name, "_q25", found->q25);
    put_real(out, field->name, "_median", found->median);
    put_real(out, field->name, "_q75", found->q75);
    put_real(out, field->name, "_q95", found->q95);
    put_real(out, field->name, "_max", found->max);
    return PCO_OK;
}

static pco_status put_difference(writer *out, const pco_field *field, pco_error *error)
{
    const pco_estimate unknown = {(double)NAN, (double)NAN, (double)NAN};
    const pco_difference *found = &(pco_difference){.mean = unknown, .share = unknown};
    const uint32_t baseline = pco_store_cell(out->store, out->cell)->baseline;
    if (baseline != PCO_NO_CELL) {
        TRY(pco_store_field_difference(out->store, out->cell, baseline, field, &found, error));
    }
    if (field_is(field, "sync_time")) {
        put_estimate(out, "synchronized", "_difference", found->share);
    }
    put_count(out, field->name, "_pairs", found->pairs);
    put_estimate(out, field->name, "_difference", found->mean);
    return PCO_OK;
}

static pco_status put_cell(writer *out, pco_error *error)
{
    const char *baseline = pco_store_describe(out->store)->baseline;
    put_values(out);
    put_counts(out);
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(out->fields, i)) != NULL; i++) {
        TRY(field->is_measure ? put_statistics(out, field, error) : PCO_OK);
    }
    if (baseline != NULL) {
        put(out, "", "baseline", json_of_text(baseline));
        for (uint32_t i = 0; (field = pco_field_at(out->fields, i)) != NULL; i++) {
            TRY(field->is_measure ? put_difference(out, field, error) : PCO_OK);
        }
    }
    end_record(out);
    return PCO_OK;
}

pco_status pco_store_write_records(pco_store *store, pco_records records, pco_format format,
                                   FILE *file, pco_error *error)
{
    static pco_status (*const PUT[])(writer *, pco_error *) = {[PCO_RECORDS_RUNS] = put_runs,
                                                               [PCO_RECORDS_CELLS] = put_cell,
                                                               [PCO_RECORDS_TIMES] = put_times};
    if (store == NULL || file == NULL || (uint32_t)records >= PCO_COUNT(PUT) ||
        (format != PCO_FORMAT_CSV && format != PCO_FORMAT_JSON)) {
        return error_set(error, PCO_BAD_INPUT, "records need a store, a file, and CSV or JSON");
    }
    const pco_store_info *info = pco_store_describe(store);
    g_autofree bool *is_number = g_new0(bool, info->axis_count + 1);
    for (uint32_t i = 0; format == PCO_FORMAT_JSON && i < info->axis_count; i++) {
        is_number[i] = holds_numbers(pco_store_axis(store, i));
    }
    json_auto_t *record = format == PCO_FORMAT_JSON ? json_object() : NULL;
    writer out = {store, pco_store_fields(store), file, record, 0, true, 0, is_number};
    fputs(record != NULL ? "[" : "", file);
    TRY(record == NULL && info->cell_count > 0 ? PUT[records](&out, error) : PCO_OK);
    for (out.is_header = false; out.cell < info->cell_count; out.cell++) {
        TRY(PUT[records](&out, error));
    }
    fputs(record != NULL ? "\n]\n" : "", file);
    return PCO_OK;
}
