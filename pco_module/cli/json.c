#include "json.h"

#include <glib.h>
#include <inttypes.h>
#include <math.h>

json_t *cli_json_real(double number)
{
    return isfinite(number) ? json_real(number) : json_null();
}

json_t *cli_json_unsigned(uint64_t number)
{
    return number <= INT64_MAX ? json_integer((json_int_t)number)
                               : json_sprintf("%" PRIu64, number);
}

json_t *cli_json_text(const char *text)
{
    if (text == NULL) {
        return json_null();
    }
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

json_t *cli_json_texts(const char *const *texts)
{
    json_t *array = json_array();
    for (; *texts != NULL; texts++) {
        json_array_append_new(array, cli_json_text(*texts));
    }
    return array;
}

json_t *cli_json_result(const pco_result *result)
{
    json_t *object = json_object();
    json_object_set_new(object, "nodes", json_integer(result->nodes));
    json_object_set_new(object, "degree", json_integer(result->degree));
    json_object_set_new(object, "verdict", json_string(pco_verdict_name(result->verdict)));
    json_object_set_new(object, "sync_time", cli_json_real(result->sync_time));
    json_object_set_new(object, "arc", cli_json_real(result->arc));
    json_object_set_new(object, "peak_arc", cli_json_real(result->peak_arc));
    json_object_set_new(object, "error", cli_json_real(result->error));
    json_object_set_new(object, "mean_error", cli_json_real(result->mean_error));
    json_object_set_new(object, "period_ratio", cli_json_real(result->period_ratio));
    json_object_set_new(object, "pulses", cli_json_unsigned(result->pulses));
    json_object_set_new(object, "deliveries", cli_json_unsigned(result->deliveries));
    json_object_set_new(object, "attack_pulses", cli_json_unsigned(result->attack_pulses));
    json_object_set_new(object, "alarms", cli_json_unsigned(result->alarms));
    json_object_set_new(object, "attackers_found_no_opening",
                        json_boolean(result->attackers_found_no_opening));
    return object;
}

void cli_json_print(json_t *value)
{
    json_dumpf(value, stdout, JSON_INDENT(2) | JSON_ENCODE_ANY);
    putchar('\n');
    json_decref(value);
}
