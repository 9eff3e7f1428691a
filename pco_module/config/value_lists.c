#include "config/value_lists.h"

#include "base/error.h"
#include "formats/curve.h"

#include <math.h>
#include <string.h>

/* Tables round 2 pi up to 6.2832, which this covers. */
static const pco_ticks TOP_SLACK = PCO_PERIOD / 100000;

char *value_next_piece(char **rest, char separator)
{
    char *piece = *rest;
    *rest = strchr(piece, separator);
    if (*rest != NULL) {
        *(*rest)++ = '\0';
    }
    return g_strstrip(piece);
}

static void hand_over(GArray *ticks, uint32_t count, const value_context *context, pco_value *value)
{
    pco_ticks *list = g_array_steal(ticks, NULL);
    g_ptr_array_add(context->blocks, list);
    value->list = list;
    value->count = count;
}

static int compare_ticks(const void *first, const void *second)
{
    const pco_ticks a = *(const pco_ticks *)first;
    const pco_ticks b = *(const pco_ticks *)second;
    return (a > b) - (a < b);
}

pco_status value_read_times(const quantity_kind *kind, const value_context *context,
                            pco_value *value, pco_error *error)
{
    g_autoptr(GArray) times = g_array_new(false, false, sizeof(pco_ticks));
    g_autofree char *text = g_strdup(value->text);
    uint32_t item = 1;
    for (char *rest = text; rest != NULL; item++) {
        quantity amount = 0;
        const pco_status status = quantity_read(kind, value_next_piece(&rest, ','), &amount, error);
        if (status != PCO_OK) {
            return error_prefix(error, status, "time %u of the list", item);
        }
        if (!isnan(amount)) {
            const pco_ticks time = (pco_ticks)amount;
            g_array_append_val(times, time);
        }
    }
    g_array_sort(times, compare_ticks);
    for (uint32_t index = 1; index < times->len; index++) {
        const pco_ticks time = g_array_index(times, pco_ticks, index);
        if (time == g_array_index(times, pco_ticks, index - 1)) {
            return error_set(error, PCO_BAD_INPUT, "the time %s is listed twice",
                             quantity_ticks_text(time).text);
        }
    }
    hand_over(times, times->len, context, value);
    return PCO_OK;
}

static pco_status add_point(GArray *points, const char *phase_text, const char *shift_text,
                            pco_error *error)
{
    const quantity_kind kind = {.type = PCO_TYPE_CURVE};
    quantity phase = 0;
    quantity shift = 0;
    TRY(quantity_read(&kind, phase_text, &phase, error));
    TRY(quantity_read(&kind, shift_text, &shift, error));
    if (phase < 0 || phase > PCO_PERIOD + TOP_SLACK) {
        return error_set(error, PCO_BAD_INPUT, "the phase %.40s is not from 0 to 2pi", phase_text);
    }
    if (fabsl(shift) > PCO_PERIOD + TOP_SLACK) {
        return error_set(error, PCO_BAD_INPUT, "the shift %.40s is not from -2pi to 2pi",
                         shift_text);
    }
    const pco_ticks point[] = {MIN((pco_ticks)phase, PCO_PERIOD),
                               CLAMP((pco_ticks)shift, -PCO_PERIOD, PCO_PERIOD)};
    if (points->len > 0 && point[0] < g_array_index(points, pco_ticks, points->len - 2)) {
        return error_set(error, PCO_BAD_INPUT,
                         "the phase %.40s is below the one before it; list the points in order",
                         phase_text);
    }
    g_array_append_vals(points, point, PCO_COUNT(point));
    return PCO_OK;
}

static pco_status read_inline_points(const char *written, GArray *points, pco_error *error)
{
    g_autofree char *text = g_strdup(written);
    for (char *rest = text; rest != NULL;) {
        char *shift = value_next_piece(&rest, ',');
        const char *phase = value_next_piece(&shift, ':');
        const pco_status status = shift != NULL
                                      ? add_point(points, phase, g_strstrip(shift), error)
                                      : error_set(error, PCO_BAD_INPUT, "expected PHASE:SHIFT");
        if (status != PCO_OK) {
            return error_prefix(error, status, "point %u", points->len / 2 + 1);
        }
    }
    return PCO_OK;
}

static pco_status read_file_points(const char *name, const value_context *context, GArray *points,
                                   pco_error *error)
{
    g_autofree char *path = value_resolve_path(context->base_file, name);
    g_autoptr(GArray) rows = NULL;
    GBytes *bytes = NULL;
    TRY(file_set_read(context->files, path, &bytes, error));
    TRY(curve_read(path, bytes, &rows, error));
    for (uint32_t index = 0; index < rows->len; index++) {
        const curve_row *row = &g_array_index(rows, curve_row, index);
        const pco_status status = add_point(points, row->phase, row->shift, error);
        if (status != PCO_OK) {
            return error_prefix(error, status, "%s:%u", path, row->line);
        }
    }
    return PCO_OK;
}

pco_status value_read_curve(const value_context *context, pco_value *value, pco_error *error)
{
    const char *text = value->text;
    const bool is_inline =
        *text == '\0' || (strchr(text, ':') != NULL && strchr(text, '/') == NULL);
    if (!is_inline && context->files == NULL) {
        return PCO_OK;
    }
    g_autoptr(GArray) points = g_array_new(false, false, sizeof(pco_ticks));
    TRY(is_inline ? read_inline_points(text, points, error)
                  : read_file_points(text, context, points, error));
    if (points->len / 2 < 2) {
        return error_set(error, PCO_BAD_INPUT, "a curve needs at least two points");
    }
    hand_over(points, points->len / 2, context, value);
    return PCO_OK;
}
