/* What the tests of the XML readers share. Every text is read under the name "f.xml". */
#ifndef PCO_TESTS_XML_CASES_H
#define PCO_TESTS_XML_CASES_H

#include "support/networks.h"
#include "support/suite.h"

#define PLATFORM(content) "<platform version='4.1'>" content "</platform>"
#define ZONE(id, routing, content) "<zone id='" id "' routing='" routing "'>" content "</zone>"
#define HOST(id) "<host id='" id "' speed='1f'/>"
#define LINK(id, latency) "<link id='" id "' bandwidth='1Bps' latency='" latency "'/>"
#define PROP(id, value) "<prop id='" id "' value='" value "'/>"
#define VIA(link) "<link_ctn id='" link "'/>"
#define ROUTE(from, to, links) "<route src='" from "' dst='" to "'>" links "</route>"
#define ONE_WAY(from, to, links)                                                                   \
    "<route src='" from "' dst='" to "' symmetrical='NO'>" links "</route>"

typedef pco_status (*network_reader)(const char *path, GBytes *bytes, pco_topology **topology,
                                     pco_error *error);

typedef struct {
    const char *text;
    const char *expected;
} xml_case;

/* Reads the bytes as format=simgrid does. */
pco_status platform_read(const char *path, GBytes *bytes, pco_topology **topology,
                         pco_error *error);

GBytes *bytes_of_text(const char *text);
pco_topology *read_network(network_reader reader, const char *text);

/* `expected` is the graph of all hosts, as graph_as_text gives it. */
void assert_reads_as(network_reader reader, const xml_case *example);

/* `expected` is part of the message, from reading or from building the graph. */
void assert_refused(network_reader reader, const xml_case *example);

/* `expected` is part of a warning. */
void assert_warns(network_reader reader, const xml_case *example);

/* Stock SimGrid, given the very text, finds the graph's links and latencies, and no others. */
void assert_simgrid_agrees(const char *platform_text, const graph *network);

#endif
