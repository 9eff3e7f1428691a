/* How the cells of a store map onto panels, series and axes. */
#ifndef PCO_PRESENT_STUDY_LAYOUT_H
#define PCO_PRESENT_STUDY_LAYOUT_H

#include "present/page.h"
#include "present/plot/chart.h"
#include "study/groups.h"

#define NO_AXIS UINT32_MAX

/* 1 for NO_AXIS, and the place of a cell on it is 0. */
uint32_t layout_value_count(const pco_store *store, uint32_t along);
uint32_t layout_place(const pco_store *store, uint32_t cell, uint32_t along);

/* The axis that tells rules apart, `rule` or `variant`; or NO_AXIS. */
uint32_t layout_rule_axis(const pco_store *store);

/* The axis with the most values apart from `taken`, where numbers go before names; or NO_AXIS. */
uint32_t layout_best_axis(const pco_store *store, uint32_t taken);

/* The axis that the series of a figure follow, when `x` is taken. */
uint32_t layout_series_axis(const pco_store *store, uint32_t x);

/* Whether the values differ in one number only, perhaps with a unit or as the last part of a
 * distribution. */
bool layout_is_numeric(const pco_store *store, uint32_t along);

/* Both set up `to` for a varied attribute. The first gives categories. The second gives numbers
 * if it can, and returns the position of each value, or NaN if it is left out; free that with
 * g_free. */
void layout_name_axis(const pco_store *store, uint32_t along, axis *to);
double *layout_measure_axis(const pco_store *store, uint32_t along, axis *to, GString *thinned);

/* Leaves at most `most` panels, spread evenly, and then says so in `thinned`. */
void layout_thin_panels(GPtrArray *panels, uint32_t most, GString *thinned);

/* For each cell, the one to compare it with, or PCO_NO_CELL; free the array with g_free. With a
 * `name` to set, a study without a baseline gets one: `conventional`, or else a first value. */
uint32_t *layout_baselines(const pco_store *store, char **name);

/* Adds a series for each value of an axis, and returns them by place; free the array with g_free.
 * Where there are too many, some are NULL and `thinned` says so. */
series **layout_add_series(const pco_store *store, const cell_group *within, uint32_t along,
                           series_kind kind, chart *plot, GString *thinned);

bool cell_is_reconstructed(const pco_store *store, uint32_t cell);

#endif
