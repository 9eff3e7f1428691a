"""Networks through the command line: questions, their answers, and what is written."""

from xml.etree import ElementTree

from harness import Case, settings

# 100.1 m and 200.2 m north of the first.
FIXES = "a 52.5163 13.3777\nb 52.5172 13.3777\nc 52.5181 13.3777\n"


class Networks(Case):
    def test_each_remedy_that_a_question_names_answers_it(self):
        self.write("fixes.txt", FIXES)
        check = ["check", "--platform", "fixes.txt", *settings(range=150)]
        self.refused(*check, saying=["columns=id,lat,lon", "coordinates=metres"])
        self.assertEqual(self.json(*check, *settings(columns="id,lat,lon"))["links"], 4)
        self.assertEqual(self.json(*check, *settings(coordinates="metres"))["links"], 6)

        self.write("links.txt", "a b\nb a\nb c\n")
        check = ["check", "--platform", "links.txt"]
        self.refused(*check, saying="directed=yes or directed=no")
        self.assertEqual(self.json(*check, *settings(directed="yes"))["links"], 3)
        self.assertEqual(self.json(*check, *settings(directed="no"))["links"], 4)

        self.write("met.txt", "20 1 2\n40 2 3\n60 1 3\n80 3 4\n")
        self.refused("check", "--platform", "met.txt", saying="format=contacts")
        found = self.json("check", "--platform", "met.txt", *settings(format="contacts"))
        self.assertEqual((found["nodes"], found["links"]), (4, 8))

    def test_an_encoding_holds_for_a_deployment_its_network_and_its_curve(self):
        self.write("motes.csv", "id,x,y\nКухня,0,0\nЗал,3,4\n".encode("cp1251"))
        self.write("curve.csv", "# Кривая\n0,0\n2pi,0\n".encode("cp1251"))
        self.write("run.xml", ('<platform version="4.1"><actor host="Зал" function="scenario">'
                               '<prop id="platform" value="motes.csv"/></actor></platform>'
                               ).encode("cp1251"))
        run = ["run", "run.xml", "--set", "rule=table", "--set", "table.points=curve.csv"]
        self.refused(*run, saying=["run.xml:1", "'encoding'"])
        self.assertEqual(self.json(*run, *settings(encoding="cp1251"))["nodes"], 2)
        self.assertIn('id="Кухня"',
                      self.pco("platform", "motes.csv", *settings(encoding="cp1251")).stdout)

    def test_a_network_is_written_as_graphml(self):
        self.pco("platform", "one-way-ring:3", "--to", "graphml", "-o", "ring.graphml")
        edges = ElementTree.parse(self.folder / "ring.graphml").findall(".//{*}edge")
        self.assertEqual([(edge.get("source"), edge.get("target")) for edge in edges],
                         [("1", "2"), ("2", "3"), ("3", "1")])
        self.refused("platform", "path:3", "--to", "gml", "-o", "no.gml", saying="'graphml'")
        self.assertEqual(self.files(), ["ring.graphml"])
