#include "formats/tokens.h"

#include "base/error.h"

#include <string.h>

token_reader tokens_start(text_cursor text, const token_rules *rules, uint32_t *line)
{
    return (token_reader){rules, text, line, TOKEN_END, g_string_new(NULL)};
}

void tokens_clear(token_reader *tokens)
{
    g_string_free(tokens->text, TRUE);
}

static bool starts_with(const text_cursor *rest, const char *text)
{
    return (size_t)(rest->end - rest->next) >= strlen(text) &&
           memcmp(rest->next, text, strlen(text)) == 0;
}

static void advance(text_cursor *rest)
{
    rest->line +=
        *rest->next == '\n' || (*rest->next == '\r' && !starts_with(rest, "\r\n")) ? 1 : 0;
    rest->next++;
}

static bool at_comment(const text_cursor *rest, const token_rules *rules)
{
    return rules->has_comments &&
           (*rest->next == '#' ||
            (*rest->next == '/' && (starts_with(rest, "//") || starts_with(rest, "/*"))));
}

static void skip_space(text_cursor *rest, const token_rules *rules)
{
    while (rest->next < rest->end) {
        if (g_ascii_isspace(*rest->next) || *rest->next == '\x1A') {
            advance(rest);
        } else if (!at_comment(rest, rules)) {
            return;
        } else if (starts_with(rest, "/*")) {
            rest->next += 2;
            while (rest->next < rest->end && !starts_with(rest, "*/")) {
                advance(rest);
            }
            rest->next += rest->next < rest->end ? 2 : 0;
        } else {
            cursor_take_line(rest);
        }
    }
}

/* The length of the mark that `rest` starts with, or 0. */
static size_t mark_at(const text_cursor *rest, const token_rules *rules)
{
    if (strchr(rules->marks, *rest->next) == NULL) {
        return 0;
    }
    if (*rest->next != '-') {
        return 1;
    }
    return starts_with(rest, "--") || starts_with(rest, "->") ? 2 : 0;
}

/* DOT puts HTML between < and >, which nest. */
static pco_status read_string(token_reader *tokens, pco_error *error)
{
    text_cursor *rest = &tokens->rest;
    const char opening = *rest->next++;
    const char closing = (char)(opening == '<' ? '>' : opening);
    const token_escapes escapes = opening == '<' ? ESCAPES_NONE : tokens->rules->escapes;
    for (uint32_t depth = 1; rest->next < rest->end; advance(rest)) {
        if (escapes == ESCAPES_OF_DOT &&
            (starts_with(rest, "\\\n") || starts_with(rest, "\\\r\n"))) {
            rest->next += rest->next[1] == '\r' ? 2 : 1;
            continue;
        }
        if (*rest->next == closing && --depth == 0) {
            rest->next++;
            return PCO_OK;
        }
        depth += *rest->next == opening ? 1 : 0;
        if (*rest->next == '\\' && escapes != ESCAPES_NONE && rest->end - rest->next > 1 &&
            (rest->next[1] == opening || rest->next[1] == '\\')) {
            if (*++rest->next == '\\' && escapes == ESCAPES_OF_DOT) {
                g_string_append_c(tokens->text, '\\');
            }
        }
        g_string_append_c(tokens->text, *rest->next);
    }
    return error_set(error, PCO_BAD_INPUT, "a quote opens here and does not close");
}

pco_status tokens_next(token_reader *tokens, pco_error *error)
{
    text_cursor *rest = &tokens->rest;
    skip_space(rest, tokens->rules);
    g_string_truncate(tokens->text, 0);
    tokens->kind = TOKEN_END;
    if (rest->next == rest->end) {
        return PCO_OK;
    }
    if (tokens->line != NULL) {
        *tokens->line = rest->line;
    }
    if (strchr(tokens->rules->quotes, *rest->next) != NULL) {
        tokens->kind = TOKEN_STRING;
        return read_string(tokens, error);
    }
    const char *start = rest->next;
    rest->next += mark_at(rest, tokens->rules);
    tokens->kind = rest->next > start ? TOKEN_MARK : TOKEN_WORD;
    /* A + inside a word belongs to it, as in 1e+3. */
    while (tokens->kind == TOKEN_WORD && rest->next < rest->end && !g_ascii_isspace(*rest->next) &&
           *rest->next != '"' && !at_comment(rest, tokens->rules) &&
           (*rest->next == '+' || mark_at(rest, tokens->rules) == 0)) {
        rest->next++;
    }
    g_string_append_len(tokens->text, start, rest->next - start);
    return PCO_OK;
}

bool tokens_at(const token_reader *tokens, const char *text)
{
    return tokens->kind != TOKEN_STRING && g_ascii_strcasecmp(tokens->text->str, text) == 0;
}

bool tokens_at_value(const token_reader *tokens)
{
    return tokens->kind == TOKEN_WORD || tokens->kind == TOKEN_STRING;
}

pco_status tokens_refuse(const token_reader *tokens, const char *expected, pco_error *error)
{
    return tokens->kind == TOKEN_END
               ? error_set(error, PCO_BAD_INPUT, "it is cut short: %s should follow", expected)
               : error_set(error, PCO_BAD_INPUT, "%s should come here, not '%.40s'", expected,
                           tokens->text->str);
}
