/* The run-wide values: which entry wins, and what it means. */
#include "base/error.h"
#include "config/value.h"
#include "scenario/builder.h"

#include <math.h>

static value_context context_for(const plan_builder *builder, const char *file)
{
    return (value_context){.period_seconds = builder->basis->values[ATTRIBUTE_PERIOD].real,
                           .files = builder->scenario->files,
                           .base_file = file,
                           .blocks = builder->basis->blocks};
}

pco_status builder_parse(const plan_builder *builder, const entry *given, pco_value *value,
                         pco_error *error)
{
    const value_context context = context_for(builder, given->file);
    const pco_attribute *attribute = registry_attribute(builder->basis->registry, given->attribute);
    return entry_blame(given, value_parse(attribute, given->call.value, &context, value, error),
                       error);
}

pco_status builder_read_default(const plan_builder *builder, uint32_t attribute, pco_error *error)
{
    const pco_attribute *row = registry_attribute(builder->basis->registry, attribute);
    pco_value *value = &builder->basis->values[attribute];
    if (builder->given[attribute] != NULL || value->is_set || row->default_value == NULL) {
        return PCO_OK;
    }
    const value_context context = context_for(builder, NULL);
    const pco_status status = value_parse(row, row->default_value, &context, value, error);
    return status == PCO_OK
               ? PCO_OK
               : error_prefix(error, status, "the default %s=%s", row->name, row->default_value);
}

static pco_status read_value(const plan_builder *builder, uint32_t attribute, pco_error *error)
{
    const entry *given = builder->given[attribute];
    if (given != NULL) {
        return builder_parse(builder, given, &builder->basis->values[attribute], error);
    }
    return attribute < SCENARIO_ATTRIBUTES ? builder_read_default(builder, attribute, error)
                                           : PCO_OK;
}

static double real_or_nan(const pco_value *value)
{
    return value->is_set ? value->real : (double)NAN;
}

static void apply_values(pco_plan *plan, plan_basis *basis)
{
    const pco_value *values = basis->values;
    const pco_value *period_tolerance = &values[ATTRIBUTE_PERIOD_TOLERANCE];
    plan->info = (pco_plan_info){
        .seed = (uint64_t)values[ATTRIBUTE_SEED].integer,
        .run = (uint64_t)values[ATTRIBUTE_RUN].integer,
        .period_seconds = values[ATTRIBUTE_PERIOD].real,
        .duration = pco_from_periods(values[ATTRIBUTE_PERIODS].real),
        .warmup = pco_from_periods(values[ATTRIBUTE_WARMUP].real),
        .window = pco_from_periods(values[ATTRIBUTE_WINDOW].real),
        .tolerance = values[ATTRIBUTE_TOLERANCE].ticks,
        .period_tolerance =
            period_tolerance->is_set ? period_tolerance->ticks : values[ATTRIBUTE_TOLERANCE].ticks,
    };
    plan->delay = values[ATTRIBUTE_DELAY].distribution;
    plan->delay_scope = (delay_scope)values[ATTRIBUTE_DELAY_SCOPE].integer;
    plan->loss = values[ATTRIBUTE_LOSS].fraction;
    basis->request = (graph_request){
        .range = real_or_nan(&values[ATTRIBUTE_RANGE]),
        .latency = values[ATTRIBUTE_LATENCY].real,
        .speed = real_or_nan(&values[ATTRIBUTE_PROPAGATION_SPEED]),
    };
}

pco_status builder_read_values(plan_builder *builder, pco_error *error)
{
    const entry *given = NULL;
    for (uint32_t index = 0; (given = scenario_entry_at(builder->scenario, index)) != NULL;
         index++) {
        if (given->call.host == NULL) {
            builder->given[given->attribute] = given;
        }
    }
    /* Every time in seconds depends on the period. */
    TRY(read_value(builder, ATTRIBUTE_PERIOD, error));
    for (uint32_t attribute = 0; attribute < builder->basis->attribute_count; attribute++) {
        TRY(read_value(builder, attribute, error));
        builder->basis->is_used[attribute] = attribute < FIRST_NODE_ATTRIBUTE;
    }
    apply_values(builder->plan, builder->basis);
    return PCO_OK;
}
