"""Every version opens the stores of all earlier ones whole. tests/study/keep-store wrote them.
Those in stores/special/ are of 1.1.0, and hold the commands that made them."""

import statistics

from harness import BUILD, ROOT, settings
from studies import StudyCase

STORES = sorted((ROOT / "tests" / "study" / "stores").glob("*.db"))
SPECIAL = ROOT / "tests" / "study" / "stores" / "special"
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

    def test_it_takes_no_runs_that_are_judged_otherwise(self):
        self.refused_untouched("old.db", "study", *self.STUDY, "--runs", 14, "--store", "old.db",
                               saying=["pco 1.0.0 made the store", "name a new one"])

    def test_a_replay_that_does_not_repeat_fails(self):
        self.sql("old.db", "UPDATE runs SET pulses = pulses + 1 WHERE run = 3")
        done = self.pco("replay", "old.db", "--cell", "plain", "--cell", "delay=0", "--run", 3,
                        status=1)
        self.assertIn("pulses", done.stderr)


class Migration(StudyCase):
    def special(self, name):
        return self.write(name, (SPECIAL / name).read_bytes()).name

    def text(self, *arguments):
        return " ".join(self.pco(*arguments).stdout.split())

    def test_every_stored_value_stays_and_the_period_has_one_meaning(self):
        """Under delay byz20 beats several times in each cycle."""
        store = self.special("byz20.db")
        self.pco("merge", store, "-o", "merged.db")
        renamed = {"cycle_ratio": "period_ratio", "period_ratio": "beat_ratio"}
        names = [name for name, in self.sql(store, "SELECT name FROM pragma_table_info('results')")
                 if name not in ("cell", "coupling")]
        columns = ", ".join(f'"{name}"' for name in names)
        stored = self.sql(store, f"SELECT {columns} FROM results ORDER BY rule, coupling, run")
        for opened in (store, "merged.db"):
            rows = self.json("results", opened)
            self.assertEqual([tuple(row[renamed.get(name, name)] for name in names)
                              for row in rows], stored)
            self.assertAlmostEqual(rows[0]["period_ratio"], 1, delta=0.001)
            self.assertLess(rows[0]["beat_ratio"], 0.5)
            self.assertIn("pco 1.1.0 judged these runs", self.text("results", opened))

    def test_beats_that_are_no_cycles_are_no_moved_period(self):
        store = self.special("byz20.db")
        self.sql(store, "UPDATE runs SET verdict = 'off-period'")
        runs = self.json("results", store)
        self.assertEqual({(run["rule"], run["period_moved"]) for run in runs},
                         {("byz20", False), ("cutoff", True)})

    def test_a_replay_has_the_stored_verdict_and_takes_a_plugin_compiled_anew(self):
        store = self.special("byz20.db")
        replayed = self.json("replay", store, "--cell", "cutoff", "--cell", "0.5", "--run", 1,
                             "--plugin", BUILD / "tests" / "plugins" / "largest_jump.so")
        self.assertEqual([(replayed["verdict"], replayed["largest_jump"])], self.sql(
            store, "SELECT verdict, largest_jump FROM results"
                   " WHERE rule = 'cutoff' AND coupling = '0.5' AND run = 1"))
        self.assertEqual(replayed["verdict"], "not-synchronized")

    def test_a_replay_has_the_radio_that_was_stored(self):
        store = self.special("radio.db")
        fields = ["spread", "collisions", "pulses", "current_ma"]
        for variant in "plain", "preset", "own":
            replayed = self.json("replay", store, "--cell", variant, "--run", 1)
            self.assertEqual([tuple(replayed[name] for name in fields)], self.sql(
                store, f"SELECT {', '.join(fields)} FROM results"
                       f" WHERE variant = '{variant}' AND run = 1"))

    def test_runs_of_the_first_release_do_not_lose_for_having_no_spread(self):
        """This is 1.0.0.db, to which 1.1.0 added two runs in each cell."""
        store = self.special("resumed.db")
        self.pco("merge", store, "-o", "merged.db")
        for opened in (store, "merged.db"):
            text = self.text("results", opened, "--summary")
            self.assertIn("by mean error", text.lower())
            self.assertNotIn("by spread", text.lower())
            self.assertIn("In 36 runs there is no spread", text)
