#include "formats/source.h"
#include "support/xml_cases.h"

#define KEY(id, domain, name) "<key id='" id "' for='" domain "' attr.name='" name "'/>"
#define NODE_KEYS KEY("d0", "node", "x") KEY("d1", "node", "y") KEY("d2", "node", "Z")
#define EDGE_KEYS KEY("d4", "edge", "latency") KEY("d5", "edge", "loss") KEY("d6", "edge", "delay")
#define KEYS NODE_KEYS EDGE_KEYS KEY("d3", "node", "x")
#define GRAPH(keys, direction, content)                                                            \
    "<graphml xmlns='http://graphml.graphdrawing.org/xmlns' xmlns:xsi='urn:x' "                    \
    "xsi:schemaLocation='a b'>" keys "<graph edgedefault='" direction "'>" content                 \
    "</graph></graphml>"
#define DIRECTED(content) GRAPH(KEYS, "directed", content)
#define DATA(key, value) "<data key='" key "'>" value "</data>"
#define NODE(id, data) "<node id='" id "'>" data "</node>"
#define EDGE(from, to, data) "<edge source='" from "' target='" to "'>" data "</edge>"
#define PAIR NODE("ann", "") NODE("bo", "")

/* clang-format off */
static const xml_case GOOD[] = {
    {GRAPH("", "undirected", EDGE("ann", "bo", "") PAIR), "ann bo | ann>bo 0, bo>ann 0"},
    {DIRECTED(PAIR), "ann bo |"},
    {DIRECTED(PAIR EDGE("bo", "ann", DATA("d4", "0.25") DATA("d5", "0.5") DATA("d6", "1ms"))),
     "ann bo | bo>ann 0.25 loss=0.5 delay=1ms"},
    {DIRECTED(PAIR "<edge source='ann' target='bo' directed='false'/>"),
     "ann bo | ann>bo 0, bo>ann 0"},
    /* NetworkX gives one name two keys when some values are whole numbers. */
    {DIRECTED(NODE("a", DATA("d0", "1.5") DATA("d1", "\n 2\n"))
              NODE("b", DATA("d3", "3") DATA("d1", "4") DATA("d2", "5"))),
     "a(1.5,2,0) b(3,4,5) |"},
    {GRAPH("<key id='k' for='edge' attr.name='latency'><default>500ms</default></key>", "directed",
           PAIR EDGE("ann", "bo", "") EDGE("bo", "ann", DATA("k", "2"))),
     "ann bo | ann>bo 0.5, bo>ann 2"},
    {GRAPH(KEY("loss", "edge", "loss") KEY("loss", "edge", "loss"), "directed",
           PAIR EDGE("ann", "bo", DATA("loss", "1"))),
     "ann bo | ann>bo 0 loss=1"},
    {"<g:graphml xmlns:g='urn:g'><g:graph edgedefault='directed'><g:node id='a'/></g:graph>"
     "</g:graphml>", "a |"},
};

static const xml_case BAD[] = {
    {"<gexf/>", "GraphML starts with <graphml>, not <gexf>"},
    {"<graphml/>", "no <graph>"},
    {GRAPH(KEY("k", "node", "x") KEY("k", "node", "y"), "directed", PAIR), "duplicate key 'k'"},
    {DIRECTED(""), "has no node"},
    {DIRECTED(PAIR "</graph><graph>"), "a second <graph>"},
    {DIRECTED(NODE("a", "<graph/>")), "<graph> inside <node> is not modelled"},
    {DIRECTED(PAIR "<hyperedge/>"), "<hyperedge> inside <graph> is not modelled"},
    {DIRECTED(PAIR "<egde/>"), "did you mean 'edge'?"},
    {GRAPH("", "both", PAIR), "must be directed or undirected"},
    {DIRECTED("<node/>"), "<node> lacks the attribute 'id'"},
    {DIRECTED(PAIR "\n" NODE("bo", "")), "f.xml:2: duplicate host 'bo'"},
    {DIRECTED(PAIR EDGE("anne", "bo", "")), "unknown node 'anne'; did you mean 'ann'?"},
    {DIRECTED(NODE("a", DATA("d9", "1"))), "unknown key 'd9'"},
    {DIRECTED(NODE("a", DATA("d0", "1") DATA("d3", "2"))), "x has two values"},
    {DIRECTED(NODE("a", DATA("d0", "1") "\n" DATA("d1", "inf"))), "f.xml:2: y is 'inf'"},
    {DIRECTED(PAIR EDGE("ann", "bo", DATA("d4", "-1"))), "latency: '-1' is out of range"},
    {DIRECTED(PAIR EDGE("ann", "bo", DATA("d5", "2"))), "loss is '2'"},
};

static const xml_case UNMODELLED[] = {
    {GRAPH("", "undirected", PAIR EDGE("ann", "bo", "") EDGE("bo", "ann", "")), "parallel links"},
    {DIRECTED(NODE("a", DATA("d0", "1"))), "a position that lacks y is not used"},
    {GRAPH(KEY("w", "edge", "weight"), "directed", PAIR EDGE("ann", "bo", DATA("w", "3"))),
     "not used: 'weight'"},
    {DIRECTED(PAIR EDGE("bo", "bo", "")), "from a node to itself is left out"},
    {DIRECTED(PAIR "<edge source='ann' target='bo' latency='1'/>"), "attribute 'latency' of <edge>"},
};
/* clang-format on */

static pco_status graphml_read(const char *path, GBytes *bytes, pco_topology **topology,
                               pco_error *error)
{
    g_autoptr(file_set) files = file_set_new();
    file_set_provide(files, path, bytes);
    return source_open(path, &(source_options){.format = SOURCE_graphml}, files, topology, error);
}

START_TEST(reads_graphs)
{
    assert_reads_as(graphml_read, &GOOD[_i]);
}
END_TEST

START_TEST(refuses_bad_graphs)
{
    assert_refused(graphml_read, &BAD[_i]);
}
END_TEST

START_TEST(names_what_it_leaves_out)
{
    assert_warns(graphml_read, &UNMODELLED[_i]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, names_what_it_leaves_out, 0, PCO_COUNT(UNMODELLED));
    tcase_add_loop_test(tests, reads_graphs, 0, PCO_COUNT(GOOD));
    tcase_add_loop_test(tests, refuses_bad_graphs, 0, PCO_COUNT(BAD));
}
