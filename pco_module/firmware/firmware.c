/* Runs the scenario, takes one node of it, writes that node's sources, checks them if asked, and
 * words the outcome. */
#include "firmware/firmware.h"

#include "base/folder.h"
#include "present/facts.h"
#include "scenario/scenario.h"

static const char USUAL_NETWORK[] = "complete:30";
static const char STAMP[] = "/* Written by pco firmware. The rest has the checksum ";
static const char EXAMPLE_BOARD[] = "firmware/target/microbit/";
enum { WATCH_CRYSTAL_HZ = 32768, SHORTEST_COUNT = 4, CHECKSUM_DIGITS = 16 };

typedef struct {
    firmware_request asked;
    pco_plan *plan;
    node_log node;
    uint64_t counter_hz;
    firmware_sources sources;
    firmware_check check;
    bool has_usual_network; /* the scenario named none */
    bool has_usual_counter;
    bool was_changed; /* by hand, and so was checked and not written */
} firmware_job;

static bool lacks_counter(const pco_plan *plan)
{
    bool lacks = false;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        const node_profile *profile = &plan->profiles[plan->profile_of[node]];
        lacks |= profile_oscillates(profile) && profile->options.count_length == 0;
    }
    return lacks;
}

/* A chip has a counter, so the simulated node must have one too. */
static pco_status make_plan(firmware_job *job, pco_scenario *scenario, pco_error *error)
{
    job->has_usual_network =
        scenario_value(scenario, "platform") == NULL && scenario->topology == NULL;
    if (job->has_usual_network) {
        TRY(pco_scenario_set(scenario, "platform", USUAL_NETWORK, error));
    }
    /* No verdict is given, so a warning that the tolerance is too fine would be noise. */
    TRY(scenario_set_quantity(scenario, NULL, "tolerance", quantity_ticks(PCO_HALF_PERIOD), error));
    TRY(pco_plan_new(scenario, &job->plan, error));
    job->has_usual_counter = lacks_counter(job->plan);
    if (!job->has_usual_counter) {
        return PCO_OK;
    }
    g_clear_pointer(&job->plan, pco_plan_free);
    TRY(scenario_set_quantity(scenario, NULL, "clock-hz", quantity_number(WATCH_CRYSTAL_HZ),
                              error));
    return pco_plan_new(scenario, &job->plan, error);
}

/* The plan has the length of a count rounded to ticks. If the scenario's clock-hz gives that same
 * length, it is this node's, and is the more exact figure. */
static pco_status find_counter_hz(firmware_job *job, const pco_scenario *scenario, pco_error *error)
{
    const pco_ticks length = job->node.node.options->count_length;
    const double hz = 1 / (pco_to_periods(length) * job->plan->info.period_seconds);
    const typed_value *given = scenario_value(scenario, "clock-hz");
    const double written = given == NULL ? 0 : quantity_size(given->amounts[0]);
    if (length < SHORTEST_COUNT || hz < 0.5 || hz > INT32_MAX) {
        return error_set(
            error, PCO_BAD_INPUT,
            "firmware needs a clock-hz from 1 to 2^31, and at most 2^38 counts a period");
    }
    job->counter_hz = (uint64_t)llround(fabs(written / hz - 1) * (double)length < 1 ? written : hz);
    return PCO_OK;
}

static output_folder folder_of(const firmware_job *job)
{
    return (output_folder){job->asked.folder, "firmware"};
}

/* A check takes the user's version of a file, if `stamp` shows what it was made from. */
static char *text_to_check(const firmware_job *job, const char *name, const char *stamp)
{
    g_autofree char *path = g_build_filename(job->asked.folder, name, NULL);
    g_autofree char *text = NULL;
    return job->asked.checks && g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
                   g_file_get_contents(path, &text, NULL, NULL) && strstr(text, stamp) != NULL
               ? g_steal_pointer(&text)
               : NULL;
}

static pco_status check_place(const firmware_job *job, const char *name, const char *stamp,
                              pco_error *error)
{
    g_autofree char *text = text_to_check(job, name, stamp);
    return text != NULL ? PCO_OK : folder_check(folder_of(job), "", name, error);
}

/* Stamps `text` and adds it to the files to write, or else replaces it with the user's version. */
static pco_status place(firmware_job *job, const char *name, char **text, file_set *files,
                        pco_error *error)
{
    g_autofree char *plain = *text;
    g_autofree char *checksum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, plain, -1);
    g_autofree char *stamp = g_strdup_printf("%s%.*s. */", STAMP, CHECKSUM_DIGITS, checksum);
    char *fresh = g_strjoin("\n", stamp, plain, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(fresh, strlen(fresh));
    file_set_provide(files, name, bytes);
    char *own = text_to_check(job, name, stamp);
    *text = own != NULL ? own : g_strdup(fresh);
    job->was_changed |= strcmp(*text, fresh) != 0;
    return check_place(job, name, stamp, error);
}

static pco_status save(firmware_job *job, pco_error *error)
{
    g_autoptr(file_set) files = file_set_new();
    TRY(place(job, "pco_node.h", &job->sources.header, files, error));
    TRY(place(job, "pco_node.c", &job->sources.code, files, error));
    /* The example is the same for every node, and the user may have built on it. */
    for (const carried_file *file = CARRIED_FILES; file->name != NULL; file++) {
        if (g_str_has_prefix(file->name, EXAMPLE_BOARD) &&
            folder_check(folder_of(job), "microbit", file->name + strlen(EXAMPLE_BOARD), NULL) ==
                PCO_OK) {
            GString *text = g_string_new(file->text);
            g_string_replace(text, "firmware/target/", "../", 0);
            g_autoptr(GBytes) bytes = g_string_free_to_bytes(text);
            file_set_provide(files, strstr(file->name, "microbit/"), bytes);
        }
    }
    return job->was_changed ? PCO_OK : folder_save(folder_of(job), files, NULL, error);
}

static pco_status make(firmware_job *job, pco_scenario *scenario, pco_error *error)
{
    TRY(make_plan(job, scenario, error));
    if (job->asked.folder != NULL) {
        TRY(check_place(job, "pco_node.h", STAMP, error));
        TRY(check_place(job, "pco_node.c", STAMP, error));
        TRY(job->asked.checks ? PCO_OK : folder_check(folder_of(job), "microbit", "", error));
    }
    TRY(node_log_make(job->plan, job->asked.node, job->asked.checks, &job->node, error));
    TRY(find_counter_hz(job, scenario, error));
    TRY(sources_make(scenario->registry, &job->node, job->counter_hz, &job->sources, error));
    if (job->asked.folder != NULL) {
        TRY(save(job, error));
    }
    return job->asked.checks ? check_firmware(&job->sources, &job->node, &job->check, error)
                             : PCO_OK;
}

static const char *node_name(const firmware_job *job)
{
    return job->plan->network->names[job->node.number];
}

static json_t *json_of_firmware(const firmware_job *job)
{
    const firmware_check *facts = &job->check;
    json_t *object = json_object();
    json_object_set_new(object, "rule", json_of_rule(job->node.profile->response.rule));
    json_object_set_new(object, "node", json_of_text(node_name(job)));
    json_object_set_new(object, "counter_hz", json_of_count(job->counter_hz));
    json_object_set_new(object, "runs_for_ever", json_boolean(job->sources.runs_for_ever));
    if (job->asked.checks) {
        json_object_set_new(object, "pulses", json_of_count(job->node.pulses));
        json_object_set_new(object, "firings", json_of_count(facts->firings));
        json_object_set_new(object, "alarms", json_of_count(facts->alarms));
        json_object_set_new(object, "mismatches", json_of_count(facts->mismatches));
        json_object_set_new(object, "flash", json_of_count(facts->flash));
        json_object_set_new(object, "ram", json_of_count(facts->ram));
        json_object_set_new(object, "stack", json_of_count(facts->stack));
        json_object_set_new(object, "instructions_per_pulse", json_of_real(facts->instructions));
    }
    return object;
}

static void say_check(pco_answer *answer, const firmware_job *job)
{
    const firmware_check *facts = &job->check;
    const char *rule = job->node.profile->response.rule->name;
    if (facts->mismatches == 0) {
        answer_say(answer, "On a Cortex-M0 in QEMU, %s gave the simulated node's %s and %s, %s.",
                   rule, text_counted(facts->firings, "firing").text,
                   text_counted(facts->alarms, "alarm").text,
                   job->sources.uses_libm ? "within one count" : "count for count");
    } else {
        answer_say(answer,
                   "On a Cortex-M0 in QEMU, %s does not act as the simulated node did: it differs "
                   "in %s, first after %s.",
                   rule, text_counted(facts->mismatches, "event").text,
                   text_seconds((double)facts->first_mismatch / (double)job->counter_hz).text);
    }
    answer_fact(answer, "Flash", "%s bytes", text_count(facts->flash).text);
    answer_fact(answer, "RAM", "%s bytes, with %s of stack", text_count(facts->ram).text,
                text_count(facts->stack).text);
    answer_fact(answer, "Instructions", "%s for each of the %s that it heard",
                text_decimals(facts->instructions, 0).text,
                text_counted(job->node.pulses, "pulse").text);
    if (job->node.pulses == 0 || facts->firings == 0) {
        answer_warn(answer, "the node %s in this run, so the check shows little",
                    job->node.pulses == 0 ? "heard no pulse" : "never fired");
    }
}

static pco_answer *answer_of(const firmware_job *job)
{
    const pco_rule *rule = job->node.profile->response.rule;
    const pco_view *view = &job->node.node.view;
    pco_answer *answer = answer_new(json_of_firmware(job));
    if (job->asked.checks) {
        say_check(answer, job);
    }
    if (job->was_changed) {
        answer_warn(answer, "the files in %s were changed by hand, and were checked as they are",
                    job->asked.folder);
    } else if (job->asked.folder != NULL) {
        answer_say(answer, "Wrote %s as pco_node.h and pco_node.c in %s, with an example board.",
                   rule->name, job->asked.folder);
    }
    answer_fact(answer, "Node", "%s, with a degree of %u among %s%s", node_name(job), view->degree,
                text_counted(view->nodes, "node").text,
                job->has_usual_network ? "; --platform gives your own network" : "");
    answer_fact(answer, "Counter", "%s Hz%s", text_count(job->counter_hz).text,
                job->has_usual_counter ? "; --set clock-hz=HZ gives your board's" : "");
    answer_fact(answer, "Period", "%s", text_seconds(job->plan->info.period_seconds).text);
    if (job->asked.checks) {
        answer_caveat(answer, "No radio was used: the pulses were those of a simulated run.");
    }
    answer_fidelity(answer, rule->name, rule->source, rule->fidelity);
    const char *warning = NULL;
    for (uint32_t i = 0; (warning = pco_plan_warning(job->plan, i)) != NULL; i++) {
        answer_warn(answer, "%s", warning);
    }
    if (!job->sources.runs_for_ever) {
        answer_warn(answer,
                    "the rule '%s' acts otherwise once its clock is set back, as it is after 2^20 "
                    "periods; let it use times only in differences, and keep them as pco_ticks",
                    rule->name);
    }
    return answer;
}

pco_status firmware_make(const pco_scenario *scenario, firmware_request request,
                         pco_answer **answer, pco_error *error)
{
    g_autoptr(pco_scenario) copy = pco_scenario_copy(scenario);
    g_autoptr(GArray) inputs = g_array_new(false, false, sizeof(replay_record));
    g_autoptr(GArray) outputs = g_array_new(false, false, sizeof(replay_record));
    firmware_job job = {.asked = request, .node = {.inputs = inputs, .outputs = outputs}};
    const pco_status status = make(&job, copy, error);
    *answer = status == PCO_OK ? answer_of(&job) : NULL;
    g_free(job.sources.header);
    g_free(job.sources.code);
    pco_simulation_free(job.node.simulation);
    pco_plan_free(job.plan);
    return status == PCO_OK && job.check.mismatches > 0
               ? error_set(error, PCO_FAILED, "the firmware failed its check")
               : status;
}
