"""Rules and attackers from plug-ins, and each way in which loading one can fail."""

import re
import shutil

from harness import BUILD, PAPER, ROOT, Case, settings

PLUGINS = BUILD / "tests" / "plugins"
EXAMPLES = ROOT / "pco_module" / "examples" / "plugins"
PAIR = ["--platform", "complete:2"]


def plugin(name):
    return ["--plugin", PLUGINS / f"{name}.so"]


class RestatedCutoff(Case):
    def assert_same_trace(self, *scenario):
        self.pco("run", *scenario, "--trace", "built-in.csv")
        self.pco("run", *scenario, *plugin("restated_cutoff"), *settings(rule="restated-cutoff"),
                 "--trace", "plug-in.csv")
        trace = (self.folder / "built-in.csv").read_bytes()
        self.assertIn(b"jump", trace)
        self.assertIn(b"upper test", trace)
        self.assertTrue(trace == (self.folder / "plug-in.csv").read_bytes(), scenario)

    def test_under_attack(self):
        self.assert_same_trace(PAPER / "four-colluding.xml", "--engine", "native")

    def test_with_a_negative_lambda(self):
        self.assert_same_trace("--platform", "ring:21:4", "--engine", "native",
                               *settings(attackers=1, attack="flood", periods=5, drift=50,
                                         delay="uniform:0:0.1T"))

    def test_on_simgrid(self):
        self.assert_same_trace(PAPER / "four-solo.xml", *settings(periods=3))


class Examples(Case):
    def times(self, event, *arguments):
        """The times of an event, in periods."""
        self.pco("run", *arguments, *settings(period="1s"), "--trace", "trace.csv")
        return [round(float(row["time"]), 9) for row in self.rows("trace.csv")
                if row["event"] == event]

    def test_the_rule_spends_its_budget_and_renews_it(self):
        # The first cycle's pulses wish for 0.1 and more, and get 0.05 in all. The next gets 0.025.
        script = settings(rule="budget", coupling=0.5, phase=0, periods=3, attackers=2,
                          attack="script", times="0.2T,0.3T,1.1T")
        self.assertEqual(self.times("fire", *PAIR, *plugin("budget"), *script), [1.05, 2.075])
        self.assertEqual([row["reason"] for row in self.rows("trace.csv")
                          if row["event"] == "ignore"], ["budget spent"])

    def test_the_attacker_echoes_after_its_lag(self):
        # Each echo delays the node by 0.03.
        attack = settings(rule="conventional", phase=0, periods=3, attackers=2, attack="echo")
        self.assertEqual(self.times("attack", *PAIR, *plugin("echo"), *attack,
                                    "--set", "echo.lag=0.3T"), [1.3, 2.33])

    def test_they_are_listed_with_their_attributes(self):
        listed = self.pco("list", *plugin("budget"), *plugin("echo")).stdout
        for word in ["budget.limit", "echo.lag", "an example that comes with pco"]:
            self.assertIn(word, listed)

    def test_their_attributes_are_checked(self):
        self.refused("run", *PAIR, *plugin("budget"), *settings(rule="budget"),
                     "--set", "budget.limit=2T", saying=["budget.limit", "1T"])

    def test_a_study_runs_both(self):
        self.pco("study", PAPER / "four-solo.xml", *plugin("budget"), *plugin("echo"),
                 *settings(periods=5), "--vary", "rule=budget,cutoff", "--vary", "attack=echo,solo",
                 "--runs", 2, "--store", "study.db")
        self.write("runs.csv", self.pco("results", "study.db", "--csv").stdout)
        rows = self.rows("runs.csv")
        self.assertEqual(len(rows), 8)
        self.assertTrue(all(int(row["attack_pulses"]) > 0 for row in rows
                            if row["attack"] == "echo"))

    def test_they_are_short_and_the_manual_shows_the_rule_whole(self):
        for name in ["budget.c", "echo.c"]:
            self.assertLess(len((EXAMPLES / name).read_text().splitlines()), 60)
        page = (ROOT / "docs" / "write-your-own-rule.md").read_text(encoding="utf-8")
        code = "\n".join(re.findall(r"^```c\n(.*?)^```$", page, re.MULTILINE | re.DOTALL))
        self.assertEqual(code, (EXAMPLES / "budget.c").read_text())


class Loading(Case):
    def assert_refused(self, path, *words):
        self.refused("run", *PAIR, "--plugin", path, saying=[str(path), *words])

    def test_a_bare_name_is_a_file_in_the_working_folder(self):
        shutil.copy(PLUGINS / "sound.so", self.folder / "ma règle.so")
        result = self.json("run", *PAIR, "--plugin", "ma règle.so", *settings(rule="faulty"))
        self.assertEqual(result["rules"][0]["name"], "faulty")

    def test_a_missing_file(self):
        self.assert_refused("absent.so", "No such file")

    def test_files_that_are_no_plugins(self):
        self.assert_refused(self.folder, "not a plug-in")
        self.assert_refused(self.write("empty.so", ""), "not a plug-in")
        self.assert_refused(EXAMPLES / "CMakeLists.txt", "not a plug-in")
        self.assert_refused(PLUGINS / "no_entry.so", "not a plug-in", "pco_plugin_entry")

    def test_a_truncated_file(self):
        start = (PLUGINS / "sound.so").read_bytes()[:2000]
        self.assert_refused(self.write("cut.so", start), "not a plug-in")

    def test_a_function_that_is_defined_nowhere(self):
        self.assert_refused(PLUGINS / "unresolved.so", "defined_nowhere")

    def test_another_abi_version(self):
        self.assert_refused(PLUGINS / "old.so", "ABI version 1", "version 2", "compile it again")
        self.assert_refused(PLUGINS / "future_rule.so", "ABI version 99", "version 2")

    def test_one_that_needs_the_library_of_another_version(self):
        self.assert_refused(PLUGINS / "old_linked.so", "compile it again")
        self.assert_refused(PLUGINS / "old_function.so", "pco_removed_function", "compile it again")

    def test_a_name_that_is_taken(self):
        self.assert_refused(PLUGINS / "taken_rule.so", "'cutoff'", "taken")
        self.assert_refused(PLUGINS / "taken_attacker.so", "'silent'", "taken")
        shutil.copy(PLUGINS / "sound.so", self.folder / "twin.so")
        self.refused("run", *PAIR, *plugin("sound"), "--plugin", "twin.so",
                     saying=["twin.so", "'faulty'", "taken"])

    def test_a_rule_without_its_callback(self):
        self.assert_refused(PLUGINS / "no_pulse.so", "'faulty'", "'pulse'")

    def test_a_deployment_loads_no_code(self):
        self.write("deployment.xml", f"""<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <actor host="1" function="scenario"><prop id="plugin" value="{PLUGINS / 'sound.so'}"/></actor>
  <actor host="1" function="oscillator"/>
</platform>
""")
        self.refused("run", "deployment.xml", *PAIR, saying=["deployment.xml:4", "plugin"])
