/* SVG to PDF, through librsvg and Cairo where pco was built with them. */
#ifndef PCO_PRESENT_PLOT_PDF_H
#define PCO_PRESENT_PLOT_PDF_H

#include <glib.h>
#include <pco/error.h>

/* Adds a GBytes to `pdfs` for each one in `svgs`; none at all without the module. */
pco_status pdf_convert(const GPtrArray *svgs, GPtrArray *pdfs, pco_error *error);

/* What pdf_module.c exports. It appends to `pdf`, and returns false if it cannot draw `svg`. */
typedef bool (*pdf_converter)(GBytes *svg, GByteArray *pdf);

#endif
