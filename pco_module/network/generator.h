/* Networks from a short text, such as grid:6x5. Their hosts are 1 to N. A generator is a file
 * generators/NAME.c that defines generator_NAME. */
#ifndef PCO_NETWORK_GENERATOR_H
#define PCO_NETWORK_GENERATOR_H

#include "network/position.h"

#include <pco/error.h>

enum { GENERATOR_MAX_NUMBERS = 3 };

typedef struct {
    bool is_valid;
    double hosts;
    double links; /* the directed links that `link` makes; for a random network, their mean */
} generated_size;

/* Takes a link between two hosts, counted from 0. */
typedef void (*pair_visitor)(void *context, uint32_t from, uint32_t to);

/* Each function gets the numbers in the order of `usage`; the first is whole, and 1 or more. With
 * no `link`, every pair within range is linked. */
typedef struct {
    const char *usage; /* its name, then a word in capitals for each number: "grid:COLSxROWS" */
    const char *needs; /* what makes the numbers valid, and an example */
    const char *help;
    bool is_random;
    bool is_one_way;       /* else each visit stands for a link each way */
    uint32_t bytes_a_link; /* that `link` may take while it runs */
    generated_size (*measure)(const double *numbers);
    position (*place)(const double *numbers, random_key key, uint32_t host);
    /* For placed hosts: a lower bound on the links among them all, without placing any. */
    double (*least_links)(const double *numbers, double range);
    /* Visits the same pairs on every call with one key, and none twice. */
    void (*link)(const double *numbers, random_key key, pair_visitor visit, void *context);
} generator;

/* A generator with valid numbers. */
typedef struct {
    const generator *kind;
    double numbers[GENERATOR_MAX_NUMBERS];
    generated_size size;
} generator_call;

static inline bool is_whole_between(double value, double least, double most)
{
    return value >= least && value <= most && value == floor(value);
}

/* NULL past the last. */
const generator *generator_at(uint32_t index);

/* Whether `text` starts with a generator's name and a colon. */
bool generator_is_named(const char *text);

/* For a `text` that names no generator but has the look of one: what to tell the user, else NULL.
 * The caller frees it. */
char *generator_hint(const char *text);

/* `text` must name a generator. */
pco_status generator_parse(const char *text, generator_call *call, pco_error *error);

#endif
