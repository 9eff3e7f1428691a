"""A store as its user meets it later: resumed by a newer pco, read by an old script, replayed."""

from harness import ROOT, settings
from studies import StudyCase

DELAYED = ["--platform", "complete:5", *settings(delay="uniform:0:1ms", coupling=0.5)]
MOTES = "name,x,y\na,0,0\nb,10,0\nc,0,10\nd,10,10\ne,5,5\n"


class Later(StudyCase):
    def text(self, *arguments):
        return " ".join(self.pco(*arguments).stdout.split())

    def test_runs_of_the_first_release_do_not_lose_for_having_no_spread(self):
        self.write("old.db", (ROOT / "tests" / "study" / "stores" / "1.0.0.db").read_bytes())
        for path, contents in self.sql("old.db", "SELECT path, contents FROM command_files"
                                                 " JOIN files USING (sha256)"):
            self.write(path, contents)
        self.study("old.db", "study.xml", *settings(range=12), "--vary", "delay=0,uniform:0:0.1T",
                   "--runs", 14)
        text = self.text("results", "old.db", "--summary")
        self.assertIn("by mean error", text.lower())
        self.assertNotIn("by spread", text.lower())
        self.assertIn("In 36 runs there is no spread", text)

    def test_a_mean_counts_only_the_runs_that_have_a_value(self):
        self.study("s.db", *DELAYED, "--runs", 5)
        self.sql("s.db", 'UPDATE runs SET spread = NULL WHERE run = 0')
        self.assertIn("on average over 4 runs", self.text("results", "s.db", "--summary"))

    def test_one_cell_of_storms_is_no_ranking(self):
        text = self.text("study", *DELAYED, *settings(rule="ms"), "--runs", 3)
        self.assertTrue(text.startswith("0 of 3 runs synchronized."), text)

    def test_the_summary_begins_with_the_columns_of_the_first_release(self):
        self.study("s.db", *DELAYED, "--vary", "rule=cutoff,conventional", "--runs", 2,
                   "--baseline", "rule=cutoff")
        names = self.pco("results", "s.db", "--summary", "--csv").stdout.splitlines()[0].split(",")
        # 14 first columns, then 12 for each of ten measures, then 4 and 4 for each difference.
        self.assertEqual(names[133:136], ["alarms_max", "baseline", "synchronized_difference"])
        self.assertEqual(names[177], "alarms_difference_high")
        self.assertLessEqual({"spread_mean", "spread_difference", "storms"}, set(names[178:]))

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
