#include "summary.h"

#include "facts.h"

#include <inttypes.h>

static void add_cell_caveat(GPtrArray *caveats, const pco_cell *cell, const char *what,
                            const char *cause)
{
    g_ptr_array_add(caveats,
                    g_strdup_printf("%s%s%s: %s", what, cell->label[0] != '\0' ? " in " : "",
                                    cell->label, cause));
}

static void add_reconstructions(GPtrArray *caveats, const pco_store *store, uint32_t cell)
{
    const pco_citation *cited = NULL;
    for (uint32_t index = 0; (cited = pco_store_citation(store, cell, index)) != NULL; index++) {
        g_autofree char *caveat =
            g_strdup_printf("The rule %s is a reconstruction, not checked against its paper (%s).",
                            cited->rule, cited->source);
        if (cited->fidelity == PCO_FIDELITY_RECONSTRUCTION &&
            !g_ptr_array_find_with_equal_func(caveats, caveat, g_str_equal, NULL)) {
            g_ptr_array_add(caveats, g_steal_pointer(&caveat));
        }
    }
}

GPtrArray *cli_store_caveats(const pco_store *store)
{
    GPtrArray *caveats = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t index = 0; pco_store_cell(store, index) != NULL; index++) {
        add_reconstructions(caveats, store, index);
    }
    pco_cell all = {0};
    const pco_cell *cell = NULL;
    for (uint32_t index = 0; (cell = pco_store_cell(store, index)) != NULL; index++) {
        if (cell->skipped != NULL) {
            add_cell_caveat(caveats, cell, "Skipped the runs", cell->skipped);
        }
        if (cell->failure != NULL) {
            g_autofree char *count = g_strdup_printf("%" PRIu64 " run%s failed", cell->failed_runs,
                                                     cli_plural(cell->failed_runs));
            add_cell_caveat(caveats, cell, count, cell->failure);
        }
        all.planned_runs += cell->planned_runs;
        all.runs += cell->runs;
        all.no_opening += cell->no_opening;
    }
    if (all.runs < all.planned_runs) {
        g_ptr_array_add(caveats, g_strdup_printf("The study is unfinished: it has %" PRIu64
                                                 " of its %" PRIu64 " runs.",
                                                 all.runs, all.planned_runs));
    }
    if (all.no_opening > 0) {
        g_ptr_array_add(caveats,
                        g_strdup_printf("In %" PRIu64 " run%s the attackers found no opening and "
                                        "sent nothing, which is no proof of resilience; also try "
                                        "attack=burst and attack=random.",
                                        all.no_opening, cli_plural(all.no_opening)));
    }
    return caveats;
}
