/* Gives a target each file of a folder, with no need for libFuzzer. */
#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments)
{
    g_autoptr(GDir) folder = count == 2 ? g_dir_open(arguments[1], 0, NULL) : NULL;
    uint32_t replayed = 0;
    for (const char *name = NULL; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *path = g_build_filename(arguments[1], name, NULL);
        g_autofree char *data = NULL;
        size_t size = 0;
        fprintf(stderr, "%s\n", path);
        if (!g_file_get_contents(path, &data, &size, NULL)) {
            return EXIT_FAILURE;
        }
        LLVMFuzzerTestOneInput((const uint8_t *)data, size);
        replayed++;
    }
    if (replayed == 0) {
        fprintf(stderr, "usage: %s FOLDER, with at least one input in the folder\n", arguments[0]);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
