/* Building an answer, from top to bottom. All text given here is plain. */
#ifndef PCO_PRESENT_ANSWER_H
#define PCO_PRESENT_ANSWER_H

#include "base/table.h"

/* Takes the JSON, an object or an array, which answer_json gives back to be added to. */
pco_answer *answer_new(json_t *json);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_answer, pco_answer_free)

json_t *answer_json(const pco_answer *answer);

/* Adds to the sentence, which comes first whenever it is said. Calls are joined by a space. */
void answer_say(pco_answer *answer, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Whether the sentence is good news. A page colours it so; its words always say it too. */
typedef enum { TONE_NEUTRAL, TONE_GOOD, TONE_BAD } tone;
void answer_set_tone(pco_answer *answer, tone of);
const char *tone_class(tone of);

void answer_paragraph(pco_answer *answer, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A command for the paragraph before it. It stays on one line, so that it can be copied. */
void answer_command(pco_answer *answer, const char *command);

/* What a reader must know to read the numbers rightly. The same words are kept once. */
void answer_caveat(pco_answer *answer, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Facts that follow each other are aligned as one table. An empty label goes on with the last. */
void answer_fact(pco_answer *answer, const char *label, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Adds an empty table, which the answer owns. The main one is the first that has keys. */
tabular *answer_table(pco_answer *answer, const char *caption);

void answer_warn(pco_answer *answer, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
