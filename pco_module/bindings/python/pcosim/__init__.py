"""Simulates pulse-coupled oscillators: radios that synchronize their clocks with empty pulses,
while some of them lie.

    run = pcosim.run(networkx.complete_graph(10), rule="cutoff", coupling=0.3)
    run.verdict, run.spread
"""

from . import _library
from ._library import Caveat, Error, InputError, UnsuitableError
from .commands import attack, check, compare, falsify, run, study
from .plugins import (Attacker, Duration, Group, Measure, MeasuredRun, Node, Parameter, Rule,
                      sample)
from .results import Answer, Figure, Ranking, Run, Store

__version__ = _library.text("version")

__all__ = [
    "Answer", "Attacker", "Caveat", "Duration", "Error", "Figure", "Group", "InputError", "Measure",
    "MeasuredRun", "Node", "Parameter", "Ranking", "Rule", "Run", "Store", "UnsuitableError",
    "attack", "check", "compare", "falsify", "run", "sample", "study",
]
