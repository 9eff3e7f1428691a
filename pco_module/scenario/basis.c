#include "scenario/basis.h"

void *basis_allocate(plan_basis *basis, size_t count, size_t size)
{
    void *block = g_malloc0_n(count, size);
    g_ptr_array_add(basis->blocks, block);
    return block;
}

plan_basis *basis_new(const pco_scenario *scenario)
{
    const uint32_t count = registry_attribute_count(scenario->registry);
    plan_basis *basis = g_atomic_rc_box_new(plan_basis);
    *basis = (plan_basis){
        .scenario = pco_scenario_copy(scenario),
        .blocks = g_ptr_array_new_with_free_func(g_free),
        .attribute_count = count,
        .own_values = g_array_new(false, false, sizeof(own_value)),
        .warnings = g_ptr_array_new_with_free_func(g_free),
        .rules = g_ptr_array_new(),
        .attackers = g_ptr_array_new(),
    };
    basis->given = basis_allocate(basis, count, sizeof(scenario_call *));
    basis->values = basis_allocate(basis, count, sizeof(pco_value));
    basis->is_used = basis_allocate(basis, count, sizeof(bool));
    const scenario_call *given = NULL;
    for (uint32_t index = 0; (given = scenario_entry_at(basis->scenario, index)) != NULL; index++) {
        if (given->host == NULL) {
            basis->given[given->attribute] = given;
        }
    }
    if (scenario->topology != NULL) {
        basis->given[ATTRIBUTE_PLATFORM] = NULL;
    }
    return basis;
}

static void clear_basis(void *data)
{
    plan_basis *basis = data;
    g_free(basis->setting);
    g_ptr_array_unref(basis->attackers);
    g_ptr_array_unref(basis->rules);
    g_ptr_array_unref(basis->warnings);
    g_array_unref(basis->own_values);
    g_ptr_array_unref(basis->blocks);
    g_clear_pointer(&basis->topology, pco_topology_free);
    pco_scenario_free(basis->scenario);
}

void basis_unref(plan_basis *basis)
{
    g_atomic_rc_box_release_full(basis, clear_basis);
}

const pco_value *basis_value_at(const plan_basis *basis, uint32_t node, uint32_t attribute)
{
    for (uint32_t index = 0; index < basis->own_values->len; index++) {
        const own_value *own = &g_array_index(basis->own_values, own_value, index);
        if (own->node == node && own->attribute == attribute) {
            return &own->value;
        }
    }
    return &basis->values[attribute];
}

bool basis_has_own(const plan_basis *basis, uint32_t attribute)
{
    for (uint32_t index = 0; index < basis->own_values->len; index++) {
        if (g_array_index(basis->own_values, own_value, index).attribute == attribute) {
            return true;
        }
    }
    return false;
}

char *basis_path(const plan_basis *basis, attribute_id attribute)
{
    const scenario_call *given = basis->given[attribute];
    return given != NULL && value_names_file(given->typed)
               ? value_resolve_path(given->file, given->value)
               : NULL;
}
