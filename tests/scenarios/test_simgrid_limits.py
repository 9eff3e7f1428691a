"""What the SimGrid engine cannot take is refused before the work, with the remedy."""

import resource

from harness import SANITIZED, Case, needs_simgrid, settings


def allow_one_gibibyte():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


@needs_simgrid
class Limits(Case):
    def test_a_long_run(self):
        self.refused("run", "--platform", "complete:3", *settings(periods=5000),
                     "--trace", "events.csv", saying=["4096 periods", "--engine native"])
        self.assertEqual(self.files(), [])

    def test_a_large_network_is_not_built(self):
        for command in ("run", "study"):
            done = self.pco(command, "--platform", "grid:4000x4000", *settings(range=15),
                            "--engine", "simgrid", status=2, preexec_fn=allow_one_gibibyte)
            self.assertIn("at most 4000 nodes, and this run has 16000000", done.stderr)
