/* The charts of a run over time. */
#include "present/run/parts.h"
#include "scenario/plan.h"

#include <math.h>

enum { MOST_CORNERS = 30000, ROW_HEIGHT = 9 };

/* A smaller change of phase is less than a third of a pixel. */
static const pco_ticks UNSEEN = PCO_PERIOD / 700;

pen run_pen(const pco_plan *plan)
{
    const pco_rule *shared = NULL;
    for (uint32_t i = 0; i < pco_plan_describe(plan)->nodes; i++) {
        const pco_rule *rule = plan_node(plan, i).rule;
        if (rule != NULL && shared != NULL && strcmp(rule->name, shared->name) != 0) {
            return PEN_PLAIN;
        }
        shared = rule != NULL ? rule : shared;
    }
    return shared != NULL ? pen_of_rule(shared->name) : PEN_PLAIN;
}

void thin_tracks(page *on, const recording *run)
{
    if (run->track_count < run->info->nodes) {
        page_thin(on, "%u of the %s nodes are followed.", run->track_count,
                  text_count(run->info->nodes).text);
    }
}

static chart *time_chart(pco_ticks from, pco_ticks to, axis_kind kind, const char *label)
{
    chart *plot = chart_new(AXIS_TIGHT, TIME_LABEL, kind, label);
    axis_include(&plot->x, pco_to_periods(from));
    axis_include(&plot->x, pco_to_periods(MAX(from, to)));
    return plot;
}

/* Leaves out a time that the chart does not cover, such as PCO_NEVER. */
static void add_time(const chart *plot, series *to, pco_ticks time, double y)
{
    const double x = pco_to_periods(time);
    if (x >= plot->x.least && x <= plot->x.greatest) {
        series_put(to, x, y);
    }
}

/* The attack pulses that the stretches have: on the row of their sender, or along the top edge. */
static void add_kept_attacks(chart *plot, const recording *run, series_kind kind, bool of_featured)
{
    series *marks = chart_add(plot, kind, "attack pulse", PEN_ATTACK);
    for (guint i = 0; i < run->attacks->len; i++) {
        const attack_pulse *pulse = &g_array_index(run->attacks, attack_pulse, i);
        if (!of_featured || run->tracks[pulse->track].node == run->featured) {
            add_time(plot, marks, pulse->time, kind == SERIES_MARKS ? pulse->track : (double)NAN);
        }
    }
}

/* The followed nodes, with a figure for each stretch */

/* Shows the figure of one stretch. `words` has its name, its title and its legend. */
static void show(page *on, const recording *run, const stretch *within, chart *plot,
                 const char *const words[3])
{
    plot->is_wide = true;
    const bool is_first = within == run->stretches;
    g_autofree char *name = g_strconcat(words[0], is_first ? "" : "-end", NULL);
    g_autoptr(GString) title = g_string_new(words[1]);
    if (run->stretch_count > 1) {
        g_string_append(title, is_first ? ", at the start" : ", at the end");
        page_thin(on, "Only periods %s to %s are shown.",
                  text_digits(pco_to_periods(within->start), 9).text,
                  text_digits(pco_to_periods(within->end), 9).text);
    }
    page_figure(on, chart_finish(plot, name, title->str), words[2]);
}

static pco_ticks phase_at(const recording *run, const stretch *within, uint32_t node, guint step)
{
    return step < within->arcs->len
               ? g_array_index(within->phases, pco_ticks, step * run->track_count + node)
               : PCO_NO_PHASE;
}

/* Keeps the frames at which the line starts, ends or bends. */
static void trace_phase(series *line, const recording *run, const stretch *within, uint32_t node)
{
    pco_ticks expected = PCO_NO_PHASE;
    for (guint step = 0; step < within->arcs->len; step++) {
        const pco_ticks phase = phase_at(run, within, node, step);
        const pco_ticks next = phase_at(run, within, node, step + 1);
        if (phase == PCO_NO_PHASE) {
            continue;
        }
        const double time = pco_to_periods(within->start + step * run->frame_interval);
        const bool ends = next == PCO_NO_PHASE || next < phase - PCO_HALF_PERIOD;
        if (ends || expected == PCO_NO_PHASE || ABS(phase - expected) > UNSEEN ||
            ABS(next - expected - run->frame_interval) > UNSEEN) {
            series_put(line, time, pco_to_radians(phase));
            expected = phase;
        }
        expected = ends ? PCO_NO_PHASE : expected + run->frame_interval;
        if (ends) {
            series_put(line, time, (double)NAN);
        }
    }
}

static void trace_phases(page *on, chart *plot, const recording *run, const stretch *within)
{
    g_autoptr(GHashTable) rules = g_hash_table_new(g_str_hash, g_str_equal);
    guint corners = 0;
    for (uint32_t i = 0; i < run->track_count; i++) {
        const pco_node_info node = plan_node(run->plan, run->tracks[i].node);
        if (node.rule == NULL) {
            continue;
        }
        if (corners > MOST_CORNERS / run->stretch_count) {
            page_thin(on, "The first %u oscillators are drawn.", plot->series->len);
            return;
        }
        pen style = pen_of_rule(node.rule->name);
        style.dash = plan_rule(run->plan, 1) == NULL ? "none" : style.dash;
        series *line = chart_add(plot, SERIES_TRACE, node.name, style);
        line->key = g_hash_table_add(rules, (gpointer)node.rule->name) ? node.rule->name : NULL;
        trace_phase(line, run, within, i);
        corners += line->points->len;
    }
}

void add_phases(page *on, const recording *run, const char *name)
{
    const char *const words[] = {name, "Phases",
                                 "One line for each legitimate node. A node fires at 2π, and "
                                 "synchronized nodes share one line."};
    for (uint32_t s = 0; s < run->stretch_count; s++) {
        const stretch *within = &run->stretches[s];
        thin_tracks(on, run);
        chart *plot =
            time_chart(within->start, MIN(run->end, within->end), AXIS_PHASE, "Phase (rad)");
        plot->data_height = 190;
        trace_phases(on, plot, run, within);
        add_kept_attacks(plot, run, SERIES_INSTANTS, false);
        show(on, run, within, plot, words);
    }
}

void add_rasters(page *on, const recording *run, const char *name)
{
    const char *const words[] = {
        name, "Firing raster", "One row for each node, and one mark for each pulse that it sent."};
    pen strokes = run_pen(run->plan);
    strokes.marker = MARKER_STROKE;
    for (uint32_t s = 0; s < run->stretch_count; s++) {
        const stretch *within = &run->stretches[s];
        chart *plot =
            time_chart(within->start, MIN(run->end, within->end), AXIS_CATEGORIES, "Node");
        plot->data_height = CLAMP(run->track_count * ROW_HEIGHT, 90, 400);
        series *firings = chart_add(plot, SERIES_MARKS, "firing", strokes);
        for (uint32_t i = 0; i < run->track_count; i++) {
            const track *each = &run->tracks[i];
            const double row = axis_add_category(&plot->y, plan_node(run->plan, each->node).name);
            for (guint k = 0; k < each->firings->len; k++) {
                add_time(plot, firings, g_array_index(each->firings, pco_ticks, k), row);
            }
        }
        add_kept_attacks(plot, run, SERIES_MARKS, false);
        thin_tracks(on, run);
        if (run->has_merged_times) {
            page_thin(on, "A node's pulses within %s periods share a mark.",
                      text_number(pco_to_periods(run->least_gap)).text);
        }
        show(on, run, within, plot, words);
    }
}

/* The whole run, from its slices */

static bool is_thinned(const recording *run)
{
    return run->slice_width > run->frame_interval;
}

static void thin_slices(page *on, const recording *run, const char *kept)
{
    if (is_thinned(run)) {
        page_thin(on, "For each %s periods, %s, so every peak is kept.",
                  text_number(pco_to_periods(run->slice_width)).text, kept);
    }
}

/* The end of a slice, in periods. */
static double slice_time(const recording *run, uint32_t index)
{
    return pco_to_periods(MIN(index * run->slice_width, run->info->duration));
}

static void add_arc_line(chart *plot, const recording *run, bool of_neighbours, series *line)
{
    for (uint32_t i = 0; i < run->slice_count; i++) {
        const extent range = of_neighbours ? run->slices[i].neighbour_arc : run->slices[i].arc;
        const double time = slice_time(run, i);
        const double greatest = units_error(run->units, range.greatest);
        const double least = is_thinned(run) ? units_error(run->units, range.least) : (double)NAN;
        if (time >= plot->x.least && !(isnan(greatest) && time > plot->x.greatest)) {
            series_put_range(line, time,
                             (pco_estimate){greatest, least, is_thinned(run) ? greatest : least});
            axis_include(&plot->y, least);
        }
    }
}

/* For a long run: the first attack pulse of each slice. */
static void add_first_attacks(chart *plot, const recording *run, bool of_featured)
{
    series *marks = chart_add(plot, SERIES_INSTANTS, "attack pulse", PEN_ATTACK);
    for (const slice *each = run->slices; each < run->slices + run->slice_count; each++) {
        add_time(plot, marks, of_featured ? each->featured_attack : each->attack, (double)NAN);
    }
}

static chart *arc_chart(const recording *run, const recording *unharmed, pco_ticks from,
                        axis_kind kind, bool of_neighbours)
{
    const bool in_seconds = run->units.in_seconds;
    chart *plot =
        time_chart(from, run->end, kind, in_seconds ? "Containing arc" : "Containing arc (rad)");
    plot->y.in_seconds = in_seconds;
    if (kind == AXIS_LOG && run->info->judge == NULL) {
        chart_add_level(plot, "tolerance",
                        units_error(run->units, pco_to_radians(run->info->tolerance)));
    }
    axis_include(&plot->y, kind == AXIS_LOG ? (double)NAN : 0);
    pen solid = run_pen(run->plan);
    solid.dash = "none";
    series *line = chart_add(plot, SERIES_LINE, "arc", solid);
    line->key = unharmed != NULL ? "with attackers" : NULL;
    add_arc_line(plot, run, of_neighbours, line);
    if (unharmed != NULL) {
        add_arc_line(
            plot, unharmed, false,
            chart_add(plot, SERIES_LINE, "without attackers", (pen){INK, "2 2", MARKER_DOT}));
    }
    if (is_thinned(run)) {
        add_first_attacks(plot, run, of_neighbours);
    } else {
        add_kept_attacks(plot, run, SERIES_INSTANTS, of_neighbours);
    }
    return plot;
}

#define ARC_KEPT "the line is the largest arc and the band reaches down to the least"
#define ARC_MEANING "The shortest arc of the circle that holds the phase of every legitimate node."

void add_arc(page *on, const recording *run, axis_kind kind, const char *name)
{
    thin_slices(on, run, ARC_KEPT);
    chart *plot = arc_chart(run, on->unharmed, 0, kind, false);
    const char *title = kind == AXIS_LOG ? "Containing arc, log scale" : "Containing arc";
    page_figure(on, chart_finish(plot, name, title),
                kind == AXIS_LOG ? ARC_MEANING
                    " An arc of exactly 0, if there is one, lies under a "
                    "break in the axis."
                                 : ARC_MEANING);
}

void add_steady_arc(page *on, const recording *run)
{
    const pco_ticks from = run->info->duration - run->info->window;
    if (from > 0 && run->slices[run->slice_count - 1].arc.greatest > 0 &&
        run->info->window > 8 * run->slice_width) {
        thin_slices(on, run, ARC_KEPT);
        chart *plot = arc_chart(run, on->unharmed, from, AXIS_LINEAR, false);
        page_figure(on, chart_finish(plot, "arc-end", "Containing arc in the last periods"),
                    "It covers every instant, and so can exceed the gap between the firings.");
    }
}

void add_neighbour_arc(page *on, const recording *run, axis_kind kind, const char *name)
{
    if (run->featured == RECORDING_NO_NODE) {
        return;
    }
    g_autofree char *attacker = text_label(run->featured_info.name, 60);
    g_autofree char *title = g_strdup_printf("Arc of the neighbours of attacker %s%s", attacker,
                                             kind == AXIS_LOG ? ", log scale" : "");
    if (run->sees_every_move) {
        thin_slices(on, run, ARC_KEPT);
    } else {
        page_thin(
            on,
            "In a network this large it is read every %s periods, so a briefer peak may be missed.",
            text_number(pco_to_periods(run->frame_interval)).text);
    }
    page_figure(on, chart_finish(arc_chart(run, NULL, 0, kind, true), name, title),
                "Over the legitimate nodes that hear it, with its own pulses marked.");
}

void add_intervals(page *on, const recording *run)
{
    chart *plot = time_chart(0, run->end, AXIS_LINEAR, "Firing interval (periods)");
    plot->is_wide = true;
    plot->data_height = 170;
    pen dots = run_pen(run->plan);
    dots.marker = MARKER_DOT;
    chart_add_level(plot, "free period", 1);
    series *intervals = chart_add(plot, SERIES_MARKS, "interval", dots);
    for (uint32_t i = 0; i < run->slice_count; i++) {
        const extent range = run->slices[i].interval;
        if (!isnan(range.least)) {
            series_put(intervals, slice_time(run, i), range.least);
        }
        if (range.greatest > range.least) {
            series_put(intervals, slice_time(run, i), range.greatest);
        }
    }
    thin_slices(on, run, "the longest and the shortest are drawn");
    page_figure(
        on, chart_finish(plot, "intervals", "Firing intervals"),
        "The time since a node's previous firing. Of the nodes that fire at about one time, "
        "the longest and the shortest interval are drawn.");
}
