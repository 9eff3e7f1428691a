/* The pool's workers are processes, but a host program may start pools from several threads. */
#include "jobs/pool.h"
#include "support/suite.h"

#include <pthread.h>

enum { THREADS = 3, BATCHES = 4, TASKS = 200 };

static pco_status square(G_GNUC_UNUSED void *work, uint64_t index, GByteArray *output,
                         G_GNUC_UNUSED pco_error *error)
{
    const uint64_t value = index * index;
    g_byte_array_append(output, (const uint8_t *)&value, sizeof value);
    return PCO_OK;
}

static bool add(void *sum, G_GNUC_UNUSED uint64_t index, const void *output,
                G_GNUC_UNUSED size_t size, const pco_error *failure)
{
    *(uint64_t *)sum += failure == NULL ? *(const uint64_t *)output : 0;
    return true;
}

static void *add_squares(void *sum)
{
    const job_batch batch = {
        .count = TASKS, .workers = 2, .work = sum, .task = square, .take = add};
    for (uint32_t done = 0; done < BATCHES; done++) {
        batch_run(&batch, NULL);
    }
    return NULL;
}

START_TEST(pools_run_side_by_side)
{
    pthread_t threads[THREADS];
    uint64_t sums[THREADS] = {0};
    for (uint32_t i = 0; i < THREADS; i++) {
        ck_assert_int_eq(pthread_create(&threads[i], NULL, add_squares, &sums[i]), 0);
    }
    for (uint32_t i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        ck_assert_uint_eq(sums[i], BATCHES * (TASKS - 1) * TASKS * (2 * TASKS - 1) / 6);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, pools_run_side_by_side);
}
