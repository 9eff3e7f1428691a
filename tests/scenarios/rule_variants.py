"""Plug-ins made from the source of `midpoint`, by renaming it and changing a line or two."""

from harness import ROOT

PULSE = "    note_offset(round, dropped(view), offset);\n"
TOP = "    return pco_send_and_move_to(0);\n"
STATE = "    bool has_fired;\n"
SUM = "round->least[f] - round->greatest[f]"


def between(low, high):
    return f"view->phase > pco_from_periods({low}) && view->phase < pco_from_periods({high})"


def midpoint_as(name, *changes):
    """Each change is a text of the source, and what takes its place."""
    source = (ROOT / "pco_module" / "rules" / "midpoint.c").read_text(encoding="utf-8")
    for old, new in changes:
        assert source.count(old) == 1, old
        source = source.replace(old, new)
    source = source.replace('"midpoint', f'"{name}').replace("pco/rule.h", "pco/plugin.h")
    return source + ("const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), "
                     ".rules = &rule_midpoint, .rule_count = 1};\n")


# Enough for two stealthy attackers.
FOUR_DROPPED = ('PCO_TYPE_INTEGER, "2"', 'PCO_TYPE_INTEGER, "4"')


def on_pulse(code):
    return PULSE, PULSE + code + "\n"


# The flaw shows only when the node next fires, which then starts its cycle 0.05 T ahead.
AT_NEXT_FIRING = [
    (STATE, STATE + "bool is_hit; pco_ticks last;\n"),
    (TOP, "const bool is_hit = ((midpoint_round *)state)->is_hit;\n"
          "((midpoint_round *)state)->is_hit = false;\n"
          "return pco_send_and_move_to(is_hit ? PCO_PERIOD / 20 : 0);\n")]

# With no attack each is as good as `midpoint`, once the nodes agree.
FLAWED = {
    "narrow": [on_pulse(f"if ({between(0.311, 0.316)}) return pco_move_to(view->phase / 2);")],
    "deferred": [on_pulse(f"round->is_hit |= {between(0.703, 0.708)};"), *AT_NEXT_FIRING],
    "paired": [on_pulse(f"round->is_hit |= {between(0.1, 0.15)} && "
                        "view->now - round->last < PCO_PERIOD / 1000; round->last = view->now;"),
               *AT_NEXT_FIRING],
    "one-sided": [(SUM, "round->least[f] - round->greatest[0]")],
}
