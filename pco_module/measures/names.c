/* The words for trace sources, reasons and verdicts. */
#include <inttypes.h>
#include <pco/result.h>
#include <pco/trace.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    const char *help;
} SOURCES[] = {
    [PCO_SOURCE_FIRE] = {"fire", "A legitimate node sent a pulse."},
    [PCO_SOURCE_ATTACK] = {"attack", "An attacker sent a pulse."},
    [PCO_SOURCE_JUMP] = {"jump", "A node used a pulse, even if its phase moved by 0."},
    [PCO_SOURCE_IGNORE] = {"ignore", "A node heard a pulse and did not use it."},
    [PCO_SOURCE_ALARM] = {"alarm", "A node heard more pulses than honest neighbours can send."},
    [PCO_SOURCE_START] = {"start", "An oscillator started, or restarted."},
    [PCO_SOURCE_STOP] = {"stop", "An oscillator crashed, or turned attacker."},
    [PCO_SOURCE_MOVE] = {"move", "A phase changed in any other way."},
    [PCO_SOURCE_SEND] = {"send", "A frame went on the air, under airtime, stagger or clock-hz."},
    [PCO_SOURCE_COLLIDE] = {"collide", "A pulse was lost to an overlap, or to the node's own."},
};

static const char *const VERDICTS[] = {
    [PCO_VERDICT_NOT_SYNCHRONIZED] = "not-synchronized",
    [PCO_VERDICT_OFF_PERIOD] = "off-period",
    [PCO_VERDICT_SYNCHRONIZED] = "synchronized",
};

const char *pco_source_name(pco_source source)
{
    return (uint32_t)source < PCO_COUNT(SOURCES) ? SOURCES[source].name : NULL;
}

const char *pco_source_help(pco_source source)
{
    return (uint32_t)source < PCO_COUNT(SOURCES) ? SOURCES[source].help : NULL;
}

const char *pco_verdict_name(pco_verdict verdict)
{
    return (uint32_t)verdict < PCO_COUNT(VERDICTS) ? VERDICTS[verdict] : NULL;
}

size_t pco_event_reason(const pco_event *event, char *text, size_t size)
{
    size = text == NULL ? 0 : size;
    const char *reason = event == NULL || event->reason == NULL ? "" : event->reason;
    for (uint32_t i = 0; event != NULL && i < event->tally_count; i++) {
        const pco_tally *tally = &event->tallies[i];
        if (tally->reason != NULL && strcmp(tally->reason, reason) == 0) {
            return (size_t)snprintf(text, size, "%s: count %" PRId64 " against limit %" PRId64,
                                    reason, tally->count, tally->limit);
        }
    }
    return (size_t)snprintf(text, size, "%s", reason);
}
