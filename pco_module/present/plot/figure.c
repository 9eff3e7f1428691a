#include "present/plot/figure.h"

#include "base/table_escape.h"
#include "present/plot/svg.h"

enum { NOTE_MARGIN = 4 };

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

GString *figure_latex(const figure *self, bool is_wide)
{
    GString *latex = g_string_new(NULL);
    const char *environment = is_wide ? "figure*" : "figure";
    g_string_append_printf(latex, "\\begin{%s}\n\\centering\n\\includegraphics{%s.pdf}\n\\caption{",
                           environment, self->name);
    escape_append(latex, PCO_FORMAT_LATEX, self->caption);
    g_string_append_printf(latex, "}\n\\label{fig:%s}\n\\end{%s}\n", self->name, environment);
    return latex;
}
