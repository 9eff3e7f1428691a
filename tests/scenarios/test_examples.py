"""The examples of the C API, as a user runs them."""

import os
import re
import subprocess

from harness import BUILD, PAPER, ROOT, TIMEOUT_SECONDS, Case

LOCALES = BUILD / "locales"
GERMAN = "de_DE.ISO-8859-1"

A = PAPER / "four-colluding.xml"
B = PAPER / "delay.xml"


def setUpModule():
    if not (LOCALES / GERMAN / "LC_NUMERIC").exists():
        LOCALES.mkdir(exist_ok=True)
        subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", LOCALES / GERMAN],
                       check=True)


class Examples(Case):
    def lines(self, *command, status=0, **variables):
        variables = {**os.environ, "LOCPATH": str(LOCALES), "LC_ALL": GERMAN, **variables}
        done = subprocess.run(command, cwd=self.folder, env=variables, capture_output=True,
                              text=True, timeout=TIMEOUT_SECONDS, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return (done.stdout if status == 0 else done.stderr).splitlines()

    def a_b_a(self, lines):
        """Checks that the engines agree and that A repeats. Returns the lines of A and B."""
        engines, results = zip(*(line.split(": ") for line in lines))
        self.assertEqual(engines, ("simgrid", "native") * 3)
        self.assertEqual(results, (results[0],) * 2 + (results[2],) * 2 + (results[0],) * 2)
        self.assertNotEqual(results[0], results[2])
        return results[0], results[2]

    def assert_as_in_the_c_locale(self, line, deployment):
        expected = self.json("run", deployment, "--engine", "native")
        verdict, error = re.match(r"([a-z-]+); mean error (0,\d+) rad", line).groups()
        self.assertEqual(verdict, expected["verdict"])
        self.assertEqual(float(error.replace(",", ".")), expected["mean_error"])

    def test_in_memory(self):
        lines = self.lines(BUILD / "examples" / "in_memory")
        # It starts at 0.45 T, ahead of all the others.
        self.assertEqual(lines[0], "north fires at 0.5500 T")
        self.assertRegex(lines[-1], "^synchronized after")

    def test_from_files_under_a_decimal_comma(self):
        a, b = self.a_b_a(self.lines(BUILD / "examples" / "from_files", A, B, A))
        self.assert_as_in_the_c_locale(a, A)
        self.assert_as_in_the_c_locale(b, B)

    def test_an_error_reaches_the_caller(self):
        self.assertIn("absent.xml",
                      self.lines(BUILD / "examples" / "from_files", "absent.xml", status=1)[0])


class Umbrella(Case):
    def test_it_includes_every_header_that_needs_no_simgrid(self):
        folder = ROOT / "pco_module" / "include" / "pco"
        included = re.findall(r'#include "(.*)"', (folder / "pco.h").read_text())
        self.assertCountEqual([*included, "pco.h"],
                              {path.name for path in folder.iterdir()} - {"simgrid.h"})
