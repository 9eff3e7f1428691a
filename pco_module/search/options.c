#include "search/options.h"

#include "base/error.h"
#include "base/nearest.h"
#include "base/quantity.h"
#include "network/graph.h"
#include "search/falsify/small_graph.h"

#include <math.h>
#include <string.h>

enum { SHARE_PARTS = 1000000, LEAST_NODES = 2 };

/* Each word stands at the place of its value. */
static const char *const GOALS[] = {"error", "mean-error", "sync-time", "period"};
static const char *const KINDS[] = {
    [PCO_THREAT_NON_COLLUDING] = "non-colluding", [PCO_THREAT_COLLUDING] = "colluding"};
static const char *const BREACHES[] = {
    [PCO_BREACH_GROWTH] = "growth", [PCO_BREACH_SYNC] = "sync", [PCO_BREACH_PERIOD] = "period"};

const char *goal_name(attack_goal goal)
{
    return GOALS[goal];
}

const char *pco_breach_name(pco_breach breach)
{
    return (uint32_t)breach < PCO_COUNT(BREACHES) ? BREACHES[breach] : NULL;
}

search_options options_default(void)
{
    return (search_options){
        .arc = PCO_HALF_PERIOD,
        .attackers = OPTION_UNSET,
        .kinds = OPTION_BIT(PCO_THREAT_NON_COLLUDING) | OPTION_BIT(PCO_THREAT_COLLUDING),
        .checks = OPTION_BIT(PCO_BREACH_GROWTH) | OPTION_BIT(PCO_BREACH_SYNC) |
                  OPTION_BIT(PCO_BREACH_PERIOD),
        .min_nodes = LEAST_NODES,
        .max_nodes = SMALL_GRAPH_MAX_NODES,
        .count = OPTION_UNSET,
    };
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
    const char *rest = NULL;
    double above = (double)NAN;
    uint32_t below = SHARE_PARTS;
    bool is_share = number_parse(text, &above, &rest);
    if (is_share && *rest == '/') {
        is_share =
            read_count(rest + 1, 1, SHARE_PARTS, &below, NULL) == PCO_OK && above == floor(above);
    } else if (is_share) {
        is_share = *rest == '\0';
        above = round(above * SHARE_PARTS);
    }
    if (!is_share || above < 0 || above > below) {
        return error_set(error, PCO_BAD_INPUT,
                         "expected a share of N from 0 to 1, such as 0.5 or 2/3");
    }
    options->share_numerator = (uint32_t)above;
    options->share_denominator = below;
    return PCO_OK;
}

static pco_status set_arc(search_options *options, const char *text, pco_error *error)
{
    const quantity_kind phase = {PCO_TYPE_PHASE, "[0.001,2pi]", (double)NAN};
    long double ticks = 0;
    TRY(quantity_read(&phase, text, &ticks, error));
    options->arc = (pco_ticks)ticks;
    return PCO_OK;
}

static pco_status set_attackers(search_options *options, const char *text, pco_error *error)
{
    return read_count(text, 0, SMALL_GRAPH_MAX_NODES - LEAST_NODES, &options->attackers, error);
}

static pco_status set_kind(search_options *options, const char *text, pco_error *error)
{
    return read_words(text, KINDS, PCO_COUNT(KINDS), &options->kinds, error);
}

static pco_status set_check(search_options *options, const char *text, pco_error *error)
{
    return read_words(text, BREACHES, PCO_COUNT(BREACHES), &options->checks, error);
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
    uint32_t place = 0;
    TRY(read_word(text, GOALS, PCO_COUNT(GOALS), &place, error));
    options->goal = (attack_goal)place;
    return PCO_OK;
}

static const struct {
    const char *name;
    pco_status (*set)(search_options *options, const char *text, pco_error *error);
} OPTIONS[] = {
    {"degree", set_degree},       {"arc", set_arc},     {"attackers", set_attackers},
    {"kind", set_kind},           {"check", set_check}, {"min-nodes", set_min_nodes},
    {"max-nodes", set_max_nodes}, {"count", set_count}, {"goal", set_goal},
};

pco_status options_set(search_options *options, const char *name, const char *value,
                       pco_error *error)
{
    if (name == NULL || value == NULL) {
        return error_set(error, PCO_BAD_INPUT, "an option needs a name and a value, not NULL");
    }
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
