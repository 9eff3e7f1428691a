/* A plan's radio: the settings that contradict each other, and those that follow from the links. */
#include "base/error.h"
#include "scenario/builder.h"

#include <math.h>

static pco_status read_path_loss(plan_basis *basis, pco_error *error)
{
    static const attribute_id PARAMETERS[] = {
        ATTRIBUTE_TX_POWER,    ATTRIBUTE_REFERENCE_LOSS, ATTRIBUTE_PATH_LOSS_EXPONENT,
        ATTRIBUTE_SENSITIVITY, ATTRIBUTE_SHADOWING,      ATTRIBUTE_FADING};
    const pco_value *values = basis->values;
    if (values[ATTRIBUTE_RADIO].integer == 0) {
        for (uint32_t index = 0; index < PCO_COUNT(PARAMETERS); index++) {
            const attribute_id parameter = PARAMETERS[index];
            if (values[parameter].real !=
                registry_default(basis->scenario->registry, parameter)->known.real) {
                return entry_refuse(basis->given[parameter],
                                    "the disk radio has no powers; set radio=log-distance", error);
            }
        }
        return PCO_OK;
    }
    if (values[ATTRIBUTE_RANGE].is_set) {
        return entry_refuse(
            basis->given[ATTRIBUTE_RANGE],
            "under radio=log-distance the range follows from tx-power and sensitivity; "
            "set range=none",
            error);
    }
    path_loss *model = basis_allocate(basis, 1, sizeof *model);
    *model = (path_loss){.tx_power = values[ATTRIBUTE_TX_POWER].real,
                         .reference_loss = values[ATTRIBUTE_REFERENCE_LOSS].real,
                         .exponent = values[ATTRIBUTE_PATH_LOSS_EXPONENT].real,
                         .sensitivity = values[ATTRIBUTE_SENSITIVITY].real,
                         .shadowing = values[ATTRIBUTE_SHADOWING].real};
    basis->request.path_loss = model;
    return PCO_OK;
}

pco_status radio_read(pco_plan *plan, pco_error *error)
{
    plan_basis *basis = plan->basis;
    const pco_value *values = basis->values;
    const bool senses_carrier = values[ATTRIBUTE_CARRIER_SENSE].integer != 0;
    const attribute_id turnaround =
        values[ATTRIBUTE_TURNAROUND].is_set ? ATTRIBUTE_TURNAROUND : ATTRIBUTE_DEAF;
    plan->radio = (radio_settings){
        .airtime = values[ATTRIBUTE_AIRTIME].ticks,
        .stagger = values[ATTRIBUTE_STAGGER].ticks,
        .senses_carrier = senses_carrier,
        .turnaround = senses_carrier ? values[turnaround].ticks : 0,
        .capture_db = values[ATTRIBUTE_CAPTURE].real,
        .fading_db = values[ATTRIBUTE_FADING].real,
        .current_rx = values[ATTRIBUTE_CURRENT_RX].real,
        .current_tx = values[ATTRIBUTE_CURRENT_TX].real,
        .current_sleep = values[ATTRIBUTE_CURRENT_SLEEP].real,
    };
    const radio_settings radio = plan->radio;
    basis->is_used[ATTRIBUTE_CAPTURE] = radio.airtime > 0;
    basis->is_used[ATTRIBUTE_TURNAROUND] = senses_carrier;
    if (radio.senses_carrier && (radio.stagger == 0 || radio.airtime == 0)) {
        return entry_refuse(
            basis->given[ATTRIBUTE_CARRIER_SENSE],
            radio.stagger == 0
                ? "a node that hears the channel busy has no later time to send at; set 'stagger'"
                : "the channel is never busy while pulses take no time; set 'airtime'",
            error);
    }
    if (radio.senses_carrier && radio.turnaround >= radio.stagger) {
        return entry_refuse(basis->given[ATTRIBUTE_STAGGER],
                            "it is over before a radio that has sensed the carrier can send; "
                            "lengthen it, or shorten 'turnaround'",
                            error);
    }
    if (radio.stagger + radio.airtime >= PCO_PERIOD) {
        return entry_refuse(basis->given[ATTRIBUTE_STAGGER],
                            "stagger and airtime together must be shorter than the period", error);
    }
    return read_path_loss(basis, error);
}

/* A negative draw counts as 0, which raises the mean of a normal one. */
static double mean_of(const pco_distribution *delay)
{
    const double a = (double)delay->a;
    const double b = (double)delay->b;
    if (delay->shape == PCO_SHAPE_NORMAL) {
        return a * erfc(-a / b / G_SQRT2) / 2 + b * exp(-a * a / (2 * b * b)) / sqrt(PCO_TWO_PI);
    }
    return delay->shape == PCO_SHAPE_UNIFORM ? (a + b) / 2 : a;
}

/* For each node, the mean of latency plus delay over the links that it hears. */
static pco_ticks *mean_delays(const pco_plan *plan)
{
    const graph *network = plan->network;
    g_autofree double *sums = g_new0(double, network->nodes);
    for (uint32_t link = 0; link < network->first_link[network->nodes]; link++) {
        sums[network->listener[link]] +=
            (double)(plan->link_latency != NULL ? plan->link_latency[link] : 0) +
            mean_of(plan->link_delay != NULL ? &plan->link_delay[link] : &plan->delay);
    }
    pco_ticks *means = g_new0(pco_ticks, network->nodes);
    for (uint32_t node = 0; node < network->nodes; node++) {
        const uint32_t heard = plan->in_degree[node];
        means[node] = llround(heard > 0 ? sums[node] / heard : mean_of(&plan->delay));
    }
    return means;
}

pco_status radio_fit_to_links(pco_plan *plan, pco_error *error)
{
    const pco_ticks held = plan->radio.stagger + plan->radio.airtime;
    const graph *network = plan->network;
    if (plan->basis->values[ATTRIBUTE_MOBILITY].is_set && isinf(network->reach) &&
        !network->has_path_loss) {
        return entry_refuse(
            plan->basis->given[ATTRIBUTE_MOBILITY],
            "movement changes no link unless distance decides; set 'range', or radio=log-distance",
            error);
    }
    bool any_auto = false;
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        any_auto |= plan->profiles[index].compensates_itself;
    }
    const bool links_differ = plan->link_latency != NULL || plan->link_delay != NULL;
    g_autofree pco_ticks *own = links_differ ? mean_delays(plan) : NULL;
    double sum = 0;
    pco_ticks longest = 0;
    for (uint32_t node = 0; own != NULL && node < plan->info.nodes; node++) {
        const node_profile *profile = &plan->profiles[plan->profile_of[node]];
        sum += (double)own[node];
        own[node] = profile->compensates_itself ? held + own[node] : profile->options.compensation;
        longest = MAX(longest, own[node]);
    }
    const pco_ticks mean = llround(own != NULL ? sum / plan->info.nodes : mean_of(&plan->delay));
    plan->delay_mean = held + mean;
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        oscillator_options *options = &plan->profiles[index].options;
        options->compensation =
            plan->profiles[index].compensates_itself ? held + mean : options->compensation;
        options->air_from = options->listen != 0 ? mean : 0;
        options->air_until = options->listen != 0 ? mean + held : 0;
        longest = MAX(longest, options->compensation);
    }
    plan->compensation = any_auto ? g_steal_pointer(&own) : NULL;
    return longest < PCO_PERIOD
               ? PCO_OK
               : error_set(
                     error, PCO_BAD_INPUT,
                     "compensation=auto: pulses are a period old or more when they are heard");
}
