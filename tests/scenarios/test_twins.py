"""A built-in is a plug-in that is linked in, so its own source, loaded under another name, must get
the same answer from every command."""

import os
import re
import shutil
import unittest

from harness import ROOT, Case, settings

MODULE = ROOT / "pco_module"
# A twin's name is as long as the original's and sorts next to it, so that tables keep their shape.
TWINS = {"sisa": "sisb", "byz20": "byz21", "burst": "bursu"}
NETWORK = ["--platform", "complete:6", *settings(period="1s", delay="uniform:0:60us", periods=12)]

HALF = """#include <pco/plugin.h>

static pco_reaction pulse(void *state, const pco_view *view)
{
    return pco_move_to(view->phase > 3 * PCO_PERIOD / 4 ? PCO_PERIOD : view->phase);
}

static pco_reaction top(void *state, const pco_view *view)
{
    return (pco_reaction){.phase = PCO_HALF_PERIOD, .actions = PCO_SEND};
}

static pco_ticks period(const pco_settings *settings)
{
    return PCO_HALF_PERIOD;
}

static const pco_rule RULE = {PCO_DESCRIPTOR(pco_rule), .name = "half", .pulse = pulse, .top = top,
                              .period = period};
const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = &RULE, .rule_count = 1};
"""


@unittest.skipUnless(shutil.which("cc"), "there is no C compiler")
class Twins(Case):
    def setUp(self):
        super().setUp()
        self.env = {**os.environ, "XDG_CACHE_HOME": str(self.folder / "cache"),
                    "CC": f"cc -I{MODULE} -I{MODULE / 'include'}"}

    def write_twin(self, kind, name):
        twin = TWINS[name]
        source = (MODULE / f"{kind}s" / f"{name}.c").read_text().replace(name, twin)
        self.write("twin.c", f"#include <pco/plugin.h>\n{source}"
                   "const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), "
                   f".{kind}s = &{kind}_{twin}, .{kind}_count = 1}};\n")

    def assert_alike(self, name, *command):
        """With the plug-in loaded both times, as a search tries every attacker that is."""
        twin = TWINS[name]
        with self.subTest(" ".join(map(str, command))):
            outputs = [self.pco(*(str(word).replace(name, used) for word in command), *NETWORK,
                                "--plugin", "twin.c", env=self.env).stdout for used in (name, twin)]
            self.assertIn(twin, outputs[1])
            self.assertEqual(*(output.replace(twin, name) for output in outputs))

    def test_rules(self):
        for name in ("sisa", "byz20"):
            self.write_twin("rule", name)
            rule = settings(rule=name, coupling=0.5)
            attacked = [*rule, *settings(attackers=1, attack="periodic")]
            self.assert_alike(name, "run", "--engine", "native", *attacked)
            self.assert_alike(name, "run", "--engine", "native", *attacked, "--json")
            self.assert_alike(name, "check", *attacked)
            self.assert_alike(name, "study", *attacked, "--vary", f"rule={name},cutoff",
                              "--runs", 4)
            self.assert_alike(name, "attack", *rule, "--count", 1, "--budget", 40)
            self.assert_alike(name, "tolerance", *rule, "--budget", 40)
            self.assert_alike(name, "falsify", *rule, "--claim", "spread<1ms", "--budget", 20)

    def test_a_rule_ties_with_its_twin(self):
        self.write_twin("rule", "sisa")
        self.pco("compare", *NETWORK, "--plugin", "twin.c", "--rules", "sisa", "--count", 1,
                 "--budget", 100, "--runs", 4, "-o", "out", env=self.env)
        text = (self.folder / "out" / "ranking.csv").read_text()
        _, one, other = text.replace("sisb", "sisa").splitlines()
        self.assertEqual(one, other)

    def test_an_attackers_setting_is_a_condition_and_no_choice(self):
        self.write_twin("attacker", "burst")
        study = ["study", *settings(attackers=1, attack="burst"), "--runs", 4,
                 "--vary", "rule=conventional,cutoff", "--vary", "burst.wait=0.6T,0.75"]
        self.assert_alike("burst", *study)
        self.pco(*(str(word).replace("burst", "bursu") for word in study), *NETWORK,
                 "--plugin", "twin.c", "--store", "s.db", env=self.env)
        text = " ".join(self.pco("results", "s.db", "--summary").stdout.split())
        self.assertEqual(re.findall(r"At bursu.wait = (\S+),", text), ["0.6T", "0.75"])

    def test_a_rule_that_keeps_its_own_period_of_half_of_t_has_not_lost_it(self):
        self.write("half.c", HALF)
        self.pco("study", *NETWORK, "--plugin", "half.c", "--vary", "rule=half,cutoff", "--runs", 4,
                 *settings(phase="0.6T", attackers=1, attack="script", times="0.05T"),
                 "--store", "s.db", env=self.env)
        half, = (row for row in self.json("results", "s.db", "--summary") if row["rule"] == "half")
        self.assertAlmostEqual(half["period_ratio_mean"], 0.5, delta=0.001)
        self.assertEqual((half["synchronized"], half["period_moved"]), (4, 0))
        self.assertNotRegex(self.pco("results", "s.db").stdout, "period moved|rank last")
