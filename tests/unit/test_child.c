#include "base/child.h"
#include "base/error.h"
#include "support/suite.h"

#include <errno.h>
#include <pco/guard.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

static pco_status read_word(FILE *from_child, void *word, G_GNUC_UNUSED pco_error *error)
{
    child_read(from_child, word, strlen("hello\n"));
    return PCO_OK;
}

static void greet_late(FILE *to_parent, G_GNUC_UNUSED void *context)
{
    g_usleep(20000);
    fputs("hello\n", to_parent);
    fprintf(to_parent, "%*s", 1 << 20, "more than a socket holds, and nobody wants it");
}

static void do_nothing(G_GNUC_UNUSED int number)
{
}

START_TEST(survives_the_signals_of_its_host)
{
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
    signal(SIGCHLD, _i == 0 ? SIG_DFL : SIG_IGN);
    char word[16] = "";
    pco_error error = {0};
    const pco_status status = child_run("x", greet_late, read_word, word, &error);
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    ck_assert_msg(status == PCO_OK, "%s", error.message);
    ck_assert_str_eq(word, "hello\n");
}
END_TEST

static void abort_noisily(G_GNUC_UNUSED FILE *to_parent, G_GNUC_UNUSED void *context)
{
    fprintf(stderr, "%*s\n[0.0] [root/CRITICAL] No such host\nBacktrace:\n -> 0#\n", 1 << 20, "");
    abort();
}

static void die_silently(G_GNUC_UNUSED FILE *to_parent, G_GNUC_UNUSED void *context)
{
    raise(SIGKILL);
}

static void exit_early(G_GNUC_UNUSED FILE *to_parent, G_GNUC_UNUSED void *context)
{
    exit(EXIT_SUCCESS);
}

static const struct {
    child_work work;
    const char *message;
} DEATHS[] = {{abort_noisily, "SimGrid stopped: No such host"},
              {die_silently, "SimGrid was ended from outside: Killed (signal 9)"},
              {exit_early, "SimGrid ended its process, with status 0"}};

static pid_t host;

static void object_in_a_child(void)
{
    if (getpid() != host) {
        fputs("the host's exit handler ran\n", stderr);
    }
}

START_TEST(says_how_a_child_died)
{
    char word[16];
    pco_error error = {0};
    host = getpid();
    atexit(object_in_a_child);
    ck_assert_int_eq(child_run("SimGrid", DEATHS[_i].work, read_word, word, &error), PCO_FAILED);
    ck_assert_str_eq(error.message, DEATHS[_i].message);
}
END_TEST

static void interrupt_self(FILE *to_parent, G_GNUC_UNUSED void *context)
{
    signal(SIGINT, _exit);
    raise(SIGINT);
    fputs("alive", to_parent);
    child_finish(to_parent);
}

START_TEST(an_interrupt_is_left_to_the_parent)
{
    char word[16] = "";
    ASSERT_OK(child_run("x", interrupt_self, read_word, word, &error));
    ck_assert_str_eq(word, "alive");
}
END_TEST

static void wait_for_ever(G_GNUC_UNUSED FILE *to_parent, G_GNUC_UNUSED void *context)
{
    pause();
}

static pco_status stop(G_GNUC_UNUSED FILE *from, G_GNUC_UNUSED void *context, pco_error *error)
{
    return error_set(error, PCO_STOPPED, "enough");
}

START_TEST(a_reader_that_stops_ends_the_child)
{
    ck_assert_int_eq(child_run("x", wait_for_ever, stop, NULL, NULL), PCO_STOPPED);
    ck_assert_int_eq(waitpid(-1, NULL, WNOHANG), -1);
}
END_TEST

/* The stream ends only when the grandchild, which holds it too, is gone. */
static void leave_an_orphan(FILE *to_parent, void *context)
{
    if (child_fork(&(int){0}) == 0) {
        wait_for_ever(to_parent, context);
    }
    g_usleep(20000);
    fputs("left", to_parent);
}

START_TEST(a_child_dies_with_its_parent)
{
    char word[16] = "";
    ASSERT_OK(child_run("x", leave_an_orphan, read_word, word, &error));
    ck_assert_str_eq(word, "left");
}
END_TEST

static int refuse_to_fork(void)
{
    errno = EAGAIN;
    return -1;
}

START_TEST(forks_as_the_host_says)
{
    char word[16] = "";
    pco_set_fork(refuse_to_fork);
    ck_assert_int_eq(child_fork(&(int){0}), -1);
    ck_assert_int_eq(child_run("x", greet_late, read_word, word, NULL), PCO_FAILED);
    pco_set_fork(NULL);
    ASSERT_OK(child_run("x", greet_late, read_word, word, &error));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, forks_as_the_host_says);
    tcase_add_loop_test(tests, survives_the_signals_of_its_host, 0, 2);
    tcase_add_loop_test(tests, says_how_a_child_died, 0, PCO_COUNT(DEATHS));
    tcase_add_test(tests, an_interrupt_is_left_to_the_parent);
    tcase_add_test(tests, a_reader_that_stops_ends_the_child);
    tcase_add_test(tests, a_child_dies_with_its_parent);
}
