/* SimGrid deployment files, as written: the scenario checks their names and values. */
#ifndef PCO_FORMATS_DEPLOYMENT_H
#define PCO_FORMATS_DEPLOYMENT_H

#include "network/warnings.h"

#include <pco/error.h>
#include <stdio.h>

typedef struct {
    char *name;
    char *value;
    uint32_t line;
} deployment_property;

typedef struct {
    char *host;
    char *function;
    GArray *properties; /* of deployment_property; no name is there twice */
    uint32_t line;
} deployment_actor;

typedef struct {
    GArray *actors; /* of deployment_actor */
    GStringChunk *strings;
    warning_list *warnings;
} deployment;

deployment *deployment_new(void);
void deployment_free(deployment *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(deployment, deployment_free)

/* Both copy their strings. A property goes to the newest actor. */
void deployment_add_actor(deployment *file, const char *host, const char *function, uint32_t line);
void deployment_add_property(deployment *file, const char *name, const char *value, uint32_t line);

/* `path` is for messages only, and `encoding` is as for xml_read. */
pco_status deployment_read(const char *path, GBytes *bytes, const char *encoding, deployment **file,
                           pco_error *error);

/* `comment` may be NULL. The caller checks the stream for errors. */
void deployment_write(FILE *stream, const deployment *file, const char *comment);

#endif
