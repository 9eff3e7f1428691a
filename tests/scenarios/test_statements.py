"""What an answer says of ties, winners, draws and settings is true."""

import re

from harness import BUILD, ROOT, Case, settings

NATIVE = ["--engine", "native"]
QUICK = ["--budget", 100, "--runs", 10]
RULES = sorted(path.stem.replace("_", "-") for path in (ROOT / "pco_module" / "rules").glob("*.c")
               if path.stem != "table")


class Statements(Case):
    def text(self, *arguments):
        return " ".join(self.pco(*arguments).stdout.split())


class Winners(Statements):
    def test_a_gap_is_the_same_at_any_period(self):
        study = ["study", "--platform", "grid:6x5", "--vary", "rule=cutoff,conventional",
                 *settings(range=50, delay="uniform:0:20us"), "--runs", 30]
        for period in ("1s", "1000s"):
            self.assertRegex(self.text(*study, *settings(period=period)),
                             r"^By spread, the best is conventional, .* is real")

    def test_unnamed_attackers_send_against_every_rule(self):
        self.pco("study", "--platform", "complete:10", "--vary", f"rule={','.join(RULES)}",
                 *settings(attackers="1,2,3", periods=12), "--runs", 3, "--store", "a.db")
        runs = self.json("results", "a.db")
        self.assertEqual(len(runs), 3 * len(RULES))
        # Each of the three sends at least once a period.
        self.assertGreaterEqual(min(run["attack_pulses"] for run in runs), 3 * 11)

    def test_unnamed_attackers_stay_stealthy_under_jitter(self):
        """The victims hardly move, so only an attacker's own pulses can raise an alarm."""
        def alarms(*more):
            self.pco("study", "--platform", "complete:10", "--runs", 20, "--store", len(more),
                     *settings(rule="rfa", attackers="1,2", delay="uniform:0:0.1T"),
                     "--set", "rfa.eps=0.000001", *more)
            return sum(run["alarms"] for run in self.json("results", len(more)))
        self.assertEqual(alarms(), 0)
        self.assertGreater(alarms(*settings(attack="random")), 0)

    def test_a_winner_that_was_not_attacked_is_said_to_be_so_first(self):
        network = ["--platform", "complete:10", *settings(attackers="1,2,3")]
        # burst does not wait for a gain, but for a silence that never comes.
        for attack in (settings(attack="solo"), settings(attack="burst", **{"burst.wait": "2T"})):
            self.assertRegex(self.text("study", *network, *attack, "--runs", 8,
                                       "--vary", "rule=midpoint,cutoff"),
                             r"^At .*rule=midpoint the attackers sent nothing")
            self.assertRegex(self.text("compare", *network, *attack, *QUICK, "--rules", "midpoint"),
                             r"^Against midpoint the attackers sent nothing")

    def test_none_is_best_where_none_synchronizes(self):
        network = ["--platform", "complete:6", *settings(delay="uniform:0:0.01T", tolerance="1ns")]
        for text in (self.text("study", *network, "--vary", "rule=cutoff,conventional"),
                     self.text("study", *network, "--vary", "rule=cutoff,conventional",
                               "--vary", "loss=0..0.3:0.1"),
                     self.text("compare", *network, *QUICK, "--count", 0, "--rules", "cutoff")):
            self.assertRegex(text, r"^No (run|rule) synchronize")
            self.assertNotRegex(text, r"\bbest\b")

    def test_an_old_store_replays_with_the_attacker_of_its_time(self):
        store = self.write("old.db", (ROOT / "tests/study/stores/special/unnamed.db").read_bytes())
        for run in self.json("results", store):
            replayed = self.json("replay", store, *NATIVE, "--run", run["run"],
                                 "--cell", f"attackers={run['attackers']}",
                                 "--cell", f"variant={run['variant']}")
            self.assertEqual((replayed["attack_pulses"], replayed["mean_error"]),
                             (run["attack_pulses"], run["mean_error"]))


class Designs(Statements):
    def outside(self, platform, *more):
        ranking = self.json("compare", "--platform", platform, "--count", 0, "--no-tune",
                            "--runs", 2, *more)
        return {rule["rule"] for rule in ranking["rules"] if rule["outside_design"]}

    def test_a_comparison_names_the_rules_outside_theirs(self):
        complete_only = {"tsp18", "midpoint", "ms", "peskin"}
        self.assertEqual(self.outside("complete:7"), set())
        self.assertEqual(self.outside("complete:6"), {"midpoint"})
        self.assertEqual(self.outside("ring:12:10"), complete_only)
        self.assertEqual(self.outside("ring:12:8"), complete_only | {"cutoff-local", "byz20"})
        self.assertEqual(self.outside("ring:12:6"),
                         complete_only | {"cutoff-local", "byz20", "cutoff", "msr"})

    def test_a_study_counts_the_runs_on_a_random_network(self):
        text = self.text("study", "--platform", "erdos-renyi:20:0.8", "--runs", 40,
                         "--store", "a.db")
        sparse = sum(run["degree"] <= 10 for run in self.json("results", "a.db"))
        self.assertIn(f"cutoff runs outside its design in {sparse} of 40 runs", text)


class Searches(Statements):
    RING = ["--platform", "ring:12:8"]

    def test_tuning_stays_within_the_range(self):
        """Under this delay the default coupling, 0.1, would do better than any in the range."""
        ranking = self.json("compare", *self.RING, *QUICK, "--rules", "conventional,midpoint",
                            *settings(attack="periodic"), "--tune", "coupling=0.5..0.9",
                            "--tune", "midpoint.f=0,1", "--tune", "periodic.interval=3T..4T")
        rules = {rule["rule"]: rule for rule in ranking["rules"]}
        self.assert_between(float(rules["conventional"]["settings"]["coupling"]), 0.5, 0.9)
        self.assertIn(rules["midpoint"]["settings"]["midpoint.f"], ("0", "1"))
        for rule in rules.values():
            interval = re.search(r"interval=([\d.]+)T", rule["attacked"]["attack"])
            self.assert_between(float(interval[1]), 3, 4)

    def test_more_order_is_better(self):
        ranking = self.json("compare", *self.RING, *QUICK, "--rules", "conventional,midpoint",
                            "--by", "order")
        self.assertEqual(ranking["winners"], ["midpoint"])
        loser = ranking["rules"][1]
        self.assertLess(loser["attacked"]["order"], loser["quiet"]["order"] - 0.01)
        found = self.json("attack", *self.RING, *settings(rule="conventional"), "--count", 2,
                          "--goal", "order", "--budget", 60)
        self.assertLess(found["harm"], found["without_attackers"]["order"] - 0.01)

    def test_a_field_with_no_better_way_ranks_nothing(self):
        for field in ("period_ratio", "deliveries", "degree"):
            self.refused("compare", *self.RING, "--by", field, saying=[field, "spread"])
        source = (ROOT / "pco_module/examples/plugins/largest_jump.c").read_text(encoding="utf-8")
        self.write("mute.c", re.sub(r"\.better = \w+,", "", source))
        by_jump = ["compare", *self.RING, *QUICK, "--rules", "cutoff", "--by", "largest_jump"]
        self.refused(*by_jump, "--plugin", "mute.c", saying="`better`")
        self.pco(*by_jump, "--plugin", BUILD / "tests" / "plugins" / "largest_jump.so")

    def test_no_effect_is_said_only_where_there_is_none(self):
        f = ["--set", "midpoint.f=1"]
        burst = ["--set", "burst.wait=0.7T"]
        for command in (["tolerance", *f, *burst, "--rules", "cutoff,midpoint", "--budget", 5],
                        ["attack", *burst, "--count", 1, "--budget", 5],
                        ["falsify", *settings(attack="burst"), "--attackers", 1, "--budget", 5],
                        ["study", "--vary", "rule=cutoff,midpoint", "--set", "midpoint.f=9"]):
            self.assertNotIn("no effect", self.pco(*command, *self.RING).stderr)
        self.assertIn("midpoint.f=1 has no effect",
                      self.pco("tolerance", *self.RING, *f, "--budget", 5).stderr)

    def test_a_claim_states_its_tolerances(self):
        claim = self.json("falsify", *self.RING, *settings(tolerance="2ms", period="1s",
                                                           period_tolerance="3ms"),
                          "--budget", 5)["claim"]
        self.assertRegex(claim, "grows by more than 2 ms, .* within 2 ms and .* within 3 ms")


class Draws(Statements):
    RANDOM = ["--platform", "erdos-renyi:20:0.8"]

    def test_check_counts_the_runs_that_are_covered(self):
        found = self.json("check", *self.RANDOM)
        self.pco("study", *self.RANDOM, *settings(periods=1), "--runs", found["draws"]["runs"],
                 "--store", "a.db")
        degrees = [run["degree"] for run in self.json("results", "a.db")]
        self.assertEqual((found["draws"]["covered"], found["draws"]["least_degree"]),
                         (sum(degree > 10 for degree in degrees), min(degrees)))
        self.assertFalse(found["guarantee"]["applies"])
        self.assertIn("covers only", self.text("check", *self.RANDOM))

    def test_one_draw_is_called_one(self):
        self.assertIn("only run 0", self.text("check", *self.RANDOM, *settings(run=0)))
        for command in (["run", *NATIVE], ["attack", "--count", 1, "--budget", 5],
                        ["tolerance", "--budget", 5], ["falsify", "--budget", 5]):
            self.assertIn("run 0 alone", self.text(*command, *self.RANDOM))

    def test_a_start_or_a_placement_is_drawn_too(self):
        """Three of the five places split the path."""
        draws = self.json("check", "--platform", "path:5", *settings(attackers="random:1"))["draws"]
        self.assert_between(draws["cut_off"] / draws["runs"], 0.55, 0.65)
        draws = self.json("check", "--platform", "complete:3",
                          *settings(phase="uniform:0:2pi"))["draws"]
        self.assert_between(draws["covered"] / draws["runs"], 0.7, 0.8, "n / 2^(n - 1)")

    def test_an_attacker_passes_nothing_on(self):
        path = ["--platform", "path:5", *settings(rule="conventional", attack="silent")]
        for attackers, cut_off in (("3", 2), ("2", 1), ("1", 0), ("2,4", 2)):
            for engine in ("native", "simgrid"):
                run = self.json("run", *path, *settings(attackers=attackers), "--engine", engine)
                self.assertEqual(run["cut_off"], cut_off)
        self.assertIn("No rule or tolerance", self.text("run", *path, *settings(attackers=3)))

    def test_each_run_of_a_study_has_its_own_attackers(self):
        path = ["--platform", "path:5", *settings(attackers="random:1")]
        self.pco("study", *path, "--runs", 8, "--store", "a.db")
        for run in self.json("results", "a.db"):
            node = self.json("check", *path, *settings(run=run["run"]))["attackers"][0]["node"]
            self.assertEqual(run["cut_off"], min(int(node) - 1, 5 - int(node)))
