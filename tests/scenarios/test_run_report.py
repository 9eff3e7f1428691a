"""pco run --report and --figures."""

import math
import re
import shutil
import subprocess
import unittest
from collections import Counter

from harness import PAPER, settings
from pages import ODD_NAME, ODD_POSITIONS, PageCase

FIVE_MB = 5_000_000
PAIR = ("--platform", "complete:2")


class ReportCase(PageCase):
    def report(self, *arguments):
        result = self.json("run", "--engine", "native", *arguments,
                           "--report", "run.html", "--figures", "figures")
        return result, self.words("run.html")

    def arcs(self, name="arc"):
        return [(float(x), float(y)) for x, y, *_ in self.points(f"figures/{name}.csv", "arc")]


class Content(ReportCase):
    def test_main_job(self):
        _, words = self.report(PAPER / "four-colluding.xml", *settings(periods=10))
        for expected in ("Not synchronized", "does not apply", "tolerates at most 2",
                         "pco run --engine native", "--report run.html"):
            self.assertIn(expected, words)
        self.assertNotIn("hinned", words)
        figures = self.figures("figures")
        self.assertEqual(set(figures), {"network", "phases", "arc", "arc-log", "neighbour-arc",
                                        "neighbour-arc-log", "raster", "intervals", "pulses",
                                        "arc-end"})
        self.assertLessEqual({"attacker", "lowest degree", "x (m)"}, set(figures["network"]))
        self.assertLessEqual({"attack pulse", "Time (periods)", "Phase (rad)"},
                             set(figures["phases"]))
        nodes = self.rows("figures/network.csv")
        self.assertEqual([row["node"] for row in nodes if row["role"] == "attacker"],
                         ["1", "6", "26", "30"])
        self.assertEqual(sum(len(row["heard by"].split()) for row in nodes), 2 * 411)

    def test_figures_agree_with_the_trace(self):
        self.report(PAPER / "four-colluding.xml", *settings(periods=6, period=1),
                    "--trace", "trace.csv")
        trace = self.rows("trace.csv")
        for event, series in (("fire", "firing"), ("attack", "attack pulse")):
            sent = sorted((row["node"], round(float(row["time"]), 9))
                          for row in trace if row["event"] == event)
            drawn = sorted((node, round(float(time), 9))
                           for time, node, *_ in self.points("figures/raster.csv", series))
            self.assertEqual(drawn, sent)
        for series, event, reason in (("used", "jump", ""),
                                      ("ignored: first period", "ignore", "first period"),
                                      ("ignored: lower test", "ignore", "lower test"),
                                      ("ignored: upper test", "ignore", "upper test")):
            heard = Counter(row["node"] for row in trace
                            if row["event"] == event and row["reason"].startswith(reason))
            drawn = Counter({node: int(count)
                             for node, count, *_ in self.points("figures/pulses.csv", series)})
            self.assertTrue(heard)
            self.assertEqual(+drawn, heard, series)

    def test_a_pair_worked_by_hand(self):
        """From 0.9 and 0.7 of a period, each firing leaves 0.7 of the gap."""
        self.write("pair.xml", """<platform version="4.1">
            <actor host="1" function="oscillator"><prop id="phase" value="0.9T"/></actor>
            <actor host="2" function="oscillator"><prop id="phase" value="0.7T"/></actor>
            </platform>""")
        self.report("pair.xml", *PAIR, *settings(rule="conventional", coupling=0.3, periods=3))
        arcs = dict(self.arcs())
        for time, gap in ((0, 0.2), (0.5, 0.098), (1.5, 0.04802), (2.5, 0.0235298)):
            self.assertAlmostEqual(arcs[time], gap * math.tau, places=7)
        start = self.points("figures/phases.csv", "2")[0]
        self.assertAlmostEqual(float(start[1]), 0.7 * math.tau)
        # Node 1 fires at 0.1, is set back by 0.3 * 0.14 at 0.24, and so takes 1.042.
        self.assertAlmostEqual(float(self.points("figures/intervals.csv", "interval")[0][1]), 1.042)

    def test_neighbours_are_only_those_that_hear_the_attacker(self):
        self.write("line.xml", """<platform version="4.1">
            <actor host="1" function="oscillator"><prop id="phase" value="1"/></actor>
            <actor host="2" function="attacker"><prop id="attack" value="silent"/></actor>
            <actor host="3" function="oscillator"><prop id="phase" value="1.5"/></actor>
            <actor host="4" function="oscillator"><prop id="phase" value="3"/></actor>
            </platform>""")
        self.report("line.xml", "--platform", "grid:4x1", *settings(range=10, periods=1))
        self.assertAlmostEqual(self.arcs("arc")[0][1], 2)
        self.assertAlmostEqual(self.arcs("neighbour-arc")[0][1], 0.5)

    def test_both_engines_draw_the_same(self):
        for engine in ("simgrid", "native"):
            self.pco("run", PAPER / "four-colluding.xml", *settings(periods=3),
                     "--engine", engine, "--figures", engine)
        for path in (self.folder / "native").iterdir():
            self.assertEqual(path.read_bytes(),
                             (self.folder / "simgrid" / path.name).read_bytes(), path.name)

    def test_caveats(self):
        _, words = self.report(*PAIR, *settings(rule="sisa", coupling=0.3, periods=3))
        self.assertIn("sisa is a reconstruction", words)
        self.assertIn("inflates a sampled error", words)
        _, words = self.report("--platform", "complete:12",
                               *settings(attackers=1, attack="solo", phase=1))
        self.assertIn("not evidence of resilience", words)
        _, words = self.report(PAPER / "two-cliques.xml", *settings(periods=6))
        self.assertIn("yet by the end of the run the network had not", words)


class Edges(ReportCase):
    def test_a_name_stays_text(self):
        self.write("odd.csv", ODD_POSITIONS)
        self.report("--platform", "odd.csv", *settings(range=16, attackers=ODD_NAME, periods=3))
        self.assertNotIn("<b>&", (self.folder / "run.html").read_text().replace("\\u003c", ""))
        for figure in ("network", "raster"):
            self.assertIn(ODD_NAME, self.figures("figures")[figure])
        self.assertEqual(self.rows("figures/network.csv")[0]["node"], ODD_NAME)

    def test_one_node(self):
        _, words = self.report("--platform", "complete:1")
        self.assertIn("on 1 node ", words)
        self.assertEqual({arc for _, arc in self.arcs()}, {0})

    def test_an_arc_of_exactly_0_has_a_place_on_the_log_scale(self):
        result, _ = self.report(*PAIR, *settings(rule="conventional", coupling=1, periods=3))
        self.assertEqual(result["arc"], 0)
        self.assertEqual(self.arcs("arc-log")[-1], (3, 0))
        self.assertEqual(self.figures("figures")["arc-log"].count("0"), 2, "one on each axis")

    def test_runs_with_little_to_show(self):
        for attributes in (settings(periods=1, crash="0.5T"), settings(periods=1, join="2T"),
                           settings(periods=1, attackers=1, turn="0.5T", attack="flood")):
            with self.subTest(attributes):
                self.report(*PAIR, *attributes)
                for name in self.figures("figures"):
                    self.assertTrue(self.rows(f"figures/{name}.csv"), f"{name} is empty")

    def test_bad_paths(self):
        self.write("taken", "mine")
        self.refused("run", *PAIR, "--report", "missing/run.html", saying="missing/run.html")
        self.refused("run", *PAIR, "--report", "run.html", "--figures", "taken", saying="taken")
        self.assertEqual(self.files(), ["taken"])


class Files(ReportCase):
    def test_a_reused_folder_keeps_no_stale_figure_and_loses_nothing_else(self):
        self.report(*PAIR, *settings(periods=2, attackers=1))
        self.write("figures/mine.svg", "mine")
        self.assertIn("figures/neighbour-arc.svg", self.files())
        self.report(*PAIR, *settings(periods=2))
        self.assertEqual([name for name in self.files() if "neighbour" in name], [])
        self.assertIn("figures/mine.svg", self.files())

    def test_no_output_replaces_an_input_or_another(self):
        self.write("network.csv", ODD_POSITIONS)
        scenario = ["run", "--engine", "native", *settings(platform="network.csv", range=16)]
        self.refused(*scenario, "--figures", ".", saying="network.csv")
        self.refused(*scenario, "--report", "x", "--trace", "./x", saying="x")
        self.assertEqual(self.files(), ["network.csv"])
        self.assertEqual((self.folder / "network.csv").read_text(), ODD_POSITIONS)

    @unittest.skipUnless(shutil.which("pdftotext"), "poppler-utils is not installed")
    def test_figures_for_a_journal(self):
        for columns, points, environment in ((1, 252, "figure"), (2, 515.3, "figure*")):
            self.pco("run", "--engine", "native", *PAIR, *settings(periods=2, rule="tsp18"),
                     "--figures", "f", "--columns", columns)
            boxes = subprocess.run(["pdftotext", "-bbox", self.folder / "f" / "arc.pdf", "-"],
                                   capture_output=True, encoding="utf-8", check=True).stdout
            self.assertAlmostEqual(float(re.search(r'width="([\d.]+)"', boxes)[1]), points, 0)
            top, bottom = re.search(r'yMin="(\S+)" xMax="\S+" yMax="(\S+)">Time<', boxes).groups()
            self.assert_between(float(bottom) - float(top), 8, 10, "points, for a line of type")
            self.assertIn("reconstruction,", boxes)
            self.assertNotIn("platform=", boxes)
            caption = (self.folder / "f" / "arc.tex").read_text()
            for words in (f"begin{{{environment}}}", "{arc.pdf}", "platform=complete:2"):
                self.assertIn(words, caption)
        self.refused("run", *PAIR, "--columns", 1, saying="--figures")


class Thinning(ReportCase):
    def assert_small(self, words):
        self.assertLess((self.folder / "run.html").stat().st_size, FIVE_MB)
        self.assertIn("Some data was thinned", words)

    def test_ten_thousand_periods_keep_a_brief_peak(self):
        """Node 2 alone hears the attacker, at 0.8 of a period, and leaps half way to the top.
        Its firing then pulls node 3 along, and the gap halves twice a period."""
        _, words = self.report(
            "--platform", "grid:3x1",
            *settings(range=10, rule="conventional", coupling=0.5, phase=0, periods=10000,
                      attackers=1, attack="script", times="5003.8T"))
        self.assert_small(words)
        time, peak = max(self.arcs(), key=lambda point: point[1])
        self.assertAlmostEqual(peak, 0.1 * math.tau)
        self.assert_between(time, 5003.8, 5014)
        intervals = [float(y) for _, y, *_ in self.points("figures/intervals.csv", "interval")]
        self.assertAlmostEqual(min(intervals), 0.9)
        self.assertIn("Only periods 9,990 to 10,000 are shown", words)

    def test_ten_thousand_nodes(self):
        result, words = self.report(
            "--platform", "grid:100x100",
            *settings(range=10, rule="conventional", attackers="5050", attack="random", periods=3,
                      window=3))
        self.assert_small(words)
        self.assertIn("of the 10,000 nodes are followed", words)
        self.assertEqual(max(arc for _, arc in self.arcs()), result["peak_arc"])
        self.assertEqual({node for _, node, *_ in
                          self.points("figures/raster.csv", "attack pulse")}, {"5050"})

    def test_the_busiest_run_that_is_shown_whole(self):
        _, words = self.report(
            "--platform", "ring:64:20",
            *settings(periods=40, coupling=0.01, phase="uniform:0:2pi", attackers="1,20,40",
                      attack="flood", loss=0.1))
        self.assert_small(words)
