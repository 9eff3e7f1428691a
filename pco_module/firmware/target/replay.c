/* The board of `pco firmware --check`. Its counter jumps from one event to the next, and it reads
 * and writes the host's files through QEMU's semihosting. */
#include "replay.h"

#include "microbit/nrf51.h"
#include "pco_node.h"

enum { HOST_OPEN = 1, HOST_WRITE = 5, HOST_READ = 6, HOST_EXIT = 0x18, HOST_EXIT_WELL = 0x20026 };
enum { MODE_READ = 1, MODE_WRITE = 5 };

/* A call of the node may take ten million instructions, and it may wake this often in one count. */
enum { LONGEST_CALL = 163840000, MOST_IDLE_WAKES = 100000 };

static const uint32_t UNUSED_STACK = 0xC0FFEE11;
static const uint32_t MASK = UINT32_MAX >> (32 - PCO_NODE_COUNTER_BITS);

/* The counter wraps two seconds into the run. */
static const uint32_t FIRST_COUNT = UINT32_MAX - 2U * PCO_NODE_COUNTER_HZ;

extern uint32_t bss_end[];

static uint32_t input;
static uint32_t output;
static uint64_t now;
static uint64_t wake;
static uint32_t sends;
static uint64_t timer_ticks;
static uintptr_t stack_at_calls;

static uint32_t ask_host(uint32_t operation, uintptr_t argument)
{
    register uint32_t result __asm__("r0") = operation;
    register uintptr_t block __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(result) : "r"(block) : "memory");
    return result;
}

static uint32_t call_host(uint32_t operation, uintptr_t first, uintptr_t second, uintptr_t third)
{
    const uintptr_t block[] = {first, second, third};
    return ask_host(operation, (uintptr_t)block);
}

static replay_record take(void)
{
    replay_record record = {now, REPLAY_END, 0};
    call_host(HOST_READ, input, (uintptr_t)&record, sizeof record);
    return record;
}

static void put(replay_record record)
{
    call_host(HOST_WRITE, output, (uintptr_t)&record, sizeof record);
}

static void end_with(replay_record record)
{
    put(record);
    ask_host(HOST_EXIT, HOST_EXIT_WELL);
}

void on_fault(void)
{
    end_with((replay_record){now, REPLAY_FAULT, 0});
}

void on_timer(void)
{
    end_with((replay_record){now, REPLAY_STUCK, 0});
}

uint32_t pco_board_read_counter(void)
{
    return (FIRST_COUNT + (uint32_t)now) & MASK;
}

void pco_board_wake_at(uint32_t count)
{
    wake = now + ((count - FIRST_COUNT - (uint32_t)now) & MASK);
}

bool pco_board_send(uint32_t late)
{
    (void)late;
    sends++;
    return true;
}

static void put_many(replay_kind kind, uint32_t count)
{
    for (; count > 0; count--) {
        put((replay_record){now, kind, 0});
    }
}

/* REPLAY_END stands for a wake-up. */
__attribute__((noinline)) static void call_node(uint32_t kind, uint32_t value)
{
    __asm__ volatile("mov %0, sp" : "=r"(stack_at_calls));
    TIMER_COMPARE = timer_read() + LONGEST_CALL;
    const uint32_t began = timer_read();
    pco_node_news news;
    if (kind == REPLAY_END) {
        news = pco_node_on_wake();
    } else if (kind == REPLAY_FRAME) {
        news = pco_node_on_pulse(value);
    } else {
        news = pco_node_replay(value, kind == REPLAY_PULSES_ON_COUNT);
    }
    timer_ticks += timer_read() - began;
    put_many(REPLAY_FIRING, news.firings);
    put_many(REPLAY_ALARM, news.alarms);
    put_many(REPLAY_SEND, sends);
    sends = 0;
}

static void wake_before(uint64_t count)
{
    for (uint32_t idle = 0; wake < count;) {
        idle = wake == now ? idle + 1 : 0;
        if (idle == MOST_IDLE_WAKES) {
            on_timer();
        }
        now = wake;
        call_node(REPLAY_END, 0);
    }
}

int main(void)
{
    input = call_host(HOST_OPEN, (uintptr_t)REPLAY_INPUT, MODE_READ, sizeof REPLAY_INPUT - 1);
    output = call_host(HOST_OPEN, (uintptr_t)REPLAY_OUTPUT, MODE_WRITE, sizeof REPLAY_OUTPUT - 1);
    timer_start(0, LONGEST_CALL);
    ENABLE_INTERRUPTS = 1U << TIMER_IRQ;

    volatile uint32_t *stack = bss_end;
    __asm__ volatile("mov %0, sp" : "=r"(stack_at_calls));
    for (uint32_t word = 0; (uintptr_t)&stack[word] < stack_at_calls; word++) {
        stack[word] = UNUSED_STACK;
    }
    const uint64_t seed = take().count;
    if (!pco_node_start(seed, (int64_t)take().count)) {
        end_with((replay_record){now, REPLAY_REFUSED, 0});
    }

    for (bool goes_on = true; goes_on;) {
        const replay_record next = take();
        wake_before(next.count + (next.kind != REPLAY_PULSES_ON_COUNT));
        now = next.count;
        goes_on = next.kind != REPLAY_END;
        if (goes_on) {
            call_node(next.kind, next.value);
        }
    }
    while (*stack == UNUSED_STACK) {
        stack++;
    }
    end_with((replay_record){timer_ticks, REPLAY_DONE, stack_at_calls - (uintptr_t)stack});
    return 0;
}
