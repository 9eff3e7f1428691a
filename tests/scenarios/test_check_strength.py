"""The diameter, the connectivity and the robustness, against NetworkX and enumeration."""

import itertools
import random

import networkx as nx
from harness import Case, settings


def reach(graph, nodes):
    """The most that one of the nodes hears outside them."""
    return max(len(set(graph.pred[node]) - set(nodes)) for node in nodes)


def robustness(graph):
    sets = sorted((reach(graph, nodes), sum(1 << node for node in nodes))
                  for size in range(1, len(graph))
                  for nodes in itertools.combinations(graph, size))
    return next(r for place, (r, one) in enumerate(sets)
                if any(not one & other for _, other in sets[:place]))


def connectivity(graph):
    """Pair by pair, as nx.node_connectivity can miss a cut that one-way links make."""
    flows = nx.connectivity.build_auxiliary_node_connectivity(graph)
    return min((nx.connectivity.local_node_connectivity(graph, *pair, auxiliary=flows)
                for pair in nx.non_edges(graph)), default=len(graph) - 1)


def draw(seed, most):
    """Up to three groups in any order, with more links within than between."""
    rng = random.Random(seed)
    group = [rng.randrange(1 + seed % 3) for _ in range(rng.randint(2, most))]
    chance = {True: rng.uniform(0.3, 1.1), False: rng.uniform(0.02, 0.4)}
    graph = nx.empty_graph(len(group), nx.DiGraph if seed % 2 else nx.Graph)
    pairs = itertools.permutations if seed % 2 else itertools.combinations
    graph.add_edges_from((a, b) for a, b in pairs(graph, 2)
                         if rng.random() < chance[group[a] == group[b]])
    return graph


class Strength(Case):
    def check(self, graph):
        """Compares all but the robustness itself."""
        nx.write_graphml(graph, self.folder / "net.graphml")
        found = self.json("check", "--platform", "net.graphml", *settings(run=0))
        size = connectivity(graph) if graph.is_directed() else nx.node_connectivity(graph)
        graph = graph.to_directed()
        self.assertEqual(found["connectivity"], size)
        self.assertEqual(found["diameter"], nx.diameter(graph) if size else None)
        self.assertEqual(len(found["cut"] or []), size % (len(graph) - 1))
        if found["cut"]:
            rest = nx.restricted_view(graph, map(int, found["cut"]), [])
            self.assertFalse(nx.is_strongly_connected(rest))
        one, other = ({*map(int, nodes)} for nodes in found["robustness_sets"])
        self.assertFalse(one & other)
        self.assertEqual(max(reach(graph, one), reach(graph, other)), found["robustness_high"])
        return found["robustness_low"], found["robustness_high"]

    def test_small_graphs_are_exact(self):
        for seed in range(300):
            with self.subTest(seed):
                graph = draw(seed, 11)
                self.assertEqual(self.check(graph), (robustness(graph.to_directed()),) * 2)

    def test_larger_graphs(self):
        for seed in range(60):
            with self.subTest(seed):
                self.check(draw(seed, 26))
                self.check(nx.Graph(nx.random_geometric_graph(40, 0.35, seed=seed).edges))

    def test_a_grid_and_its_weakest_place(self):
        grid = ["check", "--platform", "grid:10x10", *settings(range=15)]
        found = self.json(*grid)
        self.assertEqual([found[key] for key in ("diameter", "connectivity", "robustness_low",
                                                 "robustness_high")], [9, 3, 3, 3])
        text = " ".join(self.pco(*grid).stdout.split())
        for words in ("9 hops", "without nodes 2, 11 and 12", "bear 3 attackers", "r = 3."):
            self.assertIn(words, text)
        self.assertIn("rules it out",
                      " ".join(self.pco(*grid, *settings(local_attackers=1)).stdout.split()))

    def test_the_condition_of_quorum(self):
        # A complete graph of n nodes is ceil(n/2)-robust, and the rule needs 2f + 1.
        for nodes, f in (4, 0), (5, 1), (8, 1), (9, 2):
            found = self.json("check", "--platform", f"complete:{nodes}")
            self.assertEqual((found["quorum_f_low"], found["quorum_f_high"]), (f, f))
        self.assertIn("met up to f = 2. It is not met from f = 3.",
                      " ".join(self.pco("check", "--platform", "complete:9").stdout.split()))

    def test_one_way_links_prove_less(self):
        self.assertNotIn("bear", self.pco("check", "--platform", "one-way-ring:5").stdout)

    def test_past_the_limit_figures_are_null(self):
        found = self.json("check", "--platform", "torus:300x200")
        for key in ("diameter", "connectivity", "cut", "robustness_low", "robustness_high"):
            self.assertIsNone(found[key])
