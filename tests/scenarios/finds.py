"""Reading what a search wrote, without pco."""

from pathlib import Path
from xml.etree import ElementTree


def actors(folder, function):
    """The properties of each host that has this function."""
    root = ElementTree.parse(Path(folder) / "deployment.xml").getroot()
    return {actor.get("host"): {prop.get("id"): prop.get("value") for prop in actor}
            for actor in root if actor.get("function") == function}


def same_files(first, second):
    return all((Path(first) / name).read_bytes() == (Path(second) / name).read_bytes()
               for name in ("platform.xml", "deployment.xml"))


def measures(result):
    return {name: result[name] for name in (
        "verdict", "sync_time", "arc", "peak_arc", "error", "mean_error", "period_ratio", "pulses",
        "deliveries", "attack_pulses", "alarms")}
