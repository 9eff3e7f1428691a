#include "study/groups.h"

static void free_group(gpointer data)
{
    cell_group *self = data;
    g_free(self->label);
    g_array_unref(self->cells);
    g_free(self);
}

static char *shared_values(const pco_store *store, const pco_cell *cell, uint64_t varying)
{
    GString *label = g_string_new(NULL);
    const pco_axis *each = NULL;
    for (uint32_t i = 0; (each = pco_store_axis(store, i)) != NULL; i++) {
        if ((varying & axis_bit(i)) == 0 && each->value_count > 1) {
            g_string_append_printf(label, "%s%s = %s", label->len > 0 ? ", " : "", each->name,
                                   cell->values[i]);
        }
    }
    return g_string_free(label, FALSE);
}

GPtrArray *cell_groups(const pco_store *store, uint64_t varying)
{
    GPtrArray *groups = g_ptr_array_new_with_free_func(free_group);
    g_autoptr(GHashTable) by_label = g_hash_table_new(g_str_hash, g_str_equal);
    const pco_cell *cell = NULL;
    for (uint32_t i = 0; (cell = pco_store_cell(store, i)) != NULL; i++) {
        g_autofree char *label = shared_values(store, cell, varying);
        cell_group *found = g_hash_table_lookup(by_label, label);
        if (found == NULL) {
            found = g_new(cell_group, 1);
            *found = (cell_group){g_steal_pointer(&label), g_array_new(FALSE, FALSE, sizeof i)};
            g_hash_table_insert(by_label, found->label, found);
            g_ptr_array_add(groups, found);
        }
        g_array_append_val(found->cells, i);
    }
    return groups;
}
