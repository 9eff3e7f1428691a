#include "measures/fields.h"

#include "base/error.h"
#include "measures/built_ins.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#define MEMBER(member)                                                                             \
    .name = #member, .offset = offsetof(pco_result, member),                                       \
    .size = sizeof(((pco_result *)NULL)->member)
#define REAL(member, in) MEMBER(member), .kind = PCO_FIELD_REAL, .unit = (in), .is_measure = true
#define COUNT(member) MEMBER(member), .kind = PCO_FIELD_COUNT, .is_measure = true
#define COST .better = PCO_BETTER_LESS

/* The members of pco_result. One with no more than its name is described by its measurer. */
static const pco_field MEMBERS[] = {
    {MEMBER(nodes), .kind = PCO_FIELD_COUNT, .title = "Nodes",
     .help = "How many nodes there are, attackers included."},
    {MEMBER(degree), .kind = PCO_FIELD_COUNT, .title = "Degree",
     .help = "The least in-degree or out-degree of any node."},
    {MEMBER(verdict), .kind = PCO_FIELD_VERDICT, .title = "Verdict",
     .help = "synchronized, off-period (in step, but not at the rule's period) or "
             "not-synchronized."},
    {REAL(sync_time, PCO_UNIT_PERIODS), COST, .title = "Time to synchronize",
     .help = "For a synchronized run, the time since which it has been within the tolerance."},
    {REAL(arc, PCO_UNIT_RADIANS), COST, .title = "Final arc",
     .help = "The shortest arc that holds all phases, at the last tick."},
    {REAL(peak_arc, PCO_UNIT_RADIANS), COST, .title = "Peak arc",
     .help = "The largest arc in the window."},
    {REAL(error, PCO_UNIT_RADIANS), COST, .title = "Final error",
     .help = "The largest circular distance between two phases, at the last tick."},
    {MEMBER(mean_error)},
    {REAL(period_ratio, PCO_UNIT_PERIODS), .title = "Period",
     .help = "The mean length of a node's cycle in the window, over T."},
    {COUNT(pulses), COST, .title = "Pulses sent", .help = "Pulses that legitimate nodes sent."},
    {COUNT(deliveries), .title = "Pulses heard", .help = "Pulses that legitimate nodes took in."},
    {COUNT(attack_pulses), .title = "Attack pulses", .help = "Pulses that attackers sent."},
    {COUNT(alarms), .title = "Alarms", .help = "Alarms of the detector and of the rules."},
    {MEMBER(attackers_found_no_opening), .kind = PCO_FIELD_FLAG, .title = "No opening",
     .help = "Attackers that wait for a gain sent nothing."},
    {MEMBER(storm), .kind = PCO_FIELD_FLAG, .title = "Storm",
     .help = "The run was ended early, because the nodes set each other off without pause."},
    {MEMBER(spread)},
    {MEMBER(order)},
    {COUNT(collisions), COST, .title = "Collisions",
     .help = "Deliveries lost to an overlap, or to the listener's own sending."},
    {REAL(duty_cycle, PCO_UNIT_NONE), COST, .title = "Duty cycle",
     .help = "The share of the window for which a legitimate node's radio is on, on average."},
    {REAL(current_ma, PCO_UNIT_MILLIAMPERES), COST, .title = "Current",
     .help = "The mean current that a legitimate node's radio draws in the window."},
    {MEMBER(cut_off), .kind = PCO_FIELD_COUNT, .title = "Cut off",
     .help = "Legitimate nodes outside the largest part in which they can pass pulses on to all."},
    {MEMBER(period_moved), .kind = PCO_FIELD_FLAG, .title = "Period moved",
     .help = "The nodes missed their rule's period by more than period-tolerance."},
    {REAL(local_spread, PCO_UNIT_SECONDS), COST, .title = "Local spread",
     .help = "The spread over the pairs of nodes of which one hears the other."},
    {REAL(recovery_time, PCO_UNIT_PERIODS), COST, .title = "Recovery time",
     .help = "From the last join, restart or turn until the network is within the tolerance for "
             "good."},
};

G_STATIC_ASSERT(PCO_COUNT(MEMBERS) + PCO_MAX_ADDED_MEASURES <= MOST_FIELDS);

const char *pco_unit_name(pco_unit unit)
{
    static const char *const NAMES[] = {"", "s", "periods", "rad", "mA"};
    return (uint32_t)unit < PCO_COUNT(NAMES) ? NAMES[unit] : NULL;
}

const char *pco_verdict_name(pco_verdict verdict)
{
    static const char *const VERDICTS[] = {
        [PCO_VERDICT_NOT_SYNCHRONIZED] = "not-synchronized",
        [PCO_VERDICT_OFF_PERIOD] = "off-period",
        [PCO_VERDICT_SYNCHRONIZED] = "synchronized",
    };
    return (uint32_t)verdict < PCO_COUNT(VERDICTS) ? VERDICTS[verdict] : NULL;
}

static uint32_t index_of(const pco_fields *fields, const char *name)
{
    uint32_t index = 0;
    while (index < fields->count && g_strcmp0(fields->fields[index].name, name) != 0) {
        index++;
    }
    return index;
}

/* Describes the member of that name, or else takes the next place in `added`. */
static void put(pco_fields *fields, const pco_measurer *about, const pco_measurer *measurer)
{
    const uint32_t index = index_of(fields, about->name);
    pco_field *field = &fields->fields[index];
    if (index == fields->count) {
        const size_t offset = offsetof(pco_result, added) + fields->added_count++ * sizeof(double);
        *field = (pco_field){about->name, .offset = (uint32_t)offset, .size = sizeof(double)};
        fields->count++;
    }
    field->title = about->title != NULL ? about->title : about->name;
    field->help = about->help != NULL ? about->help : "";
    field->unit = about->unit;
    field->better = about->better;
    field->is_measure = true;
    fields->measurers[index] = measurer;
}

static void *list_built_ins(void *list)
{
    pco_fields *fields = list;
    memcpy(fields->fields, MEMBERS, sizeof MEMBERS);
    fields->count = PCO_COUNT(MEMBERS);
#define PUT(name) put(fields, &measure_##name, &measure_##name);
    BUILT_IN_MEASURES(PUT)
    return fields;
}

const pco_fields *fields_built_in(void)
{
    static pco_fields fields;
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, list_built_ins, &fields);
}

/* A name becomes a key in JSON and a column in SQL, beside those that say which run a row is. */
static pco_status check_field(const pco_fields *fields, const pco_measurer *about, pco_error *error)
{
    static const char *const RESERVED[] = {"cell", "run", "seed", "variant", NULL};
    const char *name = about->name != NULL ? about->name : "";
    if (!g_ascii_islower(name[0]) ||
        name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")] != '\0') {
        return error_set(error, PCO_BAD_INPUT,
                         "'%s' cannot name a measure: start with a small letter, and go on with "
                         "small letters, digits and underscores",
                         name);
    }
    if (index_of(fields, name) < fields->count || g_strv_contains(RESERVED, name)) {
        return error_set(error, PCO_BAD_INPUT, "the name '%s' is already taken by a result", name);
    }
    if (pco_unit_name(about->unit) == NULL) {
        return error_set(error, PCO_BAD_INPUT, "the measure '%s' has an unknown unit", name);
    }
    if (fields->added_count == PCO_MAX_ADDED_MEASURES) {
        return error_set(error, PCO_BAD_INPUT,
                         "there is no room for the measure '%s': at most %d can be added", name,
                         PCO_MAX_ADDED_MEASURES);
    }
    return PCO_OK;
}

pco_status fields_add_measurer(pco_fields *fields, const pco_measurer *measurer, pco_error *error)
{
    TRY(check_field(fields, measurer, error));
    if (measurer->finish == NULL) {
        return error_set(error, PCO_BAD_INPUT, "the measure '%s' has no `finish` callback",
                         measurer->name);
    }
    if ((measurer->event == NULL) != (measurer->sources == 0)) {
        return error_set(error, PCO_BAD_INPUT,
                         "the measure '%s' needs both `event` and `sources`, or neither",
                         measurer->name);
    }
    put(fields, measurer, measurer);
    return PCO_OK;
}

pco_status fields_add(pco_fields *fields, const char *name, const char *title, const char *help,
                      pco_unit unit, pco_error *error)
{
    const pco_measurer about = {.name = name, .title = title, .help = help, .unit = unit};
    TRY(check_field(fields, &about, error));
    put(fields, &about, NULL);
    return PCO_OK;
}

const pco_field *pco_field_at(const pco_fields *fields, uint32_t index)
{
    fields = fields != NULL ? fields : fields_built_in();
    return index < fields->count ? &fields->fields[index] : NULL;
}

const pco_field *pco_field_named(const pco_fields *fields, const char *name)
{
    return pco_field_at(fields, index_of(fields != NULL ? fields : fields_built_in(), name));
}

double pco_field_value(const pco_field *field, const pco_result *result)
{
    if (field == NULL || result == NULL) {
        return (double)NAN;
    }
    const void *place = (const char *)result + field->offset;
    switch (field->kind) {
    case PCO_FIELD_REAL:
        return *(const double *)place;
    case PCO_FIELD_FLAG:
        return *(const bool *)place;
    default:
        return field->size == sizeof(uint32_t) ? *(const uint32_t *)place
                                               : (double)*(const uint64_t *)place;
    }
}

void field_set(const pco_field *field, pco_result *result, double value)
{
    void *place = (char *)result + field->offset;
    const uint64_t whole = value >= 0 && value < 0x1p64 ? (uint64_t)value : 0;
    if (field->kind == PCO_FIELD_REAL) {
        *(double *)place = value;
    } else if (field->kind == PCO_FIELD_FLAG) {
        *(bool *)place = whole != 0;
    } else if (field->size == sizeof(uint32_t)) {
        *(uint32_t *)place = (uint32_t)whole;
    } else {
        *(uint64_t *)place = whole;
    }
}

void result_drop_reals(pco_result *result)
{
    for (uint32_t i = 0; i < PCO_COUNT(MEMBERS); i++) {
        if (MEMBERS[i].kind == PCO_FIELD_REAL) {
            field_set(&MEMBERS[i], result, (double)NAN);
        }
    }
    for (uint32_t i = 0; i < PCO_MAX_ADDED_MEASURES; i++) {
        result->added[i] = (double)NAN;
    }
}

static bool is_same(double one, double other)
{
    return one == other || (isnan(one) && isnan(other));
}

bool pco_result_equal(const pco_result *one, const pco_result *other)
{
    bool is_equal = one != NULL && other != NULL;
    for (uint32_t i = 0; i < PCO_COUNT(MEMBERS) && is_equal; i++) {
        is_equal = is_same(pco_field_value(&MEMBERS[i], one), pco_field_value(&MEMBERS[i], other));
    }
    for (uint32_t i = 0; i < PCO_MAX_ADDED_MEASURES && is_equal; i++) {
        is_equal = is_same(one->added[i], other->added[i]);
    }
    return is_equal;
}
