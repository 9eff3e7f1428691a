#!/usr/bin/python3
"""Checks or records the pins: the results of runs, and a hash of their traces.

    pins.py check PCO FILE.csv...     fails if the program PCO gives anything else
    pins.py record PCO FILE.csv...    rewrites the files with what PCO gives

A row's first two columns say what to run, so a new pin is a row that has only those, recorded.
released.csv was recorded from release 1.0.0. corrected.csv has the runs in which it was wrong.
"""

import csv
import hashlib
import json
import subprocess
import sys
import tempfile
from pathlib import Path

Row = dict[str, str]

# A row's own settings follow these, and win. The network is dense enough for one attacker.
BASE = ["platform=ring:9:6", "periods=8", "warmup=2", "window=2", "coupling=0.3"]
# Only what 1.0.0 gave is pinned, since outputs may gain fields.
FIELDS = ["verdict", "sync_time", "arc", "peak_arc", "error", "mean_error", "period_ratio",
          "pulses", "deliveries", "attack_pulses", "alarms", "attackers_found_no_opening"]
TRACE_COLUMNS = 5


def run(pco: str, pin: Row, trace: Path) -> Row:
    command = [pco, "run", "--engine", pin["engine"], "--json", "--trace", str(trace)]
    for setting in BASE + pin["settings"].split():
        command += ["--set", setting]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)}\nended with status {done.returncode}: {done.stderr}")
    result = json.loads(done.stdout)
    events = [line.split(b",")[:TRACE_COLUMNS] for line in trace.read_bytes().splitlines()]
    digest = hashlib.sha256(b"\n".join(map(b",".join, events))).hexdigest()
    return {"engine": pin["engine"], "settings": pin["settings"],
            **{field: str(result[field]) for field in FIELDS},
            "guarantee": str(result["guarantee"]["applies"]), "trace": digest[:16]}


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
    action, pco, *paths = sys.argv[1:]
    moved = 0
    for path in paths:
        with open(path, newline="", encoding="utf-8") as file:
            pins = list(csv.DictReader(file))
        with tempfile.TemporaryDirectory() as folder:
            rows = [run(pco, pin, Path(folder, "trace.csv")) for pin in pins]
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
