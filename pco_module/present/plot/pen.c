#include "present/plot/pen.h"

#include <glib.h>
#include <math.h>
#include <string.h>

/* The colours are from the colour-blind palettes of Okabe and Ito, and of Paul Tol. */

const pen PEN_ATTACK = {"#8c1515", "none", MARKER_STAR};
const pen PEN_REFERENCE = {FAINT_INK, "4 3", MARKER_DOT};
const pen PEN_PLAIN = {INK, "none", MARKER_CIRCLE};
const pen PEN_RANKED = {"#0072b2", "none", MARKER_CIRCLE};
const pen PEN_GRID = {"#e0e0e0", "none", MARKER_DOT};

static const struct {
    const char *rule;
    pen pen;
} RULES[] = {
    {"cutoff", {"#0072b2", "none", MARKER_CIRCLE}},
    {"cutoff-local", {"#56b4e9", "9 4", MARKER_SQUARE}},
    {"conventional", {"#e69f00", "5 2.5", MARKER_TRIANGLE}},
    {"sisa", {"#009e73", "1.5 2", MARKER_DIAMOND}},
    {"tsp18", {"#cc79a7", "7 2.5 1.5 2.5", MARKER_WEDGE}},
    {"tcns18", {"#999933", "3 4", MARKER_CROSS}},
    {"byz20", {"#332288", "12 2.5", MARKER_DIAMOND}},
    {"msr", {"#882255", "3 1.5", MARKER_SQUARE}},
    {"refractory", {"#117733", "10 2 4 2", MARKER_CROSS}},
    {"ms", {"#aa4499", "1.5 4", MARKER_CIRCLE}},
    {"peskin", {"#44aa99", "6 2 1.5 2 1.5 2", MARKER_TRIANGLE}},
    {"ies", {"#cc6677", "6 6", MARKER_CROSS}},
    {"type2", {"#663333", "1.5 1.5 1.5 5", MARKER_WEDGE}},
    {"midpoint", {"#d55e00", "14 3 1.5 3", MARKER_WEDGE}},
    {"rfa", {"#777777", "4 1.5 4 5", MARKER_SQUARE}},
};

/* No built-in rule has one of these colours. */
static const char *const COLOURS[] = {INK,       "#bb5566", "#ddaa33", "#6699cc",
                                      "#225522", "#997700", "#004488"};
static const char *const DASHES[] = {"none", "7 3",  "2 2.5",      "9 2.5 2 2.5",
                                     "4 4",  "13 4", "7 2 2 2 2 2"};

pen pen_of_rank(uint32_t rank)
{
    return (pen){COLOURS[rank % G_N_ELEMENTS(COLOURS)], DASHES[rank % G_N_ELEMENTS(DASHES)],
                 (marker_shape)(rank % MARKER_STAR)};
}

pen pen_of_rule(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(RULES); i++) {
        if (strcmp(RULES[i].rule, name) == 0) {
            return RULES[i].pen;
        }
    }
    /* Not the first rank, whose solid line would look like cutoff's in grey. */
    return pen_of_rank(1 + g_str_hash(name) % (G_N_ELEMENTS(DASHES) - 1));
}

pen pen_of_outcome(uint32_t outcome)
{
    static const char *const FILLS[] = {"#223355", "#cccccc", "#ddaa33", "#bb5566",
                                        "#99ccee", "#225522", "#eecc99", "#888888"};
    return (pen){FILLS[outcome % G_N_ELEMENTS(FILLS)], "none", MARKER_SQUARE};
}

colour_text pen_shade(double share)
{
    static const double STOPS[][3] = {
        {255, 247, 204}, {150, 205, 175}, {50, 130, 175}, {20, 35, 95}};
    const double last = G_N_ELEMENTS(STOPS) - 1;
    const double place = CLAMP(share, 0, 1) * last;
    const size_t stop = (size_t)fmin(place, last - 1);
    unsigned channels[3];
    for (size_t i = 0; i < 3; i++) {
        const double rise = STOPS[stop + 1][i] - STOPS[stop][i];
        channels[i] = (unsigned)lround(STOPS[stop][i] + rise * (place - (double)stop));
    }
    colour_text colour;
    g_snprintf(colour.text, sizeof colour.text, "#%02x%02x%02x", channels[0], channels[1],
               channels[2]);
    return colour;
}
