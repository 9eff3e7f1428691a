/* An example board: the node runs from the timer's interrupt, and a serial line stands in for the
 * radio. Each line that arrives is a pulse, and a number before any comma says how late it was
 * sent. It has run only in QEMU, and sets no pins, baud rate or crystal. Copy it before you change
 * it. */
#include "firmware/target/pco_node.h"
#include "nrf51.h"

enum { MICROSECOND_PRESCALER = 4, MILLION = 1000000, LONGEST_WAIT = 1000 * MILLION };

/* The node wakes before the timer can wrap twice. */
static uint64_t read_microseconds(void)
{
    static uint64_t latest;
    latest += (uint32_t)(timer_read() - (uint32_t)latest);
    return latest;
}

/* QEMU lacks the chip's 32,768 Hz counter, so the node's is worked out from the timer. */
static uint32_t count_at(uint64_t microseconds)
{
    return (uint32_t)(microseconds / MILLION * PCO_NODE_COUNTER_HZ +
                      microseconds % MILLION * PCO_NODE_COUNTER_HZ / MILLION);
}

uint32_t pco_board_read_counter(void)
{
    return count_at(read_microseconds());
}

void pco_board_wake_at(uint32_t count)
{
    const uint64_t now = read_microseconds();
    const int64_t counts = (int32_t)(count - count_at(now));
    const int64_t gone = (int64_t)(now % MILLION * PCO_NODE_COUNTER_HZ % MILLION);
    const int64_t wait = (counts * MILLION - gone + PCO_NODE_COUNTER_HZ - 1) / PCO_NODE_COUNTER_HZ;
    const int64_t due = (int64_t)now + (wait < LONGEST_WAIT ? wait : LONGEST_WAIT);
    TIMER_COMPARE = (uint32_t)due;
    /* The timer would not match a time that has passed. */
    if ((int64_t)read_microseconds() >= due) {
        RAISE_INTERRUPTS = 1U << TIMER_IRQ;
    }
}

static void write_text(const char *text)
{
    for (; *text != '\0'; text++) {
        UART_HAS_SENT = 0;
        UART_SEND = (uint8_t)*text;
        while (UART_HAS_SENT == 0) {
        }
    }
}

static void write_number(uint32_t number)
{
    char digits[sizeof "4294967295"] = {0};
    char *first = &digits[sizeof digits - 1];
    do {
        *--first = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    write_text(first);
}

bool pco_board_send(uint32_t late)
{
    const uint32_t count = pco_board_read_counter();
    write_text("pulse late by ");
    write_number(late);
    write_text(", at count ");
    write_number(count);
    write_text("\n");
    return true;
}

/* Both interrupts have one priority, so neither breaks into the other. */
void on_timer(void)
{
    TIMER_HAS_MATCHED = 0;
    pco_node_on_wake();
}

void on_uart(void)
{
    static uint32_t late;
    static bool is_past_number;
    while (UART_HAS_RECEIVED != 0) {
        UART_HAS_RECEIVED = 0;
        const uint32_t letter = UART_RECEIVED;
        is_past_number |= letter == ',';
        if (letter == '\n') {
            if (pco_node_is_listening()) {
                pco_node_on_pulse(late);
            }
            late = 0;
            is_past_number = false;
        } else if (letter - '0' < 10 && !is_past_number) {
            late = 10 * late + (letter - '0');
        }
    }
}

int main(void)
{
    UART_ENABLE = UART_ENABLED;
    UART_INTERRUPT_ON = UART_RECEPTION;
    UART_START_SENDING = 1;
    UART_START_RECEIVING = 1;
    timer_start(MICROSECOND_PRESCALER, LONGEST_WAIT);
    /* On a real board, take the seed from the chip's serial number. */
    if (pco_node_start(1, 0)) {
        ENABLE_INTERRUPTS = 1U << TIMER_IRQ | 1U << UART_IRQ;
    }
    return 0;
}
