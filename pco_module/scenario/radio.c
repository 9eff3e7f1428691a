#include "scenario/radio.h"

#include "base/error.h"
#include "scenario/basis.h"

#include <math.h>

static pco_status refuse(const plan_basis *basis, attribute_id attribute, const char *cause,
                         pco_error *error)
{
    error_set(error, PCO_BAD_INPUT, "%s", cause);
    return entry_blame(basis->given[attribute], PCO_BAD_INPUT, error);
}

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
                return refuse(basis, parameter,
                              "the disk radio has no powers; set radio=log-distance", error);
            }
        }
        return PCO_OK;
    }
    if (values[ATTRIBUTE_RANGE].is_set) {
        return refuse(basis, ATTRIBUTE_RANGE,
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
    const radio_settings radio = {
        .airtime = values[ATTRIBUTE_AIRTIME].ticks,
        .stagger = values[ATTRIBUTE_STAGGER].ticks,
        .senses_carrier = values[ATTRIBUTE_CARRIER_SENSE].integer != 0,
        .capture_db = values[ATTRIBUTE_CAPTURE].real,
        .fading_db = values[ATTRIBUTE_FADING].real,
        .current_rx = values[ATTRIBUTE_CURRENT_RX].real,
        .current_tx = values[ATTRIBUTE_CURRENT_TX].real,
        .current_sleep = values[ATTRIBUTE_CURRENT_SLEEP].real,
    };
    plan->radio = radio;
    basis->is_used[ATTRIBUTE_CAPTURE] = radio.airtime > 0;
    if (radio.senses_carrier && (radio.stagger == 0 || radio.airtime == 0)) {
        return refuse(
            basis, ATTRIBUTE_CARRIER_SENSE,
            radio.stagger == 0
                ? "a node that hears the channel busy has no later time to send at; set 'stagger'"
                : "the channel is never busy while pulses take no time; set 'airtime'",
            error);
    }
    if (radio.stagger + radio.airtime >= PCO_PERIOD) {
        return refuse(basis, ATTRIBUTE_STAGGER,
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
    pco_ticks *means = g_new(pco_ticks, network->nodes);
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
        return refuse(
            plan->basis, ATTRIBUTE_MOBILITY,
            "movement changes no link unless distance decides; set 'range', or radio=log-distance",
            error);
    }
    bool any_auto = false;
    bool any_listen = false;
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        any_auto |= plan->profiles[index].compensates_itself;
        any_listen |= plan->profiles[index].options.listen != 0;
    }
    if (!any_auto && !any_listen) {
        return PCO_OK;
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

static number_text time_text(const pco_plan *plan, pco_ticks ticks)
{
    return quantity_seconds_text(pco_to_periods(ticks) * plan->info.period_seconds);
}

/* A frame is lost if any of the other nodes in range, the listener too, sends within an airtime. */
static void warn_of_collisions(const pco_plan *plan, GPtrArray *warnings)
{
    const radio_settings *radio = &plan->radio;
    const uint32_t degree = plan->info.greatest_degree;
    if (radio->airtime == 0 || degree == 0) {
        return;
    }
    if (radio->stagger <= radio->airtime) {
        g_ptr_array_add(
            warnings,
            g_strdup_printf(
                "once they agree, the nodes will never hear each other: each is on the air for %s "
                "when its neighbours are, and a "
                "radio that sends hears nothing; set 'stagger' to about %s, with compensation=auto",
                time_text(plan, radio->airtime).text,
                time_text(plan, MIN(10 * (pco_ticks)degree, PCO_HALF_PERIOD / radio->airtime) *
                                    radio->airtime)
                    .text));
        return;
    }
    const double share = (double)radio->airtime / (double)radio->stagger;
    const double survives = pow(1 - share, 2.0 * degree);
    if (radio->senses_carrier && (degree + 1) * share > 0.5) {
        g_ptr_array_add(warnings,
                        g_strdup_printf("the stagger of %s is short for %u nodes in range: their "
                                        "pulses need %s of air, so some will give up; "
                                        "make it at least twice that",
                                        time_text(plan, radio->stagger).text, degree + 1,
                                        time_text(plan, (degree + 1) * radio->airtime).text));
    } else if (!radio->senses_carrier && survives < 0.5) {
        g_ptr_array_add(warnings,
                        g_strdup_printf("the stagger of %s is short for %u nodes in range: once "
                                        "they agree, about %d%% of their pulses will collide; "
                                        "lengthen it, or set carrier-sense=yes",
                                        time_text(plan, radio->stagger).text, degree + 1,
                                        (int)lround(100 * (1 - survives))));
    }
}

/* Each gives a sentence, or NULL. */
typedef char *(*options_check)(const pco_plan *plan, const oscillator_options *options);

static char *check_compensation(const pco_plan *plan, const oscillator_options *options)
{
    const pco_ticks held = plan->radio.stagger + plan->radio.airtime;
    return options->compensation != 0 || held <= plan->info.tolerance
               ? NULL
               : g_strdup_printf("a pulse is %s old when it is heard, and nodes take it for new, "
                                 "which shifts their period or keeps them "
                                 "apart; set compensation=auto",
                                 time_text(plan, held).text);
}

static char *check_listening(const pco_plan *plan, const oscillator_options *options)
{
    const pco_ticks held = plan->radio.stagger + plan->radio.airtime;
    return options->listen == 0 || options->listen >= held
               ? NULL
               : g_strdup_printf("the nodes will miss pulses, or never sleep: they listen for %s, "
                                 "and their neighbours send over %s",
                                 time_text(plan, options->listen).text, time_text(plan, held).text);
}

static char *check_timer(const pco_plan *plan, const oscillator_options *options)
{
    return options->count_length <= plan->info.tolerance
               ? NULL
               : g_strdup_printf("the tolerance of %s is finer than the timers, which count every "
                                 "%s; set 'tolerance' to what you need",
                                 time_text(plan, plan->info.tolerance).text,
                                 time_text(plan, options->count_length).text);
}

void radio_warn(const pco_plan *plan, GPtrArray *warnings)
{
    static const options_check CHECKS[] = {check_compensation, check_listening, check_timer};
    warn_of_collisions(plan, warnings);
    for (uint32_t check = 0; check < PCO_COUNT(CHECKS); check++) {
        char *warning = NULL;
        for (uint32_t index = 0; index < plan->profile_count && warning == NULL; index++) {
            const node_profile *profile = &plan->profiles[index];
            warning = profile_oscillates(profile) ? CHECKS[check](plan, &profile->options) : NULL;
        }
        if (warning != NULL) {
            g_ptr_array_add(warnings, warning);
        }
    }
}
