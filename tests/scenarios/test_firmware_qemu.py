"""Firmware on a Cortex-M0 in QEMU. With PCO_TEST_EFFORT set, every rule is checked."""

import json
import os
import re
import shutil
import subprocess
import unittest

from harness import settings
from test_firmware import BUDGET, NEEDS, FirmwareCase

FAULTS = settings(period="1s", periods=20, coupling=0.3, delay="uniform:100us:400us", loss=0.05,
                  drift="uniform:-40:40", attackers="2,3", attack="random")
RADIO = settings(preset="802.15.4", stagger="50ms", compensation="auto", rate_gain=0.1, wander=0.1,
                 listen="100ms", send_probability=0.9)


@unittest.skipUnless(all(map(shutil.which, ["arm-none-eabi-gcc", "qemu-system-arm", "make"])),
                     "it needs the ARM compiler and QEMU")
class InQemu(FirmwareCase):
    def agrees(self, *arguments):
        found = self.json("firmware", "--check", *arguments)
        self.assertEqual(found["mismatches"], 0)
        self.assertGreater(found["firings"], 3)
        self.assertGreater(found["pulses"], 100)
        return found

    def test_cutoff_agrees_and_fits(self):
        found = self.agrees(*FAULTS)
        self.assert_between(found["flash"], 1024, 4096)
        self.assert_between(found["stack"], 64, 1024)
        # The record alone is 8 bytes for each of 2 * 29 + 1 pulses.
        self.assert_between(found["ram"] - found["stack"], 472, 1024)
        self.assert_between(found["instructions_per_pulse"], 100, 2000)

    def test_cutoff_also_fits_with_a_period_that_needs_division(self):
        self.assertLessEqual(self.agrees()["flash"], 4096)

    def test_a_timer_and_a_radio(self):
        found = self.agrees(*FAULTS, *RADIO, *settings(rule="midpoint"))
        self.assertLessEqual(found["flash"], 8192)

    def test_a_plugin_s_alarms(self):
        found = self.agrees("--plugin", BUDGET, *FAULTS, *settings(rule="budget", attack="flood"))
        self.assertGreater(found["alarms"], 0)

    def test_the_rules(self):
        for rule in self.rules() if "PCO_TEST_EFFORT" in os.environ else []:
            for scenario in [], FAULTS, FAULTS + RADIO:
                with self.subTest(rule=rule, scenario=scenario):
                    self.agrees(*scenario, *settings(rule=rule), *NEEDS.get(rule, []))

    def check_changed(self, name, old, new, *arguments, status):
        self.pco("firmware", *arguments, "-o", "fw")
        path = self.folder / "fw" / name
        self.assertIn(old, path.read_text())
        path.write_text(path.read_text().replace(old, new))
        done = self.pco("firmware", *arguments, "-o", "fw", "--check", "--json", status=status)
        self.assertIn(new, path.read_text())
        return done

    def test_a_changed_file_fails(self):
        done = self.check_changed("pco_node.c", "phase <= PCO_HALF_PERIOD ?", "phase <= 0 ?",
                                  *FAULTS, status=1)
        self.assertGreater(json.loads(done.stdout)["mismatches"], 0)
        self.assertIn("changed by hand", done.stderr)

    def test_an_endless_loop_is_reported(self):
        done = self.check_changed("pco_node.c", "const cutoff_gate *gate = state;",
                                  "const cutoff_gate *gate = state; for (;;);", status=1)
        self.assertIn("got stuck", done.stderr)

    def test_setting_the_clock_back_changes_nothing(self):
        done = self.check_changed("pco_node.c", "REBASE_PERIODS 262144", "REBASE_PERIODS 2",
                                  *FAULTS, *settings(rule="byz20", rate_gain=0.1, stagger="5ms"),
                                  status=0)
        self.assertGreater(json.loads(done.stdout)["firings"], 10)

    def test_the_example_board_runs_from_its_timer(self):
        """QEMU skips the time that the chip sleeps, so a line arrives at any phase."""
        self.pco("firmware", *settings(rule="conventional", coupling=0.5, period="1s"), "-o", "fw")
        self.tool("make", "-C", "fw/microbit")
        board = self.enterContext(subprocess.Popen(
            "qemu-system-arm -M microbit -nodefaults -display none -serial stdio -icount "
            "shift=4,sleep=off -kernel fw/microbit/board.elf".split(), cwd=self.folder,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True))
        self.addCleanup(board.kill)

        def next_count():
            line = board.stdout.readline()
            return int(re.fullmatch(r"pulse late by 0, at count (\d+)\n", line)[1])

        first = next_count()
        self.assert_between(first, 32768, 32768 + 3)
        for firing in range(1, 10):
            self.assertAlmostEqual(next_count() - first, 32768 * firing, delta=1)
        for _ in range(20000):
            if 8 < (next_count() - first) % 32768 < 32760:
                return
            board.stdin.write("\n")
            board.stdin.flush()
        self.fail("no pulse moved the node")
