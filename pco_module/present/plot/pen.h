/* Colours, dashes and markers. Series differ in all three, so they stay apart in grey. */
#ifndef PCO_PRESENT_PLOT_PEN_H
#define PCO_PRESENT_PLOT_PEN_H

#include <stdint.h>

typedef enum {
    MARKER_CIRCLE,
    MARKER_SQUARE,
    MARKER_TRIANGLE,
    MARKER_DIAMOND,
    MARKER_WEDGE,
    MARKER_CROSS,
    MARKER_STAR,
    MARKER_STROKE,
    MARKER_RING,
    MARKER_DOT
} marker_shape;

typedef struct {
    const char *colour;
    const char *dash; /* an SVG dash array, or "none" */
    marker_shape marker;
} pen;

#define INK "#1a1a1a"
#define FAINT_INK "#666666"

extern const pen PEN_ATTACK;
extern const pen PEN_REFERENCE;
extern const pen PEN_PLAIN;
extern const pen PEN_RANKED;
extern const pen PEN_GRID;

/* Depends on the name alone, so a rule looks the same in every figure of every page. */
pen pen_of_rule(const char *name);

/* For the series of a figure that are not rules. */
pen pen_of_rank(uint32_t rank);

/* For what became of a pulse: 0 if it was used, else its reason. They differ in lightness. */
pen pen_of_outcome(uint32_t outcome);

typedef struct {
    char text[8];
} colour_text;

/* A scale from light at 0 to dark at 1. */
colour_text pen_shade(double share);

#endif
