#include "commands.h"

#include <stdlib.h>
#include <string.h>

static int compare_places(const void *left, const void *right)
{
    const cli_command *a = *(const cli_command *const *)left;
    const cli_command *b = *(const cli_command *const *)right;
    if (a->place == b->place) {
        return strcmp(a->name, b->name);
    }
    return a->place < b->place ? -1 : 1;
}

const cli_command *cli_command_at(uint32_t index)
{
#define ADDRESS(name) &command_##name,
    const cli_command *commands[] = {ALL_COMMANDS(ADDRESS)};
    if (index >= G_N_ELEMENTS(commands)) {
        return NULL;
    }
    qsort(commands, G_N_ELEMENTS(commands), sizeof(const cli_command *), compare_places);
    return commands[index];
}
