/* Runs a study: the pool does the writer's jobs, on this machine and on the other ranks. */
#include "base/error.h"
#include "base/system.h"
#include "jobs/cluster.h"
#include "jobs/pool.h"
#include "study/runner.h"
#include "study/store.h"
#include "study/writer.h"

#include <inttypes.h>

typedef struct {
    const pco_study *study;
    runner runs;
    writer *out; /* on rank 0 */
} running_study;

static pco_status do_run(void *work, uint64_t task, GByteArray *output, pco_error *error)
{
    running_study *self = work;
    return runner_run(&self->runs, task_cell(task), task_run(self->study, task), output, error);
}

static job next_job(void *work, uint64_t most)
{
    return writer_next_job(((running_study *)work)->out, most);
}

static void take_report(void *work, job_report **report)
{
    writer_add(((running_study *)work)->out, *report);
}

static pco_status tick(void *work, pco_error *error)
{
    const running_study *self = work;
    const pco_study_progress *progress = writer_progress(self->out);
    TRY(writer_commit_if_due(self->out, error));
    return writer_tells_progress(self->out)
               ? PCO_OK
               : error_set(error, PCO_STOPPED, "stopped after %" PRIu64 " of %" PRIu64 " runs",
                           progress->done, progress->total);
}

static running_study begin(const pco_study *study)
{
    return (running_study){study, .runs = {study_cell_scenario, study, .engine = study->engine}};
}

static rank_state describe_rank(pco_study *study)
{
    const bool is_chosen = study->jobs != 0 || study->cluster != NULL;
    rank_state state = {.workers = is_chosen ? MAX(study->jobs, 1) : system_cores()};
    if (pco_study_check(study, &state.failure) == PCO_OK) {
        g_autofree char *sql =
            g_strdup_printf("SELECT kind, name, ifnull(sha256, value) FROM inputs"
                            " UNION ALL SELECT name, value, definition FROM varied_values"
                            " UNION ALL SELECT %u, %u, max(planned_runs) FROM cells",
                            study->shard, study->shard_count);
        g_autofree char *digest = database_digest(study->design, sql);
        g_strlcpy(state.digest, digest, sizeof state.digest);
    }
    return state;
}

static pco_status lead(const pco_study *study, const rank_state *state, const char *path,
                       pco_store **store, pco_error *error)
{
    if (state->failure.status != PCO_OK) {
        return error_set(error, state->failure.status, "%s", state->failure.message);
    }
    g_autofree uint32_t *worker_counts = g_new0(uint32_t, cluster_size(study->cluster));
    worker_counts[0] = state->workers;
    TRY(cluster_gather(study->cluster, state->digest, worker_counts, error));
    running_study self = begin(study);
    TRY(writer_open(study, path, &self.out, error));
    const pco_study_progress *progress = writer_progress(self.out);
    const job_pool pool = {.cluster = study->cluster,
                           .worker_counts = worker_counts,
                           .count = progress->total - progress->stored,
                           .work = &self,
                           .task = do_run,
                           .next = next_job,
                           .take = take_report,
                           .tick = tick};
    pco_status status = pool_run(&pool, error);
    status = status == PCO_OK ? writer_failures(self.out, error) : status;
    g_autoptr(database) db = writer_close(self.out);
    TRY(database_status(db, error));
    if (store != NULL && path == NULL) {
        TRY(store_read(g_steal_pointer(&db), store, error));
    } else if (store != NULL) {
        g_clear_pointer(&db, database_close);
        TRY(pco_store_open(path, store, error));
    }
    return status;
}

pco_status pco_study_run(pco_study *study, const char *path, pco_store **store, pco_error *error)
{
    if (store != NULL) {
        *store = NULL;
    }
    REQUIRE(study != NULL, error);
    const job_cluster *cluster = study->cluster;
    const rank_state state = describe_rank(study);
    if (cluster != NULL && cluster->rank != 0) {
        running_study self = begin(study);
        cluster_serve(cluster, state, do_run, &self);
        return PCO_OK;
    }
    const pco_status status = lead(study, &state, path, store, error);
    cluster_dismiss(cluster);
    return status;
}
