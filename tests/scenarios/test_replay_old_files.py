"""Replays of stores whose files version 1 read by a guess."""

import hashlib

from harness import ROOT, settings
from studies import StudyCase

STORES = ROOT / "tests" / "study" / "stores"


class OldFiles(StudyCase):
    def test_a_replay_asks_for_format_and_encoding_and_takes_them(self):
        """Release 1.1.0 wrote the store. Its network is 'id x y' in whole numbers with no header,
        and its curve and its deployment each have a comment in Windows-1252."""
        self.write("old.db", (STORES / "guessed" / "1.1.0.db").read_bytes())
        replay = ["replay", "old.db", "--run", 1, "--engine", "native"]
        self.refused(*replay, *settings(encoding="cp1252"),
                     saying=["motes.txt", "format=positions"])
        self.refused(*replay, *settings(format="positions"), saying=["curve.csv:1", "'encoding'"])
        found = self.json(*replay, *settings(format="positions", encoding="cp1252"))
        self.assertEqual([(found["pulses"], found["mean_error"])],
                         self.sql("old.db", "SELECT pulses, mean_error FROM results WHERE run = 1"))
        self.refused(*replay, *settings(coupling=0.1), saying="a replay takes only")

        self.assertEqual(len(self.json("results", "old.db")), 2)
        self.pco("report", "old.db", "-o", "old.html")

    def test_a_store_of_the_first_release_takes_an_encoding(self):
        self.write("old.db", (STORES / "1.0.0.db").read_bytes())
        (contents, old), *_ = self.sql("old.db", "SELECT contents, sha256 FROM files JOIN"
                                       " command_files USING (sha256) WHERE path = 'motes.csv'")
        saved = contents.decode().encode("cp1252")
        new = hashlib.sha256(saved).hexdigest()
        self.sql("old.db", f"INSERT INTO files VALUES ('{new}', x'{saved.hex()}')")
        self.sql("old.db", f"UPDATE command_files SET sha256 = '{new}' WHERE sha256 = '{old}'")
        replay = ["replay", "old.db", "--cell", "variant=plain", "--cell", "delay=0", "--run", 0]
        self.refused(*replay, saying=["motes.csv:6", "'encoding'"])
        self.assertEqual(self.json(*replay, *settings(encoding="cp1252"))["nodes"], 5)
