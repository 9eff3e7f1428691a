"""pco compare: the ranking, its files, and what it refuses."""

import resource
import signal
import time

from harness import Case, settings
from rule_variants import midpoint_as

NOISY = settings(period="1s", delay="uniform:0:60us", drift="uniform:-40:40")
RING = ["--platform", "ring:11:8", *NOISY]
QUICK = ["--budget", 1, "--runs", 12]


def by_name(ranking):
    return {rule["rule"]: rule for rule in ranking["rules"]}


class Ranking(Case):
    def compare(self, rules, *options):
        return self.json("compare", *RING, "--rules", rules, *QUICK, *options)

    def test_a_rule_that_resists_beats_one_that_does_not(self):
        ranking = self.compare("conventional,midpoint", *settings(coupling=0.3))
        self.assertEqual(ranking["winners"], ["midpoint"])
        first, second = ranking["rules"]
        self.assertEqual((first["rank"], second["rank"]), (1, 2))
        self.assertEqual((first["fidelity"], first["objection"]), ("reconstruction", None))
        # 60 µs of delay, and two clocks that part by up to 80 µs in a period.
        self.assert_between(first["attacked"]["spread"], 10e-6, 200e-6)
        self.assertGreater(second["attacked"]["spread"], 10e-3)
        self.assertLess(second["quiet"]["spread"], 200e-6)
        self.assertLess(second["attacked"]["spread_low"], second["attacked"]["spread"])
        self.assertGreater(second["attacked"]["attack_pulses"], 0)
        self.assertEqual(first["attacked"]["alarms"], 0)

    def test_a_machine_that_starts_no_worker_is_not_the_rules_fault(self):
        done = self.pco("compare", *RING, "--rules", "conventional", *QUICK, status=1,
                        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (4, 4)))
        self.assertIn("Too many open files", done.stderr)
        self.assertEqual(done.stdout, "")

    def test_the_answer_comes_first(self):
        text = self.pco("compare", *RING, "--rules", "conventional,midpoint", *QUICK,
                        *settings(coupling=0.3)).stdout
        sentence = " ".join(text.split("\n\n")[0].split())
        self.assertRegex(sentence, r"^The best rule is midpoint \(midpoint.f=\d; a reconstruction\)"
                                   r": its spread is [\d.]+ µs.* It started and held in all 12 "
                                   r"runs, over [\d,]+ periods. Next is conventional .* attack")
        self.assertIn("A stronger attack may exist", text)

    def test_order_and_jobs_change_nothing(self):
        self.assertEqual(self.compare("cutoff,rfa", "--jobs", 1),
                         self.compare("rfa,cutoff", "--jobs", 3))

    def test_a_renamed_copy_ties(self):
        self.write("twin.c", midpoint_as("twin"))
        ranking = self.compare("midpoint", "--plugin", "twin.c")
        self.assertEqual(ranking["winners"], ["midpoint", "twin"])
        self.assertEqual(*(rule["attacked"] for rule in ranking["rules"]))

    def test_a_rule_whose_period_moves_ranks_late_however_close_it_keeps(self):
        # Where all hear the attacker alike, it moves `conventional` as one.
        ranking = self.json("compare", "--platform", "complete:8", *NOISY, *QUICK, "--rules",
                            "conventional,midpoint", *settings(attack="offset", coupling=0.3))
        kept, moved = ranking["rules"]
        self.assertEqual((kept["rule"], kept["period_moved"]), ("midpoint", None))
        self.assertGreater(abs(moved["period_moved"]["period_ratio"] - 1), 0.01)
        lenient = self.json("compare", "--platform", "complete:8", *NOISY, *QUICK, "--rules",
                            "conventional",
                            *settings(attack="offset", coupling=0.3, period_tolerance="10T"))
        self.assertIsNone(lenient["rules"][0]["period_moved"])

    def test_by_ranks_by_another_field(self):
        ranking = self.compare("ies,conventional", "--by", "pulses", "--count", 0,
                               "--tune", "ies.p=0.3,0.6")
        first, second = ranking["rules"]
        self.assertEqual((first["rule"], first["settings"]), ("ies", {"ies.p": "0.3"}))
        self.assertIsNone(first["attacked"])
        self.assert_between(first["quiet"]["pulses"] / (11 * first["quiet"]["periods"]),
                            0.25, 0.35)
        self.assertLess(first["quiet"]["pulses_high"], second["quiet"]["pulses_low"])

    def test_a_window_too_short_for_a_spread_ranks_by_the_arc(self):
        ranking = self.compare("cutoff,byz20", "--count", 0, "--no-tune", *settings(window=1))
        self.assertEqual(ranking["by"], "peak_arc")
        self.assertIsNotNone(by_name(ranking)["cutoff"]["quiet"]["peak_arc"])

    def test_what_is_set_is_not_tuned(self):
        rule, = self.compare("refractory", "--count", 0, *settings(coupling="0.123"))["rules"]
        self.assertEqual(rule["settings"]["coupling"], "0.123")
        rule, = self.compare("refractory", "--count", 0, "--no-tune")["rules"]
        self.assertEqual(rule["settings"], {"coupling": "0.1", "refractory.D": "0.5T"})

    def test_tuning_beats_a_poor_default(self):
        tuned, = self.compare("conventional", "--count", 0)["rules"]
        plain, = self.compare("conventional", "--count", 0, "--no-tune")["rules"]
        self.assertLess(tuned["quiet"]["spread_high"], plain["quiet"]["spread_low"])

    def test_a_rule_that_cannot_run_or_floods_gets_its_reason(self):
        rules = by_name(self.json("compare", "--platform", "grid:6x5", *NOISY, *QUICK, "--count", 0,
                                  *settings(range=50, coupling=0.3, **{"msr.f": 40}), "--no-tune",
                                  "--rules", "msr,ms,table,cutoff"))
        self.assertIn("2 msr.f + 1", rules["msr"]["objection"])
        self.assertIn("floods", rules["ms"]["objection"])
        self.assertIn("table.points", rules["table"]["objection"])
        self.assertEqual((rules["cutoff"]["rank"], rules["ms"]["rank"]), (1, None))

    def test_ctrl_c_keeps_what_it_has(self):
        process = self.start("compare", *RING, "--rules", "midpoint", "--budget", "1h", "-o", "out",
                             *settings(phase=0))
        while not (self.folder / "out").exists():
            time.sleep(0.05)
        time.sleep(4)
        process.send_signal(signal.SIGINT)
        self.assertIn("Stopped early", process.communicate(timeout=120)[0])
        self.assertEqual([row["rule"] for row in self.rows("out/ranking.csv")], ["midpoint"])


class Files(Case):
    def test_each_deployment_repeats_its_figure(self):
        self.write("lab.csv", "name,x,y\n" + "".join(
            f'"m,{i}<",{10 * (i % 3)},{10 * (i // 3)}\n' for i in range(9)))
        ranking = self.json("compare", "--platform", "lab.csv", *settings(range=25, loss=0.1),
                            *NOISY, "--rules", "cutoff,msr", *QUICK, "-o", "out")
        (self.folder / "lab.csv").unlink()
        rows = {row["rule"]: row for row in self.rows("out/ranking.csv")}
        for name, rule in by_name(ranking).items():
            self.pco("study", f"out/{name}/deployment.xml", "--store", f"{name}.db")
            spreads = [run["spread"] for run in self.json("results", f"{name}.db")]
            self.assertEqual(len(spreads), 12)
            self.assertAlmostEqual(sum(spreads) / 12 / rule["attacked"]["spread"], 1, places=12)
            self.assertEqual(float(rows[name]["attacked_spread"]), rule["attacked"]["spread"])
        self.assertEqual(rows["msr"]["fidelity"], "reconstruction")
        for name in ["index.html", "ranking.tex"]:
            self.assertIn("reconstruction", (self.folder / "out" / name).read_text("utf-8"))

    def test_each_deployment_gives_the_rankings_verdicts(self):
        """Where all hear the attacker alike, it moves `conventional` as one. `sisa` declares a
        period of T/2 at this coupling, and has not lost it by keeping to that."""
        for rule, options, keeps_period in [
                ("conventional", [*NOISY, *settings(attack="periodic", coupling=0.3)], False),
                ("sisa", settings(attack="silent", coupling=0.5, phase=0), True),
                ("midpoint", NOISY, True)]:
            ranked, = self.json("compare", "--platform", "complete:8", *QUICK, *options,
                                "--rules", rule, "-o", rule)["rules"]
            self.pco("study", f"{rule}/{rule}/deployment.xml", "--store", f"{rule}.db")
            runs = self.json("results", f"{rule}.db")
            self.assertEqual(sum(run["verdict"] == "synchronized" for run in runs),
                             ranked["attacked"]["synchronized"])
            self.assertEqual(sum(run["period_moved"] for run in runs) <= 6, keeps_period, rule)
            self.assertEqual(ranked["period_moved"] is None, keeps_period, rule)
            deployment = (self.folder / rule / rule / "deployment.xml").read_text()
            self.assertNotIn("tolerance", deployment)

    def test_an_attack_that_only_moves_the_period_has_a_deployment_too(self):
        # Heard by all alike, a burst moves the nodes as one. Other attacks part them.
        self.pco("compare", "--platform", "complete:10", "--rules", "conventional", "--no-tune",
                 *NOISY, *settings(coupling=0.02, phase=0, tolerance="0.4T"),
                 "--runs", 8, "-o", "out")
        self.pco("study", "out/conventional/period/deployment.xml", "--store", "s.db")
        self.assertGreater(sum(run["period_moved"] for run in self.json("results", "s.db")), 4)

    def test_a_reused_folder_keeps_no_stale_rule(self):
        for rule in ["cutoff", "conventional"]:
            self.pco("compare", *RING, "--rules", rule, "--count", 0, *QUICK, "-o", "out")
        self.assertEqual([name for name in self.files() if name.endswith(".xml")],
                         ["out/conventional/deployment.xml"])


class Refusals(Case):
    def test_bad_input_is_refused_before_any_run(self):
        for options, saying in [
                (["--rules", "cutof"], ["--rules", "cutoff"]),
                (["--count", 10], ["11 nodes", "no room for 10"]),
                (["--by", "spred"], ["--by", "spread"]),
                (["--tune", "coupling"], "NAME=FROM..TO"),
                (["--tune", "coupling=0.5..2"], "--tune coupling=0.5..2"),
                (["--tune", "loss=0..1"], "condition"),
                (["--tune", "coupling=0.1,0.2", *settings(coupling=0.3)], "never tuned"),
                (["--tune", "msr.f=1,2", "--rules", "cutoff"], "no rule of this comparison"),
                (["--count", 2, *settings(attackers=1)], "attackers=1")]:
            with self.subTest(options):
                self.refused("compare", *RING, "--budget", "1h", "-o", "out", *options,
                             saying=saying)
                self.assertFalse((self.folder / "out").exists())
