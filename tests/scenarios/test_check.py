"""pco check."""

from harness import PAPER, Case, settings

LINE = "id x y\na 0 0\nb 10 0\nc 20 0\nd 45 0\n"


class Guarantee(Case):
    def test_the_papers_network(self):
        found = self.json("check", PAPER / "four-solo.xml")
        self.assertEqual((found["nodes"], found["degree"], found["greatest_degree"],
                          found["links"]), (30, 24, 29, 822))
        self.assertEqual(found["least_degree_nodes"], ["1", "6", "25", "30"])
        self.assertTrue(found["guarantee"]["applies"])
        row = {"degree_holds": True, "lambda": 2, "lambda_bar": 20, "non_colluding": 4,
               "colluding": 2}
        self.assertEqual(found["mechanisms"], {"cutoff": {"least_degree": 16, **row},
                                               "cutoff-local": {"least_degree": 21, **row}})
        self.assertEqual((found["thresholds"]["least_lambda"],
                          found["thresholds"]["greatest_lambda"]), (2, 3))

    def test_text_gives_each_unmet_condition(self):
        scenario = [PAPER / "four-colluding.xml", *settings(loss=0.1, drift=20)]
        reasons = self.json("check", *scenario)["guarantee"]["reasons"]
        self.assertEqual(len(reasons), 3, reasons)
        text = " ".join(self.pco("check", *scenario).stdout.split())
        for words in ("N = 30", "d = 24, at nodes 1, 6, 25 and 30", "lambda = 2 to 3",
                      "cutoff d >= 16 (met) 2 20 4 2", *reasons):
            self.assertIn(words, text)

    def test_mechanism_2_comes_with_a_warning(self):
        done = self.pco("check", PAPER / "local-no-attack.xml")
        self.assertIn("applies", done.stdout)
        self.assertRegex(done.stderr, "warning: .*counter-example")

    def test_a_sparse_network_is_called_so_and_still_runs(self):
        ring = ["--platform", "ring:20:2"]
        self.assertIn("too sparse", self.pco("check", *ring).stdout)
        found = self.json("check", *ring)
        self.assertEqual(found["mechanisms"]["cutoff"]["lambda"], -2)
        self.assertIsNone(found["ranges"])
        self.assertFalse(self.json("run", *ring)["guarantee"]["applies"])


class Planning(Case):
    def test_ranges_on_a_line(self):
        self.write("line.txt", LINE)
        scenario = ["--platform", "line.txt", "--set", "range=12"]
        ranges = self.json("check", *scenario)["ranges"]
        self.assertEqual(ranges["connected"],
                         {"metres": 25, "degree": 0, "limiting_nodes": ["c", "d"], "reason": None})
        self.assertEqual(ranges["cutoff"]["degree_condition"],
                         {"metres": 45, "degree": 3, "limiting_nodes": ["a", "d"], "reason": None})
        impossible = ranges["cutoff"]["colluding"]
        self.assertIsNone(impossible["metres"])
        text = " ".join(self.pco("check", *scenario).stdout.split())
        for words in ("connected 25 m - c and d", "degree condition 45 m 3 a and d",
                      impossible["reason"]):
            self.assertIn(words, text)

    def test_the_planned_range_is_enough_and_a_shorter_one_is_not(self):
        grid = ["--platform", "grid:6x5"]
        planned = self.json("check", *grid, "--tolerate", 3)["ranges"]["cutoff"]["colluding"]
        self.assertEqual(planned["degree"], 15 + 3 * 4)
        for metres, applies in ((planned["metres"], True), (planned["metres"] - 0.002, False)):
            found = self.json("check", *grid,
                              *settings(range=metres, attackers="1,2,3", attack="colluding"))
            self.assertEqual(found["guarantee"]["applies"], applies)
            self.assertEqual(found["ranges"]["attackers"], 3)
