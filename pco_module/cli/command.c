#include "commands.h"

#include "base/quantity.h"
#include "base/words.h"
#include "config/registry.h"

#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static int compare_places(const void *left, const void *right)
{
    const cli_command *a = *(const cli_command *const *)left;
    const cli_command *b = *(const cli_command *const *)right;
    if (a->place == b->place) {
        return strcmp(a->name, b->name);
    }
    return a->place < b->place ? -1 : 1;
}

const cli_command *cli_command_at(uint32_t index)
{
#define ADDRESS(name) &command_##name,
    const cli_command *commands[] = {ALL_COMMANDS(ADDRESS)};
    if (index >= G_N_ELEMENTS(commands)) {
        return NULL;
    }
    qsort(commands, G_N_ELEMENTS(commands), sizeof(const cli_command *), compare_places);
    return commands[index];
}

char *cli_usage(const cli_command *command)
{
    GString *usage = g_string_new("pco ");
    g_string_append(usage, command->name);
    if (command->operands != NULL) {
        g_string_append_printf(usage, " %s", command->operands);
    }
    for (uint32_t i = 0; i < command->option_count; i++) {
        const cli_option *option = &command->options[i];
        if (option->is_required && option->letter != 0) {
            g_string_append_printf(usage, " -%c %s", option->letter, option->value);
        } else if (option->is_required) {
            g_string_append_printf(usage, " --%s %s", option->name, option->value);
        }
    }
    g_string_append(usage, " [OPTION]...");
    return g_string_free(usage, FALSE);
}

static const cli_option *find_option(const cli_command *command, const char *spelling)
{
    for (uint32_t i = 0; i < command->option_count; i++) {
        const cli_option *option = &command->options[i];
        const bool matches =
            spelling[1] == '-'
                ? strcmp(spelling + 2, option->name) == 0
                : option->letter != 0 && spelling[1] == option->letter && spelling[2] == '\0';
        if (matches) {
            return option;
        }
    }
    return NULL;
}

static char *hint_at_option(const cli_command *command, const char *name)
{
    if (find_option(command, "--set") != NULL && registry_find_attribute(NULL, name) != NULL) {
        return g_strdup_printf("; did you mean '--set %s=VALUE'?", name);
    }
    nearest search = {.wanted = name};
    for (uint32_t i = 0; i < command->option_count; i++) {
        nearest_offer(&search, command->options[i].name);
    }
    nearest_offer(&search, "help");
    const nearest_text bare = nearest_hint(&search);
    const char *quote = strchr(bare.text, '\'');
    if (quote == NULL) {
        return g_strdup_printf("; 'pco %s --help' lists the options", command->name);
    }
    return g_strconcat("; did you mean '--", quote + 1, NULL);
}

/* getopt_long has read `word`, returned `found`, and left the value in optarg. It would also take a
 * shortened name, or -json for -j son. Both are refused, as the slip would pass unseen. */
static pco_status take_option(cli_call *call, const char *word, int found, pco_error *error)
{
    const bool has_number = word[1] != '-' && g_ascii_isdigit(word[2]); /* as in -j4 */
    g_autofree char *spelling = g_strndup(word, has_number ? 2 : strcspn(word, "="));
    const cli_option *option = find_option(call->command, spelling);
    if (option == NULL) {
        g_autofree char *hint = hint_at_option(call->command, spelling + strspn(spelling, "-"));
        return error_set(error, PCO_BAD_INPUT, "unknown option '%s'%s", spelling, hint);
    }
    if (found == '?') {
        return error_set(error, PCO_BAD_INPUT, "--%s takes no value", option->name);
    }
    const char *given = word[2] == '=' ? word + 3 : optarg; /* as in -o=FILE */
    const char *value = given != NULL ? given : "";
    const bool took_next_option = g_str_equal(word, spelling) && g_str_has_prefix(value, "--");
    if (option->value != NULL && (value[0] == '\0' || took_next_option)) {
        return error_set(error, PCO_BAD_INPUT, "--%s needs a value: --%s %s", option->name,
                         option->name, option->value);
    }
    if (option->value != NULL && !option->repeats && cli_has(call, option->name)) {
        return error_set(error, PCO_BAD_INPUT, "--%s is given twice", option->name);
    }
    const char **values = cli_values(call, option->name);
    values[g_strv_length((char **)values)] = value;
    return PCO_OK;
}

static pco_status take_words(cli_call *call, int count, char *const *words, pco_error *error)
{
    enum { OPERAND = 1 };
    const cli_command *command = call->command;
    g_autofree struct option *names = g_new0(struct option, command->option_count + 1);
    /* These two marks ask for the operands in their order, and for no messages. */
    g_autoptr(GString) letters = g_string_new("-:");
    for (uint32_t i = 0; i < command->option_count; i++) {
        const cli_option *option = &command->options[i];
        g_hash_table_insert(call->values, (char *)option->name, g_new0(char *, (size_t)count));
        names[i].name = option->name;
        names[i].has_arg = option->value != NULL ? required_argument : no_argument;
        if (option->letter != 0) {
            g_string_append_printf(letters, option->value != NULL ? "%c:" : "%c", option->letter);
        }
    }
    const char **operand = call->operands;
    for (int at = 1, found = 0;
         (found = getopt_long(count, words, letters->str, names, NULL)) != -1; at = optind) {
        if (found == OPERAND) {
            *operand++ = optarg;
        } else {
            TRY(take_option(call, words[at], found, error));
        }
    }
    for (int at = optind; at < count; at++) { /* those after "--" */
        *operand++ = words[at];
    }
    return PCO_OK;
}

static pco_status check_complete(const cli_call *call, pco_error *error)
{
    const cli_command *command = call->command;
    g_autofree char *usage = cli_usage(command);
    const char *form = command->operands != NULL ? command->operands : "";
    g_auto(GStrv) named = g_strsplit(form, " ", -1);
    const uint32_t count = g_strv_length((char **)call->operands);
    if (count > g_strv_length(named) && !g_str_has_suffix(form, "...")) {
        const char *extra = call->operands[g_strv_length(named)];
        const bool is_setting = strchr(extra, '=') != NULL && find_option(command, "--set") != NULL;
        if (is_setting) {
            return error_set(error, PCO_BAD_INPUT,
                             "unexpected argument '%s'; did you mean '--set %s'?", extra, extra);
        }
        return error_set(error, PCO_BAD_INPUT, "unexpected argument '%s'; usage: %s", extra, usage);
    }
    if (count < g_strv_length(named) && named[count][0] != '[') {
        return error_set(error, PCO_BAD_INPUT, "an argument is missing; usage: %s", usage);
    }
    for (uint32_t i = 0; i < command->option_count; i++) {
        const cli_option *option = &command->options[i];
        if (option->is_required && !cli_has(call, option->name)) {
            return error_set(error, PCO_BAD_INPUT, "--%s is missing; usage: %s", option->name,
                             usage);
        }
    }
    return PCO_OK;
}

static char *join_quoted(char *const *words)
{
    GString *line = g_string_new("pco");
    for (; *words != NULL; words++) {
        g_autofree char *quoted = word_for_shell(*words);
        g_string_append_printf(line, " %s", quoted);
    }
    return g_string_free(line, FALSE);
}

pco_status cli_run(const cli_command *command, char *const *words, pco_error *error)
{
    /* The first word is the command's name, so an array of `count` has room for a final NULL. */
    const uint32_t count = g_strv_length((char **)words);
    g_autofree const char **operands = g_new0(const char *, count);
    g_autoptr(GHashTable) values = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    g_autofree char *line = join_quoted(words);
    cli_call call = {command, values, operands, line, NULL};
    TRY(take_words(&call, (int)count, words, error));
    TRY(check_complete(&call, error));
    const pco_status status = command->run(&call, error);
    pco_registry_free(call.registry);
    return status;
}

const char **cli_values(const cli_call *call, const char *option)
{
    static const char *none[] = {NULL};
    const char **values = g_hash_table_lookup(call->values, option);
    return values != NULL ? values : none;
}

const char *cli_value(const cli_call *call, const char *option)
{
    return cli_values(call, option)[0];
}

bool cli_has(const cli_call *call, const char *option)
{
    return cli_value(call, option) != NULL;
}

pco_status cli_number(const cli_call *call, const char *option, uint64_t least, uint64_t most,
                      uint64_t *number, pco_error *error)
{
    const char *text = cli_value(call, option);
    quantity parsed;
    if (text == NULL) {
        return PCO_OK;
    }
    if (quantity_parse(text, UNITS_PLAIN, &parsed, NULL) != PCO_OK || !parsed.is_exact ||
        parsed.exact < least || parsed.exact > most) {
        return error_set(error, PCO_BAD_INPUT,
                         "--%s: '%s' is not a whole number from %" PRIu64 " to %" PRIu64, option,
                         text, least, most);
    }
    *number = (uint64_t)parsed.exact;
    return PCO_OK;
}

pco_status cli_one_of(const char *what, const char *wanted, const char *choices, uint32_t *choice,
                      pco_error *error)
{
    g_auto(GStrv) words = g_strsplit(choices, "|", -1);
    nearest search = {.wanted = wanted};
    for (uint32_t i = 0; words[i] != NULL; i++) {
        if (strcmp(words[i], wanted) == 0) {
            *choice = i;
            return PCO_OK;
        }
        nearest_offer(&search, words[i]);
    }
    g_autofree char *all = g_strjoinv(", ", words);
    return error_set(error, PCO_BAD_INPUT, "%s '%s' is not one of %s%s", what, wanted, all,
                     nearest_hint(&search).text);
}
