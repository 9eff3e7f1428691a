"""Writes a graph, a matrix or a DataFrame as a file. The library's readers say what it means."""

import csv
import json
import math
import numbers
import re
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any, NamedTuple

import numpy as np

from ._library import InputError

# An entry takes some 16 bytes, and the library reads at most 64 MiB of JSON.
MOST_ENTRIES = 1 << 22


class NetworkFile(NamedTuple):
    suffix: str
    content: bytes  # with a byte-order mark, which keeps `encoding` from applying
    names: dict[Hashable, str]


def is_graph(value: object) -> bool:
    return hasattr(value, "is_directed") and hasattr(value, "edges")


def is_matrix(value: object) -> bool:
    return getattr(value, "ndim", None) == 2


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


def _plain(value: Any) -> Any:
    """The value as JSON can hold it. A store compares the bytes, so they are the same each time."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, numbers.Real):
        return float(value) if math.isfinite(value) else str(value)
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, Set)):
        items = [_plain(item) for item in value]
        return sorted(items, key=str) if isinstance(value, Set) else items
    return re.sub(r" at 0x\w+|\0", "", str(value))


def _item(names: dict[str, str], data: Mapping[Any, Any]) -> dict[str, Any]:
    """A node or a link: its names come first, and no value of its own replaces them."""
    return {**names, **_plain(data), **names}


def _as_json(document: dict[str, Any], names: dict[Hashable, str], **layout: Any) -> NetworkFile:
    text = json.dumps(document, ensure_ascii=False, **layout)
    return NetworkFile(".json", text.encode("utf-8-sig", "replace"), names)


def _write_graph(graph: Any) -> NetworkFile:
    names = _names(graph.nodes)
    return _as_json({
        "directed": graph.is_directed(),
        **({"graph": _plain(graph.graph)} if graph.graph else {}),
        "nodes": [_item({"id": names[node]}, data) for node, data in graph.nodes(data=True)],
        "links": [_item({"source": names[source], "target": names[to]}, data)
                  for source, to, data in graph.edges(data=True)]}, names)


def _write_matrix(matrix: Any, rows: list[Hashable], columns: list[Hashable]) -> NetworkFile:
    """Lists the cells that hold something. `rows` and `columns` are the same nodes."""
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"an adjacency matrix must hold numbers, not {matrix.dtype}")
    is_sparse = hasattr(matrix, "tocsr")
    matrix = matrix.filled(0) if hasattr(matrix, "filled") else matrix
    cells = matrix.tocsr() if is_sparse else np.asarray(matrix)
    held = cells != 0 if is_sparse else (cells != 0) & ~np.isnan(cells)
    if held.sum() > MOST_ENTRIES:
        raise InputError(f"the matrix has {held.sum()} entries that are not 0, and the limit is "
                         f"{MOST_ENTRIES}")
    places = held.nonzero()
    entries = np.asarray(cells[places], float).ravel().tolist() if held.sum() else []
    names = _names(rows)
    # The size of an entry is not used, so two digits of it keep the file short.
    links = [[names[rows[i]], names[columns[j]],
              float(f"{entry:.2g}") if abs(entry) < 1e308 else None]
             for i, j, entry in zip(*places, entries)]
    return _as_json({"matrix": True, "nodes": list(names.values()), "links": links}, names,
                    separators=",:")


def _write_frame(frame: Any) -> NetworkFile:
    """A frame with the same labels on both axes is a matrix, and any other is a table."""
    row_of = {str(label): label for label in frame.index}
    titles = [str(label) for label in frame.columns]
    if len(row_of) == len(frame) and sorted(row_of) == sorted(titles):
        try:
            cells = np.where(frame.isna(), 0, frame.to_numpy()).astype(float)
        except (TypeError, ValueError) as problem:
            raise InputError(f"an adjacency matrix must hold numbers: {problem}") from None
        return _write_matrix(cells, list(frame.index), [row_of[title] for title in titles])
    is_counted = frame.index.name is None and list(frame.index) == list(range(len(frame)))
    is_titled = all(isinstance(label, str) for label in frame.columns)
    text = frame.to_csv(index=not (is_counted and is_titled), quoting=csv.QUOTE_NONNUMERIC)
    crs = getattr(frame, "crs", None) if hasattr(type(frame), "crs") else frame.attrs.get("crs")
    comment = "" if crs is None else f"# crs: {' '.join(str(crs).split())}\n"
    return NetworkFile(".csv", (comment + text).encode("utf-8-sig", "replace"), {})


def write(network: Any) -> NetworkFile:
    if is_graph(network):
        return _write_graph(network)
    if hasattr(network, "to_csv"):
        return _write_frame(network)
    if network.shape[0] != network.shape[1]:
        raise InputError(f"an adjacency matrix must be square, and this one is {network.shape}; "
                         "give positions or links as a DataFrame with titles, or as a graph")
    nodes: list[Hashable] = list(range(network.shape[0]))
    return _write_matrix(network, nodes, nodes)
