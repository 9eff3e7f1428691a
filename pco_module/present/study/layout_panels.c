/* Which cells share a figure, and how its series look. */
#include "present/study/layout.h"

#include <string.h>

enum { MOST_RULES = 16, MOST_SERIES = 7 };

/* Picks `most` of `count` places, the first and the last among them. */
static bool is_picked(uint64_t place, uint64_t count, uint64_t most)
{
    return count <= most || place == 0 ||
           place * (most - 1) / (count - 1) != (place - 1) * (most - 1) / (count - 1);
}

void layout_thin_panels(GPtrArray *panels, uint32_t most, GString *thinned)
{
    const guint count = panels->len;
    for (guint i = count; i > 0; i--) {
        if (!is_picked(i - 1, count, most)) {
            g_ptr_array_remove_index(panels, i - 1);
        }
    }
    if (panels->len < count) {
        g_string_append_printf(thinned, "%u of the %u combinations of the other values are drawn. ",
                               panels->len, count);
    }
}

static char *pair_by_default(const pco_store *store, uint32_t *baselines)
{
    const uint32_t along = layout_series_axis(store, NO_AXIS);
    if (along == NO_AXIS) {
        return NULL;
    }
    const pco_axis *varied = pco_store_axis(store, along);
    uint32_t place = varied->value_count - 1;
    while (place > 0 && strcmp(varied->values[place], "conventional") != 0) {
        place--;
    }
    g_autoptr(GPtrArray) panels = cell_groups(store, axis_bit(along));
    for (guint p = 0; p < panels->len; p++) {
        const GArray *cells = ((const cell_group *)panels->pdata[p])->cells;
        uint32_t baseline = PCO_NO_CELL;
        for (guint i = 0; i < cells->len; i++) {
            const uint32_t cell = g_array_index(cells, uint32_t, i);
            baseline = layout_place(store, cell, along) == place ? cell : baseline;
        }
        for (guint i = 0; i < cells->len; i++) {
            baselines[g_array_index(cells, uint32_t, i)] = baseline;
        }
    }
    return g_strconcat(varied->name, "=", varied->values[place], NULL);
}

uint32_t *layout_baselines(const pco_store *store, char **name)
{
    const pco_store_info *info = pco_store_describe(store);
    uint32_t *baselines = g_new(uint32_t, info->cell_count + 1);
    for (uint32_t cell = 0; cell < info->cell_count; cell++) {
        baselines[cell] = pco_store_cell(store, cell)->baseline;
    }
    if (name != NULL) {
        *name =
            info->baseline != NULL ? g_strdup(info->baseline) : pair_by_default(store, baselines);
    }
    return baselines;
}

static const char *rule_of(const pco_store *store, uint32_t cell)
{
    const pco_axis *each = NULL;
    for (uint32_t i = 0; (each = pco_store_axis(store, i)) != NULL; i++) {
        if (strcmp(each->name, "rule") == 0) {
            return pco_store_cell(store, cell)->values[i];
        }
    }
    const pco_citation *first = pco_store_citation(store, cell, 0);
    return first != NULL ? first->rule : "";
}

/* A rule keeps its colour. Series of one rule differ in dashes and markers, or, if there is no
 * other rule to tell it from, in colours that no rule has. */
static pen choose_pen(const pco_store *store, const GArray *cells, guint index)
{
    const char *rule = rule_of(store, g_array_index(cells, uint32_t, index));
    guint alike = 0;
    for (guint i = 0; i < cells->len; i++) {
        alike += strcmp(rule, rule_of(store, g_array_index(cells, uint32_t, i))) == 0 ? 1 : 0;
    }
    pen chosen = alike == 1 ? pen_of_rule(rule) : pen_of_rank(index);
    chosen.colour = alike < cells->len ? pen_of_rule(rule).colour : chosen.colour;
    return chosen;
}

/* Rules have more colours than there are markers, and a plug-in's dashes follow from its name. In
 * grey, the series of one figure must still differ. */
static pen unlike_the_others(const chart *plot, pen wanted)
{
    for (uint32_t rank = 0; rank < MOST_SERIES; rank++) {
        const pen tried = wanted;
        for (guint i = 0; i < plot->series->len; i++) {
            const pen taken = ((series *)plot->series->pdata[i])->pen;
            wanted.dash =
                strcmp(taken.dash, tried.dash) == 0 ? pen_of_rank(rank).dash : wanted.dash;
            wanted.marker = taken.marker == tried.marker ? pen_of_rank(rank).marker : wanted.marker;
        }
    }
    return wanted;
}

static char *series_name(const pco_store *store, uint32_t cell, uint32_t along)
{
    const char *note = cell_is_reconstructed(store, cell) ? " (reconstruction)" : "";
    if (along == NO_AXIS) {
        return g_strconcat(rule_of(store, cell), note, NULL);
    }
    const char *value = pco_store_cell(store, cell)->values[along];
    return along == layout_rule_axis(store)
               ? g_strconcat(value, note, NULL)
               : g_strconcat(pco_store_axis(store, along)->name, " = ", value, note, NULL);
}

series **layout_add_series(const pco_store *store, const cell_group *within, uint32_t along,
                           series_kind kind, chart *plot, GString *thinned)
{
    const uint32_t count = layout_value_count(store, along);
    const uint32_t most = along == layout_rule_axis(store) ? MOST_RULES : MOST_SERIES;
    g_autofree bool *is_listed = g_new0(bool, count);
    g_autoptr(GArray) examples = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (guint i = 0; i < within->cells->len; i++) {
        const uint32_t cell = g_array_index(within->cells, uint32_t, i);
        const uint32_t place = layout_place(store, cell, along);
        if (!is_listed[place] && is_picked(place, count, most) &&
            pco_store_cell(store, cell)->skipped == NULL) {
            is_listed[place] = true;
            g_array_append_val(examples, cell);
        }
    }
    series **by_place = g_new0(series *, count);
    for (guint i = 0; i < examples->len; i++) {
        const uint32_t cell = g_array_index(examples, uint32_t, i);
        g_autofree char *name = series_name(store, cell, along);
        by_place[layout_place(store, cell, along)] =
            chart_add(plot, kind, name, unlike_the_others(plot, choose_pen(store, examples, i)));
    }
    if (count > most) {
        g_string_append_printf(thinned, "%u of the %u values of %s are drawn. ", most, count,
                               pco_store_axis(store, along)->name);
    }
    return by_place;
}
