"""Options, help, `pco list` and the reference page."""

import re
import shlex

from harness import ROOT, Case


class Options(Case):
    def test_mistakes_name_the_cause_and_the_nearest_right_name(self):
        cases = {
            "": "no command", "rnu": "did you mean 'run'?", "a.xml": "'pco run a.xml'",
            "--verison": "did you mean '--version'?", "help chek": "did you mean 'check'?",
            "run --jsno": "did you mean '--json'?", "run -json": "did you mean '--json'?",
            "run --coupling=1": "did you mean '--set coupling=VALUE'?",
            "run a.xml rule=ms": "did you mean '--set rule=ms'?",
            "run --zzzzzz": "'pco run --help'", "run --json=yes": "--json takes no value",
            "run --trace": "--trace needs a value", "run --trace --json": "--trace needs a value",
            "run --trace=": "--trace needs a value", "run a.xml b.xml": "'b.xml'",
            "run --platform a --platform b": "--platform is given twice",
            "run --set coupling": "NAME=VALUE", "run -- --json": "--json",
            "run --platform complete:2 --engine nativ": "did you mean 'native'?",
            "check --tolerate -1": "'-1' is not a whole number", "platform": "missing",
            "run --jso": "did you mean '--json'?", "study -json": "did you mean '--json'?",
            "study --platform complete:2 -j0": "--jobs: '0'", "new rule a -o": "needs a value",
            "study --platform complete:2 -j=0": "--jobs: '0'",
            "run -=x": "unknown option '-'", "run -=": "unknown option '-'",
            "run --=x": "unknown option '--'",
            "list rule": "did you mean 'rules'?",
        }
        for line, words in cases.items():
            with self.subTest(line=line):
                self.refused(*line.split(), saying=words)

    def test_both_forms_of_an_option_in_any_order(self):
        self.assertEqual(self.json("check", "--set=range=20", "--platform=grid:3x3"),
                         self.json("check", "--platform", "grid:3x3", "--set", "range=20"))

    def test_control_characters_in_a_name_do_not_reach_the_terminal(self):
        message = self.refused("run", "--\x1b[2J", saying="\\x1b[2J")
        self.assertNotIn("\x1b", message)


class Help(Case):
    def test_version(self):
        version = re.search(r"project\(pco VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
        self.assertEqual(self.pco("--version").stdout, f"pco {version[1]}\n")

    def test_every_command_has_help_whose_examples_use_real_options(self):
        overview = self.pco("--help").stdout
        helps = {source.stem: self.pco(source.stem, "--help").stdout
                 for source in (ROOT / "pco_module" / "cli" / "commands").glob("*.c")}
        self.assertEqual(self.pco("help", "run").stdout, helps["run"])
        for name, text in helps.items():
            with self.subTest(command=name):
                self.assertRegex(overview, rf"\n  {name} +[A-Z]")
                examples = re.findall(r"^  pco (.*)", text.split("\nExamples:\n")[1], re.MULTILINE)
                self.assertTrue(examples)
                for command, *words in map(shlex.split, examples):
                    for option in (word for word in words if word.startswith("-")):
                        self.assertRegex(helps[command].split("\nExamples:\n")[0],
                                         rf"\n +(-\w, )?{option.split('=')[0]}[ ,]")

    def test_the_examples_run(self):
        self.write("motes.txt", "id x y\n1 0 0\n2 10 0\n3 0 10\n")
        for name in ("run", "check", "platform", "list"):
            for example in re.findall(r"^  pco (.*)", self.pco(name, "-h").stdout, re.MULTILINE):
                quick = ["--engine", "native"] if name == "run" else []
                self.pco(*shlex.split(example), *quick)


class List(Case):
    def test_a_topic_is_a_part_of_the_whole(self):
        whole = self.pco("list").stdout
        for topic, name in (("rules", "cutoff-local"), ("attacks", "colluding"),
                            ("attributes", "delay-scope"), ("sources", "ignore"),
                            ("measures", "spread"), ("formats", "graphml"),
                            ("generators", "complete:N")):
            part = self.pco("list", topic).stdout
            self.assertIn(f"\n  {name} ", part)
            self.assertIn(part, whole)
            self.assertNotIn("Commands", part)

    def test_the_reference_page_is_current(self):
        page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
        self.assertEqual(page, self.pco("list", "--markdown").stdout,
                         "run: ./pco list --markdown > docs/reference.md")
