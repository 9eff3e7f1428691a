#include "present/plot/svg.h"

#include "base/table_escape.h"

#include <math.h>
#include <string.h>

enum { KEY_WIDTH = 26, KEY_GAP = 14, KEY_MARGIN = 8 };

number_text px(double value)
{
    /* Adding 0 turns -0 into 0. */
    return number_rounded(round(value * 10) / 10 + 0.0, 7);
}

void svg_text(GString *svg, double x, double y, const char *anchor, const char *text)
{
    markup(svg, "<text x=\"%s\" y=\"%s\" text-anchor=\"%s\">%s</text>\n", px(x).text,
           px(y + SVG_FONT * 0.35).text, anchor, text);
}

void svg_turned_text(GString *svg, double x, double y, int degrees, const char *anchor,
                     const char *text)
{
    markup(svg, "<g transform=\"translate(%s %s) rotate(%d)\">", px(x).text, px(y).text, degrees);
    svg_text(svg, 0, 0, anchor, text);
    g_string_append(svg, "</g>\n");
}

static double letter_width(const char *letter)
{
    if (g_unichar_iswide(g_utf8_get_char(letter))) {
        return SVG_FONT;
    }
    if (strchr(" .,:;-()fijlrt", *letter) != NULL) {
        return 0.37 * SVG_FONT;
    }
    if (strchr("mwMW=%@", *letter) != NULL) {
        return 0.9 * SVG_FONT;
    }
    return (g_ascii_isupper(*letter) ? 0.72 : 0.62) * SVG_FONT;
}

double svg_text_width(const char *text)
{
    double width = 0;
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        width += letter_width(at);
    }
    return width;
}

/* At the last space that fits; else after the last punctuation; else anywhere. */
static const char *end_of_line(const char *start, double width)
{
    const char *space = NULL;
    const char *mark = NULL;
    const char *at = start;
    for (double used = 0; *at != '\0'; at = g_utf8_next_char(at)) {
        space = *at == ' ' ? at : space;
        used += letter_width(at);
        if (used > width && at > start) {
            at = mark != NULL ? mark : at;
            return space != NULL ? space : at;
        }
        mark = strchr(",;:/-_=", *at) != NULL ? at + 1 : mark;
    }
    return at;
}

char **svg_wrap(const char *text, double width)
{
    g_autofree char *printable = escape_controls(text);
    GPtrArray *lines = g_ptr_array_new();
    for (const char *start = printable + strspn(printable, " "); *start != '\0';) {
        const char *end = end_of_line(start, width);
        g_ptr_array_add(lines, g_strndup(start, (gsize)(end - start)));
        start = end + strspn(end, " ");
    }
    g_ptr_array_add(lines, NULL);
    return (char **)g_ptr_array_free(lines, FALSE);
}

double svg_lines(GString *svg, double x, double top, const char *anchor, char *const *lines)
{
    double height = 0;
    for (; *lines != NULL; lines++) {
        svg_text(svg, x, top + height + SVG_LINE_HEIGHT / 2.0, anchor, *lines);
        height += SVG_LINE_HEIGHT;
    }
    return height;
}

void path_to(GString *path, char command, double x, double y)
{
    g_string_append_printf(path, "%c%s %s", command, px(x).text, px(y).text);
}

void path_line(GString *path, double x1, double y1, double x2, double y2)
{
    path_to(path, 'M', x1, y1);
    path_to(path, 'L', x2, y2);
}

void path_box(GString *path, double left, double top, double right, double bottom)
{
    path_to(path, 'M', left, top);
    g_string_append_printf(path, "H%sV%sH%sz", px(right).text, px(bottom).text, px(left).text);
}

void path_marker(GString *path, marker_shape shape, double x, double y)
{
    static const char *const OUTLINES[] = {[MARKER_CIRCLE] = "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
                                           [MARKER_SQUARE] = "m-2.7-2.7h5.4v5.4h-5.4z",
                                           [MARKER_TRIANGLE] = "m0-3.8l3.4 6.2h-6.8z",
                                           [MARKER_DIAMOND] = "m0-3.8l3.8 3.8-3.8 3.8-3.8-3.8z",
                                           [MARKER_WEDGE] = "m0 3.8l3.4-6.2h-6.8z",
                                           [MARKER_CROSS] = "m-3-3l6 6m0-6l-6 6",
                                           [MARKER_STAR] = "m0-4v8m-3.5-6l7 4m0-4l-7 4",
                                           [MARKER_STROKE] = "m0-3v6",
                                           [MARKER_RING] = "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0",
                                           [MARKER_DOT] = "h.1"};
    path_to(path, 'M', x, y);
    g_string_append(path, OUTLINES[shape]);
}

G_GNUC_PRINTF(3, 4) static void finish_path(GString *svg, GString *path, const char *format, ...)
{
    if (path->len > 0) {
        TEXT_FORMAT(style, format);
        g_string_append_printf(svg, "<path %s d=\"%s\"/>\n", style, path->str);
        g_string_truncate(path, 0);
    }
}

void svg_stroke(GString *svg, GString *path, pen style, double width)
{
    finish_path(svg, path,
                "fill=\"none\" stroke=\"%s\" stroke-width=\"%s\" stroke-dasharray=\"%s\"",
                style.colour, px(width).text, style.dash);
}

void svg_fill(GString *svg, GString *path, const char *colour, double opacity)
{
    finish_path(svg, path, "fill=\"%s\" fill-opacity=\"%s\"", colour,
                number_rounded(opacity, 2).text);
}

void svg_markers(GString *svg, GString *path, pen style)
{
    finish_path(svg, path, "fill=\"%s\" stroke=\"%s\" stroke-width=\"%s\" stroke-linecap=\"round\"",
                style.marker == MARKER_RING ? "none" : style.colour, style.colour,
                style.marker == MARKER_DOT ? "3.4" : "1.3");
}

static void draw_key(GString *svg, const legend_key *key, double x, double y)
{
    g_autoptr(GString) path = g_string_new(NULL);
    if ((key->parts & KEY_BOX) != 0) {
        path_box(path, x + KEY_WIDTH - 14, y - 6, x + KEY_WIDTH, y + 6);
        svg_fill(svg, path, key->pen.colour, 1);
    }
    if ((key->parts & KEY_LINE) != 0) {
        path_line(path, x, y, x + KEY_WIDTH, y);
        svg_stroke(svg, path, key->pen, 1.8);
    }
    if ((key->parts & KEY_MARKER) != 0) {
        const double inset = (key->parts & KEY_LINE) != 0 ? KEY_WIDTH / 2.0 : 4;
        path_marker(path, key->pen.marker, x + KEY_WIDTH - inset, y);
        svg_markers(svg, path, key->pen);
    }
}

double svg_legend(GString *svg, const legend_key *keys, size_t count, double width)
{
    double x = KEY_MARGIN;
    double top = 2;
    double bottom = 0;
    for (size_t i = 0; i < count; i++) {
        const double unused = (keys[i].parts & KEY_LINE) != 0 ? 0 : KEY_WIDTH - 14;
        const double lead = KEY_WIDTH - unused + 5;
        g_auto(GStrv) lines = svg_wrap(keys[i].label, width - KEY_MARGIN - lead);
        const double needed = lead + svg_text_width(keys[i].label);
        if (x > KEY_MARGIN && x + needed > width) {
            x = KEY_MARGIN;
            top = bottom;
        }
        draw_key(svg, &keys[i], x - unused, top + SVG_LINE_HEIGHT / 2.0);
        bottom = top + fmax(svg_lines(svg, x + lead, top, "start", lines), SVG_LINE_HEIGHT);
        x += needed + KEY_GAP;
    }
    return bottom;
}
