"""A store as its user meets it later: summarized, reported on and replayed."""

from harness import settings
from studies import StudyCase

DELAYED = ["--platform", "complete:5", *settings(delay="uniform:0:1ms", coupling=0.5)]
MOTES = "name,x,y\na,0,0\nb,10,0\nc,0,10\nd,10,10\ne,5,5\n"


class Later(StudyCase):
    def text(self, *arguments):
        return " ".join(self.pco(*arguments).stdout.split())

    def test_a_mean_counts_only_the_runs_that_have_a_value(self):
        self.study("s.db", *DELAYED, "--runs", 5)
        self.sql("s.db", 'UPDATE runs SET spread = NULL WHERE run = 0')
        self.assertIn("on average over 4 runs", self.text("results", "s.db", "--summary"))

    def test_one_cell_of_storms_is_no_ranking(self):
        text = self.text("study", *DELAYED, *settings(rule="ms"), "--runs", 3)
        self.assertRegex(text, "^0 of 3 runs synchronized, with their firings within")

    def test_storms_rank_after_a_moved_period(self):
        text = self.text("study", *DELAYED, *settings(attackers=1, attack="burst"), "--runs", 12,
                         "--vary", "rule=ms,conventional")
        self.assertRegex(text, "^No run synchronized. By spread, the least bad is conventional.*"
                               "no choice keeps its period")

    def test_a_follower_that_sits_out_a_round_keeps_its_period(self):
        """At this coupling the period of sisa is T/2."""
        self.study("s.db", *DELAYED, *settings(rule="sisa"), "--runs", 10)
        for run in self.json("results", "s.db"):
            self.assertEqual(run["verdict"], "synchronized")
            self.assertAlmostEqual(run["period_ratio"], 0.5, delta=0.002)

    def test_outputs_spare_the_files_that_the_study_read(self):
        motes = self.write("network.csv", MOTES)
        self.study("s.db", "--platform", "network.csv", *settings(range=40), "--runs", 2)
        replay = ["replay", "s.db", "--run", 0, "--engine", "native"]
        for command in (["report", "s.db", "-o", "network.csv"], [*replay, "--figures", "."],
                        [*replay, "--trace", "./network.csv"]):
            self.assertIn("would overwrite an input", self.pco(*command, status=2).stderr)
            self.assertEqual(motes.read_text(), MOTES)

    def test_such_a_file_may_have_a_name_in_latin_1(self):
        name = "caf\udce9.csv"
        motes = self.write(name, MOTES)
        self.study("s.db", "--platform", name, *settings(range=40), "--runs", 2, errors="replace")
        self.pco("report", "s.db", "-o", name, status=2, errors="replace")
        self.assertEqual(motes.read_text(), MOTES)
