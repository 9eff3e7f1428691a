/* The values of one node or link, from the titles and texts that a file gives them. */
#include "base/error.h"
#include "base/quantity.h"
#include "formats/collector.h"
#include "formats/crs.h"
#include "formats/simgrid/schema.h"
#include "formats/tokens.h"

#include <math.h>
#include <string.h>

static const char *const NAMES[COLUMN_ROLES] = {[COLUMN_X] = "x",
                                                [COLUMN_Y] = "y",
                                                [COLUMN_Z] = "z",
                                                [COLUMN_LATITUDE] = "latitude",
                                                [COLUMN_LONGITUDE] = "longitude",
                                                [COLUMN_POINT] = "position",
                                                [COLUMN_CRS] = "crs",
                                                [COLUMN_LATENCY] = "latency",
                                                [COLUMN_LOSS] = "loss",
                                                [COLUMN_PDR] = "pdr",
                                                [COLUMN_DELAY] = "delay"};

typedef struct {
    column_meaning meaning;
    bool is_noted[2];
} known_title;

void fields_init(field_reader *fields)
{
    *fields =
        (field_reader){.meaning_of = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                       .delays = g_string_chunk_new(256)};
    for (uint32_t role = 0; role < COLUMN_ROLES; role++) {
        fields->defaults.numbers[role] = (double)NAN;
    }
    fields_pop(fields);
}

void fields_clear(field_reader *fields)
{
    g_hash_table_unref(fields->meaning_of);
    g_string_chunk_free(fields->delays);
    g_free(fields->crs);
}

field_values fields_pop(field_reader *fields)
{
    const field_values values = fields->values;
    fields->values = fields->defaults;
    memset(fields->ranks, 0xFF, sizeof fields->ranks);
    return values;
}

void fields_keep_as_defaults(field_reader *fields)
{
    fields->defaults = fields->values;
    fields_pop(fields);
}

/* The symbol of the value's unit, else its title's; NULL if it is no number with a known unit. */
static const char *split_number(const char *text, const column_meaning *meaning, double *number)
{
    const char *rest = NULL;
    if (!number_parse(text, number, &rest)) {
        return NULL;
    }
    return *rest == '\0' ? meaning->unit : column_known_unit(rest);
}

static bool convert(const char *symbol, uint32_t units, double *number)
{
    const quantity_unit *unit = symbol != NULL ? quantity_find_unit(symbol, units) : NULL;
    if (unit != NULL) {
        *number = quantity_size(quantity_in(unit, *number));
    }
    return unit != NULL;
}

static pco_status read_coordinate(field_reader *fields, const column_meaning *meaning,
                                  const char *text, double *number, pco_error *error)
{
    const char *name = NAMES[meaning->role];
    const char *symbol = split_number(text, meaning, number);
    const bool is_degrees = g_strcmp0(symbol, "deg") == 0;
    if (meaning->role == COLUMN_LATITUDE || meaning->role == COLUMN_LONGITUDE) {
        return is_degrees || symbol == meaning->unit
                   ? PCO_OK
                   : error_set(error, PCO_BAD_INPUT,
                               "%s is '%s'; write decimal degrees, such as -7.25", name, text);
    }
    if (is_degrees || convert(symbol, UNITS_METRES, number)) {
        fields->names_degrees = fields->names_degrees || is_degrees;
        fields->names_metres =
            fields->names_metres || (*symbol != '\0' && meaning->role != COLUMN_Z);
        return PCO_OK;
    }
    return symbol == meaning->unit
               ? error_set(error, PCO_BAD_INPUT,
                           "the unit of %s, '%s', is none of m, cm, mm, km, ft and inch", name,
                           symbol)
               : error_set(error, PCO_BAD_INPUT,
                           "%s is '%s', which is not a finite number of metres", name, text);
}

pco_status field_refuse_time(const char *title, const char *text, pco_error *error)
{
    return error_set(error, PCO_BAD_INPUT,
                     "%s is '%s'; write a number with s, ms, us or ns, or give the unit in the "
                     "header, as in '%s_ms' or '%s_s'",
                     title, text, title, title);
}

static pco_status read_latency(const field_reader *fields, const column_meaning *meaning,
                               const char *text, double *seconds, pco_error *error)
{
    if (!fields->is_table && meaning->unit[0] == '\0') {
        return simgrid_parse_time(text, seconds, error) == PCO_OK
                   ? PCO_OK
                   : error_prefix(error, PCO_BAD_INPUT, "latency");
    }
    const char *symbol = split_number(text, meaning, seconds);
    if (convert(symbol, UNITS_SECONDS, seconds) && (*symbol != '\0' || *seconds == 0)) {
        return PCO_OK;
    }
    return field_refuse_time("latency", text, error);
}

pco_status field_as_share(const column_meaning *meaning, const char *text, double *share,
                          pco_error *error)
{
    if (convert(split_number(text, meaning, share), UNITS_PLAIN | UNITS_PERCENT, share) &&
        *share >= 0 && *share <= 1) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT,
                     "%s is '%s'; write a share from 0 to 1, or a percentage with %%",
                     NAMES[meaning->role], text);
}

static pco_status set_number(field_reader *fields, column_role role, uint32_t rank, double number,
                             pco_error *error)
{
    if (rank == fields->ranks[role] && number != fields->values.numbers[role]) {
        return error_set(error, PCO_BAD_INPUT, "%s has two values", NAMES[role]);
    }
    if (rank < fields->ranks[role]) {
        fields->ranks[role] = rank;
        fields->values.numbers[role] = number;
    }
    return PCO_OK;
}

/* Such as "(3, 4)", "[3 4 1]", "3,4!" or "POINT (3 4)". False if it is none, as "kitchen" is not.
 */
static bool take_point(field_reader *fields, const char *text)
{
    const char *const marks = " ,;!()[]";
    double numbers[3] = {0};
    uint32_t count = 0;
    text += g_ascii_strncasecmp(text, "point", strlen("point")) == 0 ? strcspn(text, "(") : 0;
    text += strspn(text, marks);
    while (count < PCO_COUNT(numbers) && number_parse(text, &numbers[count], &text)) {
        text += strspn(text, marks);
        count++;
    }
    if (count < 2 || *text != '\0') {
        return false;
    }
    for (uint32_t axis = 0; axis < count; axis++) {
        set_number(fields, COLUMN_X + axis, UINT32_MAX - 1, numbers[axis], NULL);
    }
    return true;
}

/* Two systems that disagree leave it unknown what x and y are. */
static void take_crs(field_reader *fields, const char *crs)
{
    if (g_strcmp0(crs, fields->crs) != 0) {
        const source_coordinates named = crs_recognize(crs);
        fields->coordinates =
            fields->crs == NULL || named == fields->coordinates ? named : COORDINATES_UNKNOWN;
        g_free(fields->crs);
        fields->crs = g_strdup(crs);
    }
}

pco_status fields_take_as(field_reader *fields, const column_meaning *meaning, const char *text,
                          pco_error *error)
{
    const column_role role = meaning->role;
    double number = 0;
    fields->names_latency = fields->names_latency || role == COLUMN_LATENCY;
    if (field_is_missing(text)) {
        return PCO_OK;
    }
    if (role == COLUMN_CRS) {
        take_crs(fields, text);
        return PCO_OK;
    }
    if (role == COLUMN_POINT) {
        return take_point(fields, text)
                   ? PCO_OK
                   : error_set(error, PCO_BAD_INPUT,
                               "the position '%s' is not two or three numbers", text);
    }
    if (role == COLUMN_DELAY) {
        g_autoptr(GString) delay = g_string_new(text);
        column_add_unit(delay, meaning->unit);
        fields->values.delay = g_string_chunk_insert_const(fields->delays, delay->str);
        return fields->is_table && column_lacks_unit(delay->str)
                   ? field_refuse_time("delay", text, error)
                   : PCO_OK;
    }
    if (role == COLUMN_LATENCY) {
        TRY(read_latency(fields, meaning, text, &number, error));
    } else if (role == COLUMN_LOSS || role == COLUMN_PDR) {
        TRY(field_as_share(meaning, text, &number, error));
    } else {
        TRY(read_coordinate(fields, meaning, text, &number, error));
    }
    return set_number(fields, role, meaning->rank, number, error);
}

static known_title *understand(field_reader *fields, const char *title)
{
    known_title *known = g_hash_table_lookup(fields->meaning_of, title);
    if (known == NULL) {
        known = g_new0(known_title, 1);
        known->meaning = column_understand(title);
        g_hash_table_insert(fields->meaning_of, g_strdup(title), known);
    }
    return known;
}

static void note_unused(field_reader *fields, field_owner owner, const char *title)
{
    known_title *known = understand(fields, title);
    if (known->is_noted[owner]) {
        return;
    }
    known->is_noted[owner] = true;
    name_list_add(&fields->unused[owner], title);
    if (fields->hints[owner].text[0] == '\0' && known->meaning.role == COLUMN_UNKNOWN &&
        strlen(title) > 4) {
        fields->hints[owner] =
            words_hint(owner == OF_NODE ? "latitude longitude" : "latency loss delay", title);
    }
}

static bool belongs_to(column_role role, field_owner owner)
{
    return NAMES[role] != NULL && owner == (role < COLUMN_LATENCY ? OF_NODE : OF_LINK);
}

bool fields_use(field_reader *fields, field_owner owner, const char *title)
{
    const bool is_used = belongs_to(understand(fields, title)->meaning.role, owner);
    if (!is_used) {
        note_unused(fields, owner, title);
    }
    return is_used;
}

pco_status fields_take(field_reader *fields, field_owner owner, const char *title, const char *text,
                       pco_error *error)
{
    const column_meaning *meaning = &understand(fields, title)->meaning;
    const bool is_used = text != NULL && belongs_to(meaning->role, owner);
    if (is_used && meaning->role != COLUMN_POINT) {
        return fields_take_as(fields, meaning, text, error);
    }
    if (!is_used || !(field_is_missing(text) || take_point(fields, text))) {
        note_unused(fields, owner, title);
    }
    return PCO_OK;
}

/* Reads up to the comma or brace after it. It keeps the last word or string, as in np.float64(2).
 */
static pco_status read_python_value(token_reader *tokens, GString *value, pco_error *error)
{
    g_string_truncate(value, 0);
    TRY(tokens_next(tokens, error));
    for (uint32_t depth = 0; depth > 0 || !(tokens_at(tokens, ",") || tokens_at(tokens, "}"));) {
        if (tokens->kind == TOKEN_END) {
            return tokens_refuse(tokens, "'}'", error);
        }
        if (tokens_at_value(tokens)) {
            g_string_assign(value, tokens->text->str);
        } else if (strchr("([{", tokens->text->str[0]) != NULL) {
            depth++;
        } else if (strchr(")]}", tokens->text->str[0]) != NULL && depth > 0) {
            depth--;
        }
        TRY(tokens_next(tokens, error));
    }
    return PCO_OK;
}

pco_status fields_take_dictionary(field_reader *fields, const char *text, pco_error *error)
{
    static const token_rules PYTHON = {
        .marks = "{}()[],:", .quotes = "'\"", .escapes = ESCAPES_OF_PYTHON};
    g_auto(token_reader) tokens =
        tokens_start((text_cursor){text, text + strlen(text), 1}, &PYTHON, NULL);
    fields->is_table = false;
    g_autoptr(GString) value = g_string_new(NULL);
    TRY(tokens_next(&tokens, error));
    while (!tokens_at(&tokens, "}")) {
        TRY(tokens_next(&tokens, error));
        if (tokens_at(&tokens, "}")) {
            break;
        }
        g_autofree char *title = g_strdup(tokens.text->str);
        TRY(tokens_next(&tokens, error));
        TRY(tokens_at(&tokens, ":") ? PCO_OK
                                    : tokens_refuse(&tokens, "the ':' of a dictionary", error));
        TRY(read_python_value(&tokens, value, error));
        TRY(fields_take(fields, OF_LINK, title, value->str, error));
    }
    return PCO_OK;
}

void fields_warn_of_unused(const field_reader *fields, const file_place *place)
{
    const char *const used[] = {"a node has x, y and z, or a latitude and a longitude",
                                "a link has a latency, a loss and a delay"};
    for (uint32_t owner = OF_NODE; owner <= OF_LINK; owner++) {
        if (fields->unused[owner].count > 0) {
            place_warn(place, "%snot used: %s; %s%s", fields->is_table ? "columns " : "",
                       fields->unused[owner].text, used[owner], fields->hints[owner].text);
        }
    }
}
