#include "search/options.h"

#include "base/error.h"
#include "base/nearest.h"
#include "config/registry.h"
#include "network/graph.h"
#include "search/falsify/small_graph.h"

#include <math.h>
#include <string.h>

enum { SHARE_PARTS = 1000000, LEAST_NODES = 2 };

/* Each word stands at the place of its value. */
static const char *const KINDS[] = {
    [PCO_THREAT_NON_COLLUDING] = "non-colluding", [PCO_THREAT_COLLUDING] = "colluding"};
static const char *const BREACHES[] = {[PCO_BREACH_GROWTH] = "growth",
                                       [PCO_BREACH_SYNC] = "sync",
                                       [PCO_BREACH_PERIOD] = "period",
                                       [PCO_BREACH_BOUND] = "bound"};

/* Any other goal has the name of its field. */
static const struct {
    const char *name;
    const char *field;
} GOALS[] = {{"error", "peak_arc"},
             {"mean-error", "mean_error"},
             {"sync-time", "sync_time"},
             {"period", "period_ratio"}};

const char *goal_name(const pco_field *goal)
{
    for (uint32_t index = 0; index < PCO_COUNT(GOALS); index++) {
        if (strcmp(GOALS[index].field, goal->name) == 0) {
            return GOALS[index].name;
        }
    }
    return goal->name;
}

const char *pco_breach_name(pco_breach breach)
{
    return (uint32_t)breach < PCO_COUNT(BREACHES) ? BREACHES[breach] : NULL;
}

search_options options_new(const pco_registry *registry)
{
    return (search_options){.registry = registry, .attackers = OPTION_UNSET, .count = OPTION_UNSET};
}

void options_clear(search_options *options)
{
    while (options->range_count > 0) {
        value_range_free(options->ranges[--options->range_count]);
    }
}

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

static pco_status read_word(const char *text, const char *const *words, uint32_t count,
                            uint32_t *place, pco_error *error)
{
    g_autoptr(GString) choices = g_string_new(NULL);
    nearest search = {.wanted = text};
    for (uint32_t index = 0; index < count; index++) {
        if (g_strcmp0(words[index], text) == 0) {
            *place = index;
            return PCO_OK;
        }
        if (words[index] != NULL) {
            g_string_append_printf(choices, "%s%s", choices->len > 0 ? ", " : "", words[index]);
            nearest_offer(&search, words[index]);
        }
    }
    return error_set(error, PCO_BAD_INPUT, "'%.100s' is none of %s%s", text, choices->str,
                     nearest_hint(&search).text);
}

/* Words between commas, as a set of bits. */
static pco_status read_words(const char *text, const char *const *words, uint32_t count,
                             uint32_t *set, pco_error *error)
{
    g_auto(GStrv) pieces = g_strsplit(*text != '\0' ? text : ",", ",", -1);
    uint32_t chosen = 0;
    for (char **piece = pieces; *piece != NULL; piece++) {
        uint32_t place = 0;
        TRY(read_word(g_strstrip(*piece), words, count, &place, error));
        chosen |= OPTION_BIT(place);
    }
    *set = chosen;
    return PCO_OK;
}

static pco_status set_degree(search_options *options, const char *text, pco_error *error)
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
    options->share_numerator = (uint32_t)above;
    options->share_denominator = below;
    options->least_degree = least;
    return PCO_OK;
}

static pco_status set_arc(search_options *options, const char *text, pco_error *error)
{
    static const pco_attribute ARC = {"arc", PCO_TYPE_PHASE, "1pi", "[0.001,2pi]", ""};
    g_autoptr(typed_value) arc = NULL;
    TRY(value_parse(&ARC, text, &arc, error));
    options->arc = arc->known.ticks;
    return PCO_OK;
}

static pco_status set_attackers(search_options *options, const char *text, pco_error *error)
{
    return read_count(text, 0, GRAPH_MAX_NODES, &options->attackers, error);
}

static pco_status set_kind(search_options *options, const char *text, pco_error *error)
{
    return read_words(text, KINDS, PCO_COUNT(KINDS), &options->kinds, error);
}

static pco_status set_check(search_options *options, const char *text, pco_error *error)
{
    return read_words(text, BREACHES, PCO_BREACH_BOUND, &options->checks, error);
}

static pco_status set_min_nodes(search_options *options, const char *text, pco_error *error)
{
    return read_count(text, LEAST_NODES, SMALL_GRAPH_MAX_NODES, &options->min_nodes, error);
}

static pco_status set_max_nodes(search_options *options, const char *text, pco_error *error)
{
    return read_count(text, LEAST_NODES, SMALL_GRAPH_MAX_NODES, &options->max_nodes, error);
}

static pco_status set_count(search_options *options, const char *text, pco_error *error)
{
    return read_count(text, 1, GRAPH_MAX_NODES, &options->count, error);
}

static pco_status set_goal(search_options *options, const char *text, pco_error *error)
{
    for (uint32_t index = 0; index < PCO_COUNT(GOALS); index++) {
        text = strcmp(GOALS[index].name, text) == 0 ? GOALS[index].field : text;
    }
    const pco_field *goal = NULL;
    if (bound_find_field(pco_registry_fields(options->registry), text, &goal, error) != PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT,
                            "expected error, mean-error, sync-time, period or a result");
    }
    options->goal = goal;
    return PCO_OK;
}

static pco_status set_tightest(search_options *options, const char *text, pco_error *error)
{
    const pco_field *field = NULL;
    TRY(bound_find_field(pco_registry_fields(options->registry), text, &field, error));
    options->tightest = field;
    return PCO_OK;
}

static pco_status add_bound(search_options *options, const char *text, pco_error *error)
{
    if (options->bound_count == MOST_BOUNDS) {
        return error_set(error, PCO_BAD_INPUT, "a claim has at most %d bounds", MOST_BOUNDS);
    }
    TRY(bound_parse(pco_registry_fields(options->registry), text,
                    &options->bounds[options->bound_count], error));
    options->bound_count++;
    return PCO_OK;
}

static pco_status add_range(search_options *options, const char *text, pco_error *error)
{
    const char *equals = strchr(text, '=');
    if (equals == NULL) {
        return error_set(error, PCO_BAD_INPUT, "expected NAME=FROM..TO, as in delay=0..1ms");
    }
    if (options->range_count == MOST_RANGES) {
        return error_set(error, PCO_BAD_INPUT, "a claim has at most %d ranges", MOST_RANGES);
    }
    g_autofree char *name = g_strstrip(g_strndup(text, (size_t)(equals - text)));
    uint32_t number = 0;
    TRY(registry_number_of(options->registry, name, &number, error));
    const pco_attribute *attribute = registry_attribute(options->registry, number);
    for (uint32_t index = 0; index < options->range_count; index++) {
        if (options->ranges[index]->attribute == attribute) {
            return error_set(error, PCO_BAD_INPUT, "%s already has a range", name);
        }
    }
    TRY(value_range_parse(attribute, equals + 1, &options->ranges[options->range_count], error));
    options->range_count++;
    return PCO_OK;
}

static const struct {
    const char *name;
    pco_status (*set)(search_options *options, const char *text, pco_error *error);
} OPTIONS[] = {
    {"degree", set_degree},       {"arc", set_arc},      {"attackers", set_attackers},
    {"kind", set_kind},           {"check", set_check},  {"min-nodes", set_min_nodes},
    {"max-nodes", set_max_nodes}, {"count", set_count},  {"goal", set_goal},
    {"claim", add_bound},         {"within", add_range}, {"tightest", set_tightest},
};

pco_status options_set(search_options *options, const char *name, const char *value,
                       pco_error *error)
{
    nearest search = {.wanted = name};
    for (uint32_t index = 0; index < PCO_COUNT(OPTIONS); index++) {
        if (strcmp(OPTIONS[index].name, name) == 0) {
            const pco_status status = OPTIONS[index].set(options, value, error);
            return status == PCO_OK ? status
                                    : error_prefix(error, status, "%s %.100s", name, value);
        }
        nearest_offer(&search, OPTIONS[index].name);
    }
    return error_set(error, PCO_BAD_INPUT, "a search has no option '%.100s'%s", name,
                     nearest_hint(&search).text);
}
