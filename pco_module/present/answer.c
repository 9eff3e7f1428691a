#include "present/answer.h"

#include "base/error.h"
#include "present/text.h"

#include <stdlib.h>

enum { TABLE_INDENT = 2 };

typedef enum { BLOCK_PARAGRAPH, BLOCK_CAVEAT, BLOCK_COMMAND, BLOCK_FACTS, BLOCK_TABLE } block_kind;

typedef struct {
    block_kind kind;
    char *text; /* one of these two is NULL */
    tabular *table;
} block;

struct pco_answer {
    GString *sentence;
    GArray *blocks;
    GPtrArray *warnings;
    json_t *json;
    tone tone;
    char *written; /* by pco_answer_text */
};

static void clear_block(void *data)
{
    block *self = data;
    g_free(self->text);
    tabular_free(self->table);
}

pco_answer *answer_new(json_t *json)
{
    pco_answer *answer = g_new(pco_answer, 1);
    *answer = (pco_answer){g_string_new(NULL),
                           g_array_new(FALSE, FALSE, sizeof(block)),
                           g_ptr_array_new_with_free_func(g_free),
                           json,
                           TONE_NEUTRAL,
                           NULL};
    g_array_set_clear_func(answer->blocks, clear_block);
    return answer;
}

void pco_answer_free(pco_answer *answer)
{
    if (answer != NULL) {
        g_string_free(answer->sentence, TRUE);
        g_array_unref(answer->blocks);
        g_ptr_array_unref(answer->warnings);
        json_decref(answer->json);
        free(answer->written);
        g_free(answer);
    }
}

json_t *answer_json(const pco_answer *answer)
{
    return answer->json;
}

static const block *block_at(const pco_answer *answer, uint32_t index)
{
    return &g_array_index(answer->blocks, block, index);
}

static tabular *add_block(pco_answer *answer, block added)
{
    g_array_append_val(answer->blocks, added);
    return added.table;
}

void answer_say(pco_answer *answer, const char *format, ...)
{
    TEXT_FORMAT(text, format);
    g_string_append_printf(answer->sentence, "%s%s", answer->sentence->len > 0 ? " " : "", text);
}

void answer_set_tone(pco_answer *answer, tone of)
{
    answer->tone = of;
}

const char *tone_class(tone of)
{
    static const char *const CLASSES[] = {"neutral", "good", "bad"};
    return CLASSES[of];
}

void answer_paragraph(pco_answer *answer, const char *format, ...)
{
    TEXT_FORMAT(text, format);
    add_block(answer, (block){BLOCK_PARAGRAPH, g_steal_pointer(&text), NULL});
}

void answer_command(pco_answer *answer, const char *command)
{
    add_block(answer, (block){BLOCK_COMMAND, g_strdup(command), NULL});
}

void answer_caveat(pco_answer *answer, const char *format, ...)
{
    TEXT_FORMAT(text, format);
    for (uint32_t index = 0; index < answer->blocks->len; index++) {
        if (g_strcmp0(block_at(answer, index)->text, text) == 0) {
            return;
        }
    }
    add_block(answer, (block){BLOCK_CAVEAT, g_steal_pointer(&text), NULL});
}

void answer_fact(pco_answer *answer, const char *label, const char *format, ...)
{
    TEXT_FORMAT(text, format);
    const uint32_t count = answer->blocks->len;
    if (count == 0 || block_at(answer, count - 1)->kind != BLOCK_FACTS) {
        tabular_headings(add_block(answer, (block){BLOCK_FACTS, NULL, tabular_new(NULL)}), "|~");
    }
    tabular *facts = block_at(answer, answer->blocks->len - 1)->table;
    tabular_text(facts, "%s", label);
    tabular_text(facts, "%s", text);
}

tabular *answer_table(pco_answer *answer, const char *caption)
{
    return add_block(answer, (block){BLOCK_TABLE, NULL, tabular_new(caption)});
}

void answer_warn(pco_answer *answer, const char *format, ...)
{
    TEXT_FORMAT(text, format);
    g_ptr_array_add(answer->warnings, g_steal_pointer(&text));
}

const char *pco_answer_sentence(const pco_answer *answer)
{
    return answer != NULL ? answer->sentence->str : NULL;
}

const char *pco_answer_warning(const pco_answer *answer, uint32_t index)
{
    return answer != NULL && index < answer->warnings->len ? answer->warnings->pdata[index] : NULL;
}

const char *pco_answer_caveat(const pco_answer *answer, uint32_t index)
{
    for (uint32_t i = 0; answer != NULL && i < answer->blocks->len; i++) {
        if (block_at(answer, i)->kind == BLOCK_CAVEAT && index-- == 0) {
            return block_at(answer, i)->text;
        }
    }
    return NULL;
}

static void write_paragraph(const char *text, const char *class, pco_format format, FILE *file)
{
    if (format == PCO_FORMAT_TEXT) {
        escape_write_wrapped(text, 0, file);
        return;
    }
    g_autoptr(GString) escaped = g_string_new(NULL);
    escape_append(escaped, format, text);
    if (format == PCO_FORMAT_HTML) {
        fprintf(file, "<p class=\"%s\">%s</p>\n", class, escaped->str);
    } else {
        fprintf(file, "%s\n", escaped->str);
    }
}

static void write_blocks(const pco_answer *answer, pco_format format, FILE *file)
{
    bool is_first = answer->sentence->len == 0;
    if (!is_first) {
        write_paragraph(answer->sentence->str,
                        text_phrase("answer %s", tone_class(answer->tone)).text, format, file);
    }
    for (uint32_t index = 0; index < answer->blocks->len; index++, is_first = false) {
        const block *each = block_at(answer, index);
        const block *before = block_at(answer, index - (index > 0));
        const bool goes_on =
            format == PCO_FORMAT_TEXT && index > 0 &&
            (each->kind == BLOCK_COMMAND || (each->kind == BLOCK_CAVEAT && before->table == NULL &&
                                             before->kind != BLOCK_COMMAND));
        fputs(is_first || goes_on ? "" : "\n", file);
        if (each->table != NULL) {
            tabular_write(each->table, format, each->kind == BLOCK_TABLE ? TABLE_INDENT : 0, file);
        } else if (each->kind == BLOCK_COMMAND) {
            g_autoptr(GString) escaped = g_string_new(NULL);
            escape_append(escaped, format, each->text);
            fprintf(file, format == PCO_FORMAT_HTML ? "<pre><code>%s</code></pre>\n" : "  %s\n",
                    escaped->str);
        } else {
            write_paragraph(each->text, each->kind == BLOCK_CAVEAT ? "caveat" : "", format, file);
        }
    }
}

static pco_status write_main_table(const pco_answer *answer, pco_format format, FILE *file,
                                   pco_error *error)
{
    for (uint32_t index = 0; index < answer->blocks->len; index++) {
        tabular *table = block_at(answer, index)->table;
        if (table != NULL && tabular_has_keys(table)) {
            tabular_write(table, format, 0, file);
            return PCO_OK;
        }
    }
    return error_set(error, PCO_BAD_INPUT, "this answer has no table to write as CSV or LaTeX");
}

pco_status pco_answer_write(const pco_answer *answer, pco_format format, FILE *file,
                            pco_error *error)
{
    if (answer == NULL || file == NULL || (uint32_t)format > PCO_FORMAT_LATEX) {
        return error_set(error, PCO_BAD_INPUT, "writing needs an answer, a format and a file");
    }
    if (format == PCO_FORMAT_CSV || format == PCO_FORMAT_LATEX) {
        return write_main_table(answer, format, file, error);
    }
    if (format == PCO_FORMAT_JSON) {
        json_dumpf(answer->json, file, JSON_INDENT(2));
        putc('\n', file);
    } else {
        write_blocks(answer, format, file);
    }
    return PCO_OK;
}

const char *pco_answer_text(pco_answer *answer, pco_format format)
{
    if (answer == NULL) {
        return NULL;
    }
    size_t size = 0;
    g_clear_pointer(&answer->written, free);
    FILE *stream = open_memstream(&answer->written, &size);
    const pco_status status = pco_answer_write(answer, format, stream, NULL);
    return stream != NULL && fclose(stream) == 0 && status == PCO_OK ? answer->written : NULL;
}
