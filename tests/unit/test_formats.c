/* Every format of networks, as tools and people save it; and what is asked where two readings fit.
 */
#include "formats/format.h"
#include "support/sources.h"

#define PATH(a, b, c) a " " b " " c " | " a ">" b " 0, " b ">" a " 0, " b ">" c " 0, " c ">" b " 0"
#define RING(a, b, c) a " " b " " c " | " a ">" b " 0, " b ">" c " 0, " c ">" a " 0"
#define PAIR(a, b) a "(0.5,2,0) " b "(10,-3.25,0) | " a ">" b " 0, " b ">" a " 0"

typedef struct {
    source_format format;
    const char *text;
    const char *graph;
} saved_file;

static const saved_file FILES[] = {
    {SOURCE_positions, "7.5 1.5 2\n0.5 3 4\n", "1(7.5,1.5,2) 2(0.5,3,4) | 1>2 0, 2>1 0"},
    {SOURCE_contacts, "0,hub,a\n1,hub,b\n", "hub a b | hub>a 0, hub>b 0, a>hub 0, b>hub 0"},
    {SOURCE_edges, "10.0.0.1 10.0.0.2\n10.0.0.2 10.0.0.3\n",
     PATH("10.0.0.1", "10.0.0.2", "10.0.0.3")},
    {SOURCE_edges, "from,to,weight\n-,-,kg\na,b,1\nb,c,1\n", PATH("a", "b", "c")},
    {SOURCE_positions, "type,x,y,u,v,lat,lon\na,0.5,2,1,1,48N,7E\nb,10,-3.25,1,1,48N,7E\n",
     PAIR("a", "b")},
    {SOURCE_edges, "Who met whom\na\tb\t5 Jan 2024\nb\tc\t6 Jan 2024\n", PATH("a", "b", "c")},
    {SOURCE_edges, ",source,target\n0,node1,node2\n1,node2,node3\n",
     PATH("node1", "node2", "node3")},
    {SOURCE_edges, "node1,node2,weight\nnode1,node2,3\nnode2,node3,4\n",
     PATH("node1", "node2", "node3")},
    {SOURCE_matrix, "node1,node2,node3\n0,1,0\n1,0,1\n0,1,0\n", PATH("node1", "node2", "node3")},
    {SOURCE_nodelink, "{\"source\": {\"0\": 0, \"1\": 1}, \"target\": {\"0\": 1, \"1\": 2}}",
     PATH("0", "1", "2")},
    {SOURCE_points, "{\"x\": [0.5, 10], \"y\": [2, -3.25]}", PAIR("1", "2")},
    {SOURCE_edges,
     "# Directed graph: x.txt\n# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n2\t0\n",
     RING("0", "1", "2")},
    {SOURCE_edges, "% asym posweighted\n% 3 3 3\n1 2 5 1100\n2 3 1 1200\n3 1 2 1300\n",
     RING("1", "2", "3")},
    {SOURCE_edges, "% sym unweighted\n1 2\n2 1\n2 3\n", PATH("1", "2", "3")},
    {SOURCE_edges, "Source,Target,Type\na,b,Directed\nb,c,Directed\nc,a,Directed\n",
     RING("a", "b", "c")},
    {SOURCE_edges, "a -> b\nb -> c\nc -> a\n", RING("a", "b", "c")},
    {SOURCE_edges, "node1 node2\nnode2 node3\n",
     "node1 node2 node3 | node1>node2 0, node2>node1 0, node2>node3 0, node3>node2 0"},
    {SOURCE_edges, "node1 node2\na b\nb c\n", PATH("a", "b", "c")},
    {SOURCE_edges, "u v\nv w\n", "u v w | u>v 0, v>u 0, v>w 0, w>v 0"},
    {SOURCE_edges, "u,v\n0,1\n1,2\n", PATH("0", "1", "2")},
    {SOURCE_edges, "\"V1\",\"V2\"\n\"a\",\"b\"\n\"b\",\"c\"\n", PATH("a", "b", "c")},
    {SOURCE_edges, "\"V1\" \"V2\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", PATH("a", "b", "c")},
    {SOURCE_edges, "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", PATH("a", "b", "c")},
    {SOURCE_edges, "V1,V2\nV2,V3\n", "V1 V2 V3 | V1>V2 0, V2>V1 0, V2>V3 0, V3>V2 0"},
    {SOURCE_edges, ",0,1\n0,a,b\n1,b,c\n", PATH("a", "b", "c")},
    {SOURCE_edges, "0,1\na,b\nb,c\n", PATH("a", "b", "c")},
    {SOURCE_edges, "EndNodes_1,EndNodes_2,Weight\n1,2,0.5\n2,3,4\n", PATH("1", "2", "3")},
    {SOURCE_edges, "0.000000e+00 1.000000e+00\n1.000000e+00 2.000000e+00\n", PATH("0", "1", "2")},
    {SOURCE_edges, "1 2\n2.0 3\n", PATH("1", "2", "3")},
    {SOURCE_edges, "0 1\n1 1\n1 2\n", PATH("0", "1", "2")},
    {SOURCE_edges, "a b 2024-01-05\nb c 2024-01-06\na b 2024-02-01\n", PATH("a", "b", "c")},
    {SOURCE_edges, "3\n2\n0 1\n1 2\n", PATH("0", "1", "2")},
    {SOURCE_edges, "(0, 0) (0, 1)\n", "(0, 0) (0, 1) | (0, 0)>(0, 1) 0, (0, 1)>(0, 0) 0"},
    {SOURCE_edges, "a b {'color': 'r, g', 'latency': np.float64(0.25), 'loss': 0.5}\n",
     "a b | a>b 0.25 loss=0.5, b>a 0.25 loss=0.5"},
    {SOURCE_edges, "a,b,{'weight': 2, 'via': (1, 2)}\nb,c,{}\n", PATH("a", "b", "c")},
    {SOURCE_edges, "a b 2ms\na b 1ms\n", "a b | a>b 0.001, b>a 0.001"},
    {SOURCE_edges, "t,src,dst,pdr\n1,a,b,1\n2,a,b,0.5\n", "a b | a>b 0 loss=0.25, b>a 0 loss=0.25"},
    {SOURCE_contacts, "100 a b\n120 b c\n120 a b\n", PATH("a", "b", "c")},
    {SOURCE_adjlist, "a: b\nb: a, c\nc: b\n", PATH("a", "b", "c")},
    {SOURCE_adjlist, "#x.py\n# GMT Mon Jan  5 10:00:00 2026\n# \na b\nb c\nc a\n",
     RING("a", "b", "c")},
    {SOURCE_adjlist, "a 1\nb {}\nb 2\na {}\nc {'weight': 2}\nc 1\nb {}\n", PATH("a", "b", "c")},
    {SOURCE_matrix, "0 1 0\n0 0 1\n1 0 0\n", RING("0", "1", "2")},
    {SOURCE_matrix, ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n", RING("a", "b", "c")},
    {SOURCE_matrix, ";c;a;b\na;0;0;1\nb;1;0;0\nc;0;1;0\n", RING("a", "b", "c")},
    {SOURCE_matrix, ",a,b,c\na,,1,\nb,1,,1\nc,,1,\n", PATH("a", "b", "c")},
    {SOURCE_matrix, ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", PATH("0", "1", "2")},
    {SOURCE_matrix, "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", PATH("a", "b", "c")},
    {SOURCE_matrix,
     "\"a\" \"b\" \"c\"\n\"a\" FALSE TRUE FALSE\n\"b\" TRUE FALSE TRUE\n\"c\" FALSE TRUE FALSE\n",
     PATH("a", "b", "c")},
    {SOURCE_matrix, "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n",
     PATH("1", "2", "3")},
    {SOURCE_mtx,
     "%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 4\n2 1 0.5\n3 2 -1\n3 3 2\n3 1 0\n",
     PATH("1", "2", "3")},
    {SOURCE_mtx, "%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 3\n3 1\n",
     RING("1", "2", "3")},
    {SOURCE_mtx, "%%MatrixMarket matrix array integer general\n3 3\n0\n0\n1\n1\n0\n0\n0\n1\n0\n",
     RING("1", "2", "3")},
    {SOURCE_mtx, "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n",
     PATH("1", "2", "3")},
    {SOURCE_dimacs, "c a path\np edge 3 2\ne 1 2\ne 2 3\n", PATH("1", "2", "3")},
    {SOURCE_lgl, "# a\nb 0.5\n# b\nc 2\n", PATH("a", "b", "c")},
    {SOURCE_pajek,
     "*Network n\n*Vertices 3\n1 \"a\"\n2 \"b\"\n3 \"c\"\n*Arcs\n1 2 1\n*Arcslist\n2 3\n3 1\n",
     RING("a", "b", "c")},
    {SOURCE_pajek, "*vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", PATH("1", "2", "3")},
    {SOURCE_pajek, "*vertices 2\n1 a 0.5 2 ellipse\n2 b 10 -3.25 ellipse\n*edges\n1 2 1.0\n",
     PAIR("a", "b")},
    {SOURCE_tossim, "gain 0 1 -60\ngain 1 2 -70.5\ngain 2 0 -80\ngain 0 2 -112\nnoise 2 -105 4\n",
     RING("0", "1", "2")},
    {SOURCE_zep, "A\nB := 0a:01\nC\nA B 0.75 0.5\nB C 1 0\n",
     "A B C | A>B 0 loss=0.25, B>A 0 loss=0.5, B>C 0 loss=0"},
    {SOURCE_k7,
     "{\"channels\": [11, 12, 13, "
     "14]}\ndatetime,src,dst,channel,pdr\nt,0,1,11,1\nt,0,1,11,0.5\nt,0.0,1.0,12,0.25\nt,1,0,,0."
     "5\n",
     "0 1 | 0>1 0 loss=0.75, 1>0 0 loss=0.5"},
    {SOURCE_gml,
     "Creator \"x\"\ngraph\n[\n edge [ source 1 target 2 ] node [ id 1 label \"&#97;\" ]\n node [ "
     "id 2 label \"b\" ] node [ id 3 label \"c\" ]\n edge [ source 2 target 3 ] edge [ source 3 "
     "target 1 ] directed 1\n]\n",
     RING("a", "b", "c")},
    {SOURCE_gml,
     "graph [ node [ id 1 label \"x\" pos 0.5 pos 2 ] node [ id 2 label \"x\"\n graphics [ x 10 y "
     "-3.25 Line [ ] ] ] edge [ source 1 target 2 ] ]",
     PAIR("1", "2")},
    {SOURCE_gexf,
     "<gexf><graph defaultedgetype='directed'><attributes class='edge'><attribute id='0' "
     "title='latency'><default>2</default></attribute></attributes><nodes><node id='a'/><node "
     "id='b'/><node id='c'/></nodes><edges><edge source='a' target='b'/><edge source='b' "
     "target='c' type='undirected'><attvalues><attvalue for='0' "
     "value='1'/></attvalues></edge></edges></graph></gexf>",
     "a b c | a>b 2, b>c 1, c>b 1"},
    {SOURCE_graphml,
     "<graphml><key id='x'/><key id='y'/><key id='loss'/><graph edgedefault='undirected'><node "
     "id='a'><data key='x'>NaN</data><data key='y'>NaN</data></node><node id='b'/><node "
     "id='c'/><edge source='a' target='b'><data key='loss'>NaN</data></edge><edge source='b' "
     "target='a'/><edge source='b' target='c'/></graph></graphml>",
     PATH("a", "b", "c")},
    {SOURCE_dot,
     "/* a ring */ strict digraph \"g\" { rankdir=LR; node [shape=box]\n a:n -> b->\"c\" "
     "[label=<<b>x</b>>]; a -> c [dir=back] // end\n}\n",
     RING("a", "b", "c")},
    {SOURCE_dot, "graph { a; b; subgraph s { edge [loss=0.5] } b -- {a c} }", PATH("a", "b", "c")},
    {SOURCE_dot, "graph { a [pos=\"0.5,2!\"]; b [pos=\"10,-3.25\"]; a -- b }", PAIR("a", "b")},
    {SOURCE_nodelink,
     "{\"directed\": true, \"nodes\": [{\"id\": \"a\"}, {\"id\": \"b\"}, {\"id\": \"c\"}], "
     "\"edges\": [{\"source\": \"a\", \"target\": \"b\", \"loss\": NaN}, {\"source\": \"b\", "
     "\"target\": \"c\"}, {\"source\": \"c\", \"target\": \"a\"}]}",
     RING("a", "b", "c")},
    {SOURCE_nodelink,
     "{\"nodes\": [{\"name\": \"a\"}, {\"name\": \"b\"}, {\"name\": \"c\"}], \"links\": "
     "[{\"source\": 0, \"target\": 1}, {\"source\": 1, \"target\": 2}]}",
     PATH("a", "b", "c")},
    {SOURCE_nodelink,
     "{\"directed\": false, \"nodes\": [{\"id\": \"a\", \"pos\": [0.5, 2]}, {\"id\": \"b\", \"x\": "
     "10, \"y\": -3.25}], \"links\": []}",
     PAIR("a", "b")},
    {SOURCE_nodelink,
     "{\"nodes\": [{\"id\": 0}, {\"id\": 1}, {\"id\": 2}], \"adjacency\": [[{\"id\": 1}], "
     "[{\"id\": 2}], [{\"id\": 0}]]}",
     RING("0", "1", "2")},
    {SOURCE_nodelink,
     "{\"elements\": {\"nodes\": [{\"data\": {\"id\": \"a\"}, \"position\": {\"x\": 0.5, \"y\": "
     "2}}, {\"data\": {\"id\": \"b\"}, \"position\": {\"x\": 10, \"y\": -3.25}}], \"edges\": "
     "[{\"data\": {\"source\": \"a\", \"target\": \"b\"}}]}}",
     PAIR("a", "b")},
    {SOURCE_nodelink, "{\"a\": [\"b\"], \"b\": [\"a\", \"c\"], \"c\": [\"b\"]}",
     PATH("a", "b", "c")},
    {SOURCE_nodelink, "[{\"from\": \"a\", \"to\": \"b\"}, [\"b\", \"c\"]]", PATH("a", "b", "c")},
    {SOURCE_nodelink,
     "{\"graphs\": [{\"edges\": [[\"a\", \"b\"], [\"b\", \"c\"], [\"c\", \"a\"]]}]}",
     RING("a", "b", "c")},
    {SOURCE_nodelink,
     "{\"graph\": {\"directed\": false, \"edges\": [[\"a\", \"b\"], [\"b\", \"c\"]]}}",
     PATH("a", "b", "c")},
    {SOURCE_nodelink,
     "{\"directed\": 1, \"links\": [[\"a\", \"b\"], [\"b\", \"c\"], [\"c\", \"a\"]]}",
     RING("a", "b", "c")},
    {SOURCE_nodelink,
     "{\"nodes\": [{\"key\": \"a\"}, {\"key\": \"b\"}], \"edges\": [{\"source\": \"a\", "
     "\"target\": \"b\"}]}",
     "a b | a>b 0"},
    {SOURCE_gml, "graph [ directed false node [id 1] node [id 2] edge [source 1 target 2] ]",
     "1 2 | 1>2 0, 2>1 0"},
    {SOURCE_edges, "from to\nnode1 node2\na b\n",
     "node1 node2 a b | node1>node2 0, node2>node1 0, a>b 0, b>a 0"},
    {SOURCE_edges, "a #1\n\"#1\" c\n", PATH("a", "#1", "c")},
    {SOURCE_edges, "#my graph\n#from to\na b\n# b z\nb c\n", PATH("a", "b", "c")},
    {SOURCE_edges, "#nodes 3\n1 2\n2 3\n", PATH("1", "2", "3")},
    {SOURCE_points, "{\"a\": {\"x\": 0.5, \"y\": 2}, \"b\": [10, -3.25]}", PAIR("a", "b")},
    {SOURCE_points,
     "{\"nodes\": [{\"name\": \"a\", \"position\": {\"x\": 0.5, \"y\": 2}}, {\"name\": \"b\", "
     "\"x_cm\": 1000, \"y\": \"-3.25\"}]}",
     PAIR("a", "b")},
    {SOURCE_positions, "5.0e-01 2.0e+00\n1.0e+01 -3.25e+00\n", PAIR("1", "2")},
    {SOURCE_positions, "id,pos\na,\"(0.5, 2)\"\nb,POINT (10 -3.25)\n", PAIR("a", "b")},
    {SOURCE_positions, "2\na 0.5 2\nb 10 -3.25\n", PAIR("a", "b")},
    {SOURCE_ns2,
     "# nodes: 2\n$node_(0) set X_ 0.5\n$node_(0) set Y_ 2\n$node_(1) set X_ 10\n$node_(1) set Y_ "
     "-3.25\n$god_ set-dist 0 1 1\n$ns_ at 0.0 \"$node_(1) setdest 5 5 1\"\n",
     PAIR("0", "1")},
    {SOURCE_bonnmotion, "0.0 0.5 2 10.0 4 4\n0.0 10 -3.25\n", PAIR("0", "1")},
    {SOURCE_cooja,
     "<simconf><simulation><radiomedium>a.UDGM<transmitting_range>5</transmitting_range></"
     "radiomedium><mote><interface_config>a.Position<x>0</x><y>0</y><z>0</z></"
     "interface_config><interface_config>a.MspMoteID<id>7</id></interface_config></"
     "mote><motetype><mote><interface_config>a.Position<pos x='3' "
     "y='4'/></interface_config></mote><mote><interface_config>a.Position<pos x='9' "
     "y='4'/></interface_config></mote></motetype></simulation><plugin><mote>0</mote></plugin></"
     "simconf>",
     "7(0,0,0) 2(3,4,0) 3(9,4,0) | 7>2 0, 2>7 0"},
    {SOURCE_cooja,
     "<simconf><simulation><radiomedium>a.DirectedGraphMedium<edge><source>1</"
     "source><dest>r<radio>2</radio><ratio>0.75</ratio><delay>250</delay></dest></edge></"
     "radiomedium><mote/><mote/></simulation></simconf>",
     "1 2 | 1>2 0.00025 loss=0.25"},
};

/* The fields of each have the types of another format too. */
static const saved_file DOUBTFUL[] = {
    {SOURCE_positions, "Our lab,,\n,0,1\n0,0.5,2\n1,10,-3.25\n", PAIR("0", "1")},
    {SOURCE_positions, "7.5 1 2\n0.5 3 4\n", "1(7.5,1,2) 2(0.5,3,4) | 1>2 0, 2>1 0"},
    {SOURCE_edges, "0 1 3\n1 1 3\n1 2 4\n1 2 4\n", PATH("0", "1", "2")},
    {SOURCE_counted, "4 3\n0 1 7\n1 2 7\n0 1 7\n", "0 1 2 3 | 0>1 0, 1>0 0, 1>2 0, 2>1 0"},
    {SOURCE_counted, "3 3 2\n1 2\n2 3\n", PATH("1", "2", "3")},
    {SOURCE_metis, "% two links\n4 2\n2\n1 4\n\n2\n", "1 2 3 4 | 1>2 0, 2>1 0, 2>4 0, 4>2 0"},
    {SOURCE_adjlist, "a b\nb a c\nc b\n", PATH("a", "b", "c")},
    {SOURCE_matrix, "0.0e+00,2.5e+00,0.0e+00\n2.5e+00,0.0e+00,7.0e+00\n0.0e+00,7.0e+00,0.0e+00\n",
     PATH("0", "1", "2")},
    {SOURCE_positions, ",0,1\n0,0.5,2\n1,10,-3.25\n", PAIR("0", "1")},
    {SOURCE_tracks, "0 0.0 0.5 2\n1 0.0 10 -3.25\n0 2.5 7 7\n", PAIR("0", "1")},
    {SOURCE_nodelink, "[[0, 1, 5], [1, 2, 5]]", PATH("0", "1", "2")},
};

static void assert_graph(const char *text, source_format format, const char *expected)
{
    g_autofree char *outcome = outcome_of_text(text, (source_options){.format = format});
    g_auto(GStrv) parts = g_strsplit(outcome, " ! ", 2);
    ck_assert_msg(g_str_equal(parts[0], expected), "%s\ngives %s", text, outcome);
}

START_TEST(a_file_gives_its_network_unasked)
{
    assert_graph(FILES[_i].text, SOURCE_AUTO, FILES[_i].graph);
    assert_graph(FILES[_i].text, FILES[_i].format, FILES[_i].graph);

    g_autoptr(GString) from_windows = g_string_new(FILES[_i].text);
    g_string_replace(from_windows, "\n", "\r\n", 0);
    assert_graph(g_string_prepend(from_windows, "\xEF\xBB\xBF")->str, SOURCE_AUTO, FILES[_i].graph);
}
END_TEST

START_TEST(a_question_names_the_format_that_answers_it)
{
    const saved_file *file = &DOUBTFUL[_i];
    g_autofree char *answer = g_strdup_printf("(format=%s)", format_name(file->format));
    assert_outcome_has((source_case){file->text, "error: in: ambiguous"}, NO_OPTIONS);
    assert_outcome_has((source_case){file->text, answer}, NO_OPTIONS);
    assert_graph(file->text, file->format, file->graph);
}
END_TEST

static const source_case TOLD[] = {
    {",a,b,c,d\na,0,1,0,1\nb,1,0,#REF!,0\nc,0,1,0,1\nd,1,0,1,0\n",
     "error: in:3: the entry '#REF!' is not a number"},
    {"0 1 0 1 1 0 1\n1 0 1 0 0 1 1\n0 1 0 1 1 0 0\n", "its rows (3, of width 7) are not"},
    {"0,1\n1,2\n", "if pandas wrote it as a header"},
    {"20 1 2\n20 2 3\n60 1 3\n60 1 2\n", "(format=contacts) or an edge list (format=edges)"},
    {"3 2\n1 2\n1 3\n", "(format=counted) or an edge list (format=edges)"},
    {"0 1 2\n1 0 3\n2 3 0\n", "(format=matrix)"},
    {"0 1 2\n1 3\n2 3\n", "an adjacency list (format=adjlist) or"},
    {"0 0 1.5 2\n0 1 7 3\n5 0 2.5 2\n5 1 8 3\n", "(format=tracks)"},
    {"a b\nb a\nb c\n", "only 1 of 2 pairs are listed in both directions, so the links could be "
                        "one-way or two-way; set directed=yes or directed=no"},
    {"speaker,listener\nann,bo\nbo,cy\n",
     "error: in:1: ambiguous: this could be a header, or a link"},
    {"mote 1 mote 2\nmote 2 mote 3\n", "put quotes around a name with spaces"},
    {"mote 1 mote 2 {}\n", "put quotes around a name with spaces"},
    {"% bip unweighted\n1 1\n1 2\n", "a bipartite network from KONECT"},
    {"from,to,latency\na,b,n/a\n", "! in:2: a link without a latency, such as this one, takes 0 s"},
    {"# Undirected graph\n# Nodes: 4 Edges: 1\n1 2\n",
     "a comment counts 4 nodes, but the rows name 2"},
    {"id,x,y,battery\na,1,2,3\n", "columns not used: 'battery'"},
    {"%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1\n",
     "error: in:2: this Matrix Market file has 2 rows and 3 columns"},
    {"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n", "fewer than the 2 entries"},
    {"%%MatrixMarket matrix coordinate real general\n3 3 1\n1 4 1\n",
     "error: in:3: unknown node '4'"},
    {"*Vertices 99999999\n", "more than the limit"},
    {"graph [\n node [ id 1 ]\n edge [ source 1\n", "error: in:3: it is cut short"},
    {"digraph {\n a ->\n}", "error: in:3: a node or '}' should come here"},
    {"{\"nodes\": [{\"id\": \"ann\"}], \"links\": [{\"source\": \"ann\", \"target\": \"anne\"}]}",
     "error: in: link 1: unknown node 'anne'; did you mean 'ann'?"},
    {"$node_($i) set X_ [expr $i*10]\n", "an ns-2 script"},
    {"LEDA.GRAPH\nstring\nint\n3\n|{a}|\n|{b}|\n|{c}|\n1\n1 2 0 |{4}|\n", "not a network"},
    {",m0,m1,m2,m3,m4\n,-,-,-,-,-\nm0,0,1,1,1,0\nm1,1,0,1,1,0\n", "error: in: ambiguous"},
    {"1 20 30 40 50 60\n2 21 31 41 51 61\n", "(format=adjlist) or a table of other values"},
    {"0 1 0.5 0.2 0.7\n0 2 0.1 0.3 0.9\n", "(format=tracks) or a table of other values"},
    {"nodedef>name VARCHAR\na\n", "not a network"},
    {"<?xml version='1.0'?><inventory/>", "this is XML that starts with <inventory>"},
    {"#1,0,0\n#2,5,0\n3,0,5\n4,5,5\n", "error: in:1: ambiguous: this could be a comment"},
    {"a 0.5 1\n%gw 2 3\n", "error: in:2: ambiguous: this could be a comment"},
    {"a b\nb c\n//gw a\n", "error: in:3: ambiguous: this could be a comment"},
    {"from,to\n1,2\n#3,#4\n", "error: in:3: ambiguous: this could be a comment"},
    {"from,to\n#gw,z\na,b\n", "error: in:2: ambiguous: this could be a comment"},
    {"id,x,y,note\n#gw,1,2\na,3,4,hall\n", "error: in:2: ambiguous: this could be a comment"},
    {"a b 1ms\n#gw z 5ms\n", "error: in:2: ambiguous: this could be a comment"},
    {"source target\ntarget sink\n", "error: in:1: ambiguous: this could be a header"},
    {"node1 node2\nnode2 node3\n", "the first line is read as data"},
    {"#x.py\n# GMT Mon Jan  5 10:00:00 2026\n# \na b\nb c\nc\n", "set directed=yes or directed=no"},
    {"{\"a\": [\"b\"], \"b\": []}", "set directed=yes or directed=no"},
    {"from,to,delay\na,b,5\n", "error: in:2: delay is '5'; write a number with s, ms"},
    {"from,to,delay\na,b,normal:5:1ms\n", "error: in:2: delay is 'normal:5:1ms'"},
    {"a b 1ms 0 uniform:0:5\n", "delay is 'uniform:0:5'"},
    {"id,time,x,y\na,0,0,0\na,500,1,1\n", "error: in:3: time is '500'; write a number with s"},
    {"{\"graphs\": [{\"edges\": []}, {\"edges\": []}]}", "keep one network in a file"},
    {"{\"graph\": {\"nodes\": {\"a\": {}}, \"hyperedges\": [{}]}}", "'hyperedges' are not"},
    {"{\"colour\": \"red\"}", "this is JSON, but"},
};

START_TEST(a_doubt_or_a_fault_is_told)
{
    assert_outcome_has(TOLD[_i], NO_OPTIONS);
}
END_TEST

START_TEST(an_option_settles_each_doubt)
{
    assert_outcome_has(
        (source_case){"3 3\n1 2\n2 3\n3 1\n", "but 2 lacks 1; if the rows are links"},
        (source_options){.format = SOURCE_metis});
    assert_outcome((source_case){"a b\n#1 b\nb c\n", PATH("a", "b", "c")},
                   (source_options){.comments = true});
    assert_outcome_has((source_case){"source target\ntarget sink\n", "target sink |"},
                       (source_options){.columns = "from,to"});
    assert_outcome_has((source_case){"5 4\n2\n1\n", "counts 4 links, but the others list 1"},
                       (source_options){.format = SOURCE_metis});
    assert_outcome_has((source_case){"20 1 2\n40 2 3\n60 1 2\n", PATH("1", "2", "3")},
                       (source_options){.format = SOURCE_contacts});
    assert_outcome((source_case){"20 2 1\n40 3 2\n", "1 2 3 | 1>2 0, 2>3 0"},
                   (source_options){.columns = "-,to,from", .directed = true});
    assert_outcome((source_case){"speaker,listener\na,b\nb,c\n", PATH("a", "b", "c")},
                   (source_options){.columns = "from,to"});
    assert_outcome((source_case){"Nom;Nord;Est\na;2;50\nb;-3,25;1000\n", PAIR("a", "b")},
                   (source_options){.columns = "id,y,x_cm"});
    assert_outcome((source_case){"a b\nb a\nb c\n", PATH("a", "b", "c")},
                   (source_options){.undirected = true});
    assert_outcome_has(
        (source_case){"graph [ node [ id 1 ] ]", "'format' says GEXF, but this looks like GML"},
        (source_options){.format = SOURCE_gexf});
}
END_TEST

/* On a sphere of 6,371,008.8 m, a degree of a great circle is 111,195.08 m. At a latitude of 60
 * degrees, a thousandth of a degree of longitude is 55.5975 m. */
static const struct {
    const char *text;
    source_options options;
    double metres;
} ON_EARTH[] = {
    {"id,lat,lon\na,60,10\nb,60,10.001\n", {0}, 55.5975},
    {"id,Longitude,Latitude\na,179.5,0\nb,-179.5,0\n", {0}, 111195.08},
    {"id,lat,lon\na,-30,5\nb,60,5\n", {0}, 10007557.2},
    {"a 60 10\nb 60 10.001\n", {.columns = "id,lat,lon"}, 55.5975},
    {"X,Y\n10,60\n10.001,60\n", {.coordinates = COORDINATES_DEGREES}, 55.5975},
    {"X,Y\n10,60\n10.001,60\n", {.coordinates = COORDINATES_METRES}, 0.001},
    {"graph [ node [ id 0 Latitude 60 Longitude 10 ] node [ id 1 Latitude 61 Longitude 10 ] edge [ "
     "source 0 target 1 ] ]",
     {0},
     111195.08},
    {"<graphml><key id='x'/><key id='y'/><key id='crs'/><graph edgedefault='undirected'><data "
     "key='crs'>epsg:4326</data><node id='a'><data key='x'>10</data><data "
     "key='y'>60</data></node><node id='b'><data key='x'>10.001</data><data "
     "key='y'>60</data></node><edge source='a' target='b'/></graph></graphml>",
     {0},
     55.5975},
    {"{\"features\": [{\"properties\": {}, \"geometry\": {\"coordinates\": [10, 60]}}, "
     "{\"properties\": {}, \"geometry\": {\"coordinates\": [10.001, 60]}}]}",
     {0},
     55.5975},
};

START_TEST(degrees_become_metres_along_the_great_circle)
{
    const double metres = ON_EARTH[_i].metres;
    g_autoptr(pco_topology) topology = open_text(ON_EARTH[_i].text, ON_EARTH[_i].options);
    g_autoptr(graph) short_of_it = build_within(topology, metres * 0.99999);
    g_autoptr(graph) network = NULL;
    ASSERT_OK(topology_build(topology, &(graph_request){.range = metres * 1.00001, .speed = 1},
                             &network, &error));
    ck_assert_uint_eq(short_of_it->first_link[2], 0);
    ck_assert_uint_eq(network->first_link[2], 2);
    ck_assert_double_eq_tol(network->latency[0], metres, metres * 1e-5);
}
END_TEST

START_TEST(what_may_be_degrees_is_asked_about_once_distance_matters)
{
    g_autoptr(pco_topology) topology =
        open_text("a 52.5163 13.3777\nb 52.5186 13.3762\n", NO_OPTIONS);
    g_autoptr(graph) network = build_within(topology, NAN);
    pco_error error = {0};
    ck_assert_int_eq(
        topology_build(topology, &(graph_request){.range = 100, .speed = NAN}, &network, &error),
        PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, "coordinates=degrees");
    assert_outcome(
        (source_case){"a 0.1234 0.9\nb 0.7 0.2\n", "a(0.1234,0.9,0) b(0.7,0.2,0) | a>b 0, b>a 0"},
        NO_OPTIONS);
}
END_TEST

#define NS2_START                                                                                  \
    "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(1) set X_ 100\n$node_(1) set Y_ 0\n"

/* The second node's x at 0, 10, 20, 30 and 40 s. */
static const struct {
    const char *platform;
    const char *mobility;
    double x[5];
} MOVING[] = {
    {"id,x,y\n1,0,0\n2,9,9\n",
     "#node time(s) x y\n0 0 0 0\n1 0 100 0\n1 15 70 0\n",
     {100, 100, 70, 70, 70}},
    {NS2_START "$ns_ at 10 \"$node_(1) setdest 50 0 2\"\n", NULL, {100, 100, 80, 60, 50}},
    {NS2_START "$ns_ at 20 \"$node_(1) setdest 200 0 4\"\n$ns_ at 0 \"$node_(1) setdest 0 0 1\"\n",
     NULL,
     {100, 90, 80, 120, 160}},
    {NS2_START "$ns_ at 0 \"$node_(1) setdest 0 0 1\"\n$ns_ at 15 \"$node_(1) setdest 0 0 "
               "0\"\n$ns_ at 30 \"$node_(1) set X_ 7\"\n",
     NULL,
     {100, 90, 85, 7, 7}},
    {"0.0 0 0\n0.0 100 0 20.0 60 0 30.0 60 0 50.0 0 0\n", NULL, {100, 80, 60, 60, 30}},
    {"0.0 0 0 1\n0.0 100 0 1 20.0 60 0 1\n", NULL, {100, 80, 60, 60, 60}},
    {"a b\n", "0 0.0 0 0\n1 0.0 100 0\n1 15.0 70 0\n1 30.0 5 0\n", {100, 100, 70, 5, 5}},
    {"id,time_ms,x,y\na,0,0,0\nb,0,100,0\nb,15000,70,0\n", NULL, {100, 100, 70, 70, 70}},
    {"id,x,y\n1,0,0\n2,9,9\n", "1 0.0 100 0\n1 15.0 70 0\n", {100, 100, 70, 70, 70}},
    {"a b\n", NS2_START "$ns_ at 10 \"$node_(1) setdest 50 0 2\"\n", {100, 100, 80, 60, 50}},
};

START_TEST(a_movement_file_moves_its_nodes)
{
    g_autoptr(pco_topology) topology =
        open_text(MOVING[_i].platform, (source_options){.mobility = MOVING[_i].mobility});
    g_autoptr(graph) network = build_within(topology, 50);
    movement_leg leg = {0};
    ck_assert_uint_eq(network->first_link[2], 0);
    for (uint32_t i = 0; i < 5; i++) {
        ck_assert_double_eq_tol(movement_at(network->movement, 1, 10 * i, &leg).x, MOVING[_i].x[i],
                                1e-9);
    }
}
END_TEST

START_TEST(random_waypoints_take_a_speed_and_a_pause)
{
    g_autoptr(pco_topology) topology =
        open_source("grid:2x2", (source_options){.mobility = "waypoint:1.5:500ms"});
    g_autoptr(graph) network = build_within(topology, 10);
    ck_assert_double_eq(network->movement->random.speed, 1.5);
    ck_assert_double_eq(network->movement->random.pause, 0.5);
    assert_outcome_has((source_case){"a 1 2\n", "write waypoint:SPEED:PAUSE"},
                       (source_options){.mobility = "waypoint:0:1"});
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_file_gives_its_network_unasked, 0, PCO_COUNT(FILES));
    tcase_add_loop_test(tests, a_question_names_the_format_that_answers_it, 0, PCO_COUNT(DOUBTFUL));
    tcase_add_loop_test(tests, a_doubt_or_a_fault_is_told, 0, PCO_COUNT(TOLD));
    tcase_add_test(tests, an_option_settles_each_doubt);
    tcase_add_loop_test(tests, degrees_become_metres_along_the_great_circle, 0,
                        PCO_COUNT(ON_EARTH));
    tcase_add_test(tests, what_may_be_degrees_is_asked_about_once_distance_matters);
    tcase_add_loop_test(tests, a_movement_file_moves_its_nodes, 0, PCO_COUNT(MOVING));
    tcase_add_test(tests, random_waypoints_take_a_speed_and_a_pause);
}
