"""A network that is too large for a limit, or for the memory at hand, is refused and no abort."""

import resource
import unittest

from harness import SANITIZED, Case, settings, simgrid_file


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (500 << 20, 500 << 20))


def two_subgraphs(size):
    sides = (" ".join(f"{side}{node}" for node in range(size)) for side in "ab")
    return "graph {{ {{ {} }} -- {{ {} }} }}".format(*sides)


@unittest.skipIf(SANITIZED, "a sanitizer needs terabytes of address space")
class UnderACap(Case):
    def assert_too_large(self, platform, saying="MiB are at hand", **attributes):
        with self.subTest(platform, **attributes):
            done = self.pco("run", "--engine", "native", "--platform", platform,
                            *settings(**attributes), status=2, preexec_fn=cap_memory)
            self.assertIn(saying, done.stderr)

    def test_generators(self):
        for platform in ("complete:12000", "path:16000000", "star:2000000", "tree:9000000:2",
                         "one-way-ring:9000000", "ring:100000:2000", "cliques:8000:1",
                         "erdos-renyi:20000:0.5", "small-world:200000:100:1"):
            self.assert_too_large(platform)
        self.assert_too_large("complete:6000", latency="1ms")
        self.assert_too_large("grid:120x120", range=5000)
        self.assert_too_large("grid:120x120", range=15, mobility="waypoint:1:1")
        self.assert_too_large("disk:14000:10", range=50)

    def test_small_files_that_stand_for_many_links(self):
        self.assert_too_large(self.write("a.dot", two_subgraphs(12000)), "the limit of 4194304")
        self.assert_too_large(self.write("b.dot", two_subgraphs(2000)))
        self.assert_too_large(self.write("c.dot", "graph { a " + "{}" * 2000000 + "}"))
        self.write("a.csv", "x,y\n" + "".join(f"{i % 120},{i // 120}\n" for i in range(14000)))
        self.assert_too_large("a.csv")
        self.assert_too_large("a.csv", range=500)
        self.assert_too_large(self.write("a.xml", simgrid_file(
            '<cluster id="c" prefix="" suffix="" radical="1-4000" speed="1f" bw="1Bps" lat="0"/>')))

    def test_counts_that_a_file_only_declares(self):
        for name, text in (("a.metis", "16000000 100000000\n2\n1\n"),
                           ("a.net", "*Vertices 16000000\n"),
                           ("a.col", "p edge 16000000 1\n"),
                           ("a.mtx", "%%MatrixMarket matrix array real general\n99999 99999\n")):
            self.assert_too_large(self.write(name, text), "more than the limit")

    def test_what_fits_still_runs(self):
        self.pco("check", "--platform", "complete:8000", preexec_fn=cap_memory)
        self.pco("run", "--engine", "native", "--platform", "path:400000",
                 *settings(periods=1, warmup=0, window=1), preexec_fn=cap_memory)
