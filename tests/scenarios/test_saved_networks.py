"""The files of networks/, as tools and people save them. NetworkX counted the expected figures."""

import re

from harness import ROOT, Case

FOLDER = ROOT / "tests" / "scenarios" / "networks"

# A file, its setting, the answer to the question that it raises, and then its nodes, its directed
# links and its least degree.
TABLE = """\
latlon-bare.txt                range=100     columns=id,lat,lon   6 20 2
latlon-xy.csv                  range=100     coordinates=degrees  6 20 2
crs4326.graphml                range=100     -                    6 16 2
nx-two-attrs.edgelist          -             -                    4 12 3
node1-node2.txt                -             -                    5 14 2
contacts.txt                   -             format=contacts      6 20 2
snap-oneway.txt                -             -                    5 10 2
konect-oneway.txt              -             -                    7 21 3
count-line-from-1.txt          -             format=counted       6 20 3
matrix-4x4-weights.txt         -             format=matrix        4  8 1
snap-directed.txt              -             -                    6 14 1
konect-asym.txt                -             -                    5  7 1
count-line.txt                 -             format=counted       5 16 2
gephi-directed.csv             -             -                    5  9 1
r-v1-v2.csv                    -             -                    6 16 2
nx-two-attrs-comma.csv         -             -                    6 22 3
nx-tuples.edgelist             -             -                    6 14 2
nx.adjlist                     -             directed=no          6 18 2
pandas-unnamed.csv             -             format=edges         5 14 2
pandas-positions.csv           range=40      -                    6 20 2
self-link.txt                  -             -                    7 24 2
self-link-weighted.txt         -             format=edges         7 32 3
parallel.graphml               -             -                    7 26 2
plain.gml                      -             -                    6 18 2
directed.gml                   -             -                    5  9 1
matrix.txt                     -             -                    6 16 2
matrix-labelled.csv            -             -                    5 16 2
symmetric.mtx                  -             -                    5 12 2
general.mtx                    -             -                    5  9 1
plain.gexf                     -             -                    5 12 2
node-link.json                 -             -                    6 20 2
node-link-edges.json           -             -                    6 14 1
pajek.net                      -             -                    5 14 2
graph.dot                      -             -                    5 12 2
cooja.csc                      -             -                    6 18 2
positions-by-name.json         range=5       -                    6 22 2
cooja-mobility.dat             range=40      format=tracks        6 20 2
ns2.ns_movements               range=40      -                    6 14 2
ns2-static.tcl                 range=40      -                    6 20 2
bonnmotion.movements           range=40      -                    6 16 2
bonnmotion-static.movements    range=40      -                    6 20 2
tossim-gain.txt                -             -                    5 10 1
timed-links.csv                directed=yes  -                    6 18 2
dated.txt                      -             -                    6 22 3
riot-zep.topo                  -             -                    7 18 2
star20-indexed.csv             -             format=contacts      21 40 1
gda94.geojson                  range=50      -                    2  0 0
merc.geojson                   range=50      -                    2  2 1
gps2.csv                       range=50      coordinates=degrees  3  0 0
comment.dot                    -             -                    2  2 1
cat.dot                        -             -                    2  1 0
sub.dot                        -             -                    3  2 0
fwd.dot                        -             -                    2  1 0
node-dir.dot                   -             -                    3  2 0
jgf.json                       -             -                    3  2 0
unicycle.graph                 -             -                    6 12 1
bonn-late.movements            range=25      -                    3  2 0
"""


def option(setting):
    return [] if setting == "-" else ["--set", setting]


class SavedNetworks(Case):
    def test_each_file_gives_its_network_or_a_question_that_names_the_answer(self):
        for name, setting, answer, *figures in map(str.split, TABLE.splitlines()):
            with self.subTest(name):
                check = ["check", "--platform", FOLDER / name, *option(setting)]
                if answer != "-":
                    self.refused(*check, saying=["ambiguous", answer])
                found = self.json(*check, *option(answer))
                self.assertEqual([found["nodes"], found["links"], found["degree"]],
                                 list(map(int, figures)))

    def test_an_edit_that_a_question_names_answers_it(self):
        for name, setting, saying, edit, figures in (
                ("bonn-3d.movements", "range=15", "'#3D'", lambda text: "#3D\n" + text, (3, 2)),
                ("hash.csv", "range=100", "in double quotes",
                 lambda text: "id,x,y\n" + re.sub(r"#\d", r'"\g<0>"', text), (5, 20)),
                ("del.csv", "-", "'delay_ms'",
                 lambda text: text.replace("delay", "delay_ms"), (3, 6))):
            with self.subTest(name):
                self.refused("check", "--platform", FOLDER / name, *option(setting), saying=saying)
                self.write(name, edit((FOLDER / name).read_text()))
                found = self.json("check", "--platform", name, *option(setting))
                self.assertEqual((found["nodes"], found["links"]), figures)

    def test_names_with_spaces_need_quotes(self):
        self.refused("check", "--platform", FOLDER / "space-in-name.txt",
                     saying="put quotes around a name with spaces")

    def test_indexed_links_are_a_question_whatever_their_graph(self):
        shapes = (lambda i: (0, i + 1), lambda i: (i, i + 1), lambda i: (i // 2, i + 1),
                  lambda i: (2 * i, 2 * i + 1), lambda i: (7 * i + 100, 3))
        for size in (1, 3, 20, 500):
            for shape in shapes:
                self.write("links.csv", "".join("{},{},{}\n".format(i, *shape(i))
                                                for i in range(size)))
                self.refused("check", "--platform", "links.csv",
                             saying=["format=contacts", "format=positions"])

    def test_an_extension_is_a_mark(self):
        for name, text, answer, links in (
                ("net.adjlist", "0 1 2\n1 0 3\n2 0 3\n3 1 2\n", "format=adjlist", 8),
                ("net.graph", "3 2\n2\n1 3\n2\n", "format=metis", 4),
                ("net.lgl", "# 1\n2 7\n# 2\n3 7\n", "format=lgl", 4),
                ("net.topo", "a b 0.5 0\nb c 0.5 1\n", "format=zep", 3)):
            with self.subTest(name):
                self.refused("check", "--platform", self.write("net.txt", text), saying=answer)
                self.assertEqual(self.json("check", "--platform", self.write(name, text))["links"],
                                 links)
