#include "run.h"

#include "progress.h"

#include <pco/simgrid.h>

/* A plan, and the simulation that runs it. */
typedef struct {
    pco_plan *plan;
    pco_simulation *simulation;
} job;

static void job_clear(job *self)
{
    g_clear_pointer(&self->simulation, pco_simulation_free);
    g_clear_pointer(&self->plan, pco_plan_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(job, job_clear)

static pco_status prepare(const cli_call *call, const pco_scenario *scenario, job *asked,
                          job *unharmed, pco_error *error)
{
    pco_engine engine = !cli_has(call, "engine") && pco_simgrid_check(NULL, NULL) == PCO_OK
                            ? PCO_ENGINE_SIMGRID
                            : PCO_ENGINE_NATIVE;
    TRY(cli_engine(call, &engine, error));
    TRY(engine == PCO_ENGINE_SIMGRID ? pco_simgrid_check(scenario, error) : PCO_OK);
    TRY(cli_plan(scenario, &asked->plan, error));
    TRY(pco_simulation_new(asked->plan, engine, &asked->simulation, error));
    if (!cli_has(call, "compare")) {
        return PCO_OK;
    }
    if (pco_plan_describe(asked->plan)->attackers == 0) {
        cli_warn("--compare: the scenario has no attackers, so both runs are the same");
    }
    g_autoptr(pco_scenario) copy = pco_scenario_copy(scenario);
    TRY(pco_scenario_set(copy, "honest", "yes", error));
    TRY(pco_plan_new(copy, &unharmed->plan, error));
    return pco_simulation_new(unharmed->plan, engine, &unharmed->simulation, error);
}

static pco_status simulate(pco_simulation *simulation, const char *label, pco_error *error)
{
    g_autoptr(cli_progress) progress = cli_progress_new(label);
    pco_simulation_on_progress(simulation, cli_progress_update, progress);
    return pco_simulation_run(simulation, error);
}

/* Files are opened before the runs, so that a bad path costs no time. */
static pco_status simulate_to_files(const cli_call *call, const job *asked, const job *unharmed,
                                    pco_error *error)
{
    g_autoptr(pco_output) trace = NULL;
    g_autoptr(pco_output) html = NULL;
    const char *figures = cli_value(call, "figures");
    TRY(cli_option_output(call, "trace", &trace, error));
    TRY(cli_prepare_figures(call, figures, error));
    TRY(cli_option_output(call, "report", &html, error));
    g_autoptr(pco_report) report = html != NULL || figures != NULL
                                       ? pco_report_watch_run(asked->plan, asked->simulation)
                                       : NULL;
    if (report != NULL && unharmed->plan != NULL) {
        report->unharmed = recording_new(unharmed->plan, unharmed->simulation);
    }
    if (trace != NULL) {
        pco_simulation_trace_to(asked->simulation, pco_output_stream(trace));
    }
    const pco_status status = simulate(asked->simulation, "Running", error);
    if (status == PCO_FAILED && trace != NULL && ferror(pco_output_stream(trace))) {
        return error_prefix(error, status, "%s", cli_value(call, "trace"));
    }
    TRY(status);
    TRY(cli_output_commit(&trace, error));
    if (unharmed->plan != NULL) {
        TRY(simulate(unharmed->simulation, "Running without attackers", error));
    }
    return report != NULL ? cli_write_report(call, report, &html, figures, error) : PCO_OK;
}

pco_status cli_simulate(const cli_call *call, const pco_scenario *scenario, pco_result *result,
                        pco_error *error)
{
    g_auto(job) asked = {0};
    g_auto(job) unharmed = {0};
    TRY(prepare(call, scenario, &asked, &unharmed, error));
    TRY(simulate_to_files(call, &asked, &unharmed, error));
    const pco_result *found = pco_simulation_result(asked.simulation);
    if (result != NULL) {
        *result = *found;
    }
    const pco_result *without =
        unharmed.plan != NULL ? pco_simulation_result(unharmed.simulation) : NULL;
    return cli_answer(call, pco_answer_of_run(asked.plan, found, without), error);
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(cli_scenario(call, cli_operand(call, 0), &scenario, error));
    return cli_simulate(call, scenario, NULL, error);
}

static const cli_option OPTIONS[] = {CLI_SCENARIO_OPTIONS, CLI_RUN_OPTIONS};

static const cli_example EXAMPLES[] = {
    {"pco run deployments/paper/four-solo.xml",
     "The paper's network under four attackers that do not collude."},
    {"pco run --platform grid:6x5 --set range=50 --set attackers=1,6 --set attack=colluding --json",
     "A scenario with no file, and its result for a script."},
    {"pco run deployments/paper/four-colluding.xml --compare --trace events.csv",
     "What the attackers changed, and every event of their run."},
    {"pco run deployments/paper/four-solo.xml --report run.html",
     "A page with the figures of the run."},
};

const cli_command command_run = {
    .name = "run",
    .place = 10,
    .summary = "Simulate one run, and say whether the network synchronized",
    .description =
        "Simulates one run, and says whether the network synchronized, when and how closely, what "
        "the attackers did, and whether the paper's guarantee covers the case.\n\n"
        "With no deployment, every host of the platform is an oscillator. A node's own property "
        "wins over --set, and --set wins over the deployment's scenario actor. A path under "
        "deployments/ or platforms/ that does not exist names the file that comes with pco.",
    .operands = "[DEPLOYMENT.xml]",
    .most_operands = 1,
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
