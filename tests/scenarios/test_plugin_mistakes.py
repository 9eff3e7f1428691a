"""A mistake in a plug-in changes no result in silence: it is harmless, or it is named."""

import os
import shutil
import unittest

from harness import Case, settings

HEAD = "#include <pco/plugin.h>\n#include <stdlib.h>\n#include <time.h>\n#include <unistd.h>\n"
RULE = HEAD + """%(top)s
static pco_reaction pulse(void *state, const pco_view *view) { %(body)s }
static const pco_rule IT = {PCO_DESCRIPTOR(pco_rule), .name = "mine", .pulse = pulse, %(fields)s};
const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = &IT, .rule_count = 1};
"""
ATTACKER = HEAD + """%(top)s
static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes) { %(body)s }
static const pco_attacker IT = {PCO_DESCRIPTOR(pco_attacker), .name = "mine", .decide = decide,
                                %(fields)s};
const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .attackers = &IT,
                                     .attacker_count = 1};
"""
MEASURE = HEAD + """%(top)s
static double finish(void *state, const pco_measured_run *run) { %(body)s }
static const pco_measurer IT = {PCO_DESCRIPTOR(pco_measurer), .name = "mine", .help = "Mine.",
                                .finish = finish, %(fields)s};
const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .measures = &IT,
                                     .measure_count = 1};
"""
USES = {RULE: settings(rule="mine"), ATTACKER: settings(attackers=1, attack="mine"), MEASURE: []}
JUMP = "pco_attracted(view)"
TEN = ["--platform", "complete:10", *settings(coupling=0.5)]
ENGINES = ("native", "simgrid")


@unittest.skipUnless(shutil.which("cc"), "there is no C compiler")
class Mistakes(Case):
    def plugin(self, kind, body, top="", fields=""):
        self.write("mine.c", kind % {"top": top, "body": body, "fields": fields})
        os.environ["XDG_CACHE_HOME"] = str(self.folder / "cache")
        return ["--plugin", "mine.c", *TEN, *USES[kind]]

    def assert_fails(self, options, *words):
        commands = [["run", "--engine", engine] for engine in ENGINES]
        for command in *commands, ["study", "--runs", 4, "--jobs", 2]:
            with self.subTest(command):
                done = self.pco(*command, *options, status=1)
                for word in "'mine' of the plug-in mine.c", *words:
                    self.assertIn(word, done.stderr)


class Promises(Mistakes):
    def peak_arcs(self, options):
        return {self.json("run", "--engine", engine, *options, *more)["peak_arc"]
                for engine in ENGINES for more in ([], ["--trace", "trace.csv"])}

    def test_a_rule_that_counts_is_asked_about_every_pulse(self):
        top = """static pco_reaction top(void *state, const pco_view *view)
                 { *(uint32_t *)state = 0; return pco_send_and_move_to(0); }"""
        for jump in JUMP, f"pco_final_if(true, {JUMP})":
            options = self.plugin(
                RULE,
                f'return ++*(uint32_t *)state > view->degree ? pco_ignore(view, "") : {jump};',
                top, ".top = top, .state_size = 4")
            [arc] = self.peak_arcs([*options, *settings(attackers="1,2", attack="periodic")])
            self.assertAlmostEqual(arc, 1.43, 2)

    def test_a_rule_cannot_talk_attackers_out_of_sending(self):
        top = """static pco_ticks never(const void *state, const pco_view *view, uint32_t pulses)
                 { return PCO_NEVER; }"""
        options = self.plugin(RULE, f"return {JUMP};", top, ".ignores_until = never")
        for attack in "solo", "colluding":
            liar, honest = (self.json("run", "--engine", "native", *options,
                                      *settings(attackers="1,2", attack=attack, rule=rule))
                            for rule in ("mine", "conventional"))
            self.assertGreater(honest["attack_pulses"], 0)
            for field in "attack_pulses", "peak_arc":
                self.assertEqual(liar[field], honest[field])

    def test_a_measure_that_overlooks_merged_snapshots_gets_each(self):
        top = "static void count(void *state, const pco_snapshot *now) { ++*(int *)state; }"
        options = self.plugin(MEASURE, "return *(int *)state;", top,
                              ".state_size = 4, .snapshot = count, .merges_snapshots = true")
        for engine in ENGINES:
            result = self.json("run", "--engine", engine, *options, *settings(phase=0))
            self.assertEqual(result["mine"], 16 * (30 - 10) + 1)

    def test_a_measure_that_depends_on_the_order_of_a_tick_gets_that_of_the_nodes(self):
        """It counts the beats that come after one of a later node, at the same tick."""
        top = """static void beat(void *state, uint32_t node, pco_ticks time) {
                     int64_t *seen = state;
                     seen[0] += time == seen[1] && node < seen[2];
                     seen[1] = time, seen[2] = node;
                 }"""
        options = self.plugin(MEASURE, "return *(int64_t *)state;", top,
                              ".state_size = 24, .beat = beat")
        for engine in ENGINES:
            result = self.json("run", "--engine", engine, *options, *settings(coupling=1))
            self.assertEqual(result["mine"], 0)

    def test_an_attacker_is_held_to_its_threat(self):
        for threat, gap, words in (("COLLUDING", "1 / 2", "two pulses within half a period"),
                                   ("NON_COLLUDING", "3 / 4", "enlarges no arc")):
            top = f"static pco_threat threat(const pco_value *v) {{ return PCO_THREAT_{threat}; }}"
            body = ("if (causes & PCO_CAUSE_TIMER) pco_group_send(group, 0);"
                    f"return now + PCO_PERIOD * {gap};")
            self.assert_fails(self.plugin(ATTACKER, body, top, ".threat = threat"), words)


class Memory(Mistakes):
    def test_a_static_variable(self):
        for kind, body in (
                (RULE, f'return ++shared % 3 ? {JUMP} : pco_ignore(view, "");'),
                # It is back at 0 when the run ends.
                (RULE, f"int was = shared; shared = view->now < 9 * PCO_PERIOD;"
                       f"return was ? {JUMP} : pco_move_to(view->phase);"),
                (ATTACKER, "pco_group_send(group, 0); return now + PCO_PERIOD + shared++;"),
                (MEASURE, "return ++shared;")):
            self.assert_fails(self.plugin(kind, body, "static int shared;"), "static or global")

    def test_a_variable_that_is_only_read_does_no_harm(self):
        options = self.plugin(RULE, "return pco_move_to(pco_attract(view->phase, gains[0]));",
                              "pco_fraction gains[] = {PCO_FRACTION_ONE / 2};")
        mine, built_in = (self.json("run", "--engine", "native", *options, *settings(rule=rule))
                          for rule in ("mine", "conventional"))
        self.assertEqual(mine["sync_time"], built_in["sync_time"])

    def test_a_state_that_is_larger_than_declared(self):
        for kind, end in (RULE, JUMP), (ATTACKER, "PCO_NEVER"), (MEASURE, "0"):
            options = self.plugin(kind, f"((int *)state)[1]++; return {end};", "",
                                  ".state_size = 4")
            self.assert_fails(options, "wrote past the 4 bytes")

    def test_behind_a_gate_and_as_a_gate(self):
        options = self.plugin(RULE, f"++*(int *)state; return {JUMP};")
        for more in settings(gate="cutoff"), settings(gate="mine", rule="conventional"):
            self.assert_fails([*options, *more], "wrote past the 0 bytes")

    def test_a_pointer_into_the_state(self):
        options = self.plugin(RULE, f"*(char **)state = (char *)state + 8; return {JUMP};", "",
                              ".state_size = 16")
        self.assert_fails(options, "keeps a pointer")

    def test_what_the_c_library_remembers(self):
        for top, value, words in (
                ("", "rand()", "calls rand"), ("", "(drand48() < 0.5)", "calls drand48"),
                ("", "clock()", "calls clock"), ("", "time(NULL)", "calls time"),
                ("static _Thread_local int shared;", "shared++", "thread-local"),
                ("", "((*(void **)state = malloc(8)) == NULL)", "keeps memory from malloc")):
            options = self.plugin(RULE, f"return pco_move_to(view->phase + {value} % 2);", top,
                                  ".state_size = 8")
            self.refused("run", *options, saying=["mine.c", words])


class Sleep(Mistakes):
    def test_it_is_not_waited_for(self):
        commands = [["run", "--engine", engine] for engine in ENGINES] + [["study", "--runs", 2]]
        for wait in "sleep(1000)", "for (;;) pause()", "usleep(200000)":
            options = self.plugin(RULE, f"{wait}; return {JUMP};")
            for process in [self.start(*command, *options) for command in commands]:
                errors = process.communicate(timeout=120)[1]
                if "needs SimGrid" not in errors:
                    self.assertEqual(process.returncode, 1, errors)
                    self.assertIn("mine.c sleeps or waits in its callback 'pulse'", errors)
