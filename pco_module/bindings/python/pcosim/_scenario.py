"""From the arguments of a call to a scenario of the library."""

import inspect
import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from ctypes import byref, c_size_t, c_void_p
from pathlib import Path
from typing import Any

from . import _networks
from ._descriptors import describe, fingerprint, usual_name, value_text
from ._library import Handle, InputError, call, checked, warn
from ._supervisor import Supervisor
from .plugins import Measure, Node, Plugin, Rule, Sampled


def attribute(keyword: str) -> str:
    """A plug-in's own attribute, which has a dot, may hold underscores."""
    return keyword if "." in keyword else keyword.replace("_", "-")


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not (isinstance(value, (str, bytes, Mapping))
                                                or _networks.is_graph(value)
                                                or _networks.is_matrix(value))


def as_list(value: Any) -> list[Any]:
    return list(value) if is_list(value) else [] if value is None else [value]


def _rule_of(function: Callable[[float], float]) -> Rule:
    def pulse(_: Rule, node: Node) -> float:
        return node.phase + node.coupling * function(node.phase)

    name = getattr(function, "__name__", "response").replace("<lambda>", "response")
    rule: Rule = type(name, (Rule,), {"pulse": pulse, "response": staticmethod(function),
                                      "__doc__": "a response function", "__module__": __name__})()
    return rule


def _plugins_in(value: Any) -> Iterator[Any]:
    if isinstance(value, (Mapping, list, tuple, set)):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _plugins_in(item)
    elif isinstance(value, Plugin) or (issubclass(value, Plugin) if inspect.isclass(value)
                                       else callable(value) and not is_list(value)):
        yield value


def _is_deployment(network: object) -> bool:
    """SimGrid's platforms and deployments differ only in their elements."""
    if not isinstance(network, (str, os.PathLike)) or not os.path.isfile(network):
        return False
    text = re.sub(rb"<!--.*?-->", b"", Path(network).read_bytes().replace(b"\0", b""), flags=re.S)
    return re.search(rb"<(actor|process)\s[^>]*function", text) is not None


class Scenario:
    """`others` are the arguments that may name plug-ins too, and that `text` will be asked for."""

    def __init__(self, network: object, keywords: Mapping[str, Any], others: object = ()) -> None:
        settings = {attribute(name): value for name, value in keywords.items()}
        settings.update(settings.pop("settings", None) or {})
        plugins = as_list(settings.pop("plugins", None)) + as_list(settings.pop("measures", None))
        self.supervisor = Supervisor()
        self._has_range = "range" in settings
        self.nodes: dict[Hashable, str] = {}
        self.plugins: dict[str, Plugin] = {}
        self._names: dict[int, str] = {}  # by the id of what the caller gave
        self._descriptors: list[object] = []
        self._files: list[bytes] = []
        self._sampled: Sampled | None = None
        self._registry = Handle("registry", call("registry_new", returning=c_void_p),
                                self._descriptors)
        for plugin in plugins:
            if isinstance(plugin, (str, os.PathLike)):
                checked("registry_load", self._registry, plugin)
            elif not any(_plugins_in(plugin)):
                raise InputError(f"{plugin!r} is no Rule, Attacker or Measure, and no file")
        for plugin in _plugins_in([plugins, settings, others]):
            if id(plugin) not in self._names:
                self._add(plugin)
        self.handle = Handle.returned("scenario", "scenario_new", self._registry)
        if _is_deployment(network):
            self._set("encoding", settings.get("encoding"))
            checked("scenario_load_deployment", self.handle, network)
        elif network is not None and "platform" in settings:
            raise InputError("give the network once, as the first argument or as `platform`")
        elif network is not None:
            settings["platform"] = network
        # The network comes first, since other values may name its nodes.
        for name in sorted(settings, key=lambda name: name != "platform"):
            self._set(name, settings[name])

    def _add(self, given: Any) -> None:
        plugin = (given if isinstance(given, Plugin)
                  else given() if inspect.isclass(given) else _rule_of(given))
        name = usual = usual_name(plugin)
        joint, number = "_" if isinstance(plugin, Measure) else "-", 1
        while self._is_taken(name, plugin):
            name, number = f"{usual}{joint}py{number if number > 1 else ''}", number + 1
        descriptor = describe(plugin, name, self.supervisor)
        self._descriptors.append((given, descriptor))
        checked("registry_add", self._registry, byref(descriptor))
        self._names[id(given)] = name
        self.plugins[name] = plugin

    def _is_taken(self, name: str, plugin: Plugin) -> bool:
        if isinstance(plugin, Measure):
            fields = c_void_p(call("registry_fields", self._registry, returning=c_void_p))
            return bool(call("field_named", fields, name, returning=c_void_p))
        return any(call(f"registry_find_{kind}", self._registry, name, returning=c_void_p)
                   for kind in ("rule", "attacker"))

    def _set(self, name: str, value: object) -> None:
        if isinstance(value, Mapping):
            for node, own in value.items():
                checked("scenario_set_node", self.handle, self.nodes.get(node, str(node)), name,
                        self.text(name, own))
        elif value is not None:
            checked("scenario_set", self.handle, name, self.text(name, value))

    def _provide(self, stem: str, suffix: str, content: bytes) -> str:
        if content not in self._files:
            self._files.append(content)
        number = self._files.index(content) + 1
        name = f"{stem}{f'-{number}' if number > 1 else ''}{suffix}"
        checked("scenario_provide_file", self.handle, name, content, c_size_t(len(content)))
        return name

    def _table(self, sampled: Sampled) -> str:
        if self._sampled not in (None, sampled):
            raise InputError("a call can have only one sampled function, as the rule `table`")
        self._sampled = sampled
        rows = "".join(f"{phase!r}T,{shift!r}T\n" for phase, shift in sampled.points)
        # The byte-order mark keeps the caller's `encoding` from applying to this file.
        file = self._provide("response", ".csv", f"phase,shift\n{rows}".encode("utf-8-sig"))
        self._set("table.points", file)
        return "table"

    def text(self, name: str, value: Any) -> str:
        """The value as the attribute of that name is written."""
        if id(value) in self._names:
            return self._names[id(value)]
        if isinstance(value, Sampled):
            return self._table(value)
        if name == "platform" and not isinstance(value, (str, os.PathLike)):
            if not _networks.is_graph(value) and not _networks.is_matrix(value):
                raise InputError("a network is a NetworkX graph, a NumPy or SciPy matrix, a "
                                 "DataFrame, a file or a generator such as 'grid:6x5', not "
                                 + type(value).__name__)
            file = _networks.write(value)
            self.nodes.update(file.names)
            if not self._has_range and _networks.is_graph(value) and not value.edges:
                warn(["the graph has no edges; if its nodes have positions, every pair within "
                      "`range` is linked, and all pairs without one"])
            return self._provide("graph", file.suffix, file.content)
        if name == "attackers" and not isinstance(value, str):
            is_node = isinstance(value, Hashable) and value in self.nodes
            nodes_given = [value] if is_node else as_list(value)
            return ",".join(self.nodes.get(node, str(node)) for node in nodes_given) or "none"
        if is_list(value):
            return ",".join(self.text(name, item) for item in value)
        return "none" if value is None else value_text(
            value.item() if hasattr(value, "item") else value)

    def code(self) -> dict[str, str]:
        return {name: fingerprint(plugin) for name, plugin in self.plugins.items()}
