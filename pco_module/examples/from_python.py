#!/usr/bin/python3
"""Drives libpco through ctypes alone: a deployment, a network built in memory, and the
deployment again, each on both engines and under the user's locale.

Usage: from_python.py DEPLOYMENT.xml [LIBRARY]   (the installed libpco.so.1 by default)
"""

import ctypes
import locale
import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from ctypes import (CFUNCTYPE, POINTER, Structure, byref, c_bool, c_char, c_char_p, c_double,
                    c_int, c_int64, c_uint32, c_uint64, c_void_p)

TICKS_A_PERIOD = 2**40
ENGINES = {"simgrid": 0, "native": 1}
SOURCE_FIRE = 0


class Error(Structure):
    _fields_ = [("status", c_int), ("message", c_char * 1024)]


class Event(Structure):
    """The library owns events and results, so their first fields are enough."""

    _fields_ = [("time", c_int64), ("node", c_uint32), ("source", c_int)]


class Result(Structure):
    _fields_ = [("verdict", c_int), ("nodes", c_uint32), ("degree", c_uint32),
                ("attackers_found_no_opening", c_bool), ("sync_time", c_double),
                ("arc", c_double), ("peak_arc", c_double), ("error", c_double),
                ("mean_error", c_double), ("period_ratio", c_double), ("pulses", c_uint64)]


EventCallback = CFUNCTYPE(c_bool, POINTER(Event), c_void_p)


class Pco:
    """Handles are c_void_p objects and text is bytes, so only results need their types declared."""

    def __init__(self, path: str) -> None:
        self.library = ctypes.CDLL(path)
        self.library.pco_scenario_new.restype = c_void_p
        self.library.pco_topology_new.restype = c_void_p
        self.library.pco_simulation_result.restype = POINTER(Result)
        self.library.pco_verdict_name.restype = c_char_p

    def checked(self, function: str, *arguments: object) -> None:
        """Calls a function whose last parameter is a pco_error."""
        error = Error()
        if self.library[function](*arguments, byref(error)) != 0:
            raise RuntimeError(error.message.decode())


def describe_pair(pco: Pco, scenario: c_void_p) -> None:
    """Two nodes that hear each other, 0.2 T apart."""
    topology = c_void_p(pco.library.pco_topology_new())
    for host, (name, phase) in enumerate([(b"a", b"0.9T"), (b"b", b"0.7T")]):
        pco.checked("pco_topology_add_host", topology, name)
        pco.checked("pco_topology_place_host", topology, host, c_double(10 * host), c_double(0),
                    c_double(0))
        pco.checked("pco_scenario_set_node", scenario, name, b"phase", phase)
    pco.library.pco_scenario_set_topology(scenario, topology)
    pco.library.pco_topology_free(topology)
    for name, value in [(b"range", b"12.5"), (b"rule", b"conventional"), (b"coupling", b"0.3")]:
        pco.checked("pco_scenario_set", scenario, name, value)


def run(pco: Pco, describe: Callable[[Pco, c_void_p], None], engine: str) -> str:
    firings: list[float] = []

    def on_fire(event: "ctypes._Pointer[Event]", _user: int | None) -> bool:
        firings.append(event.contents.time / TICKS_A_PERIOD)
        return True

    callback = EventCallback(on_fire)  # It must stay alive until the run ends.
    scenario = c_void_p(pco.library.pco_scenario_new(None))
    plan, simulation = c_void_p(), c_void_p()
    with ExitStack() as cleanup:
        cleanup.callback(pco.library.pco_scenario_free, scenario)
        describe(pco, scenario)
        pco.checked("pco_plan_new", scenario, byref(plan))
        cleanup.callback(pco.library.pco_plan_free, plan)
        pco.checked("pco_simulation_new", plan, ENGINES[engine], byref(simulation))
        cleanup.callback(pco.library.pco_simulation_free, simulation)
        pco.library.pco_simulation_on_event(simulation, 1 << SOURCE_FIRE, callback, None)
        pco.checked("pco_simulation_run", simulation)
        result = pco.library.pco_simulation_result(simulation).contents
        verdict = pco.library.pco_verdict_name(result.verdict).decode()
        summary = f"{verdict}; mean error {result.mean_error:.17n} rad; {result.pulses} pulses"
    return f"{engine}: {summary}; first at " + " ".join(f"{time:.4n}" for time in firings[:2])


def main(deployment: str, library: str = "libpco.so.1") -> None:
    def describe_file(pco: Pco, scenario: c_void_p) -> None:
        pco.checked("pco_scenario_load_deployment", scenario, os.fsencode(deployment))

    locale.setlocale(locale.LC_ALL, "")
    pco = Pco(library)
    for describe in (describe_file, describe_pair, describe_file):
        for engine in ENGINES:
            print(run(pco, describe, engine))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except (OSError, RuntimeError) as failure:
        sys.exit(str(failure))
