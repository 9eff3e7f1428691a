"""No public function crashes on NULL. The functions are those that the headers declare."""

import ctypes
import os
import re
import signal
import unittest
from ctypes import byref, c_double, c_int64, c_void_p

from harness import BUILD, ROOT, SANITIZED, Case

# It starts SimGrid, which belongs to the calling program.
LEFT_OUT = "pco_simgrid_register"

# A call that takes NULL for a default may then go on to a long job.
PATIENCE_SECONDS = 0.3


def public_functions():
    """Gives each name with the types of its parameters."""
    for header in sorted((ROOT / "pco_module" / "include" / "pco").glob("*.h")):
        text = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.S)
        for name, parameters in re.findall(r"^PCO_API [^;(]*?(\w+)\(([^;]*)\);", text, flags=re.M):
            types = [re.sub(r"\bconst\b|\w+\s*$|\s", "", each) for each in parameters.split(",")]
            if name != LEFT_OUT and "*" in parameters:
                yield name, types


@unittest.skipIf(SANITIZED, "Python cannot load a sanitized library")
class Null(Case):
    def returned(self, name, *arguments, library=None):
        function = (library or self.library)[name]
        function.restype = c_void_p
        return c_void_p(function(*arguments))

    def made(self, name, *arguments):
        handle = c_void_p()
        self.assertEqual(self.library[name](*arguments, byref(handle), None), 0, name)
        return handle

    def sound_arguments(self):
        """One of each type that is cheap to make. Any other handle is NULL."""
        scenario = self.returned("pco_scenario_new", None)
        self.library.pco_scenario_set(scenario, b"platform", b"complete:3", None)
        plan = self.made("pco_plan_new", scenario)
        simulation = self.made("pco_simulation_new", plan, 1)
        report = self.returned("pco_report_watch_run", plan, simulation)
        self.library.pco_simulation_run(simulation, None)
        study = self.made("pco_study_new", scenario)
        self.library.pco_study_set_runs(study, c_int64(2), None)
        return {
            "pco_registry*": self.returned("pco_registry_new"),
            "pco_topology*": self.returned("pco_topology_new"),
            "pco_scenario*": scenario,
            "pco_plan*": plan,
            "pco_simulation*": simulation,
            "pco_result*": self.returned("pco_simulation_result", simulation),
            "pco_field*": self.returned("pco_field_named", None, b"arc"),
            "pco_answer*": self.returned("pco_answer_of_check", plan, 0),
            "pco_report*": report,
            "pco_search*": self.returned("pco_search_new", scenario),
            "pco_store*": self.made("pco_study_run", study, None),
            "pco_study*": self.made("pco_study_new", scenario),
            "FILE*": self.returned("fopen", b"/dev/null", b"w", library=ctypes.CDLL(None)),
            "char*": ctypes.create_string_buffer(b"coupling", 256),
            "double": c_double(1),
        }

    def survives(self, name, arguments):
        function = self.library[name]
        function.restype = None
        child = os.fork()
        if child == 0:
            try:
                os.chdir(self.folder)
                signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE_SECONDS)
                function(*arguments)
                os._exit(0)
            finally:
                os._exit(1)
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) in (0, -signal.SIGVTALRM)

    def test_each_pointer_in_turn_and_all_at_once(self):
        self.library = ctypes.CDLL(str(BUILD / "lib" / "libpco.so.2"))
        sound = self.sound_arguments()
        blank = ctypes.create_string_buffer(4096)
        crashes = []
        functions = list(public_functions())
        self.assertGreater(len(functions), 100)
        for name, types in functions:
            pointers = [place for place, each in enumerate(types) if each.endswith("*")]
            choices = [[place] for place in pointers if types[place] != "pco_error*"]
            for missing in choices + [pointers] * (pointers not in choices):
                arguments = [None if place in missing else blank if each.endswith("**")
                             else sound.get(each, c_int64(0)) for place, each in enumerate(types)]
                if not self.survives(name, arguments):
                    crashes.append(f"{name} with NULL at {missing}")
        self.assertEqual(crashes, [], "\n".join(crashes))
