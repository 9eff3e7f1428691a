#include "paper/experiments.h"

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
