"""pco run --per-node, and the words for the local spread and the recovery."""

import statistics

from harness import Case, settings

RULE = settings(rule="conventional", coupling=0.5, period="1s", tolerance="0.01T")
GRID = ["run", "--platform", "grid:4x3", *settings(range=10), *RULE]


class PerNode(Case):
    def test_a_chain_lags_by_the_delay_at_each_hop(self):
        self.write("chain.csv", 'source,target\n=1+1,"b,c"\n"b,c",d\nd,e\n')
        self.pco("run", "--platform", "chain.csv", "--per-node", "nodes.csv", *settings(
            rule="conventional", coupling=1, period="1s", delay="1ms", directed="yes"))
        rows = self.rows("nodes.csv")
        self.assertEqual([(row["node"], row["degree"]) for row in rows],
                         [("'=1+1", "0"), ("b,c", "1"), ("d", "1"), ("e", "0")])
        for column, expected in (("offset", [-1.5, -0.5, 0.5, 1.5]), ("spread", [3, 2, 2, 3]),
                                 ("local_spread", [1, 1, 1, 1])):
            self.assertEqual([round(1000 * float(row[column]), 6) for row in rows], expected)

    def test_only_nodes_that_were_legitimate_in_the_window_have_a_row(self):
        self.pco(*GRID, "--per-node", "nodes.csv", *settings(attackers="2,5", attack="silent"))
        self.assertEqual([int(row["node"]) for row in self.rows("nodes.csv")],
                         [1, 3, 4, *range(6, 13)])
        self.pco(*GRID, "--per-node", "nodes.csv", *settings(crash="3T"))
        self.assertEqual(self.rows("nodes.csv"), [])

    def test_each_radio_draws_its_own_current(self):
        """In the window each sends five frames of 10 ms, and listens for the rest."""
        run = self.json(*GRID, "--per-node", "nodes.csv", *settings(
            airtime="10ms", current_rx=10, current_tx=110, phase="0.5T"))
        for row in self.rows("nodes.csv"):
            self.assertAlmostEqual(float(row["current_ma"]), 11)
        run = self.json(*GRID, "--per-node", "nodes.csv", *settings(
            airtime="1ms", listen="0.2T", send_probability=0.5))
        currents = [float(row["current_ma"]) for row in self.rows("nodes.csv")]
        self.assertGreater(len(set(currents)), 1)
        self.assertAlmostEqual(statistics.fmean(currents), run["current_ma"])

    def test_a_storm_leaves_the_figures_empty(self):
        self.pco("run", "--platform", "complete:16", "--per-node", "nodes.csv",
                 *settings(rule="ms", delay="uniform:0:1ms", **{"ms.eps": 0.3}))
        self.assertEqual({tuple(row.values())[1:] for row in self.rows("nodes.csv")},
                         {("15", "", "", "", "")})

    def test_the_text_has_the_measures_that_say_something(self):
        drift = settings(drift="uniform:-40:40", periods=60)
        text = self.pco(*GRID, *drift).stdout
        self.assertIn("Local spread", text)
        self.assertNotIn("Recovery", text)
        text = self.pco("run", "--platform", "complete:4", *RULE, *drift,
                        *settings(join="uniform:1T:9T")).stdout
        self.assertNotIn("Local spread", text)
        self.assertIn("Recovery", text)
