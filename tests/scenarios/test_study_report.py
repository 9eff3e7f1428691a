"""pco report and pco paper."""

import csv
import math
import statistics
import time

from harness import settings
from pages import ODD_NAME, ODD_POSITIONS, PageCase

SMALL = ("--platform", "complete:8", *settings(periods=12, warmup=2, window=2))
STUDENT_4 = 2.7764451051977987  # the 97.5% point with four degrees of freedom


class Study(PageCase):
    def report(self, *arguments):
        self.pco("study", *arguments, "--jobs", 1, "--store", "s.db")
        self.pco("report", "s.db", "-o", "s.html", "--figures", "figures")
        return self.words("s.html")

    def runs(self, measure, **values):
        rows = csv.DictReader(self.pco("results", "s.db", "--csv").stdout.splitlines())
        return [float(row[measure]) for row in rows
                if all(row[name] == value for name, value in values.items())]

    def test_main_job(self):
        words = self.report(*SMALL, "--vary", "rule=cutoff,conventional", "--runs", 5,
                            "--vary", "coupling=0.001,0.5,0.9")
        for expected in ("pco report s.db -o s.html", "pco study --platform complete:8",
                         "minus the one with rule=conventional"):
            self.assertIn(expected, words)
        self.assertNotIn("Heat maps", words)
        self.assertIn("Time to synchronize (periods)", self.figures("figures")["sync-time"])

        # Nothing synchronizes at the weakest coupling, so it has no point.
        drawn = self.points("figures/sync-time.csv", "cutoff")
        self.assertEqual([x for x, *_ in drawn], ["0.5", "0.9"])
        ours = self.runs("sync_time", rule="cutoff", coupling="0.5")
        margin = STUDENT_4 * statistics.stdev(ours) / math.sqrt(5)
        for value, offset in zip(drawn[0][1:], (0, -margin, margin)):
            self.assertAlmostEqual(float(value), statistics.mean(ours) + offset, places=6)

        theirs = self.runs("sync_time", rule="conventional", coupling="0.5")
        difference = statistics.mean(ours) - statistics.mean(theirs)
        self.assertIn(f" {difference:.2f}", words.partition("Each cell minus")[2])

        errors = self.runs("error", rule="cutoff", coupling="0.001")
        end, mean, _, high = map(float, self.points("figures/error-over-time-1.csv", "cutoff")[-1])
        self.assertEqual(end, 12)
        self.assertAlmostEqual(mean, statistics.mean(errors))
        self.assertAlmostEqual(high - mean, statistics.stdev(errors))

        self.pco("report", "s.db", "-o", "s.html", "--baseline", "coupling=0.5")
        self.assertIn("minus the one with coupling=0.5", self.words("s.html"))

    def test_a_rule_keeps_its_colour(self):
        self.report(*SMALL, "--vary", "rule=cutoff,conventional,tsp18", "--runs", 1)
        self.pco("run", *SMALL, *settings(rule="conventional"), "--engine", "native",
                 "--figures", "run")
        for name in ("run/arc", "run/phases", "figures/error-over-time", "figures/mean-error"):
            self.assertIn('stroke="#e69f00"', (self.folder / f"{name}.svg").read_text())
        self.assertIn("tsp18 (reconstruction)", self.figures("figures")["error-over-time"])

    def test_two_numbers_give_heat_maps(self):
        self.report(*SMALL, "--vary", "coupling=0.5,0.9", "--runs", 2, *settings(tolerance="1us"),
                    "--vary", "delay=0,uniform:0:1ms,uniform:0:20ms")
        cells = {(row["greatest delay (ms)"], row["coupling"]): row["Synchronized (% of runs)"]
                 for row in self.rows("figures/map-synchronized.csv")}
        self.assertEqual(cells, {(delay, coupling): "100" if delay == "0" else "0"
                                 for delay in ("0", "1", "20") for coupling in ("0.5", "0.9")})

    def test_one_run_of_one_cell_that_never_synchronizes(self):
        words = self.report(*SMALL, *settings(coupling=0.001), "--runs", 1)
        self.assertIn("A study of one scenario", words)
        self.assertEqual(set(self.figures("figures")), {"error-over-time", "error-over-time-log"})

    def test_a_winner_that_lost_its_period_is_no_good_news(self):
        words = self.report("deployments/paper/four-colluding.xml", *settings(attack="burst"),
                            "--vary", "coupling=0.3,1", "--runs", 5)
        for coupling in ("0.3", "1"):
            periods = self.runs("period_ratio", coupling=coupling)
            self.assertGreater(abs(statistics.median(periods) - 1), 0.01)
        self.assertIn("But no choice keeps its period", words)
        self.assertIn('class="answer bad"', (self.folder / "s.html").read_text())
        self.assertNotIn("rank last", words)

    def test_skipped_cells_and_silent_attackers(self):
        words = self.report(*SMALL, "--vary", "rule=sisa,cutoff", "--runs", 2,
                            *settings(attackers=1, attack="solo", phase=1, **{"sisa.tmax": "0.4T"}))
        self.assertIn("Skipped the runs in rule=sisa", words)
        self.assertIn("In 2 runs the attackers found no opening", words)
        self.assertIn("synchronized", self.figures("figures"))

    def test_a_name_stays_text(self):
        self.write("odd.csv", ODD_POSITIONS)
        self.report("--platform", "odd.csv", *settings(range=16, periods=2), "--runs", 2,
                    "--vary", f"attackers={ODD_NAME},b")
        self.assertNotIn("<b>&", (self.folder / "s.html").read_text())
        self.assertIn(ODD_NAME, self.figures("figures")["pulses"])

    def test_a_study_that_is_still_running(self):
        study = self.start("study", *SMALL, "--vary", "coupling=0.3,0.6", "--vary", "loss=0,0.1",
                           "--runs", 10_000_000, "--jobs", 1, "--store", "s.db")
        while self.start("report", "s.db", "-o", "s.html", "--figures", "figures").wait() != 0:
            self.assertIsNone(study.poll())
            time.sleep(0.05)
        study.terminate()
        study.wait()
        self.assertRegex(self.words("s.html"), "unfinished: it has .* of its 40,000,000")

    def test_mistakes(self):
        self.write("notes.txt", "not a store\n" * 100)
        self.refused("report", "notes.txt", "-o", "s.html", saying="notes.txt")
        self.refused("report", "missing.db", "-o", "s.html", saying="missing.db")
        self.pco("study", *SMALL, "--runs", 1, "--store", "s.db")
        self.refused("report", "s.db", saying="-o FILE.html")
        self.refused("report", "s.db", "-o", "s.db", saying="overwrite")
        self.refused("report", "s.db", "-o", "s.html", "--baseline", "rule=ms", saying="rule")
        self.assertEqual(self.files(), ["notes.txt", "s.db"])


class Paper(PageCase):
    def test_main_job(self):
        claims = self.json("paper", "-o", "out/paper", "--runs", 4)["claims"]
        outcomes = {claim["name"]: claim["outcome"] for claim in claims}
        measured = {claim["name"]: claim["measured"] for claim in claims}
        self.assertEqual(len(outcomes), len(claims))
        for name in ("no-attack", "four-solo", "four-colluding", "two-colluding",
                     "compare-four-solo", "compare-two-colluding"):
            for claim in (name, f"local-{name}"):
                was_silent = "sent a pulse in 0 of" in measured[claim]
                self.assertEqual(outcomes[claim], "inconclusive" if was_silent else "reproduced")
        self.assertEqual(outcomes["compare-four-solo-conventional"], "reproduced")
        self.assertEqual({name for name in outcomes if outcomes[name] == "not reproduced"},
                         {"local-guarantee", "delay", "local-delay"})
        self.assertEqual([outcomes[name] for name in outcomes if name.endswith("reconstructed")],
                         ["inconclusive"] * 4)

        words = self.words("out/paper/index.html")
        for claim in claims:
            for part in ("statement", "criterion", "measured"):
                self.assertIn(" ".join(claim[part].split()), words)
        for expected in ("The network is our reading", "rests on 4 runs", "delay-scope = pulse",
                         "delay-scope = delivery", "attack = burst", "attack = random",
                         "inflates a sampled error", "pco paper -o out/paper --runs 4",
                         "2 rad at the start, and 2 rad after 30 periods"):
            self.assertIn(expected, words)
        self.assertEqual(len(self.figures("out/paper/figures")), words.count("Figure "))
        self.assertIn("out/paper/figures/compare-four-solo-error.svg", self.files())

    def test_mistakes(self):
        self.write("taken", "mine")
        self.refused("paper", saying="--output")
        self.refused("paper", "-o", "taken", saying="taken")
        self.refused("paper", "-o", "paper", "--runs", 0, saying="--runs")
        self.assertEqual(self.files(), ["taken"])
