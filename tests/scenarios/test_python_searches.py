"""Comparing and searching from Python, and the notebook."""

import os
import sys

import nbclient
import nbformat

from harness import settings
from pythons import PACKAGE, PythonCase, pcosim

SHORT = {"periods": 10, "warmup": 2, "window": 4, "delay": "uniform:0:1ms"}


class Halfway(pcosim.Rule):
    def pulse(self, node):
        return node.phase / 2 if node.phase <= 0.5 else (1 + node.phase) / 2


class Deaf(pcosim.Rule):
    def pulse(self, node):
        return None


class Broken(pcosim.Rule):
    def pulse(self, node):
        return 1 / 0


class Searches(PythonCase):
    def test_a_ranking_is_that_of_the_command(self):
        ranking = pcosim.compare("complete:5", rules=["cutoff", "conventional"], count=1, budget=60,
                                 runs=5, output="out", **SHORT)
        printed = self.json("compare", "--platform", "complete:5", *settings(**SHORT), "--rules",
                            "cutoff,conventional", "--count", 1, "--budget", 60, "--runs", 5,
                            "-o", "out")
        self.assertEqual((ranking.winners, ranking.rules), (printed["winners"], printed["rules"]))
        self.assertEqual(list(ranking.table.rule), [rule["rule"] for rule in ranking.rules])
        self.assertIn("out/index.html", self.files())

    def test_no_output_destroys_work(self):
        for name in ("index.html", "deployment.xml", "arc.csv"):
            self.write(name, "mine")
        self.pco("study", "--platform", "complete:3", "--runs", 1, "--store", "s.db")
        for search in (pcosim.compare, pcosim.attack, pcosim.falsify):
            self.assert_refused("would be lost", search, "complete:5", budget="10h", output=".")
        run = pcosim.run("complete:5")
        self.assert_refused("arc.csv", run.save_figures, ".")
        self.assert_refused("not a page that pco wrote", run.save, "index.html")
        self.assert_refused("never replaces", run.save, "s.db")
        self.pco("run", "--platform", "complete:4", "--figures", "figures", "--report", "page")
        run.save_figures("figures")
        run.save("page")

    def test_rules_in_python_are_ranked(self):
        ranking = pcosim.compare("complete:4", rules=[Deaf], plugins=[Halfway], count=0, runs=8,
                                 tune=False, **SHORT)
        self.assertEqual(ranking.winners, ["halfway"])
        self.assertEqual([rule["rule"] for rule in ranking.rules], ["halfway", "deaf"])

    def test_a_false_claim_about_a_rule_in_python_is_broken(self):
        found = pcosim.falsify("complete:4", rule=Halfway, claim="spread<1ms", budget=200,
                               within={"delay": "0..5ms"}, periods=10, output="find")
        self.assertTrue(found.found)
        self.assertGreaterEqual(pcosim.run("find/deployment.xml", plugins=[Halfway]).spread, 1e-3)

    def test_an_attack_is_that_of_the_command(self):
        worst = pcosim.attack("complete:5", count=1, budget=100, **SHORT)
        self.assertEqual(worst.json, self.json("attack", "--platform", "complete:5", "--count", 1,
                                               "--budget", 100, *settings(**SHORT)))

    def test_an_exception_comes_out_of_every_search(self):
        for search, keywords in [(pcosim.compare, {"rules": [Broken, "cutoff"]}),
                                 (pcosim.falsify, {"rule": Broken}),
                                 (pcosim.attack, {"rule": Broken, "count": 1})]:
            with self.assertRaises(ZeroDivisionError):
                search("complete:4", budget=50, **keywords, **SHORT)

    def test_an_output_spares_the_input(self):
        self.write("out/ranking.csv", "from,to\na,b\n")
        self.assert_refused("ranking.csv", pcosim.compare, "out/ranking.csv", rules="conventional",
                            count=0, runs=2, tune=False, output="out", **SHORT)


class Notebook(PythonCase):
    def test_it_runs_and_shows_a_ranking_and_figures(self):
        os.environ.update(PATH=f"{os.path.dirname(sys.executable)}:{os.environ['PATH']}",
                          IPYTHONDIR=str(self.folder), JUPYTER_RUNTIME_DIR=str(self.folder))
        notebook = nbformat.read(PACKAGE / "ranking.ipynb", as_version=4)
        nbclient.execute(notebook, timeout=300)
        shown = [output.data for cell in notebook.cells for output in cell.get("outputs", [])
                 if "data" in output]
        pages = [data["text/html"] for data in shown if "text/html" in data]
        self.assertEqual([page.count("<img") for page in pages], [1, 1])
        self.assertIn("halfway", pages[1])
        self.assertEqual(sum("image/png" in data for data in shown), 2)
