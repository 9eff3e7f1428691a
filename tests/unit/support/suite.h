/* The frame of a unit test program. */
#ifndef PCO_TESTS_SUITE_H
#define PCO_TESTS_SUITE_H

#include <check.h>
#include <pco/error.h>
#include <string.h>

/* Each program defines this, and adds its tests with tcase_add_test. */
void add_tests(TCase *tests);

/* For a call that takes `&error`: fails with the library's message. */
#define ASSERT_OK(call)                                                                            \
    do {                                                                                           \
        pco_error error = {0};                                                                     \
        const pco_status status_ = (call);                                                         \
        ck_assert_msg(status_ == PCO_OK, "%s", error.message);                                     \
    } while (0)

#define ASSERT_CONTAINS(text, part)                                                                \
    ck_assert_msg(strstr((text), (part)) != NULL, "'%s' lacks '%s'", (text), (part))

#endif
