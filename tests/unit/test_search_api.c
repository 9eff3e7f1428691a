/* What only a caller of pco/search.h can do. */
#include "support/settings.h"
#include "support/suite.h"

#include <pco/search.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_search, pco_search_free)

/* The search outlives its scenario. */
static pco_search *search_of(const char *words, uint64_t runs)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(NULL);
    ASSERT_OK(settings_apply(scenario, words, &error));
    pco_search *search = pco_search_new(scenario);
    pco_search_set_budget(search, runs, 0);
    return search;
}

START_TEST(a_handle_serves_one_search_after_another)
{
    g_autoptr(pco_search) search = search_of("platform=complete:6 rule=conventional", 40);
    ASSERT_OK(pco_search_set(search, "count", "2", &error));
    const pco_worst_attack *attack = NULL;
    ASSERT_OK(pco_search_attack(search, &attack, &error));
    const double harm = attack->harm;
    ck_assert_double_gt(harm, attack->unharmed->peak_arc);
    const pco_resilience *resilience = NULL;
    ASSERT_OK(pco_search_tolerance(search, &resilience, &error));
    ck_assert_uint_eq(resilience->attackers, 1);
    ck_assert_ptr_null(resilience->promise);
    ASSERT_OK(pco_search_attack(search, &attack, &error));
    ck_assert_double_eq(attack->harm, harm);
    g_autoptr(pco_plan) plan = settings_plan_of(pco_search_find(search));
    ck_assert_uint_eq(plan->info.attackers, 2);
}
END_TEST

static bool stop_once_begun(double share_done, void *user)
{
    (void)user;
    return share_done == 0;
}

START_TEST(a_stopped_search_keeps_its_worst_attack)
{
    g_autoptr(pco_search) search = search_of("platform=complete:6 attackers=1", UINT32_MAX);
    pco_search_on_progress(search, stop_once_begun, NULL);
    const pco_worst_attack *attack = NULL;
    ck_assert_int_eq(pco_search_attack(search, &attack, NULL), PCO_STOPPED);
    ck_assert_uint_gt(attack->runs, 0);
    ck_assert_ptr_nonnull(attack->result);
    ck_assert_ptr_nonnull(pco_search_find(search));
}
END_TEST

START_TEST(mistakes_are_named)
{
    g_autoptr(pco_search) search = search_of("rule=conventional", 1);
    pco_error error = {0};
    ck_assert_int_eq(pco_search_set(search, "degre", "1", &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "did you mean 'degree'?");
    ck_assert_int_eq(pco_search_set(search, "goal", NULL, NULL), PCO_BAD_INPUT);
    const pco_falsification *outcome = NULL;
    ck_assert_int_eq(pco_search_falsify(search, &outcome, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "give --degree");
    ck_assert_ptr_null(outcome);
    ck_assert_int_eq(pco_search_write(search, "nowhere", &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "found nothing");
}
END_TEST

START_TEST(null_is_refused)
{
    g_autoptr(pco_search) search = search_of("platform=complete:6", 1);
    ck_assert_ptr_null(pco_search_new(NULL));
    pco_search_set_budget(NULL, 1, 0);
    pco_search_set_jobs(NULL, 1);
    pco_search_set_engine(NULL, PCO_ENGINE_NATIVE);
    pco_search_on_progress(NULL, NULL, NULL);
    ck_assert_int_eq(pco_search_set(NULL, "count", "1", NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_falsify(NULL, &(const pco_falsification *){0}, NULL),
                     PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_falsify(search, NULL, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_attack(NULL, &(const pco_worst_attack *){0}, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_attack(search, NULL, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_tolerance(NULL, &(const pco_resilience *){0}, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_tolerance(search, NULL, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_write(NULL, "nowhere", NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_search_write(search, NULL, NULL), PCO_BAD_INPUT);
    ck_assert_ptr_null(pco_search_find(NULL));
    ck_assert_ptr_null(pco_answer_of_falsification(NULL, NULL));
    ck_assert_ptr_null(pco_answer_of_attack(search, NULL));
    ck_assert_ptr_null(pco_answer_of_tolerance(NULL, 1, NULL));
}
END_TEST

START_TEST(a_find_comes_with_its_words)
{
    g_autoptr(pco_search) search = search_of("platform=complete:2 cutoff.lambda-bar=0", 10);
    const pco_falsification *outcome = NULL;
    ASSERT_OK(pco_search_falsify(search, &outcome, &error));
    ck_assert_int_eq(outcome->breach, PCO_BREACH_SYNC);
    ASSERT_CONTAINS(outcome->claim, "the network synchronizes");
    ASSERT_CONTAINS(outcome->account, "does not synchronize");
    ck_assert(outcome->proved);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_handle_serves_one_search_after_another);
    tcase_add_test(tests, a_stopped_search_keeps_its_worst_attack);
    tcase_add_test(tests, mistakes_are_named);
    tcase_add_test(tests, null_is_refused);
    tcase_add_test(tests, a_find_comes_with_its_words);
}
