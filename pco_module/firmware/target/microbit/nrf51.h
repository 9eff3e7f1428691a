/* The few registers of the nRF51 that the boards use: TIMER0, UART0 and the interrupt switch. */
#ifndef NRF51_H
#define NRF51_H

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))

#define ENABLE_INTERRUPTS REGISTER(0xE000E100)
#define RAISE_INTERRUPTS REGISTER(0xE000E200)
enum { UART_IRQ = 2, TIMER_IRQ = 8 };

/* It counts at 16 MHz / 2^TIMER_PRESCALER. Register 0 compares, and register 1 captures. */
#define TIMER_START REGISTER(0x40008000)
#define TIMER_CAPTURE REGISTER(0x40008044)
#define TIMER_HAS_MATCHED REGISTER(0x40008140)
#define TIMER_INTERRUPT_ON REGISTER(0x40008304)
#define TIMER_WIDTH REGISTER(0x40008508)
#define TIMER_PRESCALER REGISTER(0x40008510)
#define TIMER_COMPARE REGISTER(0x40008540)
#define TIMER_CAPTURED REGISTER(0x40008544)
enum { TIMER_32_BITS = 3, TIMER_MATCH = 1 << 16 };

#define UART_START_RECEIVING REGISTER(0x40002000)
#define UART_START_SENDING REGISTER(0x40002008)
#define UART_HAS_RECEIVED REGISTER(0x40002108)
#define UART_HAS_SENT REGISTER(0x4000211C)
#define UART_INTERRUPT_ON REGISTER(0x40002304)
#define UART_ENABLE REGISTER(0x40002500)
#define UART_RECEIVED REGISTER(0x40002518)
#define UART_SEND REGISTER(0x4000251C)
enum { UART_ENABLED = 4, UART_RECEPTION = 1 << 2 };

static inline void timer_start(uint32_t prescaler, uint32_t compare)
{
    TIMER_WIDTH = TIMER_32_BITS;
    TIMER_PRESCALER = prescaler;
    TIMER_COMPARE = compare;
    TIMER_INTERRUPT_ON = TIMER_MATCH;
    TIMER_START = 1;
}

static inline uint32_t timer_read(void)
{
    TIMER_CAPTURE = 1;
    return TIMER_CAPTURED;
}

/* start.c calls those that a board defines. */
void on_fault(void);
void on_uart(void);
void on_timer(void);

#endif
