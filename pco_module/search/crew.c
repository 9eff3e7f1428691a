#include "search/crew.h"

#include "base/error.h"

enum { REPORT_INTERVAL_US = 50000 };

/* The work on one batch. The lock guards every field below it. */
typedef struct {
    crew *team;
    GMutex lock;
    GCond finished;
    uint32_t finishers;
    uint32_t next;
    uint32_t end;      /* the first task that hit, failed or was halted; else the count */
    pco_error outcome; /* of that task */
    bool has_hit;
} shift;

void crew_start(crew *team)
{
    team->runs = 0;
    team->was_stopped = false;
    team->started = g_get_monotonic_time();
    team->next_report = team->started;
}

static double seconds_spent(const crew *team)
{
    return (double)(g_get_monotonic_time() - team->started) / G_USEC_PER_SEC;
}

static double share_spent(const crew *team)
{
    const double runs = team->run_limit > 0 ? (double)team->runs / (double)team->run_limit : 0;
    const double time = team->time_limit > 0 ? seconds_spent(team) / team->time_limit : 0;
    return MIN(MAX(runs, time), 1);
}

bool crew_has_budget(const crew *team)
{
    return share_spent(team) < 1;
}

/* Only on the caller's thread: reports progress, and halts the batch if it must end. */
static void look_up(crew *team)
{
    if (g_get_monotonic_time() < team->next_report) {
        return;
    }
    team->next_report = g_get_monotonic_time() + REPORT_INTERVAL_US;
    if (!team->was_stopped && team->progress != NULL) {
        team->was_stopped = !team->progress(share_spent(team), team->user);
    }
    if (team->was_stopped || (!team->batch->is_free && !crew_has_budget(team))) {
        atomic_store(&team->halted, true);
    }
}

static bool goes_on(double share_done, void *user)
{
    (void)share_done;
    crew *team = user;
    if (!team->has_threads) {
        look_up(team);
    }
    return !atomic_load(&team->halted);
}

static gpointer take_tasks(gpointer data)
{
    shift *self = data;
    const crew_batch *batch = self->team->batch;
    g_mutex_lock(&self->lock);
    while (self->next < self->end && goes_on(0, self->team)) {
        const uint32_t index = self->next++;
        g_mutex_unlock(&self->lock);
        bool is_hit = false;
        pco_error error = {0};
        const pco_status status = batch->task(batch->work, index, &is_hit, &error);
        g_mutex_lock(&self->lock);
        if ((is_hit || status != PCO_OK) && index < self->end) {
            self->end = index;
            self->outcome = error;
            self->outcome.status = status;
            self->has_hit = status == PCO_OK;
        }
    }
    self->finishers++;
    g_cond_signal(&self->finished);
    g_mutex_unlock(&self->lock);
    return NULL;
}

/* Makes do with the threads that the system grants, and with the caller's if it grants none. */
static void work_shift(shift *self, uint32_t wanted)
{
    crew *team = self->team;
    g_autofree GThread **threads = g_new(GThread *, wanted);
    uint32_t count = 0;
    g_mutex_lock(&self->lock);
    while (wanted > 1 && count < wanted &&
           (threads[count] = g_thread_try_new("pco search", take_tasks, self, NULL)) != NULL) {
        count++;
    }
    team->has_threads = count > 0;
    while (self->finishers < count) {
        look_up(team);
        g_cond_wait_until(&self->finished, &self->lock, team->next_report);
    }
    g_mutex_unlock(&self->lock);
    for (uint32_t thread = 0; thread < count; thread++) {
        g_thread_join(threads[thread]);
    }
    if (count == 0) {
        take_tasks(self);
    }
}

pco_status crew_run(crew *team, crew_batch *batch, pco_error *error)
{
    shift self = {.team = team, .end = batch->count};
    if (!batch->is_free && team->run_limit > 0) {
        self.end = (uint32_t)MIN(self.end, team->run_limit - team->runs);
    }
    team->batch = batch;
    atomic_store(&team->halted, team->was_stopped);
    g_mutex_init(&self.lock);
    g_cond_init(&self.finished);
    /* A run on SimGrid forks, and its child could inherit a lock that another thread holds. */
    work_shift(&self, team->engine == PCO_ENGINE_SIMGRID ? 1 : MIN(team->jobs, self.end));
    g_cond_clear(&self.finished);
    g_mutex_clear(&self.lock);
    team->batch = NULL;

    batch->has_hit = self.has_hit;
    batch->done = self.has_hit ? self.end + 1 : MIN(self.end, self.next);
    team->runs += batch->is_free ? 0 : batch->done;
    if (self.outcome.status != PCO_OK && self.outcome.status != PCO_STOPPED) {
        return error_set(error, self.outcome.status, "%s", self.outcome.message);
    }
    return team->was_stopped ? error_set(error, PCO_STOPPED, "the search was stopped") : PCO_OK;
}

pco_status crew_run_one(crew *team, crew_task task, void *work, pco_error *error)
{
    crew_batch batch = {.task = task, .work = work, .count = 1, .is_free = true};
    return crew_run(team, &batch, error);
}

pco_status crew_simulation(crew *team, const pco_plan *plan, pco_engine engine,
                           pco_simulation **simulation, pco_error *error)
{
    TRY(pco_simulation_new(plan, engine, simulation, error));
    pco_simulation_on_progress(*simulation, goes_on, team);
    return PCO_OK;
}
