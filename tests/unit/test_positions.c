/* Tables of positions, and through them the layer under every text table. */
#include "formats/table/row.h"
#include "formats/text.h"
#include "support/sources.h"

#include <gio/gio.h>

static const char CLEAN[] = "a(0.5,2,0) b(10,-3.25,0) | a>b 0, b>a 0";

static const char *const AS_PEOPLE_SAVE_IT[] = {
    "a 0.5 2\nb 10 -3.25\n",
    "  a   0.5\t2\nb 10  -3.25",
    "a 0,5 2\nb 10 -3,25\n",
    "a,0.5,2\rb,10,-3.25\r",
    "a;0,5;2\nb;10;-3,25\n",
    "a 0.5 2 corner\nb 10 -3.25 # by the door\n",
    "moteid x_location y_location\na 0.5 2\nb 10 -3.25\n",
    "\xEF\xBB\xBFid,x,y\r\na,0.5,2\r\nb,10,-3.25\r\n",
    "id\tx\ty\na\t0,5\t2\nb\t10\t-3,25\n",
    "id\t\tx\ty\na\t\t0.5\t2\nb\t10\t-3.25\n",
    "\"id\",\"x\",\"y\"\n\"a\",\"0,5\",\"2\"\n\"b\",\"10\",\"-3,25\"\n",
    "Y , Room , X , Name\n2,hall,0.5,a\n−3.25,,1e1,b\n",
    "Map of x and y in the lab\n\nid x y\na 0.5 2\n\n# moved\nb 10 -3.25\n",
    "Survey,,\nDate,2024-05-01,\n,,\nid,x,y,\na,0.5,2,\nb,10,-3.25,\n,,,\n",
    "Exported,2024-05-01,12:30\nid,x,y\na,0.5,2\nb,10,-3.25\n",
    "sep=;\nid;x;y\na;0.5;2\nb;10;-3.25\n",
    "# columns: y x id\n2 0.5 a\n-3.25 10 b\n",
    "# x y coordinates\na 0.5 2\nb 10 -3.25\n",
    "id x (cm) y [mm]\na 50 2000\nb 1000 -3250\n",
    "NodeId,PosX_cm,PosY\n,,m\na,50,2\nb,1000,-3.25\n",
    "idx,x_pos,y_pos,z\na,0.5 m,2m,\nb,10,-3.25,\n",
    ",name,x,y\n0,a,0.5,2\n1,b,10,-3.25\n",
    "Capteur,x,y\na\xC2\xA0,0.5,2\nb,10,-3.25\n",
    "id,x,y,note\na,0.5,2,\"two\nlines, \"\"quoted\"\"\"\nb,10,-3.25\n",
    "id,x,y\na,0.5,2\n\xEF\xBB\xBFid,x,y\nb,10,-3.25\n",
    "| id | x | y |\n|---|---|---|\n| a | 0.5 | 2 |\n| b | 10 | -3.25 |\n",
};

START_TEST(a_saved_file_gives_the_clean_result)
{
    g_autofree char *outcome = outcome_of_text(AS_PEOPLE_SAVE_IT[_i], NO_OPTIONS);
    g_auto(GStrv) parts = g_strsplit(outcome, " ! ", 2);
    ck_assert_str_eq(parts[0], CLEAN);
    ASSERT_CONTAINS(parts[1] != NULL ? parts[1] : "not used", "not used");
}
END_TEST

static const source_case TOLD[] = {
    {"id,x,y,z\na,1,2,3\n", "a(1,2,3) |"},
    {"a 1 2 3\n", "a(1,2,3) |"},
    {"x,y\n5,6\n7,8\n", "1(5,6,0) 2(7,8,0) |"},
    {"id,x,y\nR&D <1> #2,1,2\n", "R&D <1> #2(1,2,0) |"},
    {"\"Room 1\" 1 2\n", "Room 1(1,2,0) |"},
    {"Room 1,1,2\nRoom 2,3,4\n", "Room 1(1,2,0) Room 2(3,4,0) |"},
    {"<a> 1 2\n", "<a>(1,2,0) |"},
    {"id,x,y\na,1,2\nb,,\nc,n/a,n/a\n", "| ! in: left out 2 nodes without a position: 'b', 'c'"},
    {"id,x,y,height\na,1,2,3\n", "a(1,2,0) | ! in: the column 'height' is not used"},
    {"id,x,y\n#1,0,0\na,1,2\n", "error: in:2: ambiguous: this could be a comment, or a row"},
    {"Our lab\na 1 2\nb 3 4\n", "b>a 0 ! in:1: this line and those above it are read as titles"},

    {"", "error: in: the file is empty"},
    {"# nothing\n\n", "error: in: the file is empty, or has only comments"},
    {"id,x,y\n", "error: in: there are no rows under the header"},
    {"id,x,y\na,,\n", "error: in: no node has a position"},
    {"hello\n", "error: in:1: not a network"},
    {"1 0 0\n2 10.5 0\n2 20 0\n3 0 0\n", "error: in:3: duplicate host '2'"},
    {"1 0.5 0\n2 ten 0\n3 20 0\n", "error: in:2: x is 'ten'"},
    {"1 0.5 0\n2 10 nan\n", "error: in:2: y is missing"},
    {"1 0.5 0\n2 10\n3 20 0\n", "error: in:2: y is missing"},
    {"a 0 0\nb 1e10 0\n", "error: in:2: host 'b': x is 10000000000, and the limit is"},
    {"a 0 0 1\nb 1 1\n", "error: in:2: line 1 has a z and line 2 has none"},
    {"0.5 1.5 2 1\n3.5 1 2 1\n", "error: in:1: '0.5' could be a name or a coordinate"},
    {"1,21,5,23,5\n2,24,5,20,5\n", "error: in: ambiguous"},
    {"id,x,y\na,0,5,2\n", "error: in:2: 4 fields, but the header has 3"},
    {"id x y\nRoom 1 5 2\n", "put quotes around a name with spaces"},
    {"node id x y z\na 1 2 3\n", "error: in:2: 4 fields, but the header has 5"},
    {"id,x,y\n\"a,1,2\nb,3,4\n", "error: in:2: a quote opens here and does not close"},
    {"id,x,y\n\"a\"b,1,2\n", "error: in:2: text follows a closing quote"},
    {"id,x,y\n\"a\nb\",1,2\n", "error: in:2: a host's name holds the control character U+000A"},
    {"id,x,y,n\na,1,2,\"\n\"\nb,?,2\n", "error: in:4: x is missing"},
    {"a,1,2\nid,x,y\nb,3,4\n", "error: in:1: this looks like data"},
    {"id,x,y\na,1,2\nTotal,1,2\n", "error: in:3: 'Total' looks like a summary"},
    {"id,x,X,y\na,1,2,3\n", "error: in:1: columns 2 ('x') and 3 ('X') mean the same"},
    {"id,lat,lon\na,148.5,7.7\n", "7.7 and 148.5 are no longitude and latitude"},
    {"id,x (px),y (px)\na,1,2\n", "error: in:2: the unit of x, '(px)', is none of"},
    {"Nom,Est,Nord\na,1,2\n", "error: in:1: the header names neither 'x' and 'y'"},
    {"id\tx\ty\na\t1,200\t950\n", "error: in:2: the ',' in '1,200' could be a decimal mark or"},
    {"id;x;y\na;1.200;950\n", "error: in:2: the '.' in '1.200' could be a decimal mark or"},
    {"id;x;y\na;1,200;950\n", "a(1.2,950,0) |"},
    {"id;x;y\na;0,5;1\nb;1.200;1\n", "error: in:3: '1.200' here and '0,5' on line 2 mix"},
    {"id;x;y\na;1 200;1\n", "error: in:2: '1 200' is not one plain number"},
    {"PK\x03\x04\x9C", "if it is a spreadsheet or an archive, save it as CSV"},
};

START_TEST(what_is_unusual_is_read_or_told)
{
    assert_outcome_has(TOLD[_i], NO_OPTIONS);
}
END_TEST

START_TEST(format_takes_unknown_columns_in_order)
{
    assert_outcome_has((source_case){"1,21,5,23,5\n", "in:1: 5 fields are more than 'id x y z'"},
                       (source_options){.format = SOURCE_positions});
    assert_outcome_has((source_case){"Nom,Est,Nord\na,1,2\n", "a(1,2,0) | ! in:1: "},
                       (source_options){.format = SOURCE_positions});
}
END_TEST

static const struct {
    const char *encoding;
    const char *name;
    const char *refusal; /* without the attribute; NULL if the file has a byte-order mark */
} ENCODED[] = {
    {"UTF-16", "Salón ß", NULL},
    {"UTF-32", "Salón ß", NULL},
    {"UTF-16LE", "Salón ß", "error: in:1: this is not text in UTF-8; set 'encoding'"},
    {"UTF-16BE", "Salón ß", "error: in:1: this is not text in UTF-8; set 'encoding'"},
    {"ISO-8859-15", "Salón €", "error: in:2: this is not text in UTF-8; set 'encoding'"},
    {"windows-1251", "Кухня", "error: in:2: this is not text in UTF-8; set 'encoding'"},
    {"Shift_JIS", "台所", "error: in:2: this is not text in UTF-8; set 'encoding'"},
};

START_TEST(a_mark_or_the_attribute_gives_the_encoding)
{
    const char *refusal = ENCODED[_i].refusal;
    size_t size = 0;
    g_autofree char *text = g_strdup_printf("id;x;y\r\n%s;1;2\r\n", ENCODED[_i].name);
    g_autofree char *expected = g_strdup_printf("%s(1,2,0) |", ENCODED[_i].name);
    g_autofree char *bytes = g_convert(text, -1, ENCODED[_i].encoding, "UTF-8", NULL, &size, NULL);
    g_autofree char *untold = outcome_of_bytes(bytes, size, NO_OPTIONS);
    ASSERT_CONTAINS(untold, refusal != NULL ? refusal : expected);
    g_autofree char *told = outcome_of_bytes(
        bytes, size,
        (source_options){.encoding = refusal != NULL ? ENCODED[_i].encoding : "KOI8-R"});
    ck_assert_str_eq(told, expected);
}
END_TEST

START_TEST(an_encoding_holds_for_each_file_or_is_refused)
{
    assert_outcome((source_case){"\xE0 b\n", "а(1,2,0) b(3,4,0) | а>b 0, b>а 0"},
                   (source_options){.encoding = "CP1251", .positions = "\xE0 1 2\nb 3 4\n"});
    assert_outcome_has((source_case){"a b\n", "error: in: the encoding 'runes' is none of"},
                       (source_options){.encoding = "runes"});
    assert_outcome_has((source_case){"a b\nb \x81\n", "error: in:2: this is not text in CP1252"},
                       (source_options){.encoding = "CP1252"});
    assert_outcome_has((source_case){"a b\nb \x91", "error: in:2: this is not text in Shift_JIS"},
                       (source_options){.encoding = "Shift_JIS"});
}
END_TEST

static void append_gzip(GByteArray *packed, const char *text, size_t size)
{
    g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, 1);
    uint8_t output[1 << 14];
    size_t used = 0;
    size_t made = 0;
    ck_assert_int_eq(g_converter_convert(G_CONVERTER(gzip), text, size, output, sizeof output,
                                         G_CONVERTER_INPUT_AT_END, &used, &made, NULL),
                     G_CONVERTER_FINISHED);
    g_byte_array_append(packed, output, made);
}

START_TEST(gzip_is_read_whole_or_refused)
{
    g_autoptr(GByteArray) packed = g_byte_array_new();
    append_gzip(packed, "a 0.5 2\n", 8);
    append_gzip(packed, "b 10 -3.25\n", 11);
    g_autofree char *whole = outcome_of_bytes(packed->data, packed->len, NO_OPTIONS);
    ck_assert_str_eq(whole, CLEAN);
    g_autofree char *cut = outcome_of_bytes(packed->data, packed->len - 3, NO_OPTIONS);
    ck_assert_str_eq(cut, "error: in: the gzip data is cut short");
    packed->data[packed->len - 6] ^= 1U;
    g_autofree char *damaged = outcome_of_bytes(packed->data, packed->len, NO_OPTIONS);
    ck_assert_str_eq(damaged, "error: in: the gzip data is damaged");
}
END_TEST

START_TEST(gzip_has_a_limit)
{
    g_autofree char *mebibyte = g_strnfill(1U << 20U, '\n');
    g_autoptr(GByteArray) member = g_byte_array_new();
    g_autoptr(GByteArray) packed = g_byte_array_new();
    append_gzip(member, mebibyte, strlen(mebibyte));
    for (uint32_t i = 0; i <= TEXT_MAX_UNPACKED_MIB; i++) {
        g_byte_array_append(packed, member->data, member->len);
    }
    g_autofree char *outcome = outcome_of_bytes(packed->data, packed->len, NO_OPTIONS);
    ck_assert_str_eq(outcome,
                     "error: in: unpacks to more than the limit of 64 MiB; unpack it first");
}
END_TEST

START_TEST(a_line_has_a_limit)
{
    g_autofree char *note = g_strnfill(ROW_MAX_BYTES - strlen("a,1,2,"), 'n');
    g_autofree char *at_limit = g_strconcat("id,x,y,note\na,1,2,", note, "\n", NULL);
    g_autofree char *past = g_strconcat("id,x,y,note\na,1,2,", note, "é\n", NULL);
    assert_outcome_has((source_case){at_limit, "a(1,2,0) |"}, NO_OPTIONS);
    assert_outcome_has((source_case){past, "in:2: the line is longer than the limit of 65536"},
                       NO_OPTIONS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_saved_file_gives_the_clean_result, 0,
                        PCO_COUNT(AS_PEOPLE_SAVE_IT));
    tcase_add_loop_test(tests, what_is_unusual_is_read_or_told, 0, PCO_COUNT(TOLD));
    tcase_add_test(tests, format_takes_unknown_columns_in_order);
    tcase_add_loop_test(tests, a_mark_or_the_attribute_gives_the_encoding, 0, PCO_COUNT(ENCODED));
    tcase_add_test(tests, an_encoding_holds_for_each_file_or_is_refused);
    tcase_add_test(tests, gzip_is_read_whole_or_refused);
    tcase_add_test(tests, gzip_has_a_limit);
    tcase_add_test(tests, a_line_has_a_limit);
}
