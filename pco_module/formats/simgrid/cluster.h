/* The hosts that one <cluster> or <cabinet> stands for. */
#ifndef PCO_FORMATS_SIMGRID_CLUSTER_H
#define PCO_FORMATS_SIMGRID_CLUSTER_H

#include "formats/xml/xml.h"

/* The first is for all of a platform's clusters together. */
enum { CLUSTER_MAX_HOSTS = 1 << 18, CLUSTER_MAX_LINKS = 1 << 21 };

typedef struct {
    uint32_t first;
    uint32_t last;
} cluster_range;

/* The numbers that become hosts, as an array of cluster_range, and how many they are. */
pco_status cluster_numbers(const xml_element *cluster, GArray **ranges, uint32_t *count,
                           pco_error *error);

/* Whether this is a <cluster> in which every host has the same way to every other. */
bool cluster_is_star(const xml_element *element);

/* The caller frees both. */
char *cluster_host_name(const xml_element *cluster, uint32_t number);
char *cluster_router_name(const xml_element *cluster);

#endif
