/* A study, as its parts share it. */
#ifndef PCO_STUDY_STUDY_H
#define PCO_STUDY_STUDY_H

#include "jobs/cluster.h"
#include "scenario/scenario.h"
#include "study/database.h"

#include <pco/study.h>

enum { STUDY_MAX_CELLS = 100000 };

/* One value of an axis, and the attributes that it sets. */
typedef struct {
    char *value;
    GPtrArray *settings; /* of typed_value; a path here starts at the working directory */
} study_level;

typedef struct {
    char *name;
    char *place;       /* in the deployment; NULL if the caller gave the axis */
    GPtrArray *levels; /* of study_level, in order of value */
} study_axis;

struct pco_study {
    pco_scenario *scenario;
    GPtrArray *axes; /* of study_axis */
    uint64_t runs;
    uint32_t shard; /* the study keeps to the run numbers that equal this, modulo shard_count */
    uint32_t shard_count;
    char *baseline;
    char *baseline_place; /* as for an axis */
    bool overrides_deployment;
    pco_engine engine;
    uint32_t jobs;
    const char *command; /* the command line that the store records, or NULL */
    pco_study_callback callback;
    void *user;
    void (*on_plan)(const pco_plan *plan, void *user); /* a check shows it each cell's plan */
    void *plan_user;
    const job_cluster *cluster; /* or NULL; only its rank 0 has a store */
    GPtrArray *code;            /* pairs of a name and a text, from pco_study_add_code */

    /* What a check leaves, until the study is changed. */
    database *design;    /* a store of this study with no runs; a cell's id is its index plus 1 */
    uint32_t cell_count; /* the last axis varies fastest */
    GPtrArray *warnings;
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_study, pco_study_free)

static inline const study_axis *study_axis_at(const pco_study *study, uint32_t axis)
{
    return g_ptr_array_index(study->axes, axis);
}

/* Drops what a check left. */
void study_forget_check(pco_study *study);

bool study_level_sets(const study_level *level, const char *name);

const study_level *study_cell_level(const pco_study *study, uint32_t cell, uint32_t axis);

/* Puts the cell's values in front of the message, if anything is varied. */
pco_status study_blame_cell(const pco_study *study, uint32_t cell, pco_status status,
                            pco_error *error);

pco_status study_cell_scenario(const pco_study *study, uint32_t cell, pco_scenario **scenario,
                               pco_error *error);

#endif
