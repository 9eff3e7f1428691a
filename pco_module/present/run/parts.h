/* The parts of a run's page. The paper's page shows some of them too, so those take a name. */
#ifndef PCO_PRESENT_RUN_PARTS_H
#define PCO_PRESENT_RUN_PARTS_H

#include "present/page.h"
#include "present/plot/chart.h"
#include "present/run/recording.h"

/* The verdict, the guarantee, and the caveats. */
void add_summary(page *on, const recording *run);
void add_measures(page *on, const recording *run);

void add_network(page *on, const recording *run, const char *name);

/* A figure for each stretch. */
void add_phases(page *on, const recording *run, const char *name);
void add_rasters(page *on, const recording *run);

/* `kind` is AXIS_LINEAR or AXIS_LOG. The second adds nothing without an attacker. */
void add_arc(page *on, const recording *run, axis_kind kind, const char *name);
void add_neighbour_arc(page *on, const recording *run, axis_kind kind, const char *name);

void add_intervals(page *on, const recording *run);
void add_outcomes(page *on, const recording *run);
void add_player(page *on, const recording *run);

/* The pen of the rule that the oscillators run; a plain one if they differ. */
pen run_pen(const recording *run);

/* Appends, for a caption, which nodes are followed if not all are. */
void describe_tracks(const recording *run, GString *thinned);

#endif
