"""The baselines, the table and the gate, as the command line shows them."""

import re

from harness import PAPER, ROOT, Case, settings

RECONSTRUCTIONS = {"midpoint", "sisa", "tsp18", "byz20", "msr"}
BASELINES = RECONSTRUCTIONS | {"refractory", "ms", "peskin", "ies", "type2", "rfa"}
NETWORK = ["--platform", "complete:6", *settings(periods=4)]
MANUAL = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")


class Baselines(Case):
    def test_a_result_names_the_source_and_flags_a_reconstruction(self):
        for rule in BASELINES:
            with self.subTest(rule):
                text = self.pco("run", *NETWORK, *settings(rule=rule), "--engine", "native").stdout
                self.assertRegex(text, rf"{rule} \(.*(19|20|24)\d\d")
                self.assertEqual("reconstruction" in text, rule in RECONSTRUCTIONS)

    def test_both_engines_give_the_same_trace(self):
        for rule in BASELINES:
            with self.subTest(rule):
                for engine in ["simgrid", "native"]:
                    self.pco("run", *NETWORK, *settings(rule=rule, attackers=1, attack="random"),
                             "--engine", engine, "--trace", f"{engine}.csv")
                self.assertEqual(self.rows("simgrid.csv"), self.rows("native.csv"))

    def test_the_manual_flags_the_same_reconstructions(self):
        flagged = re.findall(r"^\| \[`(\w+)`.*\*\*reconstruction\*\*", MANUAL, re.MULTILINE)
        self.assertEqual(set(flagged), RECONSTRUCTIONS)


class Table(Case):
    def trace(self, *arguments):
        self.pco("run", *NETWORK, "--engine", "native", *arguments, "--trace", "trace.csv")
        return self.rows("trace.csv")

    def test_the_manuals_file_is_conventional_as_people_save_it(self):
        points = re.findall(r"```csv\n(.*?)```", MANUAL, re.DOTALL)[0]
        expected = self.trace(*settings(rule="conventional"))
        for text in [points, "\ufeff" + points.replace("\n", "\r\n"), points.replace(",", ";")]:
            self.write("F é.csv", text)
            self.assertEqual(self.trace("--set", "rule=table", "--set", "table.points=F é.csv"),
                             expected)

    def test_a_deployment_names_a_file_beside_itself(self):
        self.write("study/F.csv", "0,0\n0.5T,-0.5T\n0.5T,0.5T\n1T,0\n")
        actors = "".join(f'<actor host="{host}" function="oscillator"/>' for host in range(1, 7))
        self.write("study/table.xml", f"""<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <actor host="1" function="scenario">
    <prop id="rule" value="table"/><prop id="table.points" value="F.csv"/>
  </actor>{actors}
</platform>
""")
        self.assertEqual(self.trace("study/table.xml"), self.trace(*settings(rule="conventional")))

    def test_bad_points_are_refused_with_their_place(self):
        self.write("F.csv", "phase,shift\n0,0\n2,1\n1,1\n")
        table = ["run", *NETWORK, *settings(rule="table")]
        self.refused(*table, "--set", "table.points=F.csv", saying=["F.csv:4", "order"])
        self.refused(*table, "--set", "table.points=0:0,7:0", saying=["point 2", "2pi"])
        self.refused(*table, saying="table.points")


class Guarantee(Case):
    def applies(self, *pairs):
        options = [word for pair in pairs for word in ("--set", pair)]
        return self.json("check", PAPER / "four-solo.xml", *options)["guarantee"]["applies"]

    def test_it_is_claimed_only_for_the_papers_settings(self):
        self.assertTrue(self.applies())
        self.assertTrue(self.applies("rule=conventional", "gate=cutoff"))
        self.assertFalse(self.applies("rule=refractory", "gate=cutoff"))
        self.assertFalse(self.applies("rule=table", "table.points=0:0,2pi:0", "gate=cutoff"))
        for change in ["lambda=3", "lambda-bar=21", "short-window=0.2T", "long-window=0.8T"]:
            self.assertFalse(self.applies(f"cutoff.{change}"), change)
        self.assertFalse(self.applies("rule=cutoff-local", "cutoff-local.divisor=12"))
