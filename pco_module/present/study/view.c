#include "present/study/view.h"

#include "base/error.h"
#include "base/quantity.h"
#include "config/value.h"

#include <math.h>
#include <string.h>

/* The unit of a number that was written without one. */
static const char *usual_unit(const pco_axis *varied)
{
    static const char *const UNITS[][2] = {
        {"range", "m"}, {"propagation-speed", "m/s"}, {"warmup", "T"}, {"window", "T"}};
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (strcmp(varied->name, UNITS[i][0]) == 0) {
            return UNITS[i][1];
        }
    }
    const quantity_unit *unit = quantity_find_unit("", limits_units(varied->type, NULL));
    return unit != NULL ? unit->name : "";
}

/* What the last number of a distribution is, as words to put before the attribute's name. */
static const char *last_part_of(const char *value)
{
    if (g_str_has_prefix(value, "uniform:")) {
        return "greatest ";
    }
    if (g_str_has_prefix(value, "normal:")) {
        return "deviation of ";
    }
    return g_str_has_prefix(value, "exponential:") ? "mean " : "";
}

/* Such as "uniform:0:5ms": the length of "uniform:0:", 5 and "ms". */
typedef struct {
    size_t lead;
    double number;
    const char *unit;
} written_value;

static bool split_value(const pco_axis *varied, uint32_t place, written_value *parts)
{
    const char *value = varied->values[place];
    const char *colon = strrchr(value, ':');
    parts->lead = colon != NULL ? (size_t)(colon + 1 - value) : 0;
    if (!number_parse(value + parts->lead, &parts->number, &parts->unit) ||
        (varied->is_text && parts->lead == 0) || strpbrk(parts->unit, ",;/.0123456789") != NULL) {
        return false;
    }
    parts->unit += strspn(parts->unit, " ");
    parts->unit = *parts->unit == '\0' ? usual_unit(varied) : parts->unit;
    return true;
}

/* The period that all cells share, or NaN. */
static double shared_period(const pco_store *store)
{
    double period = (double)NAN;
    const pco_cell *cell = NULL;
    for (uint32_t i = 0; (cell = pco_store_cell(store, i)) != NULL; i++) {
        if (cell->period_seconds > 0 && period > 0 && cell->period_seconds != period) {
            return (double)NAN;
        }
        period = fmax(period, cell->period_seconds);
    }
    return period;
}

/* NaN if the value is no time. */
static double seconds_of(written_value parts, double period)
{
    const quantity_unit *unit =
        quantity_find_unit(parts.unit, UNITS_SECONDS | UNITS_PERIODS | UNITS_RADIANS);
    if (unit == NULL || *parts.unit == '\0') {
        return (double)NAN;
    }
    const double size = quantity_size(quantity_in(unit, parts.number));
    return unit->family == UNITS_SECONDS ? size : size * period;
}

/* Times in several units go into the one that suits the longest. Returns its name, or NULL. */
static const char *convert_times(const pco_store *store, const written_value *parts, uint32_t count,
                                 double *numbers)
{
    const double period = shared_period(store);
    double longest = 0;
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] = parts[i].number == 0 ? 0 : seconds_of(parts[i], period);
        if (isnan(numbers[i])) {
            return NULL;
        }
        longest = fmax(longest, numbers[i]);
    }
    const time_unit unit = time_unit_for(longest);
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] = number_round(numbers[i] * unit.per_second, 6);
    }
    return unit.name;
}

/* The store has an axis's values as text. If they differ in one number only, this fills in
 * `numbers` and returns a label with their unit. A plain 0 suits any unit and any distribution. */
static char *shared_label(const pco_store *store, uint32_t along, double *numbers)
{
    const pco_axis *varied = pco_store_axis(store, along);
    const uint32_t count = varied->value_count;
    const char *model = varied->values[count - 1];
    g_autofree written_value *parts = g_new0(written_value, count);
    const written_value *last = &parts[count - 1];
    bool shares_unit = true;
    for (uint32_t i = count; i-- > 0;) {
        if (!split_value(varied, i, &parts[i]) ||
            (strcmp(varied->values[i], "0") != 0 &&
             (parts[i].lead != last->lead || strncmp(varied->values[i], model, last->lead) != 0))) {
            return NULL;
        }
        numbers[i] = parts[i].number;
        shares_unit = shares_unit && (numbers[i] == 0 || strcmp(parts[i].unit, last->unit) == 0);
    }
    const char *unit = shares_unit ? last->unit : convert_times(store, parts, count, numbers);
    if (unit == NULL) {
        return NULL;
    }
    if (last->lead > 0 && *last_part_of(model) == '\0') {
        /* Such as the generator complete:N, whose last number we cannot name. */
        return g_strdup_printf("x in %s = %.*sx%s", varied->name, (int)last->lead, model, unit);
    }
    GString *label = g_string_new(last_part_of(model));
    g_string_append(label, varied->name);
    if (*unit != '\0') {
        g_string_append_printf(label, " (%s)", strcmp(unit, "T") == 0 ? "periods" : unit);
        g_string_replace(label, "(us)", "(µs)", 1);
    }
    return g_string_free(label, FALSE);
}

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
        const uint32_t count = store->axes[i].value_count;
        const bool tells_rules = strcmp(name, "rule") == 0 ||
                                 (study.rule_axis == NO_AXIS && strcmp(name, "variant") == 0);
        study.rule_axis = tells_rules && count > 1 ? i : study.rule_axis;
        g_autofree double *numbers = g_new0(double, count);
        char *label = count > 1 ? shared_label(store, i, numbers) : NULL;
        study.numeric[i] = (numeric_axis){label, label != NULL ? g_steal_pointer(&numbers) : NULL};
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
