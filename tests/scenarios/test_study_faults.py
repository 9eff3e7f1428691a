"""Kills, full disks, crashes and company: finished work is never lost."""

import os
import resource
import signal
import time

from harness import settings
from studies import FRAGILE, WITH_FRAGILE, StudyCase, habits

STUDY = [*WITH_FRAGILE, "--vary", "coupling=0.3,0.6", "--runs", 1000, "--jobs", 2]


class Interrupted(StudyCase):
    def start_slowly(self, **more):
        return self.start("study", *STUDY, "--store", "s.db", env=habits(pause=4000, **more),
                          start_new_session=True)

    def assert_resumes(self):
        self.assert_sound("s.db")
        self.assertLess(self.stored_runs("s.db"), 2000)
        self.study("s.db", *STUDY)
        self.study("unbroken.db", *STUDY)
        self.assert_same_results("s.db", "unbroken.db")
        self.assertEqual([name for name in self.files() if "s.db" in name], ["s.db"])

    def test_killed_at_any_moment(self):
        for seconds in (0, 0.01, 0.02, 0.03, 0.04, 0.06, 0.09, 0.15, 0.55, 0.6, 1.1):
            process = self.start_slowly()
            time.sleep(seconds)
            process.kill()
            self.assert_none_lingers(process)
            self.assert_sound("s.db")
        self.assert_resumes()

    def test_a_kill_loses_at_most_two_seconds(self):
        log = self.write("log", "")
        process = self.start_slowly(log="log")
        self.wait_until(lambda: log.stat().st_size > 100)
        begun = log.stat().st_size // 4
        time.sleep(2)
        process.kill()
        self.assert_none_lingers(process)
        self.assertGreaterEqual(len(self.table("s.db")), begun)

    def test_signals_to_the_whole_group(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            before = self.stored_runs("s.db")
            process = self.start_slowly()
            self.wait_until(lambda: self.stored_runs("s.db") > before)
            os.killpg(process.pid, number)
            self.assert_none_lingers(process)
            self.assertEqual(process.returncode, -number)
            self.assertIn(f"s.db has {self.stored_runs('s.db')} of the 2000 runs",
                          process.stderr.read())
            self.assertEqual(self.sql("s.db", "SELECT * FROM failures"), [])
        self.assert_resumes()

    def test_a_run_that_never_ends_can_be_interrupted(self):
        process = self.start("study", *STUDY, "--store", "s.db", env=habits(pause=10**9))
        self.wait_until(lambda: len(self.processes_in_folder()) == 3)
        process.send_signal(signal.SIGINT)
        self.assert_none_lingers(process)

    def test_out_of_space(self):
        self.study("s.db", *STUDY[:-4], "--runs", 100)
        for store, kibibytes in [("new.db", 8), ("s.db", 160)]:
            done = self.study(store, *STUDY, status=1, preexec_fn=lambda: resource.setrlimit(
                resource.RLIMIT_FSIZE, (kibibytes * 1024, kibibytes * 1024)))
            self.assertRegex(done.stderr, f"{store}: .*full")
            self.assertEqual(self.processes_in_folder(), [])
            self.assert_sound(store)
        self.assertGreaterEqual(self.stored_runs("s.db"), 200)
        self.assert_resumes()
        self.study("new.db", *STUDY)
        self.assert_same_results("new.db", "unbroken.db")

    def test_company(self):
        process = self.start_slowly()
        self.wait_until(lambda: self.stored_runs("s.db") > 0)
        self.assertIn("in use by another study", self.study("s.db", *STUDY, status=1).stderr)
        self.assertIn("unfinished", self.pco("results", "s.db").stdout)

        # Nobody reads this one's output, so it holds the store open.
        reader = self.start("results", "s.db", "--json", "--over-time", pipesize=4096)
        reader.stdout.read(1)
        before = self.stored_runs("s.db")
        self.wait_until(lambda: self.stored_runs("s.db") > before)
        self.assertIsNone(reader.poll())
        process.kill()
        reader.kill()
        self.assert_none_lingers(process)
        self.assert_resumes()


class Crashes(StudyCase):
    ALONE = ["--platform", "complete:1", "--plugin", FRAGILE, *settings(periods=1, window=1),
             "--vary", "rule=conventional,fragile,tsp18"]

    def test_a_crash_fails_its_run_and_no_other(self):
        failed = self.study("s.db", *self.ALONE, "--runs", 200, env=habits(crash=0.02), status=1)
        done = {int(row["run"]) for row in self.table("s.db") if row["rule"] == "fragile"}
        missing = sorted(set(range(200)) - done)
        self.assert_between(len(missing), 2, 19)
        self.assertEqual(self.stored_runs("s.db"), 600 - len(missing))
        self.assertRegex(failed.stderr, f"cell rule=fragile: run {missing[0]} failed: "
                                        "the rule 'fragile'.* crashed in its callback 'start'")
        self.assertIn(f"{len(missing)} runs failed in rule=fragile", failed.stdout)
        for run, crashes in [(missing[-1], True), (max(done), False)]:
            self.pco("replay", "s.db", "--cell", "fragile", "--run", run, "--plugin", FRAGILE,
                     "--trace", "t.csv")
            self.assertEqual(float(self.rows("t.csv")[0]["phase"]) < 0.02 * 6.2832, crashes)

        self.study("s.db", *self.ALONE, "--runs", 200)
        self.study("unbroken.db", *self.ALONE, "--runs", 200)
        self.assert_same_results("s.db", "unbroken.db")

    def test_a_cell_that_always_fails_is_given_up(self):
        failed = self.study("s.db", *self.ALONE, "--runs", 500, env=habits(exit=1), status=1)
        self.assertIn("rule=fragile: run 0 failed", failed.stderr)
        cells = self.json("results", "s.db", "--summary")
        self.assertEqual([cell["runs"] for cell in cells], [500, 0, 500])
        self.assertLess(cells[1]["failed_runs"], 500)

    def test_a_cell_that_fails_slowly_is_given_up_sooner(self):
        self.study("s.db", *WITH_FRAGILE, "--jobs", 2, env=habits(pause=1500000, exit=1), status=1)
        self.assert_between(len(self.sql("s.db", "SELECT * FROM failures")), 3, 12)

    def test_a_cell_that_often_fails_is_not_given_up(self):
        study = [*self.ALONE, "--runs", 400]
        self.study("s.db", *study, env=habits(exit=0.25), status=1)
        fragile = self.json("results", "s.db", "--summary")[1]
        self.assertGreater(fragile["failed_runs"], 40)
        self.assertEqual(fragile["runs"] + fragile["failed_runs"], 400)

    def test_a_crash_on_simgrid(self):
        failed = self.study("s.db", *self.ALONE, "--runs", 1, "--engine", "simgrid",
                            env=habits(crash=1), status=1)
        self.assertIn("rule=fragile: run 0 failed", failed.stderr)
        self.assertEqual(self.stored_runs("s.db"), 2)
