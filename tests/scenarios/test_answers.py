"""What the first sentence of an answer says, and what a faulty plug-in gets."""

import os
import re
import shutil
import signal
import time
import unittest

from harness import BUILD, PAPER, Case, settings

NATIVE = ["--engine", "native"]
APART = "a b\nb c\nc a\nd e\n"
LARGEST_JUMP = ["--plugin", BUILD / "tests" / "plugins" / "largest_jump.so"]

FAULTY = """#include <pco/plugin.h>
#include <stdio.h>
#include <unistd.h>

static pco_reaction pulse(void *state, const pco_view *view)
{
    FAULT;
    return pco_move_to(view->phase);
}

static const pco_rule RULE = {PCO_DESCRIPTOR(pco_rule), .name = "mine", .pulse = pulse};
const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = &RULE, .rule_count = 1};
"""


class AnswerCase(Case):
    def text(self, *arguments):
        return " ".join(self.pco(*arguments).stdout.split())


class Run(AnswerCase):
    def test_every_output_has_the_one_verdict(self):
        real = ["--platform", "complete:10", *settings(
            period="1s", coupling=0.5, delay="uniform:0:60us", drift="uniform:-40:40")]
        for given, verdict, words, runs in [
            ({}, "synchronized", "Synchronized after .*, to within 10 ms: the firings", 20),
            ({"tolerance": "1us"}, "not-synchronized",
             "Not synchronized to within 1 µs: the firings", 0),
            ({"tolerance": "1us", "judge": "arc"}, "not-synchronized",
             r"Not synchronized to within 1 µs \(6.28×10⁻⁶ rad\): the phases", 0),
            ({"period-tolerance": "1ns"}, "off-period",
             "In step to within 10 ms, but off-period: the firings", 0),
        ]:
            with self.subTest(given):
                scenario = [*real, *settings(**given)]
                self.assertRegex(self.text("run", *NATIVE, *scenario), f"^{words} were up to")
                self.assertEqual(self.json("run", *NATIVE, *scenario)["verdict"], verdict)
                self.assertIn(f"{runs} of 20 runs synchronized",
                              self.text("study", *scenario, "--runs", 20))

    def test_a_rule_that_beats_in_bursts_keeps_its_period(self):
        result = self.json("run", *NATIVE, "--platform", "complete:10",
                           *settings(rule="byz20", period="1s", delay="uniform:0:60us"))
        self.assertEqual(result["verdict"], "synchronized")
        self.assertAlmostEqual(result["period_ratio"], 1, delta=0.001)

    def test_nodes_that_are_cut_off(self):
        self.write("apart.edges", APART)
        for command in (["run", *NATIVE], ["check"]):
            self.assertIn("2 of the 5 nodes are cut off from the rest",
                          self.text(*command, "--platform", "apart.edges"))
        self.assertIn("In 3 runs some nodes were cut off",
                      self.text("study", "--platform", "apart.edges", "--runs", 3))

    def test_a_period_that_attackers_moved(self):
        """At full coupling, a pulse in the second half of a cycle fires every node at once."""
        dragged = ["--platform", "complete:4",
                   *settings(rule="conventional", coupling=1, phase=0, attackers=1, periods=6,
                             warmup=1, attack="script",
                             times=",".join(f"{0.75 * n}T" for n in range(1, 9)))]
        self.assertIn("theirs is 0.75 T (4.712389 s), which is 25% shorter",
                      self.text("run", *NATIVE, *dragged))
        text = self.text("study", *dragged, "--runs", 2)
        self.assertIn("do not keep their rule's period (0.75 T on average)", text)

    def test_a_storm_is_the_outcome(self):
        storm = ["--platform", "grid:6x5", *settings(range=50, rule="ms", delay="uniform:0:1ms")]
        self.assertRegex(self.text("run", *NATIVE, *storm),
                         "^Not synchronized: .* storm of firings")
        self.assertIn("In 2 runs the nodes set each other off",
                      self.text("study", *storm, "--runs", 2))


class Input(AnswerCase):
    def test_every_command_says_what_it_read(self):
        self.write("net.graphml", """<graphml><graph edgedefault="directed">
            <node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"/>
            <edge source="b" target="a"/><edge source="b" target="c"/><edge source="c" target="a"/>
            </graph></graphml>""")
        network = ["--platform", "net.graphml"]
        for command in (["run", *NATIVE, *network, "--json"], ["check", *network],
                        ["platform", "net.graphml"], ["study", *network, "--runs", 2],
                        ["attack", *network, "--count", 1, "--budget", 5],
                        ["tolerance", *network, "--budget", 5]):
            with self.subTest(command[0]):
                done = self.pco(*command)
                self.assertEqual(len(re.findall(
                    r"^pco: read net.graphml as .*GraphML.*: 3 nodes, 1 two-way link and 2 one-way "
                    r"links$", done.stderr, re.MULTILINE)), 1, done.stderr)
                self.assertNotIn("pco: read", done.stdout)

    def test_a_check_leads_with_what_cannot_work(self):
        crowd = ["check", "--platform", "complete:50", *settings(period="1s", airtime="1ms")]
        warning = self.json(*crowd)["warnings"][0]
        self.assertIn(f"this scenario. Warning: {warning} ", self.text(*crowd))


class Study(AnswerCase):
    def test_where_all_agree_exactly_the_soonest_is_best(self):
        text = self.text("study", PAPER / "no-attack.xml", "--vary", "coupling=0.1,0.3",
                         "--runs", 10)
        self.assertRegex(text, r"^By time to synchronize, the best is coupling=0.3, at 3\.\d+ ± ")
        self.assertRegex(text, r"The lead over coupling=0.1 \(.*\) is real, in 10 paired runs")

    def test_equals_are_a_tie(self):
        """On the paper's network both mechanisms have the same thresholds."""
        text = self.text("study", PAPER / "delay.xml", "--vary", "rule=cutoff,cutoff-local",
                         "--runs", 5)
        self.assertIn("none leads: in 5 paired runs, cutoff and cutoff-local cannot be told", text)

    def test_rules_are_ranked_under_each_condition_apart(self):
        text = self.text("study", "--platform", "complete:6", "--vary", "coupling=0.01,0.5",
                         "--vary", "loss=0,0.1", "--runs", 10, *settings(rule="conventional"))
        self.assertEqual(re.findall(r"At loss = (\S+), by [^,]*, the best is (\S+),", text),
                         [("0", "coupling=0.5"), ("0.1", "coupling=0.5")])


class NewMeasure(AnswerCase):
    def test_it_appears_everywhere_with_no_other_edit(self):
        scenario = [*LARGEST_JUMP, "--platform", "complete:5",
                    *settings(rule="conventional", period="1s", delay="uniform:0:1ms")]
        self.assertIn("largest_jump", self.text("list", "measures", *LARGEST_JUMP))
        first = self.json("run", *NATIVE, *scenario)["largest_jump"]
        self.assertGreater(first, 0)
        self.assertIn(f"Largest jump {first * 1e6:.3g} µs", self.text("run", *NATIVE, *scenario))
        self.assertIn("largest jump", self.text("study", *scenario, "--vary", "coupling=0.1,0.5",
                                                "--runs", 3, "--store", "s.db"))
        self.write("runs.csv", self.pco("results", "s.db", "--csv").stdout)
        self.assertEqual(float(self.rows("runs.csv")[0]["largest_jump"]), first)
        self.assertGreater(self.json("results", "s.db", "--summary")[0]["largest_jump_mean"], 0)
        self.pco("report", "s.db", "-o", "s.html")
        self.assertIn('id="figure-largest-jump"', (self.folder / "s.html").read_text())


@unittest.skipUnless(shutil.which("cc"), "there is no C compiler")
class FaultyPlugin(Case):
    def arguments(self, fault):
        self.write("mine.c", FAULTY.replace("FAULT;", fault))
        self.env = {**os.environ, "XDG_CACHE_HOME": str(self.folder / "cache")}
        return ["run", *NATIVE, "--platform", "complete:3", "--plugin", "mine.c",
                *settings(rule="mine"), "--trace", "trace.csv"]

    def test_a_crash_names_the_plugin_and_the_callback(self):
        done = self.pco(*self.arguments("__builtin_trap();"), status=1, env=self.env)
        self.assertRegex(done.stderr, r"error: .*'mine'.*mine\.c.*crashed.*'pulse'")
        self.assertNotIn("trace.csv", self.files())

    def test_one_that_is_stuck_does_not_hold_up_sigterm(self):
        stuck = 'fclose(fopen("stuck", "w")); for (;;) { pause(); }'
        process = self.start(*self.arguments(stuck), env=self.env)
        while not (self.folder / "stuck").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.02)
        process.terminate()
        self.assertEqual(process.wait(timeout=30), -signal.SIGTERM)
        self.assertRegex(process.stderr.read(), r"'mine'.*'pulse'")
        self.assertNotIn("trace.csv", self.files())
