/* Figures of the whole run, from its slices. */
#include "present/run/parts.h"

#include <math.h>

static bool is_thinned(const recording *run)
{
    return run->slice_width > run->frame_interval;
}

static char *describe_slices(const recording *run, const char *kept)
{
    return !is_thinned(run)
               ? g_strdup("")
               : g_strdup_printf("For each %s periods, %s, so every peak is kept.",
                                 text_number(pco_to_periods(run->slice_width)).text, kept);
}

static chart *new_chart(const recording *run, axis_kind kind, const char *label)
{
    chart *plot = chart_new(AXIS_TIGHT, TIME_LABEL, kind, label);
    axis_include(&plot->x, 0);
    axis_include(&plot->x, pco_to_periods(run->info->duration));
    return plot;
}

static chart *arc_chart(const recording *run, axis_kind kind, bool of_neighbours)
{
    chart *plot = new_chart(run, kind, "Containing arc (rad)");
    plot->if_empty = "No oscillator was up";
    if (kind == AXIS_LOG && run->info->tolerance > 0) {
        chart_add_level(plot, "tolerance", pco_to_radians(run->info->tolerance));
    } else {
        axis_include(&plot->y, 0);
    }
    pen solid = run_pen(run);
    solid.dash = "none";
    series *arc = chart_add(plot, SERIES_LINE, "arc", solid);
    series *attacks = chart_add(plot, SERIES_INSTANTS, "attack pulse", PEN_ATTACK);
    for (uint32_t i = 0; i < run->slice_count; i++) {
        const slice *each = &run->slices[i];
        const extent range = of_neighbours ? each->neighbour_arc : each->arc;
        const double time = recording_slice_time(run, i);
        if (is_thinned(run)) {
            series_put_range(arc, time, range.greatest, range.least, range.greatest);
            axis_include(&plot->y, range.least);
        } else {
            series_put(arc, time, range.greatest);
        }
        if (of_neighbours ? each->has_featured_attack : each->has_attack) {
            series_put(attacks, time, (double)NAN);
        }
    }
    return plot;
}

#define ARC_KEPT "the line is the largest arc and the band reaches down to the least"

void add_arc(page *on, const recording *run, axis_kind kind, const char *name)
{
    g_autofree char *thinned = describe_slices(run, ARC_KEPT);
    const char *caption =
        kind == AXIS_LOG
            ? "An arc of exactly 0, if there is one, lies under a break in the axis."
            : "The shortest arc of the circle that holds the phase of every legitimate node.";
    const char *title = kind == AXIS_LOG ? "Containing arc, log scale" : "Containing arc";
    page_figure(on, chart_finish(arc_chart(run, kind, false), name, title), caption, thinned);
}

void add_neighbour_arc(page *on, const recording *run, axis_kind kind, const char *name)
{
    if (run->featured == RECORDING_NO_NODE) {
        return;
    }
    g_autofree char *attacker = text_label(recording_node(run, run->featured).name, 60);
    g_autofree char *title = g_strdup_printf("Arc of the neighbours of attacker %s%s", attacker,
                                             kind == AXIS_LOG ? ", log scale" : "");
    g_autofree char *thinned =
        run->sees_every_move
            ? describe_slices(run, ARC_KEPT)
            : g_strdup_printf("In a network this large it is read every %s periods, so a "
                              "briefer peak may be missed.",
                              text_number(pco_to_periods(run->frame_interval)).text);
    page_figure(on, chart_finish(arc_chart(run, kind, true), name, title),
                "Over the legitimate nodes that hear it, with its own pulses marked.", thinned);
}

void add_intervals(page *on, const recording *run)
{
    chart *plot = new_chart(run, AXIS_LINEAR, "Firing interval (periods)");
    plot->is_wide = true;
    plot->data_height = 170;
    pen dots = run_pen(run);
    dots.marker = MARKER_DOT;
    chart_add_level(plot, "free period", 1);
    series *intervals = chart_add(plot, SERIES_MARKS, "interval", dots);
    for (uint32_t i = 0; i < run->slice_count; i++) {
        const extent range = run->slices[i].interval;
        if (!isnan(range.least)) {
            series_put(intervals, recording_slice_time(run, i), range.least);
        }
        if (range.greatest > range.least) {
            series_put(intervals, recording_slice_time(run, i), range.greatest);
        }
    }
    g_autofree char *thinned = describe_slices(run, "the longest and the shortest are drawn");
    const char *caption =
        intervals->points->len == 0
            ? "No node fired twice."
            : "The time since a node's previous firing. Of the nodes that fire at "
              "about one time, the longest and the shortest interval are drawn.";
    page_figure(on, chart_finish(plot, "intervals", "Firing intervals"), caption, thinned);
}
