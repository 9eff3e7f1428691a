/* The paper's experiments, and running them. */
#include "base/error.h"
#include "base/handles.h"
#include "measures/arc.h"
#include "paper/paper.h"
#include "scenario/scenario.h"
#include "study/study.h"

/* The paper averages 10,000 runs where it compares rules. Elsewhere it shows one run, and one run
 * could be luck. */
enum { PAPER_RUNS = 10000, CHECK_RUNS = 1000 };

static const char RULES[] = "cutoff,cutoff-local,conventional,sisa,tsp18";

const experiment EXPERIMENTS[EXPERIMENT_COUNT] = {
    [NO_ATTACK] = {"no-attack", "no-attack", "Mechanism 1, no attack",
                   "The rule cutoff at a coupling of 0.1.", SHOWS_ONE_RUN, CHECK_RUNS, .cost = 1},
    [FOUR_SOLO] = {"four-solo", "four-solo", "Mechanism 1, four lone attackers",
                   "Oscillators 1, 6, 26 and 30 attack without colluding, at a coupling of 0.1. "
                   "Four is the most that Theorem 2 allows here.",
                   SHOWS_WORST_RUN, CHECK_RUNS, .cost = 3},
    [FOUR_COLLUDING] = {"four-colluding", "four-colluding", "Mechanism 1, four colluders",
                        "The same four collude, where Theorem 3 allows two.", SHOWS_ONE_RUN,
                        CHECK_RUNS, .cost = 6},
    [TWO_COLLUDING] = {"two-colluding", "two-colluding", "Mechanism 1, two colluders",
                       "Only oscillators 1 and 6 attack, and they collude.", SHOWS_WORST_RUN,
                       CHECK_RUNS, .cost = 3},
    [LOCAL_NO_ATTACK] = {"local-no-attack", "local-no-attack", "Mechanism 2, no attack",
                         "The rule cutoff-local, in which a node does not know the size of the "
                         "network, at a coupling of 0.1.",
                         SHOWS_ONE_RUN, CHECK_RUNS, .cost = 1},
    [LOCAL_FOUR_SOLO] = {"local-four-solo", "local-four-solo", "Mechanism 2, four lone attackers",
                         "Oscillators 1, 6, 18 and 26 attack without colluding, at a coupling of "
                         "0.1. Four is the most that Theorem 4 allows here.",
                         SHOWS_ONE_RUN, CHECK_RUNS, .cost = 3},
    [LOCAL_FOUR_COLLUDING] = {"local-four-colluding", "local-four-colluding",
                              "Mechanism 2, four colluders",
                              "The same four collude, where Theorem 5 allows two.", SHOWS_ONE_RUN,
                              CHECK_RUNS, .cost = 6},
    [LOCAL_TWO_COLLUDING] = {"local-two-colluding", "local-two-colluding",
                             "Mechanism 2, two colluders",
                             "Only oscillators 1 and 6 attack, and they collude.", SHOWS_ONE_RUN,
                             CHECK_RUNS, .cost = 3},
    [TWO_CLIQUES] = {"two-cliques",
                     "two-cliques",
                     "Mechanism 2, the counter-example",
                     "This experiment is ours. Two cliques of 13 nodes start 2 rad apart, and each "
                     "node hears six of the other clique. With N = 26 and d = 18, above 2N/3, the "
                     "network meets the condition of Corollary 4, on which Theorems 4 and 5 build. "
                     "There is no attacker, and nothing is random.",
                     SHOWS_COUNTER_EXAMPLE,
                     1,
                     3,
                     {{"rule", "cutoff,cutoff-local,conventional"}}},
    [DELAY] =
        {"delay",
         "delay",
         "Comparison under delay",
         "No attacker, and delays uniform between 0 and 0.1 periods. The paper does not say "
         "whether a delay is drawn for each delivery or once for each pulse, so both are run.",
         SHOWS_ERROR,
         PAPER_RUNS,
         40,
         {{"rule", RULES}, {"coupling", "0.3,0.6"}, {"delay-scope", "delivery,pulse"}}},
    [COMPARE_FOUR_SOLO] = {"compare-four-solo",
                           "compare-four-solo",
                           "Comparison under four lone attackers",
                           "Oscillators 1, 6, 26 and 30 attack without colluding, at a coupling of "
                           "0.3.",
                           SHOWS_ERROR,
                           PAPER_RUNS,
                           20,
                           {{"rule", RULES}}},
    [COMPARE_TWO_COLLUDING] = {"compare-two-colluding",
                               "compare-two-colluding",
                               "Comparison under two colluders",
                               "Oscillators 1 and 6 collude, at a coupling of 0.3.",
                               SHOWS_ERROR,
                               PAPER_RUNS,
                               20,
                               {{"rule", RULES}}},
    [BLIND_FOUR] = {"blind-four",
                    "compare-four-solo",
                    "Four attackers that always send",
                    "This experiment is ours, and the paper makes no claim on it. The paper's "
                    "attackers send only when they foresee a gain, and silence tests nothing. Here "
                    "oscillators 1, 6, 26 and 30 send regardless, still more than half a period "
                    "apart: together (burst) or at random times. The guarantees count such "
                    "attackers as colluding, so four are too many.",
                    SHOWS_ERROR,
                    CHECK_RUNS,
                    15,
                    {{"rule", RULES}, {"attack", "burst,random"}}},
    [BLIND_TWO] = {"blind-two",
                   "compare-two-colluding",
                   "Two attackers that always send",
                   "The same with oscillators 1 and 6 only, which the guarantees cover.",
                   SHOWS_ERROR,
                   CHECK_RUNS,
                   15,
                   {{"rule", RULES}, {"attack", "burst,random"}}},
};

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
