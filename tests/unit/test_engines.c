/* The two engines show the same bytes, and watching a run does not change it. */
#include "support/random_scenario.h"

#include <inttypes.h>
#include <pco/simgrid.h>
#include <stdlib.h>

typedef struct {
    FILE *file;
    uint32_t nodes;
} sample_log;

static bool write_sample(const pco_sample *sample, void *user)
{
    const sample_log *log = user;
    (void)fprintf(log->file, "sample %" PRId64 " %u %" PRId64 " %" PRId64 " %" PRId64, sample->time,
                  sample->legitimate, sample->arc, sample->error, sample->peak_arc);
    for (uint32_t node = 0; node < log->nodes; node++) {
        (void)fprintf(log->file, " %" PRId64, sample->phases[node]);
    }
    return fputc('\n', log->file) != EOF;
}

static char *result_text(const pco_simulation *simulation)
{
    const pco_result *result = pco_simulation_result(simulation);
    GString *text = g_string_new(NULL);
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(NULL, i)) != NULL; i++) {
        g_string_append_printf(text, "%s %a\n", field->name, pco_field_value(field, result));
    }
    const pco_node_result *node = NULL;
    for (uint32_t i = 0; (node = pco_simulation_node(simulation, i)) != NULL; i++) {
        g_string_append_printf(text, "node %d %u %a %a %a %a\n", node->is_legitimate, node->degree,
                               node->offset, node->spread, node->local_spread, node->current_ma);
    }
    return g_string_free(text, false);
}

/* Returns the result as text. Unless `trace` is NULL, it gets the trace with samples in between. */
static char *show(const pco_plan *plan, pco_engine engine, char **trace)
{
    pco_simulation *simulation = NULL;
    size_t size = 0;
    sample_log log = {NULL, pco_plan_describe(plan)->nodes};
    ASSERT_OK(pco_simulation_new(plan, engine, &simulation, &error));
    pco_simulation_measure_nodes(simulation, true);
    if (trace != NULL) {
        log.file = open_memstream(trace, &size);
        pco_simulation_trace_to(simulation, log.file);
        pco_simulation_on_sample(simulation, PCO_PERIOD / 4, PCO_SAMPLE_PEAK | PCO_SAMPLE_PHASES,
                                 write_sample, &log);
    } else {
        /* An earlier run must leave nothing behind. */
        pco_simulation_set_run(simulation, 1);
        ASSERT_OK(pco_simulation_run(simulation, &error));
        pco_simulation_set_run(simulation, 0);
    }
    ASSERT_OK(pco_simulation_run(simulation, &error));
    char *result = result_text(simulation);
    pco_simulation_free(simulation);
    ck_assert(log.file == NULL || fclose(log.file) == 0);
    return result;
}

static void assert_same(const char *one, const char *other, const char *settings)
{
    size_t line = 0;
    for (size_t at = 0; one[at] == other[at]; at++) {
        if (one[at] == '\0') {
            return;
        }
        line = one[at] == '\n' ? at + 1 : line;
    }
    ck_abort_msg("%s\ndiffers at\n%.200s\nagainst\n%.200s", settings, one + line, other + line);
}

static void compare_engines(pco_plan *plan, const char *settings)
{
    g_autofree char *reference_trace = NULL;
    g_autofree char *native_trace = NULL;
    const bool has_simgrid = pco_simgrid_check(NULL, NULL) == PCO_OK;
    g_autofree char *reference =
        show(plan, has_simgrid ? PCO_ENGINE_SIMGRID : PCO_ENGINE_NATIVE, &reference_trace);
    g_autofree char *native = show(plan, PCO_ENGINE_NATIVE, &native_trace);
    g_autofree char *unwatched = show(plan, PCO_ENGINE_NATIVE, NULL);
    pco_plan_free(plan);
    ASSERT_CONTAINS(reference_trace, ",start,");
    assert_same(reference_trace, native_trace, settings);
    assert_same(reference, native, settings);
    assert_same(native, unwatched, settings);
}

START_TEST(random_scenarios_give_the_same_bytes)
{
    g_autoptr(GString) settings = g_string_new(NULL);
    pco_plan *plan = random_plan((uint32_t)_i, settings);
    compare_engines(plan, settings->str);
}
END_TEST

START_TEST(random_radios_give_the_same_bytes)
{
    g_autoptr(GString) settings = g_string_new(NULL);
    pco_plan *plan = random_radio_plan((uint32_t)_i, settings);
    compare_engines(plan, settings->str);
}
END_TEST

/* Enough nodes for several levels of the native tree of deadlines, and full buckets in its
 * calendar. The last are large enough for it to prefetch. */
static const char *const LARGER[] = {
    "platform=grid:18x18 range=15 rule=conventional coupling=0.6 periods=2",
    "platform=grid:18x18 range=15 delay=uniform:0:0.1T periods=2",
    "platform=grid:6x5 range=50 phase=0.5T delay=0.01T propagation-speed=3e8 periods=2",
    "platform=grid:6x5 range=50 attackers=1,6,26,30 attack=colluding periods=6",
    "platform=disk:30:100 range=60 delay=uniform:0:0.1T delay-scope=pulse periods=3",
    "platform=grid:6x5 range=50 phase=0.5T delay=0.3T attackers=1,6 attack=burst periods=4",
    "platform=ring:420:80 rule=conventional phase=uniform:0.5T:1T periods=0.6",
    "platform=ring:420:80 rule=conventional phase=uniform:0.5T:1T delay=uniform:0:0.1T periods=0.6",
};

START_TEST(larger_networks_give_the_same_bytes)
{
    compare_engines(plan_of(LARGER[_i]), LARGER[_i]);
}
END_TEST

void add_tests(TCase *tests)
{
    /* Every rule meets every attacker within 15 * 9 seeds. */
    tcase_add_loop_test(tests, random_scenarios_give_the_same_bytes, 0, seed_count(135));
    tcase_add_loop_test(tests, random_radios_give_the_same_bytes, 0, seed_count(135));
    tcase_add_loop_test(tests, larger_networks_give_the_same_bytes, 0, PCO_COUNT(LARGER));
}
