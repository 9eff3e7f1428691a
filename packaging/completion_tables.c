/* Prints the words that completion.bash offers, from the tables that the program itself runs on. */
#include "command.h"

#include <pco/registry.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The words of "a|b|c", or none if the text is no such list. */
static char *choices(const char *text)
{
    if (text == NULL || strchr(text, '|') == NULL) {
        return g_strdup("");
    }
    return g_strdelimit(g_strdup(text), "|[]", ' ');
}

static void print_command(const cli_command *command)
{
    printf("_pco_options[%s]='--help", command->name);
    for (uint32_t index = 0; index < command->option_count; index++) {
        printf(" --%s", command->options[index].name);
    }
    g_autofree char *operands = choices(command->operands);
    printf("'\n_pco_operands[%s]='%s'\n", command->name, operands);
    for (uint32_t index = 0; index < command->option_count; index++) {
        const cli_option *option = &command->options[index];
        if (option->value != NULL) {
            g_autofree char *words = choices(option->value);
            printf("_pco_arguments['%s --%s']='%s'\n", command->name, option->name, words);
        }
    }
}

static void print_attributes(const pco_attribute *attributes, uint32_t count)
{
    for (uint32_t index = 0; index < count; index++) {
        const pco_attribute *attribute = &attributes[index];
        g_autofree char *words =
            choices(attribute->type == PCO_TYPE_SWITCH ? "no|yes" : attribute->range);
        printf("_pco_attributes[%s]='%s'\n", attribute->name, words);
    }
}

int main(void)
{
    for (uint32_t index = 0; cli_command_at(index) != NULL; index++) {
        print_command(cli_command_at(index));
    }
    for (uint32_t index = 0; pco_scenario_attribute(index) != NULL; index++) {
        print_attributes(pco_scenario_attribute(index), 1);
    }
    pco_registry *registry = pco_registry_new();
    const pco_rule *rule = NULL;
    for (uint32_t index = 0; (rule = pco_registry_rule(registry, index)) != NULL; index++) {
        printf("_pco_attributes[rule]+=' %s'\n", rule->name);
        print_attributes(rule->attributes, rule->attribute_count);
    }
    const pco_attacker *attack = NULL;
    for (uint32_t index = 0; (attack = pco_registry_attacker(registry, index)) != NULL; index++) {
        printf("_pco_attributes[attack]+=' %s'\n", attack->name);
        print_attributes(attack->attributes, attack->attribute_count);
    }
    pco_registry_free(registry);
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
