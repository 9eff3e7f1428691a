#include "search/find.h"

#include "base/error.h"
#include "formats/platform.h"

#include <errno.h>
#include <math.h>
#include <pco/output.h>
#include <stdlib.h>

typedef struct {
    char *text;
    size_t size;
    FILE *stream;
} memory_file;

/* Like GLib, this treats a lack of memory as fatal. */
static void open_memory(memory_file *file)
{
    file->stream = open_memstream(&file->text, &file->size);
    g_assert(file->stream != NULL);
}

static GBytes *close_memory(memory_file *file)
{
    fclose(file->stream);
    return g_bytes_new_with_free_func(file->text, file->size, free, file->text);
}

GBytes *find_platform(const pco_plan *plan)
{
    memory_file file = {0};
    open_memory(&file);
    platform_write(file.stream, plan->network, NULL);
    return close_memory(&file);
}

pco_status find_new(const pco_scenario *scenario, const char *comment, pco_scenario **find,
                    pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    TRY(pco_plan_new(scenario, &plan, error));
    g_autoptr(deployment) actors = scenario_spell_out(plan, FIND_PLATFORM);
    memory_file file = {0};
    open_memory(&file);
    deployment_write(file.stream, actors, comment);
    g_autoptr(GBytes) deployment_bytes = close_memory(&file);
    g_autoptr(GBytes) platform_bytes = find_platform(plan);

    g_autoptr(pco_scenario) made = pco_scenario_new(pco_scenario_registry(scenario));
    file_set_provide(scenario_files(made), FIND_PLATFORM, platform_bytes);
    file_set_provide(scenario_files(made), FIND_DEPLOYMENT, deployment_bytes);
    TRY(pco_scenario_load_deployment(made, FIND_DEPLOYMENT, error));
    *find = g_steal_pointer(&made);
    return PCO_OK;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_output, pco_output_discard)

static pco_status stage(const pco_scenario *find, const char *folder, const char *name,
                        pco_output **output, pco_error *error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    GBytes *bytes = NULL;
    TRY(file_set_read(scenario_files(find), name, &bytes, error));
    TRY(pco_output_open(path, output, error));
    FILE *stream = pco_output_stream(*output);
    fwrite(g_bytes_get_data(bytes, NULL), 1, g_bytes_get_size(bytes), stream);
    return fflush(stream) == 0 && !ferror(stream)
               ? PCO_OK
               : error_set(error, PCO_FAILED, "%s: cannot write: %s", path, g_strerror(errno));
}

/* Both files are written before either takes its place, so that an older pair is not split. */
pco_status find_write(const pco_scenario *find, const char *folder, pco_error *error)
{
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: cannot make the folder: %s", folder,
                         g_strerror(errno));
    }
    g_autoptr(pco_output) platform = NULL;
    g_autoptr(pco_output) actors = NULL;
    TRY(stage(find, folder, FIND_PLATFORM, &platform, error));
    TRY(stage(find, folder, FIND_DEPLOYMENT, &actors, error));
    TRY(pco_output_commit(g_steal_pointer(&platform), error));
    return pco_output_commit(g_steal_pointer(&actors), error);
}

static bool is_same(double first, double second)
{
    return first == second || (isnan(first) && isnan(second));
}

bool results_are_equal(const pco_result *first, const pco_result *second)
{
    return first->verdict == second->verdict && is_same(first->sync_time, second->sync_time) &&
           is_same(first->arc, second->arc) && is_same(first->peak_arc, second->peak_arc) &&
           is_same(first->mean_error, second->mean_error) &&
           is_same(first->period_ratio, second->period_ratio) && first->pulses == second->pulses &&
           first->deliveries == second->deliveries &&
           first->attack_pulses == second->attack_pulses && first->alarms == second->alarms;
}
