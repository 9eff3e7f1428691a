#include "formats/json.h"

#include "base/error.h"
#include "base/words.h"

#include <string.h>

static GString *without_nan(text_cursor text)
{
    GString *plain = g_string_sized_new((size_t)(text.end - text.next));
    bool in_string = false;
    for (const char *next = text.next; next < text.end; next++) {
        if (!in_string && text.end - next >= 3 && memcmp(next, "NaN", 3) == 0) {
            g_string_append(plain, "null");
            next += 2;
            continue;
        }
        g_string_append_c(plain, *next);
        if (*next == '\\' && next + 1 < text.end) {
            g_string_append_c(plain, *++next);
        } else if (*next == '"') {
            in_string = !in_string;
        }
    }
    return plain;
}

bool json_next_member(json_entry *at)
{
    json_t *object = (json_t *)at->of;
    at->member =
        at->number++ == 0 ? json_object_iter(object) : json_object_iter_next(object, at->member);
    at->key = json_object_iter_key(at->member);
    at->value = json_object_iter_value(at->member);
    return at->member != NULL;
}

bool json_next(json_entry *at)
{
    at->value = json_array_get(at->of, at->number);
    return json_is_array(at->of) ? at->number++ < json_array_size(at->of) : json_next_member(at);
}

static size_t count_entries(const json_t *column)
{
    return json_array_size(column) + json_object_size(column);
}

/* Whether the root is a table by its columns, as pandas writes one: {"x": {"0": 1, "1": 5}, ...}.
 */
static bool has_columns(const json_t *root)
{
    const bool is_of_links =
        json_member(root, COLUMN_FROM) != NULL && json_member(root, COLUMN_TO) != NULL;
    const json_t *first = json_member(root, is_of_links ? COLUMN_FROM : COLUMN_X);
    first = first != NULL ? first : json_member(root, COLUMN_LATITUDE);
    for (json_entry column = {.of = root}; json_next_member(&column);) {
        /* Nodes that are named x and y, or u and v, stand among others that are not titles. */
        const bool is_node = strlen(column.key) == 1 && strchr("xyzXYZ", *column.key) == NULL;
        if (is_node || first == NULL || json_typeof(column.value) != json_typeof(first) ||
            count_entries(column.value) != count_entries(first)) {
            return false;
        }
    }
    return count_entries(first) > 0 && json_member(first, COLUMN_X) == NULL;
}

static json_t *as_records(const json_t *root)
{
    json_t *records = json_array();
    for (json_entry column = {.of = root}; json_next_member(&column);) {
        for (json_entry row = {.of = column.value}; json_next(&row);) {
            if (row.number > json_array_size(records)) {
                json_array_append_new(records, json_object());
            }
            json_object_set(json_array_get(records, row.number - 1), column.key,
                            (json_t *)row.value);
        }
    }
    return records;
}

pco_status json_read(const char *path, text_cursor text, json_t **root, pco_error *error)
{
    if (text.end - text.next > JSON_MAX_MIB << 20) {
        return error_set(error, PCO_BAD_INPUT, "%s: larger than the limit of %d MiB for JSON", path,
                         JSON_MAX_MIB);
    }
    json_error_t problem;
    g_autoptr(GString) plain = without_nan(text);
    *root = json_loadb(plain->str, plain->len, JSON_REJECT_DUPLICATES, &problem);
    if (has_columns(*root)) {
        json_t *columns = *root;
        *root = as_records(columns);
        json_decref(columns);
    }
    return *root != NULL ? PCO_OK
                         : error_set(error, PCO_BAD_INPUT, "%s:%d: broken JSON: %s", path,
                                     problem.line, problem.text);
}

char *json_as_text(const json_t *value)
{
    if (value == NULL || json_is_null(value)) {
        return value == NULL ? NULL : g_strdup("");
    }
    if (json_is_string(value)) {
        return g_strstrip(g_strdup(json_string_value(value)));
    }
    if (json_is_real(value)) {
        return g_strdup(number_exact(json_real_value(value)).text);
    }
    char *dumped = json_dumps(value, JSON_ENCODE_ANY);
    char *text = g_strdup(dumped != NULL ? dumped : "");
    free(dumped);
    return text;
}

const json_t *json_member(const json_t *object, column_role role)
{
    /* The usual names are tried first, for speed. */
    const char *const usual[COLUMN_ROLES] = {
        [COLUMN_NAME] = "id", [COLUMN_FROM] = "source", [COLUMN_TO] = "target"};
    const json_t *best = usual[role] != NULL ? json_object_get(object, usual[role]) : NULL;
    if (best != NULL) {
        return best;
    }
    uint32_t rank = UINT32_MAX;
    for (json_entry at = {.of = object}; json_next_member(&at);) {
        const column_meaning meaning = column_understand(at.key);
        if (meaning.role == role && meaning.rank < rank) {
            best = at.value;
            rank = meaning.rank;
        }
    }
    return best;
}

void json_take_graph_values(const json_t *object, collector *into)
{
    for (json_entry at = {.of = object}; json_next(&at);) {
        /* NetworkX's adjacency and Cytoscape layouts list them as pairs. */
        const char *title =
            at.key != NULL ? at.key : json_string_value(json_array_get(at.value, 0));
        const json_t *value = at.key != NULL ? at.value : json_array_get(at.value, 1);
        if (title == NULL || value == NULL) {
            continue;
        }
        if (words_contain("graph data attributes metadata properties", title)) {
            json_take_graph_values(value, into);
        } else if (column_understand(title).role == COLUMN_CRS) {
            g_autofree char *text = json_as_text(value);
            collect_graph_value(into, title, text);
        }
    }
}

pco_status json_take_fields(const json_t *object, field_reader *fields, field_owner owner,
                            const char *skipped, pco_error *error)
{
    const json_t *name = json_member(object, owner == OF_NODE ? COLUMN_NAME : COLUMN_FROM);
    const json_t *other_name = owner == OF_NODE ? NULL : json_member(object, COLUMN_TO);
    for (json_entry at = {.of = object}; json_next_member(&at);) {
        if (json_is_object(at.value) && owner == OF_NODE &&
            words_contain("pos position location coordinates", at.key)) {
            TRY(json_take_fields(at.value, fields, owner, "", error));
        } else if (at.value != name && at.value != other_name && !words_contain(skipped, at.key)) {
            const bool is_text = !json_is_object(at.value) || g_str_equal(at.key, "crs");
            g_autofree char *text = is_text ? json_as_text(at.value) : NULL;
            TRY(fields_take(fields, owner, at.key, text, error));
        }
    }
    return PCO_OK;
}
