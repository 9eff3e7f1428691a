"""What the tests of the package pcosim share."""

import contextlib
import os
import sys
import unittest
import warnings

from harness import BUILD, ROOT, SANITIZED, Case

PACKAGE = ROOT / "pco_module" / "bindings" / "python"

if SANITIZED:
    raise unittest.SkipTest("Python cannot load a library with a sanitizer")
os.environ.update(PCO_BUILD=str(BUILD), PYTHONPATH=str(PACKAGE), PYTHONDONTWRITEBYTECODE="1")
sys.path.insert(0, str(PACKAGE))

import pcosim  # noqa: E402


class PythonCase(Case):
    """Each test runs in its own folder."""

    def setUp(self):
        super().setUp()
        self.enterContext(contextlib.chdir(self.folder))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", pcosim.Caveat)

    def assert_refused(self, words, call, *arguments, **keywords):
        with self.assertRaisesRegex(pcosim.InputError, words):
            call(*arguments, **keywords)


def firings(run):
    return run.trace[run.trace.event == "fire"].reset_index(drop=True)
