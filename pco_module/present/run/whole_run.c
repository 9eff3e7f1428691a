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

static chart *new_chart(const recording *run, pco_ticks from, axis_kind kind, const char *label)
{
    chart *plot = chart_new(AXIS_TIGHT, TIME_LABEL, kind, label);
    axis_include(&plot->x, pco_to_periods(from));
    axis_include(&plot->x, pco_to_periods(run->end));
    return plot;
}

static void add_arc_line(chart *plot, const recording *run, bool of_neighbours, series *line)
{
    for (uint32_t i = 0; i < run->slice_count; i++) {
        const extent range = of_neighbours ? run->slices[i].neighbour_arc : run->slices[i].arc;
        const double time = recording_slice_time(run, i);
        const double greatest = units_error(run->units, range.greatest);
        const double least = is_thinned(run) ? units_error(run->units, range.least) : (double)NAN;
        if (time >= plot->x.least && !(isnan(greatest) && time > plot->x.greatest)) {
            series_put_range(line, time, greatest, least, is_thinned(run) ? greatest : least);
            axis_include(&plot->y, least);
        }
    }
}

static void add_attack_time(chart *plot, series *marks, pco_ticks time)
{
    if (time != PCO_NEVER && pco_to_periods(time) >= plot->x.least) {
        series_put(marks, pco_to_periods(time), (double)NAN);
    }
}

/* Those that the other figures have; or, of a long run, the first of each slice. */
static void add_attacks(chart *plot, const recording *run, bool of_featured)
{
    series *marks = chart_add(plot, SERIES_INSTANTS, "attack pulse", PEN_ATTACK);
    for (uint32_t i = 0; is_thinned(run) && i < run->slice_count; i++) {
        add_attack_time(plot, marks,
                        of_featured ? run->slices[i].featured_attack : run->slices[i].attack);
    }
    for (guint i = 0; !is_thinned(run) && i < run->attacks->len; i++) {
        const attack_pulse *pulse = &g_array_index(run->attacks, attack_pulse, i);
        if (!of_featured || run->tracks[pulse->track].node == run->featured) {
            add_attack_time(plot, marks, pulse->time);
        }
    }
}

static chart *arc_chart(const recording *run, const recording *unharmed, pco_ticks from,
                        axis_kind kind, bool of_neighbours)
{
    const bool in_seconds = run->units.in_seconds;
    chart *plot =
        new_chart(run, from, kind, in_seconds ? "Containing arc" : "Containing arc (rad)");
    plot->y.in_seconds = in_seconds;
    if (kind == AXIS_LOG && run->info->judge == NULL) {
        chart_add_level(plot, "tolerance",
                        units_error(run->units, pco_to_radians(run->info->tolerance)));
    }
    axis_include(&plot->y, kind == AXIS_LOG ? (double)NAN : 0);
    pen solid = run_pen(run);
    solid.dash = "none";
    series *line = chart_add(plot, SERIES_LINE, "arc", solid);
    line->key = unharmed != NULL ? "with attackers" : NULL;
    add_arc_line(plot, run, of_neighbours, line);
    if (unharmed != NULL) {
        add_arc_line(
            plot, unharmed, false,
            chart_add(plot, SERIES_LINE, "without attackers", (pen){INK, "2 2", MARKER_DOT}));
    }
    add_attacks(plot, run, of_neighbours);
    return plot;
}

#define ARC_KEPT "the line is the largest arc and the band reaches down to the least"
#define ARC_MEANING "The shortest arc of the circle that holds the phase of every legitimate node."

void add_arc(page *on, const recording *run, const recording *unharmed, axis_kind kind,
             const char *name)
{
    g_autofree char *thinned = describe_slices(run, ARC_KEPT);
    chart *plot = arc_chart(run, unharmed, 0, kind, false);
    const char *title = kind == AXIS_LOG ? "Containing arc, log scale" : "Containing arc";
    page_figure(on, chart_finish(plot, name, title),
                kind == AXIS_LOG ? ARC_MEANING
                    " An arc of exactly 0, if there is one, lies under a "
                    "break in the axis."
                                 : ARC_MEANING,
                thinned);
}

void add_steady_arc(page *on, const recording *run, const recording *unharmed, const char *name)
{
    const pco_ticks from = run->info->duration - run->info->window;
    if (from > 0 && run->slices[run->slice_count - 1].arc.greatest > 0 &&
        run->info->window > 8 * run->slice_width) {
        g_autofree char *thinned = describe_slices(run, ARC_KEPT);
        chart *plot = arc_chart(run, unharmed, from, AXIS_LINEAR, false);
        page_figure(on, chart_finish(plot, name, "Containing arc in the last periods"),
                    "It covers every instant, and so can exceed the gap between the firings.",
                    thinned);
    }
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
    page_figure(on, chart_finish(arc_chart(run, NULL, 0, kind, true), name, title),
                "Over the legitimate nodes that hear it, with its own pulses marked.", thinned);
}

void add_intervals(page *on, const recording *run)
{
    chart *plot = new_chart(run, 0, AXIS_LINEAR, "Firing interval (periods)");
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
    page_figure(
        on, chart_finish(plot, "intervals", "Firing intervals"),
        "The time since a node's previous firing. Of the nodes that fire at about one time, "
        "the longest and the shortest interval are drawn.",
        thinned);
}
