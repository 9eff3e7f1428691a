"""The command `pco` that pcosim brings along. It stands apart, since importing pcosim loads pandas,
which takes longer than most commands."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    # Python ignores these, and the program that it turns into would too.
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    program = Path(__file__).resolve().parent.parent / "pcosim" / "bin" / "pco"
    os.execv(program, [str(program), *sys.argv[1:]])
