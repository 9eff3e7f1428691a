"""The man page and bash completion, which the build writes from the program's tables."""

import re
import subprocess

from harness import BUILD, Case

MADE = BUILD / "packaging"


class Completion(Case):
    def offered(self, line):
        script = ('source "$0"; COMP_LINE=$1 COMP_POINT=${#1}; _pco; '
                  'printf "%s\\n" "${COMPREPLY[@]}"')
        done = subprocess.run(["bash", "-c", script, MADE / "pco.bash", line], check=True,
                              capture_output=True, text=True)
        self.assertEqual(done.stderr, "")
        return sorted(done.stdout.split())

    def test_commands_options_and_their_words(self):
        self.assertEqual(self.offered("pco ch"), ["check"])
        self.assertEqual(self.offered("pco run a.xml --pl"), ["--platform", "--plugin"])
        self.assertEqual(self.offered("pco run --engine "), ["native", "simgrid"])
        self.assertEqual(self.offered("pco list ru"), ["rules"])

    def test_attributes_and_their_values(self):
        self.assertEqual(self.offered("pco run --set coup"), ["coupling="])
        self.assertEqual(self.offered("pco run --set sisa.a"), ["sisa.alpha="])
        self.assertEqual(self.offered("pco run --set attack=col"), ["colluding"])
        self.assertEqual(self.offered("pco run --set delay-scope="), ["delivery", "pulse"])
        self.assertEqual(self.offered("pco study --vary rule=cutoff,si"), ["cutoff,sisa"])

    def test_the_rest_is_left_to_file_names(self):
        for line in ["pco run ", "pco run --trace ", "pco nonsense -", "pco run --set =",
                     "pco run --set platform=", "pco run --set a]b=", "pco '' "]:
            self.assertEqual(self.offered(line), [], line)


class ManPage(Case):
    def test_it_has_every_option_and_attribute_that_the_program_lists(self):
        page = (MADE / "pco.1").read_text().replace("\\-", "-")
        listed = self.pco("list", "--markdown").stdout
        names = set(re.findall(r"--[a-z][a-z-]+|(?<=^\| `)[\w.-]+\.[\w-]+(?=`)", listed,
                               re.MULTILINE))
        self.assertLessEqual({"--trace", "sisa.alpha"}, names)
        self.assertEqual({name for name in names if name not in page} - {"--help"}, set())
