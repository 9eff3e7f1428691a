#include "formats/simgrid/schema.h"

#include "base/error.h"
#include "base/quantity.h"
#include "base/words.h"
#include "formats/text.h"

#include <math.h>
#include <string.h>

/* clang-format off */
#define REQUIRED(names, kind) {names, SIMGRID_##kind, true, NULL}
#define OPTIONAL(names, kind) {names, SIMGRID_##kind, false, NULL}
#define CHOICE(name, choices) {name, SIMGRID_CHOICE, false, choices}
#define UNMODELLED(names, advice) {names, SIMGRID_UNMODELLED, false, advice}
#define ATTRIBUTES(...) (const simgrid_attribute[]){__VA_ARGS__, {0}}
/* clang-format on */

#define ID REQUIRED("id", NAME)
#define SPEED REQUIRED("speed power", SPEED)
#define ENDS REQUIRED("src", NAME), REQUIRED("dst", NAME)
#define GATEWAYS REQUIRED("gw_src", NAME), REQUIRED("gw_dst", NAME)
#define SYMMETRY CHOICE("symmetrical", "YES NO")
#define HOST_RANGE REQUIRED("prefix", TEXT), REQUIRED("suffix", TEXT), REQUIRED("radical", TEXT)
#define HOST_PROFILES                                                                              \
    UNMODELLED("speed_file availability_file", "a clock does not follow its processor's speed"),   \
        UNMODELLED("state_file state", "the host stays up; see the attributes crash and restart")
#define SHARING "SHARED SPLITDUPLEX FULLDUPLEX FATPIPE"
#define ANYWHERE "cluster cabinet peer include trace trace_connect " SIMGRID_ZONES

/* The commonest come first. */
static const simgrid_element ELEMENTS[] = {
    {"link_ctn", "", ATTRIBUTES(ID, CHOICE("direction", "UP DOWN NONE")), NULL},
    {"route", "link_ctn", ATTRIBUTES(ENDS, SYMMETRY), NULL},
    {"prop", "", ATTRIBUTES(ID, REQUIRED("value", TEXT)), NULL},
    {"link", "prop",
     ATTRIBUTES(ID, REQUIRED("bandwidth", BANDWIDTH), OPTIONAL("latency", TIME),
                CHOICE("sharing_policy", SHARING " WIFI"),
                UNMODELLED("bandwidth_file", "a pulse takes no bandwidth"),
                UNMODELLED("latency_file", "the link keeps one latency, whatever its profile says"),
                UNMODELLED("state_file state", "the link stays up")),
     NULL},
    {"host", "prop disk mount",
     ATTRIBUTES(ID, SPEED, OPTIONAL("core", NUMBER), OPTIONAL("pstate", NUMBER),
                OPTIONAL("coordinates", COORDINATES), HOST_PROFILES),
     NULL},
    {SIMGRID_ACTORS, "prop argument",
     ATTRIBUTES(REQUIRED("host", NAME), REQUIRED("function", NAME),
                UNMODELLED("start_time", "the node starts at 0; see the attribute join"),
                UNMODELLED("kill_time", "the node runs on; see the attribute crash"),
                UNMODELLED("on_failure", "see the attributes crash and restart")),
     NULL},
    {"router", "", ATTRIBUTES(ID, OPTIONAL("coordinates", COORDINATES)), NULL},
    {SIMGRID_ZONES,
     "prop host router link backbone host_link storage storage_type " SIMGRID_ROUTES " " ANYWHERE,
     ATTRIBUTES(ID, {"routing", SIMGRID_CHOICE, true,
                     "Full Floyd Dijkstra DijkstraCache Cluster Vivaldi Wifi None"}),
     NULL},
    {"zoneRoute ASroute", "link_ctn", ATTRIBUTES(ENDS, GATEWAYS, SYMMETRY), NULL},
    {"bypassRoute", "link_ctn", ATTRIBUTES(ENDS), NULL},
    {"bypassZoneRoute bypassASroute", "link_ctn", ATTRIBUTES(ENDS, GATEWAYS), NULL},
    {"cluster", "prop",
     ATTRIBUTES(ID, HOST_RANGE, SPEED, OPTIONAL("core", NUMBER), REQUIRED("bw", BANDWIDTH),
                REQUIRED("lat", TIME), CHOICE("sharing_policy", SHARING),
                CHOICE("topology", "FLAT TORUS FAT_TREE DRAGONFLY"),
                OPTIONAL("topo_parameters", TEXT), OPTIONAL("bb_bw", BANDWIDTH),
                OPTIONAL("bb_lat", TIME), CHOICE("bb_sharing_policy", "SHARED FATPIPE"),
                OPTIONAL("router_id", TEXT), OPTIONAL("limiter_link", BANDWIDTH),
                OPTIONAL("loopback_bw", BANDWIDTH), OPTIONAL("loopback_lat", TIME), HOST_PROFILES),
     NULL},
    {"cabinet", "",
     ATTRIBUTES(ID, HOST_RANGE, SPEED, REQUIRED("bw", BANDWIDTH), REQUIRED("lat", TIME)), NULL},
    {"peer", "",
     ATTRIBUTES(ID, SPEED, REQUIRED("bw_in", BANDWIDTH), REQUIRED("bw_out", BANDWIDTH),
                OPTIONAL("coordinates", COORDINATES), HOST_PROFILES,
                UNMODELLED("lat", "as in SimGrid, the third coordinate takes its place")),
     NULL},
    {"backbone", "", ATTRIBUTES(ID, REQUIRED("bandwidth", BANDWIDTH), REQUIRED("latency", TIME)),
     NULL},
    {"host_link", "", ATTRIBUTES(ID, REQUIRED("up", NAME), REQUIRED("down", NAME)), NULL},
    {"platform", "config random " SIMGRID_ACTORS " " ANYWHERE,
     ATTRIBUTES(OPTIONAL("version", NUMBER)), NULL},
    {"argument", "", NULL, "write a setting as a <prop>"},
    {"config", "prop", NULL, "SimGrid's own settings do not change a run"},
    {"trace trace_connect", "", NULL,
     "latency, bandwidth, speed and state do not follow a profile"},
    {"disk storage storage_type mount", "prop model_prop", NULL, "a node has no storage"},
    {"model_prop random include", "", NULL, "SimGrid has dropped it"},
};

const simgrid_element *simgrid_find_element(const char *name)
{
    for (uint32_t index = 0; index < PCO_COUNT(ELEMENTS); index++) {
        if (words_contain(ELEMENTS[index].names, name)) {
            return &ELEMENTS[index];
        }
    }
    return NULL;
}

const simgrid_attribute *simgrid_find_attribute(const simgrid_element *element, const char *name)
{
    for (const simgrid_attribute *known = element->attributes; known->names != NULL; known++) {
        if (words_contain(known->names, name)) {
            return known;
        }
    }
    return NULL;
}

static const struct {
    const char *name;
    double seconds;
} TIME_UNITS[] = {{"s", 1},     {"", 1},       {"ms", 1e-3}, {"us", 1e-6},
                  {"µs", 1e-6}, {"μs", 1e-6},  {"ns", 1e-9}, {"ps", 1e-12},
                  {"m", 60},    {"h", 3600.0}, {"d", 86400}, {"w", 604800}};

/* `unit` then points into `text`, which has no space around it. */
static pco_status split_amount(const char *text, double *amount, const char **unit,
                               pco_error *error)
{
    if (!number_parse(text, amount, unit)) {
        return error_set(error, PCO_BAD_INPUT, "'%s' is not a finite number", text);
    }
    if (**unit == ',') {
        return error_set(error, PCO_BAD_INPUT, "'%s' has a comma; write a decimal point", text);
    }
    *unit += strspn(*unit, " ");
    return PCO_OK;
}

pco_status simgrid_parse_number(const char *text, double *value, pco_error *error)
{
    g_autofree char *bare = g_strstrip(g_strdup(text));
    const char *rest = NULL;
    TRY(split_amount(bare, value, &rest, error));
    return *rest == '\0' ? PCO_OK
                         : error_set(error, PCO_BAD_INPUT, "'%s' is not a plain number", text);
}

pco_status simgrid_parse_time(const char *text, double *seconds, pco_error *error)
{
    g_autofree char *bare = g_strstrip(g_strdup(text));
    const char *unit = NULL;
    TRY(split_amount(bare, seconds, &unit, error));
    for (uint32_t index = 0; index < PCO_COUNT(TIME_UNITS); index++) {
        if (strcmp(unit, TIME_UNITS[index].name) == 0) {
            *seconds *= TIME_UNITS[index].seconds;
            return *seconds >= 0 && isfinite(*seconds)
                       ? PCO_OK
                       : error_set(error, PCO_BAD_INPUT,
                                   "'%s' is out of range: a time is finite, and 0 or more", text);
        }
    }
    return error_set(error, PCO_BAD_INPUT,
                     "'%s' has the unknown unit '%s' (a time takes s, ms, us, ns or ps)%s", text,
                     unit, words_hint("ms us ns ps s", unit).text);
}

static pco_status clean_coordinates(const char *text, char **clean, pco_error *error)
{
    g_auto(GStrv) parts = g_strsplit(text, " ", -1);
    g_autoptr(GString) joined = g_string_new(NULL);
    uint32_t count = 0;
    for (char **part = parts; *part != NULL; part++) {
        double value = 0;
        if (**part != '\0') {
            TRY(simgrid_parse_number(*part, &value, error));
            g_string_append_printf(joined, "%s%s", count++ == 0 ? "" : " ", *part);
        }
    }
    if (count != 3) {
        return error_set(error, PCO_BAD_INPUT, "'%s' is not three numbers: x, y and a height",
                         text);
    }
    *clean = g_strdup(joined->str);
    return PCO_OK;
}

static pco_status clean_choice(const char *text, const char *choices, char **clean,
                               pco_error *error)
{
    g_auto(GStrv) names = g_strsplit(choices, " ", -1);
    for (char **name = names; *name != NULL; name++) {
        if (g_ascii_strcasecmp(*name, text) == 0) {
            *clean = g_strdup(*name);
            return PCO_OK;
        }
    }
    g_autofree char *list = g_strjoinv(", ", names);
    return error_set(error, PCO_BAD_INPUT, "'%s' is not one of %s%s", text, list,
                     words_hint(choices, text).text);
}

pco_status simgrid_clean_value(simgrid_kind kind, const char *choices, const char *text,
                               char **clean, pco_error *error)
{
    double number = 0;
    switch (kind) {
    case SIMGRID_SPEED:
    case SIMGRID_BANDWIDTH:
        /* A pulse has no size and takes no work, so any rate will do for SimGrid. */
        text = kind == SIMGRID_SPEED ? "1f" : "1Bps";
        break;
    case SIMGRID_COORDINATES:
        return clean_coordinates(text, clean, error);
    case SIMGRID_CHOICE:
        return clean_choice(text, choices, clean, error);
    case SIMGRID_TIME:
        TRY(simgrid_parse_time(text, &number, error));
        *clean = g_strconcat(number_exact(number).text, "s", NULL);
        return PCO_OK;
    case SIMGRID_NUMBER:
        TRY(simgrid_parse_number(text, &number, error));
        break;
    case SIMGRID_NAME:
        if (text[0] == '\0') {
            return error_set(error, PCO_BAD_INPUT, "the name is empty");
        }
        break;
    case SIMGRID_TEXT:
    case SIMGRID_UNMODELLED:
        break;
    }
    *clean = g_strdup(text);
    return PCO_OK;
}

const char *simgrid_setting(const xml_element *element, const char *name)
{
    const char *value = xml_attribute(element, name);
    return value == NULL || value[0] == '\0' ? NULL : value;
}

bool simgrid_chooses(const xml_element *element, const char *name, const char *choices)
{
    const char *value = xml_attribute(element, name);
    return value != NULL && text_is_any(value, choices);
}

static pco_status refuse_attribute(const xml_element *element, const simgrid_element *schema,
                                   const char *name, pco_error *error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const simgrid_attribute *known = schema->attributes; known->names != NULL; known++) {
        g_string_append_printf(names, "%s ", known->names);
    }
    const nearest_text hint = words_hint(g_strchomp(names->str), name);
    const bool takes_properties = hint.text[0] == '\0' && words_contain(schema->children, "prop");
    return xml_refuse(element, error, "<%s> has no attribute '%s'%s", element->name, name,
                      takes_properties ? "; a property is written <prop id=\"...\" value=\"...\"/>"
                                       : hint.text);
}

static bool has_attribute(const xml_element *element, const simgrid_attribute *wanted)
{
    for (const char *const *pair = element->attributes; *pair != NULL; pair += 2) {
        if (words_contain(wanted->names, pair[0])) {
            return true;
        }
    }
    return false;
}

static pco_status check_attributes(const xml_element *element, const simgrid_element *schema,
                                   warning_list *left_out, pco_error *error)
{
    for (const char *const *pair = element->attributes; *pair != NULL; pair += 2) {
        const simgrid_attribute *known = simgrid_find_attribute(schema, pair[0]);
        if (known == NULL) {
            return refuse_attribute(element, schema, pair[0], error);
        }
        if (!known->required && pair[1][0] == '\0') {
            continue;
        }
        g_autofree char *clean = NULL;
        if (simgrid_clean_value(known->kind, known->detail, pair[1], &clean, error) != PCO_OK) {
            error_prefix(error, PCO_BAD_INPUT, "%s of <%s>", pair[0], element->name);
            return xml_locate(element, PCO_BAD_INPUT, error);
        }
        if (known->kind == SIMGRID_UNMODELLED) {
            xml_warn(left_out, element, "%s of <%s> is not modelled: %s", pair[0], element->name,
                     known->detail);
        }
    }
    for (const simgrid_attribute *known = schema->attributes; known->names != NULL; known++) {
        if (known->required && !has_attribute(element, known)) {
            return xml_refuse(element, error, "<%s> lacks the attribute '%.*s'", element->name,
                              (int)strcspn(known->names, " "), known->names);
        }
    }
    return PCO_OK;
}

static void note_element(const xml_element *element, const char *advice, warning_list *left_out)
{
    const xml_element *setting = xml_is(element, "config") ? element->children : NULL;
    if (setting == NULL) {
        xml_warn(left_out, element, "<%s> is not modelled: %s", element->name, advice);
    }
    for (; setting != NULL; setting = setting->next) {
        const char *id = xml_attribute(setting, "id");
        xml_warn(left_out, setting, "'%s' in <config> is not modelled: %s",
                 id == NULL ? setting->name : id, advice);
    }
}

static pco_status check_element(const xml_element *element, warning_list *left_out,
                                pco_error *error)
{
    const simgrid_element *schema = simgrid_find_element(element->name);
    if (xml_is(element, "include")) {
        return xml_refuse(element, error,
                          "<include> is not read, here or by SimGrid; paste that file in");
    }
    if (schema->unmodelled != NULL) {
        note_element(element, schema->unmodelled, left_out);
    } else {
        TRY(check_attributes(element, schema, left_out, error));
        if (element->text[0] != '\0') {
            return xml_refuse(element, error, "stray text '%.40s' inside <%s>", element->text,
                              element->name);
        }
    }
    for (const xml_element *child = element->children; child != NULL; child = child->next) {
        if (!xml_is_any(child, schema->children)) {
            return simgrid_find_element(child->name) == NULL
                       ? xml_refuse(child, error, "unknown element <%s> in <%s>%s", child->name,
                                    element->name, words_hint(schema->children, child->name).text)
                       : xml_refuse(child, error, "<%s> cannot stand inside <%s>", child->name,
                                    element->name);
        }
        if (schema->unmodelled == NULL || child->children != NULL) {
            TRY(check_element(child, left_out, error));
        }
    }
    return PCO_OK;
}

pco_status simgrid_check(const xml_element *root, warning_list *left_out, pco_error *error)
{
    if (!xml_is(root, "platform")) {
        return xml_refuse(root, error, "a SimGrid file starts with <platform>, not <%s>%s",
                          root->name,
                          xml_is(root, "graphml") ? "; this is a network in GraphML" : "");
    }
    return check_element(root, left_out, error);
}
