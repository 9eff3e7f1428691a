"""Finds a plug-in that remembers something outside its own attributes.

A global, a class's attribute or the generator of `random` is shared by all nodes and runs of a
process, so a result would depend on the engine's order and on the number of workers."""

import dis
import functools
import inspect
import itertools
import os
import pickle
import time
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, FunctionType, ModuleType
from typing import Any

from ._library import InputError

# A list or set that the code only adds to is a log, and cannot change a result.
_LOGGING = {"append", "extend", "add", "appendleft"}
_UNREPEATABLE = (time.time, time.time_ns, time.monotonic, time.perf_counter, time.process_time,
                 os.urandom)
_DATA_MODULES = {"builtins", "collections", "itertools", "array", "types", "random", "numpy"}
_CODE = (FunctionType, ModuleType, type)


def _read_by(code: CodeType) -> Iterator[list[str]]:
    """Each name that the code loads, with the attributes that follow it."""
    chain: list[str] = []
    for step in dis.get_instructions(code):
        if step.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            chain.append(step.argval)
        elif step.opname != "EXTENDED_ARG":
            if chain and chain[-1] not in _LOGGING:
                yield chain
            chain = [step.argval] if step.opname in ("LOAD_GLOBAL", "LOAD_DEREF") else [""]
            if isinstance(step.argval, CodeType):
                yield from _read_by(step.argval)


class Audit:
    """Looking after every call would be slow. So it looks after the calls numbered 1, 4, 16 and so
    on, and in between as often as a twentieth of the time allows."""

    def __init__(self, plugin: object) -> None:
        self._kind = type(plugin)
        self._modules = {kind.__module__ for kind in self._kind.__mro__} - {
            "builtins", f"{__package__}.plugins"}
        self._process = self._calls = self._due_call = 0
        self._due_time = 0.0
        self._first: dict[str, bytes] = {}

    def _is_own(self, item: object) -> bool:
        return getattr(item, "__module__", None) in self._modules

    @functools.cached_property
    def _places(self) -> list[tuple[str, Any, Any]]:
        """What the code can reach and does read, as a name, a dict or cell, and a key of that."""
        places: list[tuple[str, Any, Any]] = []
        members = [(f"{kind.__name__}.{name}", vars(kind), name) for kind in self._kind.__mro__
                   if self._is_own(kind) for name in vars(kind)]
        waiting = [inspect.unwrap(getattr(space[name], "fget", space[name]))
                   for _, space, name in members]
        seen, attributes = set(), set()
        while waiting:
            function = waiting.pop()
            if not inspect.isfunction(function) or not self._is_own(function) or function in seen:
                continue
            seen.add(function)
            places.append((f"a default of {function.__name__}", {0: function.__defaults__}, 0))
            cells = dict(zip(function.__code__.co_freevars, function.__closure__ or ()))
            for name, *rest in _read_by(function.__code__):
                attributes.update(rest)
                space, key = (cells[name], None) if name in cells else (function.__globals__, name)
                while rest and (inspect.ismodule(owner := _value(space, key))
                                or inspect.isclass(owner)):
                    space, key, name = vars(owner), rest[0], f"{name}.{rest.pop(0)}"
                places.append((name, space, key))
                waiting.append(_value(space, key))
        return places + [member for member in members if member[2] in attributes]

    def _digests(self) -> dict[str, bytes]:
        digests = {}
        for name, space, key in self._places:
            value = _value(space, key)
            if any(value is source for source in _UNREPEATABLE):
                raise InputError(f"{self._kind.__name__} calls {name}, so its runs would not "
                                 "repeat; use the `time` and `random()` of its node or group")
            value = getattr(value, "__self__", value)  # random.random is a generator's method
            is_data = type(value).__module__.partition(".")[0] in _DATA_MODULES
            if (is_data or self._is_own(type(value))) and not isinstance(value, _CODE):
                digests[name] = _digest(value)
        return digests

    def forget(self) -> None:
        """Between two calls of the package, the user may change anything."""
        self._process = 0

    def before_run(self) -> None:
        """A forked worker starts anew, as Python has given its `random` another seed."""
        if self._process != os.getpid():
            self._process, self._calls, self._due_call = os.getpid(), 0, 1
            self._first = self._digests()

    def after_call(self) -> None:
        self._calls += 1
        if self._calls == self._due_call or time.monotonic() >= self._due_time:
            self._due_call *= 4 if self._calls == self._due_call else 1
            self.check()

    def check(self) -> None:
        started = time.monotonic()
        for name, digest in self._digests().items() if self._process == os.getpid() else ():
            if digest != self._first.get(name):
                raise InputError(
                    f"{self._kind.__name__} changed {name}, which all nodes and runs share. Keep "
                    "what it remembers in an attribute of self, which `start` sets, and draw only "
                    "with the `random()` of its node or group")
        self._due_time = started + 20 * (time.monotonic() - started)


def _value(space: Any, key: object) -> Any:
    try:
        return space.cell_contents if key is None else space.get(key)
    except ValueError:  # a cell that has no value yet
        return None


def _digest(value: object) -> bytes:
    if isinstance(value, itertools.count):
        return repr(value).encode()
    # An object whose class is local to a function cannot be pickled, but its attributes can.
    for content in value, getattr(value, "__dict__", None):
        with suppress(Exception):
            return pickle.dumps(content)
    return b""
