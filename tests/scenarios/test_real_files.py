"""Files that others wrote. The expected figures were counted apart from pco."""

from harness import DATA, Case, needs_data, settings

INTEL = DATA / "intel-lab" / "mote_locs.txt"
SHORT = ["--engine", "native", "--set", "periods=2"]


@needs_data
class RealFiles(Case):
    def test_the_intel_lab_synchronizes_on_simgrid(self):
        result = self.json("run", "--platform", INTEL,
                           *settings(range=40, periods=7, window=2, coupling=0.5, tolerance="1ms"))
        self.assertEqual((result["nodes"], result["degree"], result["verdict"]),
                         (54, 47, "synchronized"))

    def test_the_intel_lab_at_each_range(self):
        for metres, degree, links in ((10, 4, 221), (25, 21, 915), (30, 30, 1159), (35, 37, 1322)):
            found = self.json("check", "--platform", INTEL, *settings(range=metres))
            self.assertEqual((found["degree"], found["links"]), (degree, 2 * links))
            self.assertEqual(found["ranges"]["connected"]["metres"], 5.657)

    def test_the_intel_lab_as_a_platform(self):
        self.pco("platform", INTEL, "--set", "range=40", "-o", "lab.xml")
        self.assertEqual(self.stock_simgrid("lab.xml"), "54 hosts, 0 actors")
        self.assertEqual(self.json("check", "--platform", "lab.xml")["links"], 2 * 1404)

    def test_small_platform_runs_alike_on_both_engines(self):
        run = ["run", "--platform", DATA / "simgrid" / "small_platform.xml"]
        result = self.json(*run)
        self.assertEqual(result["nodes"], 7)
        self.assertGreater(result["deliveries"], 7 * 30)
        self.assertEqual(self.json(*run, "--engine", "native"), result)

    def test_simgrids_examples_run_and_convert(self):
        hosts = {"onelink": 2, "Dijkstra": 2, "wifi": 3, "dogbone": 4, "small_platform_fatpipe": 4,
                 "small_platform_with_routers": 5, "cluster_torus": 12, "vivaldi": 40,
                 "cluster_backbone": 100}
        for name, count in hosts.items():
            with self.subTest(name):
                source = DATA / "simgrid" / f"{name}.xml"
                result = self.json("run", "--platform", source, *SHORT)
                self.assertEqual(result["nodes"], count)
                self.pco("platform", source, "-o", "flat.xml")
                self.assertEqual(self.stock_simgrid("flat.xml"), f"{count} hosts, 0 actors")
                self.assertEqual(self.json("run", "--platform", "flat.xml", *SHORT), result)

    def test_65536_hosts_are_refused_with_the_limit(self):
        self.refused("run", "--platform", DATA / "simgrid" / "cluster_crossbar.xml",
                     saying="65536")

    def test_a_link_trace(self):
        result = self.json("run", "--platform", DATA / "k7" / "grenoble.k7.gz", *SHORT,
                           *settings(min_pdr=0.5))
        self.assertEqual((result["nodes"], result["degree"]), (50, 1))

    def test_an_iot_lab_site(self):
        result = self.json("run", "--platform", DATA / "iotlab" / "strasbourg_backup20160428.json",
                           *SHORT, *settings(archi="m3:at86rf231", range=8.5))
        self.assertEqual((result["nodes"], result["degree"]), (64, 23))
