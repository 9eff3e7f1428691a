/* An answer: a result in words, as a command prints it, and its JSON.
 * It is a copy, and outlives what it was made from. */
#ifndef PCO_ANSWER_H
#define PCO_ANSWER_H

#include "error.h"

#include <stdio.h>

PCO_BEGIN_DECLS

typedef struct pco_answer pco_answer;

typedef enum pco_format {
    PCO_FORMAT_TEXT,
    PCO_FORMAT_MARKDOWN,
    PCO_FORMAT_CSV,
    PCO_FORMAT_JSON,
    PCO_FORMAT_HTML, /* a fragment */
    PCO_FORMAT_LATEX
} pco_format;

PCO_API void pco_answer_free(pco_answer *answer);

/* What it comes to, in a sentence or two. */
PCO_API const char *pco_answer_sentence(const pco_answer *answer);

/* What a command prints on standard error beside it. Counts from 0; NULL past the last. */
PCO_API const char *pco_answer_warning(const pco_answer *answer, uint32_t index);

/* What a reader must know to read its numbers rightly. Counts from 0; NULL past the last. */
PCO_API const char *pco_answer_caveat(const pco_answer *answer, uint32_t index);

/* Text, Markdown and HTML have the sentence, and then the details. CSV and LaTeX have the main
 * table alone, and are refused where there is none. The caller checks the stream for errors. */
PCO_API pco_status pco_answer_write(const pco_answer *answer, pco_format format, FILE *file,
                                    pco_error *error);

/* The same as a string, which lasts until the next call on this answer; NULL if it is refused. */
PCO_API const char *pco_answer_text(pco_answer *answer, pco_format format);

PCO_END_DECLS

#endif
