#include "support/suite.h"

#include "base/simgrid.h"

#include <stdlib.h>
#include <string.h>

/* Only a guard against a test that hangs. */
enum { TIMEOUT_SECONDS = 300 };

enum { EXIT_SKIPPED = 77 };

/* Check cannot skip a test, so one that fails only for want of SimGrid is told by its message. */
static int judge(SRunner *runner)
{
    const int failed = srunner_ntests_failed(runner);
    int skipped = 0;
    if (failed > 0 && simgrid_load("a test", NULL) != PCO_OK) {
        TestResult **failures = srunner_failures(runner);
        for (int i = 0; i < failed; i++) {
            skipped += strstr(tr_msg(failures[i]), "needs SimGrid") != NULL;
        }
        free((void *)failures);
    }
    if (failed > skipped) {
        return EXIT_FAILURE;
    }
    return skipped > 0 ? EXIT_SKIPPED : EXIT_SUCCESS;
}

int main(void)
{
    Suite *suite = suite_create("pco");
    TCase *tests = tcase_create("unit");
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int status = judge(runner);
    srunner_free(runner);
    return status;
}
