/* Runs the experiments. */
#include "base/error.h"
#include "base/handles.h"
#include "measures/arc.h"
#include "paper/experiments.h"
#include "scenario/scenario.h"
#include "study/study.h"

typedef struct {
    const paper_options *options;
    double share_before; /* of all the work, done in earlier experiments */
    double share;        /* of the present one */
} progress;

static uint64_t runs_of(const experiment *of, const paper_options *options)
{
    return options->runs == 0 || of->runs == 1 ? of->runs : options->runs;
}

static bool on_progress(const pco_study_progress *study, void *user)
{
    const progress *self = user;
    const double done = (double)study->done / (double)MAX(study->total, 1);
    return self->options->on_progress(self->share_before + self->share * done, self->options->user);
}

static pco_status run_study(const experiment *what, const pco_scenario *scenario, progress *state,
                            evidence *found, pco_error *error)
{
    g_autoptr(pco_study) study = NULL;
    TRY(pco_study_new(scenario, &study, error));
    found->runs = runs_of(what, state->options);
    for (size_t i = 0; i < EXPERIMENT_MAX_AXES && what->vary[i][0] != NULL; i++) {
        TRY(pco_study_vary(study, what->vary[i][0], what->vary[i][1], error));
    }
    TRY(pco_study_set_runs(study, found->runs, error));
    pco_study_set_engine(study, state->options->engine);
    pco_study_set_jobs(study, state->options->jobs);
    if (state->options->on_progress != NULL) {
        pco_study_on_progress(study, on_progress, state);
    }
    return pco_study_run(study, NULL, &found->store, error);
}

/* Watches how the arc of the first attacker's listeners changes when it sends. */
typedef struct {
    example_run *example;
    pco_node_info attacker; /* the first; it has no listeners if there is none */
    uint32_t node;
    pco_ticks sent; /* the time of its latest pulse */
    pco_ticks arc;  /* of its listeners, at the latest sample */
} watcher;

static bool on_attack(const pco_event *event, void *user)
{
    watcher *self = user;
    self->sent = event->node == self->node ? event->time : self->sent;
    return true;
}

static bool on_sample(const pco_sample *sample, void *user)
{
    watcher *self = user;
    const pco_ticks length = arc_of_listeners(sample, &self->attacker);
    if (sample->time == 0) {
        self->example->first_arc = pco_to_radians(sample->arc);
    } else if (sample->time == self->sent) {
        self->example->greatest_growth =
            MAX(self->example->greatest_growth, pco_to_radians(length - self->arc));
    }
    self->arc = length;
    return true;
}

/* Runs one run of the scenario again, and makes it the example. */
static pco_status replay(pco_scenario *scenario, uint64_t run, pco_engine engine,
                         example_run *example, pco_error *error)
{
    pco_plan_free(example->plan);
    *example = (example_run){0};
    g_autoptr(pco_simulation) simulation = NULL;
    TRY(scenario_set_quantity(scenario, NULL, "run", quantity_integer(run), error));
    TRY(pco_plan_new(scenario, &example->plan, error));
    TRY(pco_simulation_new(example->plan, engine, &simulation, error));
    g_autoptr(pco_guarantee) guarantee = pco_guarantee_new(example->plan);
    example->meets_conditions = guarantee->applies;
    watcher self = {.example = example};
    while (pco_plan_node(example->plan, self.node, &self.attacker, sizeof self.attacker) &&
           self.attacker.attack == NULL) {
        self.attacker.out_degree = 0;
        self.node++;
    }
    pco_simulation_on_event(simulation, PCO_SOURCE_BIT(PCO_SOURCE_ATTACK), on_attack, &self);
    pco_simulation_on_sample(simulation, PCO_PERIOD / 64, PCO_SAMPLE_PHASES | PCO_SAMPLE_MOVES,
                             on_sample, &self);
    TRY(pco_simulation_run(simulation, error));
    example->last_arc = pco_simulation_result(simulation)->arc;
    example->has_attack_pulse = pco_simulation_result(simulation)->attack_pulses > 0;
    return PCO_OK;
}

static bool note_attacked_run(uint64_t run, const pco_result *result, void *user)
{
    GArray *runs = user;
    if (result->attack_pulses > 0 && runs->len < MOST_REPLAYS) {
        g_array_append_val(runs, run);
    }
    return true;
}

/* The example is the first run with an attack pulse, or run 0 if none has one. With `seeks_worst`
 * it is the one in which the first attacker most enlarged its neighbours' arc. */
static pco_status choose_example(pco_scenario *scenario, pco_engine engine, bool seeks_worst,
                                 evidence *found, pco_error *error)
{
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    TRY(pco_store_visit_runs(found->store, 0, 0, note_attacked_run, runs, error));
    uint64_t chosen = runs->len > 0 ? g_array_index(runs, uint64_t, 0) : 0;
    double greatest = 0;
    for (; seeks_worst && found->replayed < runs->len; found->replayed++) {
        const uint64_t run = g_array_index(runs, uint64_t, found->replayed);
        TRY(replay(scenario, run, engine, &found->example, error));
        const double growth = found->example.greatest_growth;
        found->enlarged += growth > LEAST_GROWTH ? 1 : 0;
        if (growth > greatest) {
            greatest = growth;
            chosen = run;
        }
    }
    return replay(scenario, chosen, engine, &found->example, error);
}

static pco_status run_experiment(const experiment *what, progress *state, evidence *found,
                                 pco_error *error)
{
    g_autofree char *path =
        g_strdup_printf("%s/%s.xml", state->options->deployments, what->deployment);
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    TRY(pco_scenario_load_deployment(scenario, path, error));
    TRY(run_study(what, scenario, state, found, error));
    if (what->view == SHOWS_ERROR) {
        return PCO_OK;
    }
    return choose_example(scenario, state->options->engine, what->view == SHOWS_WORST_RUN, found,
                          error);
}

pco_status experiments_run(const paper_options *options, evidence found[EXPERIMENT_COUNT],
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
