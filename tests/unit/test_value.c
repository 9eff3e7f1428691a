#include "base/error.h"
#include "config/value.h"
#include "support/suite.h"

#define T PCO_PERIOD

static GPtrArray *values;
static GPtrArray *lists;
static file_set *files;

static void set_up(void)
{
    values = value_array_new();
    lists = g_ptr_array_new_with_free_func(g_free);
    files = file_set_new();
}

static void tear_down(void)
{
    g_ptr_array_unref(values);
    g_ptr_array_unref(lists);
    file_set_unref(files);
}

/* At a period of 2 s. */
static pco_status try_parse(pco_type type, const char *range, const char *text, pco_value *value,
                            pco_error *error)
{
    const pco_attribute attribute = {"x", type, NULL, range, ""};
    typed_value *typed = NULL;
    TRY(value_parse(&attribute, text, &typed, error));
    g_ptr_array_add(values, typed);
    if (value_names_curve_file(typed)) {
        TRY(value_read_curve(&attribute, files, text, NULL, &typed, error));
        g_ptr_array_add(values, typed);
    }
    TRY(value_at_period(typed, 2, value, error));
    g_ptr_array_add(lists, (void *)value->list);
    return PCO_OK;
}

static pco_value parse(pco_type type, const char *range, const char *text)
{
    pco_value value;
    ASSERT_OK(try_parse(type, range, text, &value, &error));
    return value;
}

/* The inexact ones were worked out with rational arithmetic. */
static const struct {
    pco_type type;
    const char *text;
    pco_ticks ticks;
} TICKS[] = {
    {PCO_TYPE_TIME, "0.25T", T / 4},
    {PCO_TYPE_TIME, " .5 T ", T / 2},
    {PCO_TYPE_TIME, "25e-2T", T / 4},
    {PCO_TYPE_TIME, "-1.5T", -3 * T / 2},
    {PCO_TYPE_TIME, "1", T / 2},
    {PCO_TYPE_TIME, "4s", 2 * T},
    {PCO_TYPE_TIME, "250ms", T / 8},
    {PCO_TYPE_TIME, "62500us", T / 32},
    {PCO_TYPE_TIME, "62500µs", T / 32},
    {PCO_TYPE_TIME, "1ns", 550},
    {PCO_TYPE_TIME, "0.1T", 109951162778},
    {PCO_TYPE_TIME, "999999.1T", 999999 * T + 109951162778},
    {PCO_TYPE_TIME, "1000000T", 1000000 * T},
    {PCO_TYPE_PHASE, "1pi", T / 2},
    {PCO_TYPE_PHASE, "pi", T / 2},
    {PCO_TYPE_PHASE, "1.5pi", 3 * T / 4},
    {PCO_TYPE_PHASE, "3.141592653589793", T / 2},
    {PCO_TYPE_PHASE, "2.0", 349985421095},
    {PCO_TYPE_PHASE, "2rad", 349985421095},
    {PCO_TYPE_PHASE_OR_TIME, "1e-6", 174993},
    {PCO_TYPE_PHASE_OR_TIME, "1ms", 549755814},
};

START_TEST(times_and_phases_round_to_the_nearest_tick)
{
    ck_assert_int_eq(parse(TICKS[_i].type, NULL, TICKS[_i].text).ticks, TICKS[_i].ticks);
}
END_TEST

START_TEST(ticks_survive_as_text)
{
    ck_assert(strcmp(quantity_ticks_text(0).text, "0T") == 0);
    ck_assert(strcmp(quantity_ticks_text(-9 * T / 4).text, "-2.25T") == 0);
    ck_assert(strcmp(quantity_ticks_text(109951162778).text, "0.1T") == 0);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int trial = 0; trial < 5000; trial++) {
        const pco_ticks periods = g_rand_int_range(random, -999999, 999999) >> (trial % 21);
        const pco_ticks ticks = periods * T + ((pco_ticks)g_rand_int(random) << 8 >> (trial % 40)) -
                                g_rand_int_range(random, 0, 256);
        ck_assert_int_eq(parse(PCO_TYPE_TIME, NULL, quantity_ticks_text(ticks).text).ticks, ticks);
    }
}
END_TEST

START_TEST(plain_values)
{
    const char *const unsigned_range = "[0,18446744073709551615]";
    ck_assert_uint_eq(
        (uint64_t)parse(PCO_TYPE_INTEGER, unsigned_range, "18446744073709551615").integer,
        UINT64_MAX);
    ck_assert_int_eq(parse(PCO_TYPE_INTEGER, NULL, "-9007199254740993").integer, -9007199254740993);
    ck_assert_int_eq(parse(PCO_TYPE_INTEGER, NULL, "1e3").integer, 1000);
    ck_assert_uint_eq(parse(PCO_TYPE_FRACTION, "(0,1]", "1").fraction, PCO_FRACTION_ONE);
    ck_assert_uint_eq(parse(PCO_TYPE_FRACTION, "(0,1]", "0.1").fraction, 429496730);
    ck_assert(parse(PCO_TYPE_REAL, "[-1,0)", "-1").real == -1);
    ck_assert(parse(PCO_TYPE_REAL, "(0Hz,inf)", "32.768kHz").real == 32768);
    ck_assert(parse(PCO_TYPE_REAL, "[0mA,1A]", "20 uA").real == 0.02);
    ck_assert(parse(PCO_TYPE_REAL, "[0mA,1A]", "1000").real == 1000);
    ck_assert(parse(PCO_TYPE_SECONDS, NULL, "10ms").real == 0.01);
    ck_assert_int_eq(parse(PCO_TYPE_SWITCH, NULL, "yes").integer, 1);
    ck_assert_int_eq(parse(PCO_TYPE_SWITCH, NULL, "False").integer, 0);
    ck_assert_int_eq(parse(PCO_TYPE_CHOICE, "a|b|c", "c").integer, 2);
    ck_assert_str_eq(parse(PCO_TYPE_TEXT, NULL, " a b ").text, "a b");
}
END_TEST

START_TEST(none_unsets_unless_it_is_a_choice)
{
    ck_assert(!parse(PCO_TYPE_REAL, "(0,inf)", "none").is_set);
    ck_assert(!parse(PCO_TYPE_CHOICE, "a|b", "none").is_set);
    ck_assert_int_eq(parse(PCO_TYPE_CHOICE, "a|none", "none").integer, 1);
}
END_TEST

static const struct {
    pco_type type;
    const char *text;
    pco_distribution expected;
} DISTRIBUTIONS[] = {
    {PCO_TYPE_RANDOM_PHASE, "uniform:0:1pi", {PCO_SHAPE_UNIFORM, 0, T / 2}},
    {PCO_TYPE_RANDOM_TIME, "normal: 1s : 0.25T", {PCO_SHAPE_NORMAL, T / 2, T / 4}},
    {PCO_TYPE_RANDOM_TIME, "exponential:1T", {PCO_SHAPE_EXPONENTIAL, T, 0}},
    {PCO_TYPE_RANDOM_TIME, "uniform:2s:1T", {PCO_SHAPE_FIXED, T, 0}},
    {PCO_TYPE_RANDOM_TIME, "normal:1T:0", {PCO_SHAPE_FIXED, T, 0}},
    {PCO_TYPE_RANDOM_TIME, "exponential:0", {PCO_SHAPE_FIXED, 0, 0}},
    {PCO_TYPE_RANDOM_PPM, "uniform:-40:0.5ppm", {PCO_SHAPE_UNIFORM, -40000, 500}},
    {PCO_TYPE_RANDOM_PPM, "+100", {PCO_SHAPE_FIXED, 100000, 0}},
};

START_TEST(distributions)
{
    const pco_distribution read =
        parse(DISTRIBUTIONS[_i].type, NULL, DISTRIBUTIONS[_i].text).distribution;
    ck_assert_int_eq(read.shape, DISTRIBUTIONS[_i].expected.shape);
    ck_assert_int_eq(read.a, DISTRIBUTIONS[_i].expected.a);
    ck_assert_int_eq(read.b, DISTRIBUTIONS[_i].expected.b);
}
END_TEST

static void assert_list(pco_value value, uint32_t count, const pco_ticks *expected, size_t size)
{
    ck_assert_uint_eq(value.count, count);
    ck_assert_mem_eq(value.list, expected, size);
}

START_TEST(times_are_sorted)
{
    const pco_ticks expected[] = {T / 2, 3 * T / 2, 9 * T / 4};
    assert_list(parse(PCO_TYPE_TIME_LIST, NULL, "2.25T, 1.5T,1"), 3, expected, sizeof expected);
}
END_TEST

START_TEST(a_curve_is_the_same_inline_in_a_file_and_written_back)
{
    static const char CSV[] = "phase,shift\n0,0\n1pi,-1pi\n1pi,1pi\n6.2832,0\n";
    g_autoptr(GBytes) bytes = g_bytes_new_static(CSV, strlen(CSV));
    file_set_provide(files, "f.csv", bytes);
    const pco_ticks expected[] = {0, 0, T / 2, -T / 2, T / 2, T / 2, T, 0};
    const pco_value from_file = parse(PCO_TYPE_CURVE, NULL, "f.csv");
    const pco_attribute curve = {.type = PCO_TYPE_CURVE};
    g_autoptr(typed_value) named = NULL;
    ASSERT_OK(value_parse(&curve, "f.csv", &named, &error));
    g_autoptr(typed_value) inlined = value_without_file(named, &from_file);
    const char *text = inlined->text;
    assert_list(from_file, 4, expected, sizeof expected);
    ck_assert_str_eq(text, "0T:0T,0.5T:-0.5T,0.5T:0.5T,1T:0T");
    assert_list(parse(PCO_TYPE_CURVE, NULL, text), 4, expected, sizeof expected);
}
END_TEST

static const struct {
    pco_type type;
    const char *range;
    const char *text;
    const char *cause;
} MISTAKES[] = {
    {PCO_TYPE_REAL, NULL, "nan", "not a finite number"},
    {PCO_TYPE_REAL, NULL, "inf", "not a finite number"},
    {PCO_TYPE_REAL, NULL, "1e999", "not a finite number"},
    {PCO_TYPE_REAL, NULL, "0x10", "not a finite number"},
    {PCO_TYPE_REAL, NULL, "", "a number is missing"},
    {PCO_TYPE_REAL, NULL, "0,3", "a point for decimals"},
    {PCO_TYPE_REAL, NULL, "5T", "plain number"},
    {PCO_TYPE_REAL, "[-9dBm,9dBm]", "3dB", "'dB' is not one of its units (dBm)"},
    {PCO_TYPE_REAL, "[-1,0)", "0", "at least -1 and below 0"},
    {PCO_TYPE_REAL, NULL, "uniform:0:1", "cannot be drawn"},
    {PCO_TYPE_FRACTION, "(0,1]", "0", "above 0 and at most 1"},
    {PCO_TYPE_FRACTION, "(0,1]", "1.0000001", "above 0 and at most 1"},
    {PCO_TYPE_FRACTION, "(0,1]", "1e-12", "rounds to 0"},
    {PCO_TYPE_FRACTION, NULL, "2", "from 0 to 1"},
    {PCO_TYPE_INTEGER, NULL, "1.5", "whole number"},
    {PCO_TYPE_INTEGER, NULL, "9223372036854775808", "too large"},
    {PCO_TYPE_INTEGER, "[0,18446744073709551615]", "18446744073709551616", "out of range"},
    {PCO_TYPE_INTEGER, "[0,18446744073709551615]", "-1", "out of range"},
    {PCO_TYPE_TIME, NULL, "1pi", "'pi' is not one of its units"},
    {PCO_TYPE_TIME, NULL, "1000000.001T", "limit is 1000000 periods"},
    {PCO_TYPE_TIME, NULL, "1e300s", "limit is 1000000 periods"},
    {PCO_TYPE_TIME, "[0,inf)", "-1e-30", "at least 0"},
    {PCO_TYPE_TIME, "(0,1T]", "2.001s", "at most 1T"},
    {PCO_TYPE_TIME, "(0,1T]", "1e-15T", "rounds to 0"},
    {PCO_TYPE_PHASE, NULL, "1s", "'s' is not one of its units"},
    {PCO_TYPE_SECONDS, NULL, "1T", "'T' is not one of its units"},
    {PCO_TYPE_SWITCH, NULL, "maybe", "yes or no"},
    {PCO_TYPE_CHOICE, "delivery|pulse", "puls", "did you mean 'pulse'"},
    {PCO_TYPE_RANDOM_TIME, NULL, "unifrom:0:1", "did you mean 'uniform'"},
    {PCO_TYPE_RANDOM_TIME, NULL, "uniform:1", "expected uniform:A:B"},
    {PCO_TYPE_RANDOM_TIME, NULL, "exponential:1:2", "expected exponential:MEAN"},
    {PCO_TYPE_RANDOM_TIME, NULL, "uniform:1T:1s", "lower bound is above"},
    {PCO_TYPE_RANDOM_TIME, NULL, "normal:1:-1", "deviation"},
    {PCO_TYPE_RANDOM_TIME, NULL, "uniform:0:nan", "not a finite number"},
    {PCO_TYPE_RANDOM_PPM, NULL, "exponential:-1", "cannot be negative"},
    {PCO_TYPE_RANDOM_PPM, NULL, "1e300", "too large"},
    {PCO_TYPE_RANDOM_PHASE, "[0,2pi]", "uniform:0:7", "at most 2pi"},
    {PCO_TYPE_TIME_LIST, NULL, "1T,,2T", "time 2 of the list"},
    {PCO_TYPE_TIME_LIST, NULL, "1T,2s", "1T is listed twice"},
    {PCO_TYPE_CURVE, NULL, "0:0,1", "point 2: expected PHASE:SHIFT"},
    {PCO_TYPE_CURVE, NULL, "2:0,1:0", "in order"},
    {PCO_TYPE_CURVE, NULL, "0:0,360:0", "not from 0 to 2pi"},
    {PCO_TYPE_CURVE, NULL, "0:0,1:7", "not from -2pi to 2pi"},
    {PCO_TYPE_CURVE, NULL, "0:0", "two points"},
    {PCO_TYPE_CURVE, NULL, "absent.csv", "absent.csv"},
};

START_TEST(a_mistake_names_its_cause)
{
    pco_error error = {0};
    pco_value value;
    ck_assert_int_eq(
        try_parse(MISTAKES[_i].type, MISTAKES[_i].range, MISTAKES[_i].text, &value, &error),
        PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, MISTAKES[_i].cause);
}
END_TEST

START_TEST(the_range_of_a_time_in_seconds_waits_for_the_period)
{
    const pco_attribute window = {"x", PCO_TYPE_TIME, NULL, "(0,1T]", ""};
    g_autoptr(typed_value) value = NULL;
    pco_value resolved;
    ck_assert_int_eq(value_parse(&window, "100T", &value, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(value_parse(&window, "100h", &value, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(value_parse(&window, "100s", &value, NULL), PCO_OK);
    ck_assert_int_eq(value_at_period(value, 99, &resolved, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(value_at_period(value, 200, &resolved, NULL), PCO_OK);
    ck_assert_int_eq(resolved.ticks, T / 2);
}
END_TEST

START_TEST(a_value_made_of_numbers_has_a_text_that_reads_back)
{
    const struct {
        pco_type type;
        pco_shape shape;
        uint32_t count;
        quantity amounts[2];
        const char *text;
    } cases[] = {
        {PCO_TYPE_FRACTION,
         PCO_SHAPE_FIXED,
         1,
         {quantity_number(0.1 + 0.2)},
         "0.30000000000000004"},
        {PCO_TYPE_INTEGER,
         PCO_SHAPE_FIXED,
         1,
         {quantity_integer(INT64_MAX)},
         "9223372036854775807"},
        {PCO_TYPE_TIME,
         PCO_SHAPE_FIXED,
         1,
         {quantity_ticks(999999 * T + 1)},
         "999999.000000000001T"},
        {PCO_TYPE_TIME, PCO_SHAPE_FIXED, 1, {quantity_number(0.5)}, "0.5"},
        {PCO_TYPE_TIME_LIST,
         PCO_SHAPE_FIXED,
         2,
         {quantity_ticks(T), quantity_in(quantity_find_unit("s", UNITS_SECONDS), 3)},
         "1T,3s"},
        {PCO_TYPE_RANDOM_PPM,
         PCO_SHAPE_UNIFORM,
         2,
         {quantity_number(-40), quantity_number(0.5)},
         "uniform:-40:0.5"},
    };
    for (uint32_t index = 0; index < PCO_COUNT(cases); index++) {
        const pco_attribute attribute = {.name = "x", .type = cases[index].type};
        g_autoptr(typed_value) made = NULL;
        g_autoptr(typed_value) read = NULL;
        ASSERT_OK(value_new(&attribute, cases[index].shape, cases[index].amounts,
                            cases[index].count, &made, &error));
        ck_assert_str_eq(made->text, cases[index].text);
        ASSERT_OK(value_parse(&attribute, made->text, &read, &error));
        ck_assert_int_eq(value_compare(made, read, 2), 0);
    }
}
END_TEST

/* At a period of 2 s. */
static const struct {
    pco_type type;
    int order;
    const char *first;
    const char *second;
} ORDERS[] = {
    {PCO_TYPE_SECONDS, 0, "0.001", "1ms"},
    {PCO_TYPE_SECONDS, 0, "0.07ms", "70us"},
    {PCO_TYPE_SECONDS, -1, "500µs", "1ms"},
    {PCO_TYPE_TIME, 0, "0.5T", "1s"},
    {PCO_TYPE_TIME, -1, "1.9s", "1T"},
    {PCO_TYPE_PHASE, 0, "pi", "0.5T"},
    {PCO_TYPE_FRACTION, 0, "0.05", "5%"},
    {PCO_TYPE_INTEGER, -1, "9007199254740992", "9007199254740993"},
    {PCO_TYPE_REAL, -1, "none", "-5"},
    {PCO_TYPE_SWITCH, 0, "on", "yes"},
    {PCO_TYPE_RANDOM_TIME, 0, "uniform:0:1ms", "uniform:0s:1000us"},
    {PCO_TYPE_RANDOM_TIME, -1, "uniform:0:9ms", "uniform:0:0.1T"},
    {PCO_TYPE_TEXT, -1, "grid:9x9", "grid:10x2"},
    {PCO_TYPE_TEXT, -1, "1.1", "1.10"},
};

START_TEST(values_compare_by_size_whatever_their_spelling)
{
    const pco_attribute attribute = {.name = "x", .type = ORDERS[_i].type};
    g_autoptr(typed_value) a = NULL;
    g_autoptr(typed_value) b = NULL;
    ASSERT_OK(value_parse(&attribute, ORDERS[_i].first, &a, &error));
    ASSERT_OK(value_parse(&attribute, ORDERS[_i].second, &b, &error));
    ck_assert_int_eq(CLAMP(value_compare(a, b, 2), -1, 1), ORDERS[_i].order);
    ck_assert_int_eq(CLAMP(value_compare(b, a, 2), -1, 1), -ORDERS[_i].order);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, times_and_phases_round_to_the_nearest_tick, 0, PCO_COUNT(TICKS));
    tcase_add_test(tests, ticks_survive_as_text);
    tcase_add_test(tests, plain_values);
    tcase_add_test(tests, none_unsets_unless_it_is_a_choice);
    tcase_add_loop_test(tests, distributions, 0, PCO_COUNT(DISTRIBUTIONS));
    tcase_add_test(tests, times_are_sorted);
    tcase_add_test(tests, a_curve_is_the_same_inline_in_a_file_and_written_back);
    tcase_add_loop_test(tests, a_mistake_names_its_cause, 0, PCO_COUNT(MISTAKES));
    tcase_add_test(tests, the_range_of_a_time_in_seconds_waits_for_the_period);
    tcase_add_test(tests, a_value_made_of_numbers_has_a_text_that_reads_back);
    tcase_add_loop_test(tests, values_compare_by_size_whatever_their_spelling, 0,
                        PCO_COUNT(ORDERS));
}
