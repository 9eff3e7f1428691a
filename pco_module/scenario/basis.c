#include "scenario/basis.h"

#include "base/error.h"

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
        .unused = g_hash_table_new(NULL, NULL),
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
    g_hash_table_unref(basis->unused);
    g_array_unref(basis->own_values);
    g_ptr_array_unref(basis->blocks);
    g_clear_pointer(&basis->topology, pco_topology_free);
    pco_scenario_free(basis->scenario);
}

void basis_unref(plan_basis *basis)
{
    g_atomic_rc_box_release_full(basis, clear_basis);
}

char *basis_path(const plan_basis *basis, attribute_id attribute)
{
    const scenario_call *given = basis->given[attribute];
    return given != NULL && value_names_file(given->typed)
               ? value_resolve_path(given->file, given->value)
               : NULL;
}

static pco_status resolve(plan_basis *basis, const typed_value *typed, const char *file,
                          pco_value *value, pco_error *error)
{
    g_autoptr(typed_value) points = NULL;
    if (value_names_curve_file(typed)) {
        g_autofree char *path = value_resolve_path(file, typed->text);
        TRY(value_read_curve(typed->attribute, basis->scenario->files, path,
                             scenario_text(basis->scenario, "encoding"), &points, error));
    }
    TRY(value_at_period(points != NULL ? points : typed, basis->values[ATTRIBUTE_PERIOD].real,
                        value, error));
    if (value->list != NULL) {
        value->text = typed->text;
        g_ptr_array_add(basis->blocks, (void *)value->list);
    }
    return PCO_OK;
}

pco_status basis_resolve(plan_basis *basis, const scenario_call *given, pco_value *value,
                         pco_error *error)
{
    return entry_blame(given, resolve(basis, given->typed, given->file, value, error), error);
}

pco_status basis_read(plan_basis *basis, uint32_t attribute, pco_error *error)
{
    pco_value *value = &basis->values[attribute];
    if (value->is_set) {
        return PCO_OK;
    }
    if (basis->given[attribute] != NULL) {
        return basis_resolve(basis, basis->given[attribute], value, error);
    }
    const typed_value *typed = scenario_default(basis->scenario, attribute);
    const pco_status status = typed != NULL ? resolve(basis, typed, NULL, value, error) : PCO_OK;
    const bool is_preset = typed != registry_default(basis->scenario->registry, attribute);
    return status == PCO_OK
               ? PCO_OK
               : error_prefix(error, status, "the %s %s=%s", is_preset ? "preset's" : "default",
                              typed->attribute->name, typed->text);
}
