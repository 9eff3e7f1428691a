/* Filling in a pco_error. Each function returns the status, so that a caller can return it. */
#ifndef PCO_BASE_ERROR_H
#define PCO_BASE_ERROR_H

#include <glib.h>
#include <pco/error.h>

pco_status error_set(pco_error *error, pco_status status, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Puts "place: " in front of the message that is there. */
pco_status error_prefix(pco_error *error, pco_status status, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Passes on a failure whole, with its owner. */
pco_status error_copy(pco_error *error, const pco_error *failure);

/* In a function that ends with `format, ...`: declares `name` as the formatted text. */
#define TEXT_FORMAT(name, format)                                                                  \
    va_list arguments_;                                                                            \
    va_start(arguments_, format);                                                                  \
    g_autofree char *(name) = g_strdup_vprintf((format), arguments_);                              \
    va_end(arguments_)

/* Returns from the calling function unless `call` gives PCO_OK. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const pco_status tried_ = (call);                                                          \
        if (tried_ != PCO_OK) {                                                                    \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

/* For a public function: returns from it unless the arguments that it needs are there. */
#define REQUIRE(are_there, error)                                                                  \
    do {                                                                                           \
        if (!(are_there)) {                                                                        \
            error_set(error, PCO_BAD_INPUT, "%s: an argument is NULL", __func__);                  \
            return PCO_BAD_INPUT;                                                                  \
        }                                                                                          \
    } while (0)

#endif
