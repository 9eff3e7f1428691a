/* The events of the open instant, which observers get in node order once it is settled. */
#ifndef PCO_SIM_JOURNAL_H
#define PCO_SIM_JOURNAL_H

#include "measures/observers.h"

typedef struct {
    const observers *watchers;
    uint32_t sources; /* the set that anyone observes */
    GArray *events;
    bool is_sorted;
} journal;

void journal_init(journal *log);
void journal_clear(journal *log);
void journal_reset(journal *log, const observers *watchers);

static inline bool journal_wants(const journal *log, pco_source source)
{
    return (log->sources & PCO_SOURCE_BIT(source)) != 0;
}

void journal_add(journal *log, const pco_event *event);

/* Returns false if an observer asks to stop. */
bool journal_flush(journal *log);

#endif
