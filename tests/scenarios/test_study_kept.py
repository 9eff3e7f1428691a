"""Every version opens the stores of all earlier ones whole. tests/study/keep-store wrote them."""

import statistics

from harness import ROOT, settings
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


class FirstRelease(StudyCase):
    """The study of stores/1.0.0.db, from the files inside it."""
    STUDY = ["study.xml", *settings(range=12), "--vary", "delay=0,uniform:0:0.1T"]

    def setUp(self):
        super().setUp()
        self.write("old.db", STORES[0].read_bytes())
        for path, contents in self.sql("old.db", "SELECT path, contents FROM command_files"
                                                 " JOIN files USING (sha256)"):
            self.write(path, contents)

    def test_reading_leaves_it_as_it_is_and_new_fields_empty(self):
        self.assertEqual({(row["spread"], row["order"]) for row in self.table("old.db")},
                         {("", "")})
        self.assertEqual((self.folder / "old.db").read_bytes(), STORES[0].read_bytes())

    def test_it_resumes_and_gains_the_new_columns(self):
        self.study("old.db", *self.STUDY, "--runs", 14)
        self.study("new.db", *self.STUDY, "--runs", 14)
        for query in (f"SELECT {', '.join(FIELDS)} FROM results", "SELECT * FROM curves",
                      'SELECT spread, "order" FROM results WHERE run >= 12'):
            self.assertCountEqual(*([row[-2:] if "curves" in query else row
                                     for row in self.sql(name, query)]
                                    for name in ("old.db", "new.db")))
        self.assertEqual(self.sql("old.db", 'SELECT run >= 12, count(*), count("order")'
                                            " FROM results GROUP BY 1"), [(0, 36, 0), (1, 6, 6)])

    def test_it_merges_with_a_new_store(self):
        self.study("new.db", *self.STUDY, "--runs", 14)
        self.pco("merge", "old.db", "new.db", "-o", "both.db")
        self.pco("merge", "new.db", "-o", "old.db")
        self.assertEqual([self.stored_runs(name) for name in ("both.db", "old.db")], [42, 42])

    def test_it_is_refused_if_its_runs_do_not_repeat(self):
        self.sql("old.db", "UPDATE runs SET pulses = pulses + 1 WHERE run = 3")
        self.refused_untouched("old.db", "study", *self.STUDY, "--store", "old.db",
                               saying=["run 3", "pulses"])

    def test_a_new_attribute_must_be_at_its_default(self):
        self.refused_untouched("old.db", "study", *self.STUDY, *settings(judge="spread"),
                               "--store", "old.db", saying="judge")
