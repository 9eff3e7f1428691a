/* The module that links librsvg is loaded in a child process. Most uses of pco never need it, and
 * it starts threads, after which the caller could not fork workers safely. */
#include "present/plot/pdf.h"

#include "base/child.h"
#include "base/system.h"

#include <dlfcn.h>

typedef struct {
    const GPtrArray *svgs;
    GPtrArray *pdfs;
} conversion;

static void convert_all(FILE *to_parent, void *context)
{
    const conversion *job = context;
    g_autofree char *path = system_installed_path("lib/pco-pdf-" PCO_VERSION ".so");
    void *module = dlopen(path, RTLD_LAZY);
    const pdf_converter *convert = module != NULL ? dlsym(module, "pco_pdf_converter") : NULL;
    for (guint i = 0; convert != NULL && i < job->svgs->len; i++) {
        g_autoptr(GByteArray) pdf = g_byte_array_new();
        if (!(*convert)(job->svgs->pdata[i], pdf)) {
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
