/* The answer of pco falsify: the claim, its breach and its proof in sentences, and the find. */
#include "base/words.h"
#include "present/search/answers.h"
#include "search/falsify/falsify.h"

#include <math.h>
#include <string.h>

static const char CAVEAT[] =
    "This proves nothing: the claim may fail in a case that was not tried.";

static void append_list(GString *text, const GPtrArray *items)
{
    for (uint32_t index = 0; index < items->len; index++) {
        text_separate(text, index, items->len);
        g_string_append(text, items->pdata[index]);
    }
}

static void add_subject(GString *text, const claim *self)
{
    g_string_append_printf(text, "%s for %s", self->is_table_1 ? "Table 1" : "As stated",
                           scenario_text(self->settings, "rule"));
    const char *joint = " with ";
    const scenario_call *call = NULL;
    for (uint32_t index = 0; (call = scenario_call_at(self->settings, index)) != NULL; index++) {
        if (call->host == NULL &&
            !words_contain("rule platform seed run periods warmup", call->name)) {
            g_string_append_printf(text, "%s%s=%s", joint, call->name, call->value);
            joint = ", ";
        }
    }
}

static char *text_degree(const claim *self)
{
    const search_options *stated = self->stated;
    if (stated->least_degree > 0) {
        return g_strdup_printf("the legitimate nodes are strongly connected, d >= %u",
                               stated->least_degree);
    }
    if (stated->share_denominator == 0) {
        return g_strdup(self->mechanism == PCO_MECHANISM_CUTOFF ? "d > floor(N/2)"
                                                                : "d > floor(2N/3)");
    }
    const double share = (double)stated->share_numerator / stated->share_denominator;
    return share == 1 ? g_strdup("d = N - 1")
                      : g_strdup_printf("the legitimate nodes are strongly connected, d > %s N",
                                        number_rounded(share, 6).text);
}

static char *text_network(const claim *self)
{
    if (self->given == NULL) {
        return text_degree(self);
    }
    const char *source = scenario_deployment_path(self->settings);
    source = source != NULL ? source : scenario_text(self->settings, "platform");
    return g_strdup_printf(
        "the network is that of %s (%s, degree %u)", source != NULL ? source : "the scenario",
        text_counted(self->given->info.nodes, "node").text, self->given->info.degree);
}

static char *text_range(const claim *self, const value_range *range)
{
    const char *whose = range == self->delays ? "each link's " : "";
    GString *text = g_string_new(range == self->drifts ? "each node's " : whose);
    g_string_append_printf(text, "%s is ", range->attribute->name);
    if (range->values == NULL) {
        const bool lacks_unit = range == self->drifts && range->unit->family == UNITS_PLAIN;
        g_string_append_printf(text, "from %s to %s%s", range->from->text, range->to->text,
                               lacks_unit ? " ppm" : "");
    }
    for (uint32_t index = 0; range->values != NULL && index < range->values->len; index++) {
        const typed_value *value = range->values->pdata[index];
        g_string_append_printf(text, "%s%s", index > 0 ? " or " : "", value->text);
    }
    return g_string_free(text, false);
}

static char *text_admitted_attackers(const claim *self)
{
    if (self->style_count == 0) {
        return g_strdup(self->sample->info.attackers > 0 ? "the attackers are the scenario's"
                                                         : "there are no attackers");
    }
    bool admits[2] = {false, false};
    for (uint32_t style = 0; style < self->style_count; style++) {
        admits[self->styles[style].colludes ? 1 : 0] = true;
    }
    const bool is_counted = self->attackers != OPTION_UNSET;
    const phrase lambda = self->divisor > 0 ? text_phrase("floor(d/%u) ", self->divisor)
                                            : text_phrase("floor((d - floor(N/2))/4) ");
    const phrase count = is_counted ? text_phrase("%u ", self->attackers) : text_phrase("%s", "");
    const phrase lone =
        text_phrase("%s%snon-colluding ", is_counted ? "" : "2 ", is_counted ? "" : lambda.text);
    const phrase joint = text_phrase("%scolluding ", is_counted ? "" : lambda.text);
    return g_strconcat("there are at most ", count.text, admits[0] ? lone.text : "",
                       admits[0] && admits[1] ? "or " : "", admits[1] ? joint.text : "",
                       "attackers", NULL);
}

static void add_conditions(GString *text, const claim *self)
{
    g_autoptr(GPtrArray) conditions = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(conditions, text_network(self));
    if (claim_frees(self, FREE_PHASES)) {
        const double half_turns = 2 * pco_to_periods(self->arc);
        const phrase factor = text_phrase("%s ", number_rounded(half_turns, 6).text);
        sentence_add(conditions, "the initial arc is under %spi",
                     half_turns == 1 ? "" : factor.text);
    }
    /* A bound, unlike synchronization in the end, depends on how fast the rule is. */
    if (claim_frees(self, FREE_COUPLING) && self->checks == 0) {
        sentence_add(conditions, "coupling is from 0.01 to 1");
    }
    for (uint32_t index = 0; index < self->stated->range_count; index++) {
        g_ptr_array_add(conditions, text_range(self, self->stated->ranges[index]));
    }
    g_ptr_array_add(conditions, text_admitted_attackers(self));
    append_list(text, conditions);
}

static phrase text_bound(const result_bound *each)
{
    return text_phrase("%s %s%s %s", each->field->name, each->is_upper ? "<" : ">",
                       each->is_strict ? "" : "=", quantity_text(each->limit).text);
}

static void add_promises(GString *text, const claim *self)
{
    static const char *const PROMISES[] = {[BREACH_GROWTH] = "the arc never grows by more than",
                                           [BREACH_SYNC] = "the network synchronizes to within",
                                           [BREACH_PERIOD] =
                                               "it keeps the rule's period to within"};
    const search_options *stated = self->stated;
    const pco_plan_info *info = &self->sample->info;
    const pco_ticks slack[] = {[BREACH_GROWTH] = allowed_growth(info),
                               [BREACH_SYNC] = info->tolerance,
                               [BREACH_PERIOD] = info->period_tolerance};
    g_autoptr(GPtrArray) promises = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t breach = BREACH_GROWTH; breach < PCO_COUNT(PROMISES); breach++) {
        if ((self->checks & OPTION_BIT(breach)) != 0) {
            sentence_add(promises, "%s %s", PROMISES[breach],
                         text_ticks(units_of_plan(self->sample), slack[breach]).text);
        }
    }
    for (uint32_t index = 0; index < stated->bound_count; index++) {
        g_ptr_array_add(promises, g_strdup(text_bound(&stated->bounds[index]).text));
    }
    if (promises->len == 0) {
        sentence_add(promises, "%s has a bound", stated->tightest->name);
    }
    append_list(text, promises);
    if (stated->bound_count > 0 || stated->tightest != NULL) {
        g_string_append_printf(text, " in a run of %s periods",
                               text_digits(pco_to_periods(self->sample->info.duration), 7).text);
    }
}

static char *text_claim(const claim *about)
{
    GString *text = g_string_new(NULL);
    add_subject(text, about);
    g_string_append(text, ": if ");
    add_conditions(text, about);
    g_string_append(text, ", then ");
    add_promises(text, about);
    g_string_append_c(text, '.');
    return g_string_free(text, false);
}

static phrase text_reached(const pco_field *field, const evidence *seen)
{
    const double value = result_value_or_worst(field, &seen->result);
    return isinf(value)
               ? text_phrase("The run has no %s at all", field->name)
               : text_phrase(
                     "The run's %s is %s", field->name,
                     text_field((user_units){seen->period_seconds, true}, field, value).text);
}

/* What happened in the find's run. */
static char *text_account(const falsification *self)
{
    const claim *about = &self->about;
    const evidence *seen = &self->verdict.last;
    const pco_plan *plan = self->find->plan;
    const number_text arc = number_rounded(pco_to_radians(seen->arc), 7);
    const number_text periods = number_exact(seen->periods);
    const result_bound *broken = &about->stated->bounds[seen->bound];
    if (seen->breach == BREACH_GROWTH) {
        return g_strdup_printf("The arc grows from %s to %s rad, %s periods into the run.",
                               number_rounded(pco_to_radians(seen->arc_before), 7).text, arc.text,
                               number_rounded(pco_to_periods(seen->time), 7).text);
    }
    if (seen->result.storm) {
        return g_strdup("The run ends in a storm of firings.");
    }
    const char *judged = text_judge(&plan->info);
    const phrase reached = plan->info.judge != NULL ? text_seconds(seen->result.spread)
                                                    : text_phrase("%s rad", arc.text);
    switch (seen->breach) {
    case BREACH_NONE:
        return g_strdup_printf("%s.", text_reached(about->stated->tightest, seen).text);
    case BREACH_BOUND:
        return g_strdup_printf("%s, which breaks %s.", text_reached(broken->field, seen).text,
                               text_bound(broken).text);
    case BREACH_SYNC:
        return g_strdup_printf("The network does not synchronize: after %s periods its %s still "
                               "reaches %s, and the arc is not shrinking.",
                               periods.text, judged, reached.text);
    default:
        return isnan(seen->result.period_ratio)
                   ? g_strdup_printf("The %s is within the tolerance, but after %s periods the "
                                     "nodes no longer fire.",
                                     judged, periods.text)
                   : g_strdup_printf("The %s is within the tolerance, but after %s periods the "
                                     "nodes are off their rule's period, with a mean of %s T.",
                                     judged, periods.text,
                                     number_rounded(seen->result.period_ratio, 7).text);
    }
}

static char *text_proof(const proof *lasting)
{
    const phrase cycle = text_phrase("after %s periods returns every %s T",
                                     number_rounded(pco_to_periods(lasting->since), 7).text,
                                     number_rounded(pco_to_periods(lasting->length), 7).text);
    switch (lasting->outcome) {
    case PROOF_CYCLE:
        return g_strdup_printf("Proved: the state %s, to the tick, so this lasts for ever. The "
                               "rule must use its clock only to measure intervals, and it did at "
                               "each later reading that was tried.",
                               cycle.text);
    case PROOF_PASSING:
        return g_strdup_printf("The breach does not last: the state %s, and by then the claim "
                               "holds.",
                               cycle.text);
    case PROOF_NO_CYCLE:
        return g_strdup_printf("Not proved to last: the state did not repeat within %d periods.",
                               PROOF_MOST_PERIODS);
    case PROOF_SETTING:
        return g_strdup_printf("Whether it lasts cannot be decided: with this %s, the run's future "
                               "depends on more than its state.",
                               lasting->culprit);
    case PROOF_ATTACKER:
        return g_strdup_printf("Whether it lasts cannot be decided: the attacker %s may act "
                               "otherwise later in a run.",
                               lasting->culprit);
    case PROOF_RULE_STATE:
        return g_strdup("Whether it lasts cannot be decided: the phases and pulses repeat, but the "
                        "rule's own state does not, as when it counts rounds or draws.");
    case PROOF_RULE_READS_TIME:
        return g_strdup_printf("Whether it lasts cannot be decided: the state %s, but the rule "
                               "or an attacker acts otherwise when its clock reads more.",
                               cycle.text);
    default:
        return NULL;
    }
}

char *text_counter_example(const pco_search *search)
{
    const falsification *self = search->outcome;
    g_autofree char *claimed = text_claim(&self->about);
    g_autofree char *account = text_account(self);
    return g_strconcat(account, "\n", claimed, NULL);
}

static json_t *json_of_case(const falsification *self, const char *account)
{
    static const char *const BREACHES[] = {[BREACH_GROWTH] = "growth",
                                           [BREACH_SYNC] = "sync",
                                           [BREACH_PERIOD] = "period",
                                           [BREACH_BOUND] = "bound"};
    const pco_plan_info *info = &self->find->plan->info;
    const quantity coupling = scenario_value(self->find->scenario, "coupling")->amounts[0];
    json_t *object = json_of_find(self->find, self->has_result);
    json_object_update_new(
        object,
        json_pack("{s:o, s:o, s:o, s:f, s:s?, s:o, s:b, s:s, s:o, s:o, s:o, s:f, s:f}", "nodes",
                  json_of_count(info->nodes), "degree", json_of_count(info->degree), "links",
                  json_of_count(info->links), "coupling", quantity_size(coupling), "breach",
                  BREACHES[self->verdict.last.breach], "account", json_of_text(account), "proved",
                  self->verdict.lasting.outcome == PROOF_CYCLE, "family",
                  family_name(self->subject->kind), "first_nodes", json_of_count(self->first_nodes),
                  "first_attackers", json_of_count(self->first_attackers), "shrinking_runs",
                  json_of_count(self->shrinking_runs), "confirmed_periods",
                  self->verdict.last.periods, "simgrid_periods", self->simgrid_periods));
    return object;
}

static phrase text_sweep(const sweep *kind)
{
    const phrase sizes = kind->weights[0] == 0 ? text_phrase("%u equal cliques", kind->groups)
                                               : text_phrase("cliques as %u to %u",
                                                             kind->weights[0], kind->weights[1]);
    const phrase degree = text_phrase(", degree +%u", kind->spare_degree);
    return text_phrase("%s%s%s, steps of T/%u", sizes.text,
                       kind->spare_degree > 0 ? degree.text : "",
                       kind->has_other_attackers ? ", other attackers" : "", kind->steps);
}

/* How far each sweep has come, as JSON, and unless there is a find as a table too. */
static void add_sweeps(pco_answer *answer, const falsification *self)
{
    json_t *list = json_array();
    json_object_set_new(answer_json(answer), "sweeps", list);
    tabular *table = NULL;
    if (self->structured_runs > 0 && self->find == NULL) {
        table = answer_table(answer, "The search by structure went through these networks:");
        tabular_headings(table, "Kind|>Nodes");
    }
    for (uint32_t index = 0; self->structured_runs > 0 && index < SWEEPS; index++) {
        const uint32_t through = self->sweeps.next[index].nodes - 1;
        const phrase kind = text_sweep(&SWEEP_TABLE[index]);
        if (through < self->about.min_nodes ||
            (SWEEP_TABLE[index].has_other_attackers && self->about.style_count == 0)) {
            continue;
        }
        json_array_append_new(
            list, json_pack("{s:s, s:I}", "kind", kind.text, "nodes", (json_int_t)through));
        if (table != NULL) {
            tabular_text(table, "%s", kind.text);
            tabular_text(table, "%u to %u", self->about.min_nodes, through);
        }
    }
}

static void say_outcome(pco_answer *answer, const falsification *self, uint64_t runs,
                        const char *account)
{
    const pco_field *field = self->about.stated->tightest;
    if (self->verdict.last.breach != BREACH_NONE) {
        answer_say(answer, "Found a counter-example. %s", account);
    } else if (field == NULL || self->find == NULL || self->about.checks != 0 ||
               self->about.stated->bound_count > 0) {
        answer_say(answer, "Found no counter-example in %s, %s with attackers. %s",
                   text_counted(runs, "run").text, text_count(self->runs_with_attackers).text,
                   CAVEAT);
    }
    if (field != NULL && isinf(self->tightest)) {
        answer_say(answer, "No bound on %s holds: a run has none at all.", field->name);
    } else if (field != NULL && self->find != NULL) {
        const user_units units = {self->find->plan->info.period_seconds, true};
        answer_say(answer, "The largest %s in %s is %s: no true bound lies below that.",
                   field->name, text_counted(runs, "run").text,
                   text_field(units, field, self->tightest).text);
    }
}

/* The values that the search chose for the find. */
static void add_choices(pco_answer *answer, const falsification *self)
{
    const claim *about = &self->about;
    g_autoptr(GString) values = g_string_new(NULL);
    g_string_printf(values, "coupling=%s", scenario_text(self->find->scenario, "coupling"));
    for (uint32_t index = 0; index < about->stated->range_count; index++) {
        const value_range *range = about->stated->ranges[index];
        const char *name = range->attribute->name;
        if (range == about->drifts) {
            g_string_append(values, ", a drift for each node");
        } else if (range == about->delays && case_has_link_delays(self->subject, about)) {
            g_string_append(values, ", a delay for each link");
        } else if (!g_str_equal(name, "coupling")) {
            g_string_append_printf(values, ", %s=%s", name,
                                   scenario_text(self->find->scenario, name));
        }
    }
    answer_fact(answer, "Values", "%s", values->str);
}

static void add_find(pco_answer *answer, const falsification *self)
{
    const pco_plan_info *info = &self->find->plan->info;
    g_autofree char *attackers = text_attackers(self->find->plan);
    /* What follows a refusal's cause is advice for one who chose that engine. */
    const char *cause = self->simgrid_refusal.status != PCO_OK    ? self->simgrid_refusal.message
                        : falsification_lacks(self, STEP_SIMGRID) ? "there was no time"
                                                                  : "the search was interrupted";
    g_autofree char *simgrid =
        self->simgrid_periods > 0
            ? g_strdup_printf("in %s on SimGrid", number_exact(self->simgrid_periods).text)
            : g_strdup_printf("not on SimGrid: %.*s", (int)strcspn(cause, ";"), cause);
    answer_fact(answer, "Seen", "in a run of %s periods on the native engine, and %s",
                number_exact(self->verdict.last.periods).text, simgrid);
    answer_fact(answer, "Network", "%s, %s, degree %u (family: %s)",
                text_counted(info->nodes, "node").text,
                text_counted(info->links, "one-way link").text, info->degree,
                family_name(self->subject->kind));
    answer_rules(answer, self->find->plan);
    add_choices(answer, self);
    answer_fact(answer, "Attackers", "%s", attackers);
    if (self->shrinking_runs > 0) {
        answer_fact(answer, "Shrunk", "from %s and %s, in %s",
                    text_counted(self->first_nodes, "node").text,
                    text_counted(self->first_attackers, "attacker").text,
                    text_counted(self->shrinking_runs, "more run").text);
    }
}

/* What a budget of time had no room for. */
static void add_left_out(pco_answer *answer, const falsification *self)
{
    static const char *const STEPS[][2] = {
        [STEP_PROOF] = {"proof", "the proof"},
        [STEP_SHRINKING] = {"shrinking", "shrinking it fully"},
        [STEP_CONFIRMING] = {"confirming", "confirming a plainer case"},
        [STEP_REPLAY] = {"replay", "a replay from its files"},
        [STEP_SIMGRID] = {"simgrid", "the run on SimGrid"}};
    json_t *keys = json_array();
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    for (finishing_step step = 0; step < PCO_COUNT(STEPS); step++) {
        if (falsification_lacks(self, step)) {
            json_array_append_new(keys, json_string(STEPS[step][0]));
            g_ptr_array_add(words, (void *)STEPS[step][1]);
        }
    }
    json_object_set_new(answer_json(answer), "left_out", keys);
    if (words->len > 0) {
        g_autofree char *list = text_names(words);
        answer_fact(answer, "No time", "for %s; a budget of runs leaves nothing out", list);
    }
}

pco_answer *answer_of_falsification(const pco_search *search, const char *folder)
{
    const falsification *self = search->outcome;
    const pco_rule *rule = search_own_rule(search);
    const uint64_t runs = search->budget.runs;
    const bool is_found = self->verdict.last.breach != BREACH_NONE;
    g_autofree char *claimed = text_claim(&self->about);
    g_autofree char *account = self->find != NULL ? text_account(self) : NULL;
    g_autofree char *lasting = text_proof(&self->verdict.lasting);
    pco_answer *answer = answer_new(json_of_searched_rule(rule));
    json_object_update_new(
        answer_json(answer),
        json_pack("{s:b, s:b, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:s?, s:o?}", "found", is_found,
                  "proved", self->verdict.lasting.outcome == PROOF_CYCLE, "proof",
                  json_of_text(lasting), "tightest", json_of_real(self->tightest), "claim",
                  json_of_text(claimed), "runs", json_of_count(runs), "runs_with_attackers",
                  json_of_count(self->runs_with_attackers), "structured_runs",
                  json_of_count(self->structured_runs), "unsuitable_runs",
                  json_of_count(self->unsuitable_runs), "caveat", is_found ? NULL : CAVEAT, "find",
                  self->find != NULL ? json_of_case(self, account) : NULL));
    say_outcome(answer, self, runs, account);
    answer_fact(answer, "Claim", "%s", claimed);
    if (lasting != NULL) {
        answer_fact(answer, "For ever", "%s", lasting);
    }
    if (self->find != NULL) {
        add_find(answer, self);
    }
    answer_effort(answer, search, folder);
    add_left_out(answer, self);
    add_sweeps(answer, self);
    if (self->about.given != NULL && !claim_frees(&self->about, FREE_RUN)) {
        answer_one_draw(answer, self->about.given);
    }
    answer_fidelity(answer, rule->name, rule->source, rule->fidelity);
    if (self->unsuitable_runs > 0) {
        answer_warn(answer, "%s of the %s tested nothing, such as this: %s",
                    text_count(self->unsuitable_runs).text, text_counted(runs, "case").text,
                    search->budget.objection.message);
    }
    return answer;
}
