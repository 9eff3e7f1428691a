#include "formats/xml_text.h"

#include "formats/xml.h"
#include "support/error.h"

#include <string.h>

enum { DECLARATION_SIZE = 200 };

static const char *wide_encoding(const char *data, size_t size)
{
    if (size < 4) {
        return NULL;
    }
    if (memcmp(data, "\xFF\xFE", 2) == 0 || (data[0] != 0 && data[1] == 0)) {
        return data[2] == 0 && data[3] == 0 ? "UTF-32LE" : "UTF-16LE";
    }
    if (memcmp(data, "\xFE\xFF", 2) == 0 || (data[0] == 0 && data[1] != 0)) {
        return "UTF-16BE";
    }
    return data[0] == 0 && data[3] != 0 ? "UTF-32BE" : NULL;
}

/* Editors save a file in a new encoding and leave its declaration as it was. So the declaration
 * counts only for bytes that cannot be Unicode. NULL stands for UTF-8. */
static char *find_encoding(const char *data, size_t size)
{
    const char *wide = wide_encoding(data, size);
    if (wide != NULL || g_utf8_validate_len(data, size, NULL)) {
        return g_strdup(wide);
    }
    g_autofree char *head = g_strndup(data, MIN(size, DECLARATION_SIZE));
    g_auto(GStrv) parts =
        g_regex_split_simple("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!UTF|UCS|(?:US-)?ASCII|"
                             "ISO-8859-1[\"']|latin-?1[\"'])([\\w.-]+)",
                             head, G_REGEX_RAW | G_REGEX_CASELESS, 0);
    return g_strdup(g_strv_length(parts) > 1 ? parts[1] : "WINDOWS-1252");
}

static pco_status decode(const char *path, GBytes *bytes, GBytes **text, pco_error *error)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    if (size >= 2 && memcmp(data, "\x1F\x8B", 2) == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: this is gzip, not XML; unpack it first", path);
    }
    g_autofree char *encoding = size == 0 ? NULL : find_encoding(data, size);
    if (encoding == NULL) {
        *text = g_bytes_ref(bytes);
        return PCO_OK;
    }
    size_t used = 0;
    size_t length = 0;
    char *converted = g_convert(data, (gssize)size, "UTF-8", encoding, &used, &length, NULL);
    if (converted == NULL || used < size) {
        g_free(converted);
        return error_set(error, PCO_BAD_INPUT,
                         "%s: the file is neither UTF-8 nor readable as %s; save it as UTF-8", path,
                         encoding);
    }
    *text = g_bytes_new_take(converted, length);
    return PCO_OK;
}

uint32_t xml_text_line_ends(const char *text, size_t length)
{
    uint32_t count = 0;
    for (size_t index = 0; index < length; index++) {
        count += text[index] == '\n' ? 1 : 0;
    }
    return count;
}

static uint32_t count_attributes(const char *tag, const char *end)
{
    uint32_t count = 0;
    char before = '\0';
    for (; tag < end; tag++) {
        count += before == '=' && (*tag == '"' || *tag == '\'') ? 1 : 0;
        if (!g_ascii_isspace(*tag)) {
            before = *tag;
        }
    }
    return count;
}

/* No tag holds a '<', so the way from one to the next bounds each tag. libxml2 would take time in
 * the square of a tag's attributes before it reported the tag. */
static pco_status check_limits(const char *path, const char *text, size_t size, pco_error *error)
{
    const char *end = text + size;
    uint32_t elements = 0;
    for (const char *tag = text, *next = NULL; tag < end; tag = next) {
        next = memchr(tag + 1, '<', (size_t)(end - tag) - 1);
        next = next == NULL ? end : next;
        elements += next - tag > 1 && tag[1] == '/' ? 0 : 1;
        g_autofree char *excess = NULL;
        if (elements > XML_LIMIT_ELEMENTS) {
            excess = g_strdup_printf("more than the limit of %d elements", XML_LIMIT_ELEMENTS);
        } else if (next - tag > XML_LIMIT_TAG_MIB << 20) {
            excess = g_strdup_printf("a tag or text over the limit of %d MiB", XML_LIMIT_TAG_MIB);
        } else if (next - tag > XML_LIMIT_ATTRIBUTES &&
                   count_attributes(tag, next) > XML_LIMIT_ATTRIBUTES) {
            excess = g_strdup_printf("more than the limit of %d attributes in a tag",
                                     XML_LIMIT_ATTRIBUTES);
        }
        if (excess != NULL) {
            return error_set(error, PCO_BAD_INPUT, "%s:%u: %s", path,
                             xml_text_line_ends(text, (size_t)(tag - text)) + 1, excess);
        }
    }
    return PCO_OK;
}

pco_status xml_text_prepare(const char *path, GBytes *bytes, GBytes **text, pco_error *error)
{
    static const char MARK[] = "\xEF\xBB\xBF";
    g_autoptr(GBytes) decoded = NULL;
    TRY(decode(path, bytes, &decoded, error));
    size_t size = 0;
    const char *data = g_bytes_get_data(decoded, &size);
    size_t start = 0;
    while (size - start >= strlen(MARK) && memcmp(data + start, MARK, strlen(MARK)) == 0) {
        start += strlen(MARK);
    }
    /* Old tools end a file with Ctrl-Z, or pad it with zeros. */
    while (size > start && (data[size - 1] == '\0' || data[size - 1] == '\x1A' ||
                            g_ascii_isspace(data[size - 1]))) {
        size--;
    }
    if (size == start) {
        return error_set(error, PCO_BAD_INPUT, "%s:1: the file is empty", path);
    }
    if (memchr(data, '\0', size) != NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s: this is a binary file, not XML", path);
    }
    TRY(check_limits(path, data + start, size - start, error));
    *text = g_bytes_new_from_bytes(decoded, start, size - start);
    return PCO_OK;
}
