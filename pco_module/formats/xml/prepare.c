#include "formats/xml/prepare.h"

#include "base/error.h"
#include "formats/text.h"
#include "formats/xml/xml.h"

#include <string.h>

enum { DECLARATION_SIZE = 200 };

/* Editors save a file in a new encoding and leave its declaration as it was. So the declaration
 * counts only for bytes that are not Unicode, and only if it says more than text_decode assumes. */
static char *legacy_encoding(const char *data, size_t size)
{
    if (size == 0 || g_utf8_validate_len(data, size, NULL)) {
        return NULL;
    }
    g_autofree char *head = g_strndup(data, MIN(size, DECLARATION_SIZE));
    g_auto(GStrv) parts =
        g_regex_split_simple("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!UTF|UCS|(?:US-)?ASCII|"
                             "ISO-8859-1[\"']|latin-?1[\"'])([\\w.-]+)",
                             head, G_REGEX_RAW | G_REGEX_CASELESS, 0);
    return g_strv_length(parts) > 1 ? g_strdup(parts[1]) : NULL;
}

/* Old tools end a file with Ctrl-Z. */
static size_t size_without_tail(const char *data, size_t size)
{
    while (size > 0 && (data[size - 1] == '\x1A' || g_ascii_isspace(data[size - 1]))) {
        size--;
    }
    return size;
}

static pco_status decode(const char *path, GBytes *bytes, GBytes **text, pco_error *error)
{
    g_autoptr(GBytes) unpacked = NULL;
    TRY(text_unpack(path, bytes, &unpacked, error));
    size_t size = 0;
    const char *data = g_bytes_get_data(unpacked, &size);
    g_autofree char *encoding = legacy_encoding(data, size);
    if (encoding == NULL) {
        return text_decode(path, unpacked, text, error);
    }
    char *converted = g_convert(data, (gssize)size, "UTF-8", encoding, NULL, &size, NULL);
    if (converted == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s:1: the file is not readable as the %s that it declares; save it as "
                         "UTF-8",
                         path, encoding);
    }
    g_autoptr(GBytes) unicode = g_bytes_new_take(converted, size);
    return text_decode(path, unicode, text, error);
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
 * the square of a tag's attributes, or of a DOCTYPE's names, before it reported them. */
static pco_status check_limits(const char *path, const char *text, size_t size, pco_error *error)
{
    const char *end = text + size;
    uint32_t elements = 0;
    ptrdiff_t doctype = 0;
    for (const char *tag = text, *next = NULL; tag < end; tag = next) {
        next = memchr(tag + 1, '<', (size_t)(end - tag) - 1);
        next = next == NULL ? end : next;
        elements += next - tag > 1 && tag[1] == '/' ? 0 : 1;
        doctype += next - tag > 2 && tag[1] == '!' && g_ascii_isupper(tag[2]) ? next - tag : 0;
        g_autofree char *excess = NULL;
        if (elements > XML_LIMIT_ELEMENTS) {
            excess = g_strdup_printf("more than the limit of %d elements", XML_LIMIT_ELEMENTS);
        } else if (doctype > XML_LIMIT_DOCTYPE_KIB << 10) {
            excess = g_strdup_printf("a DOCTYPE over the limit of %d KiB", XML_LIMIT_DOCTYPE_KIB);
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
    g_autoptr(GBytes) decoded = NULL;
    TRY(decode(path, bytes, &decoded, error));
    size_t size = 0;
    const char *data = g_bytes_get_data(decoded, &size);
    size = size_without_tail(data, size);
    if (size == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: the file is empty", path);
    }
    TRY(check_limits(path, data, size, error));
    if (memchr(data, '\n', size) != NULL || memchr(data, '\r', size) == NULL) {
        *text = g_bytes_new_from_bytes(decoded, 0, size);
    } else {
        /* libxml2 does not count lines that end in a lone CR. */
        *text = g_bytes_new_take(g_strdelimit(g_strndup(data, size), "\r", '\n'), size);
    }
    return PCO_OK;
}
