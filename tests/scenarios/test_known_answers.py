"""Figures that a separate implementation of docs/model.md measured on the paper's network."""

import csv
import io
import math
import statistics

from harness import PAPER, Case, settings

SEED = 1
ROUNDING = 0.005  # the known times have two decimals


class Runs(Case):
    def runs(self, deployment, count, **attributes):
        """One row for each of `count` runs. `where` tells how to repeat a row."""
        store = self.folder / f"{len(self.files())}.db"
        scenario = [PAPER / deployment, *settings(seed=SEED, **attributes)]
        self.pco("study", *scenario, "--runs", count, "--jobs", 1, "--store", store)
        rows = list(csv.DictReader(io.StringIO(self.pco("results", store, "--csv").stdout)))
        self.assertEqual(len(rows), count)
        for row in rows:
            row["where"] = f"in pco run {' '.join(map(str, scenario))} --set run={row['run']}"
        return rows

    def assert_all(self, rows, verdict, **bounds):
        for row in rows:
            self.assertEqual((row["verdict"], row["alarms"]), (verdict, "0"), row["where"])
            for field, (low, high) in bounds.items():
                self.assert_between(float(row[field]), low, high, f"{field} {row['where']}")

    def assert_mean(self, rows, field, low, high):
        mean = statistics.mean(float(row[field]) for row in rows)
        self.assert_between(mean, low, high, f"mean {field}, from the first {rows[0]['where']}")


class NoAttack(Runs):
    def test_periods_to_synchronize(self):
        known = {
            "cutoff": {0.1: (9.00, 0.46), 0.3: (3.60, 0.07), 0.6: (2.57, 0.03), 1: (1.55, 0.08)},
            "conventional": {0.1: (6.02, 0.48), 0.3: (1.55, 0.02), 0.6: (0.53, 0.01),
                             1: (0.51, 0.01)},
        }
        for rule, by_coupling in known.items():
            for coupling, (mean, deviation) in by_coupling.items():
                with self.subTest(rule=rule, coupling=coupling, seed=SEED):
                    rows = self.runs("no-attack.xml", 200, rule=rule, coupling=coupling,
                                     periods=math.ceil(mean) + 4, window=2)
                    self.assert_all(rows, "synchronized", period_ratio=(1 - 1e-9, 1 + 1e-9))
                    # Four standard errors of the difference between two means of 200 runs.
                    margin = 4 * deviation * math.sqrt(2 / 200) + ROUNDING
                    self.assert_mean(rows, "sync_time", mean - margin, mean + margin)
                    self.assert_spread([float(row["sync_time"]) for row in rows], deviation)

    def assert_spread(self, times, deviation):
        """Times cluster a whole period apart. Where nearly all share one cluster, a single run in
        another adds 0.07 to the deviation of 200, so those runs are counted on their own."""
        if deviation > 0.25:
            self.assert_between(statistics.stdev(times), 0.85 * deviation, 1.15 * deviation)
            return
        median = statistics.median(times)
        usual = [time for time in times if abs(time - median) < 0.5]
        self.assertGreaterEqual(len(usual), 0.95 * len(times))
        self.assert_between(statistics.stdev(usual), ROUNDING, 1.3 * deviation + ROUNDING)


class Attacks(Runs):
    def test_four_solo_attackers_seldom_find_an_opening(self):
        rows = self.runs("four-solo.xml", 60)
        self.assert_all(rows, "synchronized")
        self.assert_mean(rows, "sync_time", 8.4, 9.0)
        self.assert_mean(rows, "attack_pulses", 1, 3)
        silent = sum(row["attack_pulses"] == "0" for row in rows) / len(rows)
        self.assert_between(silent, 0.45, 0.75, f"seed {SEED}")

    def test_four_colluders_prevent_synchronization(self):
        rows = self.runs("four-colluding.xml", 10)
        self.assert_all(rows, "not-synchronized", peak_arc=(0.16, 0.20),
                        period_ratio=(0.972, 0.982))

    def test_two_colluders_do_not(self):
        for attack in ("colluding", "burst"):
            with self.subTest(attack=attack):
                self.assert_all(self.runs("two-colluding.xml", 10, attack=attack), "synchronized")

    def test_mechanism_2(self):
        self.assert_all(self.runs("local-four-solo.xml", 10), "synchronized")
        self.assert_all(self.runs("local-four-colluding.xml", 10), "not-synchronized")

    def test_four_bursts_spread_the_phases(self):
        rows = self.runs("four-colluding.xml", 10, attack="burst", coupling=0.3)
        self.assert_all(rows, "not-synchronized", peak_arc=(0.448, 0.458),
                        period_ratio=(0.926, 0.930))

    def test_four_bursts_at_full_coupling_set_the_period(self):
        rows = self.runs("four-colluding.xml", 10, attack="burst", coupling=1)
        self.assert_all(rows, "off-period", period_ratio=(0.759, 0.761))

    def test_loss_hides_two_volleys_that_set_the_period(self):
        """Four pulses pass the cut-off as those of four bursts do, so the period is the wait."""
        def alarms(loss):
            rows = self.runs("two-colluding.xml", 10, attack="volley", coupling=1, periods=40,
                             period="1s", delay="uniform:0:60us", drift="uniform:-40:40", loss=loss)
            for row in rows:
                self.assertEqual(row["verdict"], "off-period", row["where"])
                self.assert_between(float(row["period_ratio"]), 0.799, 0.801, row["where"])
            return statistics.fmean(int(row["alarms"]) for row in rows)
        self.assertLess(alarms(0.2), alarms(0) / 50)

    def test_the_cutoff_survives_where_the_conventional_rule_fails(self):
        for deployment in ("compare-four-solo.xml", "compare-two-colluding.xml"):
            with self.subTest(deployment=deployment):
                rows = self.runs(deployment, 10)
                self.assert_all(rows, "synchronized")
                self.assert_mean(rows, "sync_time", 3.5, 3.7)
                self.assert_all(self.runs(deployment, 10, rule="conventional"), "not-synchronized")


class Delay(Runs):
    def test_mean_error_within_a_tenth_and_a_longer_period(self):
        known = {("delivery", 0.3): (0.185, 0.120), ("delivery", 0.6): (0.189, 0.106),
                 ("pulse", 0.3): (0.061, 0.034), ("pulse", 0.6): (0.064, 0.027)}
        for (scope, coupling), errors in known.items():
            for rule, error in zip(("cutoff", "conventional"), errors):
                with self.subTest(scope=scope, coupling=coupling, rule=rule):
                    rows = self.runs("delay.xml", 40, rule=rule, coupling=coupling,
                                     delay_scope=scope)
                    self.assert_mean(rows, "mean_error", 0.9 * error, 1.1 * error)
                    if (scope, coupling) == ("delivery", 0.3):
                        period = {"cutoff": 1.07, "conventional": 1.09}[rule]
                        self.assert_mean(rows, "period_ratio", period - 0.01, period + 0.01)


class TwoCliques(Case):
    def test_mechanism_2_is_stuck_inside_its_conditions(self):
        result = self.json("run", PAPER / "two-cliques.xml", "--trace", "events.csv")
        self.assertEqual((result["nodes"], result["degree"]), (26, 18))
        self.assertTrue(result["guarantee"]["applies"])
        self.assertEqual(result["verdict"], "not-synchronized")
        self.assertAlmostEqual(result["arc"], 2, places=9)
        self.assertAlmostEqual(result["peak_arc"], 2, places=9)

        # Node 1 hears the other clique at the phase 2 pi - 2. Lambda is 2, so two of the six
        # pulses have too few before them, and the 12 of its own clique make the rest too many.
        heard = [row for row in self.rows("events.csv") if row["node"] == "1"
                 and abs(float(row["phase"]) - (2 * math.pi - 2)) < 1e-9][-6:]
        self.assertEqual([row["event"] for row in heard], ["ignore"] * 6)
        tests = [row["reason"].split(":")[0] for row in heard]
        self.assertEqual(tests, ["lower test"] * 2 + ["upper test"] * 4)

    def test_it_stays_stuck(self):
        result = self.json("run", PAPER / "two-cliques.xml", "--engine", "native",
                           *settings(periods=2000))
        self.assertAlmostEqual(result["arc"], 2, places=9)

    def test_the_other_rules_synchronize(self):
        for rule, periods in (("cutoff", 16.81), ("conventional", 11.79)):
            with self.subTest(rule=rule):
                result = self.json("run", PAPER / "two-cliques.xml", "--engine", "native",
                                   *settings(rule=rule))
                self.assertAlmostEqual(result["sync_time"], periods, delta=ROUNDING)

    def test_a_divisor_of_12_mends_this_case(self):
        result = self.json("run", PAPER / "two-cliques.xml", "--engine", "native",
                           "--set", "cutoff-local.divisor=12")
        self.assertEqual(result["verdict"], "synchronized")
