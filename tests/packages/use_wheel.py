"""A user's first steps with the installed package."""

import sys
from pathlib import Path

import networkx as nx
import pcosim


class Halfway(pcosim.Rule):
    def pulse(self, node):
        return node.phase / 2 if node.phase <= 0.5 else (1 + node.phase) / 2


assert Path(pcosim.__file__).is_relative_to(sys.prefix), pcosim.__file__
graph = nx.complete_graph(10)

run = pcosim.run(graph, rule="cutoff", coupling=0.3, delay="uniform:0:1ms", trace=True)
assert 0 < run.spread < 0.002 and len(run.trace) > run.pulses, run

table = pcosim.study("ring:9:6", vary={"rule": ["cutoff", "conventional"]}, runs=100)
assert len(table) == 200, table

assert pcosim.compare(graph, count=2, budget="2s").winners
assert pcosim.run(graph, rule=Halfway).verdict == "synchronized"
