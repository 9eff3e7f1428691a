/* The conventional rule, with bad habits that the environment switches on, so that a study with
 * them and one without have the same inputs. At each node's start:
 *   FRAGILE_PAUSE=N  sleeps for N microseconds
 *   FRAGILE_CRASH=X  crashes if the phase is below X periods
 *   FRAGILE_EXIT=X   calls exit likewise
 *   FRAGILE_LOG=FILE appends a byte to the file */
#include <pco/plugin.h>

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static double habit(const char *name)
{
    const char *value = getenv(name);
    return value == NULL ? 0 : strtod(value, NULL);
}

static void start(void *state, const pco_view *view)
{
    (void)state;
    if (habit("FRAGILE_PAUSE") > 0) {
        usleep((useconds_t)habit("FRAGILE_PAUSE"));
    }
    if (pco_to_periods(view->phase) < habit("FRAGILE_CRASH")) {
        raise(SIGSEGV);
    }
    if (pco_to_periods(view->phase) < habit("FRAGILE_EXIT")) {
        exit(0);
    }
    const char *path = getenv("FRAGILE_LOG");
    FILE *log = path == NULL ? NULL : fopen(path, "a");
    if (log != NULL) {
        fputc('.', log);
        fclose(log);
    }
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    (void)state;
    const pco_ticks phase = pco_attract(view->phase, view->settings->coupling);
    return pco_move_to(phase + view->settings->values[0].ticks);
}

static const pco_attribute ATTRIBUTES[] = {
    {"fragile.bias", PCO_TYPE_PHASE, "0", NULL, "Added to every jump."},
};

static const pco_rule RULE = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "fragile",
    .summary = "crashes or dawdles on demand",
    .source = "a test",
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .attributes = ATTRIBUTES,
    .start = start,
    .pulse = pulse,
};

const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = &RULE, .rule_count = 1};
