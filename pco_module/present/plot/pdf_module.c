/* The module pco-pdf, which is all that links librsvg and Cairo. */
#include "present/plot/figure.h"

#include <cairo-pdf.h>
#include <librsvg/rsvg.h>

enum { POINTS_AN_INCH = 72 };

static cairo_status_t collect(void *pdf, const unsigned char *bytes, unsigned count)
{
    g_byte_array_append(pdf, bytes, count);
    return CAIRO_STATUS_SUCCESS;
}

static bool convert(const GString *text, GByteArray *pdf)
{
    RsvgHandle *svg = rsvg_handle_new_from_data((guint8 *)text->str, text->len, NULL);
    if (svg == NULL) {
        return false;
    }
    RsvgRectangle page = {0};
    rsvg_handle_set_dpi(svg, POINTS_AN_INCH);
    rsvg_handle_get_intrinsic_size_in_pixels(svg, &page.width, &page.height);
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(collect, pdf, page.width, page.height);
    /* Without a date, the same figure has the same bytes. */
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    cairo_t *context = cairo_create(surface);
    const bool is_drawn = rsvg_handle_render_document(svg, context, &page, NULL);
    cairo_destroy(context);
    cairo_surface_destroy(surface);
    g_object_unref(svg);
    return is_drawn;
}

PCO_API const pdf_converter pco_pdf_converter = convert;
