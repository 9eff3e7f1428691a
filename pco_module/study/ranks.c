#include "study/ranks.h"

#include "base/error.h"
#include "study/crew.h"

uint32_t ranks_count(const pco_study *study)
{
    return study->cluster == NULL ? 1 : study->cluster->rank_count;
}

/* An aligned copy of the next message, or NULL. Free it with g_free. */
static message_kind *receive(const pco_cluster *cluster, uint32_t *rank)
{
    size_t size = 0;
    const void *message = cluster->receive(cluster->user, rank, &size);
    return message == NULL ? NULL : g_memdup2(message, size);
}

static message_kind *wait_for_message(const pco_cluster *cluster, uint32_t *rank)
{
    message_kind *message = NULL;
    while ((message = receive(cluster, rank)) == NULL) {
        g_usleep(RANKS_POLL_MILLISECONDS * 1000UL);
    }
    return message;
}

static void send_farewell(const pco_cluster *cluster, uint32_t rank)
{
    const message_kind farewell = MESSAGE_FAREWELL;
    cluster->send(cluster->user, rank, &farewell, sizeof farewell);
}

/* Each machine reads its own copy of the files. */
static char *digest_of(const pco_study *study)
{
    g_autofree char *sql =
        g_strdup_printf("SELECT kind, name, ifnull(sha256, value) FROM inputs"
                        " UNION ALL SELECT name, value, definition FROM varied_values"
                        " UNION ALL SELECT %u, %u, max(planned_runs) FROM cells",
                        study->shard, study->shard_count);
    return database_digest(study->design, sql);
}

static void forward(const run_report *report, void *user)
{
    const pco_cluster *cluster = ((const pco_study *)user)->cluster;
    cluster->send(cluster->user, 0, report, report_size(report));
}

/* Returns PCO_OK once rank 0 has said farewell. */
static pco_status relay(pco_study *study, pco_error *error)
{
    g_autoptr(crew) team = crew_new(study, forward, study);
    for (;;) {
        uint32_t rank = 0;
        g_autofree message_kind *message = receive(study->cluster, &rank);
        if (message == NULL) {
            TRY(crew_wait(team, RANKS_POLL_MILLISECONDS, error));
        } else if (*message == MESSAGE_JOB) {
            TRY(crew_give(team, (const job *)message, error));
        } else {
            return PCO_OK;
        }
    }
}

static void wait_for_farewells(const pco_cluster *cluster, uint32_t count)
{
    while (count > 0) {
        uint32_t rank = 0;
        g_autofree message_kind *message = wait_for_message(cluster, &rank);
        count -= *message == MESSAGE_FAREWELL;
    }
}

void ranks_serve(pco_study *study)
{
    const pco_cluster *cluster = study->cluster;
    greeting hello = {.kind = MESSAGE_GREETING, .workers = crew_size(study)};
    pco_status status = pco_study_check(study, &hello.failure);
    if (status == PCO_OK) {
        g_autofree char *digest = digest_of(study);
        g_strlcpy(hello.digest, digest, sizeof hello.digest);
        cluster->send(cluster->user, 0, &hello, sizeof hello);
        status = relay(study, &hello.failure);
    }
    if (status != PCO_OK) {
        cluster->send(cluster->user, 0, &hello, sizeof hello);
        wait_for_farewells(cluster, 1);
    }
    send_farewell(cluster, 0);
}

static pco_status complaint(const greeting *hello, uint32_t rank, pco_error *error)
{
    return error_set(error, hello->failure.status, "rank %u: %s", rank, hello->failure.message);
}

pco_status ranks_gather(const pco_study *study, uint32_t *workers, pco_error *error)
{
    g_autofree char *digest = digest_of(study);
    for (uint32_t heard = 1; heard < ranks_count(study); heard++) {
        uint32_t rank = 0;
        g_autofree greeting *hello = (greeting *)wait_for_message(study->cluster, &rank);
        if (hello->failure.status != PCO_OK) {
            return complaint(hello, rank, error);
        }
        if (!g_str_equal(hello->digest, digest)) {
            return error_set(error, PCO_BAD_INPUT,
                             "rank %u has other files, options or plug-ins than rank 0, or another "
                             "version of pco",
                             rank);
        }
        workers[rank] = hello->workers;
    }
    return PCO_OK;
}

pco_status ranks_receive(const pco_study *study, uint32_t *rank, run_report **report,
                         pco_error *error)
{
    g_autofree message_kind *message =
        study->cluster == NULL ? NULL : receive(study->cluster, rank);
    *report = NULL;
    if (message != NULL && *message == MESSAGE_GREETING) {
        return complaint((const greeting *)message, *rank, error);
    }
    *report = (run_report *)g_steal_pointer(&message);
    return PCO_OK;
}

void ranks_dismiss(const pco_study *study)
{
    for (uint32_t rank = 1; rank < ranks_count(study); rank++) {
        send_farewell(study->cluster, rank);
    }
    wait_for_farewells(study->cluster, ranks_count(study) - 1);
}
