/* What a run measured. */
#ifndef PCO_RESULT_H
#define PCO_RESULT_H

#include "api.h"

PCO_BEGIN_DECLS

typedef enum pco_verdict {
    PCO_VERDICT_NOT_SYNCHRONIZED,
    PCO_VERDICT_OFF_PERIOD,
    PCO_VERDICT_SYNCHRONIZED
} pco_verdict;

/* How many measures a result holds beside those that are members of it. */
#define PCO_MAX_ADDED_MEASURES 16

/* The library owns this struct, and it may grow at its end. It holds no pointers, so its bytes are
 * a whole copy. A measure with no data is NaN. */
typedef struct pco_result {
    pco_verdict verdict;
    uint32_t nodes;
    uint32_t degree;
    bool attackers_found_no_opening; /* attackers that wait for a gain sent nothing */
    double sync_time;                /* periods; NaN unless the verdict is synchronized */
    double arc;                      /* radians, as are the next three */
    double peak_arc;
    double error;
    double mean_error;
    double period_ratio;
    uint64_t pulses;
    uint64_t deliveries;
    uint64_t attack_pulses;
    uint64_t alarms;
    bool storm;    /* the run was ended early, in a storm of firings */
    double spread; /* seconds */
    double order;
    uint64_t collisions;
    double duty_cycle;
    double current_ma;
    uint32_t cut_off;     /* legitimate nodes outside their largest connected part */
    bool period_moved;    /* the nodes missed their rule's period by more than `period-tolerance` */
    double local_spread;  /* seconds */
    double recovery_time; /* periods */
    double added[PCO_MAX_ADDED_MEASURES]; /* read them with pco_field_value */
} pco_result;

/* What a run measured of one node in the window. The library owns this struct, and it may grow at
 * its end. Times are in seconds, and NaN for a node with no beat there. */
typedef struct pco_node_result {
    bool is_legitimate;  /* it was up and legitimate at some time in the window */
    uint32_t degree;     /* the lesser of its in-degree and out-degree */
    double offset;       /* the mean lateness of its beats against the median node */
    double spread;       /* the longest from one of its beats to the nearest of another node */
    double local_spread; /* the same for its neighbours */
    double current_ma;
} pco_node_result;

/* "not-synchronized", "off-period" or "synchronized"; NULL for any other value. */
PCO_API const char *pco_verdict_name(pco_verdict verdict);

typedef enum pco_field_kind {
    PCO_FIELD_REAL,   /* NaN where a run has none */
    PCO_FIELD_COUNT,  /* a whole number */
    PCO_FIELD_FLAG,   /* 0 or 1 */
    PCO_FIELD_VERDICT /* a pco_verdict */
} pco_field_kind;

typedef enum pco_unit {
    PCO_UNIT_NONE,
    PCO_UNIT_SECONDS,
    PCO_UNIT_PERIODS,
    PCO_UNIT_RADIANS,
    PCO_UNIT_MILLIAMPERES
} pco_unit;

/* Which values of a field are the good ones. Rules are ranked only by a field that says so. */
typedef enum pco_better { PCO_BETTER_UNKNOWN, PCO_BETTER_LESS, PCO_BETTER_MORE } pco_better;

/* One field of a result. The library owns this struct, and it may grow at its end. */
typedef struct pco_field {
    const char *name;  /* in JSON, CSV and a store, such as "sync_time" */
    const char *title; /* over a column or a figure, such as "Time to synchronize" */
    const char *help;  /* one sentence */
    pco_field_kind kind;
    pco_unit unit;
    bool is_measure; /* a number that a study summarizes: not the verdict, a flag or a size */
    uint32_t offset; /* where a pco_result keeps it */
    uint32_t size;
    pco_better better;
} pco_field;

/* The fields of a result: the built-in ones, then those of plug-ins. A registry has such a list,
 * and NULL stands for that of the built-in ones alone. */
typedef struct pco_fields pco_fields;

/* They return NULL past the end, and for an unknown name. */
PCO_API const pco_field *pco_field_at(const pco_fields *fields, uint32_t index);
PCO_API const pco_field *pco_field_named(const pco_fields *fields, const char *name);

/* A field of any kind as a number, in its unit; NaN for a NULL field or result. */
PCO_API double pco_field_value(const pco_field *field, const pco_result *result);

/* Whether every field is the same in both. NaN is the same as NaN. */
PCO_API bool pco_result_equal(const pco_result *one, const pco_result *other);

/* "", "s", "periods", "rad" or "mA"; NULL for any other value. */
PCO_API const char *pco_unit_name(pco_unit unit);

PCO_END_DECLS

#endif
