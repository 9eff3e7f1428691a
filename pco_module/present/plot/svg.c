#include "present/plot/svg.h"

#include <math.h>
#include <string.h>

enum { KEY_WIDTH = 26, KEY_GAP = 14, LONGEST_KEY = 46 };

number_text px(double value)
{
    /* Adding 0 turns -0 into 0. */
    return number_rounded(round(value * 10) / 10 + 0.0, 7);
}

void svg_open(GString *svg, double width, double height, const char *title)
{
    g_autofree char *label = text_label(title, 200);
    markup(svg,
           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%s\" height=\"%s\" "
           "viewBox=\"0 0 %s %s\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" "
           "font-size=\"%d\" fill=\"" INK "\" stroke-linejoin=\"round\">\n<title>%s</title>\n"
           "<rect width=\"100%%\" height=\"100%%\" fill=\"#ffffff\"/>\n",
           px(width).text, px(height).text, px(width).text, px(height).text, SVG_FONT, label);
}

void svg_close(GString *svg)
{
    g_string_append(svg, "</svg>\n");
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

double svg_text_width(const char *text)
{
    double ems = 0;
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        if (g_unichar_iswide(letter)) {
            ems += 1;
        } else if (strchr(" .,:-()fijlrt", *at) != NULL) {
            ems += 0.37;
        } else {
            ems += strchr("mwMW=", *at) != NULL ? 0.9 : 0.64;
        }
    }
    return ems * SVG_FONT;
}

void path_to(GString *path, char command, double x, double y)
{
    g_string_append_printf(path, "%c%s %s", command, px(x).text, px(y).text);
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

static void finish_path(GString *svg, GString *path, const char *style)
{
    if (path->len > 0) {
        g_string_append_printf(svg, "<path %s d=\"%s\"/>\n", style, path->str);
        g_string_truncate(path, 0);
    }
}

void svg_stroke(GString *svg, GString *path, pen style, double width)
{
    g_autofree char *attributes =
        g_strdup_printf("fill=\"none\" stroke=\"%s\" stroke-width=\"%s\" stroke-dasharray=\"%s\"",
                        style.colour, px(width).text, style.dash);
    finish_path(svg, path, attributes);
}

void svg_fill(GString *svg, GString *path, const char *colour, double opacity)
{
    g_autofree char *attributes =
        g_strdup_printf("fill=\"%s\" fill-opacity=\"%s\"", colour, number_rounded(opacity, 2).text);
    finish_path(svg, path, attributes);
}

void svg_markers(GString *svg, GString *path, pen style)
{
    g_autofree char *attributes =
        g_strdup_printf("fill=\"%s\" stroke=\"%s\" stroke-width=\"%s\" stroke-linecap=\"round\"",
                        style.marker == MARKER_RING ? "none" : style.colour, style.colour,
                        style.marker == MARKER_DOT ? "3.4" : "1.3");
    finish_path(svg, path, attributes);
}

static void draw_key(GString *svg, const legend_key *key, double x, double y)
{
    g_autoptr(GString) path = g_string_new(NULL);
    if ((key->parts & KEY_BOX) != 0) {
        path_box(path, x + KEY_WIDTH - 14, y - 6, x + KEY_WIDTH, y + 6);
        svg_fill(svg, path, key->pen.colour, 1);
    }
    if ((key->parts & KEY_LINE) != 0) {
        path_to(path, 'M', x, y);
        path_to(path, 'L', x + KEY_WIDTH, y);
        svg_stroke(svg, path, key->pen, 1.8);
    }
    if ((key->parts & KEY_MARKER) != 0) {
        const double inset = (key->parts & KEY_LINE) != 0 ? KEY_WIDTH / 2.0 : 4;
        path_marker(path, key->pen.marker, x + KEY_WIDTH - inset, y);
        svg_markers(svg, path, key->pen);
    }
}

double svg_legend(GString *svg, const legend_key *keys, size_t count, double left, double right)
{
    double x = left;
    double y = SVG_LINE_HEIGHT / 2.0 + 2;
    for (size_t i = 0; i < count; i++) {
        g_autofree char *label = text_label(keys[i].label, LONGEST_KEY);
        const double unused = (keys[i].parts & KEY_LINE) != 0 ? 0 : KEY_WIDTH - 14;
        const double width = KEY_WIDTH - unused + 5 + svg_text_width(label);
        if (x > left && x + width > right) {
            x = left;
            y += SVG_LINE_HEIGHT;
        }
        draw_key(svg, &keys[i], x - unused, y);
        svg_text(svg, x - unused + KEY_WIDTH + 5, y, "start", label);
        x += width + KEY_GAP;
    }
    return count == 0 ? 0 : y + SVG_LINE_HEIGHT / 2.0 - 4;
}
