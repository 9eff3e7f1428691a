/* Runs the scenario, takes one node of it, writes that node's sources, checks them if asked, and
 * words the outcome. */
#include "base/error.h"
#include "base/folder.h"
#include "firmware/carried.h"
#include "firmware/check.h"
#include "present/facts.h"
#include "scenario/scenario.h"

#include <math.h>

static const char USUAL_NETWORK[] = "complete:30";
static const char STAMP[] = "/* Written by pco firmware. The rest has the checksum ";
static const char EXAMPLE_BOARD[] = "firmware/target/microbit/";
enum { WATCH_CRYSTAL_HZ = 32768, SHORTEST_COUNT = 4, CHECKSUM_DIGITS = 16 };

typedef struct {
    pco_firmware facts; /* first, so that the caller's pointer leads back here */
    pco_plan *plan;
    node_log node;
    firmware_sources sources;
    char *folder;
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
        scenario_value(scenario, "platform") == NULL && scenario_topology(scenario) == NULL;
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

/* A count was rounded to ticks, so the user's own figure is better, if it is this node's. */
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
    job->facts.counter_hz =
        (uint64_t)llround(fabs(written / hz - 1) * (double)length < 1 ? written : hz);
    return PCO_OK;
}

static char *stamped(const char *text)
{
    g_autofree char *checksum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    return g_strdup_printf("%s%.*s. */\n%s", STAMP, CHECKSUM_DIGITS, checksum, text);
}

static bool is_as_written(const char *text)
{
    const char *rest = strchr(text, '\n');
    g_autofree char *again = rest == NULL ? NULL : stamped(rest + 1);
    return g_strcmp0(text, again) == 0;
}

/* Adds `text` to the files to write, or replaces it by a changed copy that is to be checked. */
static pco_status place(firmware_job *job, const char *name, char **text, bool checks,
                        file_set *files, pco_error *error)
{
    g_autofree char *path = g_build_filename(job->folder, name, NULL);
    g_autofree char *fresh = stamped(*text);
    g_autofree char *old = NULL;
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
        !g_file_get_contents(path, &old, NULL, NULL) || is_as_written(old)) {
        g_autoptr(GBytes) bytes = g_bytes_new(fresh, strlen(fresh));
        file_set_provide(files, name, bytes);
        g_free(old);
        old = g_steal_pointer(&fresh);
    } else {
        fresh[strcspn(fresh, "\n")] = '\0';
        if (!checks || strstr(old, fresh) == NULL) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s is not as pco wrote it, and would be lost; remove it, or choose "
                             "another folder",
                             path);
        }
        job->was_changed = true;
    }
    g_free(*text);
    *text = g_steal_pointer(&old);
    return PCO_OK;
}

static pco_status save(firmware_job *job, bool checks, pco_error *error)
{
    g_autoptr(file_set) files = file_set_new();
    TRY(place(job, "pco_node.h", &job->sources.header, checks, files, error));
    TRY(place(job, "pco_node.c", &job->sources.code, checks, files, error));
    /* The example is the same for every node, and the user may have built on it. */
    for (const carried_file *file = CARRIED_FILES; file->name != NULL; file++) {
        if (g_str_has_prefix(file->name, EXAMPLE_BOARD)) {
            const char *name = strstr(file->name, "microbit/");
            g_autofree char *path = g_build_filename(job->folder, name, NULL);
            GString *text = g_string_new(file->text);
            g_string_replace(text, "firmware/target/", "../", 0);
            g_autoptr(GBytes) bytes = g_string_free_to_bytes(text);
            if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
                file_set_provide(files, name, bytes);
            }
        }
    }
    return file_set_save(files, job->folder, error);
}

static pco_status make(firmware_job *job, pco_scenario *scenario, const char *node, bool checks,
                       pco_error *error)
{
    TRY(make_plan(job, scenario, error));
    TRY(node_log_make(job->plan, node, checks, &job->node, error));
    TRY(find_counter_hz(job, scenario, error));
    TRY(sources_make(pco_scenario_registry(scenario), &job->node, job->facts.counter_hz,
                     &job->sources, error));
    job->facts.node = job->plan->network->names[job->node.number];
    job->facts.runs_for_ever = job->sources.runs_for_ever;
    if (job->folder != NULL) {
        TRY(save(job, checks, error));
    }
    return checks ? check_firmware(&job->sources, &job->node, &job->facts, error) : PCO_OK;
}

pco_status pco_firmware_make(const pco_scenario *scenario, const char *node, const char *folder,
                             bool checks, pco_firmware **firmware, pco_error *error)
{
    REQUIRE(scenario != NULL && firmware != NULL, error);
    g_autoptr(pco_scenario) copy = pco_scenario_copy(scenario);
    firmware_job *job = g_new0(firmware_job, 1);
    job->folder = g_strdup(folder);
    *firmware = &job->facts;
    const pco_status status = make(job, copy, node, checks, error);
    if (status != PCO_OK) {
        g_clear_pointer(firmware, pco_firmware_free);
    }
    return status;
}

void pco_firmware_free(pco_firmware *firmware)
{
    firmware_job *job = (firmware_job *)firmware;
    if (job != NULL) {
        sources_clear(&job->sources);
        node_log_clear(&job->node);
        pco_plan_free(job->plan);
        g_free(job->folder);
        g_free(job);
    }
}

static json_t *json_of_firmware(const firmware_job *job)
{
    const pco_firmware *facts = &job->facts;
    json_t *object = json_object();
    json_object_set_new(object, "rule", json_of_rule(job->node.profile->response.rule));
    json_object_set_new(object, "node", json_of_text(facts->node));
    json_object_set_new(object, "counter_hz", json_of_count(facts->counter_hz));
    json_object_set_new(object, "runs_for_ever", json_boolean(facts->runs_for_ever));
    if (facts->is_checked) {
        json_object_set_new(object, "pulses", json_of_count(facts->pulses));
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
    const pco_firmware *facts = &job->facts;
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
                   text_seconds((double)facts->first_mismatch / (double)facts->counter_hz).text);
    }
    answer_fact(answer, "Flash", "%s bytes", text_count(facts->flash).text);
    answer_fact(answer, "RAM", "%s bytes, with %s of stack", text_count(facts->ram).text,
                text_count(facts->stack).text);
    answer_fact(answer, "Instructions", "%s for each of the %s that it heard",
                text_decimals(facts->instructions, 0).text,
                text_counted(facts->pulses, "pulse").text);
    if (facts->pulses == 0 || facts->firings == 0) {
        answer_warn(answer, "the node %s in this run, so the check shows little",
                    facts->pulses == 0 ? "heard no pulse" : "never fired");
    }
}

pco_answer *pco_answer_of_firmware(const pco_firmware *firmware)
{
    if (firmware == NULL) {
        return NULL;
    }
    const firmware_job *job = (const firmware_job *)firmware;
    const pco_rule *rule = job->node.profile->response.rule;
    const pco_view *view = &job->node.node.view;
    pco_answer *answer = answer_new(json_of_firmware(job));
    if (firmware->is_checked) {
        say_check(answer, job);
    }
    if (job->was_changed) {
        answer_warn(answer, "the files in %s were changed by hand, and were checked as they are",
                    job->folder);
    } else if (job->folder != NULL) {
        answer_say(answer, "Wrote %s as pco_node.h and pco_node.c in %s, with an example board.",
                   rule->name, job->folder);
    }
    answer_fact(answer, "Node", "%s, with a degree of %u among %s%s", firmware->node, view->degree,
                text_counted(view->nodes, "node").text,
                job->has_usual_network ? "; --platform gives your own network" : "");
    answer_fact(answer, "Counter", "%s Hz%s", text_count(firmware->counter_hz).text,
                job->has_usual_counter ? "; --set clock-hz=HZ gives your board's" : "");
    answer_fact(answer, "Period", "%s", text_seconds(job->plan->info.period_seconds).text);
    if (firmware->is_checked) {
        answer_caveat(answer, "No radio was used: the pulses were those of a simulated run.");
    }
    answer_fidelity(answer, rule->name, rule->source, rule->fidelity);
    const char *warning = NULL;
    for (uint32_t i = 0; (warning = pco_plan_warning(job->plan, i)) != NULL; i++) {
        answer_warn(answer, "%s", warning);
    }
    if (!firmware->runs_for_ever) {
        answer_warn(answer,
                    "the rule '%s' acts otherwise once its clock is set back, as it is after 2^20 "
                    "periods; let it use times only in differences, and keep them as pco_ticks",
                    rule->name);
    }
    return answer;
}
