#include "formats/deployment.h"
#include "support/xml_cases.h"

#define ACTOR(content) "<actor host='1' function='oscillator'>" content "</actor>"

static const xml_case BAD[] = {
    {PLATFORM(""), "f.xml:1: the deployment has no <actor>"},
    {PLATFORM(ZONE("z", "Full", HOST("a"))), "this is a platform, not a deployment"},
    {PLATFORM("\n<actor host='1'/>"), "f.xml:2: <actor> lacks the attribute 'function'"},
    {PLATFORM("<actor hots='1' function='f'/>"), "did you mean 'host'?"},
    {PLATFORM(ACTOR("<porp/>")), "did you mean 'prop'?"},
    {PLATFORM(ACTOR("<prop id='a'>1</prop>")), "<prop> lacks the attribute 'value'"},
    {PLATFORM(ACTOR(PROP("a", "1") "\n" PROP("a", "1"))),
     "f.xml:2: duplicate property 'a': line 1"},
};

static deployment *read_text(const char *text)
{
    g_autoptr(GBytes) bytes = bytes_of_text(text);
    deployment *file = NULL;
    ASSERT_OK(deployment_read("f.xml", bytes, NULL, &file, &error));
    return file;
}

START_TEST(keeps_order_lines_and_what_it_leaves_out)
{
    g_autoptr(deployment) file =
        read_text(PLATFORM(ACTOR("") "\n<process\n host='b' function='attacker' start_time='3'>\n"
                                     "<argument value='1'/>" PROP("attack", "burst") "</process>"));
    ck_assert_uint_eq(file->actors->len, 2);
    const deployment_actor *actor = &g_array_index(file->actors, deployment_actor, 1);
    ck_assert_str_eq(actor->host, "b");
    ck_assert_str_eq(actor->function, "attacker");
    ck_assert_uint_eq(actor->line, 2);
    ck_assert_uint_eq(actor->properties->len, 1);
    ck_assert_uint_eq(g_array_index(actor->properties, deployment_property, 0).line, 4);
    ck_assert_ptr_null(warnings_at(file->warnings, 2));
    ASSERT_CONTAINS(warnings_at(file->warnings, 0), "f.xml:2: start_time of <process> is not");
    ASSERT_CONTAINS(warnings_at(file->warnings, 1), "f.xml:4: <argument> is not modelled");
}
END_TEST

START_TEST(refuses_mistakes)
{
    g_autoptr(GBytes) bytes = bytes_of_text(BAD[_i].text);
    deployment *file = NULL;
    pco_error error = {0};
    ck_assert_int_eq(deployment_read("f.xml", bytes, NULL, &file, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, BAD[_i].expected);
}
END_TEST

START_TEST(written_text_stays_text)
{
    static const char AWKWARD[] = " \"/><a>&amp; 'é'\t\r\n ";
    g_autoptr(deployment) original = deployment_new();
    deployment_add_actor(original, AWKWARD, "scenario", 0);
    deployment_add_property(original, "platform", AWKWARD, 0);
    g_autofree char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    deployment_write(stream, original, "--> <actor/> --");
    fclose(stream);
    g_autoptr(deployment) copy = read_text(text);
    ck_assert_uint_eq(copy->actors->len, 1);
    const deployment_actor *actor = &g_array_index(copy->actors, deployment_actor, 0);
    ck_assert_str_eq(actor->host, AWKWARD);
    ck_assert_str_eq(g_array_index(actor->properties, deployment_property, 0).value, AWKWARD);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, keeps_order_lines_and_what_it_leaves_out);
    tcase_add_loop_test(tests, refuses_mistakes, 0, PCO_COUNT(BAD));
    tcase_add_test(tests, written_text_stays_text);
}
