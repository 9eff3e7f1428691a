#include "sim/channel.h"

#include <math.h>
#include <pco/rule.h>

/* The frames on the air at one listener, and which of them collide.
 *
 * When a frame is sent, it is entered at each listener with its start, end and power there. It adds
 * its power to the interference of each frame that it overlaps, and they add theirs to its own. A
 * frame is lost once it is no longer `capture` times as strong as its interference. Its fate is
 * certain by its end, because every frame that overlaps it has been sent by then.
 *
 * The engine still carries the pulse of a lost frame. The listener keeps a heap of the ticks at
 * which such pulses will arrive, and drops that many of the pulses of each tick. Pulses are
 * identical, so it does not matter which ones it drops. */

/* The tick at which a pulse arrives and the kind of its sender, as one number. */
static int64_t air_delivery(pco_ticks time, bool is_legitimate)
{
    return 2 * time + is_legitimate;
}

/* Converts decibels above the sensitivity to a power. Whole numbers resolve 0.02 dB at the
 * sensitivity, and the cap lies 129 dB above it. */
static double air_power(double decibels)
{
    return fmin(floor(AIR_SENSITIVITY * exp(decibels * (G_LN10 / 10))), 0x1p51);
}

/* Before its first reset, `here` must be all zero. */
static void air_reset(air *here)
{
    *here = (air){.first_lost = PCO_NEVER,
                  .lost = {here->lost.entries, 0, here->lost.room},
                  .older = here->older,
                  .older_room = here->older_room};
}

static void air_clear(air *here)
{
    g_free(here->older);
    g_free(here->lost.entries);
}

static inline void disturb(air *here, air_frame *frame, double power, double capture)
{
    if (frame->delivery == AIR_NOISE || power == 0) {
        return;
    }
    frame->interference += power;
    if (power == AIR_OWN_SENDING || frame->power <= capture * frame->interference) {
        pulse_heap_push(&here->lost, frame->delivery >> 1, frame->delivery & 1);
        here->first_lost = here->lost.entries[0].time;
        frame->delivery = AIR_NOISE;
    }
}

/* Lets `frame` and the frames that it overlaps disturb each other. This also moves `newest` among
 * the older frames, to make room for `frame`, and forgets those that have ended. */
__attribute__((noinline)) static void air_overlap(air *here, pco_ticks now, air_frame *frame,
                                                  double capture)
{
    if (here->older_count == here->older_room) {
        here->older_room = 2 * here->older_room + 2;
        here->older = g_renew(air_frame, here->older, here->older_room);
    }
    here->older[here->older_count++] = here->newest;
    for (uint32_t i = 0; i < here->older_count;) {
        air_frame *other = &here->older[i];
        if (other->end <= now) {
            *other = here->older[--here->older_count];
            continue;
        }
        if (other->start < frame->end && frame->start < other->end) {
            disturb(here, other, frame->power, capture);
            disturb(here, frame, other->power, capture);
        }
        i++;
    }
}

/* Enters a frame that is sent at `now`. `capture` is a ratio of powers. */
static inline void air_add(air *here, pco_ticks now, air_frame added, double capture)
{
    if (here->clear_at > now) {
        air_frame disturbed = added;
        air_overlap(here, now, &disturbed, capture);
        added.delivery = disturbed.delivery;
        added.interference = disturbed.interference;
    }
    here->newest = added;
    here->clear_at = added.end > here->clear_at ? added.end : here->clear_at;
}

pco_ticks air_busy_until(const air *here, pco_ticks now)
{
    pco_ticks until = now;
    for (uint32_t i = 0; here->clear_at > now && i <= here->older_count; i++) {
        const air_frame *frame = i < here->older_count ? &here->older[i] : &here->newest;
        if (frame->start < now && frame->power >= AIR_SENSITIVITY) {
            until = MAX(until, frame->end);
        }
    }
    return until;
}

uint32_t air_take_lost(air *here, pco_ticks now)
{
    uint32_t count = 0;
    for (; here->first_lost <= now; count++) {
        here->to_drop[pulse_heap_pop(&here->lost)]++;
        here->first_lost = pulse_heap_time(&here->lost);
    }
    return count;
}

/* Each of these options is nonzero in the result if any of the plan's profiles has it. */
static oscillator_options any_options(const pco_plan *plan)
{
    oscillator_options any = {0};
    for (uint32_t i = 0; i < plan->profile_count; i++) {
        const oscillator_options *options = &plan->profiles[i].options;
        any.deaf |= options->deaf;
        any.listen |= options->listen;
        any.count_length |= options->count_length;
    }
    return any;
}

static bool shapes_frames(const pco_plan *plan)
{
    const radio_settings *radio = &plan->radio;
    return radio->airtime != 0 || radio->stagger != 0 || radio->fading_db != 0 ||
           plan->network->movement != NULL || any_options(plan).listen != 0;
}

void channel_init(channel *medium, const pco_plan *plan)
{
    const graph *network = plan->network;
    const radio_settings *radio = &plan->radio;
    const oscillator_options any = any_options(plan);
    const bool has_air = radio->airtime != 0 || (radio->stagger != 0 && any.deaf != 0);
    const bool has_frames = shapes_frames(plan) || any.count_length != 0;
    *medium = (channel){
        .plan = plan,
        .capture = pow(10, radio->capture_db / 10),
        .frames = has_frames ? g_new(sent_frame, network->nodes) : NULL,
        .air = has_air ? g_aligned_alloc0(network->nodes, sizeof(air), CACHE_LINE) : NULL,
        .schedules = any.listen != 0 ? g_new(listening_schedule, network->nodes) : NULL,
        .legs = network->movement != NULL ? g_new(movement_leg, network->nodes) : NULL,
    };
    if (has_air && network->has_path_loss && network->movement == NULL && radio->fading_db == 0) {
        medium->link_power = g_new(double, plan_link_count(plan));
        for (uint32_t link = 0; link < plan_link_count(plan); link++) {
            medium->link_power[link] =
                air_power(network->power[link] - network->path_loss.sensitivity);
        }
    }
}

void channel_clear(channel *medium)
{
    for (uint32_t node = 0; medium->air != NULL && node < medium->plan->info.nodes; node++) {
        air_clear(&medium->air[node]);
    }
    g_free(medium->frames);
    g_aligned_free(medium->air);
    g_free(medium->schedules);
    g_free(medium->legs);
    g_free(medium->link_power);
}

void channel_reset(channel *medium, uint64_t run)
{
    const pco_plan_info *info = &medium->plan->info;
    medium->key = random_key_for(info->seed, run, PURPOSE_CHANNEL);
    medium->fading_key = random_key_for(info->seed, run, PURPOSE_FADING);
    for (uint32_t node = 0; medium->frames != NULL && node < info->nodes; node++) {
        medium->frames[node].start = PCO_LONG_AGO;
        if (medium->air != NULL) {
            air_reset(&medium->air[node]);
        }
        if (medium->schedules != NULL) {
            medium->schedules[node] = (listening_schedule){.changed_at = PCO_LONG_AGO};
        }
        if (medium->legs != NULL) {
            medium->legs[node] = (movement_leg){0};
        }
    }
}

void channel_deafen(channel *medium, uint32_t node, pco_ticks now, pco_ticks until)
{
    if (medium->air != NULL && until > now) {
        const air_frame own = {now, until, AIR_NOISE, AIR_OWN_SENDING, 0};
        air_add(&medium->air[node], now, own, medium->capture);
    }
}

void channel_send(channel *medium, uint32_t sender, sent_frame frame, pco_ticks deaf)
{
    medium->frames[sender] = frame;
    channel_deafen(medium, sender, frame.start, frame.start + medium->plan->radio.airtime + deaf);
}

void channel_set_window(channel *medium, uint32_t node, pco_ticks now, listening_window window)
{
    listening_schedule *schedule = &medium->schedules[node];
    if (schedule->changed_at != now) {
        schedule->before = schedule->after;
        schedule->changed_at = now;
    }
    schedule->after = window;
}

pco_ticks channel_horizon(const pco_plan *plan)
{
    return MIN(plan->delay_horizon, plan->info.duration);
}

static bool latencies_differ(const pco_plan *plan)
{
    bool differ = false;
    for (uint32_t link = 1; plan->link_latency != NULL && link < plan_link_count(plan); link++) {
        differ |= plan->link_latency[link] != plan->link_latency[0];
    }
    return differ;
}

channel_timing channel_timing_of(const pco_plan *plan)
{
    const bool is_fixed = plan->delay.shape == PCO_SHAPE_FIXED;
    if (plan->link_loss != NULL || plan->link_delay != NULL || plan->loss != 0 ||
        shapes_frames(plan) || (!is_fixed && plan->delay_scope == DELAY_EACH_DELIVERY) ||
        latencies_differ(plan)) {
        return TIMING_EACH_LINK;
    }
    const bool is_instant = is_fixed && plan->delay.a <= 0 && plan->link_latency == NULL;
    return is_instant ? TIMING_INSTANT : TIMING_COMMON;
}

/* One full random draw is made for a pulse. It seeds a cheaper generator for the listeners. */
G_ALWAYS_INLINE static inline random_bits draw_for(random_bits pulse, uint32_t listener)
{
    return (random_bits){pco_random_bits(pulse.first, listener),
                         pco_random_bits(pulse.second, listener)};
}

G_ALWAYS_INLINE static inline pco_ticks draw_delay(const pco_distribution *delay, random_bits bits)
{
    const pco_ticks drawn = random_value(delay, bits);
    return MAX(drawn, 0);
}

static void draw_delays(const pco_plan *plan, uint32_t first, uint32_t count, random_bits pulse,
                        pco_ticks *delays)
{
    const uint32_t *listeners = plan->network->listener + first;
    const pco_distribution common = plan->delay;
    const bool each_delivery = plan->delay_scope == DELAY_EACH_DELIVERY;
    const bool is_common = plan->link_delay == NULL;
    if (is_common && (!each_delivery || common.shape == PCO_SHAPE_FIXED)) {
        const pco_ticks delay = draw_delay(&common, pulse);
        for (uint32_t i = 0; i < count; i++) {
            delays[i] = delay;
        }
    } else if (is_common && common.shape == PCO_SHAPE_UNIFORM) {
        random_uniform_delays(&common, pulse.first, listeners, count, delays);
    } else {
        for (uint32_t i = 0; i < count; i++) {
            delays[i] = draw_delay(is_common ? &common : &plan->link_delay[first + i],
                                   each_delivery ? draw_for(pulse, listeners[i]) : pulse);
        }
    }
}

static bool is_lost(const pco_plan *plan, uint32_t link, random_bits pulse)
{
    const pco_fraction loss = plan->link_loss == NULL ? plan->loss : plan->link_loss[link];
    return (uint32_t)draw_for(pulse, plan->network->listener[link]).second < loss;
}

static position position_of(channel *medium, uint32_t node, pco_ticks time)
{
    const double seconds = pco_to_periods(time) * medium->plan->info.period_seconds;
    return movement_at(medium->plan->network->movement, node, seconds, &medium->legs[node]);
}

/* A frame's power under movement or fading. Returns false if the listener is out of reach. */
static bool find_power(channel *medium, uint32_t sender, uint32_t link, const position *from,
                       random_bits fading, double *power)
{
    const graph *network = medium->plan->network;
    const uint32_t listener = network->listener[link];
    double dbm = network->power == NULL ? 0 : network->power[link];
    if (network->movement != NULL) {
        const position to = position_of(medium, listener, medium->frames[sender].start);
        if (!graph_reaches(network, sender, listener, squared_distance(from, &to), &dbm)) {
            return false;
        }
    }
    if (medium->plan->radio.fading_db != 0) {
        dbm += medium->plan->radio.fading_db * random_normal(draw_for(fading, listener));
    }
    *power = air_power(network->has_path_loss ? dbm - network->path_loss.sensitivity : 0);
    return true;
}

static bool sleeps_through(const channel *medium, uint32_t listener, pco_ticks now, pco_ticks start)
{
    const listening_schedule *schedule = &medium->schedules[listener];
    const listening_window *window =
        schedule->changed_at == now ? &schedule->before : &schedule->after;
    return window->length != 0 &&
           pco_wrap(start - window->opens_at) + medium->plan->radio.airtime > window->length;
}

/* A frame that is lost, faded or slept through is still on the air, and disturbs others. */
static void draw_frames(channel *medium, uint32_t sender, uint64_t pulse_number, random_bits pulse,
                        pco_ticks *delays)
{
    const pco_plan *plan = medium->plan;
    const graph *network = plan->network;
    const pco_ticks airtime = plan->radio.airtime;
    const sent_frame sent = medium->frames[sender];
    const bool has_loss = plan->loss != 0 || plan->link_loss != NULL;
    const bool power_varies = network->movement != NULL || plan->radio.fading_db != 0;
    const random_bits fading =
        power_varies ? random_at(medium->fading_key, sender, pulse_number) : pulse;
    const position from =
        network->movement == NULL ? NO_POSITION : position_of(medium, sender, sent.start);
    const uint32_t end = network->first_link[sender + 1];
    for (uint32_t link = network->first_link[sender]; link < end; link++, delays++) {
        const uint32_t listener = network->listener[link];
        double power = medium->link_power == NULL ? AIR_SENSITIVITY : medium->link_power[link];
        if (power_varies && !find_power(medium, sender, link, &from, fading, &power)) {
            *delays = CHANNEL_LOST;
            continue;
        }
        const pco_ticks start = sent.start + channel_latency(plan, link) + *delays;
        const bool is_missed =
            power < AIR_SENSITIVITY || (has_loss && is_lost(plan, link, pulse)) ||
            (medium->schedules != NULL && sleeps_through(medium, listener, sent.start, start));
        *delays = is_missed ? CHANNEL_LOST : *delays + airtime + sent.hold;
        if (medium->air != NULL) {
            __builtin_prefetch(&medium->air[network->listener[MIN(link + 8, end - 1)]]);
            /* With no airtime a frame disturbs nobody, but a deaf listener still misses it. */
            const air_frame frame = {
                start, start + MAX(airtime, 1),
                is_missed ? AIR_NOISE
                          : air_delivery(start + airtime + sent.hold, sent.is_legitimate),
                airtime == 0 ? 0 : power, 0};
            air_add(&medium->air[listener], sent.start, frame, medium->capture);
        }
    }
}

void channel_draw(channel *medium, uint32_t sender, uint64_t pulse_number, pco_ticks *delays)
{
    const pco_plan *plan = medium->plan;
    const uint32_t first = plan->network->first_link[sender];
    const uint32_t count = plan->network->first_link[sender + 1] - first;
    const random_bits pulse = random_at(medium->key, sender, pulse_number);
    draw_delays(plan, first, count, pulse, delays);
    if (medium->frames != NULL) {
        draw_frames(medium, sender, pulse_number, pulse, delays);
        return;
    }
    for (uint32_t i = 0; (plan->loss != 0 || plan->link_loss != NULL) && i < count; i++) {
        delays[i] = is_lost(plan, first + i, pulse) ? CHANNEL_LOST : delays[i];
    }
}

pco_ticks channel_draw_common(const channel *medium, uint32_t sender, uint64_t pulse_number)
{
    const pco_plan *plan = medium->plan;
    return channel_latency(plan, 0) +
           draw_delay(&plan->delay, random_at(medium->key, sender, pulse_number));
}
