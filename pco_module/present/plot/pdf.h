/* SVG to PDF, through librsvg and Cairo where pco was built with them. */
#ifndef PCO_PRESENT_PLOT_PDF_H
#define PCO_PRESENT_PLOT_PDF_H

#include <glib.h>
#include <pco/error.h>

/* What pdf_module.c exports. It appends to `pdf`, and returns false if it cannot draw `svg`. */
typedef bool (*pdf_converter)(const GString *svg, GByteArray *pdf);

#endif
