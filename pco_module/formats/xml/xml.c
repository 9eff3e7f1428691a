/* Builds the tree from libxml2's events. None of libxml2's own handlers is installed, so nothing
 * here can load a DTD or an external entity. Entities that the DOCTYPE declares are kept apart, and
 * the text that they expand to is counted at each use.
 *
 * libxml2 reports a tag or a DOCTYPE only once it has read all of it, which takes time in the
 * square of the attributes or names in it. So the limits on those are checked each time that
 * libxml2 asks for another few kilobytes of input, and a file that is past one gets no more. */
#include "formats/xml/xml.h"

#include "base/words.h"
#include "formats/text.h"

#include <libxml/parser.h>
#include <string.h>

/* The fields that libxml2 gives for each attribute. */
enum { FIELD_NAME, FIELD_PREFIX, FIELD_URI, FIELD_VALUE, FIELD_END, FIELDS };

/* What a reference counts as beyond its text, so that empty entities cannot repeat for ever. */
enum { REFERENCE_COST = 16 };

typedef struct {
    xmlParserCtxt *context;
    xmlDoc *entities;
    const char *unread;
    size_t unread_size;
    size_t since_tag;  /* bytes given to libxml2 since it reported a tag */
    size_t in_doctype; /* ... and while it was inside the DOCTYPE */
    size_t expanded;
    uint32_t skipped_lines;
    const char *path;
    xml_document *document;
    uint32_t depth;
    xml_element *open[XML_LIMIT_DEPTH + 1];
    xml_element *newest[XML_LIMIT_DEPTH + 1]; /* the last child so far, at each depth */
    GString *text;
    pco_status status;
    pco_error *error;
} parser;

static uint32_t current_line(const parser *state)
{
    return (uint32_t)state->context->inputTab[0]->line + state->skipped_lines;
}

/* The parser then winds down by itself, as it gets no more input. */
G_GNUC_PRINTF(2, 3) static void fail(parser *state, const char *format, ...)
{
    if (state->status == PCO_OK) {
        TEXT_FORMAT(cause, format);
        state->status = error_set(state->error, PCO_BAD_INPUT, "%s:%u: %s", state->path,
                                  current_line(state), cause);
    }
}

static void check_attribute_count(parser *state, int count)
{
    if (count > XML_LIMIT_ATTRIBUTES) {
        fail(state, "more than the limit of %d attributes in a tag", XML_LIMIT_ATTRIBUTES);
    }
}

static void check_progress(parser *state)
{
    /* libxml2's array of a tag's attributes is never four times as long as it has to be.
     * No function gives its length. */
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS
    check_attribute_count(state, state->context->maxatts / (4 * FIELDS));
    G_GNUC_END_IGNORE_DEPRECATIONS
    if (xmlDictSize(state->context->dict) > XML_LIMIT_NAMES) {
        fail(state, "more than the limit of %d different names of elements and attributes",
             XML_LIMIT_NAMES);
    } else if (state->in_doctype > XML_LIMIT_DOCTYPE_KIB << 10) {
        fail(state, "a DOCTYPE over the limit of %d KiB", XML_LIMIT_DOCTYPE_KIB);
    } else if (state->since_tag > XML_LIMIT_TAG_MIB << 20) {
        fail(state, "a tag or text over the limit of %d MiB", XML_LIMIT_TAG_MIB);
    }
}

static int give_input(void *data, char *buffer, int capacity)
{
    parser *state = data;
    /* Some versions of libxml2 ask for input while they make the context. */
    if (state->context != NULL) {
        check_progress(state);
    }
    const size_t count = state->status == PCO_OK ? MIN(state->unread_size, (size_t)capacity) : 0;
    memcpy(buffer, state->unread, count);
    state->unread += count;
    state->unread_size -= count;
    state->since_tag += count;
    state->in_doctype += state->context != NULL && state->context->inSubset != 0 ? count : 0;
    return (int)count;
}

static void refuse_expansion(parser *state)
{
    fail(state, "entities refer to themselves, nest too deeply, or expand past the limit of %d MiB",
         XML_LIMIT_ENTITY_MIB);
}

#if LIBXML_VERSION >= 21200
typedef const xmlError reported_error;
#else
typedef xmlError reported_error;
#endif

static void on_error(void *data, reported_error *problem)
{
    parser *state = data;
    const xml_element *open = state->open[state->depth];
    const char *message = problem->message == NULL ? "" : problem->message;
    /* From 2.11, libxml2 has a limit of its own on what entities expand to. */
    if (problem->code == XML_ERR_ENTITY_LOOP || strstr(message, "amplification") != NULL) {
        refuse_expansion(state);
    } else if (problem->code == XML_WAR_UNDECLARED_ENTITY ||
               problem->code == XML_ERR_UNDECLARED_ENTITY) {
        fail(state, "unknown entity '&%s;'; write the character itself, or a plain & as &amp;",
             problem->str1 == NULL ? "" : problem->str1);
    } else if (problem->code == XML_ERR_DOCUMENT_EMPTY) {
        fail(state, "this is not XML: an opening tag should come here");
    } else if (problem->code == XML_ERR_TAG_NOT_FINISHED && open != NULL) {
        fail(state, "broken XML: the file ends inside the <%s> of line %u", open->name, open->line);
    } else if (problem->code == XML_ERR_ENTITYREF_SEMICOL_MISSING ||
               strstr(message, "EntityRef") != NULL) {
        fail(state, "broken XML: write & as &amp;");
    } else if (strstr(message, "UTF-8") != NULL) {
        fail(state, "this is not text in UTF-8; name its encoding in the first line, as in <?xml "
                    "version=\"1.0\" encoding=\"windows-1252\"?>, or set 'encoding'");
    } else if (problem->level == XML_ERR_FATAL) {
        fail(state, "broken XML: %.*s", (int)strcspn(message, "\n"), message);
    }
}

static void on_entity_declaration(void *data, const xmlChar *name, int type,
                                  const xmlChar *public_id, const xmlChar *system_id,
                                  xmlChar *content)
{
    parser *state = data;
    if (type != XML_INTERNAL_GENERAL_ENTITY || public_id != NULL || system_id != NULL) {
        fail(state, "'%s' is an external or a parameter entity, and those are not read", name);
    } else if (xmlStrchr(content, '<') != NULL) {
        fail(state, "the entity '%s' holds tags; an entity may hold only text", name);
    } else if (xmlGetDocEntity(state->entities, name) == NULL) {
        xmlAddDocEntity(state->entities, name, type, NULL, NULL, content);
    }
}

static xmlEntity *on_entity_use(void *data, const xmlChar *name)
{
    parser *state = data;
    xmlEntity *entity = xmlGetDocEntity(state->entities, name);
    state->expanded += entity == NULL ? 0 : (size_t)entity->length + REFERENCE_COST;
    if (state->expanded > XML_LIMIT_ENTITY_MIB << 20) {
        refuse_expansion(state);
    }
    return state->status == PCO_OK ? entity : NULL;
}

/* A default would be copied into every element, which is one more way to expand. */
static void on_attribute_declaration(void *data, const xmlChar *element, const xmlChar *name,
                                     G_GNUC_UNUSED int type, G_GNUC_UNUSED int presence,
                                     const xmlChar *fallback, xmlEnumeration *choices)
{
    xmlFreeEnumeration(choices);
    if (fallback != NULL) {
        fail(data, "the DOCTYPE gives '%s' of <%s> a default, and such defaults are not read", name,
             element);
    }
}

/* The parser stands at the end of a tag, which may span lines. */
static uint32_t line_of_tag(const parser *state)
{
    const xmlParserInput *input = state->context->inputTab[0];
    const char *end = (const char *)input->cur;
    const char *start = end;
    while (start > (const char *)input->base && *--start != '<') {
        /* Back to where it opens. */
    }
    return current_line(state) -
           (*start == '<' ? text_count_lines(start, (size_t)(end - start)) : 0);
}

static xml_element *new_element(parser *state, const xmlChar *name, int count,
                                const xmlChar **fields)
{
    GStringChunk *strings = state->document->strings;
    xml_element *element = g_malloc0(sizeof *element + (2 * (size_t)count + 1) * sizeof(char *));
    g_ptr_array_add(state->document->elements, element);
    element->name = g_string_chunk_insert_const(strings, (const char *)name);
    element->text = "";
    element->path = state->path;
    element->parent = state->open[state->depth];
    element->line = line_of_tag(state);
    const char **slot = element->attributes;
    for (int index = 0; index < count; index++, fields += FIELDS) {
        if (fields[FIELD_PREFIX] == NULL) {
            *slot++ = g_string_chunk_insert_const(strings, (const char *)fields[FIELD_NAME]);
            *slot++ = g_string_chunk_insert_len(strings, (const char *)fields[FIELD_VALUE],
                                                fields[FIELD_END] - fields[FIELD_VALUE]);
        }
    }
    return element;
}

/* Of text that child elements split, the first piece is kept. */
static void keep_text(parser *state)
{
    xml_element *element = state->open[state->depth];
    const char *text = g_strstrip(state->text->str);
    if (element != NULL && element->text[0] == '\0' && text[0] != '\0') {
        element->text = g_string_chunk_insert(state->document->strings, text);
    }
    g_string_truncate(state->text, 0);
    state->since_tag = 0;
}

static void on_start(void *data, const xmlChar *name, G_GNUC_UNUSED const xmlChar *prefix,
                     G_GNUC_UNUSED const xmlChar *uri, G_GNUC_UNUSED int namespace_count,
                     G_GNUC_UNUSED const xmlChar **namespaces, int attribute_count,
                     G_GNUC_UNUSED int default_count, const xmlChar **fields)
{
    parser *state = data;
    if (state->depth == XML_LIMIT_DEPTH) {
        fail(state, "elements nest deeper than the limit of %d", XML_LIMIT_DEPTH);
    } else if (state->document->elements->len == XML_LIMIT_ELEMENTS) {
        fail(state, "more than the limit of %d elements", XML_LIMIT_ELEMENTS);
    }
    check_attribute_count(state, attribute_count);
    if (state->status != PCO_OK) {
        return;
    }
    keep_text(state);
    xml_element *element = new_element(state, name, attribute_count, fields);
    if (state->depth == 0) {
        state->document->root = element;
    } else if (state->newest[state->depth] == NULL) {
        state->open[state->depth]->children = element;
    } else {
        state->newest[state->depth]->next = element;
    }
    state->newest[state->depth++] = element;
    state->open[state->depth] = element;
    state->newest[state->depth] = NULL;
}

static void on_end(void *data, G_GNUC_UNUSED const xmlChar *name,
                   G_GNUC_UNUSED const xmlChar *prefix, G_GNUC_UNUSED const xmlChar *uri)
{
    parser *state = data;
    if (state->status == PCO_OK) {
        keep_text(state);
        state->depth--;
    }
}

static void on_text(void *data, const xmlChar *text, int length)
{
    parser *state = data;
    g_string_append_len(state->text, (const char *)text, length);
}

static void parse(parser *state, bool is_decoded)
{
    xmlSAXHandler handlers = {.initialized = XML_SAX2_MAGIC,
                              .serror = on_error,
                              .entityDecl = on_entity_declaration,
                              .getEntity = on_entity_use,
                              .attributeDecl = on_attribute_declaration,
                              .startElementNs = on_start,
                              .endElementNs = on_end,
                              .characters = on_text,
                              .ignorableWhitespace = on_text};
    xmlInitParser();
    state->context =
        xmlCreateIOParserCtxt(&handlers, state, give_input, NULL, state, XML_CHAR_ENCODING_NONE);
    if (state->context == NULL) {
        state->status = error_set(state->error, PCO_FAILED, "%s: out of memory", state->path);
        return;
    }
    state->entities = xmlNewDoc(NULL);
    xmlCreateIntSubset(state->entities, NULL, NULL, NULL);
    /* Our limits replace libxml2's, which refuse some sound files and name no figure. */
    xmlCtxtUseOptions(state->context, XML_PARSE_HUGE | XML_PARSE_NONET | XML_PARSE_NOENT |
                                          (is_decoded ? XML_PARSE_IGNORE_ENC : 0));
    if (xmlParseDocument(state->context) != 0 || state->document->root == NULL) {
        fail(state, "broken XML");
    }
    xmlFreeDoc(state->context->myDoc);
    xmlFreeParserCtxt(state->context);
    xmlFreeDoc(state->entities);
}

static pco_status read_tree(const char *path, GBytes *text, bool is_decoded,
                            xml_document **document, pco_error *error)
{
    g_autoptr(xml_document) tree = g_new0(xml_document, 1);
    tree->elements = g_ptr_array_new_with_free_func(g_free);
    tree->strings = g_string_chunk_new(1 << 14);
    g_autoptr(GString) pending = g_string_new(NULL);
    parser state = {.path = g_string_chunk_insert(tree->strings, path),
                    .document = tree,
                    .text = pending,
                    .error = error};
    state.unread = g_bytes_get_data(text, &state.unread_size);
    /* XML forbids space before its declaration, but pasted files have it. Old tools end a file with
     * Ctrl-Z. */
    for (; state.unread_size > 0 && g_ascii_isspace(*state.unread); state.unread_size--) {
        state.skipped_lines += *state.unread++ == '\n' ? 1 : 0;
    }
    if (state.unread_size == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: the file is empty", path);
    }
    state.unread_size -= state.unread[state.unread_size - 1] == '\x1A' ? 1 : 0;
    parse(&state, is_decoded);
    *document = state.status == PCO_OK ? g_steal_pointer(&tree) : NULL;
    return state.status;
}

pco_status xml_read(const char *path, GBytes *bytes, const char *encoding, xml_document **document,
                    pco_error *error)
{
    /* The declaration counts only for bytes that are not Unicode, because editors save a file as
     * Unicode and leave its declaration as it was. */
    g_autoptr(GBytes) text = NULL;
    if (text_decode(path, bytes, NULL, &text, NULL) != PCO_OK) {
        const pco_status status = read_tree(path, bytes, false, document, error);
        if (status == PCO_OK || text_decode(path, bytes, encoding, &text, NULL) != PCO_OK) {
            return status;
        }
    }
    return read_tree(path, text, true, document, error);
}

void xml_document_free(xml_document *document)
{
    if (document != NULL) {
        g_ptr_array_unref(document->elements);
        g_string_chunk_free(document->strings);
        g_free(document);
    }
}

bool xml_is(const xml_element *element, const char *name)
{
    return strcmp(element->name, name) == 0;
}

bool xml_is_any(const xml_element *element, const char *names)
{
    return words_contain(names, element->name);
}

const char *xml_attribute(const xml_element *element, const char *name)
{
    for (const char *const *pair = element->attributes; *pair != NULL; pair += 2) {
        if (strcmp(pair[0], name) == 0) {
            return pair[1];
        }
    }
    return NULL;
}

static const xml_element *first_named(const xml_element *from, const char *name)
{
    while (from != NULL && !xml_is(from, name)) {
        from = from->next;
    }
    return from;
}

const xml_element *xml_child(const xml_element *element, const char *name)
{
    return element != NULL ? first_named(element->children, name) : NULL;
}

const xml_element *xml_next(const xml_element *element)
{
    return first_named(element->next, element->name);
}

pco_status xml_require(const xml_element *element, const char *name, const char **value,
                       pco_error *error)
{
    *value = xml_attribute(element, name);
    return *value != NULL ? PCO_OK
                          : error_set(error, PCO_BAD_INPUT, "<%s> lacks the attribute '%s'",
                                      element->name, name);
}

pco_status xml_locate(const xml_element *element, pco_status status, pco_error *error)
{
    return status == PCO_OK
               ? PCO_OK
               : error_prefix(error, PCO_BAD_INPUT, "%s:%u", element->path, element->line);
}
