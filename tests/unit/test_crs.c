/* What x and y are: coordinate reference systems, wherever a format has one, and GPS fixes. */
#include "formats/crs.h"
#include "support/sources.h"

#define GEOGRAPHIC "GEOGCS[\"x\",UNIT[\"degree\",0.0174532925199433],AUTHORITY[\"EPSG\",\"4326\"]]"
#define PROJECTED(method, rest) "PROJCS[\"x\"," GEOGRAPHIC ",PROJECTION[\"" method "\"]," rest "]"

static const struct {
    const char *crs;
    source_coordinates coordinates;
} SYSTEMS[] = {
    {"urn:ogc:def:crs:EPSG:6.6:4283", COORDINATES_DEGREES},
    {"http://www.opengis.net/def/crs/OGC/1.3/CRS84", COORDINATES_DEGREES},
    {"{'init': 'epsg:4326'}", COORDINATES_DEGREES},
    {"+proj=longlat +datum=WGS84 +no_defs", COORDINATES_DEGREES},
    {GEOGRAPHIC, COORDINATES_DEGREES},
    {"ESRI:102100", COORDINATES_WEB_MERCATOR},
    {"+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +x_0=0 +k=1 +units=m", COORDINATES_WEB_MERCATOR},
    {PROJECTED("Mercator_1SP", "AUTHORITY[\"EPSG\",\"3857\"]"), COORDINATES_WEB_MERCATOR},
    {"EPSG:32633", COORDINATES_METRES},
    {"+proj=utm +zone=33 +datum=WGS84 +units=m", COORDINATES_METRES},
    {PROJECTED("Transverse_Mercator", "UNIT[\"metre\",1]"), COORDINATES_METRES},
    {"EPSG:2263", COORDINATES_UNKNOWN},  /* New York, in feet */
    {"EPSG:3395", COORDINATES_UNKNOWN},  /* in metres that are not to scale */
    {"EPSG:32662", COORDINATES_UNKNOWN}, /* likewise, right after the zones of UTM */
    {"EPSG:104326", COORDINATES_UNKNOWN},
    {"+proj=utm +zone=18 +units=us-ft", COORDINATES_UNKNOWN},
    {"+proj=merc +a=6378137 +b=6378137 +lat_ts=45", COORDINATES_UNKNOWN},
    {"+proj=longlat +axis=neu", COORDINATES_UNKNOWN},
    {"+proj=lcc +x_0=4326", COORDINATES_UNKNOWN},
    {PROJECTED("Transverse_Mercator", "UNIT[\"US survey foot\",0.3048006]"), COORDINATES_UNKNOWN},
    {PROJECTED("Transverse_Mercator", "UNIT[\"link\",0.201168]"), COORDINATES_UNKNOWN},
    {PROJECTED("Robinson", "UNIT[\"metre\",1]"), COORDINATES_UNKNOWN},
};

START_TEST(a_system_is_known_or_not)
{
    ck_assert_int_eq(crs_recognize(SYSTEMS[_i].crs), SYSTEMS[_i].coordinates);
}
END_TEST

#define NODES "\"nodes\":[{\"id\":1,\"x\":0,\"y\":8250000},{\"id\":2,\"x\":80,\"y\":8250000}]"
#define GML_NODES "node [id 1 x 0 y 8250000] node [id 2 x 80 y 8250000]"
#define GRAPHML(key, data)                                                                         \
    "<graphml><key id='pos'/><key id='k' for='graph' attr.name='CRS'>" key "</key><graph "         \
    "edgedefault='undirected'>" data "<node id='1'><data key='pos'>0 8250000</data></node><node "  \
    "id='2'><data key='pos'>80 8250000</data></node><edge source='1' target='2'/></graph>"         \
    "</graphml>"

/* @ stands for the code of a system. */
static const char *const WITH_A_SYSTEM[] = {
    "{\"crs\":{\"type\":\"EPSG\",\"properties\":{\"code\":@}},\"features\":[{\"properties\":{},"
    "\"geometry\":{\"coordinates\":[0,8250000]}},{\"properties\":{},\"geometry\":{"
    "\"coordinates\":[80,8250000]}}]}",
    "{\"crs\":\"EPSG:@\",\"a\":[0,8250000],\"b\":[80,8250000]}",
    "{\"crs\":@," NODES "}",
    "{\"graph\":{\"crs\":{\"init\":\"epsg:@\"}}," NODES ",\"links\":[]}",
    "{\"graph\":[[\"crs\",\"epsg:@\"]]," NODES ",\"adjacency\":[[],[]]}",
    "{\"graph\":{\"metadata\":{\"crs\":\"epsg:@\"}," NODES ",\"edges\":[]}}",
    "graph [ crs \"epsg:@\" " GML_NODES " ]",
    "graph [ " GML_NODES " crs [ init \"epsg:@\" ] ]",
    GRAPHML("", "<data key='k'>epsg:@</data>"),
    GRAPHML("<default>epsg:@</default>", ""),
    "graph { crs=\"epsg:@\"; a [pos=\"0,8250000\"]; b [pos=\"80,8250000\"] }",
    "graph { node [crs=@]; a [pos=\"0,8250000\"]; b [pos=\"80,8250000\"] }",
    "id,x,y,crs\na,0,8250000,EPSG:@\nb,80,8250000,EPSG:@\n",
    "# CRS: EPSG:@\r\nid,x,y\r\na,0,8250000\r\nb,80,8250000\r\n",
};

/* The length of the first link, or NaN if the topology asks. */
static double measure(const char *text, const char *code, source_coordinates coordinates)
{
    g_autoptr(GString) file = g_string_new(text);
    g_string_replace(file, "@", code, 0);
    g_autoptr(pco_topology) topology =
        open_text(file->str, (source_options){.coordinates = coordinates});
    g_autoptr(graph) network = NULL;
    pco_error error = {0};
    if (topology_build(topology, &(graph_request){.range = NAN, .speed = 1}, &network, &error) ==
        PCO_OK) {
        return network->latency[0];
    }
    ASSERT_CONTAINS(error.message, "coordinates=metres");
    network = build_within(topology, NAN);
    ck_assert_ptr_null(network->positions);
    return NAN;
}

/* 80 m on the map are 80 / cosh(8250000 / 6378137) * 6371008.8 / 6378137 m on the sphere. */
START_TEST(a_system_counts_in_every_format)
{
    const char *text = WITH_A_SYSTEM[_i];
    ck_assert_double_eq_tol(measure(text, "3857", COORDINATES_AUTO), 40.773, 0.001);
    ck_assert_double_eq(measure(text, "32633", COORDINATES_AUTO), 80);
    ck_assert_double_nan(measure(text, "2263", COORDINATES_AUTO));
    ck_assert_double_eq_tol(measure(text, "2263", COORDINATES_FEET), 24.384, 1e-9);
}
END_TEST

static const struct {
    const char *rows;
    bool may_be_fixes;
} LAYOUTS[] = {
    {"a,13.40,52.52\nb,13.42,52.53\n", true},
    {"a,13.4,52.5\nb,11.6,48.1\n", true},
    {"a,13,52\nb,11,48\n", true},
    {"a,-33.9,151.2\nb,-37.8,145.0\n", true},
    {"a,-122.4,37.8\nb,-74.0,40.7\n", true},
    {"a,179.99,-16.8\nb,-179.99,-16.8\n", true},
    {"a,237.61,37.8\nb,237.62,37.8\n", true},
    {"a,0.5,1\nb,40.5,31\n", false},
    {"a,20,20\nb,30,30\n", false},
    {"a,-5.25,-5.25\nb,5.25,5.25\n", false},
    {"a,100.5,100.5\nb,101.5,100.5\n", false},
    {"a,13.40m,52.52m\nb,13.42m,52.53m\n", false},
};

START_TEST(what_may_be_fixes_is_a_question_whatever_its_decimals)
{
    const double metres = measure("id,x,y\n@", LAYOUTS[_i].rows, COORDINATES_AUTO);
    ck_assert(!!isnan(metres) == LAYOUTS[_i].may_be_fixes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_system_is_known_or_not, 0, PCO_COUNT(SYSTEMS));
    tcase_add_loop_test(tests, a_system_counts_in_every_format, 0, PCO_COUNT(WITH_A_SYSTEM));
    tcase_add_loop_test(tests, what_may_be_fixes_is_a_question_whatever_its_decimals, 0,
                        PCO_COUNT(LAYOUTS));
}
