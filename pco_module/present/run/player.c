/* The data of the player. assets/player.js gives the types of these fields. */
#include "present/assets.h"
#include "present/run/parts.h"

#include <jansson.h>
#include <math.h>

/* Whole numbers keep the page small: millionths of a period, and thousandths of a radian. */
static json_t *time_of(pco_ticks time)
{
    return json_integer(llround(pco_to_periods(time) * 1e6));
}

static json_t *phase_of(pco_ticks phase)
{
    return json_integer(phase == PCO_NO_PHASE ? -1 : llround(pco_to_radians(phase) * 1e3));
}

static json_t *text_of(const char *text)
{
    g_autofree char *label = text_label(text, 60);
    return json_string(label);
}

static json_t *list_of(const GArray *ticks, json_t *(*convert)(pco_ticks), json_t *list)
{
    for (guint i = 0; i < ticks->len; i++) {
        json_array_append_new(list, convert(g_array_index(ticks, pco_ticks, i)));
    }
    return list;
}

static json_t *pulse_of(const heard_pulse *pulse)
{
    const pco_event *event = &pulse->event;
    json_t *fields = json_pack("[oioo]", time_of(event->time), pulse->outcome,
                               phase_of(event->phase_before), phase_of(event->phase));
    for (uint32_t i = 0; i < event->tally_count; i++) {
        json_array_append_new(fields, json_integer(pulse->tests[i]));
        json_array_append_new(fields, json_integer(event->tallies[i].count));
        json_array_append_new(fields, json_integer(event->tallies[i].limit));
    }
    return fields;
}

static json_t *node_of(const recording *run, const track *followed)
{
    const pco_node_info node = recording_node(run, followed->node);
    json_t *pulses = followed->pulses != NULL ? json_array() : json_null();
    for (guint i = 0; followed->pulses != NULL && i < followed->pulses->len; i++) {
        json_array_append_new(pulses, pulse_of(&g_array_index(followed->pulses, heard_pulse, i)));
    }
    const pen style = node.rule != NULL ? pen_of_rule(node.rule->name) : PEN_ATTACK;
    return json_pack("{sossso}", "name", text_of(node.name), "colour", style.colour, "pulses",
                     pulses);
}

static json_t *data_of(const recording *run)
{
    json_t *frames = json_array();
    json_t *phases = json_array();
    for (uint32_t s = 0; s < run->stretch_count; s++) {
        const stretch *each = &run->stretches[s];
        for (guint i = 0; i < each->arcs->len; i++) {
            const pco_ticks arc = g_array_index(each->arcs, pco_ticks, i);
            json_array_append_new(
                frames,
                json_pack(
                    "[oo]", time_of(each->start + i * run->frame_interval),
                    text_of(arc == PCO_NO_PHASE ? "–" : text_number(pco_to_radians(arc)).text)));
        }
        list_of(each->phases, phase_of, phases);
    }
    json_t *nodes = json_array();
    for (uint32_t i = 0; i < run->track_count; i++) {
        json_array_append_new(nodes, node_of(run, &run->tracks[i]));
    }
    json_t *outcomes = json_array();
    for (guint i = 0; i < run->outcomes->len; i++) {
        json_array_append_new(outcomes,
                              json_pack("{soss}", "name", text_of(run->outcomes->pdata[i]),
                                        "colour", pen_of_outcome(i).colour));
    }
    return json_pack("{sososososo}", "frames", frames, "phases", phases, "nodes", nodes, "outcomes",
                     outcomes, "attacks", list_of(run->attacks, time_of, json_array()));
}

static void describe_thinning(const recording *run, GString *thinned)
{
    uint32_t oscillators = 0;
    uint32_t listeners = 0;
    for (uint32_t i = 0; i < run->track_count; i++) {
        oscillators += recording_node(run, run->tracks[i].node).rule != NULL ? 1 : 0;
        listeners += run->tracks[i].pulses != NULL ? 1 : 0;
    }
    describe_tracks(run, thinned);
    if (run->stretch_count > 1) {
        g_string_append_printf(thinned, "The slider skips from period %s to period %s. ",
                               text_digits(pco_to_periods(run->stretches[0].end), 9).text,
                               text_digits(pco_to_periods(run->stretches[1].start), 9).text);
    }
    if (listeners < oscillators) {
        g_string_append_printf(thinned, "The pulses of %u nodes are listed. ", listeners);
    }
    if (run->has_dropped_pulses) {
        g_string_append(thinned,
                        "A node that heard very many pulses has only its earlier ones listed.");
    }
}

void add_player(page *on, const recording *run)
{
    json_t *data = data_of(run);
    g_autofree char *dump = json_dumps(data, JSON_COMPACT);
    json_decref(data);
    /* Without a "<", no name can end the script element that holds the data. */
    g_autoptr(GString) json = g_string_new(dump);
    g_string_replace(json, "<", "\\u003c", 0);

    g_autoptr(GString) thinned = g_string_new(NULL);
    g_autoptr(GString) note = g_string_new(NULL);
    describe_thinning(run, thinned);
    markup(note, "The circle shows the phases at steps of 1/%u period.",
           (unsigned)(PCO_PERIOD / run->frame_interval));
    if (thinned->len > 0) {
        markup(note, " <b>Thinned:</b> %s", thinned->str);
        on->is_thinned = true;
    }
    const char *const slots[] = {"note",   note->str,       "data", json->str,
                                 "script", ASSET_PLAYER_JS, NULL};
    fill_template(on->body, ASSET_PLAYER_HTML, slots);
}
