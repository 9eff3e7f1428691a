#include "study/study.h"
#include "setup.h"

#include <inttypes.h>

typedef pco_status (*sweep_call)(pco_study *study, const char *name, const char *text,
                                 pco_error *error);

/* Each use of the option is a name, the separator and some text. */
static pco_status add_each(const cli_call *call, const char *option, char separator,
                           const char *example, sweep_call add, pco_study *study, pco_error *error)
{
    for (const char **given = cli_values(call, option); *given != NULL; given++) {
        const char *end = *given + strcspn(*given, ":=");
        if (*end != separator || end == *given) {
            return error_set(error, PCO_BAD_INPUT, "--%s %s: write it like --%s %s", option, *given,
                             option, example);
        }
        g_autofree char *name = g_strstrip(g_strndup(*given, (size_t)(end - *given)));
        if (add(study, name, end + 1, error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "--%s", option);
        }
    }
    return PCO_OK;
}

static pco_status set_shard(const cli_call *call, pco_study *study, pco_error *error)
{
    g_auto(GStrv) parts = g_strsplit(cli_value(call, "shard"), "/", -1);
    guint64 shard = 0;
    guint64 count = 0;
    if (g_strv_length(parts) != 2 ||
        !g_ascii_string_to_unsigned(parts[0], 10, 0, UINT32_MAX, &shard, NULL) ||
        !g_ascii_string_to_unsigned(parts[1], 10, 0, UINT32_MAX, &count, NULL)) {
        return error_set(error, PCO_BAD_INPUT, "--shard %s: write it like --shard 2/8",
                         cli_value(call, "shard"));
    }
    if (!cli_has(call, "store")) {
        return error_set(error, PCO_BAD_INPUT, "--shard needs a --store to keep its runs in");
    }
    if (count == 0 || shard > count) {
        return error_set(error, PCO_BAD_INPUT,
                         "--shard: there is no shard %" PRIu64 " of %" PRIu64
                         "; K/N needs K from 1 to N",
                         shard, count);
    }
    study->shard = (uint32_t)(shard % count);
    study->shard_count = (uint32_t)count;
    return PCO_OK;
}

static pco_status set_sweep(const cli_call *call, pco_study *study, pco_error *error)
{
    TRY(add_each(call, "variant", ':', "'fast: rule=cutoff; coupling=0.6'", pco_study_add_variant,
                 study, error));
    TRY(add_each(call, "vary", '=', "coupling=0.3,0.6", pco_study_vary, study, error));
    TRY(cli_number(call, "runs", 1, PCO_STUDY_MAX_RUNS, &study->runs, error));
    if (cli_has(call, "baseline")) {
        pco_study_set_baseline(study, cli_value(call, "baseline"));
    }
    return PCO_OK;
}

static pco_status define(cli_call *call, pco_study **study, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(cli_scenario(call, call->operands[0], &scenario, error));
    TRY(pco_study_new(scenario, study, error));
    TRY(set_sweep(call, *study, error));
    TRY(cli_engine(call, &(*study)->engine, error));
    TRY(cli_has(call, "jobs") ? cli_jobs(call, &(*study)->jobs, error) : PCO_OK);
    TRY(cli_has(call, "shard") ? set_shard(call, *study, error) : PCO_OK);
    (*study)->command = call->command_line;
    return PCO_OK;
}

typedef struct {
    bool has_started;
    pco_study_progress latest;
} watcher;

static bool show_progress(const pco_study_progress *progress, void *user)
{
    watcher *self = user;
    if (!self->has_started) {
        cli_progress_start("Running");
        if (progress->stored > 0) {
            cli_note("the store already has %" PRIu64 " of the %" PRIu64 " runs", progress->stored,
                     progress->total);
        }
    }
    *self = (watcher){true, *progress};
    cli_progress_detail("%" PRIu64 " of %" PRIu64 " runs", progress->done, progress->total);
    return cli_progress_update((double)progress->done / (double)MAX(progress->total, 1), NULL);
}

static void note_input_once(const pco_plan *plan, void *noted)
{
    const char *platform = pco_plan_describe(plan)->platform;
    if (platform != NULL && g_hash_table_add(noted, g_strdup(platform))) {
        cli_note_input(plan);
    }
}

static pco_status lead(pco_study *study, const char *path, pco_store **store, pco_error *error)
{
    g_autoptr(GHashTable) noted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    study->on_plan = note_input_once;
    study->plan_user = noted;
    /* If the check fails, pco_study_run repeats it, reports it and stops the other ranks. */
    if (pco_study_check(study, NULL) == PCO_OK) {
        for (uint32_t index = 0; pco_study_warning(study, index) != NULL; index++) {
            cli_warn("%s", pco_study_warning(study, index));
        }
    }
    watcher watch = {0};
    pco_study_on_progress(study, show_progress, &watch);
    const pco_status status = pco_study_run(study, path, store, error);
    cli_progress_erase();
    if (status == PCO_STOPPED && path != NULL) {
        cli_note("%s has %" PRIu64 " of the %" PRIu64 " runs; the same command does the rest", path,
                 watch.latest.done, watch.latest.total);
    }
    return status;
}

static pco_status execute(cli_call *call, const char *path, pco_store **store, pco_error *error)
{
    g_autoptr(pco_study) study = NULL;
    pco_status status = define(call, &study, error);
    if (!cluster_is_launched()) {
        return status == PCO_OK ? lead(study, path, store, error) : status;
    }
    job_cluster ranks;
    TRY(cluster_join(&ranks, error));
    if (status == PCO_OK) {
        study->cluster = &ranks;
        /* A signal reaches every rank, and rank 0 must have the time to store what is finished. */
        cli_defer_interrupts();
        status = ranks.rank == 0 ? lead(study, path, store, error)
                                 : pco_study_run(study, NULL, NULL, error);
    } else {
        error->status = status;
        status = cluster_give_up(&ranks, error);
    }
    cluster_leave(&ranks);
    return status;
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_store) store = NULL;
    const char *path = cli_value(call, "store");
    const pco_status status = execute(call, path, &store, error);
    /* Without a store, the summary is all that is left of an interrupted study. */
    if (store == NULL || (status == PCO_STOPPED && path != NULL)) {
        return status;
    }
    TRY(cli_print_store(call, store, PCO_RECORDS_CELLS, error));
    return status;
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "vary",
     .value = "NAME=LIST",
     .repeats = true,
     .help = "Tries each value of an attribute: 'a,b,c', a range 'FROM..TO:STEP', or '1,6;1,6,26' "
             "where values hold commas."},
    {.name = "variant",
     .value = "NAME:SETTINGS",
     .repeats = true,
     .help = "Tries several attributes together, as in 'fast: rule=cutoff; coupling=0.6'."},
    {.name = "runs", .value = "N", .help = "Runs 0 to N - 1 in each cell. The default is 100."},
    {.name = "store",
     .value = "FILE.db",
     .help = "Keeps the inputs and every run. A store that exists is resumed or extended."},
    CLI_BASELINE_OPTION,
    CLI_JOBS_OPTION,
    {.name = "shard",
     .value = "K/N",
     .help = "Does only part K of N, for 'pco merge' to join. K may count from 0 or from 1."},
    CLI_ENGINE_OPTION("native"),
    CLI_JSON_OPTION,
};

static const cli_example EXAMPLES[] = {
    {"pco study deployments/paper/delay.xml --vary rule=cutoff,conventional --vary "
     "coupling=0.3,0.6 --runs 10000 --store delay.db",
     "Two rules at two couplings, under delay."},
    {"pco study deployments/paper/no-attack.xml --vary attackers=random:1..6 --set attack=burst",
     "How many attackers the paper's network bears."},
};

const cli_command command_study = {
    .name = "study",
    .place = 40,
    .summary = "Sweep attributes over many runs, into a store that can be resumed",
    .description =
        "Runs a scenario many times for each combination of the varied values, called a cell, and "
        "prints a summary. Run k starts from the same phases in every cell. All cells are checked "
        "first; one whose rule cannot work at its values is skipped.\n\n"
        "With --store, the same command again does only the runs that are missing. More runs or "
        "more values extend the store, and any other change is refused.\n\n"
        "A deployment's scenario actor can hold the sweep, as the properties runs, baseline, "
        "vary.NAME and variant.NAME. Under mpirun, the runs are spread over the ranks.",
    .operands = "[DEPLOYMENT.xml]",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
