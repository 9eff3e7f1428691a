/* The libraries are loaded in a child: they start threads, after which the caller could not fork
 * workers safely, and most uses of pco never need them. */
#include "present/plot/pdf.h"

#include "base/child.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

enum { POINTS_AN_INCH = 72, CAIRO_METADATA_CREATE_DATE = 5 };

typedef int (*cairo_writer)(void *user, const unsigned char *bytes, unsigned count);

/* The part of their stable C ABI that is used here. */
typedef struct {
    void *(*parse)(const char *svg, size_t size, GError **error);
    void (*set_dpi)(void *svg, double dpi);
    gboolean (*get_size)(void *svg, double *width, double *height);
    gboolean (*render)(void *svg, void *context, const double viewport[4], GError **error);
    void (*unref)(void *svg);
    void *(*new_surface)(cairo_writer write, void *user, double width, double height);
    void (*set_metadata)(void *surface, int field, const char *text);
    void *(*new_context)(void *surface);
    void (*free_context)(void *context);
    void (*free_surface)(void *surface);
} libraries;

static bool load(libraries *calls)
{
    static const char *const NAMES[] = {"rsvg_handle_new_from_data",
                                        "rsvg_handle_set_dpi",
                                        "rsvg_handle_get_intrinsic_size_in_pixels",
                                        "rsvg_handle_render_document",
                                        "g_object_unref",
                                        "cairo_pdf_surface_create_for_stream",
                                        "cairo_pdf_surface_set_metadata",
                                        "cairo_create",
                                        "cairo_destroy",
                                        "cairo_surface_destroy"};
    void *addresses[G_N_ELEMENTS(NAMES)];
    G_STATIC_ASSERT(sizeof addresses == sizeof *calls);
    void *library = dlopen("librsvg-2.so.2", RTLD_LAZY);
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        addresses[i] = library != NULL ? dlsym(library, NAMES[i]) : NULL;
        if (addresses[i] == NULL) {
            return false;
        }
    }
    memcpy(calls, addresses, sizeof *calls);
    return true;
}

static int collect(void *pdf, const unsigned char *bytes, unsigned count)
{
    g_byte_array_append(pdf, bytes, count);
    return 0;
}

static bool convert(const libraries *calls, const GString *text, GByteArray *pdf)
{
    double viewport[4] = {0};
    void *svg = calls->parse(text->str, text->len, NULL);
    if (svg == NULL) {
        return false;
    }
    calls->set_dpi(svg, POINTS_AN_INCH);
    calls->get_size(svg, &viewport[2], &viewport[3]);
    void *surface = calls->new_surface(collect, pdf, viewport[2], viewport[3]);
    /* Without a date, the same figure has the same bytes. */
    calls->set_metadata(surface, CAIRO_METADATA_CREATE_DATE, "");
    void *context = calls->new_context(surface);
    const bool is_drawn = calls->render(svg, context, viewport, NULL);
    calls->free_context(context);
    calls->free_surface(surface);
    calls->unref(svg);
    return is_drawn;
}

typedef struct {
    const GPtrArray *svgs;
    GPtrArray *pdfs;
} conversion;

static void convert_all(FILE *to_parent, void *context)
{
    const conversion *job = context;
    libraries calls;
    if (!load(&calls)) {
        return;
    }
    for (guint i = 0; i < job->svgs->len; i++) {
        g_autoptr(GByteArray) pdf = g_byte_array_new();
        if (!convert(&calls, job->svgs->pdata[i], pdf)) {
            g_error("librsvg refused a figure");
        }
        fwrite(&pdf->len, sizeof pdf->len, 1, to_parent);
        fwrite(pdf->data, 1, pdf->len, to_parent);
    }
}

static pco_status read_all(FILE *from_child, void *context, pco_error *error)
{
    (void)error;
    const conversion *job = context;
    guint size = 0;
    while (child_read(from_child, &size, sizeof size)) {
        void *bytes = g_malloc(size);
        g_ptr_array_add(job->pdfs, g_bytes_new_take(bytes, size));
        child_read(from_child, bytes, size);
    }
    return PCO_OK;
}

pco_status pdf_convert(const GPtrArray *svgs, GPtrArray *pdfs, pco_error *error)
{
    return child_run("the conversion to PDF", convert_all, read_all, &(conversion){svgs, pdfs},
                     error);
}
