#include "base/quantity.h"
#include "formats/platform.h"

#include <string.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD, PROPERTY_INDENT = 6 };

/* XML has no way to write some characters. SimGrid cuts a numbered one to a byte, so all but
 * tabs and line ends are written as themselves. */
static void append_character(GString *text, gunichar character)
{
    const bool control = character < ' ' && character != '\t' && character != '\n';
    const bool writable = !control && character != 0xFFFE && character != 0xFFFF;
    g_string_append_unichar(text, writable ? character : REPLACEMENT_CHARACTER);
}

char *simgrid_escape(const char *text)
{
    const char *const special = "&<>\"\t\n\r";
    const char *const references[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#9;", "&#10;", "&#13;"};
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *escaped = g_string_new(NULL);
    for (const char *next = valid; *next != '\0'; next = g_utf8_next_char(next)) {
        const char *found = strchr(special, *next);
        if (found != NULL) {
            g_string_append(escaped, references[found - special]);
        } else {
            append_character(escaped, g_utf8_get_char(next));
        }
    }
    return g_string_free(escaped, FALSE);
}

/* A comment cannot hold two hyphens in a row. */
static void write_comment(FILE *file, const char *comment)
{
    g_autofree char *valid = g_strchomp(g_utf8_make_valid(comment, -1));
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *next = valid; *next != '\0'; next = g_utf8_next_char(next)) {
        append_character(text, g_utf8_get_char(next));
        if (next[0] == '-' && next[1] == '-') {
            g_string_append_c(text, ' ');
        } else if (next[0] == '\n' && next[1] != '\n') {
            g_string_append(text, "     ");
        }
    }
    fprintf(file, "<!-- %s -->\n", text->str);
}

void simgrid_write_start(FILE *file, const char *comment)
{
    fputs("<?xml version=\"1.0\"?>\n"
          "<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">\n",
          file);
    if (comment != NULL) {
        write_comment(file, comment);
    }
    fputs("<platform version=\"4.1\">\n", file);
}

void simgrid_write_end(FILE *file)
{
    fputs("</platform>\n", file);
}

void simgrid_write_attribute(FILE *file, const char *name, const char *value)
{
    g_autofree char *escaped = simgrid_escape(value);
    fprintf(file, " %s=\"%s\"", name, escaped);
}

void simgrid_write_property(FILE *file, int indent, const char *name, const char *value)
{
    fprintf(file, "%*s<prop", indent, "");
    simgrid_write_attribute(file, "id", name);
    simgrid_write_attribute(file, "value", value);
    fputs("/>\n", file);
}

/* Routes with equal values share one FATPIPE link, on which pulses do not compete. */
typedef struct {
    double latency;
    double loss; /* negative for none */
    const char *delay;
} link_values;

static guint hash_values(const void *key)
{
    const link_values *values = key;
    uint64_t latency = 0;
    uint64_t loss = 0;
    memcpy(&latency, &values->latency, sizeof latency);
    memcpy(&loss, &values->loss, sizeof loss);
    const uint64_t mixed = (latency ^ (loss >> 7U)) * UINT64_C(0x9E3779B97F4A7C15);
    return (guint)(mixed >> 32U) ^ (values->delay == NULL ? 0 : g_str_hash(values->delay));
}

static gboolean equal_values(const void *one, const void *other)
{
    const link_values *first = one;
    const link_values *second = other;
    return first->latency == second->latency && first->loss == second->loss &&
           g_strcmp0(first->delay, second->delay) == 0;
}

static link_values values_of(const graph *network, uint32_t link)
{
    const bool has_loss = network->loss != NULL && !isnan(network->loss[link]);
    return (link_values){.latency = network->latency == NULL ? 0 : fabs(network->latency[link]),
                         .loss = has_loss ? fabs(network->loss[link]) : -1,
                         .delay = network->delay == NULL ? NULL : network->delay[link]};
}

static void write_link(FILE *file, uint32_t id, const link_values *values)
{
    fprintf(file,
            "    <link id=\"%u\" bandwidth=\"1GBps\" latency=\"%ss\" sharing_policy=\"FATPIPE\"",
            id, number_exact(values->latency).text);
    if (values->loss < 0 && values->delay == NULL) {
        fputs("/>\n", file);
        return;
    }
    fputs(">\n", file);
    if (values->loss >= 0) {
        simgrid_write_property(file, PROPERTY_INDENT, "loss", number_exact(values->loss).text);
    }
    if (values->delay != NULL) {
        simgrid_write_property(file, PROPERTY_INDENT, "delay", values->delay);
    }
    fputs("    </link>\n", file);
}

/* Gives the id of the <link> for each link of the graph. */
static uint32_t *write_links(FILE *file, const graph *network)
{
    const uint32_t count = network->first_link[network->nodes];
    uint32_t *ids = g_new(uint32_t, count);
    g_autoptr(GHashTable) written = g_hash_table_new_full(hash_values, equal_values, g_free, NULL);
    for (uint32_t link = 0; link < count; link++) {
        const link_values values = values_of(network, link);
        ids[link] = GPOINTER_TO_UINT(g_hash_table_lookup(written, &values));
        if (ids[link] == 0) {
            ids[link] = g_hash_table_size(written) + 1;
            g_hash_table_insert(written, g_memdup2(&values, sizeof values),
                                GUINT_TO_POINTER(ids[link]));
            write_link(file, ids[link], &values);
        }
    }
    return ids;
}

static void write_host(FILE *file, const char *name, const position *place)
{
    fprintf(file, "    <host id=\"%s\" speed=\"1Gf\"", name);
    if (place == NULL || isnan(place->x)) {
        fputs("/>\n", file);
        return;
    }
    fprintf(file, "><prop id=\"x\" value=\"%s\"/><prop id=\"y\" value=\"%s\"/>",
            number_exact(place->x).text, number_exact(place->y).text);
    if (place->z != 0) {
        fprintf(file, "<prop id=\"z\" value=\"%s\"/>", number_exact(place->z).text);
    }
    fputs("</host>\n", file);
}

static void write_routes(FILE *file, const graph *network, char **names, const uint32_t *ids)
{
    for (uint32_t from = 0; from < network->nodes; from++) {
        for (uint32_t link = network->first_link[from]; link < network->first_link[from + 1];
             link++) {
            const uint32_t to = network->listener[link];
            const uint32_t back = graph_find_link(network, to, from);
            const bool both_ways = back != GRAPH_NO_LINK && ids[back] == ids[link];
            if (!both_ways || from < to) {
                fprintf(file, "    <route src=\"%s\" dst=\"%s\"%s><link_ctn id=\"%u\"/></route>\n",
                        names[from], names[to], both_ways ? "" : " symmetrical=\"NO\"", ids[link]);
            }
        }
    }
}

/* SimGrid keeps the names of zones and of hosts in one table. */
static char *unused_zone_name(char **names)
{
    char *name = g_strdup("network");
    for (uint32_t attempt = 2; g_strv_contains((const char *const *)names, name); attempt++) {
        g_free(name);
        name = g_strdup_printf("network-%u", attempt);
    }
    return name;
}

void platform_write(FILE *file, const graph *network, const char *comment)
{
    g_auto(GStrv) names = g_new0(char *, (size_t)network->nodes + 1);
    for (uint32_t node = 0; node < network->nodes; node++) {
        names[node] = simgrid_escape(network->names[node]);
    }
    g_autofree char *zone = unused_zone_name(names);
    simgrid_write_start(file, comment);
    fprintf(file, "  <zone id=\"%s\" routing=\"Full\">\n", zone);
    for (uint32_t node = 0; node < network->nodes; node++) {
        write_host(file, names[node],
                   network->positions == NULL ? NULL : &network->positions[node]);
    }
    g_autofree uint32_t *ids = write_links(file, network);
    write_routes(file, network, names, ids);
    fputs("  </zone>\n", file);
    simgrid_write_end(file);
}
