"""Every version opens the stores of all earlier ones whole. tests/study/keep-store wrote them."""

import statistics

from harness import ROOT
from studies import StudyCase

STORES = sorted((ROOT / "tests" / "study" / "stores").glob("*.db"))
FIELDS = ["run", "nodes", "degree", "verdict", "sync_time", "arc", "peak_arc", "error",
          "mean_error", "period_ratio", "pulses", "deliveries", "attack_pulses", "alarms",
          "attackers_found_no_opening"]


class Kept(StudyCase):
    def stores(self):
        self.assertIn("1.0.0.db", [store.name for store in STORES])
        return [self.write(store.name, store.read_bytes()).name for store in STORES]

    def assert_view(self, store, view, fields, *options):
        fields = ["variant", "delay", *fields]
        expected = self.sql(store, f"SELECT {', '.join(fields)} FROM {view} ORDER BY 1, 2, 3")
        self.assertGreater(len(expected), 0)
        self.assertEqual([tuple(row[name] for name in fields)
                          for row in self.json("results", store, *options)], expected)

    def test_rows_and_the_error_over_time(self):
        for store in self.stores():
            self.assert_view(store, "results", FIELDS)
            self.assert_view(store, "curves", ["time", "runs", "mean", "deviation"], "--over-time")

    def test_cells(self):
        for store in self.stores():
            cells = self.json("results", store, "--summary")
            self.assertEqual([(cell["runs"], cell["mean_error_pairs"]) for cell in cells],
                             [(12, 12), (0, 0), (12, 0), (12, 0)])
            self.assertIn("never listen", cells[1]["skipped"])
            self.assertTrue(cells[0]["reconstruction"])
            self.assertAlmostEqual(cells[3]["mean_error_mean"], statistics.fmean(
                row["mean_error"] for row in self.json("results", store)[-12:]))

    def test_runs_replay(self):
        for store in self.stores():
            for row in self.json("results", store)[11::12]:
                replayed = self.json("replay", store, "--cell", f"variant={row['variant']}",
                                     "--cell", f"delay={row['delay']}", "--run", row["run"])
                for name in FIELDS[1:]:
                    self.assertEqual(replayed[name], row[name], f"{store}: {name}")

    def test_merging_loses_nothing(self):
        for store in self.stores():
            self.pco("merge", store, "-o", f"merged-{store}")
            self.assert_same_output(store, f"merged-{store}")
