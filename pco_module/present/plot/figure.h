/* A figure in SVG: the pens, the elements that they draw, and the finished figure. Elements carry
 * their own style, so an SVG file needs no style sheet. */
#ifndef PCO_PRESENT_PLOT_FIGURE_H
#define PCO_PRESENT_PLOT_FIGURE_H

#include "base/table.h"
#include "present/text.h"

/* In pixels. A narrow figure suits a telephone or one column of a journal, and a wide one two. */
enum { SVG_NARROW = 400, SVG_WIDE = 818, SVG_FONT = 13, SVG_SMALL_FONT = 12, SVG_LINE_HEIGHT = 16 };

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

/* Series differ in all three, so they stay apart in grey. */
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

/* A scale from light at 0 to dark at 1. */
phrase pen_shade(double share);

/* A coordinate, to a tenth of a pixel. */
number_text px(double value);

/* `y` is the middle of the line; `anchor` is "start", "middle" or "end". */
void svg_text(GString *svg, double x, double y, const char *anchor, const char *text);
void svg_turned_text(GString *svg, double x, double y, int degrees, const char *anchor,
                     const char *text);

/* An estimate that errs on the wide side, as the reader's font is not known. */
double svg_text_width(const char *text);

/* The whole text in lines of at most `width`. Free them with g_strfreev. */
char **svg_wrap(const char *text, double width);

/* Draws lines downwards from `top`, and returns the height that they take. */
double svg_lines(GString *svg, double x, double top, const char *anchor, char *const *lines);

/* Appends "Mx y" or "Lx y" to the data of a path. */
void path_to(GString *path, char command, double x, double y);
void path_line(GString *path, double x1, double y1, double x2, double y2);
void path_box(GString *path, double left, double top, double right, double bottom);
void path_marker(GString *path, marker_shape shape, double x, double y);

/* Each draws a path, unless it is empty, and empties it. */
void svg_stroke(GString *svg, GString *path, pen style, double width);
void svg_fill(GString *svg, GString *path, const char *colour, double opacity);
void svg_markers(GString *svg, GString *path, pen style);

typedef enum { KEY_LINE = 1, KEY_MARKER = 2, KEY_BOX = 4 } key_part;

typedef struct {
    const char *label;
    pen pen;
    uint32_t parts; /* a set of key_part */
} legend_key;

/* Draws rows of keys from the top of a figure, and returns the height that they take. */
double svg_legend(GString *svg, const legend_key *keys, size_t count, double width);

/* Appends the elements of a figure that is `width` pixels wide, and returns its height. */
typedef double (*figure_painter)(void *source, double width, GString *svg);

/* A finished figure, laid out for one column and for two, with the data that it shows. */
typedef struct {
    char *name; /* of its files, and its anchor on a page */
    char *title;
    bool is_wide; /* it asks for two columns */
    struct {
        GString *elements;
        double height;
    } layouts[2];
    tabular *data;

    /* The page fills these in. The first two end with the third. */
    char *caption;         /* the title, what it shows and the setting */
    char *note;            /* the title and the setting */
    char *reconstructions; /* a sentence on the rules that are, or "" */
} figure;

/* Paints both layouts now, so the figure needs `source` no longer. */
figure *figure_new(const char *name, const char *title, figure_painter paint, void *source);
void figure_free(figure *self);

typedef enum {
    FIGURE_ON_PAGE,   /* the page has its caption */
    FIGURE_ALONE,     /* with its title and setting under it */
    FIGURE_IN_JOURNAL /* only a reconstruction is noted, as the journal sets the caption */
} figure_use;

void figure_append_svg(const figure *self, bool is_wide, figure_use use, GString *svg);

/* What pdf_module.c exports. It appends to `pdf`, and returns false if it cannot draw `svg`. */
typedef bool (*pdf_converter)(const GString *svg, GByteArray *pdf);

#endif
