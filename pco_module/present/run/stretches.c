/* Figures of the followed nodes, one for each stretch of the run. */
#include "present/run/parts.h"

#include <math.h>

enum { MOST_CORNERS = 30000, ROW_HEIGHT = 9 };

/* A smaller change of phase is less than a third of a pixel. */
static const pco_ticks UNSEEN = PCO_PERIOD / 700;

void describe_tracks(const recording *run, GString *thinned)
{
    if (run->track_count < run->info->nodes) {
        g_string_append_printf(thinned, "%u of the %s nodes are followed. ", run->track_count,
                               text_count(run->info->nodes).text);
    }
}

static chart *new_chart(const stretch *within, axis_kind kind, const char *label)
{
    chart *plot = chart_new(AXIS_TIGHT, TIME_LABEL, kind, label);
    plot->is_wide = true;
    axis_include(&plot->x, pco_to_periods(within->start));
    axis_include(&plot->x, pco_to_periods(within->end));
    return plot;
}

static void add_times(series *to, const GArray *times, const stretch *within, double y)
{
    for (guint i = 0; i < times->len; i++) {
        const pco_ticks time = g_array_index(times, pco_ticks, i);
        if (time >= within->start && time <= within->end) {
            series_put(to, pco_to_periods(time), y);
        }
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
        pen solid = pen_of_rule(node.rule->name);
        solid.dash = "none";
        series *line = chart_add(plot, SERIES_TRACE, node.name, solid);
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
        chart *plot = new_chart(within, AXIS_PHASE, "Phase (rad)");
        plot->data_height = 190;
        describe_tracks(run, thinned);
        trace_phases(plot, run, within, thinned);
        add_times(chart_add(plot, SERIES_INSTANTS, "attack pulse", PEN_ATTACK), run->attacks,
                  within, (double)NAN);
        show(on, run, within, plot, words, thinned);
    }
}

void add_rasters(page *on, const recording *run)
{
    const char *const words[] = {
        "raster", "Firing raster",
        "One row for each node, and one mark for each pulse that it sent."};
    pen strokes = run_pen(run);
    strokes.marker = MARKER_STROKE;
    for (uint32_t s = 0; s < run->stretch_count; s++) {
        const stretch *within = &run->stretches[s];
        chart *plot = new_chart(within, AXIS_CATEGORIES, "Node");
        plot->data_height = CLAMP(run->track_count * ROW_HEIGHT, 90, 400);
        plot->if_empty = "No pulse was sent";
        series *firings = chart_add(plot, SERIES_MARKS, "firing", strokes);
        series *attacks = chart_add(plot, SERIES_MARKS, "attack pulse", PEN_ATTACK);
        for (uint32_t i = 0; i < run->track_count; i++) {
            const track *each = &run->tracks[i];
            const double row = axis_add_category(&plot->y, recording_node(run, each->node).name);
            add_times(firings, each->firings, within, row);
            add_times(attacks, each->attacks, within, row);
        }
        g_autoptr(GString) thinned = g_string_new(NULL);
        describe_tracks(run, thinned);
        if (run->has_merged_times) {
            g_string_append_printf(thinned, "A node's pulses within %s periods share a mark. ",
                                   text_number(pco_to_periods(run->least_gap)).text);
        }
        show(on, run, within, plot, words, thinned);
    }
}
