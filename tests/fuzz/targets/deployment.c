#include "formats/deployment.h"
#include "fuzz.h"

#include <stdlib.h>

static GBytes *written(const deployment *file)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    deployment_write(stream, file, g_array_index(file->actors, deployment_actor, 0).function);
    fclose(stream);
    return g_bytes_new_with_free_func(text, size, free, text);
}

/* What was read must come back the same from a write and a second read. */
void fuzz_one(GBytes *input)
{
    pco_error error = {0};
    g_autoptr(deployment) first = NULL;
    g_autoptr(deployment) second = NULL;
    if (fuzz_accepted(deployment_read("input", input, NULL, &first, &error), &error)) {
        g_autoptr(GBytes) once = written(first);
        deployment_read("copy", once, NULL, &second, &error);
        g_assert_cmpstr(error.message, ==, "");
        g_autoptr(GBytes) twice = written(second);
        g_assert_true(g_bytes_equal(once, twice));
    }
}
