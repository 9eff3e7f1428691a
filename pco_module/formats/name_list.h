/* The first few of many names, for a warning. */
#ifndef PCO_FORMATS_NAME_LIST_H
#define PCO_FORMATS_NAME_LIST_H

#include <stdint.h>

/* Start with {0}. */
typedef struct {
    uint32_t count;
    char text[320]; /* such as "'a', 'b', 'c' and 4 more" */
    uint32_t named_length;
} name_list;

void name_list_add(name_list *list, const char *name);

#endif
