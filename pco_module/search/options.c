/* Reading the options of a search from text. A setter's message gives the cause, and no place. */
#include "search/search.h"

#include "base/error.h"
#include "base/words.h"
#include "config/registry.h"
#include "search/falsify/case.h"

#include <math.h>
#include <string.h>

enum { SHARE_PARTS = 1000000, MOST_JUDGING_RUNS = 100000 };

static pco_status read_count(const char *text, uint32_t least, uint32_t most, uint32_t *count,
                             pco_error *error)
{
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(text, 10, least, most, &number, NULL)) {
        return error_set(error, PCO_BAD_INPUT, "expected a whole number from %u to %u", least,
                         most);
    }
    *count = (uint32_t)number;
    return PCO_OK;
}

/* Reads a list of an attribute's choices as a set of bits, of which the first choice has bit 1. */
static pco_status read_choices(const char *name, const char *choices, const char *text,
                               uint32_t *set, pco_error *error)
{
    const pco_attribute option = {name, PCO_TYPE_CHOICE, "", choices, ""};
    g_autoptr(GPtrArray) values = NULL;
    TRY(value_range_list(&option, text, &values, error));
    *set = 0;
    for (uint32_t index = 0; index < values->len; index++) {
        *set |= OPTION_BIT(((const typed_value *)values->pdata[index])->choice + 1);
    }
    return PCO_OK;
}

static pco_status find_field(const pco_search *search, const char *name, const pco_field **field,
                             pco_error *error)
{
    const pco_fields *fields = pco_registry_fields(search->scenario->registry);
    const pco_field *named = pco_field_named(fields, name);
    if (named != NULL && (named->kind == PCO_FIELD_REAL || named->kind == PCO_FIELD_COUNT)) {
        *field = named;
        return PCO_OK;
    }
    g_autoptr(GString) names = g_string_new(NULL);
    nearest hint = {.wanted = name};
    const pco_field *known = NULL;
    for (uint32_t index = 0; (known = pco_field_at(fields, index)) != NULL; index++) {
        if (known->is_measure) {
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", known->name);
            nearest_offer(&hint, known->name);
        }
    }
    return error_set(error, PCO_BAD_INPUT, "'%.60s' is no number among a run's results (%s)%s",
                     name, names->str, nearest_hint(&hint).text);
}

static pco_status parse_limit(result_bound *self, const char *text, pco_error *error)
{
    uint32_t units = UNITS_PLAIN;
    const char *advice = "a plain number";
    if (self->field->unit == PCO_UNIT_SECONDS || self->field->unit == PCO_UNIT_PERIODS) {
        units |= UNITS_SECONDS | UNITS_PERIODS;
        advice = "a time, in s, ms, us, ns or T";
    } else if (self->field->unit == PCO_UNIT_RADIANS) {
        units |= UNITS_RADIANS | UNITS_SECONDS | UNITS_PERIODS;
        advice = "an angle or a time, in rad, pi, T, s, ms, us or ns";
    } else if (self->field->kind == PCO_FIELD_REAL && self->field->unit == PCO_UNIT_NONE) {
        units |= UNITS_PERCENT;
    }
    const char *rest = NULL;
    const bool is_read = quantity_scan(text, units, &self->limit, &rest);
    if (is_read && (*rest == '\0' ||
                    strcmp(rest + strspn(rest, " "), pco_unit_name(self->field->unit)) == 0)) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT, "'%.60s' %s: %s takes %s", text,
                     is_read ? "has the wrong unit" : "is no number", self->field->name, advice);
}

static pco_status add_bound(pco_search *search, const char *text, pco_error *error)
{
    search_options *options = &search->options;
    const char *sign = strpbrk(text, "<>");
    if (sign == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "expected a result, one of < <= > >= and a value, in quotes for the "
                         "shell, as in 'spread<700us'");
    }
    if (options->bound_count == MOST_BOUNDS) {
        return error_set(error, PCO_BAD_INPUT, "a claim has at most %d bounds", MOST_BOUNDS);
    }
    result_bound read = {.is_upper = sign[0] == '<', .is_strict = sign[1] != '='};
    g_autofree char *name = g_strstrip(g_strndup(text, (size_t)(sign - text)));
    g_autofree char *limit = g_strstrip(g_strdup(sign + (read.is_strict ? 1 : 2)));
    TRY(find_field(search, name, &read.field, error));
    TRY(parse_limit(&read, limit, error));
    options->bounds[options->bound_count++] = read;
    return PCO_OK;
}

static pco_status set_budget(pco_search *search, const char *text, pco_error *error)
{
    quantity amount;
    const char *rest = NULL;
    if (quantity_scan(text, UNITS_PLAIN | UNITS_SECONDS | UNITS_HOURS, &amount, &rest) &&
        amount.number > 0 && amount.number <= 1e15) {
        rest += strspn(rest, " ");
        const bool is_time = amount.unit->family != UNITS_PLAIN;
        const bool is_whole = amount.number == floor(amount.number);
        if (is_time ? *rest == '\0' : is_whole && (*rest == '\0' || strcmp(rest, "runs") == 0)) {
            search->options.budget.time_limit = is_time ? quantity_size(amount) : 0;
            search->options.budget.run_limit = is_time ? 0 : (uint64_t)amount.number;
            return PCO_OK;
        }
    }
    return error_set(
        error, PCO_BAD_INPUT,
        "expected a time above 0, such as 30s, 10min or 2h, or a whole number of runs");
}

static pco_status set_degree(pco_search *search, const char *text, pco_error *error)
{
    uint32_t least = 0;
    const char *rest = NULL;
    double above = 0;
    uint32_t below = SHARE_PARTS;
    bool is_valid = number_parse(text, &above, &rest);
    if (read_count(text, 2, GRAPH_MAX_NODES, &least, NULL) == PCO_OK) {
        above = below = 0;
    } else if (is_valid && *rest == '/') {
        is_valid =
            read_count(rest + 1, 1, SHARE_PARTS, &below, NULL) == PCO_OK && above == floor(above);
    } else if (is_valid) {
        is_valid = *rest == '\0';
        above = round(above * SHARE_PARTS);
    }
    if (!is_valid || above < 0 || above > below) {
        return error_set(error, PCO_BAD_INPUT,
                         "expected a share of N from 0 to 1, such as 0.5 or 2/3, or a whole number "
                         "from 2 on");
    }
    search->options.share_numerator = (uint32_t)above;
    search->options.share_denominator = below;
    search->options.least_degree = least;
    return PCO_OK;
}

static pco_status set_arc(pco_search *search, const char *text, pco_error *error)
{
    static const pco_attribute ARC = {"arc", PCO_TYPE_PHASE, "1pi", "[0.001,2pi]", ""};
    g_autoptr(typed_value) arc = NULL;
    TRY(value_parse(&ARC, text, &arc, error));
    search->options.arc = arc->known.ticks;
    return PCO_OK;
}

/* The goal `period` is the distance of period_ratio from the rule's own period. */
static pco_status set_goal(pco_search *search, const char *text, pco_error *error)
{
    return find_field(search, strcmp(text, "period") == 0 ? "period_ratio" : text,
                      &search->options.goal, error);
}

static pco_status skip_tuning(pco_search *search, const char *text, pco_error *error)
{
    (void)text, (void)error;
    search->options.skips_tuning = true;
    return PCO_OK;
}

static pco_status add_rules(pco_search *search, const char *text, pco_error *error)
{
    /* An empty list must be refused like any unknown name. */
    g_auto(GStrv) names = g_strsplit(*text != '\0' ? text : " ", ",", -1);
    for (char **name = names; *name != NULL; name++) {
        const registry_item *item = NULL;
        TRY(registry_item_for(search->scenario->registry, ATTRIBUTE_RULE, g_strstrip(*name), &item,
                              error));
        if (g_ptr_array_find(search->options.rules, item->rule, NULL)) {
            return error_set(error, PCO_BAD_INPUT, "%s is listed twice", *name);
        }
        g_ptr_array_add(search->options.rules, (void *)item->rule);
    }
    return PCO_OK;
}

bool search_has_range(const search_options *options, const char *name)
{
    bool is_found = false;
    for (uint32_t index = 0; index < options->range_count; index++) {
        is_found |= strcmp(options->ranges[index]->attribute->name, name) == 0;
    }
    return is_found;
}

bool search_may_use(const pco_search *search, const scenario_call *setting)
{
    const pco_registry *registry = search->scenario->registry;
    const registry_item *owner = registry_owner_of(registry, setting->attribute);
    /* A search chooses which nodes attack, and so which have a use for their own values. */
    if (setting->host != NULL || registry_concerns_attackers(registry, setting->attribute)) {
        return true;
    }
    return owner != NULL ? g_ptr_array_find(search->options.rules, owner->rule, NULL)
                         : search->options.range_count > 0;
}

static pco_status add_range(pco_search *search, const char *text, pco_error *error)
{
    search_options *options = &search->options;
    const char *equals = strchr(text, '=');
    if (equals == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "expected NAME=FROM..TO or NAME=A,B,C, as in coupling=0.1..0.5");
    }
    if (options->range_count == MOST_RANGES) {
        return error_set(error, PCO_BAD_INPUT, "a search takes at most %d ranges", MOST_RANGES);
    }
    const pco_registry *registry = search->scenario->registry;
    g_autofree char *name = g_strstrip(g_strndup(text, (size_t)(equals - text)));
    uint32_t number = 0;
    TRY(registry_number_of(registry, name, &number, error));
    const pco_attribute *attribute = registry_attribute(registry, number);
    if (search_has_range(options, attribute->name)) {
        return error_set(error, PCO_BAD_INPUT, "%s already has a range", name);
    }
    TRY(value_range_parse(attribute, equals + 1, &options->ranges[options->range_count], error));
    options->range_count++;
    return PCO_OK;
}

/* An option with no setter is a list of choices, a whole number within limits, or else a field. */
typedef struct {
    const char *name;
    pco_status (*set)(pco_search *search, const char *text, pco_error *error);
    size_t offset; /* in search_options */
    uint32_t least;
    uint32_t most;
    const char *choices; /* in the order of their enumeration */
} option_row;

#define AT(member) .offset = offsetof(search_options, member)

static const option_row OPTIONS[] = {
    {"budget", .set = set_budget},
    {"jobs", AT(budget.jobs), .most = UINT32_MAX},
    {"count", AT(count), .most = GRAPH_MAX_NODES},
    {"goal", .set = set_goal},
    {"by", AT(goal)},
    {"rules", .set = add_rules},
    {"runs", AT(judging_runs), .least = 1, .most = MOST_JUDGING_RUNS},
    {"tune", .set = add_range},
    {"no-tune", .set = skip_tuning},
    {"within", .set = add_range},
    {"claim", .set = add_bound},
    {"tightest", AT(tightest)},
    {"check", AT(checks), .choices = "growth|sync|period"},
    {"kind", AT(threats), .choices = "non-colluding|colluding"},
    {"attackers", AT(attackers), .most = GRAPH_MAX_NODES},
    {"arc", .set = set_arc},
    {"degree", .set = set_degree},
    {"min-nodes", AT(min_nodes), .least = 2, .most = SMALL_GRAPH_MAX_NODES},
    {"max-nodes", AT(max_nodes), .least = 2, .most = SMALL_GRAPH_MAX_NODES},
};

const char *search_option_name(uint32_t index)
{
    return index < PCO_COUNT(OPTIONS) ? OPTIONS[index].name : NULL;
}

static pco_status set_option(pco_search *search, const option_row *row, const char *text,
                             pco_error *error)
{
    void *member = G_STRUCT_MEMBER_P(&search->options, row->offset);
    return row->set != NULL       ? row->set(search, text, error)
           : row->choices != NULL ? read_choices(row->name, row->choices, text, member, error)
           : row->most > 0        ? read_count(text, row->least, row->most, member, error)
                                  : find_field(search, text, member, error);
}

pco_status pco_search_set(pco_search *search, const char *name, const char *value, pco_error *error)
{
    REQUIRE(search != NULL && name != NULL && value != NULL, error);
    nearest hint = {.wanted = name};
    for (const option_row *row = OPTIONS; row < OPTIONS + PCO_COUNT(OPTIONS); row++) {
        if (strcmp(row->name, name) == 0) {
            const pco_status status = set_option(search, row, value, error);
            return status == PCO_OK ? status
                                    : error_prefix(error, status, "%s %.100s", name, value);
        }
        nearest_offer(&hint, row->name);
    }
    return error_set(error, PCO_BAD_INPUT, "a search has no option '%.100s'%s", name,
                     nearest_hint(&hint).text);
}
