/* The page of a study. */
#include "base/error.h"
#include "present/report.h"
#include "present/study/parts.h"

enum { MOST_NOTES = 12 };

static void add_rule_caveats(page *on, const pco_store *store)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t cell = 0; cell < pco_store_describe(store)->cell_count; cell++) {
        const pco_citation *each = NULL;
        for (uint32_t i = 0; (each = pco_store_citation(store, cell, i)) != NULL; i++) {
            if (g_hash_table_add(seen, (gpointer)each->rule)) {
                report_rule_caveats(on, each->rule, each->fidelity);
            }
        }
    }
}

void add_study_caveats(page *on, const pco_store *store)
{
    uint64_t planned = 0;
    uint64_t finished = 0;
    uint64_t no_opening = 0;
    uint32_t notes = 0;
    const pco_cell *cell = NULL;
    for (uint32_t i = 0; (cell = pco_store_cell(store, i)) != NULL; i++) {
        planned += cell->planned_runs;
        finished += cell->runs;
        no_opening += cell->no_opening;
        const char *trouble = cell->skipped != NULL ? cell->skipped : cell->failure;
        if (trouble != NULL && notes++ < MOST_NOTES) {
            page_caveat(on, "%s %s: %s", cell->skipped != NULL ? "Skipped" : "A failure in",
                        *cell->label != '\0' ? cell->label : "the only cell", trouble);
        }
    }
    if (notes > MOST_NOTES) {
        page_caveat(on, "%u more cells were skipped or had a failure.", notes - MOST_NOTES);
    }
    if (finished < planned) {
        page_caveat(on, "This study is unfinished: the page shows %s of its %s runs.",
                    text_count(finished).text, text_count(planned).text);
    }
    if (no_opening > 0) {
        page_caveat(
            on,
            "In %s of %s runs the attackers found no opening and sent nothing. Such a run "
            "is no evidence of resilience: also compare under the attacks burst and random.",
            text_count(no_opening).text, text_count(finished).text);
    }
    add_rule_caveats(on, store);
}

static char *title_of(const pco_store *store)
{
    const uint32_t axes = pco_store_describe(store)->axis_count;
    GString *title = g_string_new(axes > 0 ? "A study over " : "A study of one scenario");
    for (uint32_t i = 0; i < axes; i++) {
        text_separate(title, i, axes);
        g_string_append(title, pco_store_axis(store, i)->name);
    }
    return g_string_free(title, FALSE);
}

pco_status pco_report_of_store(pco_store *store, pco_report **report, pco_error *error)
{
    const pco_store_info *info = pco_store_describe(store);
    g_autofree char *title = title_of(store);
    g_autoptr(pco_report) made = report_new(title);
    page *on = &made->content;
    *report = NULL;

    page_section(on, "summary", "Summary");
    page_paragraph(on, "%s cell%s, run by pco %s%s", text_count(info->cell_count).text,
                   text_plural(info->cell_count), info->version,
                   info->commands[0] != NULL ? " with:" : ".");
    for (const char *const *command = info->commands; *command != NULL; command++) {
        page_command(on, *command);
    }
    add_study_caveats(on, store);
    TRY(add_cell_table(on, store, error));
    TRY(add_comparisons(on, store, error));

    page_section(on, "error", "Error over time");
    TRY(add_error_over_time(on, store, ON_LINEAR_SCALE | ON_LOG_SCALE, "error-over-time", error));
    TRY(add_sweeps(on, store, error));
    TRY(add_heat_maps(on, store, error));
    *report = g_steal_pointer(&made);
    return PCO_OK;
}
