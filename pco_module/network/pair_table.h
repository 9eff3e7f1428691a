/* Hash tables whose keys are ordered pairs of numbers. */
#ifndef PCO_NETWORK_PAIR_TABLE_H
#define PCO_NETWORK_PAIR_TABLE_H

#include <glib.h>
#include <stdint.h>

G_STATIC_ASSERT(sizeof(gpointer) == sizeof(uint64_t));

static inline gpointer pair_key(uint32_t from, uint32_t to)
{
    return GSIZE_TO_POINTER((uint64_t)from << 32U | to);
}

static inline guint pair_hash(gconstpointer key)
{
    return (guint)((GPOINTER_TO_SIZE(key) * UINT64_C(0x9E3779B97F4A7C15)) >> 32U);
}

static inline GHashTable *pair_table_new(void)
{
    return g_hash_table_new(pair_hash, NULL);
}

#endif
