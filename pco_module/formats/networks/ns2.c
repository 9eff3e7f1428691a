/* ns-2's movement files, as setdest, BonnMotion and SUMO write them, and as ns-3 reads them.
 *
 * The file is a Tcl script, but it is not run: only the commands "set X_" (or Y_, Z_) and "setdest
 * X Y SPEED" are picked out. They may come in any order, so they are sorted by node and time.
 *
 * A setdest gives a goal and a speed, and a later command may cut the journey short. So for each
 * node we keep where it was at its last command, and where and when it would arrive. Each command
 * first takes the node to where it is at that time, and records that as a waypoint. Then it sets
 * the new goal, or makes the jump. */
#include "base/error.h"
#include "formats/format.h"

#include <string.h>

/* The groups: a time, a node by its index or else its variable, an axis, and the numbers. */
#define COMMAND                                                                                    \
    "^\\s*(?:\\$\\w+\\s+at\\s+(\\S+)\\s+\"\\s*)?\\\\?\\$(?:\\w+\\((\\w+)\\)|(\\w+))\\s+(?:set\\s+" \
    "([XYZ])_|setdest)\\s+([^\";#]*)"
enum { GROUP_TIME = 1, GROUP_INDEX, GROUP_VARIABLE, GROUP_AXIS, GROUP_NUMBERS };

typedef struct {
    double time; /* -1 for where the node starts */
    uint32_t line;
    uint32_t host;
    int axis;          /* of a jump; -1 for setdest */
    double numbers[3]; /* the coordinate; or x, y and the speed */
} command;

static pco_status read_command(const GMatchInfo *match, command *read, collector *into,
                               pco_error *error)
{
    g_auto(GStrv) groups = g_match_info_fetch_all(match);
    const char *rest = groups[GROUP_NUMBERS];
    *read = (command){.time = -1,
                      .line = into->place.line,
                      .axis = *groups[GROUP_AXIS] != '\0' ? *groups[GROUP_AXIS] - 'X' : -1};
    bool is_valid = *groups[GROUP_TIME] == '\0' ||
                    (number_parse(groups[GROUP_TIME], &read->time, NULL) && read->time >= 0);
    for (uint32_t i = 0; i < (read->axis < 0 ? 3 : 1); i++) {
        is_valid = is_valid && number_parse(rest, &read->numbers[i], &rest) &&
                   fabs(read->numbers[i]) <= MAX_COORDINATE;
        rest += strspn(rest, " \t");
    }
    if (!is_valid || *rest != '\0' || read->numbers[2] < 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "an ns-2 movement file has plain numbers here, and no Tcl to work out; a "
                         "time and a speed are 0 or more");
    }
    read->time = read->axis < 0 ? fmax(read->time, 0) : read->time;
    return collect_host(into, groups[*groups[GROUP_INDEX] != '\0' ? GROUP_INDEX : GROUP_VARIABLE],
                        &read->host, error);
}

static pco_status read_commands(const network_file *file, GArray *commands, collector *into,
                                pco_error *error)
{
    g_autoptr(GRegex) pattern = g_regex_new(COMMAND, G_REGEX_RAW, 0, NULL);
    for (text_cursor rest = file->text, line; cursor_next_line(&rest, &line);) {
        into->place.line = line.line;
        g_autofree char *text = g_strndup(line.next, (size_t)(line.end - line.next));
        g_autoptr(GMatchInfo) match = NULL;
        command read;
        if (g_regex_match(pattern, text, 0, &match)) {
            TRY(read_command(match, &read, into, error));
            g_array_append_val(commands, read);
        } else if (strstr(text, "setdest") != NULL || strstr(text, "set X_") != NULL) {
            return error_set(error, PCO_BAD_INPUT,
                             "this is an ns-2 script that works out its nodes; only a movement "
                             "file with plain numbers is read");
        } else if (strstr(text, "set-dist") == NULL) {
            place_warn(&into->place, "a line that neither places nor moves a node is not used");
        }
    }
    return PCO_OK;
}

static int by_host_and_time(gconstpointer a, gconstpointer b)
{
    const command *first = a;
    const command *second = b;
    if (first->host != second->host) {
        return first->host < second->host ? -1 : 1;
    }
    if (first->time != second->time) {
        return first->time < second->time ? -1 : 1;
    }
    return first->line < second->line ? -1 : 1;
}

static pco_status pass(collector *into, uint32_t host, const waypoint *point, pco_error *error)
{
    double *numbers = into->fields.values.numbers;
    numbers[COLUMN_X] = point->place.x;
    numbers[COLUMN_Y] = point->place.y;
    numbers[COLUMN_Z] = point->place.z;
    return collect_waypoint(into, host, point->time, false, error);
}

/* Takes a node up to the time of a command, from `now` towards `goal`, and then carries that out.
 */
static pco_status obey(const command *next, waypoint *now, waypoint *goal, collector *into,
                       pco_error *error)
{
    if (next->time > 0 || next->axis < 0) {
        if (isnan(now->place.x) || isnan(now->place.y)) {
            return error_set(error, PCO_BAD_INPUT, "node '%s' moves before it has both X_ and Y_",
                             topology_host_name(into->topology, next->host));
        }
        TRY(pass(into, next->host, now, error));
        TRY(goal->time <= next->time ? pass(into, next->host, goal, error) : PCO_OK);
        *now = (waypoint){next->time, goal->time <= next->time
                                          ? goal->place
                                          : waypoint_between(now, goal, next->time)};
        TRY(pass(into, next->host, now, error));
    }
    if (next->axis >= 0) {
        *(double *[]){&now->place.x, &now->place.y, &now->place.z}[next->axis] = next->numbers[0];
    }
    *goal = *now;
    if (next->axis < 0 && next->numbers[2] > 0) {
        goal->place = (position){next->numbers[0], next->numbers[1], now->place.z};
        goal->time += sqrt(squared_distance(&now->place, &goal->place)) / next->numbers[2];
    }
    return PCO_OK;
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    g_autoptr(GArray) commands = g_array_new(FALSE, FALSE, sizeof(command));
    TRY(read_commands(file, commands, into, error));
    g_array_sort(commands, by_host_and_time);
    into->fields.coordinates = COORDINATES_METRES;
    for (uint32_t i = 0; i < commands->len;) {
        const uint32_t host = g_array_index(commands, command, i).host;
        waypoint now = {0, {(double)NAN, (double)NAN, 0}};
        waypoint goal = now;
        for (; i < commands->len && g_array_index(commands, command, i).host == host; i++) {
            into->place.line = g_array_index(commands, command, i).line;
            TRY(obey(&g_array_index(commands, command, i), &now, &goal, into, error));
        }
        TRY(pass(into, host, &now, error));
        TRY(pass(into, host, &goal, error));
    }
    return PCO_OK;
}

const network_format format_ns2 = {
    .description = "an ns-2 movement file",
    .help = "ns-2: nodes start at their X_, Y_ and Z_, and follow each setdest.",
    .syntax = SYNTAX_TEXT,
    .counts_nodes = true,
    .mark = "^\\s*(\\$\\w+\\s+at\\s+\\S+\\s+\"\\s*)?\\$\\S+\\s+(set\\s+[XY]_|setdest)\\s",
    .read = read_file,
};
