#include "config/registry.h"
#include "setup.h"

#include <string.h>

static const char TEMPLATE[] =
    "/* The rule NAME. To rank it against the published rules:\n"
    " *\n"
    " *     pco compare --platform grid:6x5 --set range=50 --count 2 --plugin NAME.c\n"
    " *\n"
    " * Times and phases are whole ticks, and PCO_PERIOD of them make a period, or 2 pi.\n"
    " * pco/rule.h has the other callbacks: start, timers, settle and more. */\n"
    "#include <pco/plugin.h>\n"
    "\n"
    "/* What --set can change: a name, a type, a default, a range and a help text. */\n"
    "enum { LIMIT };\n"
    "static const pco_attribute ATTRIBUTES[] = {\n"
    "    [LIMIT] = {\"NAME.limit\", PCO_TYPE_PHASE, \"0.05T\", \"(0,1T]\",\n"
    "               \"How far one pulse may move a node.\"},\n"
    "};\n"
    "\n"
    "/* What pco compare tunes, and over which values. */\n"
    "static const pco_tunable TUNABLES[] = {\n"
    "    {\"coupling\", \"0.01..1\"},\n"
    "    {\"NAME.limit\", \"0.001T..0.5T\"},\n"
    "};\n"
    "\n"
    "/* All that a node remembers; it starts zeroed. Use no pointers and no global variables, as\n"
    " * attackers try their pulses on copies of this. */\n"
    "typedef struct {\n"
    "    uint32_t heard; /* since the node last fired */\n"
    "} memory;\n"
    "\n"
    "/* A pulse arrived. It names no sender, and may be an attacker's. */\n"
    "static pco_reaction pulse(void *state, const pco_view *view)\n"
    "{\n"
    "    memory *node = state;\n"
    "    if (++node->heard > 2 * view->degree) {\n"
    "        return pco_ignore(view, \"too many pulses\"); /* the reason goes into the trace */\n"
    "    }\n"
    "    const pco_ticks limit = view->settings->values[LIMIT].ticks;\n"
    "    const pco_ticks wish = pco_attract(view->phase, view->settings->coupling) - view->phase;\n"
    "    const pco_ticks step = wish > limit ? limit : wish < -limit ? -limit : wish;\n"
    "    return pco_move_to(view->phase + step);\n"
    "}\n"
    "\n"
    "/* The phase reached 2 pi. */\n"
    "static pco_reaction top(void *state, const pco_view *view)\n"
    "{\n"
    "    (void)view;\n"
    "    ((memory *)state)->heard = 0;\n"
    "    return pco_send_and_move_to(0);\n"
    "}\n"
    "\n"
    "static const pco_rule RULE = {\n"
    "    PCO_DESCRIPTOR(pco_rule),\n"
    "    .name = \"NAME\",\n"
    "    .summary = \"moves towards each pulse, but never far\",\n"
    "    .source = \"unpublished\",\n"
    "    .fidelity = PCO_FIDELITY_ORIGINAL,\n"
    "    .attributes = ATTRIBUTES,\n"
    "    .attribute_count = PCO_COUNT(ATTRIBUTES),\n"
    "    .tunables = TUNABLES,\n"
    "    .tunable_count = PCO_COUNT(TUNABLES),\n"
    "    .state_size = sizeof(memory),\n"
    "    .pulse = pulse,\n"
    "    .top = top,\n"
    "};\n"
    "\n"
    "const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = &RULE, "
    ".rule_count = 1};\n";

static pco_status run(cli_call *call, pco_error *error)
{
    if (strcmp(call->operands[0], "rule") != 0) {
        return error_set(error, PCO_BAD_INPUT, "only a rule can be made: pco new rule NAME");
    }
    const char *given = call->operands[1];
    g_autofree char *name =
        g_strndup(given, strlen(given) - (g_str_has_suffix(given, ".c") ? 2 : 0));
    if (plugin_check_name(name, error) != PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "rule '%.100s'", name);
    }
    if (pco_registry_find_rule(NULL, name) != NULL ||
        pco_registry_find_attacker(NULL, name) != NULL) {
        return error_set(error, PCO_BAD_INPUT, "the name '%s' is already taken", name);
    }
    g_autofree char *path = cli_has(call, "output") ? g_strdup(cli_value(call, "output"))
                                                    : g_strconcat(name, ".c", NULL);
    g_autoptr(GString) text = g_string_new(TEMPLATE);
    g_string_replace(text, "NAME", name, 0);
    pco_output *output = NULL;
    TRY(pco_output_open_as(path, PCO_FILE_NEW, &output, error));
    fputs(text->str, pco_output_stream(output));
    TRY(pco_output_commit(output, error));
    g_autofree char *quoted = cli_has(call, "output") ? g_shell_quote(path) : g_strdup(path);
    printf("Wrote %s, a rule that works as it is. Edit it, and rank it against the published "
           "rules:\n\n"
           "  pco compare --platform grid:6x5 --set range=50 --count 2 --plugin %s\n",
           path, quoted);
    return PCO_OK;
}

static const cli_option OPTIONS[] = {
    {.name = "output",
     .letter = 'o',
     .value = "FILE.c",
     .help = "Where to write it. The default is NAME.c."},
};

static const cli_example EXAMPLES[] = {
    {"pco new rule my-rule", "Writes my-rule.c, for --plugin my-rule.c."},
};

const cli_command command_new = {
    .name = "new",
    .place = 16,
    .summary = "Start a rule of your own",
    .description = "Writes a commented C file with a rule that works as it is. Every command's "
                   "--plugin compiles and loads such a file. An existing file is never replaced.",
    .operands = "rule NAME",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
