"""What a search says before it begins, and when it has nothing left to try."""

from harness import Case, needs_simgrid, settings
from test_simgrid_limits import allow_one_gibibyte


class Searches(Case):
    @needs_simgrid
    def test_a_network_too_large_for_simgrid_is_not_built(self):
        for command in ("falsify", "attack", "tolerance"):
            done = self.pco(command, "--platform", "grid:4000x4000", *settings(range=15),
                            "--engine", "simgrid", status=2, preexec_fn=allow_one_gibibyte)
            self.assertIn("at most 4000 nodes, and this run has 16000000", done.stderr)

    def test_a_claim_about_growth_says_how_much_it_allows(self):
        found = self.json("falsify", "--platform", "complete:4", "--check", "growth", "--budget", 4,
                          *settings(period="1s", delay="uniform:0:4ms", rule="conventional"))
        self.assertIn("the arc never grows by more than 10 ms", found["claim"])

    def test_no_attack_is_worse_than_none(self):
        done = self.pco("tolerance", "--platform", "complete:5", "--budget", 1,
                        *settings(delay="uniform:0:1ms", tolerance="1us"))
        text = " ".join(done.stdout.split())
        self.assertIn("breaks with no attacker.", text)
        self.assertNotIn("A worse attack", text)
