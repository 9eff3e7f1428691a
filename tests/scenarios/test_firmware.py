"""The files that pco firmware writes, built for the machine that runs the tests."""

import os
import re
import subprocess
import tempfile
from unittest import mock

from harness import ROOT, Case, settings

BUDGET = ROOT / "pco_module" / "examples" / "plugins" / "budget.c"
STRICT = ["cc", "-std=c11", "-Wall", "-Wextra", "-Werror"]
NEEDS = {"table": settings(**{"table.points": "0:0,1pi:-1pi,1pi:1pi,2pi:0"})}

# Its names are also those of functions in the node's own code.
COUNTING_RULE = """#include <pco/pco.h>
#include "limit.h"
static pco_ticks clamp(pco_ticks phase) { return phase > LIMIT ? LIMIT : phase; }
static pco_reaction apply(void *state, const pco_view *view)
{
    (void)state;
    return pco_move_to(view->now / PCO_PERIOD % 7 == 0 ? clamp(view->phase) : view->phase);
}
static const pco_rule RULES[] = {
    {PCO_DESCRIPTOR(pco_rule), .name = "first", .summary = "x", .source = "x", .pulse = apply},
    {PCO_DESCRIPTOR(pco_rule), .name = "weekly", .summary = "x", .source = "x", .pulse = apply}};
const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = RULES, .rule_count = 2};
"""


class FirmwareCase(Case):
    def setUp(self):
        super().setUp()
        cache = self.enterContext(tempfile.TemporaryDirectory())
        self.enterContext(mock.patch.dict(os.environ, XDG_CACHE_HOME=cache))

    def rules(self):
        return re.findall(r"(?m)^  (\S+)", self.pco("list", "rules").stdout)

    def tool(self, *words):
        done = subprocess.run(list(map(str, words)), cwd=self.folder, capture_output=True,
                              encoding="utf-8", timeout=120, check=False)
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stderr}")
        return done.stdout


class Files(FirmwareCase):
    def compile_alone(self):
        self.tool(*STRICT, "-ffreestanding", "-c", "fw/pco_node.c")
        exported = self.tool("nm", "-g", "--defined-only", "pco_node.o").split()[2::3]
        self.assertEqual([name for name in exported if "pco_node_" not in name], [])

    def test_every_rule_compiles_alone_and_can_run_for_ever(self):
        for rule in self.rules():
            with self.subTest(rule):
                written = self.json("firmware", "-o", "fw", *settings(rule=rule),
                                    *NEEDS.get(rule, []))
                self.assertTrue(written["runs_for_ever"])
                self.compile_alone()

    def test_a_plugin_and_a_gate_compile_alone(self):
        for rule, gate in ("budget", "none"), ("byz20", "cutoff"), ("cutoff", "cutoff"):
            self.pco("firmware", "--plugin", BUDGET, *settings(rule=rule, gate=gate), "-o", "fw")
            self.compile_alone()

    def test_few_counts_a_period_overflow_nothing(self):
        self.pco("firmware", *settings(period="1ms"), "-o", "fw")
        self.compile_alone()

    def test_a_rule_that_reads_the_date_gets_a_warning(self):
        self.write("limit.h", "#define LIMIT PCO_HALF_PERIOD\n")
        self.write("weekly.c", "\ufeff" + COUNTING_RULE.replace("\n", "\r\n"))
        done = self.pco("firmware", "--plugin", "weekly.c", *settings(rule="weekly"), "-o", "fw")
        self.assertIn("acts otherwise once its clock is set back", done.stderr)
        self.assertIn("pco_plugin_entry.rules[1]", (self.folder / "fw/pco_node.c").read_text())
        self.compile_alone()

    def test_it_takes_the_node_s_own_degree(self):
        self.write("star.csv", "from,to\nhub,a\nhub,b\nhub,c\n")
        for node, degree in ("hub", 3), ("b", 1):
            self.pco("firmware", "--platform", "star.csv", "--node", node, "-o", "fw")
            self.assertIn(f"#define PCO_NODE_DEGREE {degree}\n",
                          (self.folder / "fw/pco_node.h").read_text())

    def test_a_changed_file_is_not_lost(self):
        self.pco("firmware", "-o", "fw")
        board = self.write("fw/microbit/board.c", "mine")
        self.pco("firmware", *settings(rule="msr"), "-o", "fw")
        self.assertEqual(board.read_text(), "mine")
        code = self.folder / "fw/pco_node.c"
        code.write_text(code.read_text() + "/* mine */\n")
        self.refused("firmware", "-o", "fw", saying=["pco_node.c", "would be lost"])
        self.assertIn("/* mine */", code.read_text())

    def test_bad_input(self):
        self.refused("firmware", saying="-o DIR")
        self.refused("firmware", "--node", "x", "-o", "fw", saying="no node 'x'")
        self.refused("firmware", "--node", "2", *settings(attackers=2), "-o", "fw",
                     saying="never runs a rule")
        self.tool("cc", "-shared", "-fPIC", "-I", ROOT / "pco_module" / "include", BUDGET,
                  "-o", "budget.so")
        self.refused("firmware", "--plugin", "budget.so", *settings(rule="budget"), "-o", "fw",
                     saying="its .c file")
        self.assertEqual(self.files(), ["budget.so"])


class OnABoard(FirmwareCase):
    def steady(self, periods, counts, pulses, **attributes):
        """The counter has 16 bits, so it wraps every other period."""
        self.pco("firmware", "--platform", "complete:4", *settings(period="1s", **attributes),
                 "-o", "fw")
        self.tool(*STRICT, "-O2", "-fsanitize=signed-integer-overflow", "-fno-sanitize-recover",
                  "-DPCO_NODE_COUNTER_BITS=16", "-I", ROOT / "pco_module", "fw/pco_node.c",
                  ROOT / "tests" / "firmware" / "steady_board.c", "-o", "board")
        return list(map(int, self.tool("./board", periods, counts, pulses).split()))

    def test_it_runs_past_the_end_of_64_bit_ticks(self):
        """2^23 periods fill them. The rule keeps the time of its last firing in its state."""
        periods = 2**23 + 1000
        sends, earliest, latest, _, _ = self.steady(periods, 32768, 3, rule="byz20")
        self.assert_between(sends, periods - 101, periods - 100)
        self.assertEqual(earliest, latest)
        self.assert_between(earliest, 16384, 16385)

    def test_a_steered_clock_does_too(self):
        """The neighbours are 122 ppm slow, which a coupling of 0.3 alone leaves at 13 counts."""
        periods = 2**21
        sends, earliest, latest, _, _ = self.steady(periods, 32772, 1, rule="conventional",
                                                    coupling=0.3, rate_gain=0.1)
        self.assert_between(sends, periods - 101, periods - 100)
        self.assertTrue(16386 - 3 <= earliest <= latest <= 16386 + 3, (earliest, latest))

    def test_the_receiver_sleeps_outside_its_window(self):
        _, _, _, missed, listened = self.steady(200, 32768, 3, rule="conventional", coupling=0.3,
                                                listen="20ms")
        self.assertEqual(missed, 0)
        self.assertAlmostEqual(listened / (99.5 * 32768), 0.02, delta=0.0005)
