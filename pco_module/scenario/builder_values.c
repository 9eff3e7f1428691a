/* The run-wide values: which entry wins, and what it means. */
#include "base/error.h"
#include "config/value.h"
#include "scenario/builder.h"
#include "scenario/radio.h"

#include <math.h>

static pco_status resolve(plan_basis *basis, const typed_value *typed, const char *file,
                          pco_value *value, pco_error *error)
{
    g_autoptr(typed_value) points = NULL;
    if (value_names_curve_file(typed)) {
        g_autofree char *path = value_resolve_path(file, typed->text);
        TRY(value_read_curve(typed->attribute, basis->scenario->files, path,
                             scenario_text(basis->scenario, "encoding"), &points, error));
    }
    TRY(value_at_period(points != NULL ? points : typed, basis->values[ATTRIBUTE_PERIOD].real,
                        value, error));
    if (value->list != NULL) {
        value->text = typed->text;
        g_ptr_array_add(basis->blocks, (void *)value->list);
    }
    return PCO_OK;
}

pco_status builder_resolve(const plan_builder *builder, const scenario_call *given,
                           pco_value *value, pco_error *error)
{
    return entry_blame(given, resolve(builder->basis, given->typed, given->file, value, error),
                       error);
}

pco_status builder_read_default(const plan_builder *builder, uint32_t attribute, pco_error *error)
{
    plan_basis *basis = builder->basis;
    const typed_value *typed = scenario_default(basis->scenario, attribute);
    if (basis->given[attribute] != NULL || basis->values[attribute].is_set || typed == NULL) {
        return PCO_OK;
    }
    const pco_status status = resolve(basis, typed, NULL, &basis->values[attribute], error);
    return status == PCO_OK
               ? PCO_OK
               : error_prefix(error, status, "the %s %s=%s",
                              typed == registry_preset(basis->scenario->registry, attribute)
                                  ? "preset's"
                                  : "default",
                              typed->attribute->name, typed->text);
}

static pco_status read_value(const plan_builder *builder, uint32_t attribute, pco_error *error)
{
    const scenario_call *given = builder->basis->given[attribute];
    if (given != NULL) {
        return builder_resolve(builder, given, &builder->basis->values[attribute], error);
    }
    return attribute < SCENARIO_ATTRIBUTES ? builder_read_default(builder, attribute, error)
                                           : PCO_OK;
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

static void apply_values(pco_plan *plan, plan_basis *basis)
{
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
    plan->stealthy = values[ATTRIBUTE_STEALTHY].integer != 0;
    plan->loss = values[ATTRIBUTE_LOSS].fraction;
    basis->request = (graph_request){
        .range = real_or_nan(&values[ATTRIBUTE_RANGE]),
        .latency = values[ATTRIBUTE_LATENCY].real,
        .speed = real_or_nan(&values[ATTRIBUTE_PROPAGATION_SPEED]),
    };
}

pco_status builder_read_values(plan_builder *builder, pco_error *error)
{
    /* Every time in seconds depends on the period. */
    TRY(read_value(builder, ATTRIBUTE_PERIOD, error));
    for (uint32_t attribute = 0; attribute < builder->basis->attribute_count; attribute++) {
        TRY(read_value(builder, attribute, error));
        builder->basis->is_used[attribute] = attribute < FIRST_NODE_ATTRIBUTE;
    }
    apply_values(builder->plan, builder->basis);
    return radio_read(builder->plan, error);
}
