/* What runs before main on the micro:bit's nRF51. */
#include "nrf51.h"

/* From microbit.ld. */
extern const uint32_t data_in_flash[];
extern uint32_t data_start[], data_end[], bss_end[], stack_top[];

int main(void);
void on_reset(void);

static void halt(void)
{
    for (;;) {
        __asm__("wfi");
    }
}

void on_fault(void) __attribute__((weak, alias("halt")));
void on_uart(void) __attribute__((weak, alias("halt")));
void on_timer(void) __attribute__((weak, alias("halt")));

void on_reset(void)
{
    const uint32_t *from = data_in_flash;
    for (uint32_t *word = data_start; word != data_end; word++) {
        *word = *from++;
    }
    for (uint32_t *word = data_end; word != bss_end; word++) {
        *word = 0;
    }
    main();
    halt();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void);
    void (*exceptions[14])(void);
    void (*interrupts[32])(void);
} VECTORS = {
    stack_top, on_reset, {on_fault, on_fault}, {[UART_IRQ] = on_uart, [TIMER_IRQ] = on_timer}};
