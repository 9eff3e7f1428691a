/* The records of the two files through which pco talks to the board of its check. */
#ifndef PCO_FIRMWARE_TARGET_REPLAY_H
#define PCO_FIRMWARE_TARGET_REPLAY_H

#include <stdint.h>

#define REPLAY_INPUT "input.bin"
#define REPLAY_OUTPUT "output.bin"

/* QEMU is told to take 2^10 ns over an instruction, and the timer counts at 16 MHz. */
#define REPLAY_ICOUNT "shift=10"
#define REPLAY_TIMER_TICKS_AN_INSTRUCTION 16.384

typedef enum {
    /* To the board. The first two come first; their `count` is the seed, and the phase. */
    REPLAY_SEED,
    REPLAY_PHASE,
    REPLAY_FRAME,           /* `value` is how late it is */
    REPLAY_PULSES,          /* `value` of them in one instant */
    REPLAY_PULSES_ON_COUNT, /* likewise */
    REPLAY_END,

    /* From the board. */
    REPLAY_FIRING,
    REPLAY_ALARM,
    REPLAY_SEND,

    /* Its last word: `count` is the timer's ticks in the node's calls, `value` the stack's bytes.
     */
    REPLAY_DONE,
    REPLAY_REFUSED,
    REPLAY_FAULT,
    REPLAY_STUCK
} replay_kind;

typedef struct {
    uint64_t count; /* from the node's start */
    uint32_t kind;
    uint32_t value;
} replay_record;

#endif
