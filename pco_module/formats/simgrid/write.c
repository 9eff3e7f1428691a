#include "formats/simgrid/write.h"

#include <glib.h>
#include <stdbool.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD };

/* XML has no way to write some characters. SimGrid cuts a numbered one to a byte, so all but
 * tabs and line ends are written as themselves. */
static void append_character(GString *text, gunichar character)
{
    const bool control = character < ' ' && character != '\t' && character != '\n';
    const bool writable = !control && character != 0xFFFE && character != 0xFFFF;
    g_string_append_unichar(text, writable ? character : REPLACEMENT_CHARACTER);
}

static const char *reference_to(gunichar character)
{
    switch (character) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\t':
        return "&#9;";
    case '\n':
        return "&#10;";
    case '\r':
        return "&#13;";
    default:
        return NULL;
    }
}

char *simgrid_escape(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *escaped = g_string_new(NULL);
    for (const char *next = valid; *next != '\0'; next = g_utf8_next_char(next)) {
        const char *reference = reference_to(g_utf8_get_char(next));
        if (reference != NULL) {
            g_string_append(escaped, reference);
        } else {
            append_character(escaped, g_utf8_get_char(next));
        }
    }
    return g_string_free(escaped, FALSE);
}

/* A comment cannot hold two hyphens in a row. */
static void write_comment(FILE *file, const char *comment)
{
    g_autofree char *valid = g_strchomp(g_utf8_make_valid(comment, -1));
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *next = valid; *next != '\0'; next = g_utf8_next_char(next)) {
        append_character(text, g_utf8_get_char(next));
        if (next[0] == '-' && next[1] == '-') {
            g_string_append_c(text, ' ');
        } else if (next[0] == '\n' && next[1] != '\n') {
            g_string_append(text, "     ");
        }
    }
    fprintf(file, "<!-- %s -->\n", text->str);
}

void simgrid_write_start(FILE *file, const char *comment)
{
    fputs("<?xml version=\"1.0\"?>\n"
          "<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">\n",
          file);
    if (comment != NULL) {
        write_comment(file, comment);
    }
    fputs("<platform version=\"4.1\">\n", file);
}

void simgrid_write_end(FILE *file)
{
    fputs("</platform>\n", file);
}

void simgrid_write_attribute(FILE *file, const char *name, const char *value)
{
    g_autofree char *escaped = simgrid_escape(value);
    fprintf(file, " %s=\"%s\"", name, escaped);
}

void simgrid_write_property(FILE *file, int indent, const char *name, const char *value)
{
    fprintf(file, "%*s<prop", indent, "");
    simgrid_write_attribute(file, "id", name);
    simgrid_write_attribute(file, "value", value);
    fputs("/>\n", file);
}
