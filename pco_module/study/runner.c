#include "study/runner.h"

#include "base/error.h"
#include "scenario/scenario.h"

enum { NO_ERROR = -1 };

static bool take_sample(const pco_sample *sample, void *user)
{
    runner *self = user;
    self->errors[self->point_count++] = sample->legitimate > 0 ? sample->error : NO_ERROR;
    return true;
}

pco_status runner_start(runner *self, pco_scenario *scenario, pco_engine engine, uint64_t run,
                        pco_error *error)
{
    g_clear_pointer(&self->simulation, pco_simulation_free);
    g_clear_pointer(&self->plan, pco_plan_free);
    TRY(scenario_set_quantity(scenario, NULL, "run", quantity_integer(run), error));
    TRY(pco_plan_new(scenario, &self->plan, error));
    TRY(pco_simulation_new(self->plan, engine, &self->simulation, error));
    const pco_ticks duration = pco_plan_describe(self->plan)->duration;
    self->interval = series_interval(duration);
    self->series_size = series_length(duration) * (uint32_t)sizeof(series_point);
    pco_simulation_on_sample(self->simulation, self->interval, 0, take_sample, self);
    return PCO_OK;
}

pco_status runner_run(runner *self, uint64_t run, GByteArray *output, pco_error *error)
{
    self->point_count = 0;
    pco_simulation_set_run(self->simulation, run);
    TRY(pco_simulation_run(self->simulation, error));
    if (output->len == 0) {
        memset(g_byte_array_set_size(output, self->series_size)->data, 0, self->series_size);
    }
    series_point *totals = (void *)output->data;
    for (uint32_t point = 0; point < self->point_count; point++) {
        if (self->errors[point] != NO_ERROR) {
            series_add_sample(&totals[point], point * self->interval, self->errors[point]);
        }
    }
    const run_row row = {run, *pco_simulation_result(self->simulation)};
    g_byte_array_append(output, (const uint8_t *)&row, sizeof row);
    return PCO_OK;
}

finished_runs runner_read(const void *output, size_t size, uint64_t count)
{
    const series_point *points = output;
    const uint32_t point_count = (uint32_t)((size - count * sizeof(run_row)) / sizeof *points);
    return (finished_runs){points, point_count, (const run_row *)(points + point_count)};
}
