#include "study/series.h"

#include <math.h>

#define FINEST_INTERVAL (PCO_PERIOD / 16)
#define SELECT_POINTS "SELECT time, runs, sums FROM error_over_time WHERE cell = ?"

enum { SUM_SIZE = sizeof(series_sum), SUMS_SIZE = 2 * SUM_SIZE };

pco_ticks series_interval(pco_ticks duration)
{
    const uint64_t steps = (uint64_t)(duration / FINEST_INTERVAL);
    /* The interval is an odd number of sixteenths of the period, so the points fall on each
     * sixteenth in turn. With an even number they could all fall where the error is small. */
    return FINEST_INTERVAL * (pco_ticks)((steps / SERIES_MAX_POINTS + 1) | 1U);
}

uint32_t series_length(pco_ticks duration)
{
    return (uint32_t)(duration / series_interval(duration)) + 1;
}

void series_add(series_point *totals, const series_point *points, uint32_t count)
{
    for (uint32_t index = 0; index < count; index++) {
        if (points[index].runs > 0) {
            totals[index].time = points[index].time;
            totals[index].runs += points[index].runs;
            totals[index].errors += points[index].errors;
            totals[index].squares += points[index].squares;
        }
    }
}

double series_mean(const series_point *point)
{
    return (double)point->errors / (double)point->runs * pco_to_radians(1);
}

double series_deviation(const series_point *point)
{
    if (point->runs < 2) {
        return (double)NAN;
    }
    /* Centred on the whole part of the mean, so that nothing large cancels in floating point. */
    const series_sum whole = point->errors / point->runs;
    const series_sum rest = point->errors % point->runs;
    const double centred = (double)(point->squares - whole * (point->errors + rest));
    const double squares = centred - (double)rest * (double)rest / (double)point->runs;
    return sqrt(fmax(squares, 0) / (double)(point->runs - 1)) * pco_to_radians(1);
}

static GBytes *encode_sums(const series_point *point)
{
    uint8_t bytes[SUMS_SIZE];
    for (uint32_t index = 0; index < SUM_SIZE; index++) {
        const uint32_t shift = CHAR_BIT * (SUM_SIZE - 1 - index);
        bytes[index] = (uint8_t)(point->errors >> shift);
        bytes[SUM_SIZE + index] = (uint8_t)(point->squares >> shift);
    }
    return g_bytes_new(bytes, sizeof bytes);
}

static series_point read_point(database *db, statement *query)
{
    const double time = column_real(query, 0);
    const uint8_t *bytes = sqlite3_column_blob(query, 2);
    if (sqlite3_column_bytes(query, 2) != SUMS_SIZE || column_count(query, 1) == 0 ||
        !(time >= 0 && time < pco_to_periods(PCO_NEVER))) {
        database_fail(db, PCO_BAD_INPUT, "the store is damaged: bad row in error_over_time");
        return (series_point){0};
    }
    series_point point = {.time = pco_from_periods(time), .runs = column_count(query, 1)};
    for (uint32_t index = 0; index < SUM_SIZE; index++) {
        point.errors = point.errors << CHAR_BIT | bytes[index];
        point.squares = point.squares << CHAR_BIT | bytes[SUM_SIZE + index];
    }
    return point;
}

void series_store(database *db, int64_t cell, const series_point *points, uint32_t count)
{
    g_autoptr(statement) earlier = database_query(db, SELECT_POINTS " AND time = ?", "");
    g_autoptr(statement) replace =
        database_query(db, "REPLACE INTO error_over_time VALUES (?, ?, ?, ?, ?, ?)", "");
    for (const series_point *point = points; point < points + count; point++) {
        if (point->runs == 0) {
            continue;
        }
        const double time = pco_to_periods(point->time);
        database_bind(db, earlier, "id", cell, time);
        series_point total =
            database_next(db, earlier) ? read_point(db, earlier) : (series_point){0};
        sqlite3_reset(earlier);
        series_add(&total, point, 1);
        g_autoptr(GBytes) sums = encode_sums(&total);
        database_bind(db, replace, "ididdb", cell, time, (int64_t)total.runs, series_mean(&total),
                      series_deviation(&total), sums);
        database_next(db, replace);
    }
}

GArray *series_load(database *db, int64_t cell)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(series_point));
    g_autoptr(statement) query = database_query(db, SELECT_POINTS " ORDER BY time", "i", cell);
    while (database_next(db, query)) {
        const series_point point = read_point(db, query);
        g_array_append_val(points, point);
    }
    return points;
}
