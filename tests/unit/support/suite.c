#include "support/suite.h"

#include <stdlib.h>

/* Only a guard against a test that hangs. */
enum { TIMEOUT_SECONDS = 300 };

int main(void)
{
    Suite *suite = suite_create("pco");
    TCase *tests = tcase_create("unit");
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
