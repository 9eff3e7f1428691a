"""The module inside a user's own SimGrid program, through the example `slots`."""

import math
import os
import re
import subprocess

from harness import BUILD, PAPER, ROOT, TIMEOUT_SECONDS, Case, needs_simgrid, simgrid_file

EXAMPLE = ROOT / "pco_module" / "examples" / "simgrid"
PLATFORM = EXAMPLE / "slots-platform.xml"
DEPLOYMENT = EXAMPLE / "slots-deployment.xml"
TRUE_LATENCY = "--cfg=network/model:CM02"


@needs_simgrid
class OwnProgram(Case):
    def slots(self, *arguments, status=0):
        # SimGrid's actors have stacks of their own, which the leak checker cannot follow.
        done = subprocess.run([BUILD / "examples" / "slots", *arguments], cwd=self.folder,
                              env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}, text=True,
                              capture_output=True, timeout=TIMEOUT_SECONDS, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def test_readings_come_in_their_slots(self):
        done = self.slots(PLATFORM, DEPLOYMENT, TRUE_LATENCY)
        self.assertNotIn("latency", done.stderr)
        self.assertIn("\nsynchronized, to ", done.stdout)
        readings = re.findall(r"([\d.]+) s: mote-(\d), at the sink's phase ([\d.]+)", done.stdout)
        late = [reading for reading in readings if 10 < float(reading[0]) < 19]
        self.assertEqual(len(late), 27)
        for _, mote, phase in late:
            # 100 bytes at 250 kbit/s take 3.2 ms, and the period is one second.
            expected = 2 * math.pi * (0.05 * (int(mote) - 1) + 0.0032)
            self.assertAlmostEqual(float(phase), expected, delta=0.005)

    def test_a_model_that_scales_latency_gets_a_warning(self):
        self.assertIn("13.01 times its route's latency", self.slots(PLATFORM, DEPLOYMENT).stderr)

    def test_results_are_close_to_those_of_the_command_line(self):
        for name in ("four-colluding.xml", "delay.xml"):
            exact = self.json("run", PAPER / name, "--engine", "native")
            done = self.slots(ROOT / "platforms" / "paper.xml", PAPER / name, TRUE_LATENCY)
            verdict, peak = re.fullmatch(r"(\S+), to (\S+) rad\n", done.stdout).groups()
            self.assertEqual(verdict, exact["verdict"])
            self.assertAlmostEqual(float(peak), exact["peak_arc"], delta=0.1 * exact["peak_arc"])

    def test_a_mistake_is_reported_and_nobody_waits_for_ever(self):
        self.write("bad.xml", simgrid_file(
            '<actor host="mote-2" function="sensor"/>',
            '<actor host="mote-2" function="oscillator"><prop id="phaze" value="1"/></actor>'))
        done = self.slots(PLATFORM, "bad.xml", status=1)
        self.assertIn("did you mean 'phase'", done.stderr)
        self.assertNotIn("eadlock", done.stderr)

    def test_a_late_actor_is_told_to_join(self):
        self.write("late.xml", simgrid_file(
            '<actor host="mote-1" function="oscillator"/>',
            '<actor host="mote-2" function="oscillator" start_time="3"/>'))
        self.assertIn("give it a 'join' time", self.slots(PLATFORM, "late.xml", status=1).stderr)

    def attacked(self, periods, times):
        self.write("attacked.xml", simgrid_file(
            f'<actor host="mote-1" function="scenario"><prop id="periods" value="{periods}"/>',
            '<prop id="period" value="1s"/></actor>',
            '<actor host="mote-1" function="oscillator"><prop id="join" value="0.5T"/>',
            '<prop id="crash" value="9T"/></actor>',
            '<actor host="mote-2" function="attacker"><prop id="attack" value="script"/>',
            f'<prop id="times" value="{times}"/></actor>'))
        return self.slots(PLATFORM, "attacked.xml", TRUE_LATENCY).stderr

    def test_a_pulse_on_the_last_tick_of_a_long_run_is_no_deadlock(self):
        # By then SimGrid's clock cannot tell the last tick from the one after it.
        self.assertNotIn("eadlock", self.attacked(70000, "70000T"))

    def test_attackers_bring_no_warning_of_short_sleeps(self):
        self.assertNotIn("numerical accuracy", self.attacked(20, "1T,2T"))

    def test_hosts_with_no_route_are_no_neighbours(self):
        self.write("apart.xml", simgrid_file(
            '<zone id="all" routing="Floyd">',
            *(f'<host id="{name}" speed="1Mf"/>' for name in "abcd"),
            '<link id="air" bandwidth="1Mbps" latency="1us"/>',
            '<route src="a" dst="b"><link_ctn id="air"/></route>',
            '<route src="c" dst="d"><link_ctn id="air"/></route></zone>'))
        self.write("all.xml", simgrid_file('<actor host="a" function="scenario"/>'))
        done = self.slots("apart.xml", "all.xml", TRUE_LATENCY)
        self.assertTrue(done.stdout.startswith("not-synchronized"), done.stdout)
