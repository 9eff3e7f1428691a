"""The example of docs/testbed.md."""

import csv
import math
import re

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

    def test_the_chosen_settings_meet_the_budget_at_the_stated_current(self):
        guide = (ROOT / "docs" / "testbed.md").read_text()
        words = " ".join(re.findall(r"^hall\+?=\((.*?)\)", guide, flags=re.M | re.S)).split()
        self.write("platforms/hall.csv", HALL.read_text())
        chosen = ["--set", "midpoint.f=5", *settings(rule="midpoint", period="10s", listen="45ms")]
        for gain, verdict in ((0, "not-synchronized"), (0.3, "synchronized")):
            result = self.json("run", *words, "--engine", "native", *chosen,
                               *settings(rate_gain=gain, period_tolerance="1ms"))
            self.assertEqual(result["verdict"], verdict)
        awake = 0.045 / 10
        self.assertAlmostEqual(result["current_ma"], awake * 19.7 + (1 - awake) * 0.02, places=3)
