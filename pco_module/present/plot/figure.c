#include "present/plot/figure.h"

#include <math.h>
#include <string.h>

enum { KEY_WIDTH = 26, KEY_GAP = 14, KEY_MARGIN = 8, NOTE_MARGIN = 4 };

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
    {"quorum", {"#ee3377", "9 2 1.5 2", MARKER_DIAMOND}},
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

phrase pen_shade(double share)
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
    return text_phrase("#%02x%02x%02x", channels[0], channels[1], channels[2]);
}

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

/* A column of an IEEE journal is 3.5 inches wide, which makes the type 8.2 points. */
static const double INCHES_A_PIXEL = 3.5 / SVG_NARROW;

static double width_of(bool is_wide)
{
    return is_wide ? SVG_WIDE : SVG_NARROW;
}

figure *figure_new(const char *name, const char *title, figure_painter paint, void *source)
{
    figure *self = g_new(figure, 1);
    *self = (figure){.name = g_strdup(name), .title = g_strdup(title), .data = tabular_new(NULL)};
    for (size_t i = 0; i < G_N_ELEMENTS(self->layouts); i++) {
        self->layouts[i].elements = g_string_new(NULL);
        self->layouts[i].height = paint(source, width_of(i > 0), self->layouts[i].elements);
    }
    return self;
}

void figure_free(figure *self)
{
    for (size_t i = 0; i < G_N_ELEMENTS(self->layouts); i++) {
        g_string_free(self->layouts[i].elements, TRUE);
    }
    tabular_free(self->data);
    g_free(self->name);
    g_free(self->title);
    g_free(self->caption);
    g_free(self->note);
    g_free(self->reconstructions);
    g_free(self);
}

/* Returns the height that it adds. */
static double draw_note(const figure *self, bool is_wide, figure_use use, GString *svg)
{
    const char *note = use == FIGURE_ALONE ? self->note : self->reconstructions;
    if (use == FIGURE_ON_PAGE || *note == '\0') {
        return 0;
    }
    g_auto(GStrv) lines =
        svg_wrap(note, (width_of(is_wide) - NOTE_MARGIN) * SVG_FONT / SVG_SMALL_FONT);
    markup(svg, "<g font-size=\"%d\" fill=\"" FAINT_INK "\">", SVG_SMALL_FONT);
    const double height =
        svg_lines(svg, NOTE_MARGIN, self->layouts[is_wide].height + NOTE_MARGIN, "start", lines);
    g_string_append(svg, "</g>\n");
    return height + 2 * NOTE_MARGIN;
}

static phrase size_of(double pixels, figure_use use)
{
    return use == FIGURE_ON_PAGE
               ? text_phrase("%s", px(pixels).text)
               : text_phrase("%sin", number_rounded(pixels * INCHES_A_PIXEL, 4).text);
}

void figure_append_svg(const figure *self, bool is_wide, figure_use use, GString *svg)
{
    g_autoptr(GString) note = g_string_new(NULL);
    const double width = width_of(is_wide);
    const double height = self->layouts[is_wide].height + draw_note(self, is_wide, use, note);
    g_autofree char *title = escape_controls(self->title);
    markup(svg,
           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%s\" height=\"%s\" "
           "viewBox=\"0 0 %s %s\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" "
           "font-size=\"%d\" fill=\"" INK "\" stroke-linejoin=\"round\">\n<title>%s</title>\n",
           size_of(width, use).text, size_of(height, use).text, px(width).text, px(height).text,
           SVG_FONT, title);
    if (use != FIGURE_ON_PAGE) {
        g_string_append(svg, "<desc>");
        escape_append(svg, PCO_FORMAT_HTML, self->caption);
        g_string_append(svg, "</desc>\n");
    }
    g_string_append_printf(svg, "<rect width=\"100%%\" height=\"100%%\" fill=\"#ffffff\"/>\n%s%s",
                           self->layouts[is_wide].elements->str, note->str);
    g_string_append(svg, "</svg>\n");
}
