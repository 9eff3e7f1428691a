"""The commands of pco as functions.

Each takes a network: a NetworkX graph, a matrix, a file, a generator or a deployment. Any keyword
that it does not name is an attribute, with _ for -, or one of `settings`, `plugins` and `measures`.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from ctypes import POINTER, c_bool, c_uint32, c_uint64, c_void_p
from typing import Any

from pandas import DataFrame

from ._library import Handle, InputError, call, checked, texts, warn, whole, written
from ._scenario import Scenario, as_list, attribute, is_list
from ._supervisor import Progress
from .results import Answer, File, Ranking, Run, read_table, runs_of

Budget = int | str | None

# A notebook shows a run's figure only if making the run again is this quick.
_QUICK_SECONDS = 2


def _engine(name: str) -> int:
    names = list(texts("engine_name"))
    if name not in names:
        raise InputError(f"engine must be one of {names}, not {name!r}")
    return names.index(name)


def _plan(scenario: Scenario) -> Handle:
    plan = Handle.made("plan", "plan_new", scenario.handle)
    warn(texts("plan_warning", plan))
    return plan


def _values(scenario: Scenario, name: str, values: Any) -> str:
    """A text is a list or a range as on the command line."""
    if isinstance(values, str):
        return values
    items = [scenario.text(name, value) for value in (values if is_list(values) else [values])]
    if not items or any(";" in item for item in items):
        raise InputError(f"{name} needs at least one value, and none with a semicolon")
    return ";".join(items) + ";"


def _lists(given: Mapping[str, Any] | None) -> dict[str, Any]:
    return {attribute(name): list(values) if is_list(values) else values
            for name, values in (given or {}).items()}


@contextmanager
def _sparing_inputs() -> Iterator[None]:
    call("output_guard", c_bool(True))
    try:
        yield
    finally:
        call("output_guard", c_bool(False))


def run(network: Any = None, *, trace: bool = False, engine: str = "native",
        progress: Progress = None, **attributes: Any) -> Run:
    """Simulates one run. The result has the fields of `pco run --json`."""
    scenario = Scenario(network, attributes)
    if engine == "simgrid":
        checked("simgrid_check", scenario.handle)
    plan = _plan(scenario)

    def simulate(simulation: Handle, stream: c_void_p | None = None) -> None:
        call("simulation_trace_to", simulation, stream)
        call("simulation_on_progress", simulation, scenario.supervisor.on_share, None)
        with scenario.supervisor.watching("Running", progress):
            checked("simulation_run", simulation)

    def make_report() -> Handle:
        again = Handle.made("simulation", "simulation_new", plan, _engine(engine))
        report = Handle.returned("report", "report_watch_run", plan, again)
        simulate(again)
        return report

    def table_of(write: Callable[[c_void_p], object], *names: str) -> DataFrame:
        with written(write) as path:
            table = read_table(path, ["node", *names])
        if scenario.nodes:
            nodes = {name: node for node, name in scenario.nodes.items()}
            table["node"] = [nodes[name] for name in table["node"]]
        return table

    def make_per_node() -> DataFrame:
        again = Handle.made("simulation", "simulation_new", plan, _engine(engine))
        call("simulation_measure_nodes", again, c_bool(True))
        simulate(again)
        table = table_of(lambda stream: checked("simulation_write_nodes", again, stream))
        return table.astype(dict.fromkeys(table.columns[2:], float))

    simulation = Handle.made("simulation", "simulation_new", plan, _engine(engine))
    start, events = time.monotonic(), None
    if trace:
        events = table_of(lambda stream: simulate(simulation, stream), "reason")
    else:
        simulate(simulation)
    result = c_void_p(call("simulation_result", simulation, returning=c_void_p))
    outcome = Run(Handle.returned("answer", "answer_of_run", plan, result, None), make_report,
                  "arc" if time.monotonic() - start < _QUICK_SECONDS else None, make_per_node)
    outcome.trace = events
    return outcome


def check(network: Any = None, *, tolerate: int | None = None, **attributes: Any) -> Answer:
    """Whether the paper's guarantee applies, and the radio range for `tolerate` attackers."""
    plan = _plan(Scenario(network, attributes))
    if tolerate is None:
        _, attackers = call("plan_describe", plan, returning=POINTER(c_uint32))[:2]
        tolerate = max(attackers, 1)
    return Answer(Handle.returned("answer", "answer_of_check", plan, whole("tolerate", tolerate)))


def study(network: Any = None, *, vary: Mapping[str, Any] | None = None,
          variants: Mapping[str, Mapping[str, Any]] | None = None, runs: int | None = None,
          store: File | None = None, baseline: str | None = None, jobs: int = 0,
          engine: str = "native", progress: Progress = None, **attributes: Any) -> DataFrame:
    """Runs every combination of the varied values, and gives a row for each run. A `store` keeps
    them for `Store`, and is resumed if it is there."""
    vary = _lists(vary)
    scenario = Scenario(network, attributes, [vary, variants])
    lists = {name: _values(scenario, name, values) for name, values in vary.items()}
    definitions = {name: "; ".join(f"{key}={scenario.text(key, value)}"
                                   for key, value in _lists(settings).items())
                   for name, settings in (variants or {}).items()}
    handle = Handle.made("study", "study_new", scenario.handle)
    for name, definition in definitions.items():
        checked("study_add_variant", handle, str(name), definition)
    for name, values in lists.items():
        checked("study_vary", handle, name, values)
    for name, code in scenario.code().items() if store is not None else ():
        checked("study_add_code", handle, name, code)
    if runs is not None:
        checked("study_set_runs", handle, whole("runs", runs, c_uint64))
    if baseline is not None:
        call("study_set_baseline", handle, baseline)
    call("study_set_jobs", handle, whole("jobs", jobs))
    call("study_set_engine", handle, _engine(engine))
    call("study_on_progress", handle, scenario.supervisor.on_runs, None)
    checked("study_check", handle)
    warn(texts("study_warning", handle))
    with scenario.supervisor.watching("Running", progress):
        results = Handle.made("store", "study_run", handle, store)
    return runs_of(results)


def _search(kind: str, scenario: Scenario, options: Mapping[str, Any], output: File | None,
            progress: Progress) -> tuple[Handle, Handle]:
    """Gives the search and its answer. An option may be None, a value or a list of values."""
    search = Handle.returned("search", "search_new", scenario.handle)
    for name, values in options.items():
        for value in as_list(values):
            checked("search_set", search, name, scenario.text("", value))
    call("search_on_progress", search, scenario.supervisor.on_share, None)
    checked("search_check_folder", search, kind, output)
    with scenario.supervisor.watching("Searching", progress):
        checked(f"search_{kind}", search)
        if kind != "compare" and not call("search_find", search, returning=c_void_p):
            output = None
        if output is not None:
            checked("search_write", search, output)
    return search, Handle.returned("answer", "answer_of_search", search, output)


@_sparing_inputs()
def compare(network: Any = None, *, rules: Iterable[Any] | str | None = None,
            count: int | None = None, by: Any = None, budget: Budget = None,
            runs: int | None = None, tune: Mapping[str, Any] | bool = True, jobs: int = 0,
            output: File | None = None, progress: Progress = None, **attributes: Any) -> Ranking:
    """Ranks rules on the network, each tuned and under its worst attack by `count` nodes."""
    rules = rules.split(",") if isinstance(rules, str) else as_list(rules)
    scenario = Scenario(network, attributes, [rules, by])
    ranges = [f"{name}={_values(scenario, name, values)}"
              for name, values in _lists(None if isinstance(tune, bool) else tune).items()]
    options = {"rules": rules, "count": count, "by": by, "budget": budget, "runs": runs,
               "tune": ranges, "no-tune": True if tune is False else None, "jobs": jobs}
    search, answer = _search("compare", scenario, options, output, progress)

    def make_report() -> Handle:
        with scenario.supervisor.watching("Drawing", False):
            return Handle.made("report", "report_of_ranking", search)

    return Ranking(answer, make_report, "ranking")


@_sparing_inputs()
def falsify(network: Any = None, *, claim: Iterable[str] | str | None = None,
            within: Mapping[str, str] | None = None, tightest: Any = None,
            options: Mapping[str, Any] | None = None, budget: Budget = None, jobs: int = 0,
            output: File | None = None, progress: Progress = None, **attributes: Any) -> Answer:
    """Searches for a run that breaks a claim, such as "spread<700us", or else the paper's theorems.
    `options` has the other options of `pco falsify`, such as {"max_nodes": 12}."""
    chosen = {**_lists(options), "claim": claim, "tightest": tightest, "budget": budget,
              "jobs": jobs,
              "within": [f"{name}={span}" for name, span in _lists(within).items()]}
    scenario = Scenario(network, attributes, chosen)
    return Answer(_search("falsify", scenario, chosen, output, progress)[1])


@_sparing_inputs()
def attack(network: Any = None, *, count: int | None = None, goal: str | None = None,
           budget: Budget = None, jobs: int = 0, output: File | None = None,
           progress: Progress = None, **attributes: Any) -> Answer:
    """Searches for the worst that `count` stealthy attackers can do."""
    chosen = {"count": count, "goal": goal, "budget": budget, "jobs": jobs}
    scenario = Scenario(network, attributes, chosen)
    return Answer(_search("attack", scenario, chosen, output, progress)[1])
