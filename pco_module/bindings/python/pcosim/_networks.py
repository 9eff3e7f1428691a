"""Writes a graph or a matrix as node-link JSON, for the library's own reader."""

import json
import numbers
import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ._library import InputError


def is_graph(value: object) -> bool:
    return hasattr(value, "is_directed") and hasattr(value, "edges")


def is_matrix(value: object) -> bool:
    return getattr(value, "ndim", None) == 2


def is_only_placed(network: Any) -> bool:
    return is_graph(network) and not network.edges and any(
        _place(node, data) for node, data in network.nodes(data=True))


def _names(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """Names that differ from each other, and can stand in a list between commas."""
    names: dict[Hashable, str] = {}
    taken = set()
    for node in nodes:
        spelt = "_".join(map(str, node)) if isinstance(node, tuple) else str(node)
        name = usual = re.sub(r"[^\w.\- ]", "_", spelt[:200]).strip() or "_"
        while name in taken:
            name = f"{usual}_{len(names)}" if name == usual else name + "_"
        taken.add(name)
        names[node] = name
    return names


def _plain(owner: str, data: Mapping[str, Any], keys: Iterable[str]) -> dict[str, object]:
    """None and NaN stand for a value that is missing."""
    values: dict[str, object] = {}
    for key in keys:
        value = data.get(key)
        if isinstance(value, str) or isinstance(value, numbers.Real) and np.isfinite(float(value)):
            values[key] = value if isinstance(value, str) else float(value)
        elif value is not None and value == value:
            raise InputError(f"{owner}: {key} must be a finite number or a text, not {value!r}")
    return values


def _place(node: Hashable, data: Mapping[str, Any]) -> dict[str, object]:
    position = data.get("pos")
    if position is not None and np.shape(position) not in ((2,), (3,)):
        raise InputError(f"node {node!r}: pos must be two or three numbers, not {position!r}")
    return _plain(f"node {node!r}", data if position is None else dict(zip("xyz", position)), "xyz")


def _entries(matrix: Any) -> tuple[list[tuple[int, int]], bool]:
    """The links of a matrix, and whether some go one way only."""
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, and this one is {matrix.shape}; "
                         "give positions as the `pos` of a graph's nodes")
    matrix = matrix.tocoo() if hasattr(matrix, "tocoo") else np.asarray(matrix)
    values = matrix if isinstance(matrix, np.ndarray) else matrix.data
    if values.dtype.kind not in "biuf" or not (np.isfinite(values) & (values >= 0)).all():
        raise InputError("an adjacency matrix must hold numbers that are finite and not negative")
    links = set(zip(*(side.tolist() for side in matrix.nonzero())))
    is_directed = any((to, source) not in links for source, to in links)
    return sorted(link for link in links if is_directed or link[0] <= link[1]), is_directed


def write(network: Any) -> tuple[bytes, dict[Hashable, str]]:
    """Also gives each node's name. The byte-order mark keeps `encoding` from applying."""
    if is_graph(network):
        nodes, links = dict(network.nodes(data=True)), network.edges(data=True)
        is_directed = network.is_directed()
    else:
        pairs, is_directed = _entries(network)
        nodes = {node: {} for node in getattr(network, "columns", range(network.shape[0]))}
        order = list(nodes)
        links = [(order[source], order[to], {}) for source, to in pairs]
    names = _names(nodes)
    return json.dumps({
        "directed": is_directed,
        "nodes": [{"id": names[node], **_place(node, data)} for node, data in nodes.items()],
        "links": [{"source": names[source], "target": names[to],
                   **_plain(f"link {(source, to)!r}", data, ("latency", "loss", "delay"))}
                  for source, to, data in links]}, ensure_ascii=False).encode("utf-8-sig"), names
