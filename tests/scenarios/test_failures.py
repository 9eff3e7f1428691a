"""A full disk, a closed pipe and Ctrl-C: a clear end, and files that are whole or absent."""

import os
import pty
import resource
import signal
from pathlib import Path

from harness import PAPER, TIMEOUT_SECONDS, Case, settings

WRITERS = {
    "trace on SimGrid": ["run", PAPER / "no-attack.xml", "--set", "periods=10", "--trace"],
    "native trace": ["run", PAPER / "no-attack.xml", "--engine", "native", "--trace"],
    "platform": ["platform", "complete:120", "-o"],
}
PRINTERS = [["--version"], ["list"], ["platform", "complete:40"],
            ["check", "--platform", "complete:3", "--json"], ["run", "--platform", "complete:3"]]


def limit_file_size():
    resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))


class Files(Case):
    def test_a_failed_write_keeps_the_old_file(self):
        for name, command in WRITERS.items():
            with self.subTest(name):
                old = self.write("out", "")
                self.pco(*command, "out")
                before = old.read_text()
                done = self.pco(*command, "out", status=1, preexec_fn=limit_file_size)
                self.assertRegex(done.stderr, r"(?m)^pco: error: .*out.*File too large\n$")
                self.assertEqual((done.stdout, self.files()), ("", ["out"]))
                self.assertEqual(old.read_text(), before)

    def test_a_missing_folder_is_a_mistake(self):
        for name, command in WRITERS.items():
            with self.subTest(name):
                self.refused(*command, "absent/out", saying="absent/out")

    def test_an_input_is_not_overwritten(self):
        motes = self.write("motes.txt", "id x y\n1 0 0\n2 5 0\n")
        self.refused("platform", "motes.txt", "-o", "./motes.txt", saying="overwrite")
        self.refused("run", "--platform", "motes.txt", "--trace", motes, saying="overwrite")
        self.assertEqual(motes.read_text(), "id x y\n1 0 0\n2 5 0\n")


class StandardOutput(Case):
    def test_a_full_disk(self):
        for command in PRINTERS:
            with self.subTest(command), open("/dev/full", "wb") as full:
                self.assertIn("No space left", self.pco(*command, status=1, stdout=full).stderr)

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for command in PRINTERS:
            with self.subTest(command):
                self.assertIn("Broken pipe", self.pco(*command, status=1, stdout=writer).stderr)


class Interrupts(Case):
    def interrupt(self, number, *arguments):
        """Signals a long run once it shows progress, and gives what its terminal showed."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        process = self.start("run", *arguments, stderr=terminal,
                             env={**os.environ, "TERM": "xterm"})
        os.close(terminal)
        shown = b""
        while b"left" not in shown:
            shown += os.read(screen, 1000)
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
        children = children.read_text().split() if children.exists() else []
        process.send_signal(number)
        self.assertEqual(process.wait(TIMEOUT_SECONDS), -number)
        self.assertEqual([pid for pid in children if Path("/proc", pid).exists()], [])
        self.assertEqual(process.stdout.read(), "")
        return (shown + os.read(screen, 10000)).decode()

    def test_progress_then_ctrl_c(self):
        for engine, periods, number in (("simgrid", 4000, signal.SIGINT),
                                        ("native", 1000000, signal.SIGTERM)):
            with self.subTest(engine):
                shown = self.interrupt(number, PAPER / "delay.xml", "--engine", engine,
                                       *settings(periods=periods), "--trace", "events.csv")
                self.assertRegex(shown, r"\rRunning: \d+%, [\d.]+ (s|min|h) left")
                self.assertTrue(shown.endswith("\r\x1b[Kpco: interrupted\r\n"), repr(shown))
                self.assertEqual(self.files(), [])
