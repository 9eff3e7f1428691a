#include "study/rows.h"

#include <math.h>
#include <pco/store.h>

static const char *const MEASURE_NAMES[] = {
    "sync_time",    "arc",    "peak_arc",   "error",         "mean_error",
    "period_ratio", "pulses", "deliveries", "attack_pulses", "alarms"};

const char *pco_measure_name(pco_measure measure)
{
    return (uint32_t)measure < PCO_COUNT(MEASURE_NAMES) ? MEASURE_NAMES[measure] : NULL;
}

double pco_measure_value(pco_measure measure, const pco_result *result)
{
    const double values[PCO_COUNT(MEASURE_NAMES)] = {result->sync_time,
                                                     result->arc,
                                                     result->peak_arc,
                                                     result->error,
                                                     result->mean_error,
                                                     result->period_ratio,
                                                     (double)result->pulses,
                                                     (double)result->deliveries,
                                                     (double)result->attack_pulses,
                                                     (double)result->alarms};
    return (uint32_t)measure < PCO_COUNT(values) ? values[measure] : (double)NAN;
}

void rows_insert(database *db, int64_t cell, const run_row *rows, uint32_t count)
{
    g_autoptr(statement) insert = database_query(
        db, "INSERT INTO runs (cell, " ROW_COLUMNS ") VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)",
        "");
    for (const run_row *row = rows; row < rows + count; row++) {
        const pco_result *result = &row->result;
        database_bind(
            db, insert, "iiiitddddddiiiii", cell, (int64_t)row->run, (int64_t)result->nodes,
            (int64_t)result->degree, pco_verdict_name(result->verdict), result->sync_time,
            result->arc, result->peak_arc, result->error, result->mean_error, result->period_ratio,
            (int64_t)result->pulses, (int64_t)result->deliveries, (int64_t)result->attack_pulses,
            (int64_t)result->alarms, (int64_t)result->attackers_found_no_opening);
        database_next(db, insert);
    }
}

static pco_verdict verdict_named(const char *name)
{
    for (pco_verdict verdict = 0; pco_verdict_name(verdict) != NULL; verdict++) {
        if (g_str_equal(pco_verdict_name(verdict), name)) {
            return verdict;
        }
    }
    return PCO_VERDICT_NOT_SYNCHRONIZED;
}

run_row rows_read(statement *query)
{
    return (run_row){.run = column_count(query, 0),
                     .result = {.nodes = (uint32_t)column_count(query, 1),
                                .degree = (uint32_t)column_count(query, 2),
                                .verdict = verdict_named(column_text(query, 3)),
                                .sync_time = column_real(query, 4),
                                .arc = column_real(query, 5),
                                .peak_arc = column_real(query, 6),
                                .error = column_real(query, 7),
                                .mean_error = column_real(query, 8),
                                .period_ratio = column_real(query, 9),
                                .pulses = column_count(query, 10),
                                .deliveries = column_count(query, 11),
                                .attack_pulses = column_count(query, 12),
                                .alarms = column_count(query, 13),
                                .attackers_found_no_opening = column_count(query, 14) != 0}};
}

void rows_forget_mended_failures(database *db)
{
    database_script(db, "DELETE FROM failures WHERE EXISTS"
                        " (SELECT 1 FROM runs WHERE cell = failures.cell AND run = failures.run)");
}
