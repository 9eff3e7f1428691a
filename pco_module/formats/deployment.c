#include "formats/deployment.h"

#include "base/error.h"
#include "formats/platform.h"
#include "formats/simgrid/schema.h"
#include "formats/text.h"

enum { ACTOR_PROPERTY_INDENT = 4 };

static void clear_actor(void *actor)
{
    g_array_unref(((deployment_actor *)actor)->properties);
}

deployment *deployment_new(void)
{
    deployment *file = g_new(deployment, 1);
    file->actors = g_array_new(FALSE, FALSE, sizeof(deployment_actor));
    g_array_set_clear_func(file->actors, clear_actor);
    file->strings = g_string_chunk_new(1 << 12);
    file->warnings = warnings_new();
    return file;
}

void deployment_free(deployment *file)
{
    if (file != NULL) {
        g_array_unref(file->actors);
        g_string_chunk_free(file->strings);
        warnings_free(file->warnings);
        g_free(file);
    }
}

void deployment_add_actor(deployment *file, const char *host, const char *function, uint32_t line)
{
    const deployment_actor actor = {g_string_chunk_insert(file->strings, host),
                                    g_string_chunk_insert(file->strings, function),
                                    g_array_new(FALSE, FALSE, sizeof(deployment_property)), line};
    g_array_append_val(file->actors, actor);
}

void deployment_add_property(deployment *file, const char *name, const char *value, uint32_t line)
{
    const deployment_property property = {g_string_chunk_insert(file->strings, name),
                                          g_string_chunk_insert(file->strings, value), line};
    GArray *properties =
        g_array_index(file->actors, deployment_actor, file->actors->len - 1).properties;
    g_array_append_val(properties, property);
}

static pco_status read_actor(deployment *file, const xml_element *actor, pco_error *error)
{
    deployment_add_actor(file, xml_attribute(actor, "host"), xml_attribute(actor, "function"),
                         actor->line);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (const xml_element *prop = xml_child(actor, "prop"); prop != NULL; prop = xml_next(prop)) {
        const char *name = xml_attribute(prop, "id");
        const xml_element *earlier = g_hash_table_lookup(seen, name);
        if (earlier != NULL) {
            return xml_refuse(prop, error, "duplicate property '%s': line %u sets it already", name,
                              earlier->line);
        }
        g_hash_table_insert(seen, (void *)name, (void *)prop);
        deployment_add_property(file, name, xml_attribute(prop, "value"), prop->line);
    }
    return PCO_OK;
}

pco_status deployment_read(const char *path, GBytes *bytes, const char *encoding, deployment **file,
                           pco_error *error)
{
    g_autoptr(xml_document) document = NULL;
    g_autoptr(GBytes) unpacked = NULL;
    g_autoptr(deployment) read = deployment_new();
    TRY(text_unpack(path, bytes, &unpacked, error));
    TRY(xml_read(path, unpacked, encoding, &document, error));
    TRY(simgrid_check(document->root, read->warnings, error));
    const xml_element *network = NULL;
    for (const xml_element *child = document->root->children; child != NULL; child = child->next) {
        if (xml_is_any(child, SIMGRID_ACTORS)) {
            TRY(read_actor(read, child, error));
        } else if (xml_is_any(child, "cluster cabinet peer " SIMGRID_ZONES)) {
            network = child;
            xml_warn(read->warnings, child,
                     "<%s> is not read from a deployment: the network comes from the "
                     "attribute platform, which may name this same file",
                     child->name);
        }
    }
    if (read->actors->len == 0) {
        return xml_refuse(document->root, error, "%s",
                          network == NULL ? "the deployment has no <actor>"
                                          : "this is a platform, not a deployment: it has no "
                                            "<actor>; give it with --platform");
    }
    *file = g_steal_pointer(&read);
    return PCO_OK;
}

static void write_actor(FILE *stream, const deployment_actor *actor)
{
    fputs("  <actor", stream);
    simgrid_write_attribute(stream, "host", actor->host);
    simgrid_write_attribute(stream, "function", actor->function);
    if (actor->properties->len == 0) {
        fputs("/>\n", stream);
        return;
    }
    fputs(">\n", stream);
    for (uint32_t index = 0; index < actor->properties->len; index++) {
        const deployment_property *property =
            &g_array_index(actor->properties, deployment_property, index);
        simgrid_write_property(stream, ACTOR_PROPERTY_INDENT, property->name, property->value);
    }
    fputs("  </actor>\n", stream);
}

void deployment_write(FILE *stream, const deployment *file, const char *comment)
{
    simgrid_write_start(stream, comment);
    for (uint32_t index = 0; index < file->actors->len; index++) {
        write_actor(stream, &g_array_index(file->actors, deployment_actor, index));
    }
    simgrid_write_end(stream);
}
