"""No output destroys somebody's work, every refusal comes first, and a folder is of one run."""

import os
import resource
import sqlite3
from functools import partial

from harness import Case, settings, simgrid_file

SMALL = ["--platform", "complete:5", *settings(periods=3)]
RUN = ["run", "--engine", "native", *SMALL]
STUDY = ["study", *SMALL, "--vary", "rule=cutoff,conventional", "--runs", 2, "--store"]
ATTACK = ["attack", *SMALL, "--count", 1, "--budget", 20]
COMPARE = ["compare", *SMALL, "--count", 0, "--no-tune", "--runs", 2, "--rules"]

# Each of these takes far longer than a test may, so a refusal shows that the work never began.
HOURS = ["--platform", "complete:30", "--budget", "10h"]
LONG_RUN = ["run", "--engine", "native", "--platform", "complete:2000",
            *settings(periods=1000000, delay="uniform:0:1ms")]
LONG = {
    "attack": (["attack", *HOURS, "--count", 2, "-o"],
               ["deployment.xml", "platform.xml", "report.html"]),
    "falsify": (["falsify", "--budget", "10h", "--tightest", "peak_arc", "-o"], ["platform.xml"]),
    "tolerance": (["tolerance", *HOURS, "--rules", "cutoff,conventional", "-o"],
                  ["conventional/deployment.xml"]),
    "compare": (["compare", *HOURS, "-o"], ["index.html", "ranking.tex", "cutoff/deployment.xml",
                                            "cutoff/period/deployment.xml"]),
    "run": ([*LONG_RUN, "--figures"], ["network.csv", "arc.pdf"]),
    "paper": (["paper", "--runs", 10000000, "-o"], ["index.html", "figures/delay-error.tex"]),
    "firmware": (["firmware", *LONG_RUN[3:], "-o"], ["pco_node.c"]),
}

NAMED = {
    "trace": [*RUN, "--trace"],
    "nodes": [*RUN, "--per-node"],
    "page": [*RUN, "--report"],
    "platform": ["platform", "path:5", "-o"],
    "graphml": ["platform", "path:5", "--to", "graphml", "-o"],
}
OWN_FILES = {
    "motes.csv": "id,x,y\na,0,0\n",
    "annotated.csv": "time,node,event,phase,reason,remark\n",
    "page.html": '<!DOCTYPE html>\n<html><head></head><p>Made with pco 2.0.0</p></html>\n',
    "deployment.xml": simgrid_file('<actor host="a" function="oscillator"/>'),
    "lab.xml": simgrid_file('<zone id="lab" routing="Full">', "</zone>"),
    "lab.graphml": '<?xml version="1.0"?>\n<graphml>\n</graphml>\n',
    "rule.c": "int main(void) { return 0; }\n",
    "one-byte": "\n",
    "binary": b"\xff\x00\xfe" * 50000,
}


class Spared(Case):
    def contents(self):
        return {name: (self.folder / name).read_bytes() for name in self.files()}

    def assert_spared(self, *arguments, saying):
        before = self.contents()
        self.refused(*arguments, saying=saying)
        self.assertEqual(self.contents(), before)


class NamedFiles(Spared):
    def test_only_its_own_kind_is_replaced(self):
        for name, command in NAMED.items():
            self.write(name, "")
            self.pco(*command, name)
            made = (self.folder / name).read_bytes()
            self.write(name, made + b"\n")
            self.pco(*command, name)
            self.assertEqual((self.folder / name).read_bytes(), made)
        for name, content in OWN_FILES.items():
            self.write(name, content)
        writers = {**NAMED, "rule": ["new", "rule", "mine", "-o"], "store": STUDY}
        for kind, command in writers.items():
            for name in {*NAMED, *OWN_FILES} - {kind}:
                self.assert_spared(*command, name, saying=[name, "would be lost", "another name"])

    def test_a_store_is_never_replaced(self):
        self.pco(*STUDY, "a.db")
        self.pco(*STUDY, "b.db")
        os.symlink("b.db", self.folder / "soft")
        os.link(self.folder / "b.db", self.folder / "hard")
        other = sqlite3.connect(self.folder / "other", isolation_level=None)
        other.executescript("PRAGMA journal_mode = WAL; CREATE TABLE t (x)")
        starting = sqlite3.connect(self.folder / "starting", isolation_level=None)
        starting.executescript("BEGIN; CREATE TABLE t (x)")
        self.addCleanup(other.close)
        self.addCleanup(starting.close)
        for command in (*NAMED.values(), ["report", "a.db", "-o"], ["new", "rule", "mine", "-o"],
                        ["replay", "a.db", "--run", 0, "--cell", "rule=cutoff", "--trace"]):
            for name in ("b.db", "soft", "hard", "b.db-journal", "other", "other-wal", "other-shm",
                         "starting"):
                self.assert_spared(*command, name, saying=[name, "store"])

    def test_a_new_store_spares_its_neighbours(self):
        self.pco(*STUDY, "a.db")
        self.write("lab-journal", "Monday: it rained.\n")
        for command in (STUDY, ["merge", "a.db", "-o"]):
            self.assert_spared(*command, "lab", saying="lab-journal")
            self.assert_spared(*command, "lab-journal", saying="not a pco store")
            self.assert_spared(*command, "a.db-wal", saying="belongs to the store")
        self.assert_spared("merge", "never-read.db", "-o", "absent/all.db", saying="absent/all.db")

    def test_the_refusal_comes_before_the_run(self):
        self.write("mine", "mine")
        for option in ("--trace", "--per-node", "--report"):
            self.assert_spared(*LONG_RUN, option, "mine", saying="would be lost")
        self.assert_spared(*LONG_RUN, "--trace", "d/arc.csv", "--figures", "d",
                           saying="another output")

    def test_what_appears_during_the_run_is_left(self):
        for option, given, name in (("--report", "page", "page"), ("--figures", ".", "arc.csv")):
            # The run cannot end before its trace, which is larger than a pipe, has been read.
            process = self.start(*RUN[:3], "--platform", "complete:30", *settings(periods=30),
                                 "--trace", "/dev/stdout", option, given)
            process.stdout.readline()
            self.write(name, "mine")
            self.assertIn(name, process.communicate()[1])
            self.assertEqual((process.returncode, self.contents()), (2, {name: b"mine"}))
            (self.folder / name).unlink()


class Folders(Spared):
    def test_a_foreign_file_is_refused_before_the_work(self):
        for name, (command, victims) in LONG.items():
            for victim in victims:
                path = self.write(f"{name}/{victim}", "mine")
                self.assert_spared(*command, name, saying=[victim, f"pco {name}", "another folder"])
                path.unlink()

    def test_a_bad_place_is_refused_before_the_work(self):
        self.write("file", "mine")
        for command, _ in LONG.values():
            for place in ("file", "file/inner", "/proc/pco", "n" * 300):
                self.assert_spared(*command, place, saying=[place, "cannot write"])

    def test_the_copy_of_a_network_is_foreseen(self):
        self.write("motes.csv", "id,x,y\na,0,0\nb,10,0\nc,0,10\n")
        self.write("d/cutoff/platform.csv", "mine")
        self.assert_spared("compare", "--platform", "motes.csv", *settings(range=50), "--budget",
                           "10h", "-o", "d", saying="cutoff/platform.csv")

    def test_the_same_command_replaces_only_what_is_unchanged(self):
        self.pco(*STUDY, "s.db")
        for command, name in (([*ATTACK, "-o"], "deployment.xml"), ([*ATTACK, "-o"], "report.html"),
                              ([*COMPARE, "cutoff", "-o"], "ranking.tex"),
                              (["report", "s.db", "--figures"], "ranking.svg"),
                              (["firmware", "-o"], "pco_node.h")):
            self.pco(*command, "d")
            self.pco(*command, "d")
            path = self.folder / "d" / name
            path.write_bytes(path.read_bytes() + b"\n")
            self.assert_spared(*command, "d", saying=[name, "was changed"])
            os.rename(self.folder / "d", self.folder / f"with-{name}")

    def test_commands_share_a_folder_unless_their_names_collide(self):
        self.pco(*STUDY, "s.db")
        commands = ([*COMPARE, "cutoff", "-o"], [*ATTACK, "-o"], [*RUN, "--figures"])
        for command in commands:
            self.pco(*command, ".")
        names = self.files()
        for command in commands:
            self.pco(*command, ".")
            self.assertEqual(self.files(), names)
        self.assert_spared("report", "s.db", "--figures", ".", saying="ranking.csv")
        self.assert_spared(*LONG["falsify"][0], ".", saying="pco falsify")

    def test_stale_files_go_unless_somebody_changed_or_added_them(self):
        self.pco(*COMPARE, "cutoff,conventional,refractory,ms", "-o", "d")
        self.write("d/refractory/deployment.xml", "edited")
        self.write("d/ms/notes", "added")
        self.pco(*COMPARE, "cutoff", "-o", "d")
        self.assertFalse((self.folder / "d/conventional").exists())
        self.assertEqual([name for name in self.files() if name.count("/") > 1],
                         ["d/cutoff/deployment.xml", "d/ms/notes", "d/refractory/deployment.xml"])

    def test_an_edited_example_board_is_kept(self):
        self.pco("firmware", "-o", "fw")
        names = self.files()
        board = self.write("fw/microbit/board.c", "mine")
        for rule in ("conventional", "cutoff"):
            self.pco("firmware", *settings(rule=rule), "-o", "fw")
            self.assertEqual((board.read_text(), self.files()), ("mine", names))

    def test_a_failed_write_leaves_the_old_set_whole(self):
        """The limit lets through every file but the page."""
        for command, page in (([*ATTACK, "-o", "a"], "a/report.html"),
                              ([*COMPARE, "cutoff", "-o", "c"], "c/index.html"),
                              ([*RUN, "--trace", "t", "--figures", "r", "--report", "p"], "p")):
            self.pco(*command)
            before = self.contents()
            limits = (len(before[page]) * 3 // 4,) * 2
            done = self.pco(*command, *settings(seed=7), status=1,
                            preexec_fn=partial(resource.setrlimit, resource.RLIMIT_FSIZE, limits))
            self.assertIn("File too large", done.stderr)
            self.assertEqual(self.contents(), before)
