#include "support/settings.h"

#include "base/error.h"
#include "support/suite.h"

static pco_status apply_word(pco_scenario *scenario, char *word, pco_error *error)
{
    char *value = strchr(word, '=');
    if (value != NULL) {
        *value++ = '\0';
    }
    char *name = strchr(word, '/');
    if (name == NULL) {
        return pco_scenario_set(scenario, word, value, error);
    }
    *name++ = '\0';
    if (value != NULL) {
        return pco_scenario_set_node(scenario, word, name, value, error);
    }
    const pco_role role = strcmp(name, "attacker") == 0 ? PCO_ROLE_ATTACKER : PCO_ROLE_OSCILLATOR;
    return pco_scenario_add_node(scenario, word, role, error);
}

pco_status settings_apply(pco_scenario *scenario, const char *words, pco_error *error)
{
    g_auto(GStrv) list = g_strsplit(words, " ", -1);
    for (char **word = list; *word != NULL; word++) {
        TRY(**word != '\0' ? apply_word(scenario, *word, error) : PCO_OK);
    }
    return PCO_OK;
}

pco_status settings_try(const pco_registry *registry, const char *words, pco_plan **plan,
                        pco_error *error)
{
    g_autoptr(pco_scenario) scenario = pco_scenario_new(registry);
    TRY(settings_apply(scenario, words, error));
    return pco_plan_new(scenario, plan, error);
}

pco_plan *settings_plan(const char *words)
{
    pco_plan *plan = NULL;
    ASSERT_OK(settings_try(NULL, words, &plan, &error));
    return plan;
}

pco_plan *settings_plan_of(const pco_scenario *scenario)
{
    pco_plan *plan = NULL;
    ASSERT_OK(pco_plan_new(scenario, &plan, &error));
    return plan;
}

void settings_provide(const pco_scenario *scenario, const char *path, const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    file_set_provide(scenario->files, path, bytes);
}
