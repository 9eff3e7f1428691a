"""Defining a study, and what it prints."""

import os
import pty

from harness import PAPER, settings
from studies import FRAGILE, SMALL, SWEEP, WITH_FRAGILE, StudyCase, deployment, habits


class Sweep(StudyCase):
    def test_a_row_is_what_run_gives(self):
        self.study("s.db", *SWEEP, "--runs", 5)
        rows = self.json("results", "s.db")
        self.assertEqual([(row["rule"], row["coupling"], row["run"]) for row in rows],
                         [(rule, coupling, run) for rule in ("conventional", "tsp18")
                          for coupling in (0.3, 0.6) for run in range(5)])
        for row, line in list(zip(rows, self.table("s.db")))[::6]:
            chosen = {name: row.pop(name) for name in ("rule", "coupling", "run")}
            alone = self.json("run", *SMALL, *settings(**chosen), "--engine", "native")
            self.assertEqual(row, {name: value for name, value in alone.items()
                                   if not isinstance(value, (dict, list))})
            self.assertEqual(float(line["mean_error"]), alone["mean_error"])

    def test_without_a_store_it_prints_the_same_summary_and_leaves_nothing(self):
        printed = self.pco("study", *SWEEP, "--runs", 20).stdout
        self.assertEqual(self.files(), [])
        self.assertEqual(self.study("s.db", *SWEEP, "--runs", 20).stdout, printed)
        self.assertEqual(self.pco("results", "s.db", "--summary").stdout, printed)
        self.assertEqual(self.files(), ["s.db"])
        self.assertRegex(printed, r"conventional +0\.6 +20 +100\.0% \[83\.9, 100\.0\]")

    def test_the_papers_sync_times(self):
        slow, fast = self.json("study", PAPER / "no-attack.xml", "--vary", "coupling=0.1,0.3",
                               "--runs", 40)
        self.assert_between(slow["sync_time_mean"], 8.75, 9.25)
        self.assert_between(fast["sync_time_mean"], 3.55, 3.65)

    def test_values_with_commas_and_ranges(self):
        cells = self.json("study", *SMALL, "--vary", "attackers=1,2;1", "--vary",
                          "coupling=0.1..0.3:0.1", "--runs", 1)
        self.assertEqual(
            [(cell["attackers"], cell["coupling"]) for cell in cells],
            [(hosts, coupling) for hosts in ("1", "1,2") for coupling in (0.1, 0.2, 0.3)])

    def test_the_platform_and_a_plugins_attribute_can_vary(self):
        self.write("=pair.csv", "from,to\na,b\n")
        self.study("s.db", "--plugin", FRAGILE, *settings(rule="fragile"), "--runs", 1, "--vary",
                   "platform=complete:10,complete:3,=pair.csv", "--vary", "fragile.bias=0,0.1")
        rows = self.table("s.db")
        self.assertEqual([(row["platform"], row["nodes"]) for row in rows[::2]],
                         [("'=pair.csv", "2"), ("complete:3", "3"), ("complete:10", "10")])
        self.assertNotEqual(rows[0]["mean_error"], rows[1]["mean_error"])

    def test_each_network_file_is_described_once(self):
        self.write("pair.csv", "from,to\na,b\n")
        self.write("path.csv", "from,to\na,b\nb,c\n")
        errors = self.pco("study", "--vary", "platform=pair.csv,path.csv,complete:3", "--vary",
                          "seed=1,2", "--runs", 1).stderr
        self.assertRegex(errors, r"^.*pair.csv.* 2 nodes.*\n.*path.csv.* 3 nodes.*\n$")

    def test_negative_numbers_stay_numbers(self):
        self.study("s.db", *SMALL, "--vary", "drift=-100..100:100", "--runs", 1)
        self.assertEqual([row["drift"] for row in self.table("s.db")], ["-100", "0", "100"])

    def test_a_deployment_holds_the_same_sweep(self):
        self.write("sub/pair.csv", "from,to\n1,2\n")
        self.write("sub/study.xml", deployment(
            vary_platform="pair.csv,complete:3", runs=4, baseline="slow",
            variant_slow="rule=conventional; coupling=0.1", variant_fast="coupling=0.9"))
        self.study("file.db", "sub/study.xml")
        self.study("../flags.db", "--variant", "slow: rule=conventional; coupling=0.1", "--variant",
                   "fast:coupling=0.9", "--vary", "platform=pair.csv,complete:3", "--runs", 4,
                   "--baseline", "variant=slow", cwd=self.folder / "sub")
        self.assert_same_results("file.db", "flags.db")

    def test_options_win_over_the_deployments_sweep(self):
        self.write("s.xml", deployment(platform="complete:3", vary_coupling="0.1,0.2", runs=7,
                                       vary_rule="cutoff,conventional", baseline="rule=cutoff"))
        cells = self.json("study", "s.xml", "--vary", "coupling=0.5", *settings(rule="tsp18"))
        self.assertEqual([(cell["coupling"], cell["runs"], cell["reconstruction"], "rule" in cell)
                          for cell in cells], [(0.5, 7, True, False)])

    def test_a_random_network_is_the_same_for_every_rule(self):
        self.study("s.db", "--platform", "erdos-renyi:12:0.6", *settings(periods=2), "--vary",
                   "rule=cutoff,conventional", "--runs", 10)
        degrees = [row["degree"] for row in self.table("s.db")]
        self.assertEqual(degrees[:10], degrees[10:])
        self.assertGreater(len(set(degrees)), 1)

    def test_progress_shows_on_a_terminal_only(self):
        arguments = ["study", *WITH_FRAGILE, "--runs", 40, "--jobs", 1]
        self.assertEqual(self.pco(*arguments).stderr, "")
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.pco(*arguments, stderr=terminal, env={**habits(pause=6000), "TERM": "xterm"})
        self.assertRegex(os.read(screen, 4096).decode(), r"s left \(\d+ of 40 runs\)")


class Caveats(StudyCase):
    def test_an_unsuitable_cell_is_skipped_with_its_reason(self):
        done = self.study("s.db", "--platform", "complete:4", "--runs", 3, "--vary",
                          "coupling=0.1,0.6", *settings(rule="sisa", delay="uniform:0:0.1T"))
        words = " ".join(done.stdout.split())
        self.assertRegex(words, "Skipped the runs in coupling=0.1: .*never listen")
        self.assertIn("sisa is a reconstruction", words)
        self.assertIn("sisa is a reconstruction", self.pco("results", "s.db", "--csv").stderr)
        skipped, kept = self.json("results", "s.db", "--summary")
        self.assertIn("never listen", skipped["skipped"])
        self.assertEqual((skipped["runs"], kept["runs"], kept["skipped"]), (0, 3, None))

    def test_attackers_that_found_no_opening(self):
        done = self.pco("study", "--platform", "complete:5", "--runs", 3,
                        *settings(rule="rfa", attackers=1, attack="solo", periods=5))
        self.assertIn("In 3 runs the attackers found no opening", done.stdout)

    def test_a_warning_must_hold_in_every_cell(self):
        arguments = ["study", *SMALL, "--set", "sisa.nu=0.01", "--runs", 1, "--vary"]
        self.assertEqual(self.pco(*arguments, "rule=cutoff,sisa").stderr, "")
        self.assertEqual(self.pco(*arguments, "rule=cutoff,rfa").stderr.count("no effect"), 1)

    def test_varying_what_no_cell_uses_is_warned_of(self):
        arguments = ["study", *SMALL, "--vary", "sisa.nu=0.01,0.02", "--runs", 1, "--vary"]
        self.assertEqual(self.pco(*arguments, "rule=cutoff,sisa").stderr, "")
        self.assertIn("varying sisa.nu has no", self.pco(*arguments, "rule=cutoff,rfa").stderr)
        done = self.pco("study", *SMALL, "--runs", 1, "--variant", "a: rule=sisa; sisa.nu=0.01",
                        "--variant", "b: sisa.nu=0.01")
        self.assertRegex(done.stderr, r"^pco: warning: variant 'b': sisa.nu has no effect.*\n$")


class Mistakes(StudyCase):
    def test_a_mistake_in_any_cell_stops_the_study_before_it_starts(self):
        for options, words in [
            (["--vary", "coupling=0.5,1.5"], "coupling=1.5"),
            (["--vary", "couplin=0.5"], "did you mean 'coupling'"),
            (["--vary", "rule=conventional,zzz"], "zzz"),
            (["--vary", "platform=complete:3,nowhere.xml"], "nowhere.xml"),
            (["--vary", "coupling"], "--vary coupling=0.3,0.6"),
            (["--vary", "coupling=0.1", "--vary", "coupling=0.2"], "varied twice"),
            (["--vary", "run=1,2"], "cannot vary 'run'"),
            (["--vary", "seed=1..1000", "--vary", "drift=1..1000"], "at most 100000 cells"),
            (["--vary", "periods=5,9000", "--engine", "simgrid"], "periods=9000"),
            (["--variant", "a:coupling"], "not NAME=VALUE"),
            (["--variant", "rule=cutoff"], "write it like"),
            (["--variant", "a:seed=1", "--variant", "a:seed=2"], "two variants"),
            (["--variant", "a:seed=1", "--vary", "seed=2"], "cannot also set"),
            (["--vary", "rule=cutoff", "--baseline", "rule=rfa"], "no rule 'rfa'"),
            (["--runs", 0], "--runs"),
            (["--shard", "4/3"], "no shard 4 of 3"),
            (["--shard", "1"], "--shard 2/8"),
        ]:
            with self.subTest(options):
                self.refused("study", *SMALL, *options, "--store", "s.db", saying=words)
                self.assertEqual(self.files(), [])

    def test_a_mistake_in_a_deployments_sweep_names_its_line(self):
        for mistake in [{"runs": "many"}, {"vary_coupling": "0.1..0.5"}, {"vary_coupling": "2"},
                        {"variant_a": "rule"}, {"baseline": "rule=cutoff"}]:
            self.write("s.xml", deployment(platform="complete:3", **mistake))
            self.refused("study", "s.xml", saying="s.xml:6")

    def test_a_store_that_cannot_be_made(self):
        self.refused("study", *SMALL, "--store", "no/s.db", saying="no/s.db: cannot open")
        self.refused("study", *SMALL, "--store", ".", saying="a folder")
        self.refused("results", "absent.db", saying="No such file")
        self.assertEqual(self.files(), [])
