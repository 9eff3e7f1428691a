/* Input files and output files. Each test works in an empty folder of its own. */
#include "base/files.h"
#include "support/suite.h"

#include <pco/output.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static void enter_folder(void)
{
    g_autofree char *folder = g_dir_make_tmp("pco-test-XXXXXX", NULL);
    ck_assert_int_eq(chdir(folder), 0);
    ck_assert(g_file_set_contents("file", "old", -1, NULL));
}

/* It also shows that nothing else was left behind. */
static void leave_folder(void)
{
    g_autofree char *folder = g_get_current_dir();
    unlink("file");
    ck_assert_int_eq(rmdir(folder), 0);
}

static void assert_holds(file_set *files, const char *path, const char *expected)
{
    GBytes *bytes = NULL;
    ASSERT_OK(file_set_read(files, path, &bytes, &error));
    ck_assert_uint_eq(g_bytes_get_size(bytes), strlen(expected));
    ck_assert_mem_eq(g_bytes_get_data(bytes, NULL), expected, strlen(expected));
}

static void assert_on_disk(const char *expected)
{
    g_autoptr(file_set) files = file_set_new();
    assert_holds(files, "file", expected);
}

START_TEST(an_input_is_read_once)
{
    int ends[2];
    ck_assert(pipe(ends) == 0 && write(ends[1], "piped", 5) == 5 && close(ends[1]) == 0);
    dup2(ends[0], STDIN_FILENO);
    g_autoptr(file_set) files = file_set_new();
    assert_holds(files, "/dev/stdin", "piped");
    assert_holds(files, "file", "old");
    unlink("file");
    assert_holds(files, "/dev/stdin", "piped");
    assert_holds(files, "file", "old");
    g_autoptr(GBytes) provided = g_bytes_new_static("new", 3);
    file_set_provide(files, "file", provided);
    assert_holds(files, "file", "new");
    const char *path = NULL;
    GBytes *bytes = NULL;
    ck_assert(file_set_entry(files, 1, &path, &bytes) && g_str_equal(path, "file"));
    ck_assert(!file_set_entry(files, 2, &path, &bytes));
}
END_TEST

static const char *const UNREADABLE[][2] = {{"absent", "absent: cannot read the file: No such"},
                                            {".", "a folder, not a file"},
                                            {"file", "the limit of 256 MiB"},
                                            {"/dev/zero", "the limit of 64 MiB"}};

START_TEST(an_unreadable_input_is_bad_input)
{
    ck_assert_int_eq(truncate("file", (256 << 20) + 1), 0);
    g_autoptr(file_set) files = file_set_new();
    GBytes *bytes = NULL;
    pco_error error = {0};
    ck_assert_int_eq(file_set_read(files, UNREADABLE[_i][0], &bytes, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, UNREADABLE[_i][1]);
}
END_TEST

static pco_output *start_output(const char *path)
{
    pco_output *output = NULL;
    ASSERT_OK(pco_output_open(path, &output, &error));
    fputs("new", pco_output_stream(output));
    return output;
}

START_TEST(an_output_appears_only_when_committed)
{
    ck_assert(chmod("file", 0640) == 0 && symlink("file", "link") == 0);
    pco_output_discard(start_output("link"));
    pco_output *output = start_output("link");
    fflush(pco_output_stream(output));
    assert_on_disk("old");
    ASSERT_OK(pco_output_commit(output, &error));
    assert_on_disk("new");
    struct stat facts;
    ck_assert(stat("file", &facts) == 0 && (facts.st_mode & 0777) == 0640);
    ck_assert_int_eq(unlink("link"), 0);
}
END_TEST

START_TEST(a_failed_write_leaves_the_old_file)
{
    pco_output *output = start_output("file");
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1 << 16, 1 << 16});
    fprintf(pco_output_stream(output), "%*s", 1 << 17, "");
    pco_error error = {0};
    ck_assert_int_eq(pco_output_commit(output, &error), PCO_FAILED);
    ck_assert_str_eq(error.message, "file: cannot write the file: File too large");
    assert_on_disk("old");
}
END_TEST

START_TEST(a_bad_place_and_a_full_device_are_told_apart)
{
    pco_output *output = NULL;
    pco_error error = {0};
    ck_assert_int_eq(pco_output_open("absent/file", &output, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_output_open(".", &output, NULL), PCO_BAD_INPUT);
    ck_assert_int_eq(pco_output_commit(start_output("/dev/full"), &error), PCO_FAILED);
    ASSERT_CONTAINS(error.message, "No space left");
}
END_TEST

START_TEST(redirected_standard_output_is_continued)
{
    ck_assert_ptr_nonnull(freopen("file", "a", stdout));
    ASSERT_OK(pco_output_commit(start_output("/dev/stdout"), &error));
    assert_on_disk("oldnew");
}
END_TEST

static const char *const FIELDS[][2] = {
    {"node 1", "node 1"}, {"a,b", "\"a,b\""},        {"a\"b", "\"a\"\"b\""},
    {"=1+1", "'=1+1"},    {"@SUM(A1)", "'@SUM(A1)"}, {" +A1", "\"' +A1\""},
    {"-1+A1", "'-1+A1"},  {"-1.5", "-1.5"},          {"", ""}};

START_TEST(a_spreadsheet_runs_no_field)
{
    g_autofree char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    write_csv_text(stream, FIELDS[_i][0]);
    fclose(stream);
    ck_assert_str_eq(text, FIELDS[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter_folder, leave_folder);
    tcase_add_test(tests, an_input_is_read_once);
    tcase_add_loop_test(tests, an_unreadable_input_is_bad_input, 0, PCO_COUNT(UNREADABLE));
    tcase_add_test(tests, an_output_appears_only_when_committed);
    tcase_add_test(tests, a_failed_write_leaves_the_old_file);
    tcase_add_test(tests, a_bad_place_and_a_full_device_are_told_apart);
    tcase_add_test(tests, redirected_standard_output_is_continued);
    tcase_add_loop_test(tests, a_spreadsheet_runs_no_field, 0, PCO_COUNT(FIELDS));
}
