"""Claims as bounds, the search by structure, and proofs."""

import math
import os
from unittest import mock

from finds import actors, measures
from harness import BUILD, HAS_SIMGRID, PAPER, ROOT, Case, settings

RULES = ROOT / "tests/plugins/searched_rules.c"
TEN = ["--platform", "complete:10", *settings(rule="conventional", period="1s", coupling=0.3)]
PAIR = ["--platform", "complete:2", *settings(period="1s")]


class Bounds(Case):
    def replay(self, outcome, *options):
        """The find's run from its files, which must be the same on each engine."""
        for engine in ["native", *["simgrid"] * HAS_SIMGRID]:
            run = self.json("run", "found/deployment.xml", "--engine", engine, *options)
            self.assertEqual(measures(run), measures(outcome["find"]))
        return run

    def test_delays_break_a_bound_on_the_arc(self):
        outcome = self.json("falsify", *TEN, "--within", "delay=0..1ms", "--claim",
                            "peak_arc<700us", "--budget", 500, "-o", "found")
        self.assertEqual((outcome["found"], outcome["find"]["breach"]), (True, "bound"))
        run = self.replay(outcome)
        self.assertEqual(run["nodes"], 10)
        self.assertGreaterEqual(run["peak_arc"], 2 * math.pi * 700e-6)

    def test_a_true_bound_holds(self):
        outcome = self.json("falsify", *TEN, "--claim", "spread<1us", "--claim", "alarms<1",
                            "--claim", "order>=0.99", "--budget", 1500)
        self.assertEqual([outcome[name] for name in ("found", "proved", "tightest", "runs")],
                         [False, False, None, 1500])

    def test_the_tightest_spread_reaches_the_bound_of_lundelius_and_lynch(self):
        for rule in ("conventional", "cutoff", "midpoint"):
            with self.subTest(rule):
                # In phase from the start, so that only the delays can part the nodes.
                outcome = self.json("falsify", "--platform", "complete:4",
                                    *settings(rule=rule, period="1s", phase=0),
                                    "--set", "midpoint.f=1", "--within",
                                    "delay=0..1ms", "--tightest", "spread", "--budget", 1000,
                                    "-o", "found")
                self.assert_between(outcome["tightest"], 0.74e-3, 2e-3)
                self.assertFalse(outcome["found"])
                self.assertEqual(self.replay(outcome)["spread"], outcome["tightest"])

    def test_each_node_gets_its_own_drift(self):
        """Two clocks that nothing corrects part by 100 ppm of the run at most."""
        outcome = self.json("falsify", *PAIR, *settings(loss=1, phase=0), "--within",
                            "drift=-50..50", "--tightest", "arc", "--budget", 100, "-o", "found")
        self.assertAlmostEqual(outcome["tightest"], 2 * math.pi * 30 * 100e-6, places=7)
        drifts = [node["drift"] for node in actors(self.folder / "found", "oscillator").values()]
        self.assertEqual(sorted(float(drift.removesuffix("ppm")) for drift in drifts), [-50, 50])

    def test_the_limit_itself_breaks_only_a_strict_bound(self):
        """Two nodes in phase fire 30 times each."""
        for bound, is_broken in [("<60", True), ("<=60", False), (">60", True), (">=60", False),
                                 (">=61", True)]:
            outcome = self.json("falsify", *PAIR, *settings(phase="0.5T"), "--claim",
                                f"pulses{bound}", "--budget", 1)
            self.assertEqual(outcome["found"], is_broken, bound)

    def test_a_network_that_never_synchronizes_breaks_a_bound_on_the_time(self):
        outcome = self.json("falsify", *TEN, "--within", "loss=0..1", "--claim", "sync_time<=29",
                            "--budget", 100)
        self.assertIsNone(outcome["find"]["sync_time"])

    def test_a_bound_over_a_family_with_a_least_degree(self):
        outcome = self.json("falsify", *settings(rule="conventional", coupling=0.3), "--degree", 3,
                            "--max-nodes", 16, "--claim", "sync_time<20", "--budget", 500,
                            "-o", "found")
        run = self.replay(outcome)
        self.assertGreaterEqual(run["degree"], 3)
        self.assertTrue(run["sync_time"] is None or run["sync_time"] >= 20)

    def test_a_bound_on_a_measure_of_a_plug_in(self):
        """A jump is at most the coupling times half a period."""
        plugin = ["--plugin", BUILD / "tests/plugins/largest_jump.so"]
        outcome = self.json("falsify", *TEN, *plugin, *settings(warmup=0), "--claim",
                            "largest_jump<140ms", "--budget", 500, "-o", "found")
        self.assert_between(self.replay(outcome, *plugin)["largest_jump"], 0.14, 0.15 + 1e-9)

    def test_attackers_on_a_deployment(self):
        line = ["falsify", PAPER / "no-attack.xml", *settings(coupling=0.5), "--claim",
                "peak_arc<0.01", "--budget", 200]
        self.assertFalse(self.json(*line)["found"])
        outcome = self.json(*line, "--attackers", 6, "-o", "found")
        self.assert_between(len(self.replay(outcome)["attackers"]), 3, 6)

    def test_mistakes_are_refused_with_their_cause(self):
        for arguments, words in [
            (["--claim", "sprad<1ms"], "did you mean 'spread'?"),
            (["--claim", "verdict<1"], "no number"),
            (["--claim", "spread<1rad"], "wrong unit"),
            (["--claim", "alarms<1ms"], "wrong unit"),
            (["--claim", "spread<soon"], "no number"),
            (["--claim", "spread=1ms"], "one of < <= > >="),
            (["--tightest", "sprad"], "did you mean 'spread'?"),
            (["--within", "delay=1ms..0"], "must rise"),
            (["--within", "delay=0..1m"], "--within delay"),
            (["--within", "dealy=0..1ms"], "did you mean 'delay'?"),
            (["--within", "coupling=0.1..0.5"], "both a value and a range"),
            (["--degree", 3], "has its own"),
        ]:
            with self.subTest(arguments):
                self.refused("falsify", *TEN, *arguments, saying=words)


class Structure(Case):
    def test_it_finds_the_smallest_case_of_the_divisor_9(self):
        """Cliques of 6 with 3 links a node between them: d = 5 + 3 + 1 attacker, and lambda = 1."""
        line = ["falsify", *settings(rule="cutoff-local"), "--budget", 1000, "--max-nodes"]
        outcome = self.json(*line, 13)
        find = outcome["find"]
        self.assertEqual((find["nodes"], find["degree"], len(find["attackers"])), (13, 9, 1))
        self.assertTrue(outcome["proved"] and find["guarantee"]["applies"])
        nothing = self.json(*line, 12)
        self.assertEqual((nothing["found"], nothing["sweeps"][0]["nodes"]), (False, 12))

    def test_it_finds_the_divisor_11_without_attackers(self):
        """A node may have 3 lambda links to the other clique: 15 at d = 55, which allows N = 82."""
        outcome = self.json("falsify", *settings(rule="cutoff-local"), "--set",
                            "cutoff-local.divisor=11", "--attackers", 0, "--min-nodes", 80,
                            "--budget", 100)
        self.assertEqual((outcome["find"]["nodes"], outcome["proved"]), (82, True))


class PlugIns(Case):
    def setUp(self):
        super().setUp()
        self.enterContext(mock.patch.dict(os.environ, XDG_CACHE_HOME=str(self.folder / "cache")))

    def test_only_a_state_that_repeats_is_a_proof(self):
        for options, is_proved, words in [
            (settings(rule="keeps-time"), True, "every 1 T"),
            (settings(rule="keeps-time", delay="1.3T"), True, "every 1 T"),
            (settings(rule="conventional", coupling=1, phase=0, delay="0.25T",
                      period_tolerance="0.01T"), True, "1.25 T"),
            (settings(rule="counts"), False, "the rule's own state does not"),
            (settings(rule="wakes-late"), False, "when its clock reads more"),
            (settings(rule="keeps-time", loss=0.1), False, "with this loss"),
            (settings(rule="keeps-time", delay="uniform:0:1ms"), False, "with this delay"),
            (settings(rule="keeps-time", crash="5000T"), False, "did not repeat"),
        ]:
            with self.subTest(options):
                outcome = self.json("falsify", "--plugin", RULES, *PAIR, *options, "--budget", 5)
                self.assertEqual((outcome["found"], outcome["proved"]), (True, is_proved))
                self.assertIn(words, outcome["proof"])

    def test_a_plug_ins_attacker_takes_part_as_a_built_in_does(self):
        """`periodic` under another name breaks the divisor 9 on 13 nodes, with a proof."""
        module = ROOT / "pco_module"
        source = (module / "attackers/periodic.c").read_text().replace("periodic", "regular")
        self.write("regular.c", f"""#include <pco/plugin.h>
            {source}
            const pco_plugin pco_plugin_entry = {{PCO_DESCRIPTOR(pco_plugin),
                .attackers = &attacker_regular, .attacker_count = 1}};""")
        os.environ["CC"] = f"cc -I{module}"
        # The built-in one is no longer stealthy at this interval, so it is left out.
        outcome = self.json("falsify", "--plugin", "regular.c", *settings(rule="cutoff-local"),
                            "--set", "periodic.interval=0.1T", "--max-nodes", 13, "--budget", 1000,
                            "-o", "found")
        self.assertEqual((outcome["find"]["nodes"], outcome["proved"]), (13, True))
        self.assertIn('value="regular"', (self.folder / "found/deployment.xml").read_text())

    def test_an_attacker_that_breaks_its_word_about_intervals_is_not_proved(self):
        """It holds the other node back for 5,000 periods, and then stops."""
        source = """#include <pco/plugin.h>
            static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
            {
                pco_group_send(group, 0);
                return now < LAST ? now + PCO_PERIOD / 4 : PCO_NEVER;
            }
            static const pco_attacker TIRING = {PCO_DESCRIPTOR(pco_attacker), .name = "tiring",
                                                .uses_only_intervals = true, .decide = decide};
            const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .attackers = &TIRING,
                                                 .attacker_count = 1};"""
        for last, is_proved in ("PCO_NEVER", True), ("5000 * PCO_PERIOD", False):
            self.write("tiring.c", source.replace("LAST", last))
            outcome = self.json("falsify", "--plugin", "tiring.c", "--platform", "complete:3",
                                *settings(rule="conventional", coupling=1, attackers=1,
                                          attack="tiring"), "--check", "period", "--budget", 5)
            self.assertEqual((outcome["found"], outcome["proved"]), (True, is_proved), outcome)

    def test_a_breach_that_passes_is_not_proved(self):
        outcome = self.json("falsify", *TEN, *settings(periods=2, window=1), "--claim",
                            "peak_arc<1e-6", "--budget", 50)
        self.assertEqual((outcome["found"], outcome["proved"]), (True, False))
        self.assertIn("does not last", outcome["proof"])

    def test_a_faulty_callback_is_named(self):
        network = ["--plugin", RULES, "--platform", "complete:4", "--jobs", 1]
        for command, rule, callback in [
            *((command, rule, callback)
              for command in (["falsify"], ["attack", "--count", 1], ["tolerance"])
              for rule, callback in (("crashes", "pulse"), ("restless", "next_timer"))),
            (["falsify"], "sticks", "pulse"),
        ]:
            with self.subTest((command, rule)):
                done = self.pco(*command, *network, *settings(rule=rule), status=1)
                self.assertEqual(done.stdout, "")
                for words in (rule, callback, "searched_rules.c"):
                    self.assertIn(words, done.stderr)
