/* Runs the experiments. */
#include "base/error.h"
#include "present/paper/experiments.h"
#include "scenario/scenario.h"

#include <inttypes.h>
#include <pco/study.h>

typedef struct {
    const pco_paper_options *options;
    double share_before; /* of all the work, done in earlier experiments */
    double share;        /* of the present one */
} progress;

static uint64_t runs_of(const experiment *of, const pco_paper_options *options)
{
    return options->runs == 0 || of->runs == 1 ? of->runs : options->runs;
}

static bool on_progress(const pco_study_progress *study, void *user)
{
    const progress *self = user;
    const double done = (double)study->done / (double)MAX(study->total, 1);
    return self->options->on_progress(self->share_before + self->share * done, self->options->user);
}

static pco_status run_study(const experiment *what, pco_study *study, progress *state,
                            evidence *found, pco_error *error)
{
    const uint64_t runs = runs_of(what, state->options);
    g_autoptr(GString) command = g_string_new(NULL);
    g_string_printf(command, "pco study deployments/paper/%s.xml", what->deployment);
    for (size_t i = 0; i < EXPERIMENT_MAX_AXES && what->vary[i][0] != NULL; i++) {
        TRY(pco_study_vary(study, what->vary[i][0], what->vary[i][1], error));
        g_string_append_printf(command, " --vary %s=%s", what->vary[i][0], what->vary[i][1]);
    }
    found->command = g_strdup_printf("%s --runs %" PRIu64, command->str, runs);
    TRY(pco_study_set_runs(study, runs, error));
    pco_study_set_engine(study, state->options->engine);
    pco_study_set_jobs(study, state->options->jobs);
    if (state->options->on_progress != NULL) {
        pco_study_on_progress(study, on_progress, state);
    }
    return pco_study_run(study, NULL, &found->store, error);
}

static void forget_example(evidence *self)
{
    g_clear_pointer(&self->simulation, pco_simulation_free);
    g_clear_pointer(&self->example, recording_free);
    g_clear_pointer(&self->plan, pco_plan_free);
}

static pco_status replay(pco_scenario *scenario, uint64_t run, pco_engine engine, evidence *found,
                         pco_error *error)
{
    g_autofree char *number = g_strdup_printf("%" PRIu64, run);
    forget_example(found);
    TRY(pco_scenario_set(scenario, "run", number, error));
    TRY(pco_plan_new(scenario, &found->plan, error));
    TRY(pco_simulation_new(found->plan, engine, &found->simulation, error));
    found->example = recording_new(found->plan);
    recording_watch(found->example, found->simulation);
    return pco_simulation_run(found->simulation, error);
}

static bool note_attacked_run(uint64_t run, const pco_result *result, void *user)
{
    GArray *runs = user;
    if (result->attack_pulses > 0 && runs->len < MOST_REPLAYS) {
        g_array_append_val(runs, run);
    }
    return true;
}

/* The first run with an attack pulse, or else run 0, unless the worst is asked for. */
static pco_status choose_example(pco_scenario *scenario, pco_engine engine, bool seeks_worst,
                                 evidence *found, pco_error *error)
{
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    TRY(pco_store_visit_runs(found->store, 0, 0, note_attacked_run, runs, error));
    uint64_t chosen = runs->len > 0 ? g_array_index(runs, uint64_t, 0) : 0;
    pco_ticks greatest = 0;
    for (; seeks_worst && found->replayed < runs->len; found->replayed++) {
        const uint64_t run = g_array_index(runs, uint64_t, found->replayed);
        TRY(replay(scenario, run, engine, found, error));
        const pco_ticks growth = found->example->greatest_growth;
        found->enlarged += pco_to_radians(growth) > LEAST_GROWTH ? 1 : 0;
        if (growth > greatest) {
            greatest = growth;
            chosen = run;
        }
    }
    return replay(scenario, chosen, engine, found, error);
}

static pco_status run_experiment(const experiment *what, progress *state, evidence *found,
                                 pco_error *error)
{
    g_autofree char *path =
        g_strdup_printf("%s/%s.xml", state->options->deployments, what->deployment);
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    pco_study *study = NULL;
    TRY(pco_scenario_load_deployment(scenario, path, error));
    TRY(pco_study_new(scenario, &study, error));
    const pco_status status = run_study(what, study, state, found, error);
    pco_study_free(study);
    if (status != PCO_OK || what->view == SHOWS_ERROR || what->view == SHOWS_ERROR_TWICE) {
        return status;
    }
    return choose_example(scenario, state->options->engine, what->view == SHOWS_WORST_RUN, found,
                          error);
}

pco_status experiments_run(const pco_paper_options *options, evidence found[EXPERIMENT_COUNT],
                           pco_error *error)
{
    double costs[EXPERIMENT_COUNT];
    double total = 0;
    for (size_t i = 0; i < EXPERIMENT_COUNT; i++) {
        costs[i] = EXPERIMENTS[i].cost * (double)runs_of(&EXPERIMENTS[i], options);
        total += costs[i];
    }
    progress state = {.options = options};
    for (size_t i = 0; i < EXPERIMENT_COUNT; i++) {
        state.share = costs[i] / total;
        TRY(run_experiment(&EXPERIMENTS[i], &state, &found[i], error));
        state.share_before += state.share;
    }
    return PCO_OK;
}

void evidence_clear(evidence *self)
{
    forget_example(self);
    g_clear_pointer(&self->store, pco_store_free);
    g_clear_pointer(&self->command, g_free);
}
