"""local-attackers, connected and the torus."""

import networkx as nx
from harness import Case, settings

GRID = ["--platform", "grid:10x10", *settings(range=20)]


def near(one, other):
    """Whether two hosts of GRID hear each other."""
    (row, column), (down, across) = divmod(int(one) - 1, 10), divmod(int(other) - 1, 10)
    return (row - down) ** 2 + (column - across) ** 2 <= 4


def most_heard(attackers):
    return max(sum(near(node, each) for each in attackers)
               for node in map(str, range(1, 101)) if node not in attackers)


class LocalAttackers(Case):
    def drawn(self, *arguments, **values):
        run = self.json("run", *arguments, "--engine", "native", *settings(periods=1, **values))
        return [each["node"] for each in run["attackers"]]

    def test_each_run_draws_its_own_within_the_limit(self):
        for listed, count, limit in (("random:8", 8, 1), ("random:9", 9, 1),
                                     ("45,random:14", 15, 2)):
            runs = [self.drawn(*GRID, attackers=listed, local_attackers=limit, run=run)
                    for run in range(8)]
            self.assertEqual({len(set(each)) for each in runs}, {count})
            self.assertEqual(max(map(most_heard, runs)), limit)
            self.assertGreater(len(set(map(tuple, runs))), 4)

    def test_a_limit_that_does_not_bind_changes_no_draw(self):
        self.assertEqual(self.drawn(*GRID, attackers="random:8", local_attackers=7),
                         self.drawn(*GRID, attackers="random:8"))

    def test_a_given_placement_is_checked(self):
        line = ["--platform", "path:5", *settings(local_attackers=1)]
        self.refused("run", *line, *settings(attackers="2,4"),
                     saying="local-attackers=1: node '3' hears 2 attackers: '2', '4'")
        self.assertEqual(self.drawn(*line, attackers="2,3,4"), ["2", "3", "4"])

    def test_only_hearing_counts(self):
        self.write("fan.txt", "a b\na c\nb d\nc e\n")
        line = ["--platform", "fan.txt", *settings(directed="yes", local_attackers=1)]
        self.assertEqual(self.drawn(*line, attackers="b,c"), ["b", "c"])

    def test_it_says_how_many_fit(self):
        self.refused("run", "--platform", "complete:9",
                     *settings(attackers="random:4", local_attackers=2),
                     saying="only 2 of 4 attackers could be placed")

    def test_without_attackers_it_is_no_mistake(self):
        self.assertNotIn("effect", self.pco("check", *GRID, *settings(local_attackers=1)).stderr)

    def test_on_a_random_network_only_some_runs_are_unsuitable(self):
        draws = self.json("check", "--platform", "erdos-renyi:8:0.3",
                          *settings(attackers="1,2", local_attackers=1, seed=2))["draws"]
        # None of the six others hears both with a chance of (1 - 0.3 ** 2) ** 6 = 0.57.
        self.assert_between(draws["unsuitable"] / draws["runs"], 0.37, 0.49)


class Networks(Case):
    def graph(self, *arguments):
        self.pco("platform", *arguments, "--to", "graphml", "-o", "net.graphml")
        graph = nx.read_graphml(self.folder / "net.graphml")
        (self.folder / "net.graphml").unlink()
        return graph.to_undirected()

    def test_the_torus(self):
        self.assertTrue(nx.is_isomorphic(self.graph("torus:5x3"),
                                         nx.grid_2d_graph(5, 3, periodic=True)))
        self.refused("check", "--platform", "torus:2x5", saying="whole numbers from 3")

    def test_a_random_network_is_drawn_until_it_is_connected(self):
        for network in (["erdos-renyi:20:0.13"], ["disk:20:100", *settings(range=30)],
                        ["grid:5x2", *settings(radio="log-distance", shadowing=6, tx_power=-23)]):
            were_connected = set()
            for run in range(8):
                first = self.graph(*network, *settings(run=run))
                taken = self.graph(*network, *settings(run=run, connected="yes"))
                self.assertTrue(nx.is_connected(taken))
                self.assertEqual(first.edges == taken.edges, nx.is_connected(first))
                were_connected.add(nx.is_connected(first))
            self.assertIn(False, were_connected, network)

    def test_a_network_that_will_not_connect_is_refused(self):
        self.refused("run", "--platform", "disk:30:1000", *settings(range=1, connected="yes"),
                     saying="none of 1000 draws")
        self.refused("run", "--platform", "grid:3x1", *settings(range=1, connected="yes"),
                     saying="largest part has 1 of 3 nodes")
