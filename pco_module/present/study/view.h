/* A store as it is shown: its measures in the user's units, and its varied attributes as axes.
 * The parts of a study's answer and of its page are made from this view. The paper's page shows
 * some of them too. */
#ifndef PCO_PRESENT_STUDY_VIEW_H
#define PCO_PRESENT_STUDY_VIEW_H

#include "present/answer.h"
#include "present/page.h"
#include "present/plot/chart.h"
#include "study/store.h"

#define NO_AXIS UINT32_MAX

/* The values of a varied attribute as numbers. Both members are NULL unless the values differ in
 * one number only, perhaps with a unit or as the last part of a distribution. */
typedef struct {
    char *label; /* such as "greatest delay (ms)" */
    double *numbers;
} numeric_axis;

typedef struct {
    pco_store *store;
    const pco_fields *fields;
    uint32_t cells;
    bool in_seconds;        /* errors are shown in seconds, in every cell alike */
    GHashTable *statistics; /* for each field an array by cell, since each costs a sort */
    numeric_axis *numeric;  /* one for each axis */
    uint32_t rule_axis;     /* `rule` or else `variant`, if it has several values; or NO_AXIS */
    uint32_t main_axis;     /* the x axis of the figures, or NO_AXIS if nothing was varied */

    /* A read of the store that fails leaves its error here. Check it once, at the end. */
    pco_error failure;
} study_view;

study_view study_view_of(pco_store *store);
void study_view_clear(study_view *study);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(study_view, study_view_clear)

pco_status study_view_status(const study_view *study, pco_error *error);

/* In the field's own unit. They last as long as the view. */
const pco_statistics *measure_statistics(study_view *study, const pco_field *field, uint32_t cell);

/* What a cell's values are multiplied by to be shown. */
double measure_factor(const study_view *study, const pco_field *field, uint32_t cell);

/* A cell's mean as it is shown, and such a value in words. */
pco_estimate measure_mean(study_view *study, const pco_field *field, uint32_t cell);
phrase measure_text(const study_view *study, const pco_field *field, pco_estimate shown);

/* Whether the field is a measure, and some cell has a mean other than 0 that says anything. */
bool measure_is_informative(study_view *study, const pco_field *field);

bool cell_is_reconstructed(const pco_store *store, uint32_t cell);

/* NO_AXIS counts as an axis with one value, which every cell has. */
uint32_t varied_count(const study_view *study, uint32_t along);
uint32_t varied_place(const study_view *study, uint32_t cell, uint32_t along);
bool varied_is_numeric(const study_view *study, uint32_t along);

/* The axis with the most values apart from `taken`, where numbers go before names; or NO_AXIS. */
uint32_t varied_best_axis(const study_view *study, uint32_t taken);

/* The axis that the series of a figure follow, when `x` is taken. */
uint32_t varied_series_axis(const study_view *study, uint32_t x);

/* The choice that has this place, such as "cutoff with coupling=0.3". Free it with g_free. */
char *text_choice(const study_view *study, const cell_ranking *of, guint index);

/* Says which cells are best, or how the only cell did, and puts `winners` into the JSON. */
void answer_headline(pco_answer *answer, study_view *study, const GPtrArray *rankings);

/* What a reader must know, and the means do not say. */
void answer_study_caveats(pco_answer *answer, study_view *study);

/* Tables of at most `most` rows: each cell's means, and each cell minus its baseline. The second
 * has a default for a study that has no baseline but varies something. */
void answer_means(pco_answer *answer, study_view *study, uint32_t most);
void answer_differences(pco_answer *answer, study_view *study, uint32_t most);

/* Makes these cells the setting of the figures that follow. */
void page_set_cells(page *on, const pco_store *store, const GArray *cells);

/* `kind` is AXIS_LINEAR or AXIS_LOG. */
void add_error_over_time(page *on, study_view *study, axis_kind kind, chart_layout layout,
                         const char *name);

/* A measure against the varied attribute `x`. A NULL field stands for the share of runs that
 * synchronized. A prominent measure spans the page, if one figure holds it. */
void add_sweep(page *on, study_view *study, const pco_field *field, const char *name, uint32_t x,
               bool is_prominent);

/* A measure over two varied numbers, where the study has them. */
bool study_has_heat_maps(const study_view *study);
void add_heat_maps(page *on, study_view *study, const pco_field *field, const char *name);

#endif
