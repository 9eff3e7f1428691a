#include "engines/simgrid/relay.h"

#include "base/child.h"
#include "base/error.h"

#include <errno.h>

typedef enum {
    MESSAGE_EVENT,
    MESSAGE_SAMPLE,
    MESSAGE_PROGRESS,
    MESSAGE_RESULT,
    MESSAGE_FAILURE
} message_kind;

typedef struct {
    uint32_t observer;
    pco_sample sample; /* its phases follow it in the pipe */
} sample_message;

typedef struct {
    FILE *to_parent;
    uint32_t observer;
    uint32_t nodes;
} sample_relay;

static bool post(FILE *to_parent, message_kind kind, const void *message, size_t size)
{
    return putc((int)kind, to_parent) != EOF && fwrite(message, size, 1, to_parent) == 1;
}

static bool post_event(const pco_event *event, void *to_parent)
{
    return post(to_parent, MESSAGE_EVENT, event, sizeof *event);
}

static bool post_sample(const pco_sample *sample, void *user)
{
    const sample_relay *relay = user;
    const sample_message message = {relay->observer, *sample};
    return post(relay->to_parent, MESSAGE_SAMPLE, &message, sizeof message) &&
           (sample->phases == NULL || fwrite(sample->phases, sizeof(pco_ticks), relay->nodes,
                                             relay->to_parent) == relay->nodes);
}

static bool post_progress(double share_done, void *to_parent)
{
    return post(to_parent, MESSAGE_PROGRESS, &share_done, sizeof share_done) &&
           fflush(to_parent) == 0;
}

const observers *relay_observers(const observers *watchers, uint32_t nodes, FILE *to_parent)
{
    observers *relays = g_new(observers, 1);
    observers_init(relays);
    const event_observer events = {observers_sources(watchers), post_event, to_parent};
    g_array_append_val(relays->events, events);
    for (uint32_t i = 0; i < watchers->samples->len; i++) {
        const sample_relay relay = {to_parent, i, nodes};
        sample_observer samples = g_array_index(watchers->samples, sample_observer, i);
        samples.callback = post_sample;
        samples.user = g_memdup2(&relay, sizeof relay);
        g_array_append_val(relays->samples, samples);
    }
    relays->progress = post_progress;
    relays->progress_user = to_parent;
    return relays;
}

void relay_result(FILE *to_parent, const pco_result *result)
{
    post(to_parent, MESSAGE_RESULT, result, sizeof *result);
}

void relay_failure(FILE *to_parent, const pco_error *error)
{
    post(to_parent, MESSAGE_FAILURE, error, sizeof *error);
}

/* Each of these returns false if an observer asks to stop. A message that is cut short is dropped:
 * the child has died, and child_run says so. */
static bool take_event(FILE *from_child, const observers *watchers)
{
    pco_event event;
    return !child_read(from_child, &event, sizeof event) || observers_tell(watchers, &event);
}

static bool take_sample(FILE *from_child, const observers *watchers, pco_ticks *phases,
                        uint32_t nodes)
{
    sample_message message;
    if (!child_read(from_child, &message, sizeof message) ||
        (message.sample.phases != NULL &&
         !child_read(from_child, phases, nodes * sizeof *phases))) {
        return true;
    }
    message.sample.phases = message.sample.phases == NULL ? NULL : phases;
    const sample_observer *observer =
        &g_array_index(watchers->samples, sample_observer, message.observer);
    return observer->callback(&message.sample, observer->user);
}

static bool tell_progress(const observers *watchers, double share_done)
{
    return watchers->progress == NULL || watchers->progress(share_done, watchers->progress_user);
}

static pco_status take_failure(FILE *from_child, pco_error *error)
{
    pco_error failure;
    return child_read(from_child, &failure, sizeof failure)
               ? error_set(error, failure.status, "%s", failure.message)
               : PCO_OK;
}

pco_status relay_listen(FILE *from_child, const observers *watchers, uint32_t nodes,
                        pco_result *result, pco_error *error)
{
    g_autofree pco_ticks *phases = g_new(pco_ticks, nodes);
    double share_done = 0;
    for (bool goes_on = true; goes_on;) {
        switch (getc(from_child)) {
        case EOF:
            if (feof(from_child) || errno != EINTR) {
                return PCO_OK;
            }
            /* A signal may mean stop, and a child that is stuck in a plug-in reports no more. */
            clearerr(from_child);
            goes_on = tell_progress(watchers, share_done);
            break;
        case MESSAGE_EVENT:
            goes_on = take_event(from_child, watchers);
            break;
        case MESSAGE_SAMPLE:
            goes_on = take_sample(from_child, watchers, phases, nodes);
            break;
        case MESSAGE_PROGRESS:
            goes_on = !child_read(from_child, &share_done, sizeof share_done) ||
                      tell_progress(watchers, share_done);
            break;
        case MESSAGE_FAILURE:
            return take_failure(from_child, error);
        case MESSAGE_RESULT:
            child_read(from_child, result, sizeof *result);
            return PCO_OK;
        default:
            return PCO_OK;
        }
    }
    return PCO_STOPPED;
}
