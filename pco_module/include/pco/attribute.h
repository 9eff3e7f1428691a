/* Attributes: named, typed and described settings, and their parsed values. Freestanding. */
#ifndef PCO_ATTRIBUTE_H
#define PCO_ATTRIBUTE_H

#include "ticks.h"

/* Each type names the field of pco_value that holds it. */
typedef enum pco_type {
    PCO_TYPE_INTEGER,       /* integer */
    PCO_TYPE_REAL,          /* real; in ppm, m, Hz, mA, dB or dBm if its range starts in that */
    PCO_TYPE_FRACTION,      /* fraction, and real */
    PCO_TYPE_TIME,          /* ticks; written with s, ms, us, ns or T */
    PCO_TYPE_PHASE,         /* ticks; written in radians, or with pi or T */
    PCO_TYPE_SWITCH,        /* integer, 0 or 1; written no or yes */
    PCO_TYPE_CHOICE,        /* integer: the place of the word in the range "a|b|c", from 0 */
    PCO_TYPE_TEXT,          /* text */
    PCO_TYPE_TIME_LIST,     /* list of `count` times, in rising order */
    PCO_TYPE_CURVE,         /* list of `count` (phase, shift) pairs, in order of phase */
    PCO_TYPE_RANDOM_TIME,   /* distribution, in ticks */
    PCO_TYPE_RANDOM_PHASE,  /* distribution, in ticks */
    PCO_TYPE_RANDOM_PPM,    /* distribution, in parts per billion; written in parts per million */
    PCO_TYPE_SECONDS,       /* real: a time that does not depend on the period */
    PCO_TYPE_PHASE_OR_TIME, /* ticks; a bare number is radians */
    PCO_TYPE_TIME_OR_AUTO   /* ticks; or, for the word auto, an integer of 1 */
} pco_type;

typedef struct pco_attribute {
    const char *name; /* in full: a rule's own start with its name, as in "sisa.tmax" */
    pco_type type;
    const char *default_value; /* as a user would write it; NULL leaves the value unset */
    const char *range;         /* such as "(0,1]", "[0,0.5T]", "[1,inf)" or "a|b"; NULL for any */
    const char *help;          /* one sentence, which also says what unset means */
} pco_attribute;

typedef enum pco_shape {
    PCO_SHAPE_FIXED,      /* a */
    PCO_SHAPE_UNIFORM,    /* in [a, b) */
    PCO_SHAPE_NORMAL,     /* mean a, deviation b */
    PCO_SHAPE_EXPONENTIAL /* mean a */
} pco_shape;

typedef struct pco_distribution {
    pco_shape shape;
    int64_t a;
    int64_t b;
} pco_distribution;

typedef struct pco_value {
    bool is_set;
    uint32_t count;
    int64_t integer;
    pco_ticks ticks;
    pco_fraction fraction;
    double real;
    const pco_ticks *list;
    const char *text; /* for every type: the value as it was written */
    pco_distribution distribution;
} pco_value;

#endif
