/* The example microcontroller port, on a simulated board. */
#include "support/suite.h"

#include "cortex-m0/port.c" // NOLINT(bugprone-suspicious-include)

enum { PERIOD = 1 << PORT_PERIOD_BITS, MOST_FIRINGS = 8 };

/* The counter wraps in the second period. */
static const uint32_t FIRST_COUNT = UINT32_MAX - PERIOD - 100;

static struct {
    uint32_t elapsed;
    uint32_t wake;
    uint32_t firings[MOST_FIRINGS];
    uint32_t firing_count;
} board;

uint32_t board_read_counter(void)
{
    return FIRST_COUNT + board.elapsed;
}

void board_wake_at(uint32_t count)
{
    board.wake = count - FIRST_COUNT;
}

void board_send_pulse(void)
{
    ck_assert_uint_lt(board.firing_count, MOST_FIRINGS);
    board.firings[board.firing_count++] = board.elapsed;
}

static void power_on(uint32_t neighbours, uint32_t nodes)
{
    memset(&board, 0, sizeof board);
    ck_assert(port_start(neighbours, nodes));
}

static void wait_until(uint32_t elapsed)
{
    while (board.wake <= elapsed) {
        board.elapsed = board.wake;
        port_on_timer();
    }
    board.elapsed = elapsed;
}

START_TEST(alone_it_fires_once_a_period_across_the_wrap)
{
    power_on(4, 5);
    wait_until(3 * PERIOD);
    ck_assert_uint_eq(board.firing_count, 3);
    for (uint32_t firing = 0; firing < 3; firing++) {
        ck_assert_uint_eq(board.firings[firing], (firing + 1) * PERIOD);
    }
}
END_TEST

/* Lambda is 1 under both mechanisms, so the second pulse alone moves the node: by a tenth of the
 * 8,192 counts that are left, to fire at the first whole count after. */
START_TEST(the_cut_off_passes_the_second_pulse)
{
    power_on(9, _i == 0 ? 11 : PORT_UNKNOWN_NODES);
    wait_until(PERIOD + 3 * PERIOD / 4);
    ck_assert(!port_on_pulse());
    ck_assert(!port_on_pulse());
    wait_until(2 * PERIOD);
    ck_assert_uint_eq(board.firing_count, 2);
    ck_assert_uint_eq(board.firings[1], 2 * PERIOD - 819);
}
END_TEST

START_TEST(one_pulse_too_many_raises_an_alarm)
{
    power_on(2, 3);
    ck_assert(!port_on_pulse());
    ck_assert(!port_on_pulse());
    ck_assert(port_on_pulse());
}
END_TEST

START_TEST(too_many_neighbours_are_refused)
{
    ck_assert(!port_start(PORT_NEIGHBOURS + 1, 100));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, alone_it_fires_once_a_period_across_the_wrap);
    tcase_add_loop_test(tests, the_cut_off_passes_the_second_pulse, 0, 2);
    tcase_add_test(tests, one_pulse_too_many_raises_an_alarm);
    tcase_add_test(tests, too_many_neighbours_are_refused);
}
