"""Loads libpco, and calls it with Python's strings, lifetimes and exceptions."""

import ctypes
import operator
import os
import sys
import tempfile
import warnings
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from ctypes import Structure, byref, c_char, c_char_p, c_int, c_uint32, c_uint64, c_void_p
from itertools import count
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).resolve().parent

# An installed package holds the library. In a checkout, a build tree does.
PREFIX = (PACKAGE if (PACKAGE / "lib").is_dir()
          else Path(os.environ.get("PCO_BUILD", PACKAGE / "../../../../build")).resolve())

try:
    library = ctypes.CDLL(str(PREFIX / "lib" / "libpco.so.2"))
    reactions = ctypes.CDLL(str(PREFIX / "lib" / "pco-python.so"))
except OSError as cause:
    raise ImportError(f"pcosim cannot load its library: {cause}. Install it with pip, or build "
                      "the checkout and name the build tree in PCO_BUILD") from None
_libc = ctypes.CDLL(None, use_errno=True)


class Error(Exception):
    """The job could not be done."""

    __module__ = "pcosim"


class InputError(Error, ValueError):
    """A mistake in a network, a file or a value."""

    __module__ = "pcosim"


class UnsuitableError(InputError):
    """The input is well formed, but its rule cannot work at those values."""

    __module__ = "pcosim"


class Caveat(UserWarning):
    """What the command line would print as a warning."""

    __module__ = "pcosim"


class _Failure(Structure):
    _fields_ = [("status", c_int), ("message", c_char * 1024), ("owner", c_void_p)]


_EXCEPTIONS = {2: InputError, 3: UnsuitableError}


def _encoded(argument: object) -> object:
    if not isinstance(argument, (str, os.PathLike)):
        return argument
    text = os.fsencode(argument)
    if b"\0" in text:
        raise InputError(f"{argument!r} holds a null character")
    return text


def call(name: str, *arguments: object, returning: Any = None) -> Any:
    """Calls pco_NAME without the GIL. A number that is no C int needs its ctypes type."""
    function = library[f"pco_{name}"]
    function.restype = returning
    return function(*map(_encoded, arguments))


def checked(name: str, *arguments: object) -> None:
    """For a function that ends with a pco_error."""
    failure = _Failure()
    status = call(name, *arguments, byref(failure), returning=c_int)
    if status != 0:
        raise _EXCEPTIONS.get(status, Error)(failure.message.decode(errors="replace"))


def text(name: str, *arguments: object) -> str | None:
    result = call(name, *arguments, returning=c_char_p)
    return None if result is None else str(result.decode(errors="replace"))


def texts(name: str, *arguments: object) -> Iterator[str]:
    """For a function that ends with an index, and returns NULL past the last."""
    for index in count():
        if (item := text(name, *arguments, c_uint32(index))) is None:
            return
        yield item


def structs(kind: type[Structure], name: str, *arguments: object) -> Iterator[Any]:
    """Likewise."""
    for index in count():
        if not (item := call(name, *arguments, c_uint32(index), returning=ctypes.POINTER(kind))):
            return
        yield item[0]


def whole(name: str, value: Any, kind: type[c_uint32] | type[c_uint64] = c_uint32) -> object:
    """ctypes itself would wrap a number that does not fit."""
    if not hasattr(value, "__index__") or kind(operator.index(value)).value != value:
        raise InputError(f"{name} must be a whole number from 0 to {kind(-1).value}, not {value!r}")
    return kind(operator.index(value))


def warn(messages: Iterable[str]) -> None:
    """Blames the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in dict.fromkeys(messages):
        warnings.warn(message, Caveat, stacklevel=level)


class Handle:
    """A pco_KIND. It is freed with this object, and before what it `needs`."""

    def __init__(self, kind: str, address: int | None, needs: object = None) -> None:
        self._as_parameter_ = c_void_p(address)
        weakref.finalize(self, _free, kind, self._as_parameter_, needs).atexit = False

    @classmethod
    def returned(cls, kind: str, name: str, *arguments: object) -> "Handle":
        return cls(kind, call(name, *arguments, returning=c_void_p), arguments)

    @classmethod
    def made(cls, kind: str, name: str, *arguments: object) -> "Handle":
        """For a function that ends with a place for the handle, and a pco_error."""
        handle = cls(kind, None, arguments)
        checked(name, *arguments, byref(handle._as_parameter_))
        return handle


def _free(kind: str, address: c_void_p, needs: object) -> None:
    call(f"{kind}_free", address)


@contextmanager
def written(write: Callable[[c_void_p], object]) -> Iterator[Path]:
    """A temporary file with what `write` has put into a C stream."""
    with tempfile.TemporaryDirectory(prefix="pcosim-") as folder:
        path = Path(folder, "output")
        _libc.fopen.restype = c_void_p
        stream = c_void_p(_libc.fopen(bytes(path), b"w"))
        is_whole = False
        if stream:
            try:
                write(stream)
            finally:
                is_whole = (_libc.ferror(stream), _libc.fclose(stream)) == (0, 0)
        if not is_whole:
            raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()), str(path))
        yield path
