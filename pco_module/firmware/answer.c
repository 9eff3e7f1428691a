#include "firmware/firmware.h"
#include "present/facts.h"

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
