/* The data of the player. assets/player.js gives the types of these fields. */
#include "present/run/parts.h"
#include "sim/channel.h"

#include <math.h>

enum { MOST_ATTACKS = 1000 };

/* In place of the index of a heard pulse. */
enum { NOT_HEARD = -1, NOT_KEPT = -2 };

/* Whole numbers keep the page small: millionths of a period, and thousandths of a radian. */
static json_t *time_of(pco_ticks time)
{
    return json_integer(llround(pco_to_periods(time) * 1e6));
}

static json_t *phase_of(pco_ticks phase)
{
    return json_integer(phase == PCO_NO_PHASE ? -1 : llround(pco_to_radians(phase) * 1e3));
}

/* The jump that one pulse causes needs more digits: millionths of a radian. */
static json_t *fine_phase_of(pco_ticks phase)
{
    return json_integer(llround(pco_to_radians(phase) * 1e6));
}

static json_t *text_of(const char *text)
{
    g_autofree char *label = text_label(text, 60);
    return json_string(label);
}

static json_t *pulse_of(const heard_pulse *pulse)
{
    const pco_event *event = &pulse->event;
    json_t *fields = json_pack("[oioo]", time_of(event->time), pulse->outcome,
                               fine_phase_of(event->phase_before), fine_phase_of(event->phase));
    for (uint32_t i = 0; i < event->tally_count; i++) {
        json_array_append_new(fields, json_integer(pulse->tests[i]));
        json_array_append_new(fields, json_integer(event->tallies[i].count));
        json_array_append_new(fields, json_integer(event->tallies[i].limit));
    }
    return fields;
}

static json_t *node_of(const recording *run, const track *followed)
{
    const pco_node_info node = plan_node(run->plan, followed->node);
    json_t *pulses = followed->pulses != NULL ? json_array() : json_null();
    for (guint i = 0; followed->pulses != NULL && i < followed->pulses->len; i++) {
        json_array_append_new(pulses, pulse_of(&g_array_index(followed->pulses, heard_pulse, i)));
    }
    const pen style = node.rule != NULL ? pen_of_rule(node.rule->name) : PEN_ATTACK;
    return json_pack("{so ss sb s[oo] so}", "name", text_of(node.name), "colour", style.colour,
                     "attacks", node.attack != NULL, "position", json_of_real(node.position[0]),
                     json_of_real(node.position[1]), "pulses", pulses);
}

/* The first pulse that the node heard between two times, and that is not yet taken. Pulses of one
 * instant are alike, so it does not matter which is whose. */
static int32_t find_pulse(const recording *run, const track *listener, pco_ticks earliest,
                          pco_ticks latest, GHashTable *taken)
{
    for (guint i = 0; listener->pulses != NULL && i < listener->pulses->len; i++) {
        heard_pulse *pulse = &g_array_index(listener->pulses, heard_pulse, i);
        if (pulse->event.time > latest) {
            break;
        }
        if (pulse->event.time >= earliest && g_hash_table_add(taken, pulse)) {
            return (int32_t)i;
        }
    }
    return listener->pulses == NULL || run->has_dropped_pulses ? NOT_KEPT : NOT_HEARD;
}

/* Frames on the air depend on each other and on where nodes are, so their delays cannot be drawn
 * again one by one. */
static bool knows_arrivals(const channel *medium)
{
    return medium->frames == NULL && !medium->plan->info.has_movement;
}

/* An attack pulse, and which heard pulse it became at each followed neighbour. An event does not
 * name the sender, so the times of arrival are worked out again from the run's own draws. */
static json_t *attack_of(const recording *run, channel *medium, const attack_pulse *pulse,
                         GHashTable *taken)
{
    const uint32_t node = run->tracks[pulse->track].node;
    const pco_node_info sender = plan_node(run->plan, node);
    g_autofree pco_ticks *delays = g_new0(pco_ticks, sender.out_degree + 1);
    if (knows_arrivals(medium)) {
        channel_draw(medium, node, pulse->number, delays);
    }
    const pco_ticks doubt = knows_arrivals(medium) ? 0 : channel_horizon(run->plan);
    json_t *neighbours = json_array();
    for (uint32_t i = 0; i < sender.out_degree; i++) {
        const uint32_t followed = run->counts[sender.listeners[i]].track;
        if (followed == RECORDING_NO_NODE ||
            plan_node(run->plan, sender.listeners[i]).rule == NULL) {
            continue;
        }
        const uint32_t link = run->plan->network->first_link[node] + i;
        const pco_ticks arrival =
            pulse->time +
            (knows_arrivals(medium) ? channel_latency(run->plan, link) + delays[i] : 0);
        const int32_t heard =
            delays[i] == CHANNEL_LOST
                ? NOT_HEARD
                : find_pulse(run, &run->tracks[followed], arrival, arrival + doubt, taken);
        json_array_append_new(neighbours, json_pack("[ii]", (int)followed, heard));
    }
    return json_pack("[oio]", time_of(pulse->time), (int)pulse->track, neighbours);
}

static json_t *arc_of(const recording *run, pco_ticks arc)
{
    const double size = arc == PCO_NO_PHASE ? (double)NAN : pco_to_radians(arc);
    return text_of(run->units.in_seconds ? text_seconds(units_error(run->units, size)).text
                                         : text_phrase("%s rad", text_number(size).text).text);
}

static json_t *data_of(const recording *run, channel *medium)
{
    json_t *frames = json_array();
    json_t *phases = json_array();
    for (uint32_t s = 0; s < run->stretch_count; s++) {
        const stretch *each = &run->stretches[s];
        for (guint i = 0; i < each->arcs->len; i++) {
            json_array_append_new(frames,
                                  json_pack("[oo]", time_of(each->start + i * run->frame_interval),
                                            arc_of(run, g_array_index(each->arcs, pco_ticks, i))));
        }
        for (guint i = 0; i < each->phases->len; i++) {
            json_array_append_new(phases, phase_of(g_array_index(each->phases, pco_ticks, i)));
        }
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
    json_t *attacks = json_array();
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < MIN(run->attacks->len, MOST_ATTACKS); i++) {
        json_array_append_new(
            attacks, attack_of(run, medium, &g_array_index(run->attacks, attack_pulse, i), taken));
    }
    return json_pack("{so so so so so so}", "frames", frames, "phases", phases, "nodes", nodes,
                     "outcomes", outcomes, "attacks", attacks, "seconds",
                     json_of_real(run->units.in_seconds ? run->units.period_seconds : (double)NAN));
}

static void describe_thinning(page *on, const recording *run)
{
    uint32_t oscillators = 0;
    uint32_t listeners = 0;
    for (uint32_t i = 0; i < run->track_count; i++) {
        oscillators += plan_node(run->plan, run->tracks[i].node).rule != NULL ? 1 : 0;
        listeners += run->tracks[i].pulses != NULL ? 1 : 0;
    }
    thin_tracks(on, run);
    if (run->stretch_count > 1) {
        page_thin(on, "The slider skips from period %s to period %s.",
                  text_digits(pco_to_periods(run->stretches[0].end), 9).text,
                  text_digits(pco_to_periods(run->stretches[1].start), 9).text);
    }
    if (listeners < oscillators) {
        page_thin(on, "The pulses of %u nodes are listed.", listeners);
    }
    if (run->attacks->len > MOST_ATTACKS || (run->attacks->len > 0 && run->has_merged_times)) {
        page_thin(on, "Not every attack pulse is listed.");
    }
    if (run->has_dropped_pulses) {
        page_thin(on, "A node that heard very many pulses has only its earlier ones listed.");
    }
}

void add_player(page *on, const recording *run)
{
    if (run->stretches[0].arcs->len == 0) {
        page_paragraph(on, "The run ended before there was anything to play.");
        return;
    }
    channel medium;
    channel_init(&medium, run->plan);
    channel_reset(&medium, run->info->run);
    const bool is_inferred = !knows_arrivals(&medium) && run->attacks->len > 0;
    json_t *data = data_of(run, &medium);
    channel_clear(&medium);
    g_autofree char *dump = json_dumps(data, JSON_COMPACT);
    json_decref(data);
    /* Without a "<", no name can end the script element that holds the data. */
    g_autoptr(GString) json = g_string_new(dump);
    g_string_replace(json, "<", "\\u003c", 0);

    g_autoptr(GString) note = g_string_new(NULL);
    describe_thinning(on, run);
    markup(note, "The circle shows the phases at steps of 1/%u period.",
           (unsigned)(PCO_PERIOD / run->frame_interval));
    if (is_inferred) {
        markup(note,
               " On this radio, an attacker's pulse is taken to be the first that a node heard "
               "in the time that it could take.");
    }
    page_admit_thinning(on, note);
    const template_slot slots[] = {
        {"note", note->str}, {"data", json->str}, {"script", ASSET_PLAYER_JS}};
    fill_template(on->body, ASSET_PLAYER_HTML, slots, G_N_ELEMENTS(slots));
}
