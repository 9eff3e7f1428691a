#!/usr/bin/python3
"""What the end-to-end tests share.

Run one file with `tests/scenarios/harness.py test_run`, or one test with
`tests/scenarios/harness.py test_run.Text.test_main_job`. PCO_BUILD names the build tree.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any, NoReturn

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PCO_BUILD", ROOT / "build")).resolve()
PCO = BUILD / "bin" / "pco"
PAPER = ROOT / "deployments" / "paper"
DATA = Path(os.environ.get("PCO_DATA", ROOT.parent / "shared" / "data")).resolve()
SANITIZED = os.environ.get("PCO_SANITIZED") == "1"
HAS_SIMGRID = any((BUILD / "lib").glob("pco-simgrid-*.so"))

SKIPPED = 77
TIMEOUT_SECONDS = 300

# Keep tests that need it in files of their own: ctest reports a file as skipped if any of it is.
needs_data = unittest.skipUnless(DATA.is_dir(), f"{DATA} is absent; PCO_DATA names another place")
# Case skips by itself when pco says that it needs SimGrid.
needs_simgrid = unittest.skipUnless(HAS_SIMGRID, "pco was built without SimGrid")


def settings(**attributes: object) -> list[str]:
    """settings(delay_scope="pulse") is ["--set", "delay-scope=pulse"]."""
    return [word for name, value in attributes.items()
            for word in ("--set", f"{name.replace('_', '-')}={value}")]


def simgrid_file(*lines: str) -> str:
    """A platform or a deployment, in which the first of `lines` is line 4."""
    return "\n".join(['<?xml version="1.0"?>',
                      '<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">',
                      '<platform version="4.1">', *lines, "</platform>", ""])


def refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not JSON")


class Case(unittest.TestCase):
    """Each test runs pco in an empty folder of its own. A failure shows the whole command."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="pco test é ")))

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def files(self) -> list[str]:
        """Every file in the folder, hidden ones too."""
        return sorted(str(path.relative_to(self.folder))
                      for path in self.folder.rglob("*") if not path.is_dir())

    def rows(self, name: str | Path) -> list[dict[str, str]]:
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def start(self, *arguments: object, **options: Any) -> "subprocess.Popen[str]":
        """Starts pco; `options` are those of Popen. The test's end kills it."""
        options = {"cwd": self.folder, "stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE,
                   "stderr": subprocess.PIPE, "encoding": "utf-8", **options}
        process = self.enterContext(subprocess.Popen([str(PCO), *map(str, arguments)], **options))
        self.addCleanup(process.kill)
        return process

    def pco(self, *arguments: object, status: int = 0,
            **options: Any) -> "subprocess.CompletedProcess[str]":
        """Runs pco, and checks its exit status."""
        process = self.start(*arguments, **options)
        out, errors = process.communicate(timeout=TIMEOUT_SECONDS)
        if not HAS_SIMGRID and "needs SimGrid" in errors:
            self.skipTest(errors)
        self.assertEqual(process.returncode, status,
                         f"pco {' '.join(map(str, arguments))}\n{errors}")
        return subprocess.CompletedProcess(process.args, process.returncode, out, errors)

    def json(self, *arguments: object) -> Any:
        """Runs pco with --json, and parses what it prints."""
        return json.loads(self.pco(*arguments, "--json").stdout, parse_constant=refuse_constant)

    def refused(self, *arguments: object, saying: str | list[str]) -> str:
        """Checks for exit status 2, no result, and each of the words in the message."""
        done = self.pco(*arguments, status=2)
        self.assertEqual(done.stdout, "")
        for words in [saying] if isinstance(saying, str) else saying:
            self.assertIn(words, done.stderr)
        return done.stderr

    def stock_simgrid(self, *files: str | Path) -> str:
        """Loads a platform, and perhaps a deployment. Gives "2 hosts, 3 actors"."""
        if not HAS_SIMGRID:
            self.skipTest("there is no SimGrid")
        done = subprocess.run([BUILD / "tests" / "scenarios" / "stock_simgrid", *files],
                              cwd=self.folder, capture_output=True, encoding="utf-8",
                              errors="replace", timeout=TIMEOUT_SECONDS, check=False)
        self.assertEqual(done.returncode, 0, f"{files}\n{done.stderr}")
        return done.stdout.strip()

    def assert_between(self, value: float, low: float, high: float, note: object = "") -> None:
        self.assertTrue(low <= value <= high, f"{value} is outside [{low}, {high}] {note}")


def main() -> int:
    try:
        result = unittest.main(module=None, exit=False, verbosity=2).result
    except unittest.SkipTest as reason:  # of a whole file, as it is imported
        print(reason)
        return SKIPPED
    if not result.wasSuccessful() or not (result.testsRun or result.skipped):
        return 1
    return SKIPPED if result.skipped else 0


if __name__ == "__main__":
    sys.exit(main())
