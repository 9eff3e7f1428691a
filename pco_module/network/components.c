#include "network/components.h"

components *components_new(void)
{
    components *parts = g_new0(components, 1);
    parts->parent = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    return parts;
}

void components_free(components *parts)
{
    if (parts != NULL) {
        g_array_unref(parts->parent);
        g_free(parts);
    }
}

void components_grow(components *parts, uint32_t nodes)
{
    for (uint32_t node = parts->parent->len; node < nodes; node++) {
        g_array_append_val(parts->parent, node);
        parts->count++;
    }
}

uint32_t components_find(components *parts, uint32_t node)
{
    uint32_t *parent = &g_array_index(parts->parent, uint32_t, 0);
    while (parent[node] != node) {
        parent[node] = parent[parent[node]];
        node = parent[node];
    }
    return node;
}

bool components_join(components *parts, uint32_t a, uint32_t b)
{
    a = components_find(parts, a);
    b = components_find(parts, b);
    g_array_index(parts->parent, uint32_t, MAX(a, b)) = MIN(a, b);
    parts->count -= a != b ? 1 : 0;
    return a != b;
}
