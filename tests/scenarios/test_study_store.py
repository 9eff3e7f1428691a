"""Resuming, extending, merging and replaying: results never depend on how they were got."""

import shutil

from harness import settings
from studies import FRAGILE, SMALL, SWEEP, StudyCase, deployment, habits

PAIR = "from,to\n1,2\n"
TRIANGLE = "from,to\n1,2\n2,3\n3,1\n"


class SameResults(StudyCase):
    def setUp(self):
        super().setUp()
        self.study("whole.db", *SWEEP, "--runs", 50, "--jobs", 1)

    def shard(self, part, runs=50):
        name = f"{part.replace('/', '-of-')}.db"
        self.study(name, *SWEEP, "--runs", runs, "--shard", part)
        return name

    def test_three_jobs(self):
        self.study("s.db", *SWEEP, "--runs", 50, "--jobs", 3)
        self.assert_same_output("s.db", "whole.db")

    def test_begun_on_simgrid(self):
        self.study("s.db", *SWEEP, "--runs", 1, "--engine", "simgrid")
        self.study("s.db", *SWEEP, "--runs", 50)
        self.assert_same_results("s.db", "whole.db")

    def test_extended_in_any_order(self):
        self.study("s.db", *SMALL, "--vary", "rule=tsp18", "--vary", "coupling=0.6", "--runs", 20)
        self.study("s.db", *SMALL, "--vary", "coupling=0.60,0.3", "--vary",
                   "rule=tsp18,conventional", "--runs", 50, *settings(seed=1))
        self.assert_same_output("s.db", "whole.db")

    def test_merged_shards(self):
        shards = [self.shard(part) for part in ("3/3", "1/3", "2/3")]
        self.assertEqual({int(row["run"]) % 3 for row in self.table("1-of-3.db")}, {1})
        self.assertIn("unfinished", self.pco("results", "1-of-3.db").stdout)
        self.assertIn("200 of the study's 200", self.pco("merge", *shards, "-o", "s.db").stdout)
        self.assert_same_output("s.db", "whole.db")

    def test_merging_again_counts_each_run_once(self):
        shards = [self.shard("0/2", runs=20), self.shard("1/2")]
        self.assertIn("60 missing", self.pco("merge", *shards, shards[0], "-o", "s.db").stderr)
        self.shard("0/2")
        self.pco("merge", *shards, "-o", "s.db")
        self.pco("merge", "s.db", shards[0], "-o", "s.db")
        self.assert_same_results("s.db", "whole.db")

    def test_a_study_fills_in_a_shard(self):
        self.study(self.shard("2/3"), *SWEEP, "--runs", 50)
        self.assert_same_results("2-of-3.db", "whole.db")

    def test_merges_that_are_refused(self):
        self.study("other.db", *SWEEP, "--runs", 1, *settings(seed=2))
        self.refused("merge", "whole.db", "other.db", "-o", "s.db", saying=["seed", "other.db"])
        self.refused("merge", self.shard("0/2"), self.shard("0/3"), "-o", "s.db", saying="overlap")
        self.assertNotIn("s.db", self.files())
        self.refused_untouched("whole.db", "merge", "other.db", "-o", "whole.db", saying="seed")


class Resume(StudyCase):
    def test_only_missing_runs_are_done(self):
        arguments = ["--platform", "complete:1", "--plugin", FRAGILE, *settings(rule="fragile")]
        for runs, started in [(10, 10), (10, 10), (4, 10), (25, 25)]:
            self.study("s.db", *arguments, "--runs", runs, env=habits(log="log"))
            self.assertEqual((self.folder / "log").stat().st_size, started)
            self.assertEqual(self.stored_runs("s.db"), started)

    def test_from_another_folder(self):
        self.write("a/net.csv", PAIR)
        self.write("a/curve.csv", "phase,shift\n0,0\n1T,0.1T\n")
        self.write("a/s.xml", deployment(platform="net.csv", table_points="curve.csv", runs=2))
        self.study("s.db", "a/s.xml", "--vary", "rule=cutoff")
        self.study("p.db", "--vary", "platform=a/net.csv", "--baseline", "a/net.csv", "--runs", 2)
        moved = (self.folder / "a").rename(self.folder / "b")
        self.study("../s.db", "s.xml", "--vary", "rule=table", cwd=moved)
        self.study("../p.db", "--vary", "platform=net.csv", "--baseline", "net.csv", "--runs", 3,
                   cwd=moved)
        self.assertEqual([row["platform"] for row in self.table("p.db")], ["a/net.csv"] * 3)
        shutil.rmtree(moved)
        for row in self.json("results", "s.db")[1::2]:
            replayed = self.json("replay", "s.db", "--cell", row["rule"], "--run", row["run"])
            self.assertEqual(replayed["mean_error"], row["mean_error"])

    def test_other_inputs_are_refused_by_name(self):
        usual = ["--platform", "complete:3", "--variant", "v:drift=1", "--vary", "rule=cutoff"]
        self.study("s.db", *usual, "--runs", 1)
        self.write("s.xml", deployment(platform="complete:3"))
        for arguments, words in [
            ([*usual, *settings(coupling=0.2)], ["coupling", "'0.1'", "'0.2'"]),
            ([*usual, *settings(attackers=1)], "attackers"),
            ([*usual, "--vary", "seed=1,2"], "seed"),
            ([*usual, "--plugin", FRAGILE], "fragile.so"),
            (["s.xml", *usual], "deployment"),
            (usual[:4], "rule"),
            (["--platform", "complete:4", *usual[2:]], "platform"),
            ([*usual[:3], "v:drift=2", *usual[4:]], "variant differs: v"),
        ]:
            self.refused_untouched("s.db", "study", *arguments, "--store", "s.db", saying=words)

    def test_edited_files_are_refused_by_name(self):
        own = ('<actor host="1" function="oscillator"><prop id="rule" value="table"/>'
               '<prop id="table.points" value="curve.csv"/></actor>')
        files = {"net.csv": PAIR, "curve.csv": "phase,shift\n0,0\n1T,0.1T\n",
                 "s.xml": deployment(own, platform="net.csv", runs=1)}
        for name, content in files.items():
            self.write(name, content)
        for store, arguments in [("s.db", []), ("p.db", ["--vary", "platform=net.csv"])]:
            self.study(store, "s.xml", *arguments)
            for name, content in files.items():
                self.write(name, content + "\n")
                self.refused_untouched(store, "study", "s.xml", *arguments, "--store", store,
                                       saying=name)
                self.write(name, content)

    def test_a_rebuilt_plugin_is_refused_and_a_moved_one_is_not(self):
        arguments = [*SMALL, *settings(rule="fragile"), "--runs", 2, "--plugin"]
        self.study("s.db", *arguments, FRAGILE)
        self.study("s.db", *arguments, self.write("moved.so", FRAGILE.read_bytes()))
        self.pco("replay", "s.db", "--run", 1, "--plugin", "moved.so")
        self.write("moved.so", FRAGILE.read_bytes() + b"\0")
        self.refused_untouched("s.db", "study", *arguments, "moved.so", "--store", "s.db",
                               saying="moved.so")
        self.refused("replay", "s.db", "--run", 1, "--plugin", "moved.so", saying="rebuilt")
        self.refused("replay", "s.db", "--run", 1, saying="fragile.so")

    def test_what_is_no_store_of_ours_is_left_untouched(self):
        self.study("good.db", *SMALL, "--runs", 1)
        whole = (self.folder / "good.db").read_bytes()
        self.write("newer.db", whole)
        self.sql("newer.db", "PRAGMA user_version = 99")
        self.sql("foreign.db", "CREATE TABLE runs (x)")
        self.write("notes.txt", "a year of notes\n" * 100)
        self.write("byte.txt", "\n")
        self.write("cut.db", whole[:len(whole) // 2])
        for name, words in [("newer.db", "newer version"), ("foreign.db", "not a pco store"),
                            ("notes.txt", "not a pco store"), ("byte.txt", "not a pco store"),
                            ("cut.db", "damaged")]:
            for command in (["study", *SMALL, "--store", name], ["results", name]):
                self.refused_untouched(name, *command, saying=[name, words])
        self.refused_untouched("newer.db", "merge", "good.db", "-o", "newer.db", saying="newer")

    def test_another_version_reads_a_store_but_adds_no_runs(self):
        self.study("s.db", *SMALL, "--runs", 1)
        self.sql("s.db", "UPDATE inputs SET value = '99.0.0' WHERE kind = 'version'")
        self.refused_untouched("s.db", "study", *SMALL, "--store", "s.db", saying="99.0.0")
        self.assertIn("99.0.0", self.pco("replay", "s.db", "--run", 0).stderr)

    def test_names_that_sqlite_takes_for_its_own(self):
        for name in (":memory:", "file:s.db?mode=memory"):
            self.study(name, *SMALL, "--runs", 2)
            self.assertEqual(len(self.table(name)), 2)


class Replay(StudyCase):
    def test_a_run_replays_on_either_engine_without_its_files(self):
        network = self.write("net.csv", TRIANGLE)
        scenario = ["--platform", "net.csv", *settings(periods=5, delay="uniform:0:0.1T")]
        self.study("s.db", *scenario, "--vary", "coupling=0.3,0.6", "--runs", 4)
        alone = self.json("run", *scenario, *settings(coupling=0.6, run=3), "--trace", "run.csv")
        network.unlink()
        for engine in ("simgrid", "native"):
            replayed = self.json("replay", "s.db", "--cell", "coupling=0.6", "--run", 3,
                                 "--engine", engine, "--trace", "replay.csv")
            self.assertEqual(replayed, alone)
            self.assertEqual(self.rows("replay.csv"), self.rows("run.csv"))

    def test_the_cell_must_be_clear(self):
        self.study("s.db", *SWEEP, "--runs", 1)
        self.refused("replay", "s.db", "--run", 0, "--cell", "rule=tsp18", saying="several cells")
        self.refused("replay", "s.db", "--run", 0, "--cell", "coupling=0.5", saying="'0.3', '0.6'")
        self.refused("replay", "s.db", "--run", 0, "--cell", "rul=tsp18", saying="'rule'")
