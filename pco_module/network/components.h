/* Which nodes the links so far have joined. */
#ifndef PCO_NETWORK_COMPONENTS_H
#define PCO_NETWORK_COMPONENTS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    GArray *parent; /* of uint32_t, one for each node */
    uint32_t count; /* of components */
} components;

components *components_new(void);
void components_free(components *parts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(components, components_free)

/* Adds lone nodes until there are `nodes` in all. */
void components_grow(components *parts, uint32_t nodes);

/* One node that stands for all those of its component. */
uint32_t components_find(components *parts, uint32_t node);

/* False if they were joined already. */
bool components_join(components *parts, uint32_t a, uint32_t b);

#endif
