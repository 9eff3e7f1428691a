/* XML as people save it, and its limits. */
#include "formats/xml/xml.h"
#include "support/xml_cases.h"

#define CONTENT "<a>\r\n<b name='Zoë &amp; co'/></a>"
#define DECLARED(encoding) "<?xml version='1.0' encoding='" encoding "'?>"
#define MARK "\xEF\xBB\xBF"
#define TENFOLD(name, inner)                                                                       \
    "<!ENTITY " name " '&" inner ";&" inner ";&" inner ";&" inner ";&" inner ";&" inner ";&" inner \
    ";&" inner ";&" inner ";&" inner ";'>"
#define LAUGHS                                                                                     \
    "<!DOCTYPE a [<!ENTITY a 'laugh'>" TENFOLD("b", "a") TENFOLD("c", "b") TENFOLD("d", "c")       \
        TENFOLD("e", "d") TENFOLD("f", "e") TENFOLD("g", "f") TENFOLD("h", "g")                    \
            TENFOLD("i", "h") "]>"

static const struct {
    const char *encoding;
    const char *text;
    bool needs_attribute;
} SAVED[] = {
    {"UTF-8", CONTENT, false},
    {"UTF-8", MARK DECLARED("UTF-8") CONTENT, false},
    {"UTF-8", "  " DECLARED("UTF-16") CONTENT "\x1A", false},
    {"UTF-8", DECLARED("ISO-8859-1") CONTENT, false},
    {"UTF-16LE", MARK DECLARED("UTF-8") CONTENT, false},
    {"UTF-16BE", MARK CONTENT, false},
    {"UTF-16LE", CONTENT, true},
    {"UTF-32LE", MARK CONTENT, false},
    {"ISO-8859-1", CONTENT, true},
    {"ISO-8859-1", DECLARED("UTF-8") CONTENT, true},
    {"MACINTOSH", DECLARED("macintosh") CONTENT, false},
    {"UTF-8", "<!DOCTYPE a SYSTEM 'absent.dtd'><!--- note -->" CONTENT, false},
    {"UTF-8", "<!DOCTYPE a [<!ENTITY z 'Zo&#235;'>]><a>\n<b name=\"&z; &#38; co\"></b></a>", false},
    {"UTF-8", "\n<a>\r<b name='Zoë &amp; co'/></a>", false},
    {"UTF-16LE", DECLARED("UTF-16LE") CONTENT, false},
    {"ISO-8859-1", DECLARED("ISO-8859-1") CONTENT, false},
};

static const xml_case BAD[] = {
    {"", "the file is empty"},
    {" \n", "the file is empty"},
    {"id,x,y", "f.xml:1: this is not XML"},
    {"\n<a>\n<b></a>", "f.xml:3: broken XML: Opening and ending tag mismatch"},
    {"<a>\n<b>", "the file ends inside the <b> of line 2"},
    {"<a>\n<b c='\xE9t\xE9'/></a>", "f.xml:2: this is not text in UTF-8; name its encoding"},
    {"<a b='R&D'/>", "write & as &amp;"},
    {"<a b='1' b='2'/>", "Attribute b redefined"},
    {"<!DOCTYPE a SYSTEM 'absent.dtd'><a b='&eacute;'/>", "unknown entity '&eacute;'"},
    {"<!DOCTYPE a [<!ENTITY e SYSTEM 'other.txt'>]><a>&e;</a>", "'e' is an external"},
    {"<!DOCTYPE a [<!ENTITY % e SYSTEM 'other.dtd'>%e;]><a/>", "'e' is an external"},
    {"<!DOCTYPE a [<!ENTITY e '<b/>'>]><a>&e;</a>", "may hold only text"},
    {"<!DOCTYPE a [<!ATTLIST a b CDATA '1'>]><a/>", "such defaults are not read"},
    {"<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", "entities refer to themselves"},
    {LAUGHS "<a>&i;</a>", "the limit of 8 MiB"},
    {LAUGHS "<a b='&i;'/>", "the limit of 8 MiB"},
};

static const struct {
    const char *start;
    const char *piece;
    uint32_t count;
    const char *expected;
} EXCESSIVE[] = {
    {"", "<a>", XML_LIMIT_DEPTH + 1, "deeper than the limit of 100"},
    {"<a", " b=''", 1 << 20, "limit of 1000 attributes"},
    {"<!DOCTYPE a [", "<!ENTITY e 'xy'>", 1 << 13, "DOCTYPE over the limit of 64 KiB"},
    {"<a b='", "sixteen letters.", (1 << 19) + (1 << 10), "over the limit of 8 MiB"},
    {"<a>", "<b/><b/><b/><b/>", XML_LIMIT_ELEMENTS / 4, "limit of 8388608 elements"},
};

START_TEST(every_way_to_save_gives_the_same_tree)
{
    size_t size = 0;
    char *saved = g_convert(SAVED[_i].text, -1, SAVED[_i].encoding, "UTF-8", NULL, &size, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(saved, size);
    g_autoptr(xml_document) document = NULL;
    if (SAVED[_i].needs_attribute) {
        ck_assert_int_eq(xml_read("f.xml", bytes, NULL, &document, NULL), PCO_BAD_INPUT);
    }
    /* A file that tells its own encoding is deaf to the attribute. */
    const char *encoding = SAVED[_i].needs_attribute ? SAVED[_i].encoding : "KOI8-R";
    ASSERT_OK(xml_read("f.xml", bytes, encoding, &document, &error));
    ck_assert_uint_eq(document->elements->len, 2);
    ck_assert_str_eq(xml_attribute(document->root->children, "name"), "Zoë & co");
    ck_assert_uint_eq(document->root->children->line, 2);
}
END_TEST

static void assert_not_read(const char *text, const char *expected)
{
    g_autoptr(GBytes) bytes = bytes_of_text(text);
    xml_document *document = NULL;
    pco_error error = {0};
    ck_assert_int_eq(xml_read("f.xml", bytes, NULL, &document, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, expected);
}

START_TEST(refuses_broken_files_and_outside_references)
{
    assert_not_read(BAD[_i].text, BAD[_i].expected);
}
END_TEST

static GString *repeated(const char *start, const char *piece, uint32_t count)
{
    GString *text = g_string_new(start);
    for (uint32_t index = 0; index < count; index++) {
        g_string_append(text, piece);
    }
    return text;
}

START_TEST(names_the_limit_that_is_passed)
{
    g_autoptr(GString) text =
        repeated(EXCESSIVE[_i].start, EXCESSIVE[_i].piece, EXCESSIVE[_i].count);
    assert_not_read(text->str, EXCESSIVE[_i].expected);
}
END_TEST

START_TEST(a_tag_may_have_as_many_attributes_as_the_limit)
{
    g_autoptr(GString) text = g_string_new("<a/>");
    for (uint32_t index = 0; index < XML_LIMIT_ATTRIBUTES; index++) {
        g_autofree char *attribute = g_strdup_printf(" b%u=''", index);
        g_string_insert(text, 2, attribute);
    }
    g_autoptr(GBytes) bytes = bytes_of_text(text->str);
    g_autoptr(xml_document) document = NULL;
    ASSERT_OK(xml_read("f.xml", bytes, NULL, &document, &error));
    assert_not_read(g_string_insert(text, 2, " c=''")->str, "limit of 1000 attributes");
}
END_TEST

START_TEST(limits_different_names)
{
    g_autoptr(GString) text = g_string_new("<a>");
    for (uint32_t index = 0; index < 2 * XML_LIMIT_NAMES; index++) {
        g_string_append_printf(text, "<b%u/>", index);
    }
    assert_not_read(text->str, "limit of 10000 different names");
}
END_TEST

/* libxml2's own tree stops counting at 65,535. */
START_TEST(counts_lines_in_long_files)
{
    g_autoptr(GString) text = repeated("<a>", "<b\n/>", 70000);
    g_autoptr(GBytes) bytes = bytes_of_text(g_string_append(text, "</a>")->str);
    g_autoptr(xml_document) document = NULL;
    ASSERT_OK(xml_read("f.xml", bytes, NULL, &document, &error));
    uint32_t right = 0;
    for (const xml_element *child = document->root->children; child != NULL; child = child->next) {
        right += child->line == right + 1 ? 1 : 0;
    }
    ck_assert_uint_eq(right, 70000);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_way_to_save_gives_the_same_tree, 0, PCO_COUNT(SAVED));
    tcase_add_loop_test(tests, refuses_broken_files_and_outside_references, 0, PCO_COUNT(BAD));
    tcase_add_loop_test(tests, names_the_limit_that_is_passed, 0, PCO_COUNT(EXCESSIVE));
    tcase_add_test(tests, a_tag_may_have_as_many_attributes_as_the_limit);
    tcase_add_test(tests, limits_different_names);
    tcase_add_test(tests, counts_lines_in_long_files);
}
