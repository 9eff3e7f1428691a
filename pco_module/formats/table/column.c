#include "formats/table/column.h"

#include "base/quantity.h"
#include "base/words.h"
#include "formats/text.h"

#include <math.h>
#include <pco/api.h>
#include <string.h>

/* So that no unit is cut short. */
enum { LONGEST_TITLE = COLUMN_UNIT_SIZE - 1 };

/* In lower case, without spaces or punctuation, and in order of rank. */
static const char *const TITLES[COLUMN_ROLES] = {
    [COLUMN_UNKNOWN] = "",
    [COLUMN_NAME] = ("id nodeid moteid hostid sensorid deviceid name nodename hostname host node "
                     "mote sensor device networkaddress label address mac idx"),
    [COLUMN_X] = "x easting",
    [COLUMN_Y] = "y northing",
    [COLUMN_Z] = "z",
    [COLUMN_HEIGHT] = "height altitude alt elevation depth",
    [COLUMN_LATITUDE] = "latitude lat",
    [COLUMN_LONGITUDE] = "longitude lon lng long",
    [COLUMN_POINT] = "pos position coordinates coords geometry wkt",
    [COLUMN_CRS] = "crs srs srid epsg spatialreference",
    [COLUMN_FROM] = "from source src sender node1 nodea host1 id1 tx endnodes1 vertex1 start u i",
    [COLUMN_TO] = ("to target dst dest destination receiver node2 nodeb host2 id2 rx endnodes2 "
                   "vertex2 end v j"),
    [COLUMN_LATENCY] = "latency",
    [COLUMN_LOSS] = "loss lossrate packetloss",
    [COLUMN_DELAY] = "delay",
    [COLUMN_PDR] = "pdr prr deliveryratio",
    [COLUMN_DIRECTED] = "directed",
    [COLUMN_WEIGHT] = "weight cost distance rssi",
    [COLUMN_TYPE] = "type",
    [COLUMN_TIME] = "datetime time timestamp t date",
    [COLUMN_CHANNEL] = "channel",
    [COLUMN_PHASE] = "phase phi φ",
    [COLUMN_SHIFT] = "shift phaseshift response",
};

static const char VAGUE_TITLES[] =
    "start end u v i j t time timestamp date type channel pos position";

/* These may stand before or after a title, as in x_location or FromNodeId. */
static const char *const FILLERS[] = {"position", "pos",  "location", "loc", "coordinate", "coord",
                                      "nodeid",   "node", "host",     "id",  "link"};

/* Each starts with its symbol. */
static const char *const UNITS[][2] = {
    {"m", "m metre metres meter meters"},
    {"cm", "cm"},
    {"mm", "mm"},
    {"km", "km"},
    {"ft", "ft feet"},
    {"in", "inch inches"},
    {"s", "s sec secs seconds"},
    {"ms", "ms msec millis milliseconds"},
    {"us", "us µs μs usec microseconds"},
    {"ns", "ns nanoseconds"},
    {"%", "% percent pct"},
    {"rad", "rad radians"},
    {"pi", "pi π"},
    {"T", "t periods"},
    {"deg", "deg degrees °"},
};

const char *column_known_unit(const char *text)
{
    text += strspn(text, "([ ");
    text += g_str_has_prefix(text, "in ") ? strlen("in ") : 0;
    const size_t length = strcspn(text, ")] ");
    if (text[length + strspn(text + length, ")] ")] != '\0') {
        return NULL;
    }
    for (uint32_t i = 0; i < PCO_COUNT(UNITS); i++) {
        if (text_rank(UNITS[i][1], text, length) >= 0) {
            return UNITS[i][0];
        }
    }
    return NULL;
}

static bool look_up(const char *word, size_t length, column_meaning *meaning)
{
    for (uint32_t role = 0; role < COLUMN_ROLES; role++) {
        const int rank = text_rank(TITLES[role], word, length);
        if (rank >= 0) {
            meaning->role = (column_role)role;
            meaning->rank = (uint32_t)rank;
            meaning->is_vague = text_rank(VAGUE_TITLES, word, length) >= 0;
            return true;
        }
    }
    return false;
}

static bool look_up_title(const char *title, size_t span, column_meaning *meaning)
{
    char word[LONGEST_TITLE + 1] = {0};
    size_t length = 0;
    for (size_t i = 0; i < span; i++) {
        if (strchr(" _-./#:\r\n", title[i]) == NULL) {
            word[length++] = g_ascii_tolower(title[i]);
        }
    }
    if (look_up(word, length, meaning)) {
        return true;
    }
    for (uint32_t i = 0; i < PCO_COUNT(FILLERS); i++) {
        const size_t filler = strlen(FILLERS[i]);
        if ((g_str_has_prefix(word, FILLERS[i]) &&
             look_up(word + filler, length - filler, meaning)) ||
            (g_str_has_suffix(word, FILLERS[i]) && look_up(word, length - filler, meaning))) {
            meaning->rank += LONGEST_TITLE;
            return true;
        }
    }
    return false;
}

column_meaning column_understand(const char *title)
{
    column_meaning meaning = {.role = COLUMN_UNKNOWN};
    const size_t length = strlen(title);
    if (length > LONGEST_TITLE || starts_as_number(title)) {
        return meaning;
    }
    const size_t bracket = strcspn(title, "([");
    if (look_up_title(title, bracket, &meaning)) {
        const char *unit = column_known_unit(title + bracket);
        g_strlcpy(meaning.unit, unit != NULL ? unit : title + bracket, sizeof meaning.unit);
        return meaning;
    }
    for (size_t split = 1; split < length; split++) {
        const bool opens_word =
            !g_ascii_isalpha(title[split - 1]) || title[split] == '%' ||
            (g_ascii_islower(title[split - 1]) && g_ascii_isupper(title[split]));
        const char *unit = opens_word ? column_known_unit(title + split) : NULL;
        if (unit != NULL && look_up_title(title, split, &meaning)) {
            g_strlcpy(meaning.unit, unit, sizeof meaning.unit);
            break;
        }
    }
    return meaning;
}

bool column_lacks_unit(const char *text)
{
    for (const char *part = text; part != NULL; part = strchr(part + 1, ':')) {
        double number = 0;
        const char *rest = NULL;
        if (number_parse(part + strspn(part, ":"), &number, &rest) && number != 0 &&
            (*rest == '\0' || *rest == ':')) {
            return true;
        }
    }
    return false;
}

void column_add_unit(GString *text, const char *unit)
{
    for (size_t end = text->len; end > 0 && *unit != '\0'; end--) {
        const bool ends_part = end == text->len || text->str[end] == ':';
        if (ends_part && (g_ascii_isdigit(text->str[end - 1]) || text->str[end - 1] == '.')) {
            g_string_insert(text, (gssize)end, unit);
        }
    }
}

/* Such as 2024-03-01, 1/3/24, 1 Mar 2024 or 10:05. The field starts as a number does. */
static bool is_date(const char *field)
{
    const char *rest = field + strspn(field, G_CSET_DIGITS);
    const char mark = *rest++;
    if (mark != '\0' && !g_ascii_isdigit(*rest)) {
        return strchr(" -", mark) != NULL &&
               text_rank("jan feb mar apr may jun jul aug sep oct nov dec", rest, 3) >= 0;
    }
    return mark == ':' || (mark != '\0' && strchr("-/.", mark) != NULL &&
                           rest[strspn(rest, G_CSET_DIGITS)] == mark);
}

field_types field_type(const char *field)
{
    double value = 0;
    if (field_as_number(field, &value)) {
        if (value < 0 || value != floor(value)) {
            return value > 0 && value < 1 ? FIELD_FRACTION : FIELD_REAL;
        }
        return value == 0 ? FIELD_ZERO : value == 1 ? FIELD_ONE : FIELD_COUNT;
    }
    if (starts_as_number(field)) {
        const char *rest = field + strcspn(field, G_CSET_DIGITS);
        rest += strspn(rest, G_CSET_DIGITS ".,");
        if (is_date(field)) {
            return FIELD_DATE;
        }
        return *rest == '\0' || column_known_unit(rest) != NULL ? FIELD_QUANTITY : FIELD_WORD;
    }
    if (field_is_missing(field)) {
        return FIELD_MISSING;
    }
    if (*field == '{') {
        return FIELD_DICTIONARY;
    }
    return words_contain("-> -- <-> →", field) ? FIELD_ARROW : FIELD_WORD;
}

header_likeness column_judge_header(const table_row *row)
{
    if (row->count < 2) {
        return HEADER_NO;
    }
    bool has[COLUMN_ROLES] = {false};
    for (uint32_t i = 0; i < row->count; i++) {
        const char *title = row_field(row, i);
        if (*title != '\0') {
            has[column_understand(title).role] = true;
        }
    }
    const bool places = (has[COLUMN_X] && has[COLUMN_Y]) ||
                        (has[COLUMN_LATITUDE] && has[COLUMN_LONGITUDE]) ||
                        (has[COLUMN_NAME] && has[COLUMN_POINT]);
    const bool links = has[COLUMN_FROM] && has[COLUMN_TO];
    if (!places && !links && !(has[COLUMN_PHASE] && has[COLUMN_SHIFT])) {
        return HEADER_NO;
    }
    const column_role first = column_understand(row_field(row, 0)).role;
    const column_role second = column_understand(row_field(row, 1)).role;
    const bool opens_well = (first == COLUMN_NAME && second == COLUMN_X) ||
                            (first == COLUMN_FROM && second == COLUMN_TO);
    const bool has_prose = has[COLUMN_UNKNOWN] || (has[COLUMN_POINT] && has[COLUMN_X]);
    return !has_prose || opens_well ? HEADER_SURELY : HEADER_PERHAPS;
}
