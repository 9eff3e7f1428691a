#include "base/table.h"
#include "setup.h"

#include <inttypes.h>

static void describe(const char *path, const pco_store *store)
{
    uint64_t runs = 0;
    uint64_t planned = 0;
    const pco_cell *cell = NULL;
    for (uint32_t index = 0; (cell = pco_store_cell(store, index)) != NULL; index++) {
        runs += cell->runs + cell->unsuitable_runs;
        planned += cell->planned_runs;
    }
    g_autofree char *name = escape_controls(path);
    printf("%s holds %" PRIu64 " of the study's %" PRIu64 " run%s.\n", name, runs, planned,
           planned == 1 ? "" : "s");
    if (runs < planned) {
        cli_warn("%" PRIu64 " missing; merge the other shards, or run the study on this store",
                 planned - runs);
    }
}

static pco_status run(cli_call *call, pco_error *error)
{
    const char *path = cli_value(call, "output");
    g_autoptr(pco_store) store = NULL;
    TRY(pco_store_merge(path, call->operands, error));
    TRY(pco_store_open(path, &store, error));
    describe(path, store);
    return PCO_OK;
}

static const cli_option OPTIONS[] = {
    {.name = "output",
     .value = "STORE",
     .letter = 'o',
     .is_required = true,
     .help = "The store to make, or to add to."},
};

static const cli_example EXAMPLES[] = {
    {"pco merge shard-1.db shard-2.db shard-3.db -o delay.db", "Joins the shards of a job array."},
};

const cli_command command_merge = {
    .name = "merge",
    .place = 42,
    .summary = "Join the stores of one study",
    .description = "Joins stores that have the same inputs, such as those of 'pco study --shard'. "
                   "The results are the same as if one command had done all the runs. A run that "
                   "is in several stores counts once. If any store is refused, nothing changes.",
    .operands = "STORE...",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
