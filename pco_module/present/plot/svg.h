/* The elements of a figure. They carry their own style, so an SVG file needs no style sheet. */
#ifndef PCO_PRESENT_PLOT_SVG_H
#define PCO_PRESENT_PLOT_SVG_H

#include "present/plot/pen.h"
#include "present/text.h"

/* In pixels. A narrow figure suits a telephone or one column of a journal, and a wide one two. */
enum { SVG_NARROW = 400, SVG_WIDE = 818, SVG_FONT = 13, SVG_SMALL_FONT = 12, SVG_LINE_HEIGHT = 16 };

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

#endif
