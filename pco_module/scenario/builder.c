#include "scenario/builder.h"

#include "base/error.h"
#include "formats/source.h"

#include <math.h>

/* From the attribute `platform` and its options to a topology, which is opened once. */

/* An empty text counts as unset. */
static const char *text_of(const plan_basis *basis, attribute_id attribute)
{
    const pco_value *value = &basis->values[attribute];
    return value->is_set && value->text[0] != '\0' ? value->text : NULL;
}

/* Names the source and its options. No path holds an empty line, so those can part them. */
static char *key_of(const plan_basis *basis)
{
    GString *key = g_string_new(text_of(basis, ATTRIBUTE_ENCODING));
    g_string_append(key, "\n\n");
    for (attribute_id option = ATTRIBUTE_PLATFORM; option <= LAST_SOURCE_ATTRIBUTE; option++) {
        const scenario_call *given = basis->given[option];
        g_autofree char *path = basis_path(basis, option);
        g_string_append(key, path != NULL ? path : given != NULL ? given->value : "");
        g_string_append(key, "\n\n");
    }
    return g_string_free(key, false);
}

static pco_status open_source(const plan_basis *basis, const char *source, pco_topology **topology,
                              pco_error *error)
{
    const pco_value *values = basis->values;
    g_autofree char *positions = basis_path(basis, ATTRIBUTE_POSITIONS);
    g_autofree char *movement_file = basis_path(basis, ATTRIBUTE_MOBILITY);
    const source_options options = {
        .format = (source_format)values[ATTRIBUTE_FORMAT].integer,
        .encoding = text_of(basis, ATTRIBUTE_ENCODING),
        .positions = positions,
        .archi = text_of(basis, ATTRIBUTE_ARCHI),
        .directed = values[ATTRIBUTE_DIRECTED].integer != 0,
        .min_pdr = values[ATTRIBUTE_MIN_PDR].real,
        .undirected =
            basis->given[ATTRIBUTE_DIRECTED] != NULL && values[ATTRIBUTE_DIRECTED].integer == 0,
        .columns = text_of(basis, ATTRIBUTE_COLUMNS),
        .comments = values[ATTRIBUTE_COMMENTS].integer != 0,
        .coordinates = (source_coordinates)values[ATTRIBUTE_COORDINATES].integer,
        .mobility = movement_file != NULL ? movement_file : text_of(basis, ATTRIBUTE_MOBILITY),
    };
    g_autofree char *key = key_of(basis);
    *topology = g_hash_table_lookup(basis->scenario->networks->opened, key);
    if (*topology == NULL) {
        TRY(source_open(source, &options, basis->scenario->files, topology, error));
        g_hash_table_insert(basis->scenario->networks->opened, g_steal_pointer(&key), *topology);
    }
    return PCO_OK;
}

static pco_status open_topology(plan_basis *basis, pco_error *error)
{
    const deployment_facts *file = basis->scenario->deployment;
    pco_topology *topology = basis->scenario->topology;
    if (topology != NULL) {
        for (uint32_t option = ATTRIBUTE_FORMAT; option <= LAST_SOURCE_ATTRIBUTE; option++) {
            basis->is_used[option] = false;
        }
    } else if (text_of(basis, ATTRIBUTE_PLATFORM) == NULL) {
        error_set(error, PCO_BAD_INPUT,
                  "no platform is given: name a file, or a generator such as grid:6x5");
        return file != NULL ? error_prefix(error, PCO_BAD_INPUT, "%s", file->label) : PCO_BAD_INPUT;
    } else {
        const scenario_call *given = basis->given[ATTRIBUTE_PLATFORM];
        char *source = basis_path(basis, ATTRIBUTE_PLATFORM);
        source = source != NULL ? source : g_strdup(given->value);
        g_ptr_array_add(basis->blocks, source);
        basis->source = source;
        const pco_status status = open_source(basis, source, &topology, error);
        if (status != PCO_OK) {
            /* The reader's message already names the source. */
            const scenario_call place = {.file = given->file, .line = given->line};
            return entry_blame(given->file != NULL ? &place : NULL, status, error);
        }
    }
    basis->topology = topology_ref(topology);
    return PCO_OK;
}

static double real_or_nan(const pco_value *value)
{
    return value->is_set ? value->real : (double)NAN;
}

static bool gives_real_time(const plan_basis *basis)
{
    const scenario_call *given = NULL;
    for (uint32_t index = 0; (given = scenario_entry_at(basis->scenario, index)) != NULL; index++) {
        const uint32_t attribute = given->attribute;
        const bool counts = attribute == ATTRIBUTE_PERIOD || attribute == ATTRIBUTE_DELAY ||
                            attribute == ATTRIBUTE_DRIFT || attribute == ATTRIBUTE_TOLERANCE ||
                            attribute_models_hardware(attribute);
        for (uint32_t place = 0; counts && place < given->typed->count; place++) {
            const quantity amount = given->typed->amounts[place];
            if (amount.number != 0 && (amount.unit->family & (UNITS_SECONDS | UNITS_PPM)) != 0) {
                return true;
            }
        }
    }
    return false;
}

static pco_status read_values(pco_plan *plan, pco_error *error)
{
    plan_basis *basis = plan->basis;
    /* Every time in seconds depends on the period. */
    TRY(basis_read(basis, ATTRIBUTE_PERIOD, error));
    for (uint32_t attribute = 0; attribute < basis->attribute_count; attribute++) {
        if (attribute < SCENARIO_ATTRIBUTES || basis->given[attribute] != NULL) {
            TRY(basis_read(basis, attribute, error));
        }
        basis->is_used[attribute] = attribute < FIRST_NODE_ATTRIBUTE;
    }
    const pco_value *values = basis->values;
    plan->info = (pco_plan_info){
        .seed = (uint64_t)values[ATTRIBUTE_SEED].integer,
        .run = (uint64_t)values[ATTRIBUTE_RUN].integer,
        .period_seconds = values[ATTRIBUTE_PERIOD].real,
        .duration = pco_from_periods(values[ATTRIBUTE_PERIODS].real),
        .warmup = pco_from_periods(values[ATTRIBUTE_WARMUP].real),
        .window = pco_from_periods(values[ATTRIBUTE_WINDOW].real),
        .uses_seconds = gives_real_time(basis) || values[ATTRIBUTE_PRESET].integer != 0,
        .fields = pco_registry_fields(basis->scenario->registry),
    };
    plan->delay = values[ATTRIBUTE_DELAY].distribution;
    plan->delay_scope = (delay_scope)values[ATTRIBUTE_DELAY_SCOPE].integer;
    plan->loss = values[ATTRIBUTE_LOSS].fraction;
    const pco_value *local = &values[ATTRIBUTE_LOCAL_ATTACKERS];
    plan->local_attackers = local->is_set ? (uint32_t)local->integer : PLAN_NO_LIMIT;
    basis->request = (graph_request){
        .range = real_or_nan(&values[ATTRIBUTE_RANGE]),
        .latency = values[ATTRIBUTE_LATENCY].real,
        .speed = real_or_nan(&values[ATTRIBUTE_PROPAGATION_SPEED]),
        .must_connect = values[ATTRIBUTE_CONNECTED].integer != 0,
    };
    return radio_read(plan, error);
}

/* The first steps, which give a plan its run-wide values and its topology but no link. */
static pco_status outline(const pco_scenario *scenario, pco_plan **plan, pco_error *error)
{
    *plan = g_new0(pco_plan, 1);
    (*plan)->basis = basis_new(scenario);
    TRY(read_values(*plan, error));
    return open_topology((*plan)->basis, error);
}

pco_status pco_plan_new(const pco_scenario *scenario, pco_plan **plan, pco_error *error)
{
    REQUIRE(scenario != NULL && plan != NULL, error);
    *plan = NULL;
    g_autoptr(pco_plan) made = NULL;
    TRY(outline(scenario, &made, error));
    g_autofree bool *is_attacker = g_new0(bool, made->basis->topology->host_count);
    TRY(builder_choose_nodes(made, is_attacker, error));
    TRY(builder_make_profiles(made, is_attacker, error));
    TRY(plan_connect(made, scenario->networks, error));
    builder_warn(made);
    *plan = g_steal_pointer(&made);
    return PCO_OK;
}

bool scenario_network_is_random(const pco_scenario *scenario)
{
    g_autoptr(pco_plan) plan = NULL;
    return outline(scenario, &plan, NULL) == PCO_OK &&
           network_is_random(plan->basis->topology, &plan->basis->request);
}

uint64_t scenario_known_nodes(const pco_scenario *scenario)
{
    const uint32_t actors = scenario_actor_count(scenario);
    g_autoptr(pco_plan) plan = NULL;
    return actors == 0 && outline(scenario, &plan, NULL) == PCO_OK
               ? plan->basis->topology->host_count
               : actors;
}

pco_status plan_redraw(const pco_plan *plan, uint64_t run, pco_plan **redrawn, pco_error *error)
{
    *redrawn = NULL;
    return network_is_random(plan->basis->topology, &plan->basis->request)
               ? plan_of_run(plan, run, redrawn, error)
               : PCO_OK;
}

pco_status plan_of_run(const pco_plan *plan, uint64_t run, pco_plan **redrawn, pco_error *error)
{
    g_autoptr(pco_plan) made = g_new(pco_plan, 1);
    *made = (pco_plan){
        .info = plan->info,
        .profiles = g_memdup2(plan->profiles, plan->profile_count * sizeof(node_profile)),
        .profile_count = plan->profile_count,
        .profile_of = plan->profile_of,
        .random_attackers = plan->random_attackers,
        .local_attackers = plan->local_attackers,
        .delay = plan->delay,
        .delay_scope = plan->delay_scope,
        .loss = plan->loss,
        .radio = plan->radio,
        .basis = g_atomic_rc_box_acquire(plan->basis),
    };
    made->info.run = run;
    TRY(plan_connect(made, NULL, error));
    *redrawn = g_steal_pointer(&made);
    return PCO_OK;
}
