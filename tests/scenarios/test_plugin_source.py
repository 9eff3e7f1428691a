"""A plug-in given as a C file: compiled on demand, and kept by its contents."""

import os
import shutil
import unittest

from harness import ROOT, Case, settings

RULE = """#include <pco/plugin.h>
#include "gain.h"

static pco_reaction pulse(void *state, const pco_view *view)
{
    return pco_move_to(pco_attract(view->phase, GAIN));
}

static const pco_rule RULE = {PCO_DESCRIPTOR(pco_rule), .name = "mine", .pulse = pulse};
const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = &RULE, .rule_count = 1};
"""

RUN = ["run", "--engine", "native", "--platform", "complete:4", *settings(periods=3)]
MINE = [*RUN, "--plugin", "lab/my rule.c", *settings(rule="mine")]


@unittest.skipUnless(shutil.which("cc"), "there is no C compiler")
class Source(Case):
    def setUp(self):
        super().setUp()
        self.write("lab/my rule.c", RULE)
        self.write("lab/gain.h", "#define GAIN (PCO_FRACTION_ONE / 4)\n")
        self.env = {**os.environ, "XDG_CACHE_HOME": str(self.folder / "cache"), "CC": "cc"}

    def arc(self, *arguments):
        out = self.pco(*arguments, "--json", env=self.env).stdout
        return [line for line in out.splitlines() if '"arc"' in line][0]

    def kept(self):
        return {name: (self.folder / name).stat().st_mtime_ns
                for name in self.files() if name.startswith("cache/")}

    def test_it_is_compiled_again_only_when_its_code_changes(self):
        quarter = self.arc(*RUN, *settings(rule="conventional", coupling=0.25))
        self.assertEqual(self.arc(*MINE), quarter)
        first = self.kept()
        self.write("lab/my rule.c", "/* A remark. */\n" + RULE)
        self.assertEqual(self.arc(*MINE), quarter)
        self.assertEqual(self.kept(), first)
        self.write("lab/gain.h", "#define GAIN (PCO_FRACTION_ONE / 8)\n")
        self.assertEqual(self.arc(*MINE),
                         self.arc(*RUN, *settings(rule="conventional", coupling=0.125)))
        self.assertEqual(len(self.kept()), 2)

    def test_several_at_once(self):
        started = [self.start(*MINE, env=self.env) for _ in range(4)]
        self.assertEqual([(each.communicate()[1], each.returncode) for each in started],
                         [("", 0)] * 4)
        self.assertEqual(len(self.kept()), 1)

    def test_an_error_shows_its_line(self):
        self.write("lab/my rule.c", RULE.replace("view->phase", "view->fase"))
        errors = self.pco(*MINE, status=2, env=self.env).stderr
        self.assertRegex(errors, r"does not compile:\nlab/my rule.c:6:\d+: error: .*fase")
        self.assertEqual(self.kept(), {})

    def test_without_a_compiler(self):
        errors = self.pco(*MINE, status=1, env={**self.env, "CC": "absent-cc -O1"}).stderr
        self.assertIn("cannot run the C compiler 'absent-cc'", errors)

    def test_without_a_cache_nothing_is_left(self):
        self.write("cache", "a file, so no folder can be made here")
        (self.folder / "tmp").mkdir()
        self.pco(*MINE, env={**self.env, "TMPDIR": str(self.folder / "tmp")})
        self.assertEqual(list((self.folder / "tmp").iterdir()), [])

    def test_an_attacker_can_call_the_library(self):
        echo = ROOT / "pco_module" / "examples" / "plugins" / "echo.c"
        self.pco(*RUN, "--plugin", echo, *settings(attack="echo", attackers=1), env=self.env)
