/* Longitudes and latitudes become metres with no map projection.
 *
 * Each host becomes a point on a sphere in three dimensions. The axes are then turned so that, at
 * the hosts' middle, x points east, y north and z up. Straight distances are thus exact chords, for
 * any extent and across the date line, and the graph turns a chord into the arc along the great
 * circle where it needs a length. */
#include "formats/crs.h"

#include "base/error.h"
#include "base/quantity.h"

/* A code stands alone or first in a text, or else it ends WKT, whose other codes name its parts. */
#define CODE(codes)                                                                                \
    "^(?!.*(\\[|proj\\W+\\w+\\W+\\w))((?!\\d{4}).)*\\b(" codes ")\\b|"                             \
    "\\b(ID|AUTHORITY)\\[\"(EPSG|ESRI)\", *\"?(" codes ")\"?\\]\\s*\\]\\s*$"

#define WEB_MERCATOR_CODES "3857|3785|900913|102100|102113"
/* WGS 84, and the geographic systems of Europe, the Americas, Asia and Oceania. */
#define GEOGRAPHIC_CODES                                                                           \
    "4326|4979|4258|4230|4277|4171|4314|4269|4267|4617|6318|4674|4490|4612|6668|4283|7844|4167"
/* The zones of UTM and MGA. */
#define ZONE_CODES                                                                                 \
    "32[67](0[1-9]|[1-5]\\d|60)|258(2[89]|3[0-8])|269(0[1-9]|1\\d|2[0-3])|"                        \
    "283(4[89]|5[0-8])|78(4[6-9]|5\\d)"
/* National grids of Europe and New Zealand. */
#define GRID_CODES "27700|2154|28992|31370|2056|21781|3146[6-9]|3006|3067|2180|2193"

/* The first pattern that a text has decides. Of the projections, only those count as metres that
 * are true to scale within a few parts in a thousand where they are meant to be used. */
static const struct {
    const char *pattern;
    source_coordinates coordinates;
} SYSTEMS[] = {
    {"^\\W*(m|metres?|meters?)\\W*$", COORDINATES_METRES},
    {"^\\W*(ft|feet|foot)\\W*$", COORDINATES_FEET},
    /* Any other unit, or another order of the axes, changes what a known name means. */
    {"foot|feet|ftUS|\\bgrad|radian|to_meter|\\bunits\\W+(?!m\\b)\\w|\\baxis=(?!enu)",
     COORDINATES_UNKNOWN},
    {CODE(WEB_MERCATOR_CODES), COORDINATES_WEB_MERCATOR},
    {"proj\\W+webmerc|(web|pseudo)[-_ ]mercator", COORDINATES_WEB_MERCATOR},
    /* Mercator on the sphere of the equator, unless it is shifted or scaled. */
    {"^(?=.*proj=merc\\b)(?=.*a=6378137\\b)(?=.*b=6378137\\b)"
     "(?!.*\\b(lat_ts|[xy]_0)=-?[0.]*[1-9]|.*\\bk(_0)?=(?!1(\\.0*)?(\\s|$)))",
     COORDINATES_WEB_MERCATOR},
    {CODE(GEOGRAPHIC_CODES), COORDINATES_DEGREES},
    {"^[^[]*CRS:?84|proj\\W+(longlat|latlong)|^\\W*(WGS ?84|degrees)\\W*$", COORDINATES_DEGREES},
    {"^\\s*GEOGC(S|RS)\\[.*UNIT\\[\"degree\"", COORDINATES_DEGREES},
    {CODE(ZONE_CODES "|" GRID_CODES), COORDINATES_METRES},
    {"proj\\W+(utm|tmerc)\\b", COORDINATES_METRES},
    {"^\\s*PROJC(S|RS)\\[.*Transverse[_ ]Mercator.*UNIT\\[\"met(re|er)\"(?!.*UNIT\\[\"(?!met))",
     COORDINATES_METRES},
};

source_coordinates crs_recognize(const char *crs)
{
    for (uint32_t i = 0; i < PCO_COUNT(SYSTEMS); i++) {
        if (g_regex_match_simple(SYSTEMS[i].pattern, crs,
                                 G_REGEX_RAW | G_REGEX_CASELESS | G_REGEX_DOTALL, 0)) {
            return SYSTEMS[i].coordinates;
        }
    }
    return COORDINATES_UNKNOWN;
}

/* A layout in metres has its origin in it or beside it, but fixes lie further from the origin than
 * from each other. Whole degrees are 111 km apart and seldom meant, so they must lie much further.
 * No land is within 4 degrees of the origin. */
bool degrees_are_likely(const pco_topology *topology)
{
    position low = NO_POSITION;
    position high = NO_POSITION;
    bool are_whole = true;
    for (uint32_t host = 0; host < topology->host_count; host++) {
        position at = topology_host_position(topology, host);
        are_whole = are_whole && !(fmod(fabs(at.x), 1) > 0 || fmod(fabs(at.y), 1) > 0);
        /* This joins the two sides of the date line. */
        at.x += at.x >= -180 && at.x < -170 ? 360 : 0;
        at.y += at.y >= -180 && at.y < -170 ? 360 : 0;
        box_around((position[]){low, high, at}, 3, &low, &high);
    }
    const double most_x = fmax(high.x, -low.x);
    const double most_y = fmax(high.y, -low.y);
    const double extent = fmax(high.x - low.x, high.y - low.y);
    const double gap = fmax(fmax(low.x, -high.x), fmax(low.y, -high.y));
    /* Some longitudes count east up to 360. */
    const double most_longitude = extent < 1 && !are_whole ? 360 : 190;
    return fmax(most_x, most_y) <= most_longitude && fmin(most_x, most_y) <= 90 && extent > 0 &&
           gap > (are_whole ? fmax(4 * extent, 10) : fmax(extent, 4));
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

/* A map in Web Mercator stretches lengths by 1 / cos(latitude), so it goes back to degrees. */
static position as_degrees(position point, source_coordinates coordinates)
{
    const double equator_radius = 6378137;
    if (coordinates == COORDINATES_WEB_MERCATOR) {
        point.x = point.x / equator_radius * 180 / G_PI;
        point.y = atan(sinh(point.y / equator_radius)) * 180 / G_PI;
    }
    return point;
}

static pco_status convert(const frame *axes, source_coordinates coordinates, const char *name,
                          position *point, pco_error *error)
{
    if (coordinates == COORDINATES_FEET) {
        const double foot = 0.3048;
        *point = (position){point->x * foot, point->y * foot, point->z * foot};
        return PCO_OK;
    }
    *point = as_degrees(*point, coordinates);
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

pco_status coordinates_to_metres(pco_topology *topology, source_coordinates coordinates,
                                 pco_error *error)
{
    if (coordinates == COORDINATES_METRES) {
        return PCO_OK;
    }
    position *points = &g_array_index(topology->positions, position, 0);
    position sum = {0, 0, 0};
    for (uint32_t host = 0; host < topology->positions->len; host++) {
        if (!isnan(points[host].x)) {
            const position degrees = as_degrees(points[host], coordinates);
            const position up = upwards_at(&degrees);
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
        TRY(convert(&axes, coordinates, name, &points[host], error));
        for (uint32_t i = 0; track != NULL && i < track->len; i++) {
            TRY(convert(&axes, coordinates, name, &g_array_index(track, waypoint, i).place, error));
        }
    }
    topology->is_on_earth = coordinates != COORDINATES_FEET;
    return PCO_OK;
}
