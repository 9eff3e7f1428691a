"""What crosses a long call into the library: progress, Ctrl-C, and the exceptions of plug-ins."""

import os
import pickle
import signal
import sys
import tempfile
import threading
import time
import traceback
import warnings
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from ctypes import CFUNCTYPE, POINTER, c_bool, c_double, c_int, c_void_p
from types import FrameType
from typing import Any, TypeVar

from . import _abi
from ._audit import Audit
from ._library import Error, call

Progress = bool | Callable[[float], object] | None
_Result = TypeVar("_Result")

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2


@CFUNCTYPE(c_int)  # type: ignore[misc]
def _fork() -> int:
    # Python warns of a fork among threads, which a notebook always has. A worker uses none of them.
    with warnings.catch_warnings(), suppress(OSError):
        warnings.simplefilter("ignore", DeprecationWarning)
        return os.fork()
    return -1


class _Line:
    """Progress on standard error, once a call has taken a while."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._due = time.monotonic() + _QUIET_SECONDS
        self._width = 0

    def __call__(self, share: float) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + _REDRAW_SECONDS
            line = f"{self._title} {share:4.0%}"
            self._width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)


class _WorkerTraceback(Exception):
    """Where in a worker process an exception was raised."""


class Supervisor:
    """An exception cannot pass through C. It waits here, and the next report of progress ends the
    call. In a worker it goes into a file that the caller shares, and the worker ends."""

    def __init__(self) -> None:
        self._exception: BaseException | None = None
        self._show: Callable[[float], object] | None = None
        self._process = os.getpid()
        self._from_workers: int | None = None
        self._audits: list[Audit] = []
        self.on_share = CFUNCTYPE(c_bool, c_double, c_void_p)(lambda share, _: self._goes_on(share))
        self.on_runs = CFUNCTYPE(c_bool, POINTER(_abi.StudyProgress), c_void_p)(
            lambda runs, _: self._goes_on(runs[0].done / max(runs[0].total, 1)))

    def audit(self, plugin: object) -> Audit:
        self._audits.append(Audit(plugin))
        return self._audits[-1]

    def guard(self, function: Callable[..., _Result], fallback: _Result) -> Callable[..., _Result]:
        """For a callback that runs the user's code. After an exception it only gives `fallback`."""
        if self._from_workers is None:
            file = tempfile.TemporaryFile("a+b")
            weakref.finalize(self, file.close)
            self._from_workers = file.fileno()
            call("set_fork", _fork)

        def guarded(*arguments: Any) -> _Result:
            if self._exception is None:
                try:
                    return function(*arguments)
                except BaseException as exception:
                    self._keep(exception)
            return fallback
        return guarded

    def _keep(self, exception: BaseException) -> None:
        if os.getpid() == self._process or self._from_workers is None:
            self._exception = self._exception or exception
            return
        try:
            where = "".join(traceback.format_exception(exception))
            with suppress(Exception):
                os.write(self._from_workers, pickle.dumps((pickle.dumps(exception), where)))
                return
            os.write(self._from_workers, pickle.dumps((b"", where)))
        finally:
            os._exit(1)

    def _hear_workers(self) -> None:
        size = 0 if self._from_workers is None else os.fstat(self._from_workers).st_size
        if size == 0 or self._from_workers is None:
            return
        pickled, where = pickle.loads(os.pread(self._from_workers, size, 0))
        try:
            exception = pickle.loads(pickled)
        except Exception:
            exception = Error(where.splitlines()[-1])
        exception.__cause__ = _WorkerTraceback(f"\n{where}")
        self._keep(exception)

    def _goes_on(self, share: float) -> bool:
        try:
            if self._exception is None:
                self._hear_workers()
            if self._show is not None:
                self._show(share)
        except BaseException as exception:
            self._keep(exception)
        return self._exception is None

    @contextmanager
    def _catching_interrupts(self) -> Iterator[None]:
        """Python runs a signal's handler in the next callback, where its exception could be lost.
        So it is kept, and raised only in the user's code, which may be stuck."""
        usual: Any = signal.getsignal(signal.SIGINT)
        if threading.current_thread() is not threading.main_thread() or not callable(usual):
            yield
            return

        def handle(number: int, frame: FrameType | None) -> None:
            try:
                usual(number, frame)
            except BaseException as exception:
                self._keep(exception)
                if frame is not None and frame.f_globals.get("__package__") != __package__:
                    raise

        signal.signal(signal.SIGINT, handle)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, usual)

    @contextmanager
    def watching(self, title: str, progress: Progress) -> Iterator[None]:
        """Raises the exception that was kept, in place of the library's own."""
        line = _Line(title)
        if progress is None:
            progress = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self._show = progress if callable(progress) else line if progress else None
        for audit in self._audits:
            audit.forget()
        try:
            with self._catching_interrupts():
                yield
        except Error:
            self._hear_workers()
            if self._exception is None:
                raise
        finally:
            line.clear()
        self._hear_workers()
        exception, self._exception = self._exception, None
        if exception is not None:
            raise exception
        for audit in self._audits:
            audit.check()
