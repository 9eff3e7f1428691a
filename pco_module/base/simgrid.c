#include "base/simgrid.h"

#include "base/error.h"
#include "base/system.h"

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/mman.h>

/* The name has the version, as the table of calls may change with each. */
static const char MODULE[] = "lib/pco-simgrid-" PCO_VERSION ".so";

const simgrid_calls *simgrid;
static pco_error load_failure;

/* RTLD_LOCAL, as SimGrid exports functions with the names of MPI's. */
static void load_module(void)
{
    g_autofree char *path = system_installed_path(MODULE);
    void *module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    simgrid = module == NULL ? NULL : dlsym(module, "pco_simgrid_calls");
    if (simgrid == NULL && g_file_test(path, G_FILE_TEST_EXISTS)) {
        error_set(&load_failure, PCO_FAILED, "which cannot be loaded: %s", dlerror());
    } else if (simgrid == NULL) {
        error_set(&load_failure, PCO_FAILED, "and this pco was built without it");
    }
}

pco_status simgrid_load(const char *user, pco_error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_module);
    return simgrid != NULL
               ? PCO_OK
               : error_set(error, PCO_FAILED, "%s needs SimGrid, %s", user, load_failure.message);
}

pco_status simgrid_start(pco_error *error)
{
    simgrid->init();
    return simgrid->host_count() == 0
               ? PCO_OK
               : error_set(
                     error, PCO_FAILED,
                     "this program has loaded a platform already, and SimGrid holds only one");
}

pco_status simgrid_use_platform(const char *text, pco_error *error)
{
    FILE *file = fdopen(memfd_create("platform", MFD_CLOEXEC), "w");
    if (file == NULL || fputs(text, file) == EOF || fseek(file, 0, SEEK_SET) != 0) {
        return error_set(error, PCO_FAILED, "cannot hand SimGrid its platform: %s",
                         g_strerror(errno));
    }
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", fileno(file));
    simgrid->load_platform(path);
    (void)fclose(file);
    return PCO_OK;
}
