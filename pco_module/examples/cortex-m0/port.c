#include "port.h"

#include "node/cutoff.h"
#include "node/oscillator.h"

extern const pco_rule rule_cutoff;
extern const pco_rule rule_cutoff_local;

#define TICKS_A_COUNT (PCO_PERIOD >> PORT_PERIOD_BITS)

/* Nothing parses attributes here, so their values are constants. */
static const pco_value VALUES[] = {
    [CUTOFF_SHORT_WINDOW] = {.is_set = true, .ticks = PCO_PERIOD / 4},
    [CUTOFF_LONG_WINDOW] = {.is_set = true, .ticks = 3 * PCO_PERIOD / 4},
    [CUTOFF_SHARED_ATTRIBUTES] = {.is_set = true, .integer = CUTOFF_LOCAL_PAPER_DIVISOR},
};
static const pco_settings SETTINGS = {.coupling = (PCO_FRACTION_ONE + 5) / 10, .values = VALUES};

static const oscillator_options OPTIONS;

static pco_ticks heard[2 * PORT_NEIGHBOURS + 1];
static cutoff_gate gate;
static oscillator node;
static uint32_t last_count;
static pco_ticks now;

/* The node wakes at least once a period, so the counter cannot wrap twice unseen. */
static void read_clock(void)
{
    const uint32_t count = board_read_counter();
    now += (uint32_t)(count - last_count) * TICKS_A_COUNT;
    last_count = count;
}

static void send_if_asked(node_outcome outcome)
{
    if ((outcome.actions & PCO_SEND) != 0) {
        board_send_pulse();
    }
}

static void set_timer(void)
{
    const uint64_t wait = (uint64_t)(oscillator_deadline(&node) - now);
    board_wake_at(last_count + (uint32_t)((wait + TICKS_A_COUNT - 1) / TICKS_A_COUNT));
}

bool port_start(uint32_t neighbours, uint32_t nodes)
{
    if (neighbours > PORT_NEIGHBOURS) {
        return false;
    }
    node.rule = nodes == PORT_UNKNOWN_NODES ? &rule_cutoff_local : &rule_cutoff;
    node.state = &gate;
    node.options = &OPTIONS;
    node.view.record.times = heard;
    node.view.record.capacity = oscillator_record_capacity(neighbours);
    node.view.settings = &SETTINGS;
    node.view.degree = neighbours;
    node.view.nodes = nodes;
    last_count = board_read_counter();
    now = 0;
    oscillator_start(&node, 0);
    set_timer();
    return true;
}

void port_on_timer(void)
{
    read_clock();
    send_if_asked(oscillator_wake(&node, now, NULL));
    set_timer();
}

bool port_on_pulse(void)
{
    read_clock();
    send_if_asked(oscillator_wake(&node, now, NULL));
    const node_outcome outcome = oscillator_hear(&node, now, 1, NULL);
    send_if_asked(outcome);
    set_timer();
    return outcome.alarms > 0;
}
