"""A plug-in's measure appears wherever a built-in one does."""

import os
from unittest import mock

from harness import ROOT, Case, needs_simgrid, settings, simgrid_file

SOURCE = ROOT / "pco_module" / "examples" / "plugins" / "largest_jump.c"

# The second node is 0.2 T behind when the first fires, and jumps by the coupling's share of that.
PAIR = ["--platform", "complete:2", *settings(rule="conventional", period="2s", warmup=0)]
PHASES = "phases.xml"


class MeasurePlugins(Case):
    def setUp(self):
        super().setUp()
        self.enterContext(mock.patch.dict(os.environ, XDG_CACHE_HOME=str(self.folder / "cache")))
        self.write(PHASES, simgrid_file(*(
            f'<actor host="{host}" function="oscillator"><prop id="phase" value="{phase}"/></actor>'
            for host, phase in ((1, "0.9T"), (2, "0.7T")))))

    def changed(self, old, new):
        self.assertIn(old, SOURCE.read_text())
        return self.write("changed.c", SOURCE.read_text().replace(old, new))

    def run_on(self, engine):
        return self.json("run", PHASES, *PAIR, *settings(coupling=0.3), "--plugin", SOURCE,
                         "--engine", engine)

    def test_a_run_has_it(self):
        self.assertAlmostEqual(self.run_on("native")["largest_jump"], 0.3 * 0.2 * 2)
        self.assertIn("largest_jump", self.pco("list", "measures", "--plugin", SOURCE).stdout)

    @needs_simgrid
    def test_the_engines_agree(self):
        self.assertEqual(self.run_on("simgrid"), self.run_on("native"))

    def test_a_study_keeps_it_for_readers_without_the_plugin(self):
        summary = self.pco("study", PHASES, *PAIR, "--plugin", SOURCE, "--vary", "coupling=0.1,0.3",
                           "--runs", 3, "--store", "s.db").stdout
        self.assertRegex(summary, r"(?s)largest jump.*\b40(\.0*)? ms.*\b120(\.0*)? ms")
        self.write("runs.csv", self.pco("results", "s.db", "--csv").stdout)
        self.assertEqual([round(float(row["largest_jump"]), 6) for row in self.rows("runs.csv")],
                         [0.04] * 3 + [0.12] * 3)
        self.pco("report", "s.db", "-o", "s.html")
        self.assertIn("Largest jump", (self.folder / "s.html").read_text())

    def test_a_faulty_descriptor_is_refused(self):
        for old, new, cause in [('"largest_jump"', '"spread"', "already taken"),
                                ('"largest_jump"', '"a-b"', "cannot name a measure"),
                                (".finish = finish,", "", "finish"),
                                (".event = jump,", "", "both `event` and `sources`")]:
            self.refused("run", *PAIR, "--plugin", self.changed(old, new), saying=cause)

    def test_a_crash_names_the_measure_and_the_callback(self):
        crashing = self.changed("jumps *seen = state;", "jumps *volatile seen = NULL;")
        done = self.pco("run", *PAIR, "--plugin", crashing, "--engine", "native", status=1)
        self.assertRegex(done.stderr, "(?s)(?=.*'largest_jump')(?=.*event)")
