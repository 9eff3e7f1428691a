/* SVG to PDF, through librsvg and Cairo where they are installed. */
#ifndef PCO_PRESENT_PLOT_PDF_H
#define PCO_PRESENT_PLOT_PDF_H

#include <glib.h>
#include <pco/error.h>

/* Adds a GBytes to `pdfs` for each GString in `svgs`; none at all if librsvg is missing. */
pco_status pdf_convert(const GPtrArray *svgs, GPtrArray *pdfs, pco_error *error);

#endif
