"""Describes plug-ins in Python to the library."""

import copy
import functools
import inspect
import math
import pickle
import re
from collections.abc import Callable, Iterator
from ctypes import POINTER, c_uint32, c_void_p, memmove, pointer, sizeof, string_at
from types import CodeType
from typing import Any

from . import _abi
from ._abi import NEVER, PERIOD, StateHead, View
from ._library import InputError, call, reactions, texts
from ._supervisor import Supervisor
from .plugins import (Actor, Attacker, Group, Measure, MeasuredRun, Node, Parameter, Plugin, Rule,
                      ticks)

_HEAD_SIZE = sizeof(StateHead)
_REACTIONS = ("pulse", "top", "timer", "settle")  # in the order of reactions.c


def value_text(value: object) -> str:
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)


def usual_name(plugin: Plugin) -> str:
    joint = "_" if isinstance(plugin, Measure) else "-"
    words = re.findall("[A-Z]+(?![a-z])[0-9]*|[A-Z]?[a-z][a-z0-9]*", type(plugin).__name__)
    return plugin.name or joint.join(words).lower() or "python"


def _summary(plugin: Plugin) -> bytes:
    return ((type(plugin).__doc__ or "").strip().split("\n")[0] or "written in Python").encode()


def _defines(plugin: Plugin, base: type, method: str) -> bool:
    return getattr(type(plugin), method) is not getattr(base, method)


class _States:
    """Keeps an object's attributes in the library's memory, which attackers copy to look ahead."""

    def __init__(self, model: Actor, name: str) -> None:
        self.kind, self._name = type(model), name
        self.parameters: list[Parameter[Any]] = [
            member for _, member in inspect.getmembers(self.kind) if isinstance(member, Parameter)]
        self._places = {parameter.name: place for place, parameter in enumerate(self.parameters)}
        self._first = pickle.dumps(vars(model)) if vars(model) else b""

    def load(self, state: int, head: StateHead, values: object) -> Any:
        actor = object.__new__(self.kind)
        actor._values, actor._places = values, self._places
        if head.size or self._first:
            actor.__dict__ = pickle.loads(string_at(state + _HEAD_SIZE, head.size) or self._first)
        return actor

    def save(self, state: int, head: StateHead, actor: Actor) -> None:
        if head.size or self._first or actor.__dict__:
            pickled = pickle.dumps(actor.__dict__)
            if len(pickled) > self.kind.state_size:
                raise InputError(f"the attributes of {self._name} take {len(pickled)} bytes; raise "
                                 f"{self.kind.__name__}.state_size from {self.kind.state_size}")
            # Equal states have equal bytes, which is how a search sees that a run repeats.
            memmove(state + _HEAD_SIZE, pickled.ljust(head.size, b"\0"),
                    max(len(pickled), head.size))
            head.size = len(pickled)

    def fields(self, model: Actor) -> dict[str, object]:
        """Those that the descriptors of rules and attackers share."""
        attributes, tunables = [], dict(model.tune)
        for parameter in self.parameters:
            name = f"{self._name}.{parameter.name.replace('_', '-')}"
            attributes.append(_abi.Attribute(
                name.encode(), parameter.type, value_text(parameter.default).encode(),
                parameter.range.encode() if parameter.range else None,
                (parameter.help or f"A parameter of {self._name}.").encode()))
            if parameter.tune:
                tunables[name] = parameter.tune
        return {"name": self._name.encode(), "summary": _summary(model),
                "source": model.source.encode(), "state_size": _HEAD_SIZE + model.state_size,
                "attributes": (_abi.Attribute * len(attributes))(*attributes),
                "attribute_count": len(attributes), "tunable_count": len(tunables),
                "tunables": (_abi.Tunable * len(tunables))(
                    *(_abi.Tunable(name.encode(), values.encode())
                      for name, values in tunables.items()))}


def _rule(model: Rule, name: str, supervisor: Supervisor) -> _abi.Plugin:
    states, audit = _States(model, name), supervisor.audit(model)
    methods = [getattr(type(model), method) for method in _REACTIONS]

    def act(method: Callable[[Any, Node], Any], state: int, view: View) -> tuple[Any, int]:
        head = StateHead.from_address(state)
        rule = states.load(state, head, view.settings[0].values if states.parameters else None)
        node = Node(view, head)
        phase = method(rule, node)
        states.save(state, head, rule)
        audit.after_call()
        return phase, node._actions

    def react(what: int, state: int, view: int, address: int) -> None:
        phase, actions = act(methods[what], state, View.from_address(view))
        reaction = _abi.Reaction.from_address(address)
        reaction.actions = actions | (_abi.IGNORE if phase is None and what == 0 else 0)
        if phase is not None:
            try:
                reaction.phase = ticks(phase)
            except (TypeError, ValueError) as cause:
                raise type(cause)(f"{states.kind.__name__}.{_REACTIONS[what]} returned {phase!r}, "
                                  "which is neither a phase nor None") from None

    def first_act(state: int, view: View) -> None:
        audit.before_run()
        act(type(model).start, state, view)

    c_react = _abi.React(supervisor.guard(react, None))
    begin = supervisor.guard(first_act, None)

    def start(state: int, view: int) -> None:
        head = StateHead.from_address(state)
        head.react, head.timer = c_react, NEVER
        begin(state, View.from_address(view))

    rule = _abi.Rule(**states.fields(model), start=_abi.TwoPointers(start))
    in_c = _abi.Rule.in_dll(reactions, "pco_python_rule")
    for method in _REACTIONS:
        if method == "pulse" or _defines(model, Rule, method):
            setattr(rule, method, getattr(in_c, method))
    rule.next_timer = in_c.next_timer if rule.timer else None
    if (period := ticks(model.period)) != PERIOD:
        rule.period = _abi.Period(lambda _: period)
    return _abi.Plugin(rules=pointer(rule), rule_count=1)


def _attacker(model: Attacker, name: str, supervisor: Supervisor) -> _abi.Plugin:
    states, audit = _States(model, name), supervisor.audit(model)

    def decide(state: int, group: int, now: int, causes: int) -> int:
        audit.before_run()
        head = StateHead.from_address(state)
        values = call("group_values", c_void_p(group), c_uint32(0), returning=POINTER(_abi.Value))
        attacker = states.load(state, head, values)
        delay = attacker.decide(Group(group, now, causes))
        states.save(state, head, attacker)
        audit.after_call()
        return NEVER if delay is None else now + ticks(delay)

    attacker = _abi.Attacker(
        **states.fields(model), colludes=model.colludes,
        causes=_abi.CAUSE_HEARD * model.listens | _abi.CAUSE_WATCHED * model.watches,
        decide=_abi.Decide(supervisor.guard(decide, NEVER)))
    return _abi.Plugin(attackers=pointer(attacker), attacker_count=1)


def _measure(model: Measure, name: str, supervisor: Supervisor) -> _abi.Plugin:
    running: dict[int, Measure] = {}  # by the address of the state
    audit = supervisor.audit(model)
    sources, units = list(texts("source_name")), list(texts("unit_name"))
    if model.unit not in units:
        raise InputError(f"the unit of {name} must be one of {units}, not {model.unit!r}")
    ways = [None, "less", "more"]
    if model.better not in ways:
        raise InputError(f"`better` of {name} must be one of {ways}, not {model.better!r}")

    def start(state: int, address: int) -> None:
        audit.before_run()
        run = _abi.MeasuredRun.from_address(address)
        running[state] = copy.deepcopy(model)
        first = run.listeners.first[:run.nodes + 1]
        listeners = [run.listeners.nodes[low:high] for low, high in zip(first, first[1:])]
        running[state].start(MeasuredRun(run.nodes, run.period_seconds, run.warmup / PERIOD,
                                         run.window_start / PERIOD, run.end / PERIOD, listeners))

    def event(state: int, address: int) -> None:
        row = _abi.Event.from_address(address)
        running[state].event(row.time / PERIOD, row.node, sources[row.source],
                             None if row.phase < 0 else row.phase / PERIOD)

    def snapshot(state: int, address: int) -> None:
        now = _abi.Snapshot.from_address(address)
        running[state].snapshot(now.time / PERIOD, [
            None if offset < 0 else (offset + now.time) % PERIOD / PERIOD
            for offset in now.offsets[:now.nodes]])

    def beat(state: int, node: int, time: int) -> None:
        running[state].beat(time / PERIOD, node)

    def finish(state: int, _: int) -> float:
        value = running[state].finish()
        audit.after_call()
        return math.nan if value is None else float(value)

    measurer = _abi.Measurer(
        name=name.encode(), help=_summary(model), unit=units.index(model.unit),
        better=ways.index(model.better), state_size=1,
        start=_abi.TwoPointers(supervisor.guard(start, None)),
        finish=_abi.Finish(supervisor.guard(finish, math.nan)),
        release=_abi.Release(lambda state: running.pop(state, None)))
    optional: dict[Callable[..., None], Any] = {
        event: _abi.TwoPointers, snapshot: _abi.TwoPointers, beat: _abi.NodeAtTime}
    for callback, kind in optional.items():
        if _defines(model, Measure, callback.__name__):
            setattr(measurer, callback.__name__, kind(supervisor.guard(callback, None)))
    measurer.sources = _abi.ALL if measurer.event else 0
    return _abi.Plugin(measures=pointer(measurer), measure_count=1)


def describe(plugin: Plugin, name: str, supervisor: Supervisor) -> _abi.Plugin:
    """The result must outlive the registry."""
    for base, method, descriptor in ((Rule, "pulse", _rule), (Attacker, "decide", _attacker),
                                     (Measure, "finish", _measure)):
        if isinstance(plugin, base) and _defines(plugin, base, method):
            return descriptor(plugin, name, supervisor)  # type: ignore[operator, no-any-return]
        if isinstance(plugin, base):
            raise InputError(f"{type(plugin).__name__} must define {method}")
    raise InputError(f"{plugin!r} is no Rule, Attacker or Measure")


def fingerprint(plugin: Plugin) -> str:
    """A text that changes with the plug-in's code, and with what that reads from its module."""
    response = getattr(plugin, "response", None)
    modules = {getattr(owner, "__module__", None)
               for owner in (*type(plugin).__mro__[:-1], getattr(response, "func", response))}
    seen: dict[int, object] = {}

    def names(code: CodeType) -> Iterator[str]:
        yield from code.co_names
        for constant in code.co_consts:
            yield from names(constant) if isinstance(constant, CodeType) else ()

    def parts(item: Any) -> object:
        if item is None or isinstance(item, (int, float, str, bytes)):
            return item
        if id(item) in seen or inspect.ismodule(item):
            return None
        seen[id(item)] = item
        if isinstance(item, (set, frozenset)):
            return sorted(map(repr, item))
        if isinstance(item, (list, tuple, dict)):
            return [parts(part) for part in (item.items() if isinstance(item, dict) else item)]
        if isinstance(item, CodeType):
            return parts([item.co_code, item.co_consts, item.co_names])
        if isinstance(item, (staticmethod, classmethod, property)):
            return parts(item.fget if isinstance(item, property) else item.__func__)
        if inspect.isfunction(item) and item.__module__ in modules:
            return parts([item.__code__, item.__defaults__, item.__kwdefaults__,
                          [cell.cell_contents for cell in item.__closure__ or ()],
                          [item.__globals__.get(name) for name in names(item.__code__)]])
        if inspect.isclass(item) and item.__module__ in modules - {Plugin.__module__}:
            return parts([item.__bases__, {name: member for name, member in vars(item).items()
                                           if name[:2] != "__" or callable(member)}])
        if isinstance(item, functools.partial):
            return parts([item.func, item.args, item.keywords])
        if hasattr(item, "tolist") and not inspect.isclass(item):
            return parts(item.tolist())
        if hasattr(item, "__qualname__"):
            return item.__qualname__
        return parts([type(item), vars(item) if hasattr(item, "__dict__")
                      else re.sub("0x[0-9a-f]+", "", repr(item))])

    return repr(parts(plugin))
