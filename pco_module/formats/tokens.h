/* Text as words, quoted strings and single marks: for GML, DOT and Python's dictionaries. GScanner
 * would change names, since it always takes a backslash in double quotes as C does, and it knows
 * neither DOT's "--" nor its strings in < and >. */
#ifndef PCO_FORMATS_TOKENS_H
#define PCO_FORMATS_TOKENS_H

#include "formats/table/row.h"

#include <pco/error.h>

typedef enum { TOKEN_END, TOKEN_WORD, TOKEN_STRING, TOKEN_MARK } token_kind;

/* A backslash keeps the quote after it in a string. In Python two backslashes stand for one. In DOT
 * both stay, and one at the end of a line joins the next line to it. */
typedef enum { ESCAPES_NONE, ESCAPES_OF_PYTHON, ESCAPES_OF_DOT } token_escapes;

typedef struct {
    const char *marks; /* with '-' among them, "--" and "->" are marks, but a lone '-' is none */
    const char *quotes;
    token_escapes escapes;
    bool has_comments; /* from # or two slashes to the end of the line, and as in C */
} token_rules;

typedef struct {
    const token_rules *rules;
    text_cursor rest;
    uint32_t *line; /* is kept at the token's line, unless it is NULL */
    token_kind kind;
    GString *text;
} token_reader;

/* It stands before the first token. */
token_reader tokens_start(text_cursor text, const token_rules *rules, uint32_t *line);
void tokens_clear(token_reader *tokens);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(token_reader, tokens_clear)

pco_status tokens_next(token_reader *tokens, pco_error *error);

/* Whether the token is this mark, or this word in any case. */
bool tokens_at(const token_reader *tokens, const char *text);

bool tokens_at_value(const token_reader *tokens);

/* An error that says what should stand in the token's place. */
pco_status tokens_refuse(const token_reader *tokens, const char *expected, pco_error *error);

#endif
