/* A line for each node, of "time x y" or "time x y z" for each waypoint. A line may be longer than
 * a table's. */
#include "base/error.h"
#include "formats/format.h"

#include <string.h>

/* Gives the numbers of the next line, or none if it holds other text. */
static bool next_line(text_cursor *rest, GArray *numbers, uint32_t *line_number)
{
    text_cursor line;
    if (!cursor_next_line(rest, &line)) {
        return false;
    }
    g_autofree char *text = g_strndup(line.next, (size_t)(line.end - line.next));
    const char *next = text + strspn(text, " \t");
    g_array_set_size(numbers, 0);
    for (double number = 0; number_parse(next, &number, &next); next += strspn(next, " \t")) {
        g_array_append_val(numbers, number);
    }
    g_array_set_size(numbers, *next == '\0' ? numbers->len : 0);
    *line_number = line.line;
    return true;
}

/* Whether each line is waypoints of `step` numbers, whose times rise from 0 or later. */
static bool has_waypoints(const network_file *file, uint32_t step)
{
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    for (text_cursor rest = file->text; next_line(&rest, numbers, &(uint32_t){0});) {
        if (numbers->len == 0 || numbers->len % step != 0 ||
            g_array_index(numbers, double, 0) < 0) {
            return false;
        }
        const double *at = &g_array_index(numbers, double, 0);
        for (uint32_t i = step; i < numbers->len; i += step) {
            if (at[i] < at[i - step]) {
                return false;
            }
        }
    }
    return true;
}

/* A comment may say that there is a z, as BonnMotion's own "#3D" does, or that there is none. */
static bool may_have(const network_file *file, uint32_t step)
{
    return !text_matches(file->comments, step == 3 ? "^ *3D\\b" : "^ *2D\\b") &&
           has_waypoints(file, step);
}

static format_fit recognize(const network_file *file)
{
    if (network_file_is_named(file, "movements")) {
        return FIT_SURELY;
    }
    return well_if(text_matches(file->opening, "\\A0\\.0[ \\t]") &&
                   (may_have(file, 3) || may_have(file, 4)));
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const bool may_be_flat = may_have(file, 3);
    const bool may_be_solid = may_have(file, 4);
    const uint32_t step = may_be_flat ? 3 : 4;
    if (may_be_flat && may_be_solid) {
        return error_set(error, PCO_BAD_INPUT,
                         "ambiguous: the waypoints could be 'time x y' or 'time x y z'; put a line "
                         "'#2D' or '#3D' at the top of the file");
    }
    if (!may_be_flat && !may_be_solid) {
        return error_set(error, PCO_BAD_INPUT,
                         "BonnMotion has a line for each node, of 'time x y' or 'time x y z' with "
                         "times that rise");
    }
    into->fields.coordinates = COORDINATES_METRES;
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    for (text_cursor rest = file->text; next_line(&rest, numbers, &into->place.line);) {
        const uint32_t host = into->topology->host_count;
        TRY(collect_node(into, number_exact(host).text, error));
        for (uint32_t i = 0; i < numbers->len; i += step) {
            const double *at = &g_array_index(numbers, double, i);
            memcpy(&into->fields.values.numbers[COLUMN_X], at + 1, (step - 1) * sizeof *at);
            TRY(collect_waypoint(into, host, at[0], false, error));
        }
    }
    return PCO_OK;
}

const network_format format_bonnmotion = {
    .description = "a BonnMotion file",
    .help = "BonnMotion: a line for each node, of 'time x y' or 'time x y z' for each waypoint.",
    .syntax = SYNTAX_TEXT,
    .counts_nodes = true,
    .recognize = recognize,
    .read = read_file,
};
