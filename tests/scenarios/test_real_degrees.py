"""The degrees of real testbeds, which were counted apart from pco."""

import gzip

from harness import DATA, Case, needs_data, settings

INTEL = DATA / "intel-lab" / "mote_locs.txt"
GRENOBLE = DATA / "k7" / "grenoble.k7.gz"
STRASBOURG = DATA / "iotlab" / "strasbourg_backup20160428.json"


@needs_data
class RealDegrees(Case):
    def test_the_intel_lab_without_its_header(self):
        self.write("motes.txt", INTEL.read_text().split("\n", 1)[1])
        for metres, links in ((10, 221), (9.999, 219), (25, 915), (24.999, 908), (47.202, 1431)):
            found = self.json("check", "--platform", "motes.txt", *settings(range=metres))
            self.assertEqual((found["nodes"], found["links"]), (54, 2 * links))

    def test_grenoble_at_each_least_ratio(self):
        plain = self.write("grenoble", gzip.decompress(GRENOBLE.read_bytes()))
        for trace, ratio, expected in ((GRENOBLE, 0, (477, 3, 17)), (plain, 0.5, (337, 1, 14)),
                                       (GRENOBLE, 0.9, (223, 1, 10))):
            found = self.json("check", "--platform", trace, *settings(min_pdr=ratio))
            self.assertEqual((found["links"], found["degree"], found["greatest_degree"]), expected)

    def test_strasbourg_for_each_hardware(self):
        for archi, nodes, degrees in (("wsn430:cc1101", 240, (58, 183, 230)),
                                      ("m3", 64, (10, 23, 31)), ("a8", 14, (3, 7, 9))):
            for metres, degree in zip((4.5, 8.5, 10.5), degrees):
                found = self.json("check", "--platform", STRASBOURG,
                                  *settings(archi=archi, range=metres))
                self.assertEqual((found["nodes"], found["degree"]), (nodes, degree))

    def test_strasbourg_warns_of_nodes_without_a_position(self):
        self.assertIn("left out 19 nodes", self.pco("check", "--platform", STRASBOURG).stderr)
