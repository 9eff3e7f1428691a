#include "scenario/mechanism.h"
#include "support/settings.h"
#include "support/suite.h"

#include <pco/guarantee.h>

static pco_guarantee *guarantee_of(const char *words)
{
    g_autofree char *all = g_strconcat(PAPER_NETWORK, words, NULL);
    g_autoptr(pco_plan) plan = settings_plan(all);
    return pco_guarantee_new(plan);
}

static const struct {
    pco_mechanism mechanism;
    uint32_t nodes;
    uint32_t degree;
    paper_promise promise;
} TABLE[] = {
    {PCO_MECHANISM_CUTOFF, 30, 24, {16, true, 4, 2, 2, 20}},
    {PCO_MECHANISM_CUTOFF, 11, 9, {6, true, 2, 1, 1, 7}},
    {PCO_MECHANISM_CUTOFF, 30, 16, {16, true, 0, 0, 0, 16}},
    {PCO_MECHANISM_CUTOFF, 30, 15, {16, false, 0, 0, 0, 15}},
    {PCO_MECHANISM_CUTOFF, 30, 10, {16, false, 0, 0, -2, 14}},
    {PCO_MECHANISM_CUTOFF_LOCAL, 30, 24, {21, true, 4, 2, 2, 20}},
    {PCO_MECHANISM_CUTOFF_LOCAL, 30, 20, {21, false, 0, 0, 2, 16}},
    {PCO_MECHANISM_CUTOFF_LOCAL, 26, 18, {18, true, 4, 2, 2, 14}},
};

START_TEST(table_1)
{
    const paper_promise *expected = &TABLE[_i].promise;
    const paper_promise promise =
        mechanism_promise(TABLE[_i].mechanism, TABLE[_i].nodes, TABLE[_i].degree);
    ck_assert_uint_eq(promise.least_degree, expected->least_degree);
    ck_assert_int_eq(promise.degree_holds, expected->degree_holds);
    ck_assert_uint_eq(promise.non_colluding, expected->non_colluding);
    ck_assert_uint_eq(promise.colluding, expected->colluding);
    ck_assert_int_eq(promise.lambda, expected->lambda);
    ck_assert_int_eq(promise.lambda_bar, expected->lambda_bar);
}
END_TEST

static const struct {
    const char *words;
    const char *reason; /* the only one; NULL when the guarantee applies */
} CASES[] = {
    {"", NULL},
    {"rule=cutoff-local cutoff-local.divisor=9", NULL},
    {"rule=conventional gate=cutoff 3/rule=cutoff 3/gate=none", NULL},
    {"period=4 cutoff.short-window=1s", NULL},
    {"attackers=1,6,26,30 attack=solo", NULL},
    {"attackers=1,6", NULL},
    {"attackers=1,6 attack=colluding", NULL},
    {"attackers=random:2 attack=burst", NULL},
    {"attackers=1,2,3,4,5 attack=flood honest=yes", NULL},
    {"believed-nodes=30 1/believed-degree=24", NULL},
    {"phase=0 1/phase=0.499999999999T", NULL},
    {"phase=0.1 1/phase=6.2 2/phase=2pi", NULL},
    {"rule=conventional", "cover only cutoff and cutoff-local, not conventional"},
    {"rule=refractory gate=cutoff", "not refractory behind the gate cutoff"},
    {"7/rule=cutoff-local", "some nodes run cutoff and others cutoff-local"},
    {"1/cutoff.lambda=1 2/cutoff.lambda=3", "cutoff.lambda is set to 1"},
    {"5/coupling=0.5 9/coupling=1", "couplings differ"},
    {"cutoff.lambda-bar=99", "cutoff.lambda-bar is set to 99"},
    {"cutoff.long-window=0.7T", "set to 0.7T, and the guarantee covers only the paper's 0.75T"},
    {"rule=cutoff-local cutoff-local.divisor=12", "divisor is set to 12"},
    {"range=30", "its degree is 10, and cutoff needs more than floor(N/2) = 15 with N = 30"},
    {"range=40 rule=cutoff-local",
     "degree is 16, and cutoff-local needs more than floor(2N/3) = 20"},
    {"phase=0 1/phase=1pi", "the initial arc is 3.142 rad"},
    {"attackers=random:5 attack=solo", "5 non-colluding attackers, and cutoff tolerates at most 4"},
    {"attackers=1,6,26,30 attack=colluding",
     "4 colluding attackers, and cutoff tolerates at most 2"},
    {"attackers=1,6,26 26/attack=burst", "3 colluding attackers (burst counts as colluding)"},
    {"attackers=1 attack=flood", "flood is not stealthy"},
    {"attackers=1 attack=script times=1T,1.5T", "script is not stealthy"},
    {"latency=2ms", "latency of up to 0.002 s on 822 of the 822 links"},
    {"delay=uniform:0:0.1T", "the delay is uniform:0:0.1T"},
    {"loss=0.05", "loss of 5% on 822"},
    {"drift=normal:0:20", "every node has drift=normal:0:20"},
    {"4/deaf=1ms", "node '4' has deaf=1ms"},
    {"4/pulse-width=1us", "node '4' has pulse-width=1us"},
    {"4/join=2T", "node '4' has join=2T"},
    {"4/crash=2T 4/restart=3T", "node '4' has crash=2T"},
    {"4/turn=2T", "node '4' has turn=2T"},
    {"believed-degree=24", "node '2' has believed-degree=24 (26 of the 30 nodes"},
    {"4/believed-nodes=31", "node '4' has believed-nodes=31"},
};

START_TEST(each_unmet_condition_gives_its_reason)
{
    pco_guarantee *guarantee = guarantee_of(CASES[_i].words);
    const char *reason = CASES[_i].reason;
    ck_assert_pstr_eq(guarantee->reasons[reason != NULL && !guarantee->applies ? 1 : 0], NULL);
    ck_assert_int_eq(guarantee->applies, reason == NULL);
    if (reason != NULL) {
        ASSERT_CONTAINS(guarantee->reasons[0], reason);
    }
    pco_guarantee_free(guarantee);
}
END_TEST

START_TEST(mechanism_2_applies_with_a_warning)
{
    pco_guarantee *local = guarantee_of("platform=cliques:13:6 range=none rule=cutoff-local");
    pco_guarantee *global = guarantee_of("");
    ck_assert(local->applies);
    ASSERT_CONTAINS(local->warnings[0], "counter-example");
    ck_assert_ptr_null(global->warnings[0]);
    pco_guarantee_free(local);
    pco_guarantee_free(global);
}
END_TEST

/* Degrees run from 24 to 29, so lambda is 2 up to degree 26 and then 3. */
START_TEST(thresholds_span_the_nodes)
{
    pco_guarantee *guarantee = guarantee_of("");
    pco_guarantee *none = guarantee_of("rule=conventional");
    ck_assert(guarantee->has_thresholds && !none->has_thresholds);
    ck_assert_int_eq(guarantee->least_lambda, 2);
    ck_assert_int_eq(guarantee->greatest_lambda, 3);
    ck_assert_int_eq(guarantee->least_lambda_bar, 20);
    ck_assert_int_eq(guarantee->greatest_lambda_bar, 23);
    pco_guarantee_free(guarantee);
    pco_guarantee_free(none);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, table_1, 0, PCO_COUNT(TABLE));
    tcase_add_loop_test(tests, each_unmet_condition_gives_its_reason, 0, PCO_COUNT(CASES));
    tcase_add_test(tests, mechanism_2_applies_with_a_warning);
    tcase_add_test(tests, thresholds_span_the_nodes);
}
