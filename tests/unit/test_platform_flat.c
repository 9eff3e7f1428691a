/* One flat zone: reading it, and writing it. */
#include "formats/platform.h"
#include "support/settings.h"
#include "support/xml_cases.h"

#include <math.h>

#define FLAT(content) PLATFORM(ZONE("z", "Full", content))
#define PAIR HOST("alice") HOST("bob")
#define WITH(id, latency, props)                                                                   \
    "<link id='" id "' bandwidth='1Bps' latency='" latency "'>" props "</link>"
#define PROLOGUE                                                                                   \
    "<?xml version='1.0'?><!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">"
#define THREE_LINKS LINK("l", "0.1s") LINK("m", "0.2s") LINK("n", "300ms")
#define OVER_ALL_THREE ROUTE("alice", "bob", VIA("l") VIA("m") VIA("n"))
#define PLACED(props) "<host id='a' speed='1f'>" props "</host>"

/* clang-format off */
static const xml_case GOOD[] = {
    {FLAT(PAIR LINK("l", "10ms") ROUTE("alice", "bob", VIA("l"))),
     "alice bob | alice>bob 0.01, bob>alice 0.01"},
    {FLAT(PAIR LINK("l", "0.5") LINK("m", "2m") ONE_WAY("bob", "alice", VIA("l") VIA("m"))),
     "alice bob | bob>alice 120.5"},
    {FLAT(PAIR), "alice bob |"},
    /* A Full zone does not chain routes, and a node does not hear itself. */
    {FLAT(PAIR "<router id='r'/>" LINK("l", "1s") ROUTE("alice", "r", VIA("l"))
          ROUTE("r", "bob", VIA("l")) ROUTE("bob", "bob", VIA("l"))),
     "alice bob |"},
    {FLAT(ONE_WAY("alice", "bob", VIA("l")) LINK("l", " 250 ms ") PAIR),
     "alice bob | alice>bob 0.25"},
    {FLAT(PLACED(PROP("Y", " -2 ") PROP("x", "1.5"))), "a(1.5,-2,0) |"},
    {FLAT(PLACED(PROP("x", "1") PROP("y", "2") PROP("z", "3e1"))), "a(1,2,30) |"},
    {FLAT(PAIR WITH("l", "0", PROP("loss", "50%")) WITH("m", "0", PROP("loss", "0.5")
          PROP("delay", "1ms")) ONE_WAY("alice", "bob", VIA("l") VIA("m"))),
     "alice bob | alice>bob 0 loss=0.75 delay=1ms"},
    {"<platform version='3'><AS id='z' routing='full'><host id='a' power='1E9'/></AS></platform>",
     "a |"},
};

static const xml_case BAD[] = {
    {"<graphml/>", "f.xml:1: a SimGrid file starts with <platform>, not <graphml>"},
    {PLATFORM(""), "the platform has no <host>"},
    {PLATFORM("<actor host='a' function='f'/>"), "this is a deployment, not a platform"},
    {FLAT("\n<hots/>"), "f.xml:2: unknown element <hots> in <zone>; did you mean 'host'?"},
    {PLATFORM(HOST("a")), "<host> cannot stand inside <platform>"},
    {FLAT("<host id='a'/>"), "<host> lacks the attribute 'speed'"},
    {FLAT(HOST("")), "id of <host>: the name is empty"},
    {FLAT("<host id='a' speed='1f' x='1'/>"), "no attribute 'x'; a property is written <prop"},
    {FLAT(PAIR "<link id='l' bandwidth='1Bps' latancy='1s'/>"), "did you mean 'latency'?"},
    {FLAT(PAIR "1ms"), "stray text '1ms' inside <zone>"},
    {PLATFORM(ZONE("z", "Flyod", PAIR)), "did you mean 'Floyd'?"},
    {PLATFORM("<include file='other.xml'/>"), "<include> is not read"},
    {FLAT(PAIR "\n\n" HOST("bob")), "f.xml:3: duplicate id 'bob': the <host> of line 1 has it"},
    {FLAT(HOST("z")), "duplicate id 'z'"},
    {FLAT(PAIR LINK("l", "0") LINK("l", "0")), "duplicate link 'l'"},
    {FLAT(PAIR LINK("l", "nan")), "latency of <link>: 'nan' is not a finite number"},
    {FLAT(PAIR LINK("l", "-1ms")), "'-1ms' is out of range"},
    {FLAT(PAIR LINK("l", "1e308w")), "'1e308w' is out of range"},
    {FLAT(PAIR LINK("l", "1,5ms")), "write a decimal point"},
    {FLAT(PAIR LINK("l", "1mss")), "did you mean 'ms'?"},
    {FLAT(PAIR WITH("l", "0", "\n" PROP("loss", "1.5"))), "f.xml:2: loss is '1.5'"},
    {FLAT(PLACED(PROP("x", "1"))), "'a' has the property x, but no y"},
    {FLAT(PLACED(PROP("x", "1") "\n" PROP("y", "inf"))), "f.xml:2: y, in metres: 'inf'"},
    {FLAT(PLACED(PROP("x", "1") PROP("x", "2"))), "duplicate property 'x'"},
    {FLAT(PAIR LINK("l", "0") ROUTE("alcie", "bob", VIA("l"))),
     "unknown host 'alcie'; did you mean 'alice'?"},
    {FLAT(PAIR LINK("wire", "0") ROUTE("alice", "bob", "\n" VIA("wirr"))),
     "f.xml:2: unknown link 'wirr'; did you mean 'wire'?"},
    {FLAT(PAIR ROUTE("alice", "bob", "")), "has no <link_ctn>"},
    {FLAT(PAIR LINK("l", "0") ROUTE("alice", "bob", VIA("l")) ONE_WAY("bob", "alice", VIA("l"))),
     "duplicate route from 'bob' to 'alice'"},
    {FLAT(PAIR LINK("l", "0") ROUTE("alice", "bob", "<link_ctn id='l' direction='UP'/>")),
     "'l' is not SPLITDUPLEX"},
    {FLAT(PAIR WITH("l", "0", PROP("delay", "1ms")) ROUTE("alice", "bob", VIA("l") VIA("l"))),
     "both have a delay"},
};

static const xml_case UNMODELLED[] = {
    {FLAT(PAIR "\n<link id='l' bandwidth='1Bps' latency_file='absent.txt'/>"),
     "f.xml:2: latency_file of <link> is not modelled"},
    {FLAT("<host id='a' speed='1f' state_file='x'/><host id='b' speed='1f' state_file='y'/>"),
     "crash and restart (2 times)"},
    {FLAT(PAIR "<trace id='t' periodicity='1'>0 1</trace>"), "<trace> is not modelled"},
    {PLATFORM("<config>" PROP("network/model", "SMPI") "</config>" ZONE("z", "Full", PAIR)),
     "'network/model' in <config> is not modelled"},
    {FLAT(PAIR WITH("l", "0", PROP("los", "0.1"))), "is not used; did you mean 'loss'?"},
};
/* clang-format on */

START_TEST(reads_flat_zones)
{
    assert_reads_as(platform_read, &GOOD[_i]);
}
END_TEST

START_TEST(refuses_mistakes_with_place_and_cause)
{
    assert_refused(platform_read, &BAD[_i]);
}
END_TEST

START_TEST(names_what_it_does_not_model)
{
    assert_warns(platform_read, &UNMODELLED[_i]);
}
END_TEST

static const char *const AWKWARD_NAMES[] = {"network",  "network-2", "a & <b>",       "\"it's\"",
                                            "Zoë 節点", " padded ",  "--> ]]> &amp;", "1"};

static pco_topology *awkward_hosts(void)
{
    pco_topology *topology = pco_topology_new();
    for (uint32_t host = 0; host < PCO_COUNT(AWKWARD_NAMES); host++) {
        ASSERT_OK(pco_topology_add_host(topology, AWKWARD_NAMES[host], &error));
    }
    topology->origin = LINKS_LISTED;
    return topology;
}

static void add_random_link(pco_topology *topology, uint32_t from, uint32_t to, GRand *random)
{
    const double ticks = floor(g_rand_double(random) * 0x1p42);
    const double latency = g_rand_boolean(random) ? ldexp(ticks, -40) : g_rand_int(random) % 2;
    ASSERT_OK(pco_topology_add_link(topology, from, to, latency, &error));
    if (g_rand_int(random) % 4 == 0) {
        newest_link(topology)->loss = from < 4 ? 0 : 0.1;
    }
    if (g_rand_int(random) % 4 == 0) {
        newest_link(topology)->delay = "uniform:0:1ms";
    }
}

/* The loop's index is the seed, and the chance of a link in fifths. */
START_TEST(written_files_read_back_exactly_here_and_in_simgrid)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(pco_topology) topology = awkward_hosts();
    for (uint32_t from = 0; from < PCO_COUNT(AWKWARD_NAMES); from++) {
        ASSERT_OK(pco_topology_place_host(topology, from, g_rand_double(random), from / 3.0,
                                          from % 2, &error));
        for (uint32_t to = 0; to < PCO_COUNT(AWKWARD_NAMES); to++) {
            if (from != to && g_rand_int_range(random, 0, 5) < _i) {
                add_random_link(topology, from, to, random);
            }
        }
    }
    g_autoptr(graph) network = NULL;
    ASSERT_OK(topology_build(topology, &EVERY_HOST, &network, &error));
    ck_assert_pstr_eq(round_trip_difference(network), NULL);
    g_autofree char *text = graph_as_platform(network, "pco --set a=<b> ---\n\001 é -");
    assert_simgrid_agrees(text, network);
}
END_TEST

static uint32_t occurrences(const char *text, const char *part)
{
    g_auto(GStrv) pieces = g_strsplit(text, part, -1);
    return g_strv_length(pieces) - 1;
}

START_TEST(equal_links_are_written_once)
{
    g_autoptr(pco_topology) topology = awkward_hosts();
    for (uint32_t from = 0; from < 4; from++) {
        for (uint32_t to = 0; to < 4; to++) {
            pco_topology_add_link(topology, from, to, from == 3 && to == 0 ? 2 : 1, NULL);
        }
    }
    g_autoptr(graph) network = NULL;
    ASSERT_OK(topology_build(topology, &EVERY_HOST, &network, &error));
    g_autofree char *text = graph_as_platform(network, NULL);
    ck_assert_uint_eq(occurrences(text, "<link "), 2);
    ck_assert_uint_eq(occurrences(text, "<route "), 5 + 2);
}
END_TEST

/* 0.1 + 0.2 + 0.3 and 0.3 + 0.2 + 0.1 differ in their last bit. */
START_TEST(sums_agree_with_simgrid_in_both_directions)
{
    static const char TEXT[] = PROLOGUE FLAT(PAIR THREE_LINKS OVER_ALL_THREE);
    g_autoptr(pco_topology) topology = read_network(platform_read, TEXT);
    g_autoptr(graph) network = NULL;
    ASSERT_OK(topology_build(topology, &EVERY_HOST, &network, &error));
    ck_assert_double_ne(network->latency[0], network->latency[1]);
    assert_simgrid_agrees(TEXT, network);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_flat_zones, 0, PCO_COUNT(GOOD));
    tcase_add_loop_test(tests, refuses_mistakes_with_place_and_cause, 0, PCO_COUNT(BAD));
    tcase_add_loop_test(tests, names_what_it_does_not_model, 0, PCO_COUNT(UNMODELLED));
    tcase_add_loop_test(tests, written_files_read_back_exactly_here_and_in_simgrid, 0, 6);
    tcase_add_test(tests, equal_links_are_written_once);
    tcase_add_test(tests, sums_agree_with_simgrid_in_both_directions);
}
