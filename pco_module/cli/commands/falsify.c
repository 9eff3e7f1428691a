#include "searching.h"

#include <string.h>

/* Without a network there is no plan to give this warning, and a long search would test another
 * claim than was meant. */
static void warn_of_other_rules(const cli_call *call, const pco_scenario *scenario)
{
    for (const char **setting = cli_values(call, "set"); *setting != NULL; setting++) {
        g_autofree char *owner = g_strndup(*setting, strcspn(*setting, ".="));
        if (pco_registry_find_rule(scenario->registry, owner) != NULL &&
            strcmp(owner, scenario_text(scenario, "rule")) != 0 &&
            strcmp(owner, scenario_text(scenario, "gate")) != 0) {
            cli_warn("--set %s reaches no node, as none runs %s", *setting, owner);
        }
    }
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_search) search = NULL;
    TRY(cli_search(call, &search, error));
    if (call->operands[0] == NULL && scenario_text(search->scenario, "platform") == NULL) {
        warn_of_other_rules(call, search->scenario);
    }
    const bool has_claim = search->options.tightest == NULL;
    return cli_find(call, search, pco_search_falsify,
                    has_claim ? "A counter-example" : "The largest value found", error);
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "claim",
     .value = "'FIELD<VALUE'",
     .repeats = true,
     .help = "A bound on a result, with <, <=, > or >= and a unit, such as 'spread<700us'. It "
             "replaces the default checks."},
    {.name = "within",
     .value = "NAME=FROM..TO",
     .repeats = true,
     .help = "The search chooses this attribute in that range; the delay for each link, and the "
             "drift for each node."},
    {.name = "tightest",
     .value = "FIELD",
     .help = "Spends the budget on the largest value of this result: no true bound lies below it."},
    {.name = "degree",
     .value = "SHARE|D",
     .help = "The claim holds where the degree is more than this share of N, such as 2/3, or at "
             "least a number from 2 on; 1 means all-to-all. The default is Table 1's; any other "
             "rule needs this or a network."},
    {.name = "arc",
     .value = "PHASE",
     .help = "The initial arc is under this; 2pi allows any start. The default is 1pi."},
    {.name = "attackers",
     .value = "K",
     .help = "At most this many nodes attack. The default is Table 1's bound, and 0 for any other "
             "rule."},
    {.name = "kind",
     .value = "KINDS",
     .help = "The attackers are non-colluding, colluding (which takes in every stealthy one), or "
             "by default either. --set attack=NAME allows that attacker alone."},
    {.name = "check",
     .value = "CHECKS",
     .help = "What breaks the claim, between commas: growth of the arc, no sync, a wrong period. "
             "The default is growth,sync,period."},
    {.name = "min-nodes", .value = "N", .help = "The smallest network to try; 2 by default."},
    {.name = "max-nodes", .value = "N", .help = "The largest; 128 by default, and at most 256."},
    CLI_BUDGET_OPTION(""),
    CLI_FIND_OPTION,
    CLI_SEARCH_OPTIONS,
};

static const cli_example EXAMPLES[] = {
    {"pco falsify --set rule=cutoff-local --budget 30s -o found/",
     "A counter-example to the guarantee of Mechanism 2."},
    {"pco falsify --set rule=conventional --degree 1/2 --attackers 1 --budget 2000",
     "A claim of your own: that this rule bears one attacker on a dense graph."},
    {"pco falsify --platform complete:10 --set rule=conventional --set period=1s --set "
     "coupling=0.3 --within delay=0..1ms --claim 'peak_arc<700us'",
     "A bound on one network, under any delays up to 1 ms."},
};

const cli_command command_falsify = {
    .name = "falsify",
    .place = 60,
    .summary = "Search for a counter-example to a rule's guarantee",
    .description =
        "Searches graphs, initial phases, couplings and attackers that meet a claim's conditions "
        "for a run that breaks a bound, or by default one in which the arc grows, the network does "
        "not synchronize, or the period is wrong. For cutoff and cutoff-local the claim is the "
        "paper's Table 1, unless options state another. A network that you give stays fixed.\n\n"
        "A find is confirmed, shrunk, and run again on SimGrid; what does not fit a budget "
        "of time is left out, and the answer says so. It is proved to last for ever if its state "
        "repeats exactly. The seed and the "
        "number of runs fix the outcome. Finding nothing proves nothing.",
    .operands = "[DEPLOYMENT.xml]",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
