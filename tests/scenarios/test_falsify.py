"""The search for counter-examples."""

import signal
import time
from pathlib import Path

from finds import actors, measures, same_files
from harness import BUILD, ROOT, SANITIZED, Case, settings

NO_UPPER_TEST = ["--set", "cutoff.lambda-bar=1000000"]


class Finds(Case):
    def test_mechanism_2_falls_without_attackers(self):
        outcome = self.json("falsify", *settings(rule="cutoff-local"), "--budget", 5000,
                            "-o", "found")
        self.assertTrue(outcome["found"])
        self.assertEqual(outcome["find"]["breach"], "sync")
        self.assertEqual(outcome["find"]["simgrid_periods"], 100)
        self.assertEqual(self.files(),
                         ["found/.pco-falsify.sha256", "found/deployment.xml", "found/platform.xml",
                          "found/report.html"])
        self.assertIn("Table 1 for cutoff-local", (self.folder / "found/report.html").read_text())

        nodes = actors(self.folder / "found", "oscillator")
        self.assertLessEqual(len(nodes), 28)
        self.assertEqual(actors(self.folder / "found", "attacker"), {})
        for node in nodes.values():
            self.assertRegex(node["phase"], r"^0(\.\d\d?T)?$")
        replay = self.json("run", "found/deployment.xml", "--engine", "native")
        self.assertEqual(measures(replay), measures(outcome["find"]))
        longer = self.json("run", "found/deployment.xml", "--engine", "native",
                           *settings(periods=10000))
        self.assertTrue(longer["guarantee"]["applies"])
        self.assertEqual(longer["verdict"], "not-synchronized")
        self.assertEqual(longer["peak_arc"], replay["peak_arc"])

    def test_cutoff_without_its_upper_test_falls_to_colluders_on_any_number_of_jobs(self):
        line = ["falsify", *NO_UPPER_TEST, *settings(attack="colluding"), "--max-nodes", 20,
                "--budget", 2000]
        outcome = self.json(*line, "--jobs", 1, "-o", "one")
        self.assertIn("cutoff.lambda-bar=1000000", outcome["claim"])
        # A colluder needs d >= floor(N/2) + 4, and so nine nodes.
        self.assertEqual((outcome["find"]["nodes"], len(outcome["find"]["attackers"])), (9, 1))
        self.assertEqual(self.json(*line, "--jobs", 5, "-o", "five"), outcome)
        self.assertTrue(same_files(self.folder / "one", self.folder / "five"))
        self.assertEqual(measures(self.json("run", "one/deployment.xml")),
                         measures(outcome["find"]))

    def test_cutoff_without_its_lower_test_falls(self):
        outcome = self.json("falsify", "--set", "cutoff.lambda=0", "--kind", "colluding",
                            "--max-nodes", 12, "--budget", 2000)
        self.assertTrue(outcome["find"]["attackers"])

    def test_a_claim_for_a_plug_in(self):
        outcome = self.json("falsify", "--plugin", BUILD / "tests/plugins/restated_cutoff.so",
                            *settings(rule="restated-cutoff"), "--degree", "3/4", "--attackers", 1,
                            "--max-nodes", 12, "--budget", 2000)
        self.assertIn("d > 0.75 N", outcome["claim"])
        # It meets this claim, and lies outside Table 1, which has no room for its attacker.
        find = outcome["find"]
        self.assert_between(find["degree"], 3 * find["nodes"] // 4 + 1, find["nodes"] // 2 + 3)
        self.assertEqual(len(find["attackers"]), 1)

    def test_only_the_chosen_checks_count(self):
        for check in ("growth", "period"):
            outcome = self.json("falsify", *settings(rule="conventional"), "--degree", 1,
                                "--attackers", 1, "--check", check, "--max-nodes", 4,
                                "--budget", 2000)
            self.assertEqual(outcome["find"]["breach"], check)

    def test_a_time_budget_repeats_as_its_number_of_runs(self):
        line = ["falsify", "--max-nodes", 16, "--budget"]
        timed = self.json(*line, "1s")
        self.assertEqual(self.json(*line, timed["runs"], "--jobs", 1), timed)

    def test_simgrid_searches_as_the_native_engine_does(self):
        line = ["falsify", "--max-nodes", 6, "--budget", 5]
        self.assertEqual(self.json(*line, "--engine", "simgrid"), self.json(*line))


class ManyHops(Case):
    TRIM = ("--plugin", BUILD / "tests/plugins/trim.so", "--arc", "2pi", "--check", "sync",
            *settings(rule="trim", coupling=1, range=15))

    def test_what_most_plain_starts_show_is_found_among_them(self):
        outcome = self.json("falsify", *self.TRIM, "--platform", "grid:10x10", "--budget", 32,
                            "-o", "found")
        self.assertEqual((outcome["find"]["breach"], outcome["left_out"]), ("sync", []))
        longer = self.json("run", "found/deployment.xml", *self.TRIM[:2], "--engine", "native",
                           *settings(periods=5000))
        self.assertGreater(longer["arc"], 1)

    def test_a_budget_of_time_leaves_out_what_does_not_fit(self):
        start = time.monotonic()
        outcome = self.json("falsify", "--platform", "torus:50x50", *settings(rule="conventional"),
                            "--claim", "peak_arc<0.001", "--budget", "3s", "-o", "found")
        self.assertLess(time.monotonic() - start, 1.2 * 3 + 2 + 5 * SANITIZED)
        self.assertIn("shrinking", outcome["left_out"])
        self.assertGreater(self.json("run", "found/deployment.xml", "--engine", "native")
                           ["peak_arc"], 0.001)

    def test_attackers_keep_to_the_local_limit(self):
        """A placement that broke it would be refused, and end the search."""
        for network in (["--platform", "ring:12:4"], ["--degree", 3, "--max-nodes", 12]):
            outcome = self.json("falsify", *network, *settings(local_attackers=1), "--attackers", 4,
                                "--tightest", "peak_arc", "--budget", 600)
            self.assertGreater(outcome["runs_with_attackers"], 100)
            self.assertEqual(outcome["unsuitable_runs"], 0)

    def test_the_local_limit_does_not_stop_a_proof(self):
        self.assertTrue(self.json("falsify", ROOT / "deployments/found/divisor-9/deployment.xml",
                                  *settings(local_attackers=1), "--budget", 1)["proved"])


class NoFinds(Case):
    def test_it_says_what_it_tried_and_writes_nothing(self):
        text = self.pco("falsify", "--max-nodes", 24, "--budget", 600, "-o", "found").stdout
        self.assertIn("no counter-example in 600 runs", text)
        self.assertIn("proves nothing", text)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_table_1_is_claimed_of_a_network_only_under_its_assumptions(self):
        for change, is_covered in [([], True), (settings(phase="uniform:1:4"), True),
                                   (settings(phase="uniform:0:3.2"), False),
                                   (settings(deaf="1ms"), False)]:
            outcome = self.json("falsify", "--platform", "complete:3", *change, "--budget", 1)
            self.assertEqual(outcome["claim"].startswith("Table 1"), is_covered, change)

    def test_slow_networks_are_not_finds(self):
        """The conventional rule synchronizes every strongly connected graph from under pi."""
        outcome = self.json("falsify", *settings(rule="conventional", coupling="0.0001"),
                            "--degree", 0, "--max-nodes", 10, "--budget", 60)
        self.assertEqual((outcome["found"], outcome["runs"], outcome["find"]), (False, 60, None))

    def test_ctrl_c_ends_it_with_a_count(self):
        search = self.start("falsify", "--budget", "1h", "--jobs", 2)
        workers = Path(f"/proc/{search.pid}/task/{search.pid}/children")
        deadline = time.monotonic() + 30
        while not workers.read_text() and time.monotonic() < deadline:
            time.sleep(0.01)
        search.send_signal(signal.SIGINT)
        text, _ = search.communicate(timeout=60)
        self.assertEqual(search.returncode, -signal.SIGINT)
        self.assertIn("no counter-example", text)


class Mistakes(Case):
    def test_each_is_named(self):
        self.write("file", "")
        for arguments, words in [
            (["--budget", "soon"], "--budget soon"),
            (["--budget", "0"], "--budget 0"),
            (["--budget", "1.5"], "whole number of runs"),
            (["--degree", "3/2"], "--degree 3/2"),
            (["--degree", "1/0"], "share of N"),
            (["--arc", "7"], "--arc 7"),
            (["--check", "sync,grwoth"], "did you mean 'growth'?"),
            (["--max-nodes", "257"], "from 2 to 256"),
            (["--min-nodes", "9", "--max-nodes", "8"], "no network of 9 to 8 nodes"),
            (settings(rule="conventional"), "give --degree"),
            (settings(delay="1ms"), "no latency, delay, loss or drift"),
            (settings(pulse_width="1ms"), "a radio tells all pulses apart"),
            (settings(deaf="1ms"), "a radio always listens"),
            (settings(crash="5T"), "no node stops"),
            (settings(turn="5T"), "no node changes sides"),
            (["--within", "deaf=0..1ms"], "a radio always listens"),
            (settings(phase="1"), "phase cannot be set"),
            (settings(attack="flood"), "not known to be stealthy"),
            (["-o", "file/found"], "cannot write into that folder"),
        ]:
            with self.subTest(arguments):
                self.refused("falsify", *arguments, saying=words)

    def test_spaces_around_a_rule_do_not_count(self):
        outcome = self.json("falsify", "--set", "rule=cutoff ", "--budget", 1)
        self.assertEqual(outcome["rule"], "cutoff")

    def test_a_search_that_tested_nothing_has_failed(self):
        small = ["--platform", "complete:9", *settings(coupling=1), "--count", 1]
        for line in (["falsify"], ["attack", *small], ["tolerance", *small]):
            with self.subTest(line):
                done = self.pco(*line, "--budget", "0.000001ms", status=1)
                self.assertIn("tested nothing", done.stderr)
        done = self.pco("falsify", *settings(rule="msr"), "--degree", 0, "--max-nodes", 2,
                        "--set", "msr.f=3", "--budget", 5, status=1)
        self.assertIn("tested nothing", done.stderr)

    def test_a_setting_of_another_rule_gets_a_warning(self):
        done = self.pco("falsify", "--set", "cutoff-local.divisor=12", "--budget", 1)
        self.assertIn("reaches no node", done.stderr)


class KeptFinds(Case):
    def test_the_divisor_12_does_not_bear_periodic_attackers(self):
        find = ROOT / "deployments/found/divisor-12/deployment.xml"
        run = self.json("run", find, "--engine", "native", *settings(periods=1000))
        self.assertGreater(run["degree"], 2 * run["nodes"] // 3)
        self.assertLessEqual(len(run["attackers"]), run["degree"] // 12)
        self.assertEqual(len(run["guarantee"]["reasons"]), 1)
        self.assertIn("divisor is set to 12", run["guarantee"]["reasons"][0])
        self.assertEqual((run["verdict"], run["alarms"]), ("not-synchronized", 0))
        self.assertGreater(run["arc"], 1.5)
        for change in (settings(rule="cutoff"), settings(attack="silent")):
            self.assertEqual(self.json("run", find, "--engine", "native", *change)["verdict"],
                             "synchronized")

    def test_each_lies_within_table_1_and_is_proved(self):
        folders = sorted((ROOT / "deployments/found").iterdir())
        self.assertGreaterEqual(len(folders), 4)
        for folder in folders:
            with self.subTest(folder.name):
                outcome = self.json("falsify", folder / "deployment.xml", "--budget", 1)
                find, divisor = outcome["find"], int(folder.name.removeprefix("divisor-"))
                self.assertEqual((find["breach"], outcome["proved"]), ("sync", True))
                self.assertGreater(find["degree"], 2 * find["nodes"] // 3)
                self.assertLessEqual(len(find["attackers"]), find["degree"] // divisor)
