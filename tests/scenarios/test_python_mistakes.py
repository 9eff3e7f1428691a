"""A plug-in in Python that remembers something outside its own attributes is refused by name."""

import logging
import random
import time

import numpy as np
from pythons import PythonCase, pcosim

CALLS = 0
GAINS = np.array([0.5, 0.25])
LOGGER = logging.getLogger(__name__)


def count_call():
    global CALLS
    CALLS += 1
    return CALLS


def halfway(node):
    return node.phase / 2 if node.phase <= 0.5 else (1 + node.phase) / 2


class Global(pcosim.Rule):
    def pulse(self, node):
        return halfway(node) if count_call() % 3 else None


class ClassList(pcosim.Rule):
    heard = []

    def pulse(self, node):
        self.heard.append(node.time)
        return halfway(node) if len(self.heard) % 3 else None


class Default(pcosim.Rule):
    def pulse(self, node, memory=[0]):  # noqa: B006
        memory[0] += 1
        return halfway(node)


class Draws(pcosim.Rule):
    def pulse(self, node):
        return halfway(node) if random.random() < 0.5 else None


class DrawsWithNumpy(pcosim.Attacker):
    def decide(self, group):
        group.send(0)
        return 0.5 + np.random.rand()


class ReadsTheClock(pcosim.Rule):
    def pulse(self, node):
        return halfway(node) if time.time() % 2 < 1 else None


class Beats(pcosim.Measure):
    times = []

    def beat(self, time, node):
        self.times.append(time)

    def finish(self):
        return len(self.times)


class Sound(pcosim.Rule):
    def pulse(self, node):
        LOGGER.debug("at %f", node.time)
        return node.phase + GAINS[0] * (-node.phase if node.phase <= 0.5 else 1 - node.phase)


class Mistakes(PythonCase):
    def test_each_is_named_in_a_run_and_in_a_worker(self):
        for options, words in (
                ({"rule": Global}, "Global changed CALLS"),
                ({"rule": ClassList}, "ClassList changed ClassList.heard"),
                ({"rule": Default}, "a default of pulse"),
                ({"rule": Draws}, "Draws changed random.random"),
                ({"rule": ReadsTheClock}, "ReadsTheClock calls time.time"),
                ({"attackers": [1], "attack": DrawsWithNumpy}, "changed np.random.rand"),
                ({"measures": [Beats]}, "Beats changed Beats.times")):
            with self.subTest(words):
                with self.assertRaisesRegex(pcosim.InputError, words):
                    pcosim.run("complete:5", **options)
                with self.assertRaisesRegex(pcosim.InputError, words):
                    pcosim.study("complete:5", runs=4, jobs=2, **options)

    def test_a_variable_of_the_enclosing_function(self):
        last = None

        class Shared(pcosim.Rule):
            def pulse(self, node):
                nonlocal last
                is_new, last = last != node.time, node.time
                return halfway(node) if is_new else None

        with self.assertRaisesRegex(pcosim.InputError, "Shared changed last"):
            pcosim.run("complete:5", rule=Shared)

    def test_reading_and_logging_are_no_mistakes(self):
        self.addCleanup(GAINS.put, 0, 0.5)
        for gain in 0.5, 0.3:
            GAINS[0] = gain
            self.assertAlmostEqual(pcosim.run("complete:5", rule=Sound).sync_time,
                                   pcosim.run("complete:5", rule="conventional",
                                              coupling=gain).sync_time, 6)
