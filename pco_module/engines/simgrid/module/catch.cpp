#include "catch.h"

#include <new>

void call_and_catch(void (*function)(void *data), void *data)
{
    try {
        function(data);
    } catch (const std::bad_alloc &) {
        throw;
    } catch (const std::exception &) {
        return;
    }
}
