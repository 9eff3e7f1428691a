"""What the calls give back. The library words it all; this only reads its JSON, CSV and SVG."""

import base64
import io
import json
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from ctypes import POINTER, c_uint32, c_void_p
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from pandas import DataFrame, read_csv

from . import _abi
from ._library import Handle, call, checked, structs, text, texts, warn, written

File = str | os.PathLike[str]

_TEXT, _CSV, _JSON, _HTML = 0, 2, 3, 4
_CELLS, _TIMES = 1, 2
_PAGE = 3
_TYPES = {_abi.FIELD_REAL: float, _abi.FIELD_FLAG: bool}
_CAVEATS, _SUMMARY = range(2)
_GUARDED = {f"'{mark}" for mark in "=+-@\t\r"}


def read_table(source: Path | io.StringIO, names: list[str] | None = None) -> DataFrame:
    """`names` are the columns that hold the user's own text."""
    table = read_csv(source, dtype=dict.fromkeys(names or [], str), keep_default_na=False,
                     na_values=[""], float_precision="round_trip", low_memory=False)
    for name in names or []:
        # The library puts an apostrophe before what a spreadsheet would run.
        table[name] = table[name].map({value: value[1:] if value[:2] in _GUARDED else value
                                       for value in table[name].dropna().unique()})
    return table


@dataclass(frozen=True)
class Figure:
    """It shows itself in a notebook."""

    name: str
    svg: str = field(repr=False)
    csv: str = field(repr=False)

    @property
    def data(self) -> DataFrame:
        """The numbers that it draws."""
        return read_table(io.StringIO(self.csv))

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        image = base64.b64encode(self.svg.encode()).decode()
        return f'<img alt="{self.name}" src="data:image/svg+xml;base64,{image}">'


class Answer:
    """The fields of the command's JSON are its attributes, and printing it gives the command's
    text."""

    def __init__(self, answer: Handle) -> None:
        self.json: dict[str, Any] = json.loads(text("answer_text", answer, _JSON) or "{}")
        self.sentence = text("answer_sentence", answer) or ""
        self._text, self._html, self._csv = (text("answer_text", answer, kind) or ""
                                             for kind in (_TEXT, _HTML, _CSV))
        warn(texts("answer_warning", answer))

    def __getattr__(self, name: str) -> Any:
        if name in vars(self).get("json", ()):
            return self.json[name]
        raise AttributeError(f"{type(self).__name__} has no field '{name}'")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.json]

    def __str__(self) -> str:
        return self._text.rstrip()

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.sentence}>"

    def _repr_html_(self) -> str:
        return self._html


class Illustrated(Answer):
    """An answer with a report, which is made when it is first needed. A pickled copy has none."""

    def __init__(self, answer: Handle, make_report: Callable[[], Handle], shown: str | None):
        super().__init__(answer)
        self._make_report, self._shown = make_report, shown

    def __getstate__(self) -> dict[str, Any]:
        kept = {name: value for name, value in vars(self).items()
                if not name.startswith("_make_") and not isinstance(value, Handle)}
        return {**kept, "_shown": None}

    @cached_property
    def _report(self) -> Handle:
        return self._make_report()

    @cached_property
    def figures(self) -> dict[str, Figure]:
        with tempfile.TemporaryDirectory(prefix="pcosim-") as folder:
            self.save_figures(folder)
            return {path.stem: Figure(path.stem, path.read_text("utf-8"),
                                      path.with_suffix(".csv").read_text("utf-8"))
                    for path in sorted(Path(folder).glob("*.svg"))}

    def save_figures(self, folder: File) -> None:
        """Writes each figure's files, as --figures does."""
        checked("report_write_figures", self._report, folder)

    def save(self, path: File) -> None:
        """Writes the report as one HTML file that works offline."""
        output = c_void_p()
        checked("output_open_as", path, _PAGE, POINTER(c_void_p)(output))
        try:
            stream = c_void_p(call("output_stream", output, returning=c_void_p))
            checked("report_write_html", self._report, stream)
        except BaseException:
            call("output_discard", output)
            raise
        checked("output_commit", output)

    def _repr_html_(self) -> str:
        figure = self.figures.get(self._shown) if self._shown else None
        return self._html + (figure._repr_html_() if figure else "")


class Run(Illustrated):
    """One run. `trace` has a row for each event, if that was asked for."""

    trace: DataFrame | None = None

    def __init__(self, answer: Handle, make_report: Callable[[], Handle], shown: str | None,
                 make_per_node: Callable[[], DataFrame]) -> None:
        super().__init__(answer, make_report, shown)
        self._make_per_node = make_per_node

    @cached_property
    def per_node(self) -> DataFrame:
        """A row for each legitimate node, as --per-node writes it. The first use runs again."""
        return self._make_per_node()


class Ranking(Illustrated):
    """Rules compared on one network."""

    @property
    def table(self) -> DataFrame:
        """A row for each rule, best first."""
        return read_table(io.StringIO(self._csv))


def _records(store: Handle, kind: int) -> DataFrame:
    names = [axis.name.decode() for axis in structs(_abi.Axis, "store_axis", store) if axis.is_text]
    with written(lambda stream: checked("store_write_records", store, kind, _CSV, stream)) as path:
        return read_table(path, names)


def runs_of(store: Handle) -> DataFrame:
    """As numbers, since writing and reading them as text can take longer than the runs."""
    warn(texts("answer_caveat", Handle.made("answer", "answer_of_store", store, _CAVEATS)))
    fields = list(structs(_abi.Field, "field_at",
                          c_void_p(call("store_fields", store, returning=c_void_p))))
    cells = list(structs(_abi.Cell, "store_cell", store))
    blocks = [np.empty((cell.runs, 1 + len(fields))) for cell in cells]
    for index, block in enumerate(blocks):
        checked("store_read_runs", store, c_uint32(index), c_void_p(block.ctypes.data))
    numbers, *results = np.concatenate(blocks).T
    columns = {"run": numbers.astype(np.int64)}
    for index, axis in enumerate(structs(_abi.Axis, "store_axis", store)):
        values: Any = [cell.values[index].decode() for cell in cells]
        with suppress(ValueError):
            values = values if axis.is_text else [json.loads(value) for value in values]
        columns[axis.name.decode()] = np.repeat(values, [cell.runs for cell in cells])
    verdicts = np.array(list(texts("verdict_name")), dtype=object)
    for described, values in zip(fields, results):
        values = values.astype(_TYPES.get(described.kind, np.int64))
        is_verdict = described.kind == _abi.FIELD_VERDICT
        columns[described.name.decode()] = verdicts[values] if is_verdict else values
    return DataFrame(columns)


class Store(Illustrated):
    """A study's results, as they are now. `baseline` is "NAME=VALUE", in place of the study's."""

    def __init__(self, path: File, baseline: str | None = None) -> None:
        store = self._store = Handle.made("store", "store_open", path)
        if baseline is not None:
            checked("store_set_baseline", store, baseline)
        super().__init__(Handle.made("answer", "answer_of_store", store, _SUMMARY),
                         lambda: Handle.made("report", "report_of_store", store), None)

    @cached_property
    def runs(self) -> DataFrame:
        """A row for each run."""
        return runs_of(self._store)

    @cached_property
    def summary(self) -> DataFrame:
        """A row for each cell, with its statistics."""
        return _records(self._store, _CELLS)

    @cached_property
    def over_time(self) -> DataFrame:
        """A row for each cell and time, with the error's mean and deviation."""
        return _records(self._store, _TIMES)
