#include "base/sort.h"
#include "support/suite.h"

#include <glib.h>
#include <stdlib.h>

static int by_value(const void *left, const void *right)
{
    const uint64_t one = *(const uint64_t *)left;
    const uint64_t other = *(const uint64_t *)right;
    return (one > other) - (one < other);
}

/* Keys are crowded into ever narrower ranges, down to a single value. */
START_TEST(keys_come_out_as_from_qsort)
{
    static const uint32_t COUNTS[] = {1, 2, 5, 6, 15, 16, 17, 100, 5000};
    const uint32_t count = COUNTS[_i];
    g_autoptr(GRand) draws = g_rand_new_with_seed(count);
    for (uint32_t crowding = 0; crowding <= 63; crowding += 7) {
        const uint64_t least = UINT64_C(1) << 62U;
        g_autofree uint64_t *keys = g_new(uint64_t, count);
        for (uint32_t i = 0; i < count; i++) {
            const uint64_t bits = (uint64_t)g_rand_int(draws) << 31U ^ g_rand_int(draws);
            keys[i] = least + (i % 9 == 0 ? bits : bits >> crowding);
        }
        g_autofree uint64_t *expected = g_memdup2(keys, count * sizeof *keys);
        g_autofree uint64_t *sorted = g_new(uint64_t, count);
        qsort(expected, count, sizeof *expected, by_value);
        sort_keys(keys, sorted, count, (key_range){least, 63, 0});
        ck_assert_mem_eq(sorted, expected, count * sizeof *sorted);
    }
}
END_TEST

START_TEST(tags_travel_with_their_keys)
{
    enum { COUNT = 3000, TAGS = 1 << 12, VALUES = 7 };
    uint64_t keys[COUNT];
    uint64_t sorted[COUNT];
    for (uint64_t i = 0; i < COUNT; i++) {
        keys[i] = i % VALUES * TAGS + (TAGS - 1 - i);
    }
    g_autofree uint64_t *expected = g_memdup2(keys, sizeof keys);
    sort_keys(keys, sorted, COUNT, (key_range){0, 40, TAGS - 1});
    for (uint32_t i = 1; i < COUNT; i++) {
        ck_assert_uint_le(sorted[i - 1] / TAGS, sorted[i] / TAGS);
    }
    qsort(expected, COUNT, sizeof *expected, by_value);
    qsort(sorted, COUNT, sizeof *sorted, by_value);
    ck_assert_mem_eq(sorted, expected, sizeof sorted);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, keys_come_out_as_from_qsort, 0, 9);
    tcase_add_test(tests, tags_travel_with_their_keys);
}
