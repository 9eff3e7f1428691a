/* Code in AVX-512, chosen at run time. It works in integers alone, and gives the same bits as the
 * plain code that other machines run. */
#ifndef PCO_BASE_VECTOR_H
#define PCO_BASE_VECTOR_H

#include <stdbool.h>
#include <stdint.h>

enum { VECTOR_LANES = 8 }; /* of 64 bits */

#ifdef __x86_64__
#include <immintrin.h>

typedef uint64_t vector __attribute__((vector_size(64)));

/* Marks a function to call only if vectors_are_wide. */
#define VECTOR_FUNCTION __attribute__((target("avx512f,avx512dq,avx512vl,popcnt")))

static inline bool vectors_are_wide(void)
{
    return __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
}

static inline __mmask8 vector_first_lanes(uint32_t count)
{
    return (__mmask8)((1U << (count < VECTOR_LANES ? count : VECTOR_LANES)) - 1);
}
#endif

#endif
