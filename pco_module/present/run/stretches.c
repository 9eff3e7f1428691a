/* Figures of the followed nodes, one for each stretch of the run. */
#include "present/run/parts.h"
#include "scenario/plan.h"

#include <math.h>

enum { MOST_CORNERS = 30000, ROW_HEIGHT = 9 };

/* A smaller change of phase is less than a third of a pixel. */
static const pco_ticks UNSEEN = PCO_PERIOD / 700;

pen run_pen(const recording *run)
{
    const pco_rule *shared = NULL;
    for (uint32_t i = 0; i < run->info->nodes; i++) {
        const pco_rule *rule = recording_node(run, i).rule;
        if (rule != NULL && shared != NULL && strcmp(rule->name, shared->name) != 0) {
            return PEN_PLAIN;
        }
        shared = rule != NULL ? rule : shared;
    }
    return shared != NULL ? pen_of_rule(shared->name) : PEN_PLAIN;
}

void describe_tracks(const recording *run, GString *thinned)
{
    if (run->track_count < run->info->nodes) {
        g_string_append_printf(thinned, "%u of the %s nodes are followed. ", run->track_count,
                               text_count(run->info->nodes).text);
    }
}

static chart *new_stretch_chart(const recording *run, const stretch *within, axis_kind kind,
                                const char *label)
{
    chart *plot = chart_new(AXIS_TIGHT, TIME_LABEL, kind, label);
    plot->is_wide = true;
    axis_include(&plot->x, pco_to_periods(within->start));
    axis_include(&plot->x, pco_to_periods(CLAMP(run->end, within->start, within->end)));
    return plot;
}

static void add_time(series *to, pco_ticks time, const stretch *within, double y)
{
    if (time >= within->start && time <= within->end) {
        series_put(to, pco_to_periods(time), y);
    }
}

/* On the row of its sender, or along the top edge. */
static void add_stretch_attacks(chart *plot, const recording *run, const stretch *within,
                                series_kind kind)
{
    series *marks = chart_add(plot, kind, "attack pulse", PEN_ATTACK);
    for (guint i = 0; i < run->attacks->len; i++) {
        const attack_pulse *pulse = &g_array_index(run->attacks, attack_pulse, i);
        add_time(marks, pulse->time, within, kind == SERIES_MARKS ? pulse->track : (double)NAN);
    }
}

/* Names and shows the figure of one stretch. */
static void show(page *on, const recording *run, const stretch *within, chart *plot,
                 const char *const words[3], GString *thinned)
{
    const bool is_first = within == run->stretches;
    g_autofree char *name = g_strconcat(words[0], is_first ? "" : "-end", NULL);
    g_autoptr(GString) title = g_string_new(words[1]);
    if (run->stretch_count > 1) {
        g_string_append(title, is_first ? ", at the start" : ", at the end");
        g_string_append_printf(thinned, "Only periods %s to %s are shown.",
                               text_digits(pco_to_periods(within->start), 9).text,
                               text_digits(pco_to_periods(within->end), 9).text);
    }
    page_figure(on, chart_finish(plot, name, title->str), words[2], thinned->str);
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
        const double time = recording_frame_time(run, within, step);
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

static void trace_phases(chart *plot, const recording *run, const stretch *within, GString *thinned)
{
    g_autoptr(GHashTable) rules = g_hash_table_new(g_str_hash, g_str_equal);
    guint corners = 0;
    for (uint32_t i = 0; i < run->track_count; i++) {
        const pco_node_info node = recording_node(run, run->tracks[i].node);
        if (node.rule == NULL) {
            continue;
        }
        if (corners > MOST_CORNERS / run->stretch_count) {
            g_string_append_printf(thinned, "The first %u oscillators are drawn. ",
                                   plot->series->len);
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
        g_autoptr(GString) thinned = g_string_new(NULL);
        chart *plot = new_stretch_chart(run, within, AXIS_PHASE, "Phase (rad)");
        plot->data_height = 190;
        describe_tracks(run, thinned);
        trace_phases(plot, run, within, thinned);
        add_stretch_attacks(plot, run, within, SERIES_INSTANTS);
        show(on, run, within, plot, words, thinned);
    }
}

void add_rasters(page *on, const recording *run, const char *name)
{
    const char *const words[] = {
        name, "Firing raster", "One row for each node, and one mark for each pulse that it sent."};
    pen strokes = run_pen(run);
    strokes.marker = MARKER_STROKE;
    for (uint32_t s = 0; s < run->stretch_count; s++) {
        const stretch *within = &run->stretches[s];
        chart *plot = new_stretch_chart(run, within, AXIS_CATEGORIES, "Node");
        plot->data_height = CLAMP(run->track_count * ROW_HEIGHT, 90, 400);
        series *firings = chart_add(plot, SERIES_MARKS, "firing", strokes);
        for (uint32_t i = 0; i < run->track_count; i++) {
            const track *each = &run->tracks[i];
            const double row = axis_add_category(&plot->y, recording_node(run, each->node).name);
            for (guint k = 0; k < each->firings->len; k++) {
                add_time(firings, g_array_index(each->firings, pco_ticks, k), within, row);
            }
        }
        add_stretch_attacks(plot, run, within, SERIES_MARKS);
        g_autoptr(GString) thinned = g_string_new(NULL);
        describe_tracks(run, thinned);
        if (run->has_merged_times) {
            g_string_append_printf(thinned, "A node's pulses within %s periods share a mark. ",
                                   text_number(pco_to_periods(run->least_gap)).text);
        }
        show(on, run, within, plot, words, thinned);
    }
}
