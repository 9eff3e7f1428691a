#include "formats/text.h"

#include "base/error.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WINDOW = 16 + MAX_WBITS, BLOCK_SIZE = 1 << 16, TAR_MARK_AT = 257 };

typedef struct {
    const char *start;
    size_t length;
    const char *name;
} signature;

#define SIGNATURE(start, name)                                                                     \
    {                                                                                              \
        start, sizeof(start) - 1, name                                                             \
    }

static const signature GZIP = SIGNATURE("\x1F\x8B", "gzip");
static const signature TAR = SIGNATURE("ustar", "a tar archive; unpack it");
static const signature UTF_8 = SIGNATURE("\xEF\xBB\xBF", "UTF-8");

static const signature WIDE_ENCODINGS[] = {
    SIGNATURE("\xFF\xFE\0\0", "UTF-32LE"),
    SIGNATURE("\0\0\xFE\xFF", "UTF-32BE"),
    SIGNATURE("\xFF\xFE", "UTF-16LE"),
    SIGNATURE("\xFE\xFF", "UTF-16BE"),
};

static const signature NOT_TEXT[] = {
    SIGNATURE("PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV"),
    SIGNATURE("\xD0\xCF\x11\xE0", "an Office document; save the sheet as CSV"),
    SIGNATURE("\x1F\x8B", "packed with gzip twice; unpack it once"),
    SIGNATURE("\xFD\x37zXZ", "packed with xz; unpack it, or use gzip"),
    SIGNATURE("\x28\xB5\x2F\xFD", "packed with zstd; unpack it, or use gzip"),
    SIGNATURE("BZh91AY", "packed with bzip2; unpack it, or use gzip"),
    SIGNATURE("7z\xBC\xAF", "a 7-Zip archive; unpack it"),
    SIGNATURE("\x93NUMPY", "a NumPy array; write it with numpy.savetxt"),
    SIGNATURE("\x80\x04\x95", "a Python pickle; write the graph with networkx.write_graphml"),
    SIGNATURE("\x80\x05\x95", "a Python pickle; write the graph with networkx.write_graphml"),
    SIGNATURE("MATLAB 5.0 MAT",
              "a MATLAB file; write the matrix with writematrix, or the edges with writetable"),
    SIGNATURE("\x89HDF", "an HDF5 file; write the table as CSV"),
    SIGNATURE("RDX3\n", "an R workspace; write the table with write.csv"),
    SIGNATURE("X\n\0\0\0", "an R object; write the table with write.csv"),
    SIGNATURE("PAR1\x15", "a Parquet file; write the table as CSV"),
    SIGNATURE("SQLite format 3", "an SQLite database; write the table as CSV"),
    SIGNATURE("\0\0\x27\x0A", "a shapefile; export its points as CSV or GeoJSON"),
    SIGNATURE("%PDF-", "a PDF document, not a table"),
};

static bool has_signature(const void *data, size_t size, const signature *mark)
{
    return size >= mark->length && memcmp(data, mark->start, mark->length) == 0;
}

/* Only counts when `output` is NULL. Stops once past the limit. */
static int inflate_members(z_stream *stream, uint8_t *output, size_t *size)
{
    g_autofree uint8_t *block = g_malloc(BLOCK_SIZE);
    int status = Z_OK;
    *size = 0;
    while (status == Z_OK && *size <= (size_t)TEXT_MAX_UNPACKED_MIB << 20U) {
        stream->next_out = block;
        stream->avail_out = BLOCK_SIZE;
        status = inflate(stream, Z_NO_FLUSH);
        const size_t made = BLOCK_SIZE - stream->avail_out;
        if (output != NULL) {
            memcpy(output + *size, block, made);
        }
        *size += made;
        if (status == Z_STREAM_END && stream->avail_in > 0 && stream->next_in[0] != 0) {
            status = inflateReset(stream);
        }
    }
    return status;
}

static pco_status gunzip(const char *path, GBytes *bytes, uint8_t *output, size_t *size,
                         pco_error *error)
{
    z_stream stream = {.next_in = g_bytes_get_data(bytes, NULL),
                       .avail_in = (uInt)g_bytes_get_size(bytes)};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK) {
        return error_set(error, PCO_FAILED, "%s: no memory to unpack the file", path);
    }
    const int status = inflate_members(&stream, output, size);
    inflateEnd(&stream);
    if (*size > (size_t)TEXT_MAX_UNPACKED_MIB << 20U) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: unpacks to more than the limit of %d MiB; unpack it first", path,
                         TEXT_MAX_UNPACKED_MIB);
    }
    if (status != Z_STREAM_END) {
        return error_set(error, PCO_BAD_INPUT, "%s: the gzip data is %s", path,
                         status == Z_BUF_ERROR ? "cut short" : "damaged");
    }
    return PCO_OK;
}

pco_status text_unpack(const char *path, GBytes *bytes, GBytes **unpacked, pco_error *error)
{
    if (!has_signature(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), &GZIP)) {
        *unpacked = g_bytes_ref(bytes);
        return PCO_OK;
    }
    /* Measured first, so that a file past the limit takes no memory. */
    size_t size = 0;
    TRY(gunzip(path, bytes, NULL, &size, error));
    g_autofree uint8_t *output = g_malloc(size);
    TRY(gunzip(path, bytes, output, &size, error));
    *unpacked = g_bytes_new_take(g_steal_pointer(&output), size);
    return PCO_OK;
}

static const char *wide_encoding(const char *data, size_t size)
{
    for (uint32_t i = 0; i < PCO_COUNT(WIDE_ENCODINGS); i++) {
        if (has_signature(data, size, &WIDE_ENCODINGS[i])) {
            return WIDE_ENCODINGS[i].name;
        }
    }
    /* With no mark, UTF-16 shows by the zero halves of its first two characters. */
    if (size >= 4 && data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0) {
        return "UTF-16LE";
    }
    if (size >= 4 && data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0) {
        return "UTF-16BE";
    }
    return NULL;
}

/* Reads each byte that is not part of UTF-8 as Windows-1252, which takes in Latin-1's letters. */
static GBytes *from_western(const char *data, size_t size)
{
    gunichar letter_of[UINT8_MAX + 1] = {0};
    GString *text = g_string_sized_new(size);
    const char *end = data + size;
    const char *stop = NULL;
    while (!g_utf8_validate_len(data, (size_t)(end - data), &stop)) {
        const uint8_t byte = (uint8_t)*stop;
        if (letter_of[byte] == 0) {
            g_autofree char *letter = g_convert(stop, 1, "UTF-8", "CP1252", NULL, NULL, NULL);
            letter_of[byte] = letter != NULL ? g_utf8_get_char(letter) : byte;
        }
        g_string_append_len(text, data, stop - data);
        g_string_append_unichar(text, letter_of[byte]);
        data = stop + 1;
    }
    return g_string_free_to_bytes(g_string_append_len(text, data, end - data));
}

static pco_status from_narrow(const char *path, GBytes *bytes, GBytes **text, pco_error *error)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    const size_t start = has_signature(data, size, &UTF_8) ? UTF_8.length : 0;
    if (size == start) {
        return error_set(error, PCO_BAD_INPUT, "%s: the file is empty", path);
    }
    const char *nul = memchr(data, '\0', size);
    if (nul != NULL) {
        uint32_t line = 1;
        for (const char *next = data; next < nul; next++) {
            line += *next == '\n' ? 1 : 0;
        }
        return error_set(error, PCO_BAD_INPUT, "%s:%u: a NUL byte: this is not a text file", path,
                         line);
    }
    *text = g_utf8_validate_len(data, size, NULL)
                ? g_bytes_new_from_bytes(bytes, start, size - start)
                : from_western(data + start, size - start);
    return PCO_OK;
}

pco_status text_decode(const char *path, GBytes *bytes, GBytes **text, pco_error *error)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    for (uint32_t i = 0; i < PCO_COUNT(NOT_TEXT); i++) {
        if (has_signature(data, size, &NOT_TEXT[i])) {
            return error_set(error, PCO_BAD_INPUT, "%s: this is %s", path, NOT_TEXT[i].name);
        }
    }
    if (size > TAR_MARK_AT && has_signature(data + TAR_MARK_AT, size - TAR_MARK_AT, &TAR)) {
        return error_set(error, PCO_BAD_INPUT, "%s: this is %s", path, TAR.name);
    }
    const char *encoding = wide_encoding(data, size);
    if (encoding == NULL) {
        return from_narrow(path, bytes, text, error);
    }
    char *converted = g_convert(data, (gssize)size, "UTF-8", encoding, NULL, &size, NULL);
    if (converted == NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s: starts as %s text, but is damaged or cut short",
                         path, encoding);
    }
    g_autoptr(GBytes) narrow = g_bytes_new_take(converted, size);
    return from_narrow(path, narrow, text, error);
}
