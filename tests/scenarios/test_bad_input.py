"""A mistake exits 2 before anything runs, with its file, line and cause."""

from harness import PAPER, Case, simgrid_file

NODE = '<actor host="1" function="oscillator"/>'
HOSTS = ['<zone id="z" routing="Full">', '<host id="a" speed="1Gf"/>', '<host id="b" speed="1Gf"/>']
LINK = '<link id="radio" bandwidth="1GBps" latency="1ms"/>'


def second_node(*properties):
    props = "".join(f'<prop id="{name}" value="{value}"/>' for name, value in properties)
    return f'<actor host="2" function="oscillator">{props}</actor>'


class BadInput(Case):
    def assert_refused(self, *arguments, saying):
        before = self.files()
        message = self.refused("run", *arguments, "--trace", "events.csv", saying=saying)
        self.assertEqual(len(message.splitlines()), 1, message)
        self.assertEqual(self.files(), before)

    def test_deployments(self):
        cases = [
            (second_node(("coupleing", 0.5)), ["coupleing", "did you mean 'coupling'?"]),
            (second_node(("rule", "cutof")), ["did you mean 'cutoff'?"]),
            (second_node(("coupling", 1.5)), ["coupling", "1.5"]),
            (second_node(("coupling", "NaN")), ["coupling", "NaN"]),
            (second_node(("phase", "1 furlong")), ["phase", "furlong"]),
            (second_node(("phase", 1), ("phase", 2)), ["phase"]),
            ('<actor host="2" function="oscilator"/>', ["did you mean 'oscillator'?"]),
            ('<actor host="22" function="oscillator"/>', ["'22'", "did you mean '2'?"]),
            ('<actor function="oscillator"/>', ["host"]),
            ('<actr host="2" function="oscillator"/>', ["actr", "did you mean 'actor'?"]),
            ('<actor host=2 function="oscillator"/>', []),
            (NODE, ["'1'"]),
        ]
        for line, words in cases:
            with self.subTest(line=line):
                self.write("d.xml", simgrid_file(NODE, line))
                self.assert_refused("d.xml", "--platform", "complete:3",
                                    saying=["d.xml:5:", *words])

    def test_platforms(self):
        cases = [
            ('<route src="a" dst="b"><link_ctn id="raido"/></route>', ["did you mean 'radio'?"]),
            ('<route src="a" dst="bb"><link_ctn id="radio"/></route>', ["'bb'"]),
            ('<host id="a" speed="1Gf"/>', ["'a'"]),
            (LINK, ["'radio'"]),
            ('<link id="l" bandwidth="1GBps" latency="-1ms"/>', ["-1ms"]),
            ('<link id="l" bandwidth="1GBps" latency="nan"/>', ["nan"]),
        ]
        for line, words in cases:
            with self.subTest(line=line):
                self.write("p.xml", simgrid_file(*HOSTS, LINK, line, "</zone>"))
                self.assert_refused("--platform", "p.xml", saying=["p.xml:8:", *words])

    def test_files_that_are_missing_empty_cut_off_or_of_the_wrong_kind(self):
        self.write("empty.xml", "")
        self.write("cut.xml", simgrid_file(NODE)[:-20])
        self.write("binary.xml", bytes(range(256)))
        (self.folder / "folder.xml").mkdir()
        for name in ("absent.xml", "empty.xml", "cut.xml", "binary.xml", "folder.xml"):
            with self.subTest(name=name):
                self.assert_refused(name, "--platform", "complete:3", saying=name)
                self.assert_refused("--platform", name, saying=name)
        self.assert_refused("platform.xml", saying="platform.xml")
        self.assert_refused("--platform", PAPER / "delay.xml", saying=["delay.xml", "deployment"])

    def test_an_external_entity_is_not_read(self):
        self.write("more.xml", second_node())
        self.write("d.xml", '<!DOCTYPE platform [<!ENTITY more SYSTEM "more.xml">]>\n'
                            f'<platform version="4.1">{NODE}&more;</platform>')
        self.assert_refused("d.xml", "--platform", "complete:3", saying=["d.xml:", "entit"])

    def test_settings(self):
        cases = {
            "copling=0.5": "did you mean 'coupling'?", "coupling=0": "coupling",
            "attack=coluding": "did you mean 'colluding'?", "periods=-1": "periods",
            "loss=nan": "loss", "period=inf": "period", "delay=uniform:2:1": "delay",
            "attackers=4": "'4'", "attackers=1,2,3": "legitimate",
        }
        for setting, words in cases.items():
            with self.subTest(setting=setting):
                self.assert_refused("--platform", "complete:3", "--set", setting, saying=words)
        self.assert_refused(saying="platform")
