/* JSON for standard output. */
#ifndef PCO_CLI_JSON_H
#define PCO_CLI_JSON_H

#include <pco/result.h>

#include <jansson.h>

/* null for NaN or an infinity. */
json_t *cli_json_real(double number);

/* From 2^63 on, which Jansson cannot hold, the digits as a string. */
json_t *cli_json_unsigned(uint64_t number);

/* null for NULL. Bytes that are not UTF-8 become U+FFFD. */
json_t *cli_json_text(const char *text);

/* An array of `texts`, which end with NULL. */
json_t *cli_json_texts(const char *const *texts);

/* A run's scalar fields, as an object. */
json_t *cli_json_result(const pco_result *result);

/* Prints `value` so that its numbers read back exactly, and releases it. */
void cli_json_print(json_t *value);

#endif
