/* Plain text as each format needs it, so that it stays text there. */
#include "base/table.h"

#include <string.h>
#include <sys/ioctl.h>

enum { WIDEST_PAGE = 100, NARROWEST_COLUMN = 24 };

char *escape_controls(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *shown = g_string_new(NULL);
    for (const char *next = valid; *next != '\0'; next = g_utf8_next_char(next)) {
        const gunichar character = g_utf8_get_char(next);
        /* XML allows neither of the last two. */
        if (g_unichar_iscntrl(character) || character == 0xFFFE || character == 0xFFFF) {
            g_string_append_printf(shown, "\\x%02x", character);
        } else {
            g_string_append_unichar(shown, character);
        }
    }
    return g_string_free(shown, FALSE);
}

static void append_backslashed(GString *out, const char *text, const char *special)
{
    for (const char *at = text; *at != '\0'; at++) {
        /* Markdown leaves an underscore inside a word alone. */
        const bool is_inner =
            *at == '_' && at > text && g_ascii_isalnum(at[-1]) && g_ascii_isalnum(at[1]);
        if (strchr(special, *at) != NULL && !is_inner) {
            g_string_append_c(out, '\\');
        }
        g_string_append_c(out, *at);
    }
}

/* What LaTeX's default fonts lack, or would take for markup. */
static const char *latex_of(gunichar character)
{
    static const char *const SPELLINGS[][2] = {{"\\", "$\\backslash$"},
                                               {"{", "$\\{$"},
                                               {"}", "$\\}$"},
                                               {"$", "\\$"},
                                               {"&", "\\&"},
                                               {"#", "\\#"},
                                               {"%", "\\%"},
                                               {"_", "\\_"},
                                               {"^", "\\^{}"},
                                               {"~", "$\\sim$"},
                                               {"<", "$<$"},
                                               {">", "$>$"},
                                               {"|", "$|$"},
                                               {"[", "{[}"},
                                               {"*", "{*}"},
                                               {"\"", "''"},
                                               {"`", "{}`"},
                                               {"-", "-{}"},
                                               {"\u00a0", "~"},
                                               {"µ", "$\\mu$"},
                                               {"μ", "$\\mu$"},
                                               {"π", "$\\pi$"},
                                               {"λ", "$\\lambda$"},
                                               {"±", "$\\pm$"},
                                               {"×", "$\\times$"},
                                               {"−", "$-$"},
                                               {"–", "--"},
                                               {"…", "\\ldots{}"},
                                               {"≤", "$\\le$"},
                                               {"≥", "$\\ge$"},
                                               {"†", "$\\dagger$"},
                                               {"ß", "\\ss{}"},
                                               {"ø", "\\o{}"},
                                               {"Ø", "\\O{}"},
                                               {"ł", "\\l{}"},
                                               {"Ł", "\\L{}"},
                                               {"æ", "\\ae{}"},
                                               {"“", "``"},
                                               {"”", "''"},
                                               {"’", "'"},
                                               {"⁻", "$^-$"},
                                               {"⁰", "$^0$"},
                                               {"¹", "$^1$"},
                                               {"²", "$^2$"},
                                               {"³", "$^3$"},
                                               {"⁴", "$^4$"},
                                               {"⁵", "$^5$"},
                                               {"⁶", "$^6$"},
                                               {"⁷", "$^7$"},
                                               {"⁸", "$^8$"},
                                               {"⁹", "$^9$"}};
    for (size_t i = 0; i < G_N_ELEMENTS(SPELLINGS); i++) {
        if (g_utf8_get_char(SPELLINGS[i][0]) == character) {
            return SPELLINGS[i][1];
        }
    }
    return NULL;
}

/* The command for a combining accent, or 0. */
static char latex_accent(gunichar mark)
{
    static const char COMMANDS[] = "`'^~=\0u.\"\0rHv"; /* from U+0300 on */
    if (mark == 0x327) {
        return 'c';
    }
    return (char)(mark >= 0x300 && mark < 0x300 + sizeof COMMANDS ? COMMANDS[mark - 0x300] : 0);
}

/* Any other character would stop pdfLaTeX, so it goes by its number. */
static void append_latex(GString *out, const char *text)
{
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        gunichar letter = 0;
        gunichar mark = 0;
        g_unichar_decompose(character, &letter, &mark);
        if (latex_of(character) != NULL && (*at != '-' || at[1] == '-')) {
            g_string_append(out, latex_of(character));
        } else if (character < 0x80) {
            g_string_append_c(out, *at);
        } else if (letter < 0x80 && g_ascii_isalpha(letter) && latex_accent(mark) != 0) {
            g_string_append_printf(out, "\\%c{%c}", latex_accent(mark), (char)letter);
        } else {
            g_string_append_printf(out, "{\\small U+%04X}", character);
        }
    }
}

void escape_append(GString *out, pco_format format, const char *text)
{
    g_autofree char *printable = escape_controls(text);
    if (format == PCO_FORMAT_HTML) {
        g_autofree char *escaped = g_markup_escape_text(printable, -1);
        g_string_append(out, escaped);
    } else if (format == PCO_FORMAT_LATEX) {
        append_latex(out, printable);
    } else {
        append_backslashed(out, printable, format == PCO_FORMAT_MARKDOWN ? "\\|*<[`_&~" : "");
    }
}

void escape_append_code(GString *out, pco_format format, const char *text)
{
    if (format == PCO_FORMAT_MARKDOWN && *text != '\0' && strchr(text, '`') == NULL) {
        g_autofree char *printable = escape_controls(text);
        g_string_append_c(out, '`');
        append_backslashed(out, printable, "|");
        g_string_append_c(out, '`');
    } else {
        escape_append(out, format, text);
    }
}

uint32_t escape_width(const char *printable)
{
    uint32_t width = 0;
    for (const char *at = printable; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (!g_unichar_iszerowidth(character)) {
            width += g_unichar_iswide(character) ? 2 : 1;
        }
    }
    return width;
}

uint32_t escape_page_width(FILE *file)
{
    struct winsize size = {0};
    ioctl(fileno(file), TIOCGWINSZ, &size);
    return size.ws_col > 0 ? MIN(size.ws_col, WIDEST_PAGE) : WIDEST_PAGE;
}

void escape_append_wrapped(GString *line, const char *printable, uint32_t indent, uint32_t page)
{
    const uint32_t room = MAX(page, indent + NARROWEST_COLUMN) - indent;
    g_auto(GStrv) words = g_strsplit(printable, " ", -1);
    const uint32_t hanging = g_str_has_prefix(printable, "- ") ? 2 : 0;
    uint32_t used = 0;
    for (char **word = words; *word != NULL; word++) {
        const uint32_t width = escape_width(*word);
        if (used > 0 && used + 1 + width > room) {
            g_string_append_printf(line, "\n%*s", (int)(indent + hanging), "");
            used = hanging;
        } else if (word != words) {
            g_string_append_c(line, ' ');
            used++;
        }
        g_string_append(line, *word);
        used += width;
    }
}

void escape_write_wrapped(const char *text, uint32_t indent, FILE *file)
{
    g_auto(GStrv) paragraphs = g_strsplit(text, "\n", -1);
    for (char **paragraph = paragraphs; *paragraph != NULL; paragraph++) {
        g_autofree char *printable = escape_controls(*paragraph);
        g_autoptr(GString) line = g_string_new(NULL);
        escape_append_wrapped(line, printable, indent, escape_page_width(file));
        fprintf(file, "%*s%s\n", line->len > 0 ? (int)indent : 0, "", line->str);
    }
}
