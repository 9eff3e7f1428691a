/* A board on the build machine, for a node that `pco firmware` wrote. Its neighbours' pulses come
 * at the same count of each period: steady_board PERIODS COUNTS_A_PERIOD PULSES.
 * Leaving out the first 100 periods, it prints the sends, the first and the last count of a period
 * at which one came, the pulses that found the receiver off, and the counts for which it was on. */
#include "firmware/target/pco_node.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static const uint32_t MASK = UINT32_MAX >> (32 - PCO_NODE_COUNTER_BITS);

static uint64_t period;
static uint64_t now;
static uint64_t wake;
static uint64_t sends;
static uint64_t earliest = UINT64_MAX;
static uint64_t latest;
static uint64_t listened;

static bool counts(void)
{
    return now >= 100 * period;
}

uint32_t pco_board_read_counter(void)
{
    return (uint32_t)now & MASK;
}

void pco_board_wake_at(uint32_t count)
{
    wake = now + ((count - (uint32_t)now) & MASK);
}

bool pco_board_send(uint32_t late)
{
    const uint64_t place = (now - late) % period;
    if (counts()) {
        sends++;
        earliest = place < earliest ? place : earliest;
        latest = place > latest ? place : latest;
    }
    return true;
}

static void wait_until(uint64_t count)
{
    listened += counts() && pco_node_is_listening() ? count - now : 0;
    now = count;
}

int main(int argc, char **argv)
{
    if (argc != 4 || !pco_node_start(1, PCO_NODE_PERIOD / 4)) {
        return EXIT_FAILURE;
    }
    period = strtoull(argv[2], NULL, 10);
    const uint64_t end = strtoull(argv[1], NULL, 10) * period;
    const uint64_t pulses = strtoull(argv[3], NULL, 10);
    uint64_t missed = 0;
    for (uint64_t due = period / 2; due < end; due += period) {
        while (wake <= due) {
            wait_until(wake);
            pco_node_on_wake();
        }
        wait_until(due);
        for (uint64_t pulse = 0; pulse < pulses; pulse++) {
            if (pco_node_is_listening()) {
                pco_node_on_pulse(0);
            } else {
                missed += counts();
            }
        }
    }
    printf("%" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 "\n", sends, earliest, latest,
           missed, listened);
    return EXIT_SUCCESS;
}
