/* What a store's runs add up to. Each sum has a fixed order, and needs no memory for each run. */
#include "base/error.h"
#include "study/rows.h"
#include "study/series.h"
#include "study/statistics.h"
#include "study/store.h"

#include <math.h>

static pco_status check_measure(const pco_store *store, const pco_field *field, pco_error *error)
{
    const pco_field *own = field != NULL ? pco_field_named(&store->fields, field->name) : NULL;
    return own != NULL && own->kind != PCO_FIELD_VERDICT
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "%s: there is no measure '%s'", store->db->label,
                           field != NULL ? field->name : "");
}

/* Takes the value at `place` among `count` values in rising order. Each quantile that lies between
 * it and the `previous` value is interpolated. Places are scaled by 100 to stay whole numbers. */
static void take_quantiles(pco_statistics *found, uint64_t place, uint64_t count, double previous,
                           double value)
{
    const struct {
        uint64_t percent;
        double *field;
    } quantiles[] = {{0, &found->min},  {5, &found->q05},  {25, &found->q25}, {50, &found->median},
                     {75, &found->q75}, {95, &found->q95}, {100, &found->max}};
    for (uint32_t index = 0; index < PCO_COUNT(quantiles); index++) {
        const uint64_t wanted = quantiles[index].percent * (count - 1);
        const uint64_t here = 100 * place;
        if (here >= wanted && here < wanted + 100) {
            *quantiles[index].field = value - (value - previous) * (double)(here - wanted) / 100;
        }
    }
}

pco_status pco_store_field_statistics(pco_store *store, uint32_t cell, const pco_field *field,
                                      const pco_statistics **statistics, pco_error *error)
{
    REQUIRE(store != NULL && statistics != NULL, error);
    TRY(store_check_cell(store, cell, error));
    TRY(check_measure(store, field, error));

    /* Runs with no value sort first, so the count of the others is known when they begin. */
    g_autofree char *sql =
        g_strdup_printf("SELECT [%s] FROM runs WHERE cell = ? ORDER BY 1", field->name);
    g_autoptr(statement) query = database_query(store->db, sql, "i", store->cells[cell].id);
    pco_statistics *found = &store->statistics;
    *found = (pco_statistics){0};
    found->min = found->q05 = found->q25 = found->median = found->q75 = found->q95 = found->max =
        (double)NAN;
    moments sample = {0};
    for (double previous = 0; database_next(store->db, query);) {
        const double value = column_real(query, 0);
        if (isnan(value)) {
            found->missing++;
            continue;
        }
        found->count = store->cells[cell].shown.runs - found->missing;
        take_quantiles(found, sample.count, found->count, previous, value);
        moments_add(&sample, value);
        previous = value;
    }
    found->mean = moments_mean(&sample);
    found->deviation = moments_deviation(&sample);
    *statistics = found;
    return database_status(store->db, error);
}

pco_status pco_store_field_difference(pco_store *store, uint32_t cell, uint32_t baseline,
                                      const pco_field *field, const pco_difference **difference,
                                      pco_error *error)
{
    REQUIRE(store != NULL && difference != NULL, error);
    TRY(store_check_cell(store, cell, error));
    TRY(store_check_cell(store, baseline, error));
    TRY(check_measure(store, field, error));

    g_autofree char *sql =
        g_strdup_printf("SELECT a.[%s], b.[%s] FROM runs a JOIN runs b USING (run)"
                        " WHERE a.cell = ? AND b.cell = ? ORDER BY a.run",
                        field->name, field->name);
    g_autoptr(statement) query =
        database_query(store->db, sql, "ii", store->cells[cell].id, store->cells[baseline].id);
    pco_difference found = {0};
    moments sample = {0};
    uint64_t runs = 0;
    for (; database_next(store->db, query); runs++) {
        const double own = column_real(query, 0);
        const double other = column_real(query, 1);
        if (isnan(own)) {
            *(isnan(other) ? &found.neither : &found.only_baseline) += 1;
        } else if (isnan(other)) {
            found.only_cell++;
        } else {
            moments_add(&sample, own - other);
        }
    }
    found.pairs = sample.count;
    found.mean = moments_mean(&sample);
    found.deviation = moments_deviation(&sample);
    found.share = paired_share(found.only_cell, found.only_baseline, runs);
    store->difference = found;
    *difference = &store->difference;
    return database_status(store->db, error);
}

pco_status pco_store_error_over_time(pco_store *store, uint32_t cell, const pco_series **series,
                                     pco_error *error)
{
    REQUIRE(store != NULL && series != NULL, error);
    TRY(store_check_cell(store, cell, error));
    g_autoptr(GArray) points = series_load(store->db, store->cells[cell].id);
    TRY(database_status(store->db, error));

    const size_t count = points->len;
    store->series_reals = g_renew(double, store->series_reals, 3 * count + 1);
    store->series_runs = g_renew(uint64_t, store->series_runs, count + 1);
    double *time = store->series_reals;
    double *mean = time + count;
    double *deviation = mean + count;
    for (size_t index = 0; index < count; index++) {
        const series_point *point = &g_array_index(points, series_point, index);
        time[index] = pco_to_periods(point->time);
        mean[index] = series_mean(point);
        deviation[index] = series_deviation(point);
        store->series_runs[index] = point->runs;
    }
    store->series = (pco_series){points->len, time, mean, deviation, store->series_runs};
    *series = &store->series;
    return PCO_OK;
}

pco_status pco_store_visit_runs(pco_store *store, uint32_t cell, uint64_t first,
                                pco_run_callback callback, void *user, pco_error *error)
{
    REQUIRE(store != NULL && callback != NULL, error);
    TRY(store_check_cell(store, cell, error));
    g_autoptr(statement) query =
        rows_query(store->db, &store->fields, store->cells[cell].id, first);
    while (database_next(store->db, query)) {
        const run_row row = rows_read(query, &store->fields);
        if (!callback(row.run, &row.result, user)) {
            return error_set(error, PCO_STOPPED, "the visit was stopped");
        }
    }
    return database_status(store->db, error);
}

pco_status pco_store_read_runs(pco_store *store, uint32_t cell, double *table, pco_error *error)
{
    REQUIRE(store != NULL && table != NULL, error);
    TRY(store_check_cell(store, cell, error));
    g_autoptr(statement) query = rows_query(store->db, &store->fields, store->cells[cell].id, 0);
    while (database_next(store->db, query)) {
        const run_row row = rows_read(query, &store->fields);
        *table++ = (double)row.run;
        for (uint32_t index = 0; index < store->fields.count; index++) {
            *table++ = pco_field_value(&store->fields.fields[index], &row.result);
        }
    }
    return database_status(store->db, error);
}
