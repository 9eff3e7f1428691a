/* GCC calls these two even in freestanding code. Leave this file out if the board has a libc. */
#include <stddef.h>

void *memcpy(void *restrict to, const void *restrict from, size_t size);
void *memset(void *to, int value, size_t size);

void *memcpy(void *restrict to, const void *restrict from, size_t size)
{
    for (size_t byte = 0; byte < size; byte++) {
        ((unsigned char *)to)[byte] = ((const unsigned char *)from)[byte];
    }
    return to;
}

void *memset(void *to, int value, size_t size)
{
    for (size_t byte = 0; byte < size; byte++) {
        ((unsigned char *)to)[byte] = (unsigned char)value;
    }
    return to;
}
