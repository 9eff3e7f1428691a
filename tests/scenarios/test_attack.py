"""The searches for the worst attack, and for the fewest attackers that break an error budget."""

import itertools
import math

from finds import actors, measures, same_files
from harness import PAPER, Case, settings

COLLUDERS = PAPER / "four-colluding.xml"
SMALL = ["--platform", "complete:9", *settings(periods=12, warmup=6, window=3)]
ROUGH = settings(delay="uniform:0:20ms", latency="1ms", loss=0.05, drift="uniform:-50:50",
                 tolerance="0.1s", run=3)
REAL = ["--platform", "complete:10", *settings(period="1s", coupling=0.5, delay="uniform:0:60us",
                                               drift="uniform:-40:40")]


class Attack(Case):
    def test_it_does_at_least_the_harm_of_the_built_in_attackers(self):
        outcome = self.json("attack", COLLUDERS, "--budget", 300, "-o", "worst")
        replay = self.json("run", "worst/deployment.xml")
        self.assertEqual(measures(replay), measures(outcome["find"]))
        self.assertEqual(outcome["harm"], replay["peak_arc"])
        for attack in ("colluding", "burst"):
            built_in = self.json("run", COLLUDERS, "--engine", "native", *settings(attack=attack))
            self.assertGreaterEqual(replay["peak_arc"], built_in["peak_arc"])
            self.assertGreaterEqual(replay["mean_error"], built_in["mean_error"])

        scripts = actors(self.folder / "worst", "attacker")
        self.assertEqual([script["attack"] for script in scripts.values()], ["script"] * 4)
        for script in scripts.values():
            times = [float(time.removesuffix("T")) for time in script["times"].split(",")]
            ticks = [round(time * 2**40) for time in times]
            self.assertGreater(min(b - a for a, b in itertools.pairwise(ticks)), 2**39)
        self.assertEqual(replay["alarms"], 0)

    def test_the_first_run_is_a_recording_of_the_scenarios_own_attack(self):
        scenario = [*SMALL, *ROUGH, *settings(attackers="2,5", attack="random")]
        self.assertEqual(measures(self.json("attack", *scenario, "--budget", 1)["find"]),
                         measures(self.json("run", *scenario, "--engine", "native")))

    def test_it_replays_under_delay_loss_and_drift_on_any_number_of_jobs(self):
        line = ["attack", *SMALL, *ROUGH, "--count", 2, "--budget", 300]
        outcome = self.json(*line, "--jobs", 1, "-o", "one")
        self.assertEqual(self.json(*line, "--jobs", 5, "-o", "five"), outcome)
        self.assertTrue(same_files(self.folder / "one", self.folder / "five"))
        self.assertEqual(measures(self.json("run", "one/deployment.xml")),
                         measures(outcome["find"]))
        self.assertEqual(measures(self.json("run", *SMALL, *ROUGH, "--engine", "native")),
                         measures(outcome["without_attackers"]))

    def test_each_goal_drives_its_own_measure(self):
        """One attacker is within Table 1 here, so it can delay the network and no more."""
        line = ["attack", *SMALL, *settings(coupling=0.5), "--budget", 400, "--goal"]
        slowed = self.json(*line, "sync_time", "--count", 1)
        self.assertEqual(slowed["harm"], slowed["find"]["sync_time"])
        self.assertGreater(slowed["harm"], slowed["without_attackers"]["sync_time"])
        hurried = self.json(*line, "period", "--count", 2)
        self.assertAlmostEqual(hurried["harm"], abs(hurried["find"]["period_ratio"] - 1))
        self.assertGreater(hurried["harm"], 0.1)
        spread = self.json(*line, "mean_error", "--count", 3)
        self.assertEqual(spread["harm"], spread["find"]["mean_error"])

    def test_it_harms_a_rule_in_which_watchers_see_no_opening(self):
        scenario = [*SMALL, *settings(rule="rfa", phase=0)]
        watched = self.json("run", *scenario, "--engine", "native",
                            *settings(attackers="1,2", attack="solo"))
        self.assertEqual(watched["attack_pulses"], 0)
        outcome = self.json("attack", *scenario, "--count", 2, "--goal", "period", "--budget", 200)
        self.assertGreater(outcome["harm"], 0.005)

    def test_it_is_no_weaker_than_a_comparison_on_the_same_run(self):
        scenario = [*SMALL, *settings(coupling=0.3, delay="uniform:0:1ms", loss=0.1), "--count", 2]
        self.pco("compare", *scenario, "--rules", "cutoff", "--no-tune", "--runs", 2,
                 "-o", "ranked")
        compared = self.json("run", "ranked/cutoff/deployment.xml", "--engine", "native")
        outcome = self.json("attack", *scenario, "--goal", "spread", "--budget", 1500)
        self.assertGreaterEqual(outcome["harm"], compared["spread"])
        self.assertEqual(outcome["harm"], outcome["find"]["spread"])

    def test_a_recording_keeps_what_frames_claim(self):
        scenario = [*SMALL, *settings(rule="conventional", stagger="0.01T", attackers="2,5",
                                      attack="periodic", claimed_lateness="0.009T")]
        self.assertEqual(measures(self.json("attack", *scenario, "--budget", 1)["find"]),
                         measures(self.json("run", *scenario, "--engine", "native")))

    def test_a_time_budget_repeats_as_its_number_of_runs(self):
        line = ["attack", *SMALL, *ROUGH, "--count", 2, "--budget"]
        timed = self.json(*line, "1s")
        self.assertEqual(self.json(*line, timed["runs"], "--jobs", 1), timed)

    def test_host_names_stay_as_they_are(self):
        self.write("lab.csv", 'name,x,y\n"a,b",0,0\n<é&>,1,0\nrandom:1,2,0\nd,3,0\n')
        text = self.pco("attack", "--platform", "lab.csv", "--count", 2, "--budget", 40,
                        "-o", "the worst").stdout
        self.assertIn("pco run 'the worst/deployment.xml'", text)
        folder = self.folder / "the worst"
        self.assertEqual({*actors(folder, "attacker"), *actors(folder, "oscillator")},
                         {"a,b", "<é&>", "random:1", "d"})

    def test_a_find_can_be_attacked_further(self):
        first = self.json("attack", *SMALL, "--count", 2, "--budget", 30, "-o", "first")
        further = self.json("attack", "first/deployment.xml", "--budget", 100)
        self.assertGreaterEqual(further["harm"], first["harm"])

    def test_the_period_is_measured_from_the_rules_own(self):
        """byz20 reaches the top twice in quick succession under delay, and sisa at a coupling of
        one half has a period of T/2. Neither is harm."""
        byz20 = self.json("attack", *REAL, *settings(rule="byz20"), "--count", 1,
                          "--goal", "period", "--budget", 300)
        self.assertAlmostEqual(byz20["harm"], abs(byz20["find"]["period_ratio"] - 1))
        self.assertLess(byz20["harm"], 0.001)
        sisa = self.json("attack", *SMALL, "--goal", "period", "--budget", 1,
                         *settings(rule="sisa", coupling=0.5, phase=0),
                         *settings(attackers=1, attack="silent"))
        self.assertEqual((sisa["find"]["period_ratio"], sisa["harm"]), (0.5, 0))

    def test_mistakes_are_named_and_no_input_is_lost(self):
        self.refused("attack", *SMALL, saying="--count")
        self.refused("attack", *SMALL, "--count", 8, saying="two legitimate nodes")
        self.refused("attack", *SMALL, "--count", 1, "--goal", "chaos", saying="sync_time")
        self.refused("attack", *SMALL, "--count", 1, "--goal", "mean_error", *settings(warmup=99),
                     saying="nothing to measure")
        self.refused("attack", *SMALL, "--count", 1, *settings(periods=5000), saying="4096")
        self.pco("attack", *SMALL, "--count", 1, "--budget", 1, "-o", ".")
        (self.folder / "deployment.xml").rename(self.folder / "lab.xml")
        self.refused("attack", "lab.xml", "-o", ".", saying="overwrite an input")


class Tolerance(Case):
    """On nine nodes that all hear each other, lambda is 1."""

    LINE = ["tolerance", *SMALL, *settings(coupling=0.5, tolerance="1ms")]

    def test_the_fewest_attackers_stand_beside_the_promise(self):
        outcome = self.json(*self.LINE, "--rules", "cutoff,conventional", "--budget", 500,
                            "-o", "broken")
        self.assertAlmostEqual(outcome["tolerance"], 0.001)
        cutoff, conventional = outcome["rules"]
        self.assertEqual(cutoff["promise"],
                         {"colluding": 1, "non_colluding": 2, "applies": True, "reasons": []})
        self.assertEqual(cutoff["rule"], "cutoff")
        # Beside three attackers a node hears five legitimate pulses, too few to close its gate.
        self.assert_between(cutoff["fewest_attackers"], 2, 3)
        self.assertEqual((conventional["fewest_attackers"], conventional["promise"]), (1, None))
        for row in outcome["rules"]:
            replay = self.json("run", f"broken/{row['rule']}/deployment.xml")
            self.assertEqual(measures(replay), measures(row["breach"]))
            self.assertEqual(len(replay["attackers"]), row["fewest_attackers"])
            self.assertGreaterEqual(replay["peak_arc"], 0.001)
            self.assertLess(row["without_attackers"]["peak_arc"], 0.001)

    def test_a_budget_that_holds(self):
        text = self.pco(*self.LINE, "--count", 1, "--budget", 100).stdout
        self.assertRegex(text, r"cutoff +0 s +none of up to 1 +safe with 1 +100")
        self.assertIn("proves no bound", text)

    def test_a_budget_that_delay_alone_breaks(self):
        row, = self.json(*self.LINE, *settings(delay="uniform:0:0.1T"))["rules"]
        self.assertEqual((row["fewest_attackers"], row["runs"]), (0, 0))
        self.assertFalse(row["promise"]["applies"])
        self.assertTrue(0.001 < row["without_attackers"]["peak_arc"] < math.pi)

    def test_the_default_budget_is_that_of_the_verdict(self):
        """The clocks agree to some 30 us, and the default is a hundredth of the period."""
        line = ["tolerance", *REAL, "--budget", 60]
        row, = self.json(*line)["rules"]
        self.assertEqual(row["without_attackers"]["verdict"], "synchronized")
        self.assertNotEqual(row["fewest_attackers"], 0)
        self.assertIn("an error budget of 10 ms for the spread",
                      " ".join(self.pco(*line).stdout.split()))

    def test_a_rule_that_cannot_work_does_not_stop_the_others(self):
        line = ["tolerance", "--platform", "ring:6:2", "--budget", 10]
        msr, conventional = self.json(*line, "--rules", "msr,conventional")["rules"]
        self.assertIn("cannot work", msr["objection"])
        self.assertIsNone(conventional["objection"])
        self.refused(*line, "--rules", "msr", saying="cannot work")
        self.refused(*line, "--rules", "cutoff,cutof", saying="did you mean 'cutoff'?")
        self.refused(*line, "--rules", "cutoff,cutoff", saying="twice")
