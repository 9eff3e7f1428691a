/* The hosts that one <cluster> or <cabinet> stands for. */
#include "formats/simgrid/outline.h"

#include <string.h>

enum { MAX_LEVELS = 20, CLUSTER_MAX_LINKS = 1 << 21 };

/* topo_parameters, such as "2;4,4;1,2;1,2". Doubles keep the products from overflowing. */
typedef struct {
    double values[4][MAX_LEVELS];
    uint32_t lengths[4];
    uint32_t groups;
} shape;

typedef struct {
    double hosts;
    double links;
} extent;

bool cluster_is_star(const xml_element *element)
{
    return xml_is(element, "cluster") &&
           !simgrid_chooses(element, "topology", "TORUS FAT_TREE DRAGONFLY");
}

/* Moves `text` past a number that fits SimGrid's int, and the space around it. */
static bool take_number(const char **text, uint32_t *number)
{
    const char *start = *text + strspn(*text, " ");
    const size_t digits = strspn(start, "0123456789");
    const guint64 value = g_ascii_strtoull(start, NULL, 10);
    *text = start + digits + strspn(start + digits, " ");
    *number = (uint32_t)value;
    return digits > 0 && value < INT32_MAX;
}

static bool take_sign(const char **text, char sign)
{
    const bool found = **text == sign;
    *text += found ? 1 : 0;
    return found;
}

/* Counts all of the radical's numbers, and lists the first `wanted` of them. */
static bool parse_radical(const char *text, uint32_t wanted, GArray *numbers, uint64_t *count)
{
    do {
        uint32_t first = 0;
        if (!take_number(&text, &first)) {
            return false;
        }
        uint32_t last = first;
        if (take_sign(&text, '-') && (!take_number(&text, &last) || last < first)) {
            return false;
        }
        for (uint32_t number = first; number <= last && numbers->len < wanted; number++) {
            g_array_append_val(numbers, number);
        }
        *count += (uint64_t)last - first + 1;
    } while (take_sign(&text, ','));
    return *text == '\0';
}

static bool parse_shape(const char *text, shape *parsed)
{
    do {
        if (parsed->groups == PCO_COUNT(parsed->lengths)) {
            return false;
        }
        uint32_t *length = &parsed->lengths[parsed->groups];
        do {
            uint32_t number = 0;
            if (*length == MAX_LEVELS || !take_number(&text, &number) || number == 0) {
                return false;
            }
            parsed->values[parsed->groups][(*length)++] = number;
        } while (take_sign(&text, ','));
        parsed->groups++;
    } while (take_sign(&text, ';'));
    return *text == '\0';
}

static double product(const double *values, uint32_t count)
{
    double result = 1;
    for (uint32_t index = 0; index < count; index++) {
        result *= values[index];
    }
    return result;
}

static bool measure_torus(const shape *torus, extent *size)
{
    size->hosts = product(torus->values[0], torus->lengths[0]);
    size->links = size->hosts * torus->lengths[0];
    return torus->groups == 1;
}

static bool measure_fat_tree(const shape *tree, extent *size)
{
    const uint32_t levels = tree->lengths[1];
    const double *down = tree->values[1];
    size->hosts = product(down, levels);
    for (uint32_t level = 0; level < levels; level++) {
        size->links += product(down + level, levels - level) * product(tree->values[2], level + 1) *
                       tree->values[3][level];
    }
    return tree->lengths[0] == 1 && tree->values[0][0] == levels && tree->lengths[2] == levels &&
           tree->lengths[3] == levels;
}

static bool measure_dragonfly(const shape *fly, extent *size)
{
    const double groups = fly->values[0][0];
    const double chassis = fly->values[1][0];
    const double routers = fly->values[2][0];
    size->hosts = groups * chassis * routers * fly->values[3][0];
    size->links = size->hosts + groups * chassis * routers * (routers + chassis) + groups * groups;
    return fly->lengths[0] == 2 && fly->lengths[1] == 2 && fly->lengths[2] == 2 &&
           fly->lengths[3] == 1;
}

static const struct {
    const char *topology;
    bool (*measure)(const shape *, extent *);
    const char *example;
} SHAPES[] = {{"TORUS", measure_torus, "3,2,2"},
              {"FAT_TREE", measure_fat_tree, "2;4,4;1,2;1,2"},
              {"DRAGONFLY", measure_dragonfly, "3,4;4,3;5,1;2"}};

/* A torus, a fat tree or a dragonfly takes only as many numbers as its shape has places. Any other
 * cluster leaves `size` as it is. */
static pco_status measure_shape(const xml_element *cluster, extent *size, pco_error *error)
{
    const char *given = xml_attribute(cluster, "topo_parameters");
    const char *text = given == NULL ? "" : given;
    for (uint32_t index = 0; index < PCO_COUNT(SHAPES); index++) {
        shape parsed = {0};
        if (simgrid_chooses(cluster, "topology", SHAPES[index].topology) &&
            (!parse_shape(text, &parsed) || !SHAPES[index].measure(&parsed, size))) {
            return xml_refuse(cluster, error, "topo_parameters '%.60s' is not a %s, such as '%s'",
                              text, SHAPES[index].topology, SHAPES[index].example);
        }
    }
    return size->links <= CLUSTER_MAX_LINKS
               ? PCO_OK
               : xml_refuse(cluster, error, "the cluster has more than the limit of %d links",
                            CLUSTER_MAX_LINKS);
}

pco_status cluster_numbers(const xml_element *cluster, GArray **numbers, pco_error *error)
{
    const char *radical = xml_attribute(cluster, "radical");
    extent size = {0};
    uint64_t count = 0;
    *numbers = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    TRY(measure_shape(cluster, &size, error));
    if (!parse_radical(radical, size.hosts > 0 ? (uint32_t)size.hosts : CLUSTER_MAX_HOSTS, *numbers,
                       &count)) {
        return xml_refuse(cluster, error,
                          "radical '%.60s' is not a list of numbers and rising ranges, such as "
                          "'1-4,7', within the limit of %d",
                          radical, INT32_MAX - 1);
    }
    if (count > CLUSTER_MAX_HOSTS) {
        return xml_refuse(cluster, error, "radical gives more than the limit of %d hosts",
                          CLUSTER_MAX_HOSTS);
    }
    return size.hosts <= (double)count
               ? PCO_OK
               : xml_refuse(cluster, error, "topo_parameters needs %u hosts, but radical has %u",
                            (uint32_t)size.hosts, (uint32_t)count);
}
