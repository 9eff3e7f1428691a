#include "ranges.h"

#include "facts.h"

#include <pco/planning.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_range, pco_range_free)

typedef enum { GOAL_DEGREE, GOAL_NON_COLLUDING, GOAL_COLLUDING, GOALS } goal;

const char *cli_mechanism_name(pco_mechanism mechanism)
{
    return mechanism == PCO_MECHANISM_CUTOFF ? "cutoff" : "cutoff-local";
}

static pco_range *range_for(const pco_plan *plan, pco_mechanism mechanism, goal wanted,
                            uint32_t attackers)
{
    return pco_range_to_tolerate(plan, mechanism, wanted == GOAL_DEGREE ? 0 : attackers,
                                 wanted == GOAL_COLLUDING);
}

static GPtrArray *limiting_names(const pco_plan *plan, const pco_range *range)
{
    GPtrArray *names = g_ptr_array_new_null_terminated(range->limiting_count + 1, NULL, TRUE);
    for (uint32_t i = 0; i < range->limiting_count; i++) {
        pco_node_info node;
        pco_plan_node(plan, range->limiting[i], &node, sizeof node);
        g_ptr_array_add(names, (void *)node.name);
    }
    return names;
}

/* Finishes a row whose first cell names the goal. */
static void add_range(cli_table *table, const pco_plan *plan, const pco_range *range)
{
    if (range->outcome != PCO_RANGE_FOUND) {
        cli_table_add(table, "%s", range->outcome == PCO_RANGE_IMPOSSIBLE ? "none" : "unknown");
        cli_table_add(table, "-");
        cli_table_add(table, "%s", range->reason);
        return;
    }
    g_autoptr(GPtrArray) names = limiting_names(plan, range);
    g_autofree char *list = cli_names_text(names);
    cli_table_add(table, "%s m", range->text);
    if (range->degree > 0) {
        cli_table_add(table, "%u", range->degree);
    } else {
        cli_table_add(table, "-");
    }
    cli_table_add(table, "%s", list);
}

void cli_print_ranges(const pco_plan *plan, uint32_t attackers)
{
    static const char *const HEADINGS[] = {"Goal", "Range", "Degree", "Limited by"};
    g_autoptr(cli_table) table = cli_table_new("lrrw");
    for (size_t i = 0; i < G_N_ELEMENTS(HEADINGS); i++) {
        cli_table_add(table, "%s", HEADINGS[i]);
    }
    g_autoptr(pco_range) connected = pco_range_to_connect(plan);
    cli_table_add(table, "connected");
    add_range(table, plan, connected);
    for (uint32_t row = 0; row < CLI_MECHANISMS * GOALS; row++) {
        const pco_mechanism mechanism = (pco_mechanism)(row / GOALS);
        const goal wanted = (goal)(row % GOALS);
        if (wanted == GOAL_DEGREE) {
            cli_table_add(table, "%s, degree condition", cli_mechanism_name(mechanism));
        } else {
            cli_table_add(table, "%s, %u %s attacker%s", cli_mechanism_name(mechanism), attackers,
                          wanted == GOAL_COLLUDING ? "colluding" : "non-colluding",
                          cli_plural(attackers));
        }
        g_autoptr(pco_range) range = range_for(plan, mechanism, wanted, attackers);
        add_range(table, plan, range);
    }
    puts("\nThe least radio range for each goal, from the positions alone:");
    cli_table_print(table, 2, stdout);
}

/* Takes `range`. */
static json_t *json_range(const pco_plan *plan, pco_range *range)
{
    g_autoptr(GPtrArray) names = limiting_names(plan, range);
    json_t *object = json_pack("{s:o, s:I, s:o, s:o}", "metres", cli_json_real(range->metres),
                               "degree", (json_int_t)range->degree, "limiting_nodes",
                               cli_json_texts((const char *const *)names->pdata), "reason",
                               cli_json_text(range->reason));
    pco_range_free(range);
    return object;
}

json_t *cli_json_ranges(const pco_plan *plan, uint32_t attackers)
{
    static const char *const KEYS[GOALS] = {"degree_condition", "non_colluding", "colluding"};
    json_t *object = json_pack("{s:I, s:o}", "attackers", (json_int_t)attackers, "connected",
                               json_range(plan, pco_range_to_connect(plan)));
    for (uint32_t i = 0; i < CLI_MECHANISMS; i++) {
        const pco_mechanism mechanism = (pco_mechanism)i;
        json_t *goals = json_object();
        for (uint32_t wanted = 0; wanted < GOALS; wanted++) {
            pco_range *range = range_for(plan, mechanism, (goal)wanted, attackers);
            json_object_set_new(goals, KEYS[wanted], json_range(plan, range));
        }
        json_object_set_new(object, cli_mechanism_name(mechanism), goals);
    }
    return object;
}
