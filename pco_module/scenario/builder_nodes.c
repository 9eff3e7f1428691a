/* Which hosts take part, which of them attack, and what values they have for themselves. */
#include "base/error.h"
#include "base/words.h"
#include "scenario/builder.h"

#include <string.h>

/* Keeps the refusal of a misspelt host quick on a huge platform. */
enum { MAX_HOSTS_OFFERED = 100000 };

static const char RANDOM[] = "random:";

typedef struct {
    pco_plan *plan;
    plan_basis *basis;
    uint32_t *node_of_host; /* NULL when every host is a node */
    bool *is_attacker;      /* by node: by its function, or by `attackers` */
} plan_builder;

static pco_status find_host(const pco_topology *topology, const char *name, uint32_t *host,
                            pco_error *error)
{
    if (topology_find_host(topology, name, host)) {
        return PCO_OK;
    }
    const uint32_t count = topology->host_count;
    nearest search = {.wanted = name};
    for (uint32_t other = 0; other < MIN(count, MAX_HOSTS_OFFERED); other++) {
        nearest_offer(&search, topology_host_name(topology, other));
    }
    return error_set(error, PCO_BAD_INPUT, "the platform has no host '%.100s' among its %u%s", name,
                     count, nearest_hint(&search).text);
}

static pco_status find_node(const plan_builder *builder, const char *name, uint32_t *node,
                            pco_error *error)
{
    TRY(find_host(builder->basis->topology, name, node, error));
    *node = builder->node_of_host != NULL ? builder->node_of_host[*node] : *node;
    return *node != NO_NODE ? PCO_OK
                            : error_set(error, PCO_BAD_INPUT,
                                        "the host '%s' has no actor, so it takes no part", name);
}

/* The `scenario` actor does nothing on its host, so another platform than the deployment's own
 * need not have that host. */
static pco_status check_scenario_host(const plan_builder *builder, pco_error *error)
{
    const deployment_facts *file = builder->basis->scenario->deployment;
    const scenario_call *platform = builder->basis->given[ATTRIBUTE_PLATFORM];
    if (platform == NULL || platform->file == NULL) {
        return PCO_OK;
    }
    uint32_t host = 0;
    const scenario_call place = {.file = file->label, .line = file->scenario_line};
    return entry_blame(
        &place, find_host(builder->basis->topology, file->scenario_host, &host, error), error);
}

static pco_status add_actor(plan_builder *builder, const scenario_call *actor, uint32_t *hosts,
                            pco_error *error)
{
    uint32_t host = 0;
    TRY(find_host(builder->basis->topology, actor->host, &host, error));
    if (builder->node_of_host[host] != NO_NODE) {
        return error_set(error, PCO_BAD_INPUT, "the host '%s' already has an actor", actor->host);
    }
    const uint32_t node = builder->plan->info.nodes++;
    hosts[node] = host;
    builder->node_of_host[host] = node;
    builder->is_attacker[node] = actor->role == PCO_ROLE_ATTACKER;
    return PCO_OK;
}

static pco_status add_actors(plan_builder *builder, uint32_t actors, pco_error *error)
{
    const uint32_t host_count = builder->basis->topology->host_count;
    if (host_count == 0) {
        return error_set(error, PCO_BAD_INPUT, "the platform has no host");
    }
    if (actors == 0) {
        builder->plan->info.nodes = host_count;
        return PCO_OK;
    }
    uint32_t *hosts = basis_allocate(builder->basis, actors, sizeof *hosts);
    builder->basis->request.hosts = hosts;
    builder->basis->request.host_count = actors;
    for (uint32_t host = 0; host < host_count; host++) {
        builder->node_of_host[host] = NO_NODE;
    }
    const scenario_call *given = NULL;
    for (uint32_t index = 0; (given = scenario_entry_at(builder->basis->scenario, index)) != NULL;
         index++) {
        if (given->name == NULL) {
            TRY(entry_blame(given, add_actor(builder, given, hosts, error), error));
        }
    }
    return PCO_OK;
}

static pco_status add_attacker(plan_builder *builder, const char *name, pco_error *error)
{
    uint32_t node = 0;
    if (*name == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a host's name is missing between the commas");
    }
    if (!g_str_has_prefix(name, "random") ||
        topology_find_host(builder->basis->topology, name, &node)) {
        TRY(find_node(builder, name, &node, error));
        builder->is_attacker[node] = true;
        return PCO_OK;
    }
    guint64 count = 0;
    if (!g_str_has_prefix(name, RANDOM) ||
        !g_ascii_string_to_unsigned(name + strlen(RANDOM), 10, 0, GRAPH_MAX_NODES, &count, NULL)) {
        return error_set(error, PCO_BAD_INPUT, "expected random:K, where K counts the attackers");
    }
    builder->plan->random_attackers =
        (uint32_t)MIN(builder->plan->random_attackers + count, NO_NODE / 2);
    return PCO_OK;
}

static pco_status add_attackers(plan_builder *builder, pco_error *error)
{
    const char *list = builder->basis->values[ATTRIBUTE_ATTACKERS].text;
    uint32_t host = 0;
    if (*list == '\0' || strcmp(list, "none") == 0) {
        return PCO_OK;
    }
    /* A name may hold a comma. */
    if (topology_find_host(builder->basis->topology, list, &host)) {
        return add_attacker(builder, list, error);
    }
    g_autofree char *names = g_strdup(list);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (char *rest = names; rest != NULL;) {
        char *name = words_cut(&rest, ',');
        TRY(add_attacker(builder, name, error));
        if (!g_hash_table_add(seen, name)) {
            return error_set(error, PCO_BAD_INPUT, "'%s' is listed twice", name);
        }
    }
    return PCO_OK;
}

static int compare_own_values(const void *first, const void *second)
{
    const own_value *a = first;
    const own_value *b = second;
    if (a->node != b->node) {
        return a->node < b->node ? -1 : 1;
    }
    return (a->attribute > b->attribute) - (a->attribute < b->attribute);
}

/* The sort is stable, so the last of equal neighbours is the one that wins. */
static void keep_winners(GArray *own_values)
{
    g_array_sort(own_values, compare_own_values);
    own_value *values = (own_value *)(void *)own_values->data;
    uint32_t kept = 0;
    for (uint32_t index = 0; index < own_values->len; index++) {
        if (index + 1 == own_values->len ||
            compare_own_values(&values[index], &values[index + 1]) != 0) {
            values[kept++] = values[index];
        }
    }
    g_array_set_size(own_values, kept);
}

static pco_status add_own_values(plan_builder *builder, pco_error *error)
{
    GArray *own_values = builder->basis->own_values;
    const scenario_call *given = NULL;
    for (uint32_t index = 0; (given = scenario_entry_at(builder->basis->scenario, index)) != NULL;
         index++) {
        if (given->host != NULL && given->name != NULL) {
            own_value own = {.attribute = given->attribute, .given = given};
            TRY(entry_blame(given, find_node(builder, given->host, &own.node, error), error));
            g_array_append_val(own_values, own);
        }
    }
    keep_winners(own_values);
    for (uint32_t index = 0; index < own_values->len; index++) {
        own_value *own = &g_array_index(own_values, own_value, index);
        TRY(basis_resolve(builder->basis, own->given, &own->value, error));
        builder->is_attacker[own->node] |= own->attribute == ATTRIBUTE_TURN && own->value.is_set;
    }
    return PCO_OK;
}

static pco_status count_attackers(const plan_builder *builder, pco_error *error)
{
    pco_plan *plan = builder->plan;
    if (builder->basis->values[ATTRIBUTE_HONEST].integer != 0) {
        memset(builder->is_attacker, 0, plan->info.nodes * sizeof(bool));
        plan->random_attackers = 0;
    }
    plan->info.attackers = plan->random_attackers;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        plan->info.attackers += builder->is_attacker[node] ? 1 : 0;
    }
    if (plan->info.attackers < plan->info.nodes) {
        return PCO_OK;
    }
    error_set(error, PCO_BAD_INPUT, "no legitimate node is left: %u of %u nodes attack",
              plan->info.attackers, plan->info.nodes);
    const scenario_call *list = builder->basis->given[ATTRIBUTE_ATTACKERS];
    const deployment_facts *file = builder->basis->scenario->deployment;
    return list == NULL && file != NULL ? error_prefix(error, PCO_BAD_INPUT, "%s", file->label)
                                        : entry_blame(list, PCO_BAD_INPUT, error);
}

pco_status builder_choose_nodes(pco_plan *plan, bool *is_attacker, pco_error *error)
{
    plan_basis *basis = plan->basis;
    const uint32_t actors = scenario_actor_count(basis->scenario);
    g_autofree uint32_t *node_of_host =
        g_new(uint32_t, actors > 0 ? basis->topology->host_count : 0);
    plan_builder builder = {plan, basis, .node_of_host = node_of_host};
    builder.is_attacker = is_attacker;
    TRY(check_scenario_host(&builder, error));
    TRY(add_actors(&builder, actors, error));
    TRY(entry_blame(basis->given[ATTRIBUTE_ATTACKERS], add_attackers(&builder, error), error));
    TRY(add_own_values(&builder, error));
    return count_attackers(&builder, error);
}
