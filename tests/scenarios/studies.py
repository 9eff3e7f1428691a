"""What the tests of studies share."""

import contextlib
import csv
import io
import os
import sqlite3
import subprocess
import time
from pathlib import Path

from harness import BUILD, Case, settings

FRAGILE = BUILD / "tests" / "study" / "fragile.so"

# A few microseconds a run.
SMALL = ["--platform", "complete:4",
         *settings(periods=8, warmup=2, window=2, tolerance=0.02, delay="uniform:0:0.002T")]
SWEEP = [*SMALL, "--vary", "rule=conventional,tsp18", "--vary", "coupling=0.3,0.6"]
WITH_FRAGILE = [*SMALL, "--plugin", FRAGILE, *settings(rule="fragile")]


def habits(**chosen):
    """The environment for tests/study/fragile.c."""
    return {**os.environ, **{f"FRAGILE_{name.upper()}": str(value)
                             for name, value in chosen.items()}}


def deployment(actors="", **properties):
    """Underscores in the names of the scenario actor's properties stand for dots."""
    lines = "".join(f'<prop id="{name.replace("_", ".")}" value="{value}"/>\n'
                    for name, value in properties.items())
    return ('<?xml version="1.0"?>\n<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">\n'
            '<platform version="4.1">\n<actor host="1" function="scenario">\n'
            f"{lines}</actor>{actors}</platform>\n")


class StudyCase(Case):
    def study(self, store, *arguments, **options):
        return self.pco("study", *arguments, "--store", store, **options)

    def table(self, store, *options):
        text = self.pco("results", store, "--csv", *options).stdout
        return list(csv.DictReader(io.StringIO(text)))

    def assert_same_output(self, store, other):
        for options in ([], ["--summary"], ["--over-time"]):
            mine, theirs = (self.pco("results", name, "--csv", *options).stdout
                            for name in (store, other))
            self.assertGreater(mine.count("\n"), 1)
            self.assertTrue(mine == theirs, f"{store} differs from {other} with {options}")

    def assert_same_results(self, store, other):
        """Reads the files directly, which is much quicker than assert_same_output."""
        for table in ("results", "curves", "failures"):
            mine, theirs = (self.sql(name, f"SELECT * FROM {table} ORDER BY 1, 2, 3")
                            for name in (store, other))
            self.assertTrue(mine or table == "failures")
            self.assertTrue(mine == theirs, f"{store} differs from {other} in {table}")

    def sql(self, store, query):
        with contextlib.closing(sqlite3.connect(self.folder / store, timeout=30)) as connection:
            with connection:
                return connection.execute(query).fetchall()

    def stored_runs(self, store):
        if not (self.folder / store).exists():
            return 0
        try:
            return self.sql(store, "SELECT count(*) FROM runs")[0][0]
        except sqlite3.OperationalError:
            return 0

    def assert_sound(self, store):
        self.assertEqual(self.sql(store, "PRAGMA integrity_check"), [("ok",)])

    def wait_until(self, condition, seconds=60):
        deadline = time.monotonic() + seconds
        while not condition():
            self.assertLess(time.monotonic(), deadline, "it never happened")
            time.sleep(0.05)

    def processes_in_folder(self):
        found = []
        for link in Path("/proc").glob("[0-9]*/cwd"):
            with contextlib.suppress(OSError):
                if link.readlink() == self.folder.resolve():
                    found.append(link.parent.name)
        return found

    def assert_none_lingers(self, process: subprocess.Popen):
        process.wait(timeout=60)
        self.wait_until(lambda: not self.processes_in_folder(), seconds=10)

    def refused_untouched(self, store, *arguments, saying):
        before = (self.folder / store).read_bytes(), self.files()
        self.refused(*arguments, saying=saying)
        self.assertTrue(before == ((self.folder / store).read_bytes(), self.files()))
