"""The structs that plug-ins share with the library. A descriptor must have every field of its C
struct. Of the structs that the library owns, only the first fields are needed."""

from ctypes import (CFUNCTYPE, POINTER, Structure, c_bool, c_char_p, c_double, c_int, c_int64,
                    c_uint32, c_uint64, c_void_p)
from typing import Any

PERIOD = 2**40
NEVER = 2**63 - 1
FRACTION_ONE = 2**32

SEND, IGNORE, ALARM = 1, 2, 4
TYPE_INTEGER, TYPE_REAL, TYPE_TIME, TYPE_SWITCH = 0, 1, 3, 5
CAUSE_START, CAUSE_TIMER, CAUSE_WATCHED, CAUSE_HEARD = 1, 2, 4, 8
FIELD_REAL, FIELD_COUNT, FIELD_FLAG, FIELD_VERDICT = range(4)
SHAPE_UNIFORM = 1
ALL = 2**32 - 1


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Attribute(Structure):
    _fields_ = [("name", c_char_p), ("type", c_int),
                *_fields(c_char_p, "default_value range help")]


class Tunable(Structure):
    _fields_ = _fields(c_char_p, "name values")


class Distribution(Structure):
    _fields_ = [("shape", c_int), *_fields(c_int64, "a b")]


class Value(Structure):
    _fields_ = [("is_set", c_bool), ("count", c_uint32), *_fields(c_int64, "integer ticks"),
                ("fraction", c_uint64), ("real", c_double), *_fields(c_void_p, "list text"),
                ("distribution", Distribution)]


class Settings(Structure):
    _fields_ = [("coupling", c_uint64), ("values", POINTER(Value))]


class Record(Structure):
    _fields_ = [("times", c_void_p), *_fields(c_uint32, "capacity next")]


class View(Structure):
    _fields_ = [*_fields(c_int64, "now phase"), ("record", Record), ("settings", POINTER(Settings)),
                *_fields(c_uint32, "degree nodes")]


class Reaction(Structure):
    _fields_ = [("phase", c_int64), ("reason", c_char_p), ("actions", c_uint32)]


class Event(Structure):
    _fields_ = [("time", c_int64), ("node", c_uint32), ("source", c_int),
                *_fields(c_int64, "phase_before phase")]


class Links(Structure):
    _fields_ = _fields(POINTER(c_uint32), "first nodes")


class MeasuredRun(Structure):
    _fields_ = [("nodes", c_uint32), ("period_seconds", c_double),
                *_fields(c_int64, "end warmup window_start tolerance follower_period"),
                ("is_judge", c_bool), ("listeners", Links)]


class Snapshot(Structure):
    _fields_ = [*_fields(c_uint32, "nodes legitimate"), ("has_moved", c_bool),
                ("time", c_int64), ("count", c_uint64), *_fields(c_int64, "arc error"),
                ("offsets", POINTER(c_int64))]


class Axis(Structure):
    _fields_ = [("name", c_char_p), ("values", c_void_p), ("value_count", c_uint32),
                ("is_text", c_bool)]


class Cell(Structure):
    _fields_ = [("label", c_char_p), ("values", POINTER(c_char_p)),
                *_fields(c_char_p, "skipped failure"), ("baseline", c_uint32),
                *_fields(c_uint64, "planned_runs runs")]


class Field(Structure):
    _fields_ = [*_fields(c_char_p, "name title help"), ("kind", c_int)]


class StudyProgress(Structure):
    _fields_ = _fields(c_uint64, "total stored done")


React = CFUNCTYPE(None, c_int, c_void_p, c_void_p, c_void_p)
TwoPointers = CFUNCTYPE(None, c_void_p, c_void_p)
Period = CFUNCTYPE(c_int64, c_void_p)
Decide = CFUNCTYPE(c_int64, c_void_p, c_void_p, c_int64, c_uint32)
Finish = CFUNCTYPE(c_double, c_void_p, c_void_p)
NodeAtTime = CFUNCTYPE(None, c_void_p, c_uint32, c_int64)
Release = CFUNCTYPE(None, c_void_p)


class StateHead(Structure):
    """In the state of a node or a group, the pickled attributes of the Python object follow it."""

    _fields_ = [("react", React), ("timer", c_int64), *_fields(c_uint64, "draws size")]


class Descriptor(Structure):
    _fields_ = _fields(c_uint32, "abi_version")

    def __init__(self, **fields: object) -> None:
        super().__init__(abi_version=2, **fields)


class Rule(Descriptor):
    _fields_ = [*_fields(c_char_p, "name summary source"), ("fidelity", c_int),
                ("attribute_count", c_uint32), ("attributes", POINTER(Attribute)),
                ("state_size", c_uint32), ("pulse", c_void_p), ("start", TwoPointers),
                *_fields(c_void_p, "top next_timer timer settle"), ("period", Period),
                *_fields(c_void_p, "objection outside_design tally"),
                ("tunables", POINTER(Tunable)),
                ("tunable_count", c_uint32), ("has_followers", c_bool),
                *_fields(c_void_p, "rate ignores_until")]


class Attacker(Descriptor):
    _fields_ = [*_fields(c_char_p, "name summary source"), ("attribute_count", c_uint32),
                ("attributes", POINTER(Attribute)), *_fields(c_uint32, "state_size causes"),
                *_fields(c_bool, "colludes needs_opening"), ("decide", Decide),
                *_fields(c_void_p, "threat objection"), ("tunables", POINTER(Tunable)),
                ("tunable_count", c_uint32)]


class Measurer(Descriptor):
    _fields_ = [*_fields(c_char_p, "name title help"), *_fields(c_int, "unit better"),
                *_fields(c_uint32, "state_size node_state_size sources"),
                ("merges_snapshots", c_bool), ("finish", Finish),
                *_fields(TwoPointers, "start event snapshot"), ("first_snapshot", c_void_p),
                *_fields(NodeAtTime, "join beat leave"), ("under_since", c_void_p),
                ("release", Release)]


class Plugin(Descriptor):
    _fields_ = [("rules", POINTER(Rule)), ("rule_count", c_uint32),
                ("attackers", POINTER(Attacker)), ("attacker_count", c_uint32),
                ("measures", POINTER(Measurer)), ("measure_count", c_uint32)]
