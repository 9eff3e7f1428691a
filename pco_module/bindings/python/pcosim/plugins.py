"""Rules, attackers and measures in Python. Times are in periods, and a phase is a share of one."""

import math
import operator
from collections.abc import Callable, Iterable, Mapping
from ctypes import byref, c_bool, c_double, c_int64, c_uint32, c_uint64, c_void_p
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from . import _abi
from ._abi import NEVER, PERIOD
from ._library import InputError, call, reactions

_Value = TypeVar("_Value", bool, int, float)

reactions.pco_python_random.restype = c_double


def ticks(periods: float) -> int:
    """Past a million periods, which is the longest run, all times are alike."""
    if math.isnan(periods):
        raise ValueError("a time or a phase is NaN")
    return round(min(max(periods, -2.0**20), 2.0**20) * PERIOD)


class Parameter(Generic[_Value]):
    """An attribute of a rule or an attacker, of the type of its default. `range` is like "(0,1]",
    and `tune` like "0.1..0.9" or "1,2,3": the values that `compare` may choose."""

    def __init__(self, default: _Value, *, range: str | None = None, tune: str | None = None,
                 help: str = "") -> None:
        self.default: Any = default
        self.range, self.tune, self.help = range, tune, help
        self.type = (_abi.TYPE_SWITCH if isinstance(default, bool)
                     else _abi.TYPE_INTEGER if isinstance(default, int) else _abi.TYPE_REAL)

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, owner: Any, kind: type | None = None) -> _Value:
        read: Any = self if owner is None else self.default
        if (values := getattr(owner, "_values", None)) is not None:
            read = self._read(values[owner._places[self.name]])
        return read  # type: ignore[no-any-return]

    def _read(self, value: _abi.Value) -> Any:
        return value.real if self.type == _abi.TYPE_REAL else type(self.default)(value.integer)


class Duration(Parameter[float]):
    """A parameter that is written with a unit, as "2ms" or "0.1T", and read in periods."""

    def __init__(self, default: str, **options: Any) -> None:
        super().__init__(0.0, **options)
        self.default, self.type = default, _abi.TYPE_TIME

    def _read(self, value: _abi.Value) -> Any:
        return value.ticks / PERIOD


class Node:
    """All that a node knows, and what it can do. It lasts as long as the callback."""

    __slots__ = ("phase", "_view", "_head", "_actions")

    def __init__(self, view: _abi.View, head: _abi.StateHead) -> None:
        self.phase: float = view.phase / PERIOD
        self._view, self._head, self._actions = view, head, 0

    @property
    def time(self) -> float:
        """On the node's own clock, from its start."""
        return float(self._view.now / PERIOD)

    @property
    def coupling(self) -> float:
        return float(self._view.settings[0].coupling / _abi.FRACTION_ONE)

    @property
    def degree(self) -> int:
        return int(self._view.degree)

    @property
    def nodes(self) -> int:
        return int(self._view.nodes)

    def heard(self, within: float) -> int:
        """The earlier pulses of that last stretch of time, up to twice the in-degree plus one."""
        return int(reactions.pco_python_heard(byref(self._view), c_int64(ticks(within))))

    def random(self) -> float:
        """Uniform in [0, 1). The seed, the run and the node fix the sequence."""
        self._head.draws += 1
        return float(reactions.pco_python_random(byref(self._view), c_uint64(self._head.draws - 1)))

    def send(self) -> None:
        self._actions |= _abi.SEND

    def alarm(self) -> None:
        self._actions |= _abi.ALARM

    def set_timer(self, delay: float | None) -> None:
        """Has `timer` called after that time, in place of any earlier wish. None cancels it."""
        self._head.timer = NEVER if delay is None else self._view.now + ticks(delay)


class Group:
    """The nodes that an attacker drives, numbered from 0. It lasts as long as the callback."""

    def __init__(self, address: int, now: int, causes: int) -> None:
        self._group, self._now = c_void_p(address), now
        self.time: float = now / PERIOD
        self.size: int = call("group_size", self._group, returning=c_uint32)
        self.is_start = bool(causes & _abi.CAUSE_START)
        self.is_timer = bool(causes & _abi.CAUSE_TIMER)
        self.has_heard = bool(causes & _abi.CAUSE_HEARD)

    def _member(self, member: int) -> c_uint32:
        return c_uint32(range(self.size)[operator.index(member)])

    @property
    def phases(self) -> list[float]:
        """Of the legitimate nodes that some member can hear."""
        count = call("group_watched_count", self._group, returning=c_uint32)
        return [call("group_watched_phase", self._group, node, returning=c_int64) / PERIOD
                for node in range(count)]

    def is_ready(self, member: int) -> bool:
        """Whether its last pulse is more than half a period ago."""
        return bool(call("group_is_ready", self._group, self._member(member), returning=c_bool))

    def send(self, member: int) -> None:
        call("group_send", self._group, self._member(member))

    def gain(self, members: Iterable[int]) -> float:
        """How much a pulse from each of them would enlarge the arc of the watched nodes."""
        for member in members:
            call("group_imagine", self._group, self._member(member))
        gain = call("group_gain", self._group, c_uint32(_abi.ALL), returning=c_int64)
        call("group_forget", self._group)
        return float(gain / PERIOD)

    def random(self) -> float:
        """Uniform in [0, 1). The seed and the run fix the sequence."""
        uniform = byref(_abi.Distribution(_abi.SHAPE_UNIFORM, 0, PERIOD))
        return float(call("group_draw", self._group, uniform, returning=c_int64) / PERIOD)


class Plugin:
    """Each node, group or run works on its own copy of the object."""

    name: ClassVar[str | None] = None
    """Without one, it comes from the name of the class."""


class Actor(Plugin):
    __slots__ = ("_values", "_places")  # so that they are no part of its state
    _values: Any
    _places: dict[str, int]

    source: ClassVar[str] = "the user's own Python code"
    state_size: ClassVar[int] = 512
    """The most bytes that the object's attributes may take, once pickled."""
    tune: ClassVar[Mapping[str, str]] = {}
    """Attributes of the scenario that `compare` may choose too, as {"coupling": "0.1..1"}."""


class Rule(Actor):
    """How a node answers pulses. Only `pulse` must be defined."""

    period: ClassVar[float] = 1.0
    """Of a synchronized network."""

    def pulse(self, node: Node) -> float | None:
        """A pulse arrived. Returns the new phase, or None to ignore it. At 1 comes `top`."""
        raise NotImplementedError(f"{type(self).__name__} must define pulse(self, node)")

    def start(self, node: Node) -> None:
        """The node starts, or restarts."""

    def top(self, node: Node) -> float | None:
        """The phase reached 1. Returns the new phase, or None for 0."""
        node.send()
        return None

    def timer(self, node: Node) -> float | None:
        """The time of `node.set_timer` has come. Returns the new phase, or None to keep it."""

    def settle(self, node: Node) -> float | None:
        """No pulse of this instant is left anywhere. Returns as `timer` does."""


class Attacker(Actor):
    """When nodes that have no phase send. Only `decide` must be defined."""

    colludes: ClassVar[bool] = False
    """All its nodes form one group; otherwise each is a group of one."""
    listens: ClassVar[bool] = False
    """`decide` is also called when a member hears a legitimate pulse."""
    watches: ClassVar[bool] = False
    """Likewise when a watched node fires, hears a pulse, starts or stops."""

    def decide(self, group: Group) -> float | None:
        """Called just before the start. Returns the time until the next call, or None for none."""
        raise NotImplementedError(f"{type(self).__name__} must define decide(self, group)")


@dataclass(frozen=True)
class MeasuredRun:
    nodes: int
    period_seconds: float
    warmup: float
    window_start: float
    end: float
    listeners: list[list[int]]
    """For each node, those that hear it."""


class Measure(Plugin):
    """It watches a run and gives one number, which becomes a field of the result. Only `finish`
    must be defined. Nodes are numbered from 0."""

    unit: ClassVar[str] = ""
    """Or "s", "periods", "rad" or "mA"."""

    better: ClassVar[str | None] = None
    """Which values are the good ones, "less" or "more". `compare` needs it to rank by them."""

    def finish(self) -> float | None:
        raise NotImplementedError(f"{type(self).__name__} must define finish(self)")

    def start(self, run: MeasuredRun) -> None:
        """Before the run."""

    def beat(self, time: float, node: int) -> None:
        """A legitimate node's phase reached 1, whether or not it sent."""

    def event(self, time: float, node: int, event: str, phase: float | None) -> None:
        """A row of the trace."""

    def snapshot(self, time: float, phases: list[float | None]) -> None:
        """Sixteen times a period, from the warm-up on. A node that is not legitimate has None."""


@dataclass(frozen=True)
class Sampled:
    """The points of a response function, for the rule `table`."""

    points: tuple[tuple[float, float], ...]


def sample(response: Callable[[float], float], tolerance: float = 1e-6) -> Sampled:
    """Turns a response function into a rule that runs at full speed. A pulse moves the phase by
    `coupling * response(phase)`. Points are added where a straight line would miss by more than
    `tolerance`, so a step is found to the tick."""
    first_step, most_points = PERIOD // 256, 100_000
    points = [(0, float(response(0.0)))]
    ahead = [(end, float(response(end / PERIOD))) for end in range(PERIOD, 0, -first_step)]
    while ahead:
        (left, low), (right, high) = points[-1], ahead[-1]
        middle = (left + right) // 2
        shift = float(response(middle / PERIOD))
        if not math.isfinite(low + high + shift) or len(points) > most_points:
            raise InputError(f"the response cannot be sampled near the phase {middle / PERIOD:.6g}:"
                             " it is not finite there, or too rough for the tolerance")
        if middle > left and abs(shift - (low + high) / 2) > tolerance:
            ahead.append((middle, shift))
        else:
            points.append(ahead.pop())
    return Sampled(tuple((phase / PERIOD, shift) for phase, shift in points))
