#include "catch.h"

#include <cmath>
#include <new>

double latency_or_nan(double (*find)(route_end from, route_end to), route_end from, route_end to)
{
    try {
        return find(from, to);
    } catch (const std::bad_alloc &) {
        throw;
    } catch (const std::exception &) {
        return NAN;
    }
}
