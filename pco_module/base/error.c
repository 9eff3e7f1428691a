#include "base/error.h"

/* A message may quote a user's bytes, and may be cut inside a character. */
static void store(pco_error *error, pco_status status, const char *message)
{
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    const char *end = NULL;
    error->status = status;
    g_strlcpy(error->message, valid, sizeof error->message);
    g_utf8_validate(error->message, -1, &end);
    error->message[end - error->message] = '\0';
}

pco_status error_set(pco_error *error, pco_status status, const char *format, ...)
{
    if (error != NULL) {
        TEXT_FORMAT(message, format);
        store(error, status, message);
        error->owner = NULL;
    }
    return status;
}

pco_status error_prefix(pco_error *error, pco_status status, const char *format, ...)
{
    if (error != NULL) {
        TEXT_FORMAT(place, format);
        g_autofree char *message = g_strconcat(place, ": ", error->message, NULL);
        store(error, status, message);
    }
    return status;
}

pco_status error_copy(pco_error *error, const pco_error *failure)
{
    if (error != NULL) {
        /* A failure from a crashed worker may lack its terminator. */
        g_autofree char *message = g_strndup(failure->message, sizeof failure->message);
        store(error, failure->status, message);
        error->owner = failure->owner;
    }
    return failure->status;
}
