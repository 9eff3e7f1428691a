/* Several values of one attribute: A,B,C or FROM..TO or FROM..TO:STEP, as --vary, --tune and
 * --within take them. A range may follow a prefix, as in uniform:0:1ms..5ms or complete:5..9.
 * Where the values hold commas, semicolons part them. */
#include "base/error.h"
#include "base/words.h"
#include "config/value.h"

#include <math.h>
#include <string.h>

enum { FROM, TO, STEP, PARTS, MAX_DECIMALS = 15 };

static const uint32_t ANY_UNIT = UNITS_PLAIN | UNITS_PPM | UNITS_RADIANS | UNITS_SECONDS |
                                 UNITS_PERIODS | UNITS_PERCENT | UNITS_METRES | UNITS_HERTZ |
                                 UNITS_MILLIAMPERES | UNITS_DBM | UNITS_DB;

/* Whole numbers below this are exact, and so are their sums. */
static const double MAX_SCALED = 1e15;

/* One item of a list, if it is FROM..TO[:STEP]. */
typedef struct {
    size_t prefix_length;
    bool has_step;
    double parts[PARTS];
    const quantity_unit *unit;
} interval;

static bool read_part(const char *start, const char *end, quantity *part)
{
    g_autofree char *text = g_strstrip(g_strndup(start, (size_t)(end - start)));
    return quantity_parse(text, ANY_UNIT, part, NULL) == PCO_OK;
}

/* A bare number has the unit of the others, and seconds in several units take the smallest. */
static pco_status share_unit(const quantity parts[PARTS], interval *read, pco_error *error)
{
    const quantity_unit *unit = parts[FROM].unit;
    for (int part = TO; part < PARTS; part++) {
        const quantity_unit *own = parts[part].unit;
        const bool are_seconds = own->family == UNITS_SECONDS && unit->family == UNITS_SECONDS;
        if (unit->family == UNITS_PLAIN || (are_seconds && own->per > unit->per)) {
            unit = own;
        } else if (own != unit && own->family != UNITS_PLAIN && !are_seconds) {
            return error_set(error, PCO_BAD_INPUT, "write the whole range in one unit");
        }
    }
    for (int part = FROM; part < PARTS; part++) {
        const quantity_unit *own = parts[part].unit;
        const double factor = own->family == UNITS_PLAIN ? 1 : unit->per / own->per;
        read->parts[part] =
            factor == 1 ? parts[part].number : number_round(parts[part].number * factor, DBL_DIG);
    }
    read->unit = unit;
    return read->parts[STEP] > 0 && read->parts[FROM] <= read->parts[TO]
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "a range FROM..TO:STEP must rise, by a step above 0");
}

/* An item is a range if a number comes just before its "..", which sets it apart from a path.
 * Otherwise `read` gets no unit. */
static pco_status read_interval(const char *item, interval *read, pco_error *error)
{
    const char *dots = strstr(item, "..");
    const char *colon = dots == NULL ? NULL : g_strrstr_len(item, dots - item, ":");
    const char *from = colon == NULL ? item : colon + 1;
    quantity parts[PARTS] = {[STEP] = quantity_number(1)};
    if (dots == NULL || !read_part(from, dots, &parts[FROM])) {
        return PCO_OK;
    }
    const char *step = dots + strcspn(dots, ":");
    read->prefix_length = (size_t)(from - item);
    read->has_step = *step == ':';
    if (!read_part(dots + 2, step, &parts[TO]) ||
        (read->has_step && !read_part(step + 1, step + strlen(step), &parts[STEP]))) {
        return error_set(error, PCO_BAD_INPUT, "a range is FROM..TO:STEP, as in 0.1..0.5:0.1");
    }
    return share_unit(parts, read, error);
}

static pco_status parse_item(const pco_attribute *attribute, const char *text, typed_value **value,
                             pco_error *error)
{
    return value_parse(attribute, text, value, error) == PCO_OK
               ? PCO_OK
               : error_prefix(error, PCO_BAD_INPUT, "%s=%.60s", attribute->name, text);
}

/* A prefix may be any part of a value, such as "uniform:0:", so the whole is parsed as text. */
static pco_status value_after(const pco_attribute *attribute, const char *prefix, double number,
                              const quantity_unit *unit, typed_value **value, pco_error *error)
{
    g_autofree char *text = g_strconcat(prefix, number_exact(number).text, unit->name, NULL);
    return parse_item(attribute, text, value, error);
}

/* FROM, TO and STEP as whole multiples of 1 / scale, so that no step adds a rounding error. */
static bool find_scale(const double parts[PARTS], double whole[PARTS], double *scale)
{
    *scale = 1;
    for (int decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
        bool exact = true;
        for (int part = FROM; part < PARTS; part++) {
            whole[part] = round(parts[part] * *scale);
            exact = exact && fabs(whole[part]) < MAX_SCALED && whole[part] / *scale == parts[part];
        }
        if (exact) {
            return true;
        }
        *scale *= 10;
    }
    return false;
}

static pco_status add_steps(const pco_attribute *attribute, const char *item, const interval *read,
                            GPtrArray *values, pco_error *error)
{
    double whole[PARTS];
    double scale = 1;
    if (!read->has_step && (fmod(read->parts[FROM], 1) != 0 || fmod(read->parts[TO], 1) != 0)) {
        return error_set(error, PCO_BAD_INPUT, "'%s': give the range a step, as in 0.1..0.5:0.1",
                         item);
    }
    if (!find_scale(read->parts, whole, &scale)) {
        return error_set(error, PCO_BAD_INPUT, "'%s': the range has too many digits", item);
    }
    const double count = floor((whole[TO] - whole[FROM]) / whole[STEP]) + 1;
    if (count + values->len > RANGE_MAX_VALUES) {
        return error_set(error, PCO_BAD_INPUT, "'%s': a list may have at most %d values", item,
                         RANGE_MAX_VALUES);
    }
    g_autofree char *prefix = g_strndup(item, read->prefix_length);
    for (uint32_t index = 0; index < (uint32_t)count; index++) {
        typed_value *value = NULL;
        TRY(value_after(attribute, prefix, (whole[FROM] + index * whole[STEP]) / scale, read->unit,
                        &value, error));
        g_ptr_array_add(values, value);
    }
    return PCO_OK;
}

static pco_status add_range_item(const pco_attribute *attribute, const char *item,
                                 GPtrArray *values, pco_error *error)
{
    interval read = {0};
    if (read_interval(item, &read, error) != PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "'%s'", item);
    }
    if (read.unit != NULL) {
        return add_steps(attribute, item, &read, values, error);
    }
    typed_value *value = NULL;
    TRY(parse_item(attribute, item, &value, error));
    g_ptr_array_add(values, value);
    return PCO_OK;
}

pco_status value_range_list(const pco_attribute *attribute, const char *text, GPtrArray **values,
                            pco_error *error)
{
    const char separator = strchr(text, ';') != NULL ? ';' : ',';
    g_autoptr(GPtrArray) listed = value_array_new();
    g_autofree char *items = g_strdup(text);
    for (char *rest = *text != '\0' ? items : NULL; rest != NULL;) {
        const char *item = words_cut(&rest, separator);
        if (*item != '\0') {
            TRY(add_range_item(attribute, item, listed, error));
        } else if (separator == ',' || rest != NULL) {
            return error_set(error, PCO_BAD_INPUT, "the list '%s' has an empty value", text);
        }
    }
    if (listed->len == 0 || listed->len > RANGE_MAX_VALUES) {
        return error_set(error, PCO_BAD_INPUT, "a list must have from 1 to %d values",
                         RANGE_MAX_VALUES);
    }
    *values = g_steal_pointer(&listed);
    return PCO_OK;
}

pco_status value_range_parse(const pco_attribute *attribute, const char *text, value_range **range,
                             pco_error *error)
{
    g_autoptr(value_range) made = g_new0(value_range, 1);
    interval read = {0};
    made->attribute = attribute;
    if (strpbrk(text, ",;") != NULL || read_interval(text, &read, NULL) != PCO_OK ||
        read.unit == NULL || read.has_step) {
        TRY(value_range_list(attribute, text, &made->values, error));
    } else {
        made->prefix = g_strndup(text, read.prefix_length);
        made->unit = read.unit;
        memcpy(made->ends, read.parts, sizeof made->ends);
        TRY(value_after(attribute, made->prefix, made->ends[FROM], read.unit, &made->from, error));
        TRY(value_after(attribute, made->prefix, made->ends[TO], read.unit, &made->to, error));
    }
    *range = g_steal_pointer(&made);
    return PCO_OK;
}

void value_range_free(value_range *range)
{
    if (range != NULL) {
        g_clear_pointer(&range->values, g_ptr_array_unref);
        value_unref(range->from);
        value_unref(range->to);
        g_free(range->prefix);
        g_free(range);
    }
}

pco_status value_range_at(const value_range *range, double share, bool is_logarithmic, int digits,
                          typed_value **value, pco_error *error)
{
    share = fmin(fmax(share, 0), 1);
    if (range->values != NULL) {
        const uint32_t count = range->values->len;
        *value = value_ref(range->values->pdata[MIN((uint32_t)(share * count), count - 1)]);
        return PCO_OK;
    }
    const pco_type type = range->attribute->type;
    const double from = range->ends[FROM];
    const double to = range->ends[TO];
    const bool is_whole = type == PCO_TYPE_INTEGER ||
                          (limits_units(type, NULL) == 0 && from == floor(from) && to == floor(to));
    const double end = is_whole ? to + 1 : to;
    double number =
        is_logarithmic && from > 0 ? from * pow(end / from, share) : from + (end - from) * share;
    number = is_whole ? floor(number) : number_round(number, CLAMP(digits, 1, DBL_DIG));
    if (share == 0 || share == 1) {
        number = share == 0 ? from : to;
    }
    return value_after(range->attribute, range->prefix, fmin(fmax(number, from), to), range->unit,
                       value, error);
}
