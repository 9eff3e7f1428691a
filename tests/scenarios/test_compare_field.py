"""pco compare judges as the field does: from cold starts, over long lives and many hops."""

import shlex
import time
import unittest

from harness import ROOT, SANITIZED, Case, settings
from rule_variants import midpoint_as, on_pulse
from test_compare import NOISY, RING, by_name

PAPER = ["--platform", "grid:6x5", *settings(range=50), *NOISY]
long = unittest.skipIf(SANITIZED, "takes minutes there, and runs the same code as the others")
TRIM = ROOT / "tests" / "plugins" / "trim.c"


class Field(Case):
    def replay(self, rule):
        return self.json(*shlex.split(rule["failure"]["command"])[1:])

    @long
    def test_a_rare_failure_outweighs_a_better_mean(self):
        rules = by_name(self.json("compare", *PAPER, *settings(loss=0.2), "--count", 2,
                                  "--rules", "byz20,cutoff,midpoint"))
        sound = rules.pop("midpoint")
        self.assertEqual((sound["rank"], sound["failure"]), (1, None))
        self.assertEqual(sound["attacked"]["held"], 40)
        self.assertGreaterEqual(sound["periods_judged"], 4000)
        # 60 µs of delay, and two clocks that part by up to 80 µs in a period.
        self.assertLess(sound["attacked"]["spread_max"], 200e-6)
        for rule in rules.values():
            self.assertGreater(rule["rank"], 1)
            self.assertLess(rule["quiet"]["spread_median"], sound["quiet"]["spread_median"])
            self.assertGreater(rule["attacked"]["spread_max"], 0.1)
            self.assertEqual(self.replay(rule)["verdict"], "not-synchronized")

    @long
    def test_quorum_holds_on_many_hops_under_attack(self):
        rule, = self.json("compare", "--platform", "grid:8x8", *NOISY, "--count", 4,
                          *settings(range=20, loss=0.1, local_attackers=1),
                          "--rules", "quorum", "--no-tune")["rules"]
        self.assertEqual((rule["attacked"]["held"], rule["failure"]), (40, None))
        self.assertLess(rule["attacked"]["spread_max"], 400e-6)
        self.assertAlmostEqual(rule["attacked"]["period_ratio"], 1, delta=200e-6)

    @long
    def test_an_attack_that_throws_the_phases_is_reported(self):
        # A node that hears a burst a quarter period after it fired is pulled back to 0.
        rule, = self.json("compare", *PAPER, *settings(loss=0.1, coupling=1), "--count", 2,
                          "--rules", "cutoff")["rules"]
        self.assertAlmostEqual(rule["attacked"]["phase_error_max"], 0.25, delta=0.005)

    @long
    def test_no_rule_is_tuned_into_a_setting_that_may_not_start(self):
        grid = ["compare", "--platform", "grid:10x10", *settings(range=10), *NOISY, "--count", 0,
                "--rules", "cutoff-local"]
        strong, = self.json(*grid, *settings(coupling=1))["rules"]
        tuned, = self.json(*grid)["rules"]
        self.assertLess(strong["quiet"]["started"], 40)
        self.assertEqual(tuned["quiet"]["held"], 40)
        self.assertLess(strong["quiet"]["spread_median"], tuned["quiet"]["spread_median"])

    def test_a_start_that_seldom_fails_is_found(self):
        # One dead node leaves nine, which can stay in groups that each drop the others' pulses.
        network = ["--platform", "complete:10", *NOISY, *settings(**{"midpoint.f": 3})]
        self.pco("study", *network, "--runs", 400, "--store", "s.db", *settings(
            rule="midpoint", attackers="random:1", attack="silent", phase="uniform:0:2pi",
            periods=200))
        failed = sum(run["verdict"] != "synchronized" for run in self.json("results", "s.db"))
        self.assert_between(failed, 1, 40)
        rule, = self.json("compare", *network, "--rules", "midpoint")["rules"]
        self.assertLess(rule["attacked"]["started"], 40)

    def test_an_attack_begins_at_the_turn_that_is_set(self):
        options = ["compare", *RING, "--rules", "cutoff", "--runs", 4, "--by", "recovery_time"]
        self.refused(*options, saying="something to recover from")
        self.pco(*options, *settings(turn="50T", phase=0), "-o", "out")
        self.assertIn('"turn" value="50T"', (self.folder / "out/cutoff/deployment.xml").read_text())

    def test_a_setting_must_suit_every_random_network(self):
        rule, = self.json("compare", "--platform", "erdos-renyi:16:0.7", *NOISY, "--count", 0,
                          "--rules", "midpoint", *settings(phase=0))["rules"]
        self.assertEqual((rule["objection"], rule["quiet"]["held"]), (None, 40))
        self.refused("compare", "--platform", "erdos-renyi:20:0.5", "--count", 3,
                     *settings(local_attackers=1), saying="could be placed")

    def test_a_slow_rule_gets_the_time_that_it_needs(self):
        options = ["--platform", "path:16", *NOISY,
                   *settings(phase="uniform:0:1pi", **{"midpoint.f": 0})]
        rule, = self.json("compare", *options, "--count", 0, "--rules", "midpoint",
                          "--runs", 8)["rules"]
        self.assertEqual(rule["quiet"]["held"], 8)
        late = self.json("run", *options, "--engine", "native",
                         *settings(rule="midpoint", periods=4000, window=2000))
        early = self.json("run", *options, "--engine", "native", *settings(rule="midpoint"))
        self.assertGreater(early["spread"], 3 * rule["quiet"]["spread_max"])
        self.assert_between(late["spread"], rule["quiet"]["spread_median"] / 3,
                            1.5 * rule["quiet"]["spread_max"])

    def test_the_counts_are_those_of_the_deployments_runs(self):
        ranking = self.json("compare", "--platform", "grid:5x5", *settings(range=15), *NOISY,
                            "--plugin", TRIM, "--rules", "conventional", "--runs", 10, "-o", "out")
        for rule in ranking["rules"]:
            for side, folder in ("attacked", ""), ("quiet", "quiet"):
                store = f"{rule['rule']}-{side}.db"
                self.pco("study", f"out/{rule['rule']}/{folder}/deployment.xml", "--plugin", TRIM,
                         "--store", store)
                runs = self.json("results", store)
                self.assertEqual(sum(run["verdict"] != "not-synchronized" for run in runs),
                                 rule[side]["held"])
                self.assertEqual(max((run["spread"] for run in runs if run["spread"] is not None),
                                     default=None), rule[side]["spread_max"])
                self.assertGreaterEqual(rule[side]["started"], rule[side]["held"])
            self.assertEqual(self.replay(rule)["verdict"], "not-synchronized")

    def test_harm_that_grows_slowly_is_followed(self):
        # After 600 periods this rule flees each pulse, which no run of the usual length would show.
        self.write("tires.c", midpoint_as("tires", on_pulse(
            'if (view->now > 600 * PCO_PERIOD) '
            "return pco_move_to(pco_wrap(view->phase + offset / 4));")))
        for count, side in (0, "quiet"), (1, "attacked"):
            rules = by_name(self.json("compare", *RING, "--plugin", "tires.c", "--no-tune",
                                      "--rules", "midpoint", "--count", count,
                                      *settings(phase=0)))
            self.assertEqual((rules["midpoint"]["rank"], rules["tires"]["rank"]), (1, 2))
            self.assertLess(rules["tires"][side]["held"], rules["tires"][side]["started"])

    def test_where_all_break_they_are_ranked_as_they_work_unattacked(self):
        options = ["compare", "--platform", "ring:12:4", *NOISY, "--count", 3, "--runs", 10,
                   "--rules", "conventional,ies"]
        ranking = self.json(*options)
        self.assertTrue(ranking["all_break"])
        first, second = ranking["rules"]
        self.assertLess(first["quiet"]["spread"], second["quiet"]["spread"])
        self.assertLess(first["quiet"]["spread"], 300e-6)
        self.assertTrue(self.pco(*options).stdout.startswith("No rule withstands 3 attackers"))

    def test_what_is_set_stands(self):
        for given, periods, window in [({"periods": 50}, 50, 10),
                                       ({"periods": 50, "window": 7}, 50, 7)]:
            done = self.json("compare", *RING, "--rules", "cutoff", "--runs", 4, *settings(**given))
            attacked = done["rules"][0]["attacked"]
            self.assertEqual((attacked["periods"], attacked["window"]), (periods, window))
        text = self.pco("compare", *RING, "--rules", "cutoff", "--runs", 4, "--count", 0,
                        "-o", "out", *settings(phase=0, window=9)).stdout
        self.assertIn("Nodes start at phase=0", text)
        self.assertIn('"window" value="9"', (self.folder / "out/cutoff/deployment.xml").read_text())

    def test_the_window_opens_after_the_last_join(self):
        rule, = self.json("compare", *RING, "--rules", "conventional", "--count", 0, "--runs", 4,
                          *settings(join="uniform:0:300T"))["rules"]
        self.assertEqual(rule["quiet"]["held"], 4)
        self.assertGreater(rule["quiet"]["periods"] - rule["quiet"]["window"], 300)

    def test_searched_places_keep_to_local_attackers(self):
        ring = ["compare", "--platform", "ring:12:2", *NOISY, *settings(local_attackers=1),
                "--rules", "conventional", "--runs", 4]
        rule, = self.json(*ring, "--count", 3)["rules"]
        places = rule["failure"]["command"].split(" attackers=")[1].split()[0].split(",")
        heard = [node for place in map(int, places) for node in ((place - 1) % 12, (place + 1) % 12)
                 if str(node or 12) not in places]
        self.assertEqual(len(heard), len(set(heard)))
        self.refused(*ring, "--count", 3, *settings(local_attackers=0), saying="local-attackers")

    @long
    def test_without_stealth_the_search_sends_volleys(self):
        options = ["compare", *PAPER, *settings(loss=0.2, coupling=1), "--count", 2, "--runs", 4,
                   "--rules", "cutoff"]
        self.assertIn("Attackers are stealthy", self.pco(*options).stdout)
        rule, = self.json(*options, *settings(stealthy="no"))["rules"]
        self.assertIn("volley", (rule["period_moved"] or rule["attacked"])["attack"])

    def test_a_slow_rule_costs_only_itself_and_is_named(self):
        self.write("slow.c", midpoint_as("slow", on_pulse(
            "for (volatile int spin = 0; spin < 30000000; spin++) {}")))
        self.pco("list", "rules", "--plugin", "slow.c")
        start = time.monotonic()
        rules = by_name(self.json("compare", *RING, "--plugin", "slow.c", "--rules", "midpoint",
                                  "--budget", "2s"))
        # One run of the slow rule takes a minute.
        self.assertLess(time.monotonic() - start, 30)
        self.assertEqual(rules["midpoint"]["rank"], 1)
        self.assertIn("too slow", rules["slow"]["objection"])

    def test_one_dead_node_is_found_at_once(self):
        rule, = self.json("tolerance", "--platform", "grid:10x10", "--plugin", TRIM, *NOISY,
                          *settings(range=15, rule="trim", periods=200, tolerance="2ms"),
                          "--budget", 150)["rules"]
        self.assertEqual((rule["fewest_attackers"], rule["breach"]["attack_pulses"]), (1, 0))
