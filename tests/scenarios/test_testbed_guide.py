"""The example of docs/testbed.md."""

import csv
import math

from harness import ROOT, Case, settings

HALL = ROOT / "platforms" / "hall.csv"


class Guide(Case):
    def test_the_planned_range_is_the_least_that_gives_degree_20(self):
        rows = csv.DictReader(HALL.read_text().splitlines()[1:])
        points = [[float(row[axis]) for axis in "xyz"] for row in rows]
        needed = max(sorted(math.dist(a, b) for b in points)[20] for a in points)
        line = f"2 colluding attackers +{math.ceil(needed * 1000) / 1000} m +20 +gate"
        self.assertRegex(self.pco("check", "--platform", HALL, "--tolerate", 2).stdout, line)
        self.assertRegex((ROOT / "docs" / "testbed.md").read_text(), line)

    def test_only_the_planned_range_withstands_two_attackers(self):
        radio = settings(period="1s", coupling=0.3, tolerance="2ms", delay="uniform:200us:600us",
                         loss=0.02, drift="uniform:-40:40")
        for metres, verdict in ((15, "not-synchronized"), (28, "synchronized")):
            result = self.json("run", "--platform", HALL, "--engine", "native", *radio,
                               *settings(range=metres, attackers="n18,n23", attack="burst"))
            self.assertEqual(result["verdict"], verdict)
