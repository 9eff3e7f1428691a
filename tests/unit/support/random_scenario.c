#include "support/random_scenario.h"

#include "support/settings.h"

#include <stdlib.h>

int seed_count(int usual)
{
    const char *effort = getenv("PCO_TEST_EFFORT");
    return effort == NULL ? usual : usual * (int)strtol(effort, NULL, 10);
}

static bool one_in(GRand *draws, int32_t count)
{
    return g_rand_int_range(draws, 0, count) == 0;
}

/* Adds one of the choices between bars; an empty one adds nothing. */
static void choose(GRand *draws, GString *settings, const char *name, const char *choices)
{
    g_auto(GStrv) values = g_strsplit(choices, "|", -1);
    const char *value = values[g_rand_int_range(draws, 0, (int32_t)g_strv_length(values))];
    if (value[0] != '\0') {
        g_string_append_printf(settings, " %s=%s", name, value);
    }
}

/* Round latencies and phases make events of different nodes fall on one tick. */
static pco_topology *random_topology(GRand *draws, uint32_t nodes, bool has_positions)
{
    pco_topology *topology = pco_topology_new();
    const bool has_latency = one_in(draws, 3);
    const bool links_differ = one_in(draws, 5);
    for (uint32_t host = 1; host <= nodes; host++) {
        g_autofree char *name = g_strdup_printf("%u", host);
        ASSERT_OK(pco_topology_add_host(topology, name, &error));
        /* All start within 43 m of each other, and so in range. */
        if (has_positions) {
            const double x = g_rand_double_range(draws, 0, 30);
            const double y = g_rand_double_range(draws, 0, 30);
            ASSERT_OK(pco_topology_place_host(topology, host - 1, x, y, 0, &error));
        }
    }
    for (uint32_t pair = 0; pair < nodes * nodes; pair++) {
        /* Some rules need a degree of 3. */
        const bool is_kept = (pair % nodes + nodes - pair / nodes) % nodes <= 3;
        if (pair / nodes == pair % nodes || (!is_kept && one_in(draws, 3))) {
            continue;
        }
        const double latency = one_in(draws, 30)  ? g_rand_double_range(draws, 0, 2.5)
                               : one_in(draws, 2) ? g_rand_double_range(draws, 0, 1e-3)
                                                  : g_rand_int_range(draws, 0, 3) / 64.0;
        ASSERT_OK(pco_topology_add_link(topology, pair / nodes, pair % nodes,
                                        has_latency ? latency : 0, &error));
        if (links_differ && one_in(draws, 3)) {
            newest_link(topology)->loss = 0.5;
        }
        if (links_differ && one_in(draws, 3)) {
            newest_link(topology)->delay = "uniform:0:0.02T";
        }
    }
    return topology;
}

static void choose_rule(GRand *draws, GString *settings, const char *name, const pco_rule *rule)
{
    g_string_append_printf(settings, " %s=%s", name, rule->name);
    if (strcmp(rule->name, "table") == 0) {
        choose(draws, settings, "table.points", "0:0,1pi:-1pi,1pi:1pi,2pi:0|0:0.1,2pi:0.5");
    }
    if (strcmp(rule->name, "midpoint") == 0) {
        choose(draws, settings, "midpoint.f", "0|1");
    }
    g_autofree char *bound = g_strconcat(rule->name, ".tmax", NULL);
    for (uint32_t i = 0; i < rule->attribute_count; i++) {
        if (strcmp(rule->attributes[i].name, bound) == 0) {
            g_string_append_printf(settings, " %s=0.02T", bound);
        }
    }
}

static void choose_faults(GRand *draws, GString *settings)
{
    choose(draws, settings, "delay",
           "|||0.015625T|uniform:0:0.1T|uniform:0:1e-11T|normal:0.01T:0.02T|exponential:0.2T");
    choose(draws, settings, "delay-scope", "|pulse");
    choose(draws, settings, "loss", "|||0.2");
    choose(draws, settings, "drift", "|||100|uniform:-200:200|normal:0:30000");
    choose(draws, settings, "deaf", "|||||0.01T");
    choose(draws, settings, "pulse-width", "||||||1ns|0.01T");
    choose(draws, settings, "join", "|||||uniform:0:1T");
    choose(draws, settings, "2/crash", "||||1.5T|2T 2/restart=2.25T|1T 2/restart=uniform:1.5T:3T");
    choose(draws, settings, "believed-degree", "|||||12");
    choose(draws, settings, "believed-nodes", "|||||5");
}

static void choose_clocks(GRand *draws, GString *settings)
{
    choose(draws, settings, "clock-hz", "||64|1000.3|32768");
    choose(draws, settings, "wander", "|||0.5|3000");
    choose(draws, settings, "rate-gain", "||0.1|1 rate-limit=50000");
    choose(draws, settings, "compensation", "||auto|0.015625T");
    choose(draws, settings, "send-probability", "|||0.7");
}

/* Returns whether the nodes need positions. */
static bool choose_radio(GRand *draws, GString *settings)
{
    choose(draws, settings, "airtime",
           "|1ms|0.015625T|1ms stagger=0.1T|0.015625T stagger=0.125T carrier-sense=yes|"
           "0.015625T stagger=0.125T carrier-sense=yes turnaround=0.03125T|"
           "0 stagger=0.03125T|544us preset=802.15.4 stagger=10ms carrier-sense=yes");
    if (strstr(settings->str, "stagger=") != NULL) {
        g_string_append(settings, " pulse-width=0");
        choose(draws, settings, "claimed-lateness", "||0|uniform:0:0.2T");
    }
    choose(draws, settings, "listen", "||0.3T periods=8 current-rx=5 current-tx=9 current-sleep=1");
    if (one_in(draws, 2)) {
        return false;
    }
    choose(draws, settings, "radio",
           "disk range=45|log-distance|log-distance fading=6|"
           "log-distance tx-power=10 reference-loss=42 path-loss-exponent=2.5 sensitivity=-85 "
           "shadowing=3");
    choose(draws, settings, "mobility", "|waypoint:20:0.5");
    if (strstr(settings->str, "log-distance") != NULL && strstr(settings->str, "1ms") != NULL) {
        choose(draws, settings, "capture", "|0|10");
    }
    return true;
}

static void choose_attack(GRand *draws, GString *settings, const pco_attacker *attacker)
{
    g_string_append_printf(settings, " attack=%s", attacker->name);
    choose(draws, settings, "attackers", "1|1,2|1,3,4|random:2");
    choose(draws, settings, "turn", "|||2T|uniform:0:3T");
    choose(draws, settings, "1/attack", "|||||colluding|burst");
    choose(draws, settings, "times", "0,1T,1.25T,2.5T,4T|0.3T,0.31T,2T");
    choose(draws, settings, "flood.interval", "0.0625T|0.03T");
}

static pco_plan *draw_plan(uint32_t seed, bool has_hardware, GString *settings)
{
    g_autoptr(GRand) draws = g_rand_new_with_seed(seed);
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
    choose_rule(draws, settings, "rule", pco_registry_rule(registry, seed % rules));
    if (one_in(draws, 6)) {
        choose_rule(draws, settings, "3/rule",
                    pco_registry_rule(registry, g_rand_int(draws) % rules));
    }
    /* One turn in each round has no attacker. */
    const pco_attacker *attacker = pco_registry_attacker(registry, seed / rules % (attackers + 1));
    if (attacker != NULL) {
        choose_attack(draws, settings, attacker);
    }
    pco_registry_free(registry);
    choose(draws, settings, "gate", "|||||cutoff|cutoff-local");
    choose(draws, settings, "coupling", "0.1|0.3|0.5|1");
    choose(draws, settings, "phase", "|uniform:0:2pi|0.5T|0.25T 1/phase=0.5T 4/phase=0");
    choose(draws, settings, "periods", "4|5.5");
    choose(draws, settings, "window", "1|2.3|9");
    choose(draws, settings, "tolerance", "|0.01|0.5|3");
    if (!one_in(draws, 4)) {
        choose_faults(draws, settings);
    }
    if (has_hardware && !one_in(draws, 3)) {
        choose_clocks(draws, settings);
    }
    const bool has_positions = has_hardware && !one_in(draws, 4) && choose_radio(draws, settings);
    const uint32_t nodes = (uint32_t)g_rand_int_range(draws, 5, 12);
    return plan_on(random_topology(draws, nodes, has_positions), settings->str);
}

pco_plan *random_plan(uint32_t seed, GString *settings)
{
    return draw_plan(seed, false, settings);
}

pco_plan *random_radio_plan(uint32_t seed, GString *settings)
{
    return draw_plan(seed, true, settings);
}
