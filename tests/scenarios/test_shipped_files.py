"""The files in platforms/ and deployments/, and those that `pco platform` writes."""

import math
import re
from xml.etree import ElementTree

from harness import PAPER, ROOT, Case, settings

PLATFORMS = ROOT / "platforms"


def without_comments(text):
    return re.sub(r"<!--.*?-->\n", "", text, flags=re.DOTALL)


def routes(path):
    """The latency of each route in seconds, by its pair of hosts."""
    zone = ElementTree.parse(path).getroot().find("zone")
    latencies = {link.get("id"): float(link.get("latency").removesuffix("s"))
                 for link in zone.iter("link")}
    return {(route.get("src"), route.get("dst")): latencies[route.find("link_ctn").get("id")]
            for route in zone.iter("route")}


class Shipped(Case):
    def test_stock_simgrid_loads_them_all(self):
        used = set()
        # A search's find keeps its platform beside its deployment.
        files = (ROOT / "deployments").rglob("*.xml")
        for deployment in (file for file in files if file.name != "platform.xml"):
            with self.subTest(deployment=deployment.name):
                actors = ElementTree.parse(deployment).getroot()
                named = actors.find(".//prop[@id='platform']").get("value")
                platform = (deployment.parent / named).resolve()
                used.add(platform)
                hosts = len(ElementTree.parse(platform).findall(".//host"))
                self.assertEqual(self.stock_simgrid(platform, deployment),
                                 f"{hosts} hosts, {len(actors)} actors")
        for platform in set(PLATFORMS.rglob("*.xml")) - used:
            self.assertRegex(self.stock_simgrid(platform), r"^[1-9]\d* hosts")

    def test_the_paper_network_is_the_grid(self):
        place = {str(i + 1): (i % 6 * 10, i // 6 * 10) for i in range(30)}
        near = {(a, b): 0 for a in place for b in place
                if int(a) < int(b) and math.dist(place[a], place[b]) <= 50}
        self.assertEqual(len(near), 411)
        self.assertEqual(routes(PLATFORMS / "paper.xml"), near)

    def test_platforms_are_what_their_comments_say(self):
        for name, source in (("paper.xml", ["grid:6x5", "--set", "range=50"]),
                             ("two-cliques.xml", ["cliques:13:6"])):
            self.assertEqual(without_comments((PLATFORMS / name).read_text()),
                             without_comments(self.pco("platform", *source).stdout))

    def test_each_deployment_gives_the_outcome_in_its_comment(self):
        corners, local = ["1", "6", "26", "30"], ["1", "6", "18", "26"]
        expected = {  # attackers, whether the guarantee applies, whether it synchronizes
            "no-attack": ([], True, True), "local-no-attack": ([], True, True),
            "four-solo": (corners, True, True), "local-four-solo": (local, True, True),
            "four-colluding": (corners, False, False),
            "local-four-colluding": (local, False, False),
            "two-colluding": (["1", "6"], True, True),
            "local-two-colluding": (["1", "6"], True, True),
            "delay": ([], False, False), "local-delay": ([], False, False),
            "compare-four-solo": (corners, True, True),
            "compare-two-colluding": (["1", "6"], True, True),
            "two-cliques": ([], True, False),
        }
        for name, (attackers, applies, synchronizes) in expected.items():
            with self.subTest(name=name):
                result = self.json("run", PAPER / f"{name}.xml", "--engine", "native")
                self.assertEqual([each["node"] for each in result["attackers"]], attackers)
                self.assertEqual(result["guarantee"]["applies"], applies)
                self.assertEqual(result["verdict"] == "synchronized", synchronizes)
                self.assertEqual(result["attack_pulses"] > 0, bool(attackers))
                is_local = name.startswith(("local-", "two-cliques"))
                self.assertEqual(result["rules"][0]["name"],
                                 "cutoff-local" if is_local else "cutoff")

    def test_they_are_found_from_any_folder_unless_a_file_has_their_name(self):
        done = self.pco("check", "deployments/pair.xml")
        self.assertIn(str(ROOT / "deployments" / "pair.xml"), done.stderr)
        self.write("deployments/pair.xml", "")
        self.refused("check", "deployments/pair.xml", saying="deployments/pair.xml")


class Written(Case):
    def test_every_kind_of_source_loads_in_stock_simgrid_and_reads_back(self):
        self.write("places.csv", 'id,x,y\n"a <&> b",0,0\ncafé,3,4\nfar,0,9\n')
        self.write("edges.csv", "from,to,latency,loss\na,b,2ms,0.1\nb,c,3ms,0\nc,a,1ms,0.5\n")
        sources = [(["grid:3x2", *settings(range=15)], 6), (["disk:9:30", *settings(range=20)], 9),
                   (["complete:1"], 1), (["ring:7:2"], 7), (["erdos-renyi:8:0.6"], 8),
                   (["places.csv", *settings(range=6)], 3),
                   (["edges.csv", *settings(directed="yes")], 3)]
        for source, hosts in sources:
            with self.subTest(source=source):
                self.assertEqual(self.pco("platform", *source, "-o", "out.xml").stdout, "")
                self.assertEqual(self.stock_simgrid("out.xml"), f"{hosts} hosts, 0 actors")
                run = ["run", "--engine", "native", *settings(periods=4), "--platform"]
                self.assertEqual(self.json(*run, "out.xml"), self.json(*run, *source))

    def test_stock_simgrid_loads_what_a_search_writes(self):
        self.pco("attack", "--platform", "complete:6", "--set", "rule=conventional", "--count", 1,
                 "--budget", 20, "--jobs", 1, "-o", "worst")
        self.assertEqual(self.stock_simgrid("worst/platform.xml", "worst/deployment.xml"),
                         "6 hosts, 7 actors")

    def test_latency_is_a_fixed_part_plus_the_time_of_flight(self):
        self.write("motes.txt", "id x y\na 0 0\nb 30 40\nc 30 140\n")
        self.pco("platform", "motes.txt", "--output=lab.xml",
                 *settings(range=100, latency="2ms", propagation_speed=1000))
        found = routes(self.folder / "lab.xml")
        self.assertEqual(set(found), {("a", "b"), ("b", "c")})
        self.assertAlmostEqual(found["a", "b"], 0.052, places=12)
        self.assertAlmostEqual(found["b", "c"], 0.102, places=12)
        host = ElementTree.parse(self.folder / "lab.xml").find(".//host[@id='b']")
        self.assertEqual({p.get("id"): float(p.get("value")) for p in host}, {"x": 30, "y": 40})
