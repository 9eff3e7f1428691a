/* What only a caller of pco/search.h can do. */
#include "support/settings.h"
#include "support/suite.h"

#include <jansson.h>
#include <pco/search.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_search, pco_search_free)

/* The search outlives its scenario. */
static pco_search *search_of(const char *words, const char *budget)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    ASSERT_OK(settings_apply(scenario, words, &error));
    pco_search *search = pco_search_new(scenario);
    ASSERT_OK(pco_search_set(search, "budget", budget, &error));
    return search;
}

static json_t *json_of_search(const pco_search *search)
{
    pco_answer *answer = pco_answer_of_search(search, NULL);
    json_t *json = json_loads(pco_answer_text(answer, PCO_FORMAT_JSON), 0, NULL);
    pco_answer_free(answer);
    return json;
}

static double number_in(const json_t *object, const char *key)
{
    ck_assert_msg(json_is_number(json_object_get(object, key)), "%s is no number", key);
    return json_number_value(json_object_get(object, key));
}

START_TEST(a_handle_serves_one_search_after_another)
{
    g_autoptr(pco_search) search = search_of("platform=complete:6 rule=conventional", "40");
    ASSERT_OK(pco_search_set(search, "count", "2", &error));
    ASSERT_OK(pco_search_attack(search, &error));
    json_auto_t *first = json_of_search(search);
    ck_assert_double_gt(number_in(first, "harm"),
                        number_in(json_object_get(first, "without_attackers"), "peak_arc"));

    ASSERT_OK(pco_search_tolerance(search, &error));
    json_auto_t *borne = json_of_search(search);
    const json_t *row = json_array_get(json_object_get(borne, "rules"), 0);
    ck_assert_double_eq(number_in(row, "fewest_attackers"), 1);
    ck_assert(json_is_null(json_object_get(row, "promise")));

    ASSERT_OK(pco_search_set(search, "rules", "conventional", &error));
    ASSERT_OK(pco_search_compare(search, &error));
    json_auto_t *ranking = json_of_search(search);
    ck_assert_double_eq(number_in(ranking, "attackers"), 2);
    ck_assert_ptr_null(pco_search_find(search));

    ASSERT_OK(pco_search_attack(search, &error));
    json_auto_t *again = json_of_search(search);
    ck_assert(json_equal(first, again));
    g_autoptr(pco_plan) plan = settings_plan_of(pco_search_find(search));
    ck_assert_uint_eq(plan->info.attackers, 2);
    ck_assert_int_eq(pco_report_of_ranking(search, &(pco_report *){NULL}, NULL), PCO_BAD_INPUT);
}
END_TEST

static bool stop_once_begun(double share_done, void *user)
{
    (void)user;
    return share_done == 0;
}

START_TEST(a_stopped_search_keeps_its_worst_attack)
{
    g_autoptr(pco_search) search = search_of("platform=complete:6 attackers=1", "4000000000");
    pco_search_on_progress(search, stop_once_begun, NULL);
    ck_assert_int_eq(pco_search_attack(search, NULL), PCO_STOPPED);
    json_auto_t *outcome = json_of_search(search);
    ck_assert_double_gt(number_in(outcome, "runs"), 0);
    ck_assert(json_is_object(json_object_get(outcome, "find")));
    ck_assert_ptr_nonnull(pco_search_find(search));
}
END_TEST

static bool stop_past_half(double share_done, void *user)
{
    (void)user;
    return share_done <= 0.5;
}

/* The second rule meets one attacker at most before the stop, and the first bore more. */
START_TEST(a_rule_that_was_hardly_tried_is_not_called_the_best)
{
    g_autoptr(pco_search) search =
        search_of("platform=complete:9 periods=60 coupling=0.5 phase=uniform:0:1", "400");
    ASSERT_OK(pco_search_set(search, "rules", "midpoint,cutoff", &error));
    pco_search_on_progress(search, stop_past_half, NULL);
    ck_assert_int_eq(pco_search_tolerance(search, NULL), PCO_STOPPED);
    json_auto_t *outcome = json_of_search(search);
    const json_t *rows = json_object_get(outcome, "rules");
    ck_assert_double_gt(number_in(json_array_get(rows, 0), "fewest_attackers") - 1,
                        number_in(json_array_get(rows, 1), "most_tried"));
    pco_answer *answer = pco_answer_of_search(search, NULL);
    ASSERT_CONTAINS(pco_answer_text(answer, PCO_FORMAT_TEXT), "Under midpoint,");
    pco_answer_free(answer);
}
END_TEST

START_TEST(mistakes_are_named)
{
    g_autoptr(pco_search) search = search_of("rule=conventional", "1");
    pco_error error = {0};
    ck_assert_int_eq(pco_search_set(search, "degre", "1", &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "did you mean 'degree'?");
    ck_assert_int_eq(pco_search_falsify(search, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "give --degree");
    ck_assert_ptr_null(pco_answer_of_search(search, NULL));
    ck_assert_int_eq(pco_search_write(search, "nowhere", &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "found nothing");
}
END_TEST

START_TEST(null_is_refused)
{
    g_autoptr(pco_search) search = search_of("platform=complete:6", "1");
    ck_assert_ptr_null(pco_search_new(NULL));
    ck_assert_int_eq(pco_search_set(NULL, "count", "1", NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_set(search, "goal", NULL, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_compare(NULL, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_falsify(NULL, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_attack(NULL, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_tolerance(NULL, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_write(NULL, "nowhere", NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_write(search, NULL, NULL), PCO_BAD_INPUT);
    ck_assert_ptr_null(pco_search_find(NULL));
    ck_assert_ptr_null(pco_answer_of_search(NULL, NULL));
    ck_assert_ptr_null(pco_answer_of_search(search, NULL));
}
END_TEST

START_TEST(a_find_comes_with_its_words)
{
    g_autoptr(pco_search) search = search_of("platform=complete:2 cutoff.lambda-bar=0", "10");
    ASSERT_OK(pco_search_falsify(search, &error));
    json_auto_t *outcome = json_of_search(search);
    const json_t *find = json_object_get(outcome, "find");
    ck_assert_str_eq(json_string_value(json_object_get(find, "breach")), "sync");
    ASSERT_CONTAINS(json_string_value(json_object_get(outcome, "claim")),
                    "the network synchronizes");
    ASSERT_CONTAINS(json_string_value(json_object_get(find, "account")), "does not synchronize");
    ck_assert(json_is_true(json_object_get(outcome, "proved")));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_handle_serves_one_search_after_another);
    tcase_add_test(tests, a_stopped_search_keeps_its_worst_attack);
    tcase_add_test(tests, a_rule_that_was_hardly_tried_is_not_called_the_best);
    tcase_add_test(tests, mistakes_are_named);
    tcase_add_test(tests, null_is_refused);
    tcase_add_test(tests, a_find_comes_with_its_words);
}
