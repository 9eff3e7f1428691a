#include "support/probes.h"

char *with_phases(const char *settings, const double *phases, uint32_t count)
{
    GString *text = g_string_new(settings);
    for (uint32_t node = 0; node < count; node++) {
        g_string_append_printf(text, " %u/phase=%.15fT", node + 1, phases[node]);
    }
    return g_string_free(text, false);
}

/* Samples come at tick 0, and next at the time that was asked for. */
static bool keep_second_arc(const pco_sample *sample, void *arc)
{
    *(pco_ticks *)arc = sample->arc;
    return sample->time == 0;
}

double worst_arc_at(const char *settings, double time, uint32_t runs)
{
    g_autofree char *long_enough = g_strdup_printf("%s periods=%d", settings, (int)time + 1);
    pco_plan *plan = plan_of(long_enough);
    pco_simulation *simulation = NULL;
    ASSERT_OK(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, &error));
    pco_ticks arc = 0;
    pco_ticks worst = 0;
    pco_simulation_on_sample(simulation, PERIODS(time), 0, keep_second_arc, &arc);
    for (uint32_t run = 0; run < runs; run++) {
        pco_simulation_set_run(simulation, run);
        ck_assert_int_eq(pco_simulation_run(simulation, NULL), PCO_STOPPED);
        worst = MAX(worst, arc);
    }
    pco_simulation_free(simulation);
    pco_plan_free(plan);
    return pco_to_periods(worst);
}

double arc_at(const char *settings, double time)
{
    return worst_arc_at(settings, time, 1);
}

run_log *log_of(const char *settings)
{
    return log_run(plan_of(settings), PCO_ENGINE_NATIVE);
}

double firing_time(const run_log *log, uint32_t node, uint32_t index)
{
    return pco_to_periods(nth_event(log, node, PCO_SOURCE_FIRE, index)->time);
}

run_log *log_of_pulses(const char *settings, double phase, const char *times)
{
    g_autofree char *pair = g_strdup_printf(
        "platform=complete:2 attackers=2 attack=script times=%s periods=4 %s", times, settings);
    g_autofree char *placed = with_phases(pair, &phase, 1);
    return log_of(placed);
}

double response_at(const char *settings, double phase)
{
    g_autoptr(run_log) log = log_of_pulses(settings, phase, "0");
    const bool is_used = count_events(log, 0, PCO_SOURCE_JUMP) > 0;
    const pco_event *event = nth_event(log, 0, is_used ? PCO_SOURCE_JUMP : PCO_SOURCE_IGNORE, 0);
    return pco_to_periods(event->phase);
}

void assert_same_run(const char *settings, const char *other_settings)
{
    g_autoptr(run_log) log = log_of(settings);
    g_autoptr(run_log) other = log_of(other_settings);
    ck_assert_uint_gt(log->result.deliveries, 0);
    ck_assert_uint_eq(log->events->len, other->events->len);
    for (uint32_t index = 0; index < log->events->len; index++) {
        const pco_event *a = &g_array_index(log->events, pco_event, index);
        const pco_event *b = &g_array_index(other->events, pco_event, index);
        if (a->time != b->time || a->node != b->node || a->source != b->source ||
            a->phase != b->phase) {
            ck_abort_msg("'%s' and '%s' differ at event %u", settings, other_settings, index);
        }
    }
}
