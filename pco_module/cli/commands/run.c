#include "run.h"

#include "message.h"
#include "progress.h"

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

static pco_status prepare(const pco_scenario *scenario, pco_engine engine, job *asked,
                          pco_error *error)
{
    const pco_status status = cli_plan(scenario, &asked->plan, error);
    return status == PCO_OK ? pco_simulation_new(asked->plan, engine, &asked->simulation, error)
                            : status;
}

static pco_status prepare_honest(const pco_scenario *scenario, pco_engine engine, job *honest,
                                 pco_error *error)
{
    g_autoptr(pco_scenario) copy = pco_scenario_copy(scenario);
    pco_status status = pco_scenario_set(copy, "honest", "yes", error);
    if (status == PCO_OK) {
        status = pco_plan_new(copy, &honest->plan, error);
    }
    if (status == PCO_OK) {
        status = pco_simulation_new(honest->plan, engine, &honest->simulation, error);
    }
    return status;
}

static pco_status simulate(pco_simulation *simulation, const char *label, pco_error *error)
{
    g_autoptr(cli_progress) progress = cli_progress_new(label);
    pco_simulation_on_progress(simulation, cli_progress_update, progress);
    return pco_simulation_run(simulation, error);
}

/* Files are opened before the run, so that a bad path costs no time. */
static pco_status simulate_to_files(const cli_call *call, const job *asked, pco_error *error)
{
    g_autoptr(pco_output) trace = NULL;
    g_autoptr(pco_output) page = NULL;
    g_autoptr(pco_report) report = NULL;
    const char *figures = cli_value(call, "figures");
    pco_status status = cli_option_output(call, "trace", &trace, error);
    if (status == PCO_OK) {
        status = cli_make_folder(figures, error);
    }
    if (status == PCO_OK) {
        status = cli_option_output(call, "report", &page, error);
    }
    if (status != PCO_OK) {
        return status;
    }
    if (page != NULL || figures != NULL) {
        report = pco_report_watch_run(asked->plan, asked->simulation);
    }
    if (trace != NULL) {
        pco_simulation_trace_to(asked->simulation, pco_output_stream(trace));
    }
    status = simulate(asked->simulation, "Running", error);
    if (status == PCO_FAILED && trace != NULL && ferror(pco_output_stream(trace))) {
        return cli_fail(error, status, "%s: %s", cli_value(call, "trace"), error->message);
    }
    if (status == PCO_OK) {
        status = cli_output_commit(&trace, error);
    }
    return status == PCO_OK && report != NULL
               ? cli_write_report(call, report, &page, figures, error)
               : status;
}

static void print_outcome(const cli_call *call, const job *asked, const job *honest)
{
    g_autoptr(pco_guarantee) guarantee = cli_guarantee(asked->plan);
    const cli_outcome outcome = {
        .plan = asked->plan,
        .guarantee = guarantee,
        .result = pco_simulation_result(asked->simulation),
        .without_attackers =
            honest->simulation != NULL ? pco_simulation_result(honest->simulation) : NULL};
    if (cli_has(call, "json")) {
        cli_print_outcome_json(&outcome);
    } else {
        cli_print_outcome_text(&outcome);
    }
}

pco_status cli_run(const cli_call *call, const pco_scenario *scenario, pco_error *error)
{
    g_auto(job) asked = {0};
    g_auto(job) honest = {0};
    pco_engine engine = PCO_ENGINE_SIMGRID;
    pco_status status = cli_engine(call, &engine, error);
    if (status == PCO_OK) {
        status = prepare(scenario, engine, &asked, error);
    }
    if (status == PCO_OK && cli_has(call, "compare")) {
        if (pco_plan_describe(asked.plan)->attackers == 0) {
            cli_warn("--compare: the scenario has no attackers, so both runs are the same");
        }
        status = prepare_honest(scenario, engine, &honest, error);
    }
    if (status == PCO_OK) {
        status = simulate_to_files(call, &asked, error);
    }
    if (status == PCO_OK && honest.simulation != NULL) {
        status = simulate(honest.simulation, "Running without attackers", error);
    }
    if (status == PCO_OK) {
        print_outcome(call, &asked, &honest);
    }
    return status;
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    const pco_status status = cli_scenario(call, cli_operand(call, 0), &scenario, error);
    return status == PCO_OK ? cli_run(call, scenario, error) : status;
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
