/* No output replaces an input or another output, however it is spelt. */
#include "base/folder.h"
#include "support/suite.h"

#include <glib/gstdio.h>
#include <pco/output.h>
#include <unistd.h>

static char *home;

static void write_file(const char *path, const char *text)
{
    ck_assert(g_file_set_contents(path, text, -1, NULL));
}

static bool holds(const char *path, const char *text)
{
    g_autofree char *found = NULL;
    return g_file_get_contents(path, &found, NULL, NULL) && g_str_equal(found, text);
}

static void read_input(const char *path)
{
    g_autoptr(file_set) files = file_set_new();
    GBytes *bytes = NULL;
    ASSERT_OK(file_set_read(files, path, &bytes, &error));
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) folder =
        g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
    for (const char *name = NULL; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *inner = g_build_filename(path, name, NULL);
        remove_tree(inner);
    }
    g_remove(path);
}

static void set_up(void)
{
    home = g_dir_make_tmp("pco-XXXXXX", NULL);
    ck_assert(chdir(home) == 0 && g_mkdir("sub", 0700) == 0 && symlink(".", "here") == 0);
    ck_assert(symlink("x", "soft") == 0);
    pco_output_guard(true);
}

static void tear_down(void)
{
    pco_output_guard(false);
    remove_tree(home);
    g_free(home);
}

static void assert_refused(const char *path, const char *words)
{
    pco_output *output = NULL;
    pco_error error = {0};
    ck_assert_int_eq(pco_output_open(path, &output, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, words);
}

static const char *const SPELLINGS[] = {"x", "./x", "sub/../x", "here/x", "soft", "hard"};

START_TEST(an_input_is_spared)
{
    write_file("x", "input");
    ck_assert_int_eq(link("x", "hard"), 0);
    read_input("x");
    assert_refused(SPELLINGS[_i], "would overwrite an input, x");
}
END_TEST

START_TEST(an_output_is_spared_before_it_exists_and_after)
{
    pco_output *first = NULL;
    ASSERT_OK(pco_output_open("x", &first, &error));
    assert_refused(SPELLINGS[_i], "would overwrite another output, x");
    ASSERT_OK(pco_output_commit(first, &error));
    assert_refused(SPELLINGS[_i], "would overwrite another output, x");
}
END_TEST

START_TEST(an_input_that_is_read_late_is_spared_too)
{
    pco_output *output = NULL;
    write_file("x", "input");
    ASSERT_OK(pco_output_open("x", &output, &error));
    read_input("soft");
    ck_assert_int_eq(pco_output_commit(output, NULL), PCO_BAD_INPUT);
    ck_assert(holds("x", "input"));
}
END_TEST

START_TEST(a_device_takes_any_number_of_outputs)
{
    for (int count = 0; count < 2; count++) {
        pco_output *output = NULL;
        ASSERT_OK(pco_output_open("/dev/null", &output, &error));
        ASSERT_OK(pco_output_commit(output, &error));
    }
}
END_TEST

/* Each file holds its own name. */
static pco_status replace(const char *names)
{
    g_autoptr(file_set) files = file_set_new();
    g_auto(GStrv) each = g_strsplit(names, " ", -1);
    for (char **name = each; *name != NULL; name++) {
        g_autoptr(GBytes) bytes = g_bytes_new(*name, strlen(*name));
        file_set_provide(files, *name, bytes);
    }
    return folder_save((output_folder){"sub", "test"}, files, NULL, NULL);
}

START_TEST(a_folder_is_written_whole_or_not_at_all)
{
    write_file("sub/b", "input");
    read_input("sub/b");
    ck_assert_int_eq(replace("a b"), PCO_BAD_INPUT);
    ck_assert(holds("sub/b", "input") && !g_file_test("sub/a", G_FILE_TEST_EXISTS));
}
END_TEST

START_TEST(only_stale_files_of_our_own_are_removed)
{
    ck_assert_int_eq(replace("kept stale rule/stale edited read"), PCO_OK);
    write_file("sub/edited", "by the user");
    write_file("sub/notes", "the user's");
    pco_output_guard(true);
    read_input("sub/read");
    ck_assert_int_eq(replace("kept new"), PCO_OK);
    ck_assert(holds("sub/kept", "kept") && holds("sub/new", "new") && holds("sub/read", "read"));
    ck_assert(holds("sub/edited", "by the user") && holds("sub/notes", "the user's"));
    ck_assert(!g_file_test("sub/stale", G_FILE_TEST_EXISTS));
    ck_assert(!g_file_test("sub/rule", G_FILE_TEST_EXISTS));
}
END_TEST

/* The last file cannot be put in place, as its folder is gone. */
START_TEST(a_commit_that_fails_halfway_is_undone)
{
    g_autoptr(output_set) set = output_set_new();
    g_autoptr(GBytes) bytes = g_bytes_new_static("new", 3);
    write_file("x", "old");
    write_file("stale", "old");
    output_set_remove(set, "stale");
    ASSERT_OK(output_set_write(set, "x", bytes, &error));
    ASSERT_OK(output_set_write(set, "y", bytes, &error));
    ASSERT_OK(output_set_write(set, "sub/z", bytes, &error));
    remove_tree("sub");
    ck_assert_int_eq(output_set_commit(set, NULL), PCO_FAILED);
    ck_assert(holds("x", "old") && holds("stale", "old") && !g_file_test("y", G_FILE_TEST_EXISTS));
}
END_TEST

/* What is there, what a program writes without naming its kind, and whether that replaces it. */
#define TRACE "time,node,event,phase,reason\n"
static const struct {
    const char *old, *new;
    bool is_replaced;
} CONTENTS[] = {{TRACE "0,a,fire,0,\n", TRACE, true},
                {"a program's own", "and again", true},
                {"id,x,y\n", TRACE, false},
                {TRACE, "a program's own", false}};

START_TEST(a_kind_that_is_not_named_is_told_from_the_contents)
{
    pco_output *output = NULL;
    write_file("x", CONTENTS[_i].old);
    ASSERT_OK(pco_output_open("x", &output, &error));
    fputs(CONTENTS[_i].new, pco_output_stream(output));
    const bool is_replaced = CONTENTS[_i].is_replaced;
    ck_assert_int_eq(pco_output_commit(output, NULL), is_replaced ? PCO_OK : PCO_BAD_INPUT);
    ck_assert(holds("x", is_replaced ? CONTENTS[_i].new : CONTENTS[_i].old));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, an_input_is_spared, 0, PCO_COUNT(SPELLINGS));
    tcase_add_loop_test(tests, an_output_is_spared_before_it_exists_and_after, 0,
                        PCO_COUNT(SPELLINGS) - 1);
    tcase_add_test(tests, an_input_that_is_read_late_is_spared_too);
    tcase_add_test(tests, a_device_takes_any_number_of_outputs);
    tcase_add_test(tests, a_folder_is_written_whole_or_not_at_all);
    tcase_add_test(tests, a_commit_that_fails_halfway_is_undone);
    tcase_add_loop_test(tests, a_kind_that_is_not_named_is_told_from_the_contents, 0,
                        PCO_COUNT(CONTENTS));
    tcase_add_test(tests, only_stale_files_of_our_own_are_removed);
}
