/* Which callback of which plug-in is running, for the message when it fails. */
#ifndef PCO_BASE_CALLBACK_H
#define PCO_BASE_CALLBACK_H

#include "base/statics.h"

/* A plug-in's state has this many bytes more than it asked for, which must stay zero. */
enum { CALLBACK_STATE_MARGIN = 64 };

typedef struct {
    const char *owner; /* as "the rule 'x' of the plug-in x.so"; NULL outside plug-ins */
    const char *name;
    uint32_t age; /* the ticks of the guard's timer that fell in this call */
} callback_site;

/* A signal handler reads these, and this model neither allocates nor makes a call. A rule's steps
 * have one of their own: they are many, and nothing runs inside them, so none has to be saved. */
extern _Thread_local volatile callback_site callback_running
    __attribute__((tls_model("initial-exec")));
extern _Thread_local volatile callback_site callback_step
    __attribute__((tls_model("initial-exec")));

/* `descriptor` comes from a plug-in, until callback_forget. `kind` is a word such as "rule". */
void callback_declare(const void *descriptor, const char *kind, const char *name,
                      const char *plugin, statics variables);
void callback_forget(const void *descriptor);

/* NULL for a built-in descriptor. It takes a lock, so ask once and not for each call. */
const char *callback_owner_of(const void *descriptor);

bool callback_changed_statics(const char *owner);

static inline void callback_leave(callback_site outer)
{
    callback_running.age = outer.age;
    callback_running.name = outer.name;
    callback_running.owner = outer.owner;
}

/* Returns what to give callback_leave: these callbacks may nest. */
static inline callback_site callback_enter(const char *owner, const char *name)
{
    const callback_site outer = {callback_running.owner, callback_running.name,
                                 callback_running.age};
    callback_leave((callback_site){owner, name, 0});
    return outer;
}

static inline void callback_enter_step(const char *owner, const char *name)
{
    callback_step.name = name;
    callback_step.owner = owner;
}

static inline void callback_leave_step(void)
{
    callback_step.owner = NULL;
    callback_step.age = 0;
}

#endif
