/* Turns longitudes and latitudes into metres, with no map projection.
 *
 * Each host becomes a point on a sphere in three dimensions. The axes are then turned so that, at
 * the hosts' middle, x points east, y north and z up. Straight distances are thus exact chords, for
 * any extent and across the date line, and the graph turns a chord into the arc along the great
 * circle where it needs a length. */
#include "base/error.h"
#include "formats/collector.h"

static bool has_places(double value, double steps)
{
    return fabs(value * steps - round(value * steps)) > 1e-6;
}

bool degrees_are_likely(const pco_topology *topology)
{
    position low;
    position high;
    box_around(&g_array_index(topology->positions, position, 0), topology->positions->len, &low,
               &high);
    bool has_three_places = false;
    bool has_four_places = false;
    for (uint32_t host = 0; host < topology->host_count; host++) {
        const position at = topology_host_position(topology, host);
        has_three_places = has_three_places || has_places(at.x, 100) || has_places(at.y, 100);
        has_four_places = has_four_places || has_places(at.x, 1000) || has_places(at.y, 1000);
    }
    const double most_x = fmax(high.x, -low.x);
    const double most_y = fmax(high.y, -low.y);
    const double offset = fmax(most_x, most_y);
    const double extent = fmax(high.x - low.x, high.y - low.y);
    return offset > 1 && offset <= 180 && fmin(most_x, most_y) <= 90 && extent > 0 &&
           3 * extent < offset && (has_four_places || (has_three_places && extent < 0.5));
}

static double dot(position a, position b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* From the Earth's centre, of length 1. */
static position upwards(double longitude, double latitude)
{
    return (position){cos(latitude) * cos(longitude), cos(latitude) * sin(longitude),
                      sin(latitude)};
}

static position upwards_at(const position *degrees)
{
    return upwards(degrees->x * G_PI / 180, degrees->y * G_PI / 180);
}

typedef struct {
    position east, north, up;
} frame;

static pco_status convert_degrees(const frame *axes, const char *name, position *point,
                                  pco_error *error)
{
    if (fabs(point->x) > 360 || fabs(point->y) > 90) {
        return error_set(error, PCO_BAD_INPUT,
                         "host '%s': %s and %s are no longitude and latitude in degrees", name,
                         number_exact(point->x).text, number_exact(point->y).text);
    }
    const position up = upwards_at(point);
    const double radius = EARTH_RADIUS + point->z;
    *point = (position){radius * dot(up, axes->east), radius * dot(up, axes->north),
                        radius * dot(up, axes->up) - EARTH_RADIUS};
    return PCO_OK;
}

pco_status degrees_to_metres(pco_topology *topology, pco_error *error)
{
    position *points = &g_array_index(topology->positions, position, 0);
    position sum = {0, 0, 0};
    for (uint32_t host = 0; host < topology->positions->len; host++) {
        if (!isnan(points[host].x)) {
            const position up = upwards_at(&points[host]);
            sum = (position){sum.x + up.x, sum.y + up.y, sum.z + up.z};
        }
    }
    const double longitude = atan2(sum.y, sum.x);
    const double latitude = atan2(sum.z, hypot(sum.x, sum.y));
    const frame axes = {upwards(longitude + G_PI_2, 0), upwards(longitude, latitude + G_PI_2),
                        upwards(longitude, latitude)};
    for (uint32_t host = 0; host < topology->positions->len; host++) {
        const char *name = topology_host_name(topology, host);
        GArray *track = g_hash_table_lookup(topology->tracks, GUINT_TO_POINTER(host));
        TRY(convert_degrees(&axes, name, &points[host], error));
        for (uint32_t i = 0; track != NULL && i < track->len; i++) {
            TRY(convert_degrees(&axes, name, &g_array_index(track, waypoint, i).place, error));
        }
    }
    topology->is_on_earth = true;
    return PCO_OK;
}
