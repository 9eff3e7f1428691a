"""pco run."""

import math
from collections import Counter

from harness import PAPER, ROOT, Case, settings, simgrid_file

NATIVE = ["--engine", "native"]
GRID = ["--platform", "grid:6x5", "--set", "range=50"]


def flowing(text):
    """The text with its wrapping and alignment undone."""
    return " ".join(text.split())


class MainJob(Case):
    def test_text_on_simgrid(self):
        done = self.pco("run", PAPER / "four-solo.xml")
        self.assertNotIn("warning", done.stderr)
        self.assertLess(len(done.stdout.splitlines()), 10)
        text = flowing(done.stdout)
        self.assertRegex(text, r"^Synchronized after (7|8|9|10)\.\d\d periods")
        self.assertRegex(text, r"4 solo \(1, 6, 26 and 30\) sent [1-9]\d* pulses?; 0 alarms")
        for words in ("Period 1 T", "Arc 0 rad", "Guarantee applies", "cutoff (Wang and Wang",
                      "30 nodes, degree 24"):
            self.assertIn(words, text)

    def test_json_and_trace_on_simgrid_agree_with_each_other_and_with_native(self):
        result = self.json("run", PAPER / "four-solo.xml", "--trace", "simgrid.csv")
        self.assertEqual((result["nodes"], result["degree"], result["verdict"]),
                         (30, 24, "synchronized"))
        self.assertEqual(result["guarantee"], {"applies": True, "reasons": [], "warnings": []})
        self.assertEqual([result[name] for name in ("arc", "peak_arc", "error", "period_ratio")],
                         [0, 0, 0, 1])

        rows = self.rows("simgrid.csv")
        self.assertEqual(list(rows[0]), ["time", "node", "event", "phase", "reason"])
        events = Counter(row["event"] for row in rows)
        self.assertEqual(
            [result[name] for name in ("pulses", "deliveries", "attack_pulses", "alarms")],
            [events["fire"], events["jump"] + events["ignore"], events["attack"], 0])

        self.assertEqual(self.json("run", PAPER / "four-solo.xml", *NATIVE, "--trace=native.csv"),
                         result)
        self.assertTrue(self.rows("native.csv") == rows)

    def test_a_link_of_10_ms_delivers_after_10_ms(self):
        self.pco("run", ROOT / "deployments" / "pair.xml", "--trace", "events.csv")
        fire, jump = [row for row in self.rows("events.csv") if row["event"] != "start"][:2]
        self.assertEqual((fire["node"], fire["event"], float(fire["time"])), ("2", "fire", 0.75))
        self.assertEqual((jump["node"], jump["event"]), ("1", "jump"))
        self.assertAlmostEqual(float(jump["time"]), 0.76, places=11)
        self.assertAlmostEqual(float(jump["phase"]), 0.88 * 2 * math.pi, places=10)


class Results(Case):
    def text(self, *arguments):
        return flowing(self.pco("run", *arguments, *NATIVE).stdout)

    def test_numbers_read_back_exactly_and_missing_ones_are_null(self):
        self.write("apart.xml", simgrid_file(
            '<actor host="1" function="oscillator"><prop id="phase" value="0"/></actor>',
            '<actor host="2" function="oscillator"><prop id="phase" value="0.125T"/></actor>'))
        result = self.json("run", "apart.xml", "--platform", "complete:2", "--set", "periods=0.5")
        self.assertEqual(result["arc"], math.pi / 4)
        self.assertEqual([result[name] for name in ("sync_time", "mean_error", "period_ratio")],
                         [None] * 3)
        text = self.text("apart.xml", "--platform", "complete:2", *settings(periods=0.5, drift=5))
        self.assertNotIn("nan", text)

    def test_a_failure_says_why_the_guarantee_does_not_apply(self):
        text = self.text(PAPER / "four-colluding.xml")
        self.assertTrue(text.startswith("Not synchronized"), text)
        self.assertRegex(text, r"Guarantee does not apply: - .*\b4\b.*\b2\b")

    def test_a_run_too_short_for_the_guarantee_says_so(self):
        self.assertIn("only slow", self.text(*GRID, "--set", "periods=6"))
        self.assertNotIn("only slow", self.text(*GRID))

    def test_silent_attackers_are_not_passed_off_as_resilience(self):
        # No pulse can enlarge the arc of one node.
        alone = ["--platform", "complete:2",
                 *settings(attackers=1, attack="solo", rule="conventional")]
        self.assertIn("found no opening", self.text(*alone))
        self.assertTrue(self.json("run", *alone, *NATIVE)["attackers_found_no_opening"])
        self.assertNotIn("opening", self.text(*alone, "--set", "attack=silent"))

    def test_a_reconstructed_rule_is_called_one(self):
        self.assertIn("a reconstruction", self.text(*GRID, "--set", "rule=tsp18"))
        self.assertNotIn("reconstruction", self.text(*GRID))
        rule, = self.json("run", *GRID, *NATIVE, "--set", "rule=tsp18")["rules"]
        self.assertEqual(rule["fidelity"], "reconstruction")
        self.assertIn("2018", rule["source"])

    def test_with_delay_or_drift_the_spread_leads_in_seconds(self):
        for fault in ("delay=uniform:0:0.1T", "drift=uniform:-100:100"):
            with self.subTest(fault=fault):
                scenario = [*GRID, *settings(period="1s", coupling=0.3), "--set", fault]
                spread = self.json("run", *scenario, *NATIVE)["spread"]
                text = self.text(*scenario)
                size = f"{spread * 1e3:.3g} ms" if spread > 1e-3 else f"{spread * 1e6:.3g} µs"
                self.assertIn(f": the firings were up to {size} apart", text)
                self.assertRegex(text, r"Steady error [\d.]+ [mµ]s \(\S+ rad\)")

    def test_compare_is_the_same_run_without_attackers(self):
        both = self.json("run", PAPER / "four-colluding.xml", "--compare", *NATIVE)
        without = both.pop("without_attackers")
        self.assertEqual(both, self.json("run", PAPER / "four-colluding.xml", *NATIVE))
        plain = self.json("run", PAPER / "no-attack.xml", *NATIVE)
        self.assertEqual(without, {name: plain[name] for name in without})
        self.assertIn("With attackers Without attackers Verdict not-synchronized synchronized",
                      self.text(PAPER / "four-colluding.xml", "--compare"))

    def test_a_node_wins_over_set_which_wins_over_the_scenario(self):
        self.write("d.xml", simgrid_file(
            '<actor host="1" function="scenario"><prop id="platform" value="complete:2"/>',
            '<prop id="phase" value="1"/></actor>',
            '<actor host="1" function="oscillator"><prop id="phase" value="2"/></actor>',
            '<actor host="2" function="oscillator"/>'))
        for options, expected in (([], [2, 1]), (["--set", "phase=3"], [2, 3])):
            self.pco("run", "d.xml", *NATIVE, *options, "--trace", "t.csv")
            self.assertEqual([round(float(row["phase"]), 9) for row in self.rows("t.csv")[:2]],
                             expected)

    def test_an_option_that_reaches_no_node_gets_a_warning(self):
        done = self.pco("run", *GRID, *NATIVE, "--set", "attack=burst", "--json")
        self.assertRegex(done.stderr, r"^pco: warning: .*attack")
        self.assertTrue(done.stdout.startswith("{"))
