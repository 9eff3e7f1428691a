/* Platforms whose routes come from SimGrid. Latencies are whole seconds, so sums are exact. */
#include "formats/platform.h"
#include "support/xml_cases.h"

#include <sys/resource.h>

#define CLUSTER(id, radical, more)                                                                 \
    "<cluster id='" id "' prefix='" id "' suffix='' radical='" radical                             \
    "' speed='1f' bw='1Bps' lat='1s' " more "/>"
#define BETWEEN(from, to, from_gateway, to_gateway, links)                                         \
    "<zoneRoute src='" from "' dst='" to "' gw_src='" from_gateway "' gw_dst='" to_gateway         \
    "'>" links "</zoneRoute>"
#define AT(id, coordinates) "<host id='" id "' speed='1f' coordinates='" coordinates "'/>"
#define TRIO HOST("a") HOST("b") HOST("c") LINK("l", "1s") LINK("m", "2s")
#define HALF(id, more) "<link id='" id "' bandwidth='1Bps'>" PROP("loss", "50%") more "</link>"
#define ISLANDS ZONE("x", "Full", HOST("a")) ZONE("y", "Full", HOST("b")) LINK("l", "1s")

/* clang-format off */
static const xml_case GOOD[] = {
    {PLATFORM(ZONE("z", "Floyd", TRIO ONE_WAY("a", "b", VIA("l")) ONE_WAY("b", "c", VIA("m")))),
     "a b c | a>b 1, a>c 3, b>c 2"},
    {PLATFORM(ZONE("z", "Dijkstra", TRIO ROUTE("a", "b", VIA("l")) ROUTE("b", "c", VIA("m")))),
     "a b c | a>b 1, a>c 3, b>a 1, b>c 2, c>a 3, c>b 2"},
    {PLATFORM(ZONE("z", "Dijkstra", TRIO ROUTE("a", "b", VIA("l")))), "a b c | a>b 1, b>a 1"},
    {PLATFORM(ZONE("z", "Dijkstra", TRIO ONE_WAY("b", "a", VIA("l")) ONE_WAY("c", "b", VIA("m")))),
     "a b c | b>a 1, c>a 3, c>b 2"},
    {PLATFORM(ZONE("z", "Floyd", HOST("a") HOST("b") LINK("l", "0") ONE_WAY("a", "b", VIA("l")))),
     "a b | a>b 0"},
    {PLATFORM(ZONE("z", "Full", ISLANDS)), "a b |"},
    {PLATFORM(ZONE("z", "Floyd", TRIO HALF("n", PROP("delay", "1ms")) HALF("o", "")
                   ONE_WAY("a", "b", VIA("n")) ONE_WAY("b", "c", VIA("o") VIA("l")))),
     "a b c | a>b 0 loss=0.5 delay=1ms, a>c 1 loss=0.75 delay=1ms, b>c 1 loss=0.5"},
    /* SimGrid's Dijkstra crashes on a route into a zone by one gateway and out by another. */
    {PLATFORM(ZONE("z", "Dijkstra", ISLANDS CLUSTER("n", "1", "")
                   BETWEEN("x", "n", "a", "n1", VIA("l"))
                   BETWEEN("n", "y", "nn_router", "b", VIA("l")))),
     "a b n1 | a>b 3, a>n1 1, b>a 3, b>n1 2, n1>a 1, n1>b 2"},
    {PLATFORM(ZONE("z", "Full", ZONE("x", "None", HOST("a") HOST("b")))), "a b |"},
    {PLATFORM(ZONE("z", "Full", BETWEEN("x", "y", "a", "b", VIA("l")) ISLANDS)),
     "a b | a>b 1, b>a 1"},
    {PLATFORM(ZONE("z", "Full", TRIO ROUTE("a", "b", VIA("l"))
                   "<bypassRoute src='a' dst='b'>" VIA("m") "</bypassRoute>")),
     "a b c | a>b 2, b>a 1"},
    /* Milliseconds: the distance in the plane, and both heights. */
    {PLATFORM(ZONE("z", "Vivaldi", AT("a", "0 0 250") AT("b", " 300  400 250"))),
     "a b | a>b 1, b>a 1"},
    {PLATFORM(ZONE("z", "Vivaldi", AT("a", "1 1 0") AT("b", "1 1 0"))), "a b | a>b 0, b>a 0"},
    {PLATFORM(CLUSTER("n", "7, 1-2", "bb_bw='1Bps' bb_lat='4s'")),
     "n7 n1 n2 | n7>n1 6, n7>n2 6, n1>n7 6, n1>n2 6, n2>n7 6, n2>n1 6"},
    /* The gateway n2 is nearer to the outside than the rest of its cluster. */
    {PLATFORM(ZONE("z", "Full", CLUSTER("n", "1-3", "") ZONE("x", "Full", HOST("a"))
                   LINK("l", "8s") BETWEEN("n", "x", "n2", "a", VIA("l")))),
     "n1 n2 n3 a | n1>n2 2, n1>n3 2, n1>a 10, n2>n1 2, n2>n3 2, n2>a 8, n3>n1 2, n3>n2 2, "
     "n3>a 10, a>n1 10, a>n2 8, a>n3 10"},
    {PLATFORM(ZONE("z", "Full", CLUSTER("n", "1-9", "topology='TORUS' topo_parameters='2'"))),
     "n1 n2 | n1>n2 1, n2>n1 1"},
    /* No file that the platform names is opened. */
    {PLATFORM(ZONE("z", "Floyd", "<host id='&lt;é' speed='1f' state_file='absent'/>" HOST("b")
                   LINK("l", "1s") ONE_WAY("&lt;é", "b", VIA("l")))),
     "<é b | <é>b 1"},
};

static const xml_case BAD[] = {
    {PLATFORM(CLUSTER("n", "1-", "")), "radical '1-' is not a list"},
    {PLATFORM(CLUSTER("n", "5-3", "")), "radical '5-3' is not a list"},
    {PLATFORM(CLUSTER("n", "1-3,2", "")), "duplicate id 'n2'"},
    {PLATFORM(CLUSTER("n", "0-2000000000", "")), "limit of 262144 hosts"},
    {PLATFORM(ZONE("z", "Full", CLUSTER("n", "1-200000", "") CLUSTER("m", "1-200000", ""))),
     "limit of 262144 hosts"},
    {PLATFORM(CLUSTER("n", "1-4097", "")), "4097 hosts take part, and the limit is 4096"},
    {PLATFORM(CLUSTER("n", "1-3", "topology='TORUS' topo_parameters='2,2'")),
     "needs 4 hosts, but radical has 3"},
    {PLATFORM(CLUSTER("n", "1-4", "topology='FAT_TREE' topo_parameters='2,2'")),
     "is not a FAT_TREE"},
    {PLATFORM(CLUSTER("n", "1-4", "topology='FAT_TREE' topo_parameters='1;4;99999;99999'")),
     "limit of 2097152 links"},
    {PLATFORM(CLUSTER("n", "1", "") CLUSTER("m", "1", "")), "one outermost zone"},
    {PLATFORM(ZONE("z", "Full", HOST("a") CLUSTER("n", "1", ""))), "a zone of its own"},
    {PLATFORM(ZONE("z", "Vivaldi", HOST("a") HOST("b"))), "coordinates of"},
    {PLATFORM(ZONE("z", "Vivaldi", AT("a", "1 2"))), "is not three numbers"},
    {PLATFORM(ZONE("z", "Full", ISLANDS BETWEEN("x", "y", "b", "a", VIA("l")))),
     "gw_src b belongs to y, not to x"},
    {PLATFORM(ZONE("z", "Full", ISLANDS ROUTE("x", "y", VIA("l")))), "src 'x' is not a host"},
    {PLATFORM(ZONE("z", "Full", ISLANDS ROUTE("a", "b", VIA("l")))),
     "'a' is not a member of the zone 'z'"},
    {PLATFORM(ZONE("z", "Floyd", TRIO HALF("n", PROP("delay", "1ms")) HALF("o", PROP("delay", "0"))
                   ONE_WAY("a", "b", VIA("n")) ONE_WAY("b", "c", VIA("o")))),
     "both have a delay"},
    /* SimGrid finds one of these while it loads, and one while it routes. */
    {PLATFORM(ZONE("z", "Wifi", TRIO)), "Latency cannot be set for WiFi Links"},
    {PLATFORM(ZONE("z", "Vivaldi", ISLANDS)), "cannot find the platform's routes"},
};

static const xml_case UNMODELLED[] = {
    {PLATFORM(ZONE("z", "Dijkstra", TRIO)), "its Floyd routing is used"},
};
/* clang-format on */

START_TEST(finds_routes_and_their_absence)
{
    assert_reads_as(platform_read, &GOOD[_i]);
}
END_TEST

START_TEST(refuses_mistakes_without_an_abort)
{
    assert_refused(platform_read, &BAD[_i]);
}
END_TEST

START_TEST(names_what_it_does_not_model)
{
    assert_warns(platform_read, &UNMODELLED[_i]);
}
END_TEST

static char *graph_of_pair(const pco_topology *topology, uint32_t first, uint32_t second)
{
    graph_request request = EVERY_HOST;
    request.hosts = (const uint32_t[]){first, second};
    request.host_count = 2;
    g_autoptr(graph) network = NULL;
    ASSERT_OK(topology_build(topology, &request, &network, &error));
    return graph_as_text(network);
}

/* It grows with every child that has ended. */
static long usage_of_children(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return usage.ru_minflt + usage.ru_utime.tv_usec + usage.ru_stime.tv_usec;
}

START_TEST(asks_again_only_for_other_hosts)
{
    g_autoptr(pco_topology) topology = read_network(platform_read, GOOD[0].text);
    g_autofree char *first = graph_of_pair(topology, 0, 2);
    const long before = usage_of_children();
    g_autofree char *swapped = graph_of_pair(topology, 2, 0);
    ck_assert_int_eq(usage_of_children(), before);
    g_autofree char *other = graph_of_pair(topology, 1, 2);
    ck_assert_str_eq(first, "a c | a>c 3");
    ck_assert_str_eq(swapped, "c a | a>c 3");
    ck_assert_str_eq(other, "b c | b>c 2");
}
END_TEST

START_TEST(a_few_hosts_of_a_huge_cluster_resolve)
{
    g_autoptr(pco_topology) topology =
        read_network(platform_read, PLATFORM(CLUSTER("n", "0-65535", "")));
    g_autofree char *text = graph_of_pair(topology, 65535, 7);
    ck_assert_str_eq(text, "n65535 n7 | n65535>n7 2, n7>n65535 2");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, finds_routes_and_their_absence, 0, PCO_COUNT(GOOD));
    tcase_add_loop_test(tests, refuses_mistakes_without_an_abort, 0, PCO_COUNT(BAD));
    tcase_add_loop_test(tests, names_what_it_does_not_model, 0, PCO_COUNT(UNMODELLED));
    tcase_add_test(tests, asks_again_only_for_other_hosts);
    tcase_add_test(tests, a_few_hosts_of_a_huge_cluster_resolve);
}
