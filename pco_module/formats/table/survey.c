#include "formats/table/survey.h"

#include "base/words.h"
#include "network/components.h"
#include "network/pair_table.h"

#include <math.h>
#include <string.h>

enum { SEEN_FIRST = 1, SEEN_SECOND = 2 };

typedef struct {
    GHashTable *node_of_number;
    GByteArray *seen; /* for each node */
    components *parts;
    double least;
    double greatest;
} link_tally;

static uint32_t note_node(link_tally *tally, link_facts *facts, double number, uint8_t column)
{
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    gpointer key = pair_key((uint32_t)bits, (uint32_t)(bits >> 32U));
    gpointer found = NULL;
    if (!g_hash_table_lookup_extended(tally->node_of_number, key, NULL, &found)) {
        found = GUINT_TO_POINTER(tally->seen->len);
        g_hash_table_insert(tally->node_of_number, key, found);
        g_byte_array_append(tally->seen, &(uint8_t){0}, 1);
        components_grow(tally->parts, tally->seen->len);
    }
    uint8_t *seen = &tally->seen->data[GPOINTER_TO_UINT(found)];
    *(column == SEEN_FIRST ? &facts->first_repeats : &facts->second_repeats) +=
        (*seen & column) != 0 ? 1 : 0;
    *seen |= column;
    facts->has_chain = facts->has_chain || *seen == (SEEN_FIRST | SEEN_SECOND);
    tally->least = fmin(tally->least, number);
    tally->greatest = fmax(tally->greatest, number);
    return GPOINTER_TO_UINT(found);
}

static void note_link(link_tally *tally, link_facts *facts, double from, double to)
{
    if (!isnan(from) && !isnan(to)) {
        facts->rows++;
        facts->rising += from < to ? 1 : 0;
        facts->self_links += from == to ? 1 : 0;
        const uint32_t sender = note_node(tally, facts, from, SEEN_FIRST);
        components_join(tally->parts, sender, note_node(tally, facts, to, SEEN_SECOND));
    }
}

/* Such as 2024-03-01, 1/3/24, 1 Mar 2024 or 10:05. */
static bool is_date(const char *field)
{
    const size_t digits = strspn(field, G_CSET_DIGITS);
    const char mark = field[digits];
    if (digits > 0 && digits <= 2 && (mark == ' ' || mark == '-')) {
        g_autofree char *month =
            g_ascii_strdown(field + digits + 1, (gssize)MIN(strlen(field + digits + 1), 3));
        if (words_contain("jan feb mar apr may jun jul aug sep oct nov dec", month)) {
            return true;
        }
    }
    if (digits == 0 || mark == '\0' || !g_ascii_isdigit(field[digits + 1])) {
        return false;
    }
    const char next = field[digits + 1 + strspn(field + digits + 1, G_CSET_DIGITS)];
    return mark == ':' || (strchr("-/.", mark) != NULL && next == mark);
}

/* Gives the field's number, or NaN. */
static double note_field(column_facts *facts, const char *field)
{
    double value = 0;
    if (field_is_missing(field)) {
        return (double)NAN;
    }
    facts->given++;
    if (!field_as_number(field, &value)) {
        facts->dates += is_date(field) ? 1 : 0;
        facts->words += g_ascii_isalpha(*field) ? 1 : 0;
        facts->dictionaries += *field == '{' ? 1 : 0;
        facts->arrows += words_contain("-> -- <-> →", field) ? 1 : 0;
        return (double)NAN;
    }
    facts->falls += facts->numbers++ > 0 && value < facts->last ? 1 : 0;
    facts->wholes += value >= 0 && value == floor(value) ? 1 : 0;
    facts->zeros += value == 0 ? 1 : 0;
    facts->negatives += value < 0 ? 1 : 0;
    facts->shares += value >= 0 && value <= 1 ? 1 : 0;
    facts->pointed += strpbrk(field, ".,") != NULL ? 1 : 0;
    facts->last = value;
    return value;
}

static bool opens_apart(text_table *table)
{
    table_start(table, NULL);
    if (!table_next(table) || table_count(table) < 2) {
        return false;
    }
    for (uint32_t column = 0; column < table_count(table); column++) {
        if (starts_as_number(table_cell(table, column)) ||
            strchr("({-", *table_cell(table, column)) != NULL) {
            return false;
        }
    }
    g_autofree char *first = g_strdup(table_cell(table, 0));
    g_autofree char *second = g_strdup(table_cell(table, 1));
    while (table_next(table)) {
        const char *const names[] = {table_cell(table, 0), table_cell(table, 1), NULL};
        if (g_strv_contains(names, first) || g_strv_contains(names, second) ||
            names_are_alike(first, names[0])) {
            return false;
        }
    }
    return table->rows > 1;
}

table_survey survey_table(text_table *table)
{
    table_survey facts = {.least_width = UINT32_MAX, .opens_apart = opens_apart(table)};
    link_tally tallies[G_N_ELEMENTS(facts.links)];
    for (size_t i = 0; i < G_N_ELEMENTS(tallies); i++) {
        tallies[i] = (link_tally){pair_table_new(), g_byte_array_new(), components_new(),
                                  (double)NAN, (double)NAN};
    }
    for (table_start(table, NULL); table_next(table); facts.rows++) {
        double values[SURVEYED_COLUMNS];
        for (uint32_t column = 0; column < SURVEYED_COLUMNS; column++) {
            values[column] = note_field(&facts.columns[column], table_cell(table, column));
        }
        facts.least_width = MIN(facts.least_width, table_count(table));
        facts.most_width = MAX(facts.most_width, table_count(table));
        facts.point_rows += !isnan(values[1]) && !isnan(values[2]) ? 1 : 0;
        facts.has_origin = facts.has_origin || (values[1] == 0 && values[2] == 0);
        for (size_t i = 0; i < G_N_ELEMENTS(tallies); i++) {
            note_link(&tallies[i], &facts.links[i], values[i], values[i + 1]);
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(tallies); i++) {
        facts.links[i].nodes = tallies[i].seen->len;
        facts.links[i].parts = tallies[i].parts->count;
        facts.links[i].has_no_gaps =
            tallies[i].greatest - tallies[i].least + 1 == tallies[i].seen->len;
        g_hash_table_unref(tallies[i].node_of_number);
        g_byte_array_unref(tallies[i].seen);
        components_free(tallies[i].parts);
    }
    return facts;
}
