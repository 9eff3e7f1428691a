"""A stored result is what it claims to be, and anyone can read it."""

import contextlib
import os
import shutil
import sqlite3
import subprocess
import sys
import unittest

from harness import BUILD, PCO, settings
from studies import SMALL, SWEEP, WITH_FRAGILE, StudyCase, habits


class Results(StudyCase):
    def test_results_of_other_code_are_not_mixed(self):
        self.study("s.db", *SMALL, "--runs", 1)
        self.study("other.db", *SMALL, "--runs", 2)
        self.sql("s.db", "UPDATE inputs SET sha256 = 'edited' WHERE kind = 'code'")
        self.refused_untouched("s.db", "study", *SMALL, "--store", "s.db", saying="edited?")
        self.refused("merge", "s.db", "other.db", "-o", "both.db", saying="edited?")

    def test_a_replay_is_compared_with_every_stored_field(self):
        self.study("good.db", *SMALL, "--runs", 2)
        for field in ("degree", "attackers_found_no_opening", "order"):
            shutil.copy(self.folder / "good.db", self.folder / "s.db")
            self.sql("s.db", f'UPDATE runs SET "{field}" = "{field}" + 1 WHERE run = 1')
            self.pco("replay", "s.db", "--run", 0)
            failed = self.pco("replay", "s.db", "--run", 1, status=1)
            self.assertIn(f"its {field} is", failed.stderr)

    def test_a_run_that_does_not_suit_the_rule_is_stored_and_counted(self):
        for seed in (1, 2):
            study = ["--platform", "erdos-renyi:12:0.5",
                     *settings(rule="msr", seed=seed, periods=3)]
            self.study(f"{seed}.db", *study, "--runs", 200, "--jobs", 3)
            self.study(f"{seed}-parts.db", *study, "--runs", 70, "--jobs", 1)
            self.study(f"{seed}-parts.db", *study, "--runs", 200)
            self.assert_same_results(f"{seed}.db", f"{seed}-parts.db")
            again = self.study(f"{seed}.db", *study, "--runs", 200)
            self.assertIn("has 200 of the 200", again.stderr)
            unsuitable = [run for run, in self.sql(f"{seed}.db", "SELECT run FROM unsuitable")]
            self.assertGreater(len(unsuitable), 20)
            self.assertEqual(self.stored_runs(f"{seed}.db") + len(unsuitable), 200)
            cell, = self.json("results", f"{seed}.db", "--summary")
            self.assertEqual(cell["unsuitable_runs"], len(unsuitable))
            self.refused("run", *study, *settings(run=unsuitable[-1]), saying="cannot work")

    def test_a_storm_of_firings_is_stored_and_counted(self):
        self.study("s.db", "--platform", "grid:6x5", "--runs", 2,
                   *settings(rule="ms", range=50, delay="uniform:0:1ms"))
        self.assertEqual(self.sql("s.db", "SELECT storm, verdict, mean_error FROM runs"),
                         [(1, "not-synchronized", None)] * 2)
        self.assertEqual(self.json("results", "s.db", "--summary")[0]["storms"], 2)

    def test_the_measure_of_a_plugin_is_a_column_that_needs_no_plugin(self):
        scenario = [*SMALL, "--plugin", BUILD / "tests" / "plugins" / "largest_jump.so"]
        self.study("s.db", *scenario, "--runs", 3)
        self.pco("merge", "s.db", "-o", "merged.db")
        alone = self.json("run", *scenario, *settings(run=2), "--engine", "native")
        self.assertEqual(self.json("results", "merged.db")[2]["largest_jump"],
                         alone["largest_jump"])
        self.assertEqual(self.json("results", "merged.db", "--summary")[0]["largest_jump_count"], 3)
        self.pco("replay", "merged.db", "--run", 2, *scenario[-2:])

    def test_two_spellings_make_one_cell_in_order_of_size(self):
        self.study("s.db", *SMALL, "--vary", "latency=0.001,1ms,500µs", "--runs", 1)
        self.study("s.db", *SMALL, "--vary", "latency=1000us,0.7ms", "--runs", 1)
        self.assertEqual([row["latency"] for row in self.table("s.db")],
                         ["500µs", "0.7ms", "0.001"])

    def test_a_file_name_that_is_not_utf8_is_stored_as_text(self):
        name = os.fsdecode("café.csv".encode("latin-1"))
        self.write(name, "from,to\n1,2\n")
        for runs in (1, 2):
            self.study("s.db", "--vary", f"platform={name},complete:3", "--runs", runs,
                       errors="replace")
        with contextlib.closing(sqlite3.connect(self.folder / "s.db")) as connection:
            self.assertIn("caf\\xE9.csv", "".join(connection.iterdump()))
        self.assertEqual(self.stored_runs("s.db"), 4)
        self.assertEqual(self.json("replay", "s.db", "--cell", name, "--run", 1)["nodes"], 2)

    def test_deleted_rows_count_once_when_they_are_back(self):
        self.study("whole.db", *SWEEP, "--runs", 20)
        for command in (["study", *SWEEP, "--runs", 20, "--store"], ["merge", "whole.db", "-o"]):
            shutil.copy(self.folder / "whole.db", self.folder / "s.db")
            self.sql("s.db", "DELETE FROM runs WHERE run % 3 = 1 OR cell = 2")
            self.pco(*command, "s.db")
            self.assert_same_results("s.db", "whole.db")


class Readers(StudyCase):
    STUDY = [*WITH_FRAGILE, "--runs", 3000]

    def assert_readable_without_write_access(self, runs):
        """Root drops the capability to ignore a file's mode."""
        drop = ["setpriv", "--bounding-set=-dac_override"] if os.getuid() == 0 else []
        if drop and not shutil.which("setpriv"):
            raise unittest.SkipTest("setpriv is absent")
        for name in self.files():
            (self.folder / name).chmod(0o444)
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o755)
        done = subprocess.run([*drop, PCO, "results", "s.db", "--csv"], cwd=self.folder,
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertGreaterEqual(done.stdout.count("\n") - 1, runs)

    def die_after(self, script):
        subprocess.run([sys.executable, "-c", "import os, sqlite3; store = sqlite3.connect('s.db');"
                        f"store.executescript({script!r}); os._exit(0)"],
                       cwd=self.folder, check=True)

    def test_a_killed_study_leaves_no_log(self):
        process = self.start("study", *self.STUDY, "--store", "s.db", env=habits(pause=4000))
        self.wait_until(lambda: self.stored_runs("s.db") > 0)
        process.kill()
        self.assert_none_lingers(process)
        self.assertEqual((self.folder / "s.db").read_bytes()[18], 1, "2 stands for a log")
        self.assert_readable_without_write_access(1)

    def test_a_kill_in_the_middle_of_a_commit(self):
        self.study("s.db", *self.STUDY)
        self.die_after("PRAGMA cache_size = 1; BEGIN; DELETE FROM runs WHERE run > 0")
        self.assertIn("s.db-journal", self.files())
        self.assert_readable_without_write_access(3000)

    def test_the_log_of_the_first_release(self):
        self.study("s.db", *self.STUDY)
        self.die_after("PRAGMA journal_mode = WAL; UPDATE runs SET run = 3000 WHERE run = 0")
        (self.folder / "s.db-shm").unlink()
        self.assert_readable_without_write_access(3000)

    def test_a_slow_reader_does_not_hold_up_a_resume(self):
        self.study("s.db", *self.STUDY)
        reader = self.start("results", "s.db", "--csv")
        reader.stdout.read(1)
        self.study("s.db", *WITH_FRAGILE, "--runs", 3001)
        self.assertIsNone(reader.poll())

    def test_runs_go_on_while_another_program_reads(self):
        log = self.write("log", "")
        process = self.start("study", *self.STUDY, "--store", "s.db",
                             env=habits(pause=4000, log=log))
        self.wait_until(lambda: self.stored_runs("s.db") > 0)
        with contextlib.closing(sqlite3.connect(self.folder / "s.db")) as connection:
            connection.execute("BEGIN")
            seen, = connection.execute("SELECT count(*) FROM runs").fetchone()
            self.wait_until(lambda: log.stat().st_size > 4 * (seen + 200))
        self.wait_until(lambda: self.stored_runs("s.db") >= seen + 190)
        self.assertIsNone(process.poll())
