/* Reads a network file in a given format, and prints the CPU seconds and the peak KiB that this
 * took. */
#include "formats/format.h"
#include "formats/source.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static double seconds_of(const struct rusage *usage)
{
    return (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) +
           1e-6 * (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec);
}

static int read_network(const char *path, const char *format)
{
    source_options options = {0};
    for (source_format each = SOURCE_AUTO + 1; each < SOURCE_FORMATS; each++) {
        if (g_str_equal(format, format_name(each))) {
            options.format = each;
        }
    }
    g_autoptr(file_set) files = file_set_new();
    g_autoptr(pco_topology) topology = NULL;
    pco_error error;
    if (source_open(path, &options, files, &topology, &error) != PCO_OK) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}

/* It reads in a child, since a program starts with the peak memory of the one that started it. */
int main(int count, char **arguments)
{
    if (fork() == 0) {
        return count == 3 ? read_network(arguments[1], arguments[2]) : EXIT_FAILURE;
    }
    int status = 0;
    struct rusage usage;
    if (wait(&status) < 0 || status != 0 || getrusage(RUSAGE_CHILDREN, &usage) != 0) {
        return EXIT_FAILURE;
    }
    printf("%f %ld\n", seconds_of(&usage), usage.ru_maxrss);
    return EXIT_SUCCESS;
}
