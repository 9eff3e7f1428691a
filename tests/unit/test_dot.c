/* DOT. Each expected graph is the one that Graphviz 2.43 lists with gvpr. */
#include "support/sources.h"

#define BOTH(a, b) a " " b " | " a ">" b " 0, " b ">" a " 0"

static const source_case AS_GRAPHVIZ_READS_IT[] = {
    {"digraph { a -> b// up\n b -> a/*/ c */ # d\n}", BOTH("a", "b")},
    {"/* x */ STRICT /* y */ DiGraph // z\n é { NODE [a=b] a -> b }", "a b | a>b 0"},
    {"digraph \"g\" + \"h\" { \"mote\" + \"1\" -> b; mote1 -> <b> }", "mote1 b | mote1>b 0"},
    {"digraph { \"a\\\nb\" -> \"q\\\"\" -> \"p\\\\\" }", "ab q\" p\\\\ | ab>q\" 0, q\">p\\\\ 0"},
    {"digraph { <a\\> -> b:\"p 1\":sw }", "a\\ b | a\\>b 0"},
    {"digraph { 1 -> 1.0 -> -.5 }", "1 1.0 -.5 | 1>1.0 0, 1.0>-.5 0"},

    {"graph { a -- b [dir=forward] }", "a b | a>b 0"},
    {"graph { edge [dir=back] a -- b }", "a b | b>a 0"},
    {"graph { edge [dir=back] a -- b [dir=\"\"] }", BOTH("a", "b")},
    {"digraph { a -> b [dir=none] }", BOTH("a", "b")},
    {"digraph { node [dir=back] graph [dir=back] dir=back a [dir=back] a -> b }", "a b | a>b 0"},
    {"digraph { a -> b; edge [dir=back]; b -> c }", "a b c | a>b 0, c>b 0"},
    {"digraph { edge [dir=back]; { a -> b; edge [dir=both] } b -> c }", "a b c | b>a 0, c>b 0"},
    {"digraph { edge [loss=0.5]; a -> b [loss=\"\"]; b -> c [loss=0.1][loss=0.25] }",
     "a b c | a>b 0, b>c 0 loss=0.25"},

    {"digraph { subgraph s {a b} c -> subgraph s {} }", "a b c | c>a 0, c>b 0"},
    {"digraph { subgraph s { {a} } { c -> subgraph s {b} } }", "a c b | c>b 0"},
    {"digraph { subgraph s { {a} } c -> subgraph s {b} }", "a c b | c>a 0, c>b 0"},
    {"digraph { subgraph s { edge [dir=back] } edge [loss=0.5] subgraph s { a -> b } }",
     "a b | b>a 0 loss=0.5"},
    {"digraph { a, b -> c }", "a b c | a>c 0, b>c 0"},

    {"strict digraph { a -> b; a -> b [dir=back] }", "a b | b>a 0"},
    {"strict graph { a -- b; b -- a [dir=forward] }", "a b | a>b 0"},
    {"strict digraph { a -> b; edge [dir=back]; a -> b }", "a b | a>b 0"},
    {"digraph { a -> b [key=k]; a -> b [key=k, dir=back] }", "a b | b>a 0"},
    {"digraph { a; node [pos=\"1,2\"]; a -> b; c [x=3]; c [y=1e+0] }",
     "a b(1,2,0) c(3,1,0) | a>b 0"},
};

START_TEST(a_graph_has_the_hosts_and_links_of_graphviz)
{
    g_autofree char *outcome = outcome_of_text(AS_GRAPHVIZ_READS_IT[_i].text, NO_OPTIONS);
    g_auto(GStrv) parts = g_strsplit(outcome, " ! ", 2);
    ck_assert_str_eq(parts[0], AS_GRAPHVIZ_READS_IT[_i].expected);
}
END_TEST

static const source_case REFUSED[] = {
    {"graph {\n 10.0.0.1 -- b }", "error: in:2: Graphviz does not read '10.0.0.1' as one name"},
    {"graph { mote-1 -- b }", "does not read 'mote-1' as one name; put it in double quotes"},
    {"graph { 2b -- c }", "does not read '2b'"},
    {"graph { a -- Node }", "does not read 'Node'"},
    {"graph { a -> b }", "a graph has '--' and a digraph '->'"},
    {"digraph { a -- b }", "a graph has '--' and a digraph '->'"},
    {"strict graph { a -- b; a -- b [key=1] }", "remove 'strict' or the key"},
    {"graph { a } graph { b }", "more follows the graph"},
};

START_TEST(what_graphviz_splits_or_refuses_is_refused)
{
    assert_outcome_has(REFUSED[_i], NO_OPTIONS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_graph_has_the_hosts_and_links_of_graphviz, 0,
                        PCO_COUNT(AS_GRAPHVIZ_READS_IT));
    tcase_add_loop_test(tests, what_graphviz_splits_or_refuses_is_refused, 0, PCO_COUNT(REFUSED));
}
