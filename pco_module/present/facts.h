/* What several answers say of a plan and of a result. */
#ifndef PCO_PRESENT_FACTS_H
#define PCO_PRESENT_FACTS_H

#include "base/handles.h"
#include "present/answer.h"
#include "present/text.h"

#include <pco/result.h>

pco_node_info plan_node(const pco_plan *plan, uint32_t node);

/* Such as "cutoff on 30 nodes, with 4 solo attackers". Free it with g_free. */
char *text_scenario(const pco_plan *plan);

/* How the network's file was read, or NULL if it came from no file. Free it with g_free. */
char *text_input(const pco_plan *plan);

/* Such as "2 solo (1 and 6)", or "none". Free it with g_free. */
char *text_attackers(const pco_plan *plan);

/* Adds to the sentence that up to `most` nodes are cut off from the rest, if any are. */
void answer_cut_off(pco_answer *answer, const pco_plan *plan, uint32_t most, uint32_t in_runs,
                    uint32_t runs);

/* The caveat for an answer about one run, where other runs have another network or attackers. */
void answer_one_draw(pco_answer *answer, const pco_plan *plan);

/* The word for what ranks first. Where nothing synchronizes, nothing is the best. */
static inline const char *text_first(bool any_synchronizes)
{
    return any_synchronizes ? "best" : "least bad";
}

/* Such as " in 7 of 40 runs", or "" for all of them. */
phrase text_some_runs(uint64_t some, uint64_t runs);

/* The caveat for a rule on other networks than its own. `where` may say in which runs. */
void answer_design(pco_answer *answer, const char *rule, const char *networks, const char *where);

/* The facts "Rule", with each rule's source, and "Guarantee", with its unmet conditions. */
void answer_rules(pco_answer *answer, const pco_plan *plan);
void answer_guarantee(pco_answer *answer, const pco_guarantee *guarantee);

/* The caveat that a reconstruction needs; nothing for any other rule. */
void answer_fidelity(pco_answer *answer, const char *rule, const char *source,
                     pco_fidelity fidelity);

/* The caveat for a rule that `has_followers`. */
void answer_followers(pco_answer *answer, const char *rule, bool has_followers);

/* A table of two runs of one plan, side by side. */
void answer_pair(pco_answer *answer, const pco_plan *plan, const pco_result *attacked,
                 const pco_result *unharmed);

/* A rule's name, source and fidelity. */
json_t *json_of_rule(const pco_rule *rule);

json_t *json_of_field(const pco_field *field, const pco_result *result);

/* An object with every field of a result. */
json_t *json_of_result(const pco_fields *fields, const pco_result *result);

json_t *json_of_guarantee(const pco_guarantee *guarantee);

/* An object with `guarantee`, `rules` and `attackers`. */
json_t *json_of_plan(const pco_plan *plan);

#endif
