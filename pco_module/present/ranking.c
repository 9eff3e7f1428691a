#include "present/ranking.h"

#include "present/plot/chart.h"

void page_ranking(page *on, const ranking_figure *shown)
{
    const pen pens[] = {{"#0072b2", "none", MARKER_CIRCLE}, {FAINT_INK, "none", MARKER_CROSS}};
    chart *plot = chart_new(AXIS_CATEGORIES, "entry", AXIS_LINEAR, shown->axis);
    plot->layout = CHART_ROWS;
    plot->is_wide = true;
    plot->y.in_seconds = shown->in_seconds;
    for (uint32_t row = 0; row < shown->count; row++) {
        axis_add_category(&plot->x, shown->rows[row].label);
    }
    for (uint32_t s = 0; s < (shown->series[1] != NULL ? 2 : 1); s++) {
        const bool is_named = shown->series[s] != NULL;
        series *marks =
            chart_add(plot, SERIES_INTERVALS, is_named ? shown->series[s] : "mean", pens[s]);
        marks->key = is_named ? marks->key : NULL;
        for (uint32_t row = 0; row < shown->count; row++) {
            const pco_estimate found = shown->rows[row].values[s];
            /* An interval can reach below 0 where no value does. */
            series_put_range(marks, row, found.value,
                             found.value >= 0 && found.low < 0 ? 0 : found.low, found.high);
        }
    }
    chart_choose_scale(plot);
    page_figure(on, chart_finish(plot, shown->name, shown->title), shown->caption, NULL);
}
