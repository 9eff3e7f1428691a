/* A study, as its parts share it. */
#ifndef PCO_STUDY_STUDY_H
#define PCO_STUDY_STUDY_H

#include "scenario/scenario.h"
#include "study/database.h"

#include <pco/study.h>

enum { STUDY_MAX_CELLS = 100000 };

/* One value of an axis, and the attributes that it sets. */
typedef struct {
    char *value;
    GPtrArray *names;
    GPtrArray *settings; /* for each name; a path here starts at the working directory */
} study_level;

typedef struct {
    char *name;
    char *place; /* in the deployment; NULL if the caller gave the axis */
    bool is_text;
    GPtrArray *levels; /* of study_level, in order of value */
} study_axis;

typedef struct {
    bool is_skipped;
    pco_ticks duration;
} study_cell;

struct pco_study {
    pco_scenario *scenario;
    GPtrArray *axes; /* of study_axis */
    uint64_t runs;
    uint32_t shard; /* less than shard_count */
    uint32_t shard_count;
    char *baseline;
    char *baseline_place; /* as for an axis */
    bool overrides_deployment;
    pco_engine engine;
    uint32_t jobs;
    char *command;
    pco_study_callback callback;
    void *user;
    const pco_cluster *cluster;

    /* What a check leaves, until the study is changed. */
    database *design; /* a store of this study with no runs; a cell's id is its index plus 1 */
    GArray *cells;    /* of study_cell; the last axis varies fastest */
    GPtrArray *warnings;
};

/* Drops what a check left. */
void study_forget_check(pco_study *study);

const study_level *study_cell_level(const pco_study *study, uint32_t cell, uint32_t axis);

/* Puts the cell's values in front of the message, if anything is varied. */
pco_status study_blame_cell(const pco_study *study, uint32_t cell, pco_status status,
                            pco_error *error);

pco_status study_cell_plan(const pco_study *study, uint32_t cell, uint64_t run, pco_plan **plan,
                           pco_error *error);

#endif
