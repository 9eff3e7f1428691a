#include "formats/text.h"

#include "base/error.h"

#include <gio/gio.h>
#include <string.h>

#define UTF8_MARK "\xEF\xBB\xBF"

enum { BLOCK_SIZE = 1 << 16 };

static bool starts_with(GBytes *bytes, const char *mark, size_t length)
{
    return g_bytes_get_size(bytes) >= length &&
           memcmp(g_bytes_get_data(bytes, NULL), mark, length) == 0;
}

pco_status text_unpack(const char *path, GBytes *bytes, GBytes **unpacked, pco_error *error)
{
    if (!starts_with(bytes, "\x1F\x8B", 2)) {
        *unpacked = g_bytes_ref(bytes);
        return PCO_OK;
    }
    g_autoptr(GZlibDecompressor) gunzip = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
    g_autoptr(GByteArray) output = g_byte_array_new();
    size_t left = 0;
    const char *next = g_bytes_get_data(bytes, &left);
    /* Files that were joined with cat have several members, and zeros may pad the last. */
    for (bool is_between_members = true; !is_between_members || (left > 0 && *next != '\0');) {
        g_autoptr(GError) problem = NULL;
        const guint start = output->len;
        size_t used = 0;
        size_t made = 0;
        g_byte_array_set_size(output, start + BLOCK_SIZE);
        is_between_members =
            g_converter_convert(G_CONVERTER(gunzip), next, left, output->data + start, BLOCK_SIZE,
                                0, &used, &made, &problem) == G_CONVERTER_FINISHED;
        if (problem != NULL) {
            return error_set(error, PCO_BAD_INPUT, "%s: the gzip data is %s", path,
                             problem->code == G_IO_ERROR_PARTIAL_INPUT ? "cut short" : "damaged");
        }
        if (g_byte_array_set_size(output, start + (guint)made)->len > TEXT_MAX_UNPACKED_MIB << 20) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s: unpacks to more than the limit of %d MiB; unpack it first", path,
                             TEXT_MAX_UNPACKED_MIB);
        }
        if (is_between_members) {
            g_converter_reset(G_CONVERTER(gunzip));
        }
        next += used;
        left -= used;
    }
    *unpacked = g_byte_array_free_to_bytes(g_steal_pointer(&output));
    return PCO_OK;
}

uint32_t text_count_lines(const char *text, size_t length)
{
    uint32_t count = 0;
    for (size_t index = 0; index < length; index++) {
        count += text[index] == '\n' ? 1 : 0;
    }
    return count;
}

/* NULL if there is no byte-order mark. iconv takes the order of the bytes from the mark. */
static const char *marked_encoding(GBytes *bytes)
{
    if (starts_with(bytes, "\xFF\xFE\0\0", 4) || starts_with(bytes, "\0\0\xFE\xFF", 4)) {
        return "UTF-32";
    }
    if (starts_with(bytes, "\xFF\xFE", 2) || starts_with(bytes, "\xFE\xFF", 2)) {
        return "UTF-16";
    }
    return starts_with(bytes, UTF8_MARK, strlen(UTF8_MARK)) ? "UTF-8" : NULL;
}

pco_status text_decode(const char *path, GBytes *bytes, const char *encoding, GBytes **text,
                       pco_error *error)
{
    const char *marked = marked_encoding(bytes);
    encoding = marked != NULL ? marked : encoding != NULL && *encoding != '\0' ? encoding : "UTF-8";
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    size_t used = size;
    g_autoptr(GBytes) decoded = g_bytes_ref(bytes);
    if (size > 0 && !g_str_equal(encoding, "UTF-8")) {
        g_autoptr(GError) problem = NULL;
        size_t made = 0;
        char *converted = g_convert(data, (gssize)size, "UTF-8", encoding, &used, &made, &problem);
        if (problem != NULL && problem->code != G_CONVERT_ERROR_ILLEGAL_SEQUENCE) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s: the encoding '%s' is none of those that 'iconv -l' lists", path,
                             encoding);
        }
        g_bytes_unref(decoded);
        decoded = g_bytes_new_take(converted, converted != NULL ? made : 0);
    }
    size_t length = 0;
    const char *start = g_bytes_get_data(decoded, &length);
    const char *stop = NULL;
    if (used < size || (length > 0 && !g_utf8_validate_len(start, length, &stop))) {
        return error_set(error, PCO_BAD_INPUT, "%s:%u: this is not text in %s%s", path,
                         1 + (used < size ? text_count_lines(data, used)
                                          : text_count_lines(start, (size_t)(stop - start))),
                         encoding,
                         marked != NULL ? ", though its byte-order mark says so"
                                        : "; set 'encoding', as in encoding=windows-1252, or if it "
                                          "is a spreadsheet or an archive, save it as CSV");
    }
    const size_t mark = starts_with(decoded, UTF8_MARK, strlen(UTF8_MARK)) ? strlen(UTF8_MARK) : 0;
    if (length == mark) {
        return error_set(error, PCO_BAD_INPUT, "%s: the file is empty", path);
    }
    *text = g_bytes_new_from_bytes(decoded, mark, length - mark);
    return PCO_OK;
}

int text_rank(const char *list, const char *word, size_t length)
{
    for (int rank = 0; *list != '\0'; rank++) {
        const size_t span = strcspn(list, " ");
        if (span == length && g_ascii_strncasecmp(list, word, length) == 0) {
            return rank;
        }
        list += span + (list[span] == ' ' ? 1 : 0);
    }
    return -1;
}

bool text_is_any(const char *word, const char *list)
{
    return text_rank(list, word, strlen(word)) >= 0;
}
