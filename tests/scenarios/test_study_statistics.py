"""The statistics, against Python's own and against means that are known."""

import math
import statistics

from harness import settings
from studies import SMALL, StudyCase

# The 0.975 quantiles of Student's t, by degrees of freedom, as printed in tables.
STUDENT = dict(enumerate([12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228,
                          2.201, 2.179, 2.160, 2.145, 2.131, 2.120, 2.110, 2.101, 2.093], 1))
DEAF_PAIR = ["--platform", "complete:2", *settings(loss=1, periods=2, window=2)]


class AgainstPython(StudyCase):
    def setUp(self):
        super().setUp()
        self.study("s.db", *SMALL, "--set", "rule=conventional",
                   *settings(judge="arc", period_tolerance=0.02),
                   "--vary", "coupling=0.17,0.18", "--runs", 20)
        self.cells = self.json("results", "s.db", "--summary", "--baseline", "coupling=0.17")
        runs = self.json("results", "s.db")
        self.runs = [runs[:20], runs[20:]]

    def assert_mean(self, cell, field, values):
        margin = STUDENT[len(values) - 1] * statistics.stdev(values) / math.sqrt(len(values))
        self.assertAlmostEqual(cell[field], statistics.fmean(values), places=12)
        for side, sign in (("_low", -1), ("_high", 1)):
            self.assertAlmostEqual(cell[field + side], cell[field] + sign * margin,
                                   delta=margin * 3e-4)

    def test_each_measure(self):
        for cell, runs in zip(self.cells, self.runs):
            self.assert_between(cell["synchronized"], 3, 19, "the test needs both kinds of run")
            self.assertEqual(cell["synchronized"] + cell["off_period"] + cell["not_synchronized"],
                             20)
            self.assertEqual(cell["sync_time_count"], cell["synchronized"])
            for name in ("sync_time", "error", "mean_error", "period_ratio", "pulses"):
                values = [run[name] for run in runs if run[name] is not None]
                self.assert_mean(cell, f"{name}_mean", values)
                cuts = statistics.quantiles(values, n=20, method="inclusive")
                expected = {"count": len(values), "deviation": statistics.stdev(values),
                            "min": min(values), "q05": cuts[0], "q25": cuts[4], "median": cuts[9],
                            "q75": cuts[14], "q95": cuts[18], "max": max(values)}
                for field, value in expected.items():
                    self.assertAlmostEqual(cell[f"{name}_{field}"], value, 12, f"{name}_{field}")

    def test_paired_differences(self):
        baseline, cell = self.cells
        self.assertIsNone(baseline["mean_error_difference"])
        self.assertAlmostEqual(cell["synchronized_difference"],
                               (cell["synchronized"] - baseline["synchronized"]) / 20)
        for name in ("sync_time", "mean_error"):
            gaps = [own[name] - other[name] for other, own in zip(*self.runs)
                    if None not in (own[name], other[name])]
            self.assertEqual(cell[f"{name}_pairs"], len(gaps))
            self.assert_mean(cell, f"{name}_difference", gaps)

    def test_the_error_over_time_agrees_with_the_rows(self):
        points = self.json("results", "s.db", "--over-time")[:129]
        self.assertEqual([point["time"] for point in points], [step / 16 for step in range(129)])
        errors = [run["error"] for run in self.runs[0]]
        self.assertAlmostEqual(points[-1]["mean"], statistics.fmean(errors), places=14)
        self.assertAlmostEqual(points[-1]["deviation"], statistics.stdev(errors), places=14)
        self.assertAlmostEqual(statistics.fmean(point["mean"] for point in points[32:]),
                               self.cells[0]["mean_error_mean"], places=10)


class KnownValues(StudyCase):
    def test_intervals_cover_the_truth(self):
        """Two phases that are uniform in [0, w) lie w/3 apart on average, and less than 1 apart
        with a chance of 1 - (1 - 1/w)^2."""
        self.study("s.db", *DEAF_PAIR, *settings(tolerance=1), "--vary", "seed=1..200", "--vary",
                   "phase=uniform:0:2,uniform:0:3", "--baseline", "phase=uniform:0:2", "--runs", 30)
        cells = self.json("results", "s.db", "--summary")[1::2]
        for field, truth in [("error_mean", 1), ("error_difference", 1 / 3),
                             ("synchronized_share", 5 / 9),
                             ("synchronized_difference", 5 / 9 - 3 / 4)]:
            covered = statistics.fmean(cell[f"{field}_low"] <= truth <= cell[f"{field}_high"]
                                       for cell in cells)
            self.assert_between(covered, 0.9, 0.99, field)

    def test_one_run_has_no_spread(self):
        cell, = self.json("study", *DEAF_PAIR, "--runs", 1)
        self.assertEqual(cell["error_mean"], cell["error_median"])
        self.assertEqual((cell["error_deviation"], cell["error_mean_low"], cell["sync_time_mean"]),
                         (None, None, None))
        self.assertNotIn("nan", self.pco("study", *DEAF_PAIR, "--runs", 1).stdout)

    def test_a_long_run_has_few_points_spread_over_the_period(self):
        self.study("s.db", "--platform", "complete:2", *settings(periods=2000), "--runs", 1)
        times = [point["time"] for point in self.json("results", "s.db", "--over-time")]
        self.assert_between(len(times), 500, 1025)
        self.assertGreater(times[-1], 1995)
        self.assertEqual(len({time % 1 for time in times}), 16)
