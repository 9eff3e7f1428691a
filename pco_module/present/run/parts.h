/* The parts of a run's page. Other pages show some of them too, so those take a name. */
#ifndef PCO_PRESENT_RUN_PARTS_H
#define PCO_PRESENT_RUN_PARTS_H

#include "present/facts.h"
#include "present/page.h"
#include "present/plot/chart.h"
#include "present/run/recording.h"

/* Runs the plan on the native engine, and adds the figures of its phases, arc and firings. Their
 * names start with `prefix`. */
pco_status page_run(page *on, const pco_plan *plan, const char *prefix, pco_error *error);

/* Makes the plan the setting of the figures that follow. */
void page_set_plan(page *on, const pco_plan *plan);

void add_network(page *on, const pco_plan *plan, const char *name);

/* A figure for each stretch. */
void add_phases(page *on, const recording *run, const char *name);
void add_rasters(page *on, const recording *run, const char *name);

/* `kind` is AXIS_LINEAR or AXIS_LOG. The second adds nothing without an attacker. */
void add_arc(page *on, const recording *run, axis_kind kind, const char *name);
void add_neighbour_arc(page *on, const recording *run, axis_kind kind, const char *name);

/* The arc in the window, on a scale of its own; nothing where it is 0. */
void add_steady_arc(page *on, const recording *run);

void add_intervals(page *on, const recording *run);
void add_player(page *on, const recording *run);

/* The pen of the rule that the oscillators run; a plain one if they differ. */
pen run_pen(const pco_plan *plan);

/* Tells the next caption how many nodes are followed, unless all are. */
void thin_tracks(page *on, const recording *run);

#endif
