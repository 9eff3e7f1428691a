#include "support/random_scenario.h"

#include <stdlib.h>

int seed_count(int usual)
{
    const char *effort = getenv("PCO_TEST_EFFORT");
    return effort == NULL ? usual : usual * (int)strtol(effort, NULL, 10);
}

static bool one_in(GRand *dice, int32_t count)
{
    return g_rand_int_range(dice, 0, count) == 0;
}

/* Adds one of the choices between bars; an empty one adds nothing. */
static void choose(GRand *dice, GString *settings, const char *name, const char *choices)
{
    g_auto(GStrv) values = g_strsplit(choices, "|", -1);
    const char *value = values[g_rand_int_range(dice, 0, (int32_t)g_strv_length(values))];
    if (value[0] != '\0') {
        g_string_append_printf(settings, " %s=%s", name, value);
    }
}

/* Round latencies and phases make events of different nodes fall on one tick. */
static pco_topology *random_topology(GRand *dice, uint32_t nodes)
{
    pco_topology *topology = pco_topology_new();
    const bool has_latency = one_in(dice, 3);
    const bool links_differ = one_in(dice, 5);
    for (uint32_t host = 1; host <= nodes; host++) {
        g_autofree char *name = g_strdup_printf("%u", host);
        ASSERT_OK(pco_topology_add_host(topology, name, &error));
    }
    for (uint32_t pair = 0; pair < nodes * nodes; pair++) {
        /* Some rules need a degree of 3. */
        const bool is_kept = (pair % nodes + nodes - pair / nodes) % nodes <= 3;
        if (pair / nodes == pair % nodes || (!is_kept && one_in(dice, 3))) {
            continue;
        }
        const double latency = one_in(dice, 30)  ? g_rand_double_range(dice, 0, 2.5)
                               : one_in(dice, 2) ? g_rand_double_range(dice, 0, 1e-3)
                                                 : g_rand_int_range(dice, 0, 3) / 64.0;
        ASSERT_OK(pco_topology_add_link(topology, pair / nodes, pair % nodes,
                                        has_latency ? latency : 0, &error));
        if (links_differ && one_in(dice, 3)) {
            ASSERT_OK(pco_topology_set_link(topology, "loss", "0.5", &error));
        }
        if (links_differ && one_in(dice, 3)) {
            ASSERT_OK(pco_topology_set_link(topology, "delay", "uniform:0:0.02T", &error));
        }
    }
    return topology;
}

static void choose_rule(GRand *dice, GString *settings, const char *name, const pco_rule *rule)
{
    g_string_append_printf(settings, " %s=%s", name, rule->name);
    if (strcmp(rule->name, "table") == 0) {
        choose(dice, settings, "table.points", "0:0,1pi:-1pi,1pi:1pi,2pi:0|0:0.1,2pi:0.5");
    }
    if (strcmp(rule->name, "midpoint") == 0) {
        choose(dice, settings, "midpoint.f", "0|1");
    }
    g_autofree char *bound = g_strconcat(rule->name, ".tmax", NULL);
    for (uint32_t i = 0; i < rule->attribute_count; i++) {
        if (strcmp(rule->attributes[i].name, bound) == 0) {
            g_string_append_printf(settings, " %s=0.02T", bound);
        }
    }
}

static void choose_faults(GRand *dice, GString *settings)
{
    choose(dice, settings, "delay",
           "|||0.015625T|uniform:0:0.1T|uniform:0:1e-11T|normal:0.01T:0.02T|exponential:0.2T");
    choose(dice, settings, "delay-scope", "|pulse");
    choose(dice, settings, "loss", "|||0.2");
    choose(dice, settings, "drift", "|||100|uniform:-200:200|normal:0:30000");
    choose(dice, settings, "deaf", "|||||0.01T");
    choose(dice, settings, "pulse-width", "||||||1ns|0.01T");
    choose(dice, settings, "join", "|||||uniform:0:1T");
    choose(dice, settings, "2/crash", "||||1.5T|2T 2/restart=2.25T|1T 2/restart=uniform:1.5T:3T");
    choose(dice, settings, "believed-degree", "|||||12");
    choose(dice, settings, "believed-nodes", "|||||5");
}

static void choose_attack(GRand *dice, GString *settings, const pco_attacker *attacker)
{
    g_string_append_printf(settings, " attack=%s", attacker->name);
    choose(dice, settings, "attackers", "1|1,2|1,3,4|random:2");
    choose(dice, settings, "turn", "|||2T|uniform:0:3T");
    choose(dice, settings, "1/attack", "|||||colluding|burst");
    choose(dice, settings, "times", "0,1T,1.25T,2.5T,4T|0.3T,0.31T,2T");
    choose(dice, settings, "flood.interval", "0.0625T|0.03T");
}

pco_plan *random_plan(uint32_t seed, GString *settings)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
    pco_registry *registry = pco_registry_new();
    uint32_t rules = 1;
    uint32_t attackers = 1;
    while (pco_registry_rule(registry, rules) != NULL) {
        rules++;
    }
    while (pco_registry_attacker(registry, attackers) != NULL) {
        attackers++;
    }
    /* With larger steps and any delay, `ms` and `peskin` set each other off without end. */
    g_string_printf(settings, "seed=%u period=1s warmup=1 ies.tmin=0 ms.eps=0.05 peskin.eps=0.05",
                    seed);
    choose_rule(dice, settings, "rule", pco_registry_rule(registry, seed % rules));
    if (one_in(dice, 6)) {
        choose_rule(dice, settings, "3/rule",
                    pco_registry_rule(registry, g_rand_int(dice) % rules));
    }
    /* One turn in each round has no attacker. */
    const pco_attacker *attacker = pco_registry_attacker(registry, seed / rules % (attackers + 1));
    if (attacker != NULL) {
        choose_attack(dice, settings, attacker);
    }
    pco_registry_free(registry);
    choose(dice, settings, "gate", "|||||cutoff|cutoff-local");
    choose(dice, settings, "coupling", "0.1|0.3|0.5|1");
    choose(dice, settings, "phase", "|uniform:0:2pi|0.5T|0.25T 1/phase=0.5T 4/phase=0");
    choose(dice, settings, "periods", "4|5.5");
    choose(dice, settings, "window", "1|2.3|9");
    choose(dice, settings, "tolerance", "|0.01|0.5|3");
    if (!one_in(dice, 4)) {
        choose_faults(dice, settings);
    }
    return plan_on(random_topology(dice, (uint32_t)g_rand_int_range(dice, 5, 12)), settings->str);
}
