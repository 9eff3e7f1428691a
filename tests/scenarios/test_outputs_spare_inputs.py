"""No command's output replaces an input or another output, and a reused folder is not stale."""

import shutil

from harness import BUILD, Case, settings, simgrid_file

MOTES = "id,x,y\na,0,0\nb,10,0\nc,0,10\nd,10,10\ne,5,5\n"
RUN = ["run", "--engine", "native", *settings(periods=3)]
LAB = "lab/lab.xml"


def deployment(platform):
    return simgrid_file('<actor host="a" function="scenario">',
                        f'<prop id="platform" value="{platform}"/>', "</actor>")


class Outputs(Case):
    def setUp(self):
        super().setUp()
        self.write("lab/motes.csv", MOTES)
        self.write(LAB, deployment("motes.csv"))

    def contents(self):
        return {name: (self.folder / name).read_bytes() for name in self.files()}

    def assert_spared(self, *arguments, saying="would overwrite an input"):
        before = self.contents()
        self.assertIn(saying, self.pco(*arguments, status=2).stderr)
        self.assertEqual(self.contents(), before)

    def test_every_input_of_a_run(self):
        self.write("links.csv", "from,to\na,b\nb,c\n")
        self.write("curve.csv", "0,0\n2pi,0\n")
        shutil.copy(BUILD / "tests" / "plugins" / "restated_cutoff.so", self.folder / "rule.so")
        (self.folder / "alias").symlink_to("lab/motes.csv")
        for arguments, victim in (
                (settings(platform="lab/motes.csv"), "lab/motes.csv"),
                ([LAB], "./lab/../lab/motes.csv"),
                ([LAB], "alias"),
                ([LAB], LAB),
                (settings(platform="links.csv", positions="lab/motes.csv"), "lab/motes.csv"),
                ([LAB, "--set", "rule=table", "--set", "table.points=curve.csv"], "curve.csv"),
                ([LAB, "--plugin", "rule.so"], "rule.so")):
            for option in ("--trace", "--per-node", "--report"):
                self.assert_spared(*RUN, *arguments, option, victim)

    def test_figures_beside_an_input_of_the_same_name(self):
        self.write("network.csv", MOTES)
        self.assert_spared(*RUN, "--platform", "network.csv", "--figures", ".")

    def test_two_outputs_of_one_name(self):
        self.assert_spared(*RUN, LAB, "--report", "x", "--trace", "./x", saying="another output")
        with open(self.folder / "out", "w") as out:
            self.assertIn("standard output",
                          self.pco(*RUN, LAB, "--trace", "out", stdout=out, status=2).stderr)

    def test_the_other_commands(self):
        self.pco("study", LAB, "--runs", 2, "--store", "s.db")
        self.assert_spared("platform", "lab/motes.csv", "-o", "lab/motes.csv")
        self.assert_spared("study", LAB, "--runs", 2, "--store", "lab/motes.csv")
        self.assert_spared("report", "s.db", "-o", "s.db")
        self.assert_spared("replay", "s.db", "--run", 0, "--engine", "native", "--trace", "s.db")

    def test_a_search_does_not_replace_the_case_that_it_started_from(self):
        self.write("lab/deployment.xml", deployment("motes.csv"))
        self.assert_spared("attack", "lab/deployment.xml", "--count", 1, "--budget", 20,
                           "-o", "lab", saying="would overwrite")

    def test_a_reused_folder_has_only_this_runs_figures(self):
        plain = [*RUN, "--platform", "complete:4", "--figures"]
        self.pco(*RUN, LAB, *settings(attackers="a"), "--figures", "reused")
        first = self.files()
        self.pco(*plain, "reused")
        self.pco(*plain, "fresh")
        reused = [name for name in self.files() if name.startswith("reused/")]
        self.assertTrue(set(first) - set(self.files()), "the first run had no figure of its own")
        self.assertEqual([name.replace("reused", "fresh") for name in reused],
                         [name for name in self.files() if name.startswith("fresh/")])
