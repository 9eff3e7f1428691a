#!/usr/bin/python3
"""Checks or records the pins: the results of runs, and a hash of their traces.

    pins.py check BUILD FILE.csv...     fails if the library in the tree BUILD gives anything else
    pins.py record BUILD FILE.csv...    rewrites the files with what it gives

A row's first two columns say what to run, so a new pin is a row that has only those, recorded.
released.csv was recorded with the library of release 1.0.0 on LD_LIBRARY_PATH. corrected.csv has
the runs in which that release was wrong.
"""

import csv
import hashlib
import re
import subprocess
import sys
from pathlib import Path

Row = dict[str, str]

# A row's own settings follow these, and win. The network is dense enough for one attacker.
BASE = ["platform=ring:9:6", "periods=8", "warmup=2", "window=2", "coupling=0.3", "judge=arc",
        "tolerance=1e-6", "attack=solo"]
# Only what 1.0.0 gave is pinned, since outputs may gain fields.
FIELDS = ["verdict", "sync_time", "arc", "peak_arc", "error", "mean_error", "period_ratio",
          "pulses", "deliveries", "attack_pulses", "alarms", "attackers_found_no_opening",
          "guarantee"]
TRACE_COLUMNS = 5


def digest(trace: str) -> str:
    events = (",".join(line.split(",")[:TRACE_COLUMNS]) for line in trace.splitlines())
    return hashlib.sha256("\n".join(events).encode()).hexdigest()[:16]


def run(build: str, pins: list[Row]) -> list[Row]:
    folder = Path(build, "tests", "pins")
    has_simgrid = any(Path(build, "lib").glob("pco-simgrid-*.so"))
    lines = "".join(f"{pin['engine'] if has_simgrid else 'native'} {' '.join(BASE)} "
                    f"{pin['settings']}\n" for pin in pins)
    done = subprocess.run([folder / "pins_runs", folder / "pins_plugin.so"], input=lines,
                          stdout=subprocess.PIPE, encoding="utf-8", check=False)
    runs = re.findall(r"(.*?)^=([^\n]*)\n", done.stdout, re.DOTALL | re.MULTILINE)
    if done.returncode != 0:
        sys.exit(f"status {done.returncode} at {[pin['settings'] for pin in pins][len(runs):][:1]}")
    return [{"engine": pin["engine"], "settings": pin["settings"],
             **dict(zip(FIELDS, results.replace("-nan", "nan").split(","))), "trace": digest(trace)}
            for pin, (trace, results) in zip(pins, runs, strict=True)]


def report_changes(pins: list[Row], rows: list[Row]) -> int:
    changed = [(pin, row) for pin, row in zip(pins, rows) if pin != row]
    for pin, row in changed:
        changes = (f"{name} {pin.get(name)} -> {row[name]}"
                   for name in row if pin.get(name) != row[name])
        print(f"{pin['settings']} ({pin['engine']}): {'; '.join(changes)}")
    return len(changed)


def main() -> int:
    if len(sys.argv) < 4 or sys.argv[1] not in ("check", "record"):
        sys.exit(__doc__)
    action, build, *paths = sys.argv[1:]
    moved = 0
    for path in paths:
        with open(path, newline="", encoding="utf-8") as file:
            pins = list(csv.DictReader(file))
        rows = run(build, pins)
        count = report_changes(pins, rows)
        print(f"{path}: {count} of {len(pins)} pins moved; each run also has {' '.join(BASE)}")
        moved += count
        if action == "record":
            with open(path, "w", newline="", encoding="utf-8") as file:
                writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
                writer.writeheader()
                writer.writerows(rows)
    return 1 if action == "check" and moved else 0


if __name__ == "__main__":
    sys.exit(main())
