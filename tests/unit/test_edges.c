/* Edge lists and K7 traces, and telling edges from positions. */
#include "support/sources.h"

static const char PATH[] = "a b c | a>b 0, b>a 0, b>c 0, c>b 0";

static const source_case CLEAN[] = {
    {"a b\nb c\n", PATH},
    {"a b {}\nb c {}\n", PATH},
    {"a,b\nb,a\nb,c\nc,b\n", PATH},
    {"Target;Source\nb;a\nc;b\n", PATH},
    {"Links from a to b\nsrc dst\na b\nb c\n", PATH},
    {"% a graph\n# FromNodeId\tToNodeId\na\tb\nb\tc\n", PATH},
    {"2 1\n", "2 1 | 2>1 0, 1>2 0"},
    {"1 2 5ms\n", "1 2 | 1>2 0.005, 2>1 0.005"},
    {"1 2 250 µs 10%\n", "1 2 | 1>2 0.00025 loss=0.1, 2>1 0.00025 loss=0.1"},
    {"from;to;latency (ms);delay_ms\na;b;2,5;uniform:0:0,5\n",
     "a b | a>b 0.0025 delay=uniform:0ms:0.5ms, b>a 0.0025 delay=uniform:0ms:0.5ms"},
    {"from,to,loss %,directed\na,b,25,yes\nb,c,,no\n", "a b c | a>b 0 loss=0.25, b>c 0, c>b 0"},
    {"src,dst,pdr\na,b,0.75\n", "a b | a>b 0 loss=0.25, b>a 0 loss=0.25"},
};

START_TEST(an_edge_list_gives_its_links)
{
    assert_outcome(CLEAN[_i], NO_OPTIONS);
}
END_TEST

static const source_case TOLD[] = {
    {"from,to,latency\na,b,5\n", "error: in:2: latency is '5'; write a number with s, ms"},
    {"from,to,latency\na,b,-5ms\n", "error: in:2: the latency from 'a' to 'b' is -0.005 s"},
    {"from,to,loss\na,b,5\n", "error: in:2: loss is '5'"},
    {"from,to\na,b\nc\n", "error: in:3: a link needs two hosts"},
    {"a b 1ms\nb a 2ms\n", "error: in:2: an earlier row gives the link from 'b' to 'a' other"},
    {"from,to,latncy\na,b,5ms\n", "b>a 0 ! in: columns not used: 'latncy'"},
    {"a b 0.5\nb c 2\n", "c>b 0 ! in:1: the third field is not used"},
    {"a b {'weight': 3}\n", "b>a 0 ! in: not used: 'weight'"},
    {"a b 1ms\nb c\n", "! in:2: a link without a latency"},
    {"a b 1ms\nb c 5\n", "error: in:2: read as an edge list, latency is '5'"},
    {"this is no table\nat all\n", "error: in:2: not a network"},
    {"from to latency\na b #DIV/0!\n", "error: in:2: latency is '#DIV/0!'"},
    {"a a\na b\n", "b>a 0 ! in:1: a link from a node to itself is left out"},

    {"von nach\na b\n", "error: in:1: ambiguous: this could be a header"},
    {"von nach\n1 2\n", "error: in:1: the header names neither"},
    {"1 2\n02 3\n1 3\n", "! in: '2' and '02' are read as two hosts"},

    /* Whether the graph would make sense plays no part. */
    {"1 2 5\n2 3 5\n", "an edge list (format=edges) or a table of positions (format=positions)"},
    {"1 2 0.5\n2 3 0.1\n", "(format=edges) or a table of positions (format=positions)"},
    {"1 2 4\n1 3 5\n2 3 6\n3 4 1\n", "(format=edges) or a table of positions (format=positions)"},
    {"1 0 0\n2 10 0\n", "(format=edges) or a table of positions (format=positions)"},
    {"12 45\n33 7\n", "12 45 33 7 | 12>45 0, 45>12 0, 33>7 0, 7>33 0"},
    {"id,x,y,from,to\na,1,2,a,b\n", "error: in: ambiguous"},
};

START_TEST(what_is_unusual_is_told)
{
    assert_outcome_has(TOLD[_i], NO_OPTIONS);
}
END_TEST

static const source_case PLAINLY_POSITIONS[] = {
    {"1 0 0\n2 -10 0\n", "1(0,0,0) 2(-10,0,0) | 1>2 0, 2>1 0"},
    {"1 2.5 3\n2 1 3\n", "1(2.5,3,0) 2(1,3,0) | 1>2 0, 2>1 0"},
    {"a 1 1\nb 1 2\n", "a(1,1,0) b(1,2,0) | a>b 0, b>a 0"},
};

START_TEST(plain_positions_need_no_option)
{
    assert_outcome(PLAINLY_POSITIONS[_i], NO_OPTIONS);
}
END_TEST

START_TEST(format_settles_an_ambiguous_table)
{
    assert_outcome_has((source_case){"1 2 5\n2 3 5\n", "1(2,5,0) 2(3,5,0) |"},
                       (source_options){.format = SOURCE_positions});
    assert_outcome_has((source_case){"1 2 5\n2 3 5\n", "1 2 3 | 1>2 0, 2>1 0, 2>3 0, 3>2 0 !"},
                       (source_options){.format = SOURCE_edges});
}
END_TEST

START_TEST(directed_rows_go_one_way)
{
    const source_options directed = {.directed = true};
    assert_outcome(
        (source_case){"a c 1ms\nc a 2ms\na b 0\n", "a c b | a>c 0.001, a>b 0, c>a 0.002"},
        directed);
    assert_outcome_has((source_case){"a 1 2\n", "'directed' has no effect"}, directed);
}
END_TEST

START_TEST(a_second_file_places_the_hosts)
{
    assert_outcome((source_case){"1 2\n", "1(3,5,0) 2(2,5,0) | 1>2 0, 2>1 0"},
                   (source_options){.positions = "3 5\n2 5\n"});
    assert_outcome((source_case){"1 2\n", "1(3,5,0) 2(2,5,0) | 1>2 0, 2>1 0"},
                   (source_options){.positions = "0.0 3 5\n0.0 2 5\n"});
    assert_outcome((source_case){"1 2\n", "1(2,5,0) 2(3,5,0) | 1>2 0, 2>1 0"},
                   (source_options){.positions = "2 3 5\n1 2 5\n"});
    assert_outcome((source_case){"a b\n",
                                 "a(1,2,0) b | a>b 0, b>a 0 ! places: has no position for "
                                 "'b' ! places: left out hosts that the platform lacks: 'c'"},
                   (source_options){.positions = "a 1 2\nc 3 4\n"});
    assert_outcome_has((source_case){"a b\n", "error: places: places none of the platform's hosts"},
                       (source_options){.positions = "c 3 4\n"});
}
END_TEST

#define TRACE_ROWS                                                                                 \
    "datetime,src,dst,channel,mean_rssi,pdr,tx_count\n"                                            \
    "2020-01-01T00:00:00.0,10,2,11,-70,1.0,100\n"                                                  \
    "2020-01-01T00:00:01.0,2,10,11,-80,0.25,100\n"                                                 \
    "2020-01-01T00:00:02.0,10,2,,-70,0.5,100\n"                                                    \
    "2020-01-01T00:00:03.0,2,1,11,-99,0,100\n"

START_TEST(a_trace_gives_mean_ratios)
{
    const char *const trace = "{\"node_count\": 3, \"channels\": [11, 12]}\n" TRACE_ROWS;
    /* Channel 12 is known only from the first line. From 10 to 2 it has 0.5, and back nothing. */
    assert_outcome((source_case){trace, "1 2 10 | 2>10 0 loss=0.875, 10>2 0 loss=0.375"},
                   NO_OPTIONS);
    assert_outcome((source_case){TRACE_ROWS, "1 2 10 | 2>10 0 loss=0.75, 10>2 0 loss=0.25"},
                   NO_OPTIONS);
    assert_outcome((source_case){trace, "1 2 10 | 10>2 0 loss=0.375"},
                   (source_options){.min_pdr = 0.625});
    assert_outcome((source_case){trace, "1 2 10 |"}, (source_options){.min_pdr = 0.63});
}
END_TEST

START_TEST(a_trace_keeps_its_silent_nodes)
{
    assert_outcome(
        (source_case){"{\"node_count\": 3}\nsrc,dst,pdr\n2,0,1\n",
                      "0 1 2 | 2>0 0 loss=0 ! in: node_count is 3, but the rows name 2 nodes"},
        NO_OPTIONS);
    assert_outcome_has((source_case){"{}\nsrc,dst,pdr\n2,0,1.5\n", "error: in:3: pdr is '1.5'"},
                       NO_OPTIONS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_edge_list_gives_its_links, 0, PCO_COUNT(CLEAN));
    tcase_add_loop_test(tests, what_is_unusual_is_told, 0, PCO_COUNT(TOLD));
    tcase_add_loop_test(tests, plain_positions_need_no_option, 0, PCO_COUNT(PLAINLY_POSITIONS));
    tcase_add_test(tests, format_settles_an_ambiguous_table);
    tcase_add_test(tests, directed_rows_go_one_way);
    tcase_add_test(tests, a_second_file_places_the_hosts);
    tcase_add_test(tests, a_trace_gives_mean_ratios);
    tcase_add_test(tests, a_trace_keeps_its_silent_nodes);
}
