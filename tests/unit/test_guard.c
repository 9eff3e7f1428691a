/* A plug-in that fails is named, with its callback, to the parent of the process that it ended. */
#include "support/runs.h"

#include <pco/guard.h>
#include <pco/plugin.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

static pco_error *note;

static pco_reaction stay(G_GNUC_UNUSED void *state, const pco_view *view)
{
    return pco_move_to(view->phase);
}

static pco_reaction crash(void *state, const pco_view *view)
{
    (void)raise(SIGSEGV);
    return stay(state, view);
}

static void leave(G_GNUC_UNUSED void *state, G_GNUC_UNUSED const pco_view *view)
{
    exit(0);
}

/* A faster timer makes the test short. */
static void hurry_timer(void)
{
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
}

static pco_reaction spin(void *state, const pco_view *view)
{
    hurry_timer();
    for (volatile bool goes_on = true; goes_on;) {
    }
    return stay(state, view);
}

static pco_reaction interrupted(void *state, const pco_view *view)
{
    (void)raise(SIGTERM);
    return stay(state, view);
}

/* Each look runs the rule of the other node, which may be what is stuck. */
static pco_ticks look_forever(G_GNUC_UNUSED void *state, pco_group *group, pco_ticks now,
                              G_GNUC_UNUSED uint32_t causes)
{
    hurry_timer();
    while (pco_group_watched_count(group) > 0) {
        pco_group_imagine_at(group, 0, now + 1);
        pco_group_look_ahead(group);
    }
    return 0;
}

static void on_term(G_GNUC_UNUSED int number)
{
    // NOLINTNEXTLINE(bugprone-signal-handler): it is written for handlers
    _exit(pco_guard_describe(note) ? 1 : 0);
}

#define RULE(word) PCO_DESCRIPTOR(pco_rule), .name = (word), .summary = "a test", .source = "a test"

static const pco_rule RULES[] = {
    {RULE("crashing"), .pulse = crash},
    {RULE("leaving"), .pulse = stay, .start = leave},
    {RULE("spinning"), .pulse = stay, .top = spin},
    {RULE("slow"), .pulse = spin},
    {RULE("waiting"), .pulse = stay, .settle = interrupted},
    {RULE("sound"), .pulse = stay},
};

static const pco_attacker ATTACKER = {PCO_DESCRIPTOR(pco_attacker), .name = "looking",
                                      .summary = "a test", .source = "a test",
                                      .decide = look_forever};

static const struct {
    const char *settings;
    const char *who;
    const char *what;
} CASES[] = {
    {"rule=crashing", "the rule 'crashing' of", "crashed in its callback 'pulse' (segmentation"},
    {"rule=sound gate=crashing", "the rule 'crashing' of", "crashed in its callback 'pulse'"},
    {"rule=leaving", "the rule 'leaving' of", "called exit in its callback 'start'"},
    {"rule=spinning", "the rule 'spinning' of", "is stuck in its callback 'top'"},
    {"rule=sound attackers=1 attack=looking", "the attacker 'looking' of", "is stuck in"},
    {"rule=slow attackers=1 attack=looking", "the rule 'slow' of", "is stuck in"},
    {"rule=waiting", "the rule 'waiting' of", "was stopped in its callback 'settle'"},
    {"rule=sound", "nothing", "nothing"},
};

static void run_guarded(const char *settings)
{
    static const pco_plugin PLUGIN = {PCO_DESCRIPTOR(pco_plugin), .rules = RULES,
                                      .rule_count = PCO_COUNT(RULES), .attackers = &ATTACKER,
                                      .attacker_count = 1};
    pco_registry *registry = pco_registry_new();
    ASSERT_OK(pco_registry_add(registry, &PLUGIN, &error));
    pco_scenario *scenario = pco_scenario_new(registry);
    apply_settings(scenario, "platform=complete:2");
    apply_settings(scenario, settings);
    pco_plan *plan = NULL;
    ASSERT_OK(pco_plan_new(scenario, &plan, &error));
    (void)signal(SIGSEGV, SIG_DFL);
    (void)signal(SIGTERM, on_term);
    pco_guard_plugins(note, NULL);
    result_of(plan);
    /* A crash outside every callback is not the plug-in's. */
    (void)raise(SIGSEGV);
}

START_TEST(a_fault_is_blamed_on_the_callback_that_ran)
{
    note = mmap(NULL, sizeof *note, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    *note = (pco_error){.message = "nothing"};
    const pid_t child = fork();
    if (child == 0) {
        run_guarded(CASES[_i].settings);
        _exit(0);
    }
    ck_assert_int_eq(waitpid(child, NULL, 0), child);
    ASSERT_CONTAINS(note->message, CASES[_i].who);
    ASSERT_CONTAINS(note->message, CASES[_i].what);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fault_is_blamed_on_the_callback_that_ran, 0, PCO_COUNT(CASES));
}
