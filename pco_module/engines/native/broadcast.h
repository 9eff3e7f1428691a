/* Pulses that reach all their listeners in one instant. */
#ifndef PCO_ENGINES_NATIVE_BROADCAST_H
#define PCO_ENGINES_NATIVE_BROADCAST_H

#include "engines/native/workspace.h"

/* Delivers those that are listed in `broadcasts`, and empties the list. */
void broadcasts_deliver(native *self);

static inline void broadcasts_add(native *self, uint32_t label)
{
    if (self->broadcasts.count == self->run->plan->info.nodes) {
        broadcasts_deliver(self);
    }
    self->broadcasts.nodes[self->broadcasts.count++] = label;
}

#endif
