"""pco compare with rules and attackers of the user's own: sound, flawed and broken."""

from harness import ROOT, Case, settings
from rule_variants import FLAWED, FOUR_DROPPED, midpoint_as, on_pulse
from test_compare import NOISY, QUICK, RING, by_name

ECHO = (ROOT / "pco_module" / "examples" / "plugins" / "echo.c").read_text(encoding="utf-8")


class Plugins(Case):
    def compare(self, sources, *options, network="ring:11:8"):
        plugins = [f"--plugin={self.write(f'{name}.c', text)}" for name, text in sources.items()]
        return by_name(self.json("compare", "--platform", network, *NOISY, *plugins,
                                 "--rules", "midpoint", *options))

    def test_a_new_rule_works_as_it_is(self):
        self.pco("new", "rule", "my-rule")
        result = self.json("run", "--platform", "complete:6", "--plugin", "my-rule.c",
                           *settings(rule="my-rule", coupling=0.5), "--engine", "native")
        self.assertEqual(result["verdict"], "synchronized")
        rules = self.compare({}, "--plugin", "my-rule.c", "--count", 0, *QUICK)
        self.assertEqual(set(rules["my-rule"]["settings"]), {"coupling", "my-rule.limit"})

    def test_new_replaces_nothing_and_checks_the_name(self):
        self.write("mine.c", "my work")
        self.refused("new", "rule", "mine", saying="exists already")
        self.refused("new", "rule", "cutoff", saying="cutoff")
        self.refused("new", "rule", 'a"b', saying="name")
        self.assertEqual(self.files(), ["mine.c"])
        self.assertEqual((self.folder / "mine.c").read_text("utf-8"), "my work")

    def test_flaws_are_found_with_no_hint(self):
        sources = {name: midpoint_as(name, FOUR_DROPPED, *flaw) for name, flaw in FLAWED.items()}
        rules = self.compare(sources, "--count", 2, "--no-tune", "--runs", 10,
                             *settings(phase=0, **{"midpoint.f": 4}), network="ring:13:10")
        # Free clocks would part by at most 80 µs in each of 30 periods.
        self.assertLess(rules.pop("midpoint")["attacked"]["spread"], 2.4e-3)
        for name, rule in rules.items():
            with self.subTest(name):
                self.assertLess(rule["quiet"]["spread"], 200e-6)
                self.assertGreater(rule["attacked"]["spread"], 10e-3)

    def test_a_rule_that_crashes_or_never_ends_gets_a_row(self):
        rules = self.compare({
            "crashes": midpoint_as("crashes",
                                   on_pulse("if (view->now > PCO_PERIOD) __builtin_trap();")),
            "sticks": midpoint_as("sticks", on_pulse("for (volatile int on = 1; on;) {}")),
            "spins": midpoint_as("spins", ("view->now + PCO_HALF_PERIOD - view->phase : PCO_NEVER",
                                           "0 : 0"))}, *QUICK, "--jobs", 1)
        self.assertEqual(rules["midpoint"]["rank"], 1)
        for name, callback in [("crashes", "pulse"), ("sticks", "pulse"), ("spins", "next_timer")]:
            self.assertRegex(rules[name]["objection"],
                             rf"{name}\.c.*{callback}|{callback}.*{name}\.c")

    def test_a_plug_in_attacker_is_searched(self):
        # An echo after 0.2 T, the default, falls where this rule is deaf.
        done = self.json("compare", *RING, "--plugin", self.write("echo.c", ECHO), *QUICK,
                         "--rules", "refractory", "--no-tune", *settings(attack="echo", phase=0))
        attacked = done["rules"][0]["attacked"]
        self.assertRegex(attacked["attack"], r"^echo at \d+, with echo.lag=0\.[5-9]")
        self.assertGreater(attacked["spread"], 1e-3)

    def test_the_open_end_of_an_attacker_s_range_is_never_tried(self):
        # echo.lag must be above 0, and each of these searches comes to that end.
        echo = ["--plugin", self.write("echo.c", ECHO), *settings(attack="echo")]
        done = self.json("compare", "--platform", "complete:8", "--rules", "cutoff,msr", *echo,
                         "--budget", 1500)
        self.assertEqual([rule["objection"] for rule in done["rules"]], [None, None])
        done = self.json("falsify", *echo, "--max-nodes", 12, "--budget", 600)
        self.assertEqual((done["runs"], done["unsuitable_runs"]), (600, 0))

    def test_an_attacker_that_crashes_is_left_out(self):
        self.write("echo.c", ECHO.replace("    echo *next = state;", "echo *next = state; "
                                          "if (now > PCO_PERIOD) __builtin_trap();"))
        done = self.pco("compare", *RING, "--plugin", "echo.c", "--rules", "midpoint", *QUICK)
        self.assertIn("The best rule is midpoint", done.stdout)
        self.assertIn("the attacker 'echo' is left out", done.stderr)
