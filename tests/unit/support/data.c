#include "support/data.h"

#include <glib.h>
#include <stdio.h>
#include <unistd.h>

enum { EXIT_SKIPPED = 77 };

char *data_path(const char *name)
{
    const char *folder = g_getenv("PCO_DATA");
    return g_build_filename(folder != NULL ? folder : PCO_SOURCE_DIR "/../shared/data", name, NULL);
}

void skip_without_data(void)
{
    g_autofree char *folder = data_path(".");
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR)) {
        fprintf(stderr, "skipped: there is no folder %s\n", folder);
        _exit(EXIT_SKIPPED);
    }
}
