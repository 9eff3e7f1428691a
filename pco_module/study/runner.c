#include "study/runner.h"

#include "base/error.h"
#include "study/messages.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

/* A job that takes longer than planned reports in parts, so that little is ever at risk. */
static const double REPORT_SECONDS = 0.25;

typedef struct {
    const pco_study *study;
    int socket;
    pco_plan *plan;
    pco_simulation *simulation;
    uint32_t cell; /* of the simulation */
    pco_ticks interval;
    series_point *samples; /* of the run in progress, which may yet fail */
    run_report *report;
} worker;

bool socket_send(int socket, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count =
            TEMP_FAILURE_RETRY(send(socket, (const char *)data + done, size - done, MSG_NOSIGNAL));
        if (count <= 0) {
            return false;
        }
        done += (size_t)count;
    }
    return true;
}

bool socket_receive(int socket, void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count = TEMP_FAILURE_RETRY(read(socket, (char *)data + done, size - done));
        if (count <= 0) {
            return false;
        }
        done += (size_t)count;
    }
    return true;
}

static bool take_sample(const pco_sample *sample, void *user)
{
    worker *self = user;
    if (sample->legitimate > 0) {
        self->samples[sample->time / self->interval] =
            series_of_sample(sample->time, sample->error);
    }
    return true;
}

static pco_status prepare(worker *self, uint32_t cell, pco_error *error)
{
    if (self->simulation != NULL && self->cell == cell) {
        return PCO_OK;
    }
    g_clear_pointer(&self->simulation, pco_simulation_free);
    g_clear_pointer(&self->plan, pco_plan_free);
    TRY(study_cell_plan(self->study, cell, &self->plan, error));
    TRY(pco_simulation_new(self->plan, self->study->engine, &self->simulation, error));
    self->cell = cell;
    self->interval = series_interval(pco_plan_describe(self->plan)->duration);
    pco_simulation_on_sample(self->simulation, self->interval, 0, take_sample, self);
    return PCO_OK;
}

static void begin_report(worker *self, uint32_t cell)
{
    const uint32_t points =
        series_length(g_array_index(self->study->cells, study_cell, cell).duration);
    *self->report = (run_report){.kind = MESSAGE_REPORT, .cell = cell, .point_count = points};
    memset(self->report->points, 0, points * sizeof(series_point));
}

static void do_run(worker *self, uint32_t run)
{
    run_report *report = self->report;
    const int64_t start = g_get_monotonic_time();
    pco_error error = {0};
    pco_status status = prepare(self, report->cell, &error);
    if (status == PCO_OK) {
        memset(self->samples, 0, report->point_count * sizeof(series_point));
        pco_simulation_set_run(self->simulation, run);
        status = pco_simulation_run(self->simulation, &error);
    }
    if (status != PCO_OK) {
        report->failed_run = run;
        error_set(&report->failure, status, "%s", error.message);
        return;
    }
    report_rows(report)[report->row_count++] =
        (run_row){run, *pco_simulation_result(self->simulation)};
    series_add(report->points, self->samples, report->point_count);
    report->seconds += (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}

static bool do_job(worker *self, const job *work, volatile uint64_t *started)
{
    begin_report(self, work->cell);
    for (uint32_t index = 0; index < work->count; index++) {
        run_report *report = self->report;
        ++*started;
        do_run(self, work->runs[index]);
        report->ends_job = index + 1 == work->count;
        if (report->ends_job || report->failure.status != PCO_OK ||
            report->seconds >= REPORT_SECONDS) {
            fflush(stdout); /* for a plug-in that prints */
            if (!socket_send(self->socket, report, report_size(report))) {
                return false;
            }
            begin_report(self, work->cell);
        }
    }
    return true;
}

_Noreturn void worker_serve(const pco_study *study, int socket, volatile uint64_t *started)
{
    const run_report largest = {.point_count = SERIES_MAX_POINTS, .row_count = JOB_MAX_RUNS};
    worker self = {.study = study,
                   .socket = socket,
                   .samples = g_new(series_point, SERIES_MAX_POINTS),
                   .report = g_malloc0(report_size(&largest))};
    job work;
    while (socket_receive(socket, &work, sizeof work) && do_job(&self, &work, started)) {
    }
    _exit(EXIT_SUCCESS);
}
