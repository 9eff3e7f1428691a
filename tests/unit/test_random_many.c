#include "base/random.h"
#include "support/suite.h"

#include <pco/rule.h>

enum { MOST = 40, UNTOUCHED = -7 };

static const pco_distribution RANGES[] = {
    {PCO_SHAPE_UNIFORM, 0, PCO_PERIOD / 10},
    {PCO_SHAPE_UNIFORM, 5, 8},
    {PCO_SHAPE_UNIFORM, -PCO_PERIOD, PCO_PERIOD},
    {PCO_SHAPE_UNIFORM, 1, (INT64_C(1) << 60) + 0xffffffff},
};

/* The counts pass through those that take vectors, where the machine has them. */
START_TEST(many_draws_equal_single_ones)
{
    uint32_t indices[MOST];
    for (uint32_t i = 0; i < MOST; i++) {
        indices[i] = i * 419431;
    }
    for (uint32_t count = 0; count < MOST; count++) {
        const uint64_t key = pco_random_bits(1, count);
        pco_ticks delays[MOST];
        delays[count] = UNTOUCHED;
        random_uniform_delays(&RANGES[_i], key, indices, count, delays);
        for (uint32_t i = 0; i < count; i++) {
            const random_bits bits = {pco_random_bits(key, indices[i]), 0};
            const pco_ticks single = random_value(&RANGES[_i], bits);
            ck_assert_int_eq(delays[i], single > 0 ? single : 0);
        }
        ck_assert_int_eq(delays[count], UNTOUCHED);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, many_draws_equal_single_ones, 0, PCO_COUNT(RANGES));
}
