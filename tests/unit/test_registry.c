#include "config/registry.h"
#include "config/value.h"
#include "support/settings.h"
#include "support/suite.h"

#include <pco/guarantee.h>
#include <unistd.h>

static pco_reaction stay(void *state, const pco_view *view)
{
    (void)state;
    return pco_move_to(view->phase);
}

static pco_ticks wait_for_ever(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    (void)state, (void)group, (void)now, (void)causes;
    return PCO_NEVER;
}

static const char *refuse_zero(const pco_value *values)
{
    return values[0].integer == 0 ? "it has no budget" : NULL;
}

static const pco_attribute GAIN = {"mine.gain", PCO_TYPE_TIME, "1s", "(0,1T]", "A gain."};
static const pco_attribute BUDGET = {"idle.budget", PCO_TYPE_INTEGER, "1", NULL, "A budget."};
static const pco_rule MINE = {PCO_DESCRIPTOR(pco_rule), .name = "mine", .pulse = stay,
                              .attributes = &GAIN, .attribute_count = 1};
static const pco_attacker IDLE = {PCO_DESCRIPTOR(pco_attacker), .name = "idle",
                                  .decide = wait_for_ever,      .objection = refuse_zero,
                                  .attributes = &BUDGET,        .attribute_count = 1};

static pco_status add(pco_registry *registry, const void *rules, uint32_t count, pco_error *error)
{
    const pco_plugin plugin = {PCO_DESCRIPTOR(pco_plugin), .rules = rules, .rule_count = count,
                               .attackers = &IDLE, .attacker_count = 1};
    return pco_registry_add(registry, &plugin, error);
}

static void assert_refused(const void *rules, uint32_t count, const char *message)
{
    g_autoptr(pco_registry) registry = pco_registry_new();
    const uint32_t attributes = registry_attribute_count(registry);
    pco_error error = {0};
    ck_assert_int_eq(add(registry, rules, count, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, message);
    ck_assert_ptr_null(pco_registry_find_rule(registry, "mine"));
    ck_assert_ptr_null(pco_registry_find_attacker(registry, "idle"));
    ck_assert_uint_eq(registry_attribute_count(registry), attributes);
}

START_TEST(every_built_in_attribute_is_sound)
{
    g_autoptr(pco_registry) registry = pco_registry_new();
    for (uint32_t number = 0; number < registry_attribute_count(registry); number++) {
        const pco_attribute *row = registry_attribute(registry, number);
        ck_assert_ptr_eq(registry_find_attribute(registry, row->name), row);
        ck_assert_msg(g_str_has_suffix(row->help, "."), "%s", row->name);
        ck_assert_ptr_nonnull(attribute_type_unit(row->type));
        g_autoptr(typed_value) value = NULL;
        ASSERT_OK(value_parse(row, row->default_value != NULL ? row->default_value : "none", &value,
                              &error));
    }
    ck_assert(attribute_is_per_node(registry_find_attribute(registry, "cutoff.lambda")));
    ck_assert(attribute_is_per_node(registry_find_attribute(registry, "rule")));
    ck_assert(!attribute_is_per_node(registry_find_attribute(registry, "honest")));
}
END_TEST

START_TEST(an_added_rule_and_attacker_serve_like_built_in_ones)
{
    g_autoptr(pco_registry) registry = pco_registry_new();
    g_autoptr(pco_plan) plan = NULL;
    pco_error refusal = {0};
    ASSERT_OK(add(registry, &MINE, 1, &error));
    ck_assert_int_eq(settings_try(registry, PAPER_NETWORK "attackers=1 attack=idle idle.budget=0",
                                  &plan, &refusal),
                     PCO_UNSUITABLE);
    ASSERT_CONTAINS(refusal.message, "attack=idle: cannot work here: it has no budget");
    ck_assert_int_eq(settings_try(registry, PAPER_NETWORK "rule=mine period=1ms", &plan, &refusal),
                     PCO_BAD_INPUT);
    ASSERT_CONTAINS(refusal.message, "the default mine.gain=1s: out of range");
    ASSERT_OK(settings_try(registry, PAPER_NETWORK "rule=mine period=4 attackers=1 attack=idle",
                           &plan, &error));
    ck_assert_int_eq(plan->profiles[1].response.settings.values[0].ticks, PCO_PERIOD / 4);
    pco_guarantee *guarantee = pco_guarantee_new(plan);
    ASSERT_CONTAINS(guarantee->reasons[1], "idle is not known to keep its pulses");
    pco_guarantee_free(guarantee);
}
END_TEST

#define RULE(...)                                                                                  \
    {                                                                                              \
        PCO_DESCRIPTOR(pco_rule), __VA_ARGS__                                                      \
    }

#define TUNING(attribute, values)                                                                  \
    RULE(.name = "mine", .pulse = stay, .tunables = &(const pco_tunable){attribute, values},       \
         .tunable_count = 1)

static const struct {
    pco_rule rule;
    const char *message;
} BAD_RULES[] = {
    {{.name = "mine", .pulse = stay}, "rule 1: it has ABI version 0"},
    {{1, .name = "mine", .pulse = stay}, "rule 1: it has ABI version 1"},
    {RULE(.pulse = stay), "rule 1: it has no name"},
    {RULE(.name = "mine"), "rule 'mine': it has no 'pulse'"},
    {RULE(.name = "my rule", .pulse = stay), "its name must be"},
    {RULE(.name = "mine", .pulse = stay,
          .source = "N\xfa\xf1"
                    "ez"),
     "its source is not UTF-8"},
    {RULE(.name = "none", .pulse = stay), "reserved"},
    {RULE(.name = "cutoff", .pulse = stay), "'cutoff' is already taken by a rule"},
    {RULE(.name = "silent", .pulse = stay), "'silent' is already taken by an attacker"},
    {RULE(.name = "idle", .pulse = stay), "'idle' is already taken"},
    {RULE(.name = "mine", .pulse = stay, .timer = stay), "without 'next_timer'"},
    {RULE(.name = "mine", .pulse = stay, .state_size = UINT32_MAX), "past the limit"},
    {RULE(.name = "mine", .pulse = stay, .attribute_count = 1), "no array"},
    {RULE(.name = "mine", .pulse = stay, .tunable_count = 1), "1 tunables, but has no array"},
    {TUNING("mine.gian", "1..2"), "tunable 1: 'mine.gian' is neither its own attribute"},
    {TUNING("coupling", "0..1"), "tunable 1: coupling=0: out of range"},
    {TUNING("coupling", "0.5..0.1"), "must rise"},
    {TUNING("coupling", NULL), "needs a name and values"},
};

START_TEST(a_bad_rule_adds_nothing)
{
    assert_refused(&BAD_RULES[_i].rule, 1, BAD_RULES[_i].message);
}
END_TEST

static const struct {
    pco_attribute attribute;
    const char *message;
} BAD_ATTRIBUTES[] = {
    {{NULL, PCO_TYPE_REAL, NULL, NULL, ""}, "attribute 2 has no name"},
    {{"x", PCO_TYPE_REAL, NULL, NULL, ""}, "attribute 'x': its name must be 'mine.'"},
    {{"mine.", PCO_TYPE_REAL, NULL, NULL, ""}, "its name must be 'mine.'"},
    {{"mine.gain", PCO_TYPE_REAL, NULL, NULL, ""}, "there twice"},
    {{"mine.x", (pco_type)99, NULL, NULL, ""}, "type 99 is unknown"},
    {{"mine.x", PCO_TYPE_REAL, NULL, NULL, NULL}, "no help"},
    {{"mine.x", PCO_TYPE_REAL, NULL, "0..1", ""}, "not an interval"},
    {{"mine.x", PCO_TYPE_REAL, NULL, "[2,1]", ""}, "not an interval"},
    {{"mine.x", PCO_TYPE_CHOICE, NULL, NULL, ""}, "a choice needs a range"},
    {{"mine.x", PCO_TYPE_REAL, "2", "[0,1]", ""}, "its default '2': out of range"},
};

START_TEST(a_bad_attribute_adds_nothing)
{
    const pco_attribute attributes[] = {GAIN, BAD_ATTRIBUTES[_i].attribute};
    pco_rule rule = MINE;
    rule.attributes = attributes;
    rule.attribute_count = PCO_COUNT(attributes);
    assert_refused(&rule, 1, BAD_ATTRIBUTES[_i].message);
}
END_TEST

static double measure_nothing(void *state, const pco_measured_run *run)
{
    (void)state, (void)run;
    return 0;
}

START_TEST(measures_join_the_fields_all_together_or_not_at_all)
{
    g_autoptr(pco_registry) registry = pco_registry_new();
    const pco_measurer measures[] = {
        {PCO_DESCRIPTOR(pco_measurer), .name = "mine", .help = "Mine.", .finish = measure_nothing},
        {PCO_DESCRIPTOR(pco_measurer), .name = "arc", .help = "Taken.", .finish = measure_nothing}};
    pco_plugin plugin = {PCO_DESCRIPTOR(pco_plugin), .measures = measures, .measure_count = 2};
    ck_assert_int_eq(pco_registry_add(registry, &plugin, NULL), PCO_BAD_INPUT);
    ck_assert_ptr_null(pco_field_named(pco_registry_fields(registry), "mine"));
    plugin.measure_count = 1;
    ASSERT_OK(pco_registry_add(registry, &plugin, &error));
    ck_assert_ptr_nonnull(pco_field_named(pco_registry_fields(registry), "mine"));
    ck_assert_ptr_null(pco_field_named(pco_registry_fields(NULL), "mine"));
}
END_TEST

static void assert_tunable(const pco_tunable *tunables, uint32_t count)
{
    for (uint32_t index = 0; index < count; index++) {
        const pco_attribute *attribute = registry_find_attribute(NULL, tunables[index].name);
        g_autoptr(value_range) range = NULL;
        ck_assert_msg(attribute != NULL, "%s", tunables[index].name);
        ASSERT_OK(value_range_parse(attribute, tunables[index].values, &range, &error));
    }
}

START_TEST(every_built_in_tunable_is_sound)
{
    const pco_rule *rule = NULL;
    const pco_attacker *attacker = NULL;
    for (uint32_t index = 0; (rule = pco_registry_rule(NULL, index)) != NULL; index++) {
        assert_tunable(rule->tunables, rule->tunable_count);
    }
    for (uint32_t index = 0; (attacker = pco_registry_attacker(NULL, index)) != NULL; index++) {
        assert_tunable(attacker->tunables, attacker->tunable_count);
    }
}
END_TEST

START_TEST(a_bare_name_is_not_looked_up_on_the_library_path)
{
    g_autoptr(pco_registry) registry = pco_registry_new();
    pco_error error = {0};
    ck_assert_int_eq(pco_registry_load(registry, "libm.so.6", &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "libm.so.6: cannot open the plug-in");
    ck_assert_int_eq(pco_registry_load(registry, PCO_SOURCE_DIR "/LICENSE", &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "LICENSE: not a plug-in");
    ck_assert_ptr_null(registry_plugin(registry, 0));
}
END_TEST

START_TEST(a_file_that_is_cut_short_is_refused)
{
    g_autoptr(pco_registry) registry = pco_registry_new();
    g_autofree char *program = NULL;
    g_autofree char *path = NULL;
    pco_error error = {0};
    const int file = g_file_open_tmp("pco-XXXXXX.so", &path, NULL);
    ck_assert(g_file_get_contents("/proc/self/exe", &program, NULL, NULL));
    ck_assert_int_eq(write(file, program, 5000), 5000);
    close(file);
    const pco_status status = pco_registry_load(registry, path, &error);
    unlink(path);
    ck_assert_int_eq(status, PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "cut short");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_built_in_attribute_is_sound);
    tcase_add_test(tests, an_added_rule_and_attacker_serve_like_built_in_ones);
    tcase_add_loop_test(tests, a_bad_rule_adds_nothing, 0, PCO_COUNT(BAD_RULES));
    tcase_add_loop_test(tests, a_bad_attribute_adds_nothing, 0, PCO_COUNT(BAD_ATTRIBUTES));
    tcase_add_test(tests, measures_join_the_fields_all_together_or_not_at_all);
    tcase_add_test(tests, every_built_in_tunable_is_sound);
    tcase_add_test(tests, a_bare_name_is_not_looked_up_on_the_library_path);
    tcase_add_test(tests, a_file_that_is_cut_short_is_refused);
}
