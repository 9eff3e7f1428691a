#include "formats/simgrid/schema.h"

#include "base/words.h"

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
