"""A copy of the program, with no SimGrid module or with a broken one."""

import json
import shutil
import subprocess

from harness import PAPER, PCO, ROOT, TIMEOUT_SECONDS, Case

CLUSTER = ROOT / "pco_module" / "examples" / "simgrid" / "slots-platform.xml"


class WithoutSimGrid(Case):
    def setUp(self):
        super().setUp()
        (self.folder / "bin").mkdir()
        self.copy = shutil.copy(PCO, self.folder / "bin")

    def bare(self, *arguments, status=0):
        done = subprocess.run([self.copy, *arguments], capture_output=True, encoding="utf-8",
                              timeout=TIMEOUT_SECONDS, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def test_run_gives_the_same_result_on_the_native_engine(self):
        done = self.bare("run", PAPER / "four-solo.xml", "--json")
        self.assertEqual(json.loads(done.stdout), self.json("run", PAPER / "four-solo.xml"))

    def test_the_engine_says_what_it_needs(self):
        done = self.bare("run", PAPER / "four-solo.xml", "--engine", "simgrid", status=1)
        self.assertIn("the simgrid engine needs SimGrid, and this pco was built without it; "
                      "use --engine native", done.stderr)

    def test_a_routed_platform_says_what_it_needs(self):
        self.assertIn("zones, clusters or routers needs SimGrid",
                      self.bare("check", "--platform", CLUSTER, status=1).stderr)

    def test_a_module_that_cannot_be_loaded_is_named(self):
        module = f"lib/pco-simgrid-{self.pco('--version').stdout.split()[1]}.so"
        self.write(module, "")
        done = self.bare("run", PAPER / "four-solo.xml", "--engine", "simgrid", status=1)
        self.assertRegex(done.stderr, f"cannot be loaded: .*{module}")
        self.bare("run", PAPER / "four-solo.xml")

    def test_a_study_refuses_the_engine_once_and_stores_nothing(self):
        done = self.bare("study", "--platform", "ring:5:2", "--engine", "simgrid",
                         "--store", self.folder / "s.db", status=1)
        self.assertEqual(done.stderr.count("needs SimGrid"), 1)
        self.assertEqual(self.files(), ["bin/pco"])

    def test_a_search_keeps_its_find(self):
        done = self.bare("falsify", "--set", "rule=conventional", "--degree", "1/2",
                         "--attackers", "1", "--budget", "200", "-o", self.folder / "found")
        self.assertIn("found/deployment.xml", self.files(), done.stdout)
