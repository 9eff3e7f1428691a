"""Rules, attackers and measures in Python."""

import ctypes
import functools
import math
import subprocess
import sys
import threading
import traceback

from harness import ROOT, needs_simgrid
from pythons import PythonCase, firings, pcosim

NOISY = {"coupling": 0.3, "delay": "uniform:0:0.01T", "periods": 10, "warmup": 2, "window": 2}


class Conventional(pcosim.Rule):
    def pulse(self, node):
        return node.phase + node.coupling * response(node.phase)


def response(phase):
    return -phase if phase <= 0.5 else 1 - phase


class Patient(pcosim.Rule):
    """Heeds one pulse in so many."""
    every = pcosim.Parameter(2, range="[1,9]", tune="1,2")

    def __init__(self):
        self.times = []

    def pulse(self, node):
        self.times = [*self.times, node.time] if len(self.times) + 1 < self.every else []
        return None if self.times else node.phase + node.coupling * response(node.phase)


class Broken(pcosim.Rule):
    def pulse(self, node):
        raise KeyError("no such gain")


class Descriptors(PythonCase):
    def test_each_is_as_long_as_in_c(self):
        # The library copies a whole descriptor, so it would read past the end of a shorter one.
        claims = "".join(
            f'_Static_assert(sizeof(pco_{kind.lower()}) == '
            f'{ctypes.sizeof(getattr(pcosim._abi, kind))}, "{kind}");\n'
            for kind in ["Rule", "Attacker", "Measurer", "Plugin"])
        source = self.write("sizes.c", "#include <pco/plugin.h>\n" + claims)
        done = subprocess.run(["cc", "-fsyntax-only", f"-I{ROOT}/pco_module/include", source],
                              capture_output=True, text=True, check=False)
        self.assertEqual((done.returncode, done.stderr), (0, ""))


class Rules(PythonCase):
    def assert_fires_alike(self, rule, other="conventional", **more):
        mine, theirs = (firings(pcosim.run("complete:8", rule=one, trace=True, **NOISY, **more))
                        for one in (rule, other))
        self.assertGreater(len(mine), 60)
        self.assertEqual(list(mine.node), list(theirs.node))
        self.assertLess((mine.time - theirs.time).abs().max() / math.tau, 1e-9)

    def test_conventional_as_a_class_a_function_and_a_table(self):
        for rule in (Conventional, Conventional(), response, functools.partial(response),
                     pcosim.sample(response)):
            self.assert_fires_alike(rule)

    @needs_simgrid
    def test_on_simgrid(self):
        self.assert_fires_alike(Conventional, engine="simgrid")
        with self.assertRaises(KeyError):
            pcosim.run("complete:3", rule=Broken, engine="simgrid")

    def test_a_smooth_function_is_sampled_to_its_tolerance(self):
        points = pcosim.sample(lambda phase: math.sin(math.tau * phase), tolerance=1e-5).points
        self.assertLess(max(abs(math.sin(math.pi * (a + b)) - (low + high) / 2)
                            for (a, low), (b, high) in zip(points, points[1:])), 1e-5)
        self.assert_refused("not finite", pcosim.sample, lambda phase: math.inf)

    def test_each_node_has_its_own_state_and_parameters(self):
        trace = pcosim.run("complete:3", rule=Patient, trace=True,
                           settings={"patient.every": 3}, **NOISY).trace
        heard = trace[(trace.node == "1") & trace.event.isin(["jump", "ignore"])].event
        self.assertEqual(list(heard[:6]), ["ignore", "ignore", "jump"] * 2)
        self.assert_refused("patient.every", pcosim.run, "complete:3", rule=Patient,
                            settings={"patient.every": 10})

    def test_a_timer_a_duration_and_the_top(self):
        class Late(pcosim.Rule):
            lag = pcosim.Duration("100ms")
            period = 0.75

            def pulse(self, node):
                return None

            def top(self, node):
                node.set_timer(self.lag)
                return 0.25

            def timer(self, node):
                node.send()

        run = pcosim.run("complete:1", rule=Late, phase=0, period="2s", periods=3, warmup=0,
                         window=2, trace=True)
        self.assertEqual([round(time, 9) for time in firings(run).time], [2.1, 3.6, 5.1])
        self.assertEqual(run.verdict, "synchronized")

    def test_what_a_node_knows(self):
        seen = []

        class Curious(pcosim.Rule):
            def pulse(self, node):
                seen.append((node.nodes, node.degree, node.heard(0.9), node.random()))
                node.alarm()

        run = pcosim.run("ring:5:2", rule=Curious, periods=20)
        self.assertEqual({row[:2] for row in seen}, {(5, 2)})
        self.assertEqual({row[2] for row in seen}, {0, 1})
        self.assertEqual(len({row[3] for row in seen}), len(seen))
        self.assertAlmostEqual(sum(row[3] for row in seen) / len(seen), 0.5, delta=0.08)
        self.assertGreaterEqual(run.alarms, len(seen))

    def test_attackers_that_look_ahead_work_on_copies(self):
        class Counted(Conventional):
            def start(self, node):
                self.last = -1

            def pulse(self, node):
                assert node.time >= self.last, "it remembers a pulse that was only imagined"
                self.last = node.time
                return super().pulse(node)

        for attack in "solo", "lookahead":
            mine, theirs = (pcosim.run("complete:5", rule=rule, attackers=[1], attack=attack,
                                       **NOISY) for rule in (Counted, "conventional"))
            self.assertGreater(mine.attack_pulses, 3)
            self.assertAlmostEqual(mine.mean_error / theirs.mean_error, 1, delta=0.25)

    def test_workers_start_while_another_thread_holds_the_lock(self):
        done = threading.Event()
        spinner = threading.Thread(target=lambda: [None for _ in iter(done.is_set, True) if 0])
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1e-4)
        spinner.start()
        try:
            table = pcosim.study("complete:3", vary={"rule": [Conventional, "conventional"]},
                                 runs=4, jobs=4, **NOISY)
        finally:
            done.set()
            spinner.join()
        self.assertEqual(list(table.rule), ["conventional"] * 4 + ["conventional-py"] * 4)
        self.assertEqual(list(table.pulses[:4]), list(table.pulses[4:]))

    def test_a_store_refuses_a_rule_that_was_edited(self):
        def study(gain, jump="GAIN * node.phase", runs=1):
            names = {"GAIN": gain, "pcosim": pcosim, "__name__": "notebook"}
            exec(f"class Mine(pcosim.Rule):\n def pulse(self, node): return {jump}", names)
            return pcosim.study("complete:3", rule=names["Mine"], runs=runs, store="s.db")

        study(0.5)
        self.assertEqual(len(study(0.5, runs=2)), 2)
        self.assert_refused("code of mine", study, 0.6)
        self.assert_refused("code of mine", study, 0.5, "GAIN * node.phase / 2")

    def test_a_store_refuses_a_function_with_other_arguments(self):
        def study(gain):
            rule = functools.partial(lambda gain, phase: -gain * phase, gain)
            return pcosim.study("complete:3", rule=rule, runs=1, store="s.db")

        self.assertEqual(study(0.5).arc[0], study(0.5).arc[0])
        self.assert_refused("code of response", study, 0.6)


class Exceptions(PythonCase):
    def test_an_exception_comes_out_as_itself(self):
        for call in pcosim.run, pcosim.study:
            with self.assertRaisesRegex(KeyError, "no such gain") as caught:
                call("complete:3", rule=Broken)
            if call is not pcosim.run:
                self.assertIn("in pulse", "".join(traceback.format_exception(caught.exception)))
        self.assertEqual(pcosim.run("complete:3", rule=Conventional).nodes, 3)

    def test_one_that_cannot_be_pickled_keeps_its_message(self):
        class Local(Exception):
            pass

        def raises(phase):
            raise Local("my own")

        with self.assertRaisesRegex(pcosim.Error, "Local: my own"):
            pcosim.study("complete:3", rule=raises)

    def test_mistakes_in_a_rule(self):
        class Hoarder(pcosim.Rule):
            def pulse(self, node):
                self.text = "x" * 1000

        class Wordy(pcosim.Rule):
            def pulse(self, node):
                return "early"

        self.assert_refused("Hoarder.state_size", pcosim.run, "complete:3", rule=Hoarder)
        self.assert_refused("must define pulse", pcosim.run, "complete:3", rule=pcosim.Rule)
        with self.assertRaisesRegex(TypeError, "Wordy.pulse returned 'early'"):
            pcosim.run("complete:3", rule=Wordy)
        with self.assertRaisesRegex(ValueError, "returned nan"):
            pcosim.run("complete:3", rule=lambda phase: math.nan)


class AttackersAndMeasures(PythonCase):
    def test_an_attacker_with_state_and_a_parameter(self):
        class Turns(pcosim.Attacker):
            colludes = True
            gap = pcosim.Duration("0.25T")

            def decide(self, group):
                assert len(group.phases) == (0 if group.is_start else 3) and 0 <= group.random() < 1
                self.turn = 0 if group.is_start else self.turn + group.is_timer
                if group.is_timer:
                    group.send(self.turn % group.size)
                return self.gap if self.turn < 3 else None

        trace = pcosim.run("complete:5", attackers=[1, 2], attack=Turns, period=1, trace=True,
                           settings={"turns.gap": "0.5T"}).trace
        sent = trace[trace.event == "attack"]
        self.assertEqual(list(zip(sent.node, sent.time.round(9))),
                         [("2", 0.5), ("1", 1.0), ("2", 1.5)])

    def test_a_measure_is_a_field_of_runs_and_studies(self):
        class Firings(pcosim.Measure):
            def start(self, run):
                self.count = self.beats = 0

            def event(self, time, node, event, phase):
                self.count += event == "fire"

            def beat(self, time, node):
                self.beats += 1

            def finish(self):
                assert self.beats == self.count
                return self.count

        class Links(pcosim.Measure):
            def start(self, run):
                assert run.listeners == [[1], [2], [0]]

            def finish(self):
                return 3

        self.assertEqual(pcosim.run("one-way-ring:3", rule="conventional", measures=Links).links, 3)

        class Order(pcosim.Measure):
            lengths = ()

            def snapshot(self, time, phases):
                total = sum(math.e ** (1j * math.tau * phase) for phase in phases)
                self.lengths += (abs(total) / len(phases),)

            def finish(self):
                return sum(self.lengths) / len(self.lengths)

        run = pcosim.run("complete:4", measures=[Firings, Order], **NOISY)
        self.assertEqual(run.firings, run.pulses)
        self.assertAlmostEqual(run.order_py, run.order, places=6)
        table = pcosim.study("complete:4", measures=Firings, runs=3, store="s.db", **NOISY)
        self.assertEqual(list(table.firings), list(table.pulses))
        self.assertEqual(pcosim.Store("s.db").summary.firings_mean[0], table.pulses.mean())
