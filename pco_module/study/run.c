/* Runs a study: hands the writer's jobs to this machine's crew and to the other ranks. */
#include "base/error.h"
#include "study/crew.h"
#include "study/ranks.h"
#include "study/store.h"
#include "study/writer.h"

#include <inttypes.h>

enum { WAIT_MILLISECONDS = 100 };

typedef struct {
    const pco_study *study;
    writer *out;
    crew *team;
    const uint32_t *workers; /* for each rank */
    uint32_t *jobs;          /* for each rank: those that it has not finished */
    uint32_t all_workers;
    uint32_t all_jobs;
} dispatcher;

static void take_report(dispatcher *self, uint32_t rank, const run_report *report)
{
    writer_add(self->out, report);
    self->jobs[rank] -= report->ends_job;
    self->all_jobs -= report->ends_job;
}

static void take_own_report(const run_report *report, void *user)
{
    take_report(user, 0, report);
}

/* Every worker gets one job before any gets a second. */
static pco_status hand_out(dispatcher *self, pco_error *error)
{
    const pco_cluster *cluster = self->study->cluster;
    job work;
    for (uint32_t depth = 1; depth <= JOBS_PER_WORKER; depth++) {
        for (uint32_t rank = 0; rank < ranks_count(self->study); rank++) {
            while (self->jobs[rank] < depth * self->workers[rank] &&
                   writer_next_job(self->out, self->all_workers, &work)) {
                self->jobs[rank]++;
                self->all_jobs++;
                if (rank == 0) {
                    TRY(crew_give(self->team, &work, error));
                } else {
                    cluster->send(cluster->user, rank, &work, sizeof work);
                }
            }
        }
    }
    return PCO_OK;
}

static pco_status collect(dispatcher *self, pco_error *error)
{
    int patience = self->study->cluster == NULL ? WAIT_MILLISECONDS : RANKS_POLL_MILLISECONDS;
    for (;;) {
        uint32_t rank = 0;
        g_autofree run_report *report = NULL;
        TRY(ranks_receive(self->study, &rank, &report, error));
        if (report == NULL) {
            return crew_wait(self->team, patience, error);
        }
        take_report(self, rank, report);
        TRY(writer_commit_if_due(self->out, error));
        patience = 0;
    }
}

static pco_status dispatch(const pco_study *study, writer *out, const uint32_t *workers,
                           pco_error *error)
{
    g_autofree uint32_t *jobs = g_new0(uint32_t, ranks_count(study));
    dispatcher self = {.study = study, .out = out, .workers = workers, .jobs = jobs};
    g_autoptr(crew) team = crew_new(study, take_own_report, &self);
    self.team = team;
    for (uint32_t rank = 0; rank < ranks_count(study); rank++) {
        self.all_workers += workers[rank];
    }
    const pco_study_progress *progress = writer_progress(out);
    for (;;) {
        TRY(writer_commit_if_due(out, error));
        if (study->callback != NULL && !study->callback(progress, study->user)) {
            return error_set(error, PCO_STOPPED, "stopped after %" PRIu64 " of %" PRIu64 " runs",
                             progress->done, progress->total);
        }
        TRY(hand_out(&self, error));
        if (self.all_jobs == 0) {
            return writer_failures(out, error);
        }
        TRY(collect(&self, error));
    }
}

static pco_status lead(pco_study *study, const char *path, pco_store **store, pco_error *error)
{
    TRY(pco_study_check(study, error));
    g_autofree uint32_t *workers = g_new0(uint32_t, ranks_count(study));
    workers[0] = crew_size(study);
    TRY(ranks_gather(study, workers, error));
    writer *out = NULL;
    TRY(writer_open(study, path, &out, error));
    const pco_status status = dispatch(study, out, workers, error);
    g_autoptr(database) db = writer_close(out);
    TRY(database_status(db, error));
    if (store == NULL) {
        return status;
    }
    if (path == NULL) {
        TRY(store_read(g_steal_pointer(&db), store, error));
        return status;
    }
    g_clear_pointer(&db, database_close);
    TRY(pco_store_open(path, store, error));
    return status;
}

pco_status pco_study_run(pco_study *study, const char *path, pco_store **store, pco_error *error)
{
    const pco_cluster *cluster = study->cluster;
    if (store != NULL) {
        *store = NULL;
    }
    if (cluster != NULL &&
        (cluster->abi_version != PCO_ABI_VERSION || cluster->size < sizeof *cluster ||
         cluster->rank >= cluster->rank_count)) {
        return error_set(
            error, PCO_BAD_INPUT,
            "a cluster must start with PCO_DESCRIPTOR, and have its rank among its ranks");
    }
    if (cluster != NULL && cluster->rank != 0) {
        ranks_serve(study);
        return PCO_OK;
    }
    const pco_status status = lead(study, path, store, error);
    ranks_dismiss(study);
    return status;
}
