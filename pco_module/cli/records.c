/* A store as flat records, printed one at a time so that memory stays level. */
#include "summary.h"

#include "json.h"
#include "message.h"

#include <float.h>
#include <math.h>
#include <pco/output.h>

typedef struct {
    pco_store *store;
    bool as_json;
    uint64_t count;  /* of the records so far */
    uint32_t cell;   /* that the next record is about */
    bool *is_number; /* for each axis: whether JSON shows its values as numbers */
} printer;

static void print_csv_real(double number)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    int digits = DBL_DIG;
    do {
        g_snprintf(text, sizeof text, "%.*g", digits, number);
    } while (strtod(text, NULL) != number && digits++ < DBL_DECIMAL_DIG);
    fputs(text, stdout);
}

static void print_csv_value(const json_t *value)
{
    if (json_is_string(value)) {
        pco_write_csv_text(stdout, json_string_value(value));
    } else if (json_is_real(value)) {
        print_csv_real(json_real_value(value));
    } else if (!json_is_null(value)) {
        json_dumpf(value, stdout, JSON_ENCODE_ANY);
    }
}

static void print_csv_line(json_t *record, bool is_header)
{
    const char *separator = "";
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(record, name, value)
    {
        fputs(separator, stdout);
        separator = ",";
        if (is_header) {
            pco_write_csv_text(stdout, name);
        } else {
            print_csv_value(value);
        }
    }
    putchar('\n');
}

static void print_record(printer *out, json_t *record)
{
    if (out->as_json) {
        fputs(out->count == 0 ? "\n" : ",\n", stdout);
        json_dumpf(record, stdout, 0);
    } else {
        print_csv_line(record, false);
    }
    out->count++;
    json_decref(record);
}

static json_t *parse_number(const char *text)
{
    json_t *number = json_loads(text, JSON_DECODE_ANY, NULL);
    if (number != NULL && !json_is_number(number)) {
        g_clear_pointer(&number, json_decref);
    }
    return number;
}

static bool holds_numbers(const pco_axis *axis)
{
    bool all = !axis->is_text;
    for (uint32_t index = 0; all && index < axis->value_count; index++) {
        json_auto_t *number = parse_number(axis->values[index]);
        all = number != NULL;
    }
    return all;
}

static json_t *with_values(const printer *out, json_t *record)
{
    const pco_axis *axis = NULL;
    for (uint32_t index = 0; (axis = pco_store_axis(out->store, index)) != NULL; index++) {
        const char *value = pco_store_cell(out->store, out->cell)->values[index];
        json_object_set_new(record, axis->name,
                            out->is_number[index] ? parse_number(value) : cli_json_text(value));
    }
    return record;
}

static void set_field(json_t *record, const char *prefix, const char *name, json_t *value)
{
    g_autofree char *key = g_strconcat(prefix, name, NULL);
    json_object_set_new(record, key, value);
}

static json_t *count_of(uint64_t count)
{
    return json_integer((json_int_t)count);
}

static void set_estimate(json_t *record, const char *prefix, const char *name, pco_estimate value)
{
    g_autofree char *key = g_strconcat(prefix, name, NULL);
    set_field(record, key, "", cli_json_real(value.value));
    set_field(record, key, "_low", cli_json_real(value.low));
    set_field(record, key, "_high", cli_json_real(value.high));
}

static json_t *run_record(const printer *out, uint64_t run, const pco_result *result)
{
    json_t *record = with_values(out, json_pack("{sI}", "run", (json_int_t)run));
    json_object_update_new(record, cli_json_result(result));
    return record;
}

static bool print_run(uint64_t run, const pco_result *result, void *out)
{
    print_record(out, run_record(out, run, result));
    return !ferror(stdout);
}

static json_t *time_record(const printer *out, const pco_series *series, uint32_t point)
{
    json_t *record = with_values(out, json_object());
    json_object_set_new(record, "time", cli_json_real(series->time[point]));
    json_object_set_new(record, "runs", count_of(series->runs[point]));
    json_object_set_new(record, "mean", cli_json_real(series->mean[point]));
    json_object_set_new(record, "deviation", cli_json_real(series->deviation[point]));
    return record;
}

static void set_counts(json_t *record, const pco_store *store, uint32_t cell_number)
{
    const pco_cell *cell = pco_store_cell(store, cell_number);
    bool is_reconstruction = false;
    const pco_citation *cited = NULL;
    for (uint32_t i = 0; (cited = pco_store_citation(store, cell_number, i)) != NULL; i++) {
        is_reconstruction = is_reconstruction || cited->fidelity == PCO_FIDELITY_RECONSTRUCTION;
    }
    json_object_set_new(record, "runs", count_of(cell->runs));
    json_object_set_new(record, "planned_runs", count_of(cell->planned_runs));
    json_object_set_new(record, "failed_runs", count_of(cell->failed_runs));
    json_object_set_new(record, "skipped", cli_json_text(cell->skipped));
    json_object_set_new(record, "reconstruction", json_boolean(is_reconstruction));
    json_object_set_new(record, "synchronized", count_of(cell->synchronized));
    json_object_set_new(record, "off_period", count_of(cell->off_period));
    json_object_set_new(record, "not_synchronized", count_of(cell->not_synchronized));
    json_object_set_new(record, "no_opening", count_of(cell->no_opening));
    json_object_set_new(record, "alarmed", count_of(cell->alarmed));
    set_estimate(record, "synchronized", "_share", cell->synchronized_share);
}

static void set_statistics(json_t *record, const char *measure, const pco_statistics *found)
{
    set_field(record, measure, "_count", count_of(found->count));
    set_estimate(record, measure, "_mean", found->mean);
    set_field(record, measure, "_deviation", cli_json_real(found->deviation));
    set_field(record, measure, "_min", cli_json_real(found->min));
    set_field(record, measure, "_q05", cli_json_real(found->q05));
    set_field(record, measure, "_q25", cli_json_real(found->q25));
    set_field(record, measure, "_median", cli_json_real(found->median));
    set_field(record, measure, "_q75", cli_json_real(found->q75));
    set_field(record, measure, "_q95", cli_json_real(found->q95));
    set_field(record, measure, "_max", cli_json_real(found->max));
}

static pco_status set_difference(json_t *record, const printer *out, pco_measure measure,
                                 pco_error *error)
{
    const pco_estimate unknown = {(double)NAN, (double)NAN, (double)NAN};
    const pco_difference *found = &(pco_difference){.mean = unknown, .share = unknown};
    const uint32_t baseline = pco_store_cell(out->store, out->cell)->baseline;
    const pco_status status =
        baseline == PCO_NO_CELL
            ? PCO_OK
            : pco_store_difference(out->store, out->cell, baseline, measure, &found, error);
    if (measure == PCO_MEASURE_SYNC_TIME) {
        set_estimate(record, "synchronized", "_difference", found->share);
    }
    set_field(record, pco_measure_name(measure), "_pairs", count_of(found->pairs));
    set_estimate(record, pco_measure_name(measure), "_difference", found->mean);
    return status;
}

static pco_status print_cell(printer *out, pco_error *error)
{
    json_auto_t *record = with_values(out, json_object());
    set_counts(record, out->store, out->cell);
    pco_status status = PCO_OK;
    for (pco_measure measure = 0; status == PCO_OK && pco_measure_name(measure) != NULL;
         measure++) {
        const pco_statistics *found = NULL;
        status = pco_store_statistics(out->store, out->cell, measure, &found, error);
        if (status == PCO_OK) {
            set_statistics(record, pco_measure_name(measure), found);
        }
    }
    const char *baseline = pco_store_describe(out->store)->baseline;
    if (baseline != NULL) {
        json_object_set_new(record, "baseline", cli_json_text(baseline));
    }
    for (pco_measure measure = 0;
         status == PCO_OK && baseline != NULL && pco_measure_name(measure) != NULL; measure++) {
        status = set_difference(record, out, measure, error);
    }
    if (status == PCO_OK) {
        if (!out->as_json && out->count == 0) {
            print_csv_line(record, true);
        }
        print_record(out, json_incref(record));
    }
    return status;
}

static pco_status print_times(printer *out, pco_error *error)
{
    const pco_series *series = NULL;
    const pco_status status = pco_store_error_over_time(out->store, out->cell, &series, error);
    for (uint32_t point = 0; status == PCO_OK && point < series->count; point++) {
        print_record(out, time_record(out, series, point));
    }
    return status;
}

/* From an empty record, since a store with no runs yet has a header too. */
static void print_header(const printer *out, cli_record_kind kind)
{
    const double zero = 0;
    const pco_series series = {1, &zero, &zero, &zero, &(uint64_t){0}};
    json_auto_t *record =
        kind == CLI_EACH_RUN ? run_record(out, 0, &(pco_result){0}) : time_record(out, &series, 0);
    print_csv_line(record, true);
}

static pco_status print_records_of_cell(printer *out, cli_record_kind kind, pco_error *error)
{
    if (kind == CLI_EACH_RUN) {
        const pco_status status =
            pco_store_visit_runs(out->store, out->cell, 0, print_run, out, error);
        /* The frame says why standard output failed. */
        return status == PCO_STOPPED ? PCO_OK : status;
    }
    return kind == CLI_EACH_CELL ? print_cell(out, error) : print_times(out, error);
}

pco_status cli_print_records(pco_store *store, cli_record_kind kind, bool as_json, pco_error *error)
{
    const pco_store_info *info = pco_store_describe(store);
    g_autofree bool *is_number = g_new0(bool, info->axis_count + 1);
    for (uint32_t axis = 0; as_json && axis < info->axis_count; axis++) {
        is_number[axis] = holds_numbers(pco_store_axis(store, axis));
    }
    printer out = {.store = store, .as_json = as_json, .is_number = is_number};
    if (as_json) {
        putchar('[');
    } else if (kind != CLI_EACH_CELL) {
        print_header(&out, kind);
    }
    pco_status status = PCO_OK;
    for (; status == PCO_OK && out.cell < info->cell_count; out.cell++) {
        status = print_records_of_cell(&out, kind, error);
    }
    if (status == PCO_OK && as_json) {
        puts("\n]");
    }
    g_autoptr(GPtrArray) caveats = cli_store_caveats(store);
    for (uint32_t index = 0; status == PCO_OK && index < caveats->len; index++) {
        cli_note("%s", (const char *)caveats->pdata[index]);
    }
    return status;
}
