"""Studies over ranks on this machine."""

import shutil
import subprocess
import unittest
from pathlib import Path

from harness import PCO, TIMEOUT_SECONDS
from studies import SWEEP, WITH_FRAGILE, StudyCase, habits


@unittest.skipUnless(shutil.which("mpirun") and PCO.with_name("pco-mpi").exists(), "MPI is absent")
class Ranks(StudyCase):
    def launch(self, *programs, **chosen):
        """Each program is a number of ranks, and then the arguments of `pco study`."""
        words = [word for count, *arguments in programs
                 for word in (":", "-np", count, PCO, "study", *arguments)][1:]
        # Open MPI never frees all of its memory.
        environment = {**habits(**chosen), "LSAN_OPTIONS": "detect_leaks=0"}
        process = self.enterContext(subprocess.Popen(
            ["mpirun", "--allow-run-as-root", "--oversubscribe", "--host", "localhost", "--mca",
             "btl", "self,vader", "--mca", "pml", "ob1", *map(str, words)],
            cwd=self.folder, env=environment, encoding="utf-8", stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE))
        self.addCleanup(process.terminate)
        return process

    def finish(self, process, status):
        out, errors = process.communicate(timeout=TIMEOUT_SECONDS)
        self.assertEqual(process.returncode, status, errors)
        return out, errors

    def test_three_ranks_give_the_same_bytes(self):
        out, _ = self.finish(self.launch([3, *SWEEP, "--runs", 200, "--store", "s.db"]), 0)
        self.assertEqual(out, self.study("one.db", *SWEEP, "--runs", 200, "--jobs", 1).stdout)
        self.assert_same_output("s.db", "one.db")

    def test_each_rank_has_a_worker_and_ends_with_the_job(self):
        study = [*WITH_FRAGILE, "--runs", 2000]
        process = self.launch([3, *study, "--store", "s.db"], pause=10000)
        self.wait_until(lambda: self.stored_runs("s.db") > 0)
        # The launcher, and for each rank pco, its relay and its worker.
        self.wait_until(lambda: len(self.processes_in_folder()) == 1 + 3 * 3, seconds=10)
        with_mpi = [pid for pid in self.processes_in_folder()
                    if "libmpi.so" in Path(f"/proc/{pid}/maps").read_text()]
        self.assertEqual([Path(f"/proc/{pid}/task/{pid}/children").read_text()
                          for pid in with_mpi], [""] * 3)
        process.terminate()
        self.assert_none_lingers(process)
        self.assert_sound("s.db")
        self.study("s.db", *study)
        self.study("one.db", *study)
        self.assert_same_results("s.db", "one.db")

    def test_crashes_fail_the_same_runs(self):
        study = [*WITH_FRAGILE, "--runs", 100]
        _, errors = self.finish(self.launch([2, *study, "--store", "s.db"], crash=0.01), 1)
        self.assertIn(self.study("one.db", *study, env=habits(crash=0.01), status=1).stderr, errors)
        self.assert_same_results("s.db", "one.db")

    def test_a_mistake_is_reported_once(self):
        _, errors = self.finish(self.launch([2, *SWEEP, "--vary", "loss=2"]), 2)
        self.assertEqual(errors.count("pco: error"), 1, errors)

    def test_a_mistake_on_one_rank_names_it(self):
        _, errors = self.finish(self.launch([1, *SWEEP], [1, "absent.xml"]), 2)
        self.assertIn("rank 1: absent.xml", errors)

    def test_a_mistake_on_rank_0_alone_ends_the_others(self):
        _, errors = self.finish(self.launch([1, "absent.xml"], [2, *SWEEP]), 2)
        self.assertEqual(errors.count("pco: error: absent.xml"), 1, errors)

    def test_ranks_must_have_the_same_inputs(self):
        _, errors = self.finish(self.launch([1, *SWEEP], [1, *SWEEP, "--set", "seed=2"]), 2)
        self.assertIn("rank 1 has other", errors)

    def test_the_launcher_of_another_mpi_is_refused(self):
        alone = {**habits(), "PMI_SIZE": "2", "PMI_RANK": "1", "OMPI_MCA_btl": "self",
                 "OMPI_MCA_pml": "ob1", "OMPI_MCA_ess_singleton_isolated": "1",
                 "LSAN_OPTIONS": "detect_leaks=0"}
        self.assertIn("whole study", self.study("s.db", *SWEEP, env=alone, status=1).stderr)
        self.assertEqual(self.files(), [])

    def test_nothing_else_links_mpi(self):
        libraries = subprocess.run(["ldd", PCO], capture_output=True, text=True, check=True).stdout
        self.assertIn("libsqlite3", libraries)
        self.assertNotIn("libmpi", libraries)
