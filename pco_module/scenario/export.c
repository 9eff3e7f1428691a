#include "scenario/export.h"

#include "base/error.h"
#include "formats/platform.h"
#include "scenario/basis.h"
#include "scenario/node_draws.h"

#include <string.h>

static bool is_outside_network(const scenario_call *given, const void *context)
{
    (void)context;
    return given->host != NULL || given->attribute >= FIRST_RUN_ATTRIBUTE;
}

/* A curve from a file is put as its points, since its path may be relative to a deployment. */
static void put(pco_scenario *scenario, const char *host, const typed_value *typed,
                const pco_value *value)
{
    g_autoptr(typed_value) inlined = value_without_file(typed, value);
    scenario_put(scenario, host, inlined, NULL);
}

static void pin_run_values(pco_scenario *scenario, const pco_plan *plan)
{
    const plan_basis *basis = plan->basis;
    for (uint32_t attribute = FIRST_RUN_ATTRIBUTE; attribute < basis->attribute_count;
         attribute++) {
        const scenario_call *given = basis->given[attribute];
        const bool is_worth_saying = given != NULL || (basis->values[attribute].is_set &&
                                                       !attribute_models_hardware(attribute));
        if (basis->is_used[attribute] && is_worth_saying && attribute != ATTRIBUTE_ATTACKERS &&
            attribute != ATTRIBUTE_HONEST && attribute != ATTRIBUTE_PHASE) {
            put(scenario, NULL,
                given != NULL ? given->typed : scenario_default(basis->scenario, attribute),
                &basis->values[attribute]);
        }
    }
    scenario_set_quantity(scenario, NULL, "run", quantity_integer(plan->info.run), NULL);
}

/* Adds a node's own values, from `*next` on. The draws other than the phase are keyed by seed, run
 * and node, so they repeat without being written. */
static void pin_node(pco_scenario *scenario, const pco_plan *plan, uint32_t node, uint32_t *next)
{
    const plan_basis *basis = plan->basis;
    const node_draws *draws = draws_at(plan_draws(plan), node);
    const char *host = plan->network->names[node];
    const scenario_call *phase = basis->given[ATTRIBUTE_PHASE];
    pco_scenario_add_node(scenario, host,
                          draws->turn != PCO_NEVER ? PCO_ROLE_ATTACKER : PCO_ROLE_OSCILLATOR, NULL);
    for (; *next < basis->own_values->len; (*next)++) {
        const own_value *own = &g_array_index(basis->own_values, own_value, *next);
        if (own->node != node) {
            break;
        }
        if (own->attribute == ATTRIBUTE_PHASE) {
            phase = own->given;
        } else if (own->is_used) {
            put(scenario, host, own->given->typed, &own->value);
        }
    }
    if (draws->turn > 0 && phase != NULL && phase->typed->shape == PCO_SHAPE_FIXED) {
        scenario_put(scenario, host, phase->typed, NULL);
    } else if (draws->turn > 0) {
        scenario_set_quantity(scenario, host, "phase",
                              quantity_ticks(draw_phase(plan, plan->info.run, node)), NULL);
    }
}

pco_scenario *scenario_pin(const pco_plan *plan)
{
    pco_scenario *scenario = pco_scenario_copy(plan->basis->scenario);
    scenario_remove(scenario, is_outside_network, NULL);
    pin_run_values(scenario, plan);
    uint32_t next_own = 0;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        pin_node(scenario, plan, node, &next_own);
    }
    return scenario;
}

static bool chooses_attackers(const scenario_call *given, const void *registry)
{
    const uint32_t attribute = given->attribute;
    return given->name == NULL || attribute == ATTRIBUTE_ATTACKERS ||
           attribute == ATTRIBUTE_HONEST ||
           (given->host != NULL &&
            (attribute == ATTRIBUTE_TURN || registry_concerns_attackers(registry, attribute)));
}

/* Whether the name means that host, and nothing else, in the list `attackers`. */
static bool can_be_listed(const char *name)
{
    return strpbrk(name, ", \t") == NULL && strcmp(name, "none") != 0;
}

void scenario_set_attackers(pco_scenario *scenario, const pco_plan *plan, const uint32_t *nodes,
                            uint32_t count)
{
    const char *const *names = plan->network->names;
    g_autofree bool *attacks = g_new0(bool, plan->info.nodes);
    g_autoptr(GString) list = g_string_new(NULL);
    bool needs_actors = plan->basis->request.hosts != NULL;
    scenario_remove(scenario, chooses_attackers, scenario->registry);
    for (uint32_t index = 0; index < count; index++) {
        attacks[nodes[index]] = true;
        needs_actors = needs_actors || !can_be_listed(names[nodes[index]]);
        g_string_append(g_string_append(list, index > 0 ? "," : ""), names[nodes[index]]);
    }
    if (!needs_actors && count > 0) {
        pco_scenario_set(scenario, "attackers", list->str, NULL);
    }
    for (uint32_t node = 0; needs_actors && node < plan->info.nodes; node++) {
        pco_scenario_add_node(scenario, names[node],
                              attacks[node] ? PCO_ROLE_ATTACKER : PCO_ROLE_OSCILLATOR, NULL);
    }
}

static void export_value(deployment *file, const scenario_call *given, const pco_value *value)
{
    g_autoptr(typed_value) inlined = value_without_file(given->typed, value);
    deployment_add_property(file, given->name, inlined->text, 0);
}

/* The copy is named after its attribute, and keeps the ending that may tell its format. */
static pco_status add_copy(deployment *file, const plan_basis *basis, const scenario_call *given,
                           const char *path, file_set *files, pco_error *error)
{
    g_autofree char *original = g_path_get_basename(path);
    g_autofree char *name = g_strconcat(given->name, strchr(original, '.'), NULL);
    GBytes *bytes = NULL;
    g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".", '-');
    TRY(file_set_read(basis->scenario->files, path, &bytes, error));
    file_set_provide(files, name, bytes);
    deployment_add_property(file, given->name, name, 0);
    return PCO_OK;
}

static pco_status add_run_values(deployment *file, const plan_basis *basis, uint32_t first,
                                 file_set *files, pco_error *error)
{
    for (uint32_t attribute = first; attribute < basis->attribute_count; attribute++) {
        const scenario_call *given = basis->given[attribute];
        if (given == NULL || !basis->is_used[attribute]) {
            continue;
        }
        g_autofree char *path =
            attribute < FIRST_RUN_ATTRIBUTE ? basis_path(basis, (attribute_id)attribute) : NULL;
        if (path != NULL) {
            TRY(add_copy(file, basis, given, path, files, error));
        } else {
            export_value(file, given, &basis->values[attribute]);
        }
    }
    return PCO_OK;
}

/* A deployment with no actors uses every host, so they are written only where they say more. */
static void export_actors(deployment *file, const pco_plan *plan)
{
    const plan_basis *basis = plan->basis;
    const GArray *own_values = basis->own_values;
    const scenario_call *actor = NULL;
    uint32_t next_entry = 0;
    uint32_t next_own = 0;
    if (basis->request.hosts == NULL && own_values->len == 0) {
        return;
    }
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        do {
            actor = scenario_entry_at(basis->scenario, next_entry++);
        } while (actor != NULL && actor->name != NULL);
        const bool attacks = actor != NULL && actor->role == PCO_ROLE_ATTACKER;
        deployment_add_actor(file, plan->network->names[node], attacks ? "attacker" : "oscillator",
                             0);
        for (; next_own < own_values->len; next_own++) {
            const own_value *own = &g_array_index(own_values, own_value, next_own);
            if (own->node != node) {
                break;
            }
            if (own->is_used) {
                export_value(file, own->given, &own->value);
            }
        }
    }
}

static char *comment_on(const pco_registry *registry, const char *comment)
{
    GString *text = g_string_new(comment);
    const plugin_file *file = NULL;
    for (uint32_t index = 0; (file = registry_plugin(registry, index)) != NULL; index++) {
        g_string_append_printf(text, "%sMade with the plug-in %s.", text->len > 0 ? "\n" : "",
                               file->path);
    }
    return g_string_free(text, text->len == 0);
}

static pco_status describe(const pco_plan *plan, bool writes_network, uint64_t runs,
                           deployment *file, file_set *files, pco_error *error)
{
    deployment_add_actor(file, plan->network->names[0], "scenario", 0);
    if (writes_network) {
        deployment_add_property(file, "platform", EXPORT_PLATFORM, 0);
    }
    TRY(add_run_values(file, plan->basis, writes_network ? ATTRIBUTE_RADIO : 0, files, error));
    if (runs > 0) {
        deployment_add_property(file, "runs", quantity_text(quantity_integer(runs)).text, 0);
    }
    export_actors(file, plan);
    return PCO_OK;
}

pco_status scenario_export(const pco_scenario *scenario, const export_options *options,
                           file_set **files, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    TRY(pco_plan_new(scenario, &plan, error));
    const bool writes_network =
        scenario->topology != NULL || (options->writes_network && !plan->network->has_path_loss &&
                                       plan->network->movement == NULL);
    g_autoptr(file_set) made = file_set_new();
    g_autoptr(deployment) file = deployment_new();
    g_autofree char *comment = comment_on(scenario->registry, options->comment);
    memory_stream text;
    TRY(describe(plan, writes_network, options->runs, file, made, error));
    if (writes_network) {
        FILE *stream = memory_stream_open(&text);
        if (!options->lists_only) {
            platform_write(stream, plan->network, NULL);
        }
        file_set_take(made, EXPORT_PLATFORM, &text);
    }
    deployment_write(memory_stream_open(&text), file, comment);
    file_set_take(made, EXPORT_DEPLOYMENT, &text);
    *files = g_steal_pointer(&made);
    return PCO_OK;
}

pco_status scenario_export_into(const pco_scenario *scenario, const export_options *options,
                                const char *folder, file_set *files, pco_error *error)
{
    g_autoptr(file_set) own = NULL;
    TRY(scenario_export(scenario, options, &own, error));
    const char *name = NULL;
    GBytes *bytes = NULL;
    for (uint32_t index = 0; file_set_entry(own, index, &name, &bytes); index++) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        file_set_provide(files, path, bytes);
    }
    return PCO_OK;
}

pco_status scenario_import(const pco_registry *registry, file_set *files, pco_scenario **scenario,
                           pco_error *error)
{
    g_autoptr(pco_scenario) made = pco_scenario_new(registry);
    file_set_unref(made->files);
    made->files = g_atomic_rc_box_acquire(files);
    TRY(pco_scenario_load_deployment(made, EXPORT_DEPLOYMENT, error));
    *scenario = g_steal_pointer(&made);
    return PCO_OK;
}
