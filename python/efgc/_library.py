"""The way into the Go library. python/internal/bridge is the other side, and describes the protocol.

ctypes releases the GIL for the length of every call.
"""

from __future__ import annotations

import ctypes
import enum
import functools
import itertools
import json
import os
import weakref
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._errors import Error, MissingFileError, MissingInfosetError, warn
from ._progress import Progress

Vector = NDArray[np.float64]

_ID, _INT, _LENGTH, _POINTER, _TEXT = ctypes.c_int64, ctypes.c_int, ctypes.c_int64, ctypes.c_void_p, ctypes.c_char_p
_SIGNATURES: dict[str, list[type[ctypes._SimpleCData[Any]]]] = {
    "efgc_call": [_ID, _TEXT, _TEXT, _POINTER, _LENGTH],
    "efgc_wait": [_ID],
    "efgc_cancel": [_ID],
    "efgc_take": [_ID, _POINTER, _LENGTH],
    "efgc_apply": [_ID, _INT, _INT, _POINTER, _LENGTH, _POINTER, _LENGTH, _POINTER, _LENGTH],
    "efgc_release": [_ID],
    "efgc_free": [_POINTER],
}
_EXCEPTIONS = {"": Error, "file": MissingFileError, "key": MissingInfosetError}

_FLOAT = np.dtype(np.float64)
_start_of = (ctypes.c_char * 0).from_buffer

_ids = itertools.count(1)
_forked = False


@functools.cache
def _library() -> ctypes.CDLL:
    """Loads the library on first use, so that a process can import efgc and then fork."""
    if _forked:
        raise Error(
            "efgc cannot run in a process that was forked after its parent had used efgc; "
            'start processes with multiprocessing.get_context("spawn"), or use threads'
        )
    library = ctypes.CDLL(str(Path(__file__).with_name("libefgc.so")))
    for name, arguments in _SIGNATURES.items():
        getattr(library, name).argtypes = arguments
        getattr(library, name).restype = _POINTER
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=_note_fork)
    return library


def _note_fork() -> None:
    # A child has none of Go's threads, and would wait for them for ever.
    global _forked
    _forked = True
    _library.cache_clear()


def _release(call_id: int) -> None:
    if not _forked:
        _library().efgc_release(call_id)


def _read(address: int) -> dict[str, Any]:
    try:
        reply: dict[str, Any] = json.loads(ctypes.string_at(address))
    finally:
        _library().efgc_free(address)
    return reply


def _raise(reply: dict[str, Any]) -> NoReturn:
    raise _EXCEPTIONS[reply["failure"]["kind"]](reply["failure"]["message"])


def _encode(value: object) -> int:
    if isinstance(value, Call):
        return value.id
    if isinstance(value, np.integer):
        return int(value)
    raise TypeError(f"efgc cannot take {value!r} here")


def numbers(what: str, given: ArrayLike) -> Vector:
    """Returns an array of any shape as the library reads it."""
    try:
        array = np.asarray(given)
        if array.dtype.kind in "fiubO":
            return np.asarray(array, np.float64, order="C")
    except (TypeError, ValueError, RuntimeError) as cause:
        raise Error(f"the {what} is not an array of numbers: {cause}") from None
    raise Error(f"the {what} must hold real numbers, not {array.dtype}")


def vector(what: str, given: ArrayLike) -> Vector:
    ready = type(given) is np.ndarray and given.dtype is _FLOAT and given.flags.c_contiguous
    array: Vector = given if ready else numbers(what, given)  # type: ignore[assignment]
    if array.ndim != 1:
        raise Error(f"the {what} must have one dimension, and its shape is {array.shape}")
    return array


def _span(array: Vector | None) -> tuple[object, int]:
    if array is None:
        return None, 0
    try:
        return _start_of(array.data), array.size  # several times as quick as array.ctypes
    except TypeError:  # it is read-only
        return array.ctypes.data, array.size


class Operation(enum.IntEnum):
    GRADIENT = 0
    BEST_RESPONSE = 1
    PROX = 2
    BEHAVIOURAL_PROX = 3
    NEXT = 4
    OBSERVE = 5


class Call:
    """A call of one of the library's methods. What it makes lives as long as this object."""

    def __init__(self) -> None:
        self.id = next(_ids)
        self.release = weakref.finalize(self, _release, self.id)
        self.release.atexit = False
        self._reply: dict[str, Any] = {}

    def __reduce__(self) -> NoReturn:
        raise TypeError("efgc's objects cannot be pickled or deep-copied; load the game again, and save a strategy to a file")

    def run(
        self, method: str, request: dict[str, object], array: Vector | None = None, *, progress: bool = True, finish: bool = False
    ) -> Call:
        """Waits for the method to end. Ctrl-C abandons it, unless the caller means to `finish` it."""
        encoded = json.dumps(request, default=_encode, ensure_ascii=False).encode()
        try:
            self._reply = _read(_library().efgc_call(self.id, method.encode(), encoded, *_span(array)))
            self._wait(progress)
        except BaseException as stop:
            if not (finish and isinstance(stop, KeyboardInterrupt)):
                self.release()
            raise
        return self

    def finish(self) -> None:
        """Has an interrupted method end with what it has."""
        _library().efgc_cancel(self.id)
        self._reply = {"done": False}
        self._wait(False)

    def _wait(self, progress: bool) -> None:
        with Progress(progress) as display:
            while True:
                for message in self._reply.get("warnings", ()):
                    display.erase()
                    warn(message)
                if self._reply["done"]:
                    break
                display.show(self._reply.get("progress", ""))
                self._reply = _read(_library().efgc_wait(self.id))
        if "failure" in self._reply:
            _raise(self._reply)

    @property
    def value(self) -> Any:
        return self._reply["value"]

    def take(self, dtype: DTypeLike) -> NDArray[Any]:
        """Fetches the method's array, once."""
        array = np.empty(self._reply["array"]["bytes"] // np.dtype(dtype).itemsize, dtype)
        if failure := _library().efgc_take(self.id, array.ctypes.data, array.nbytes):
            _raise(_read(failure))
        return array

    def apply(self, operation: Operation, seat: int, first: Vector | None, second: Vector | None, length: int) -> Vector:
        """Runs a step of the oracle, prox or learner that the method made."""
        result = np.empty(length)
        if failure := _library().efgc_apply(self.id, operation, seat, *_span(first), *_span(second), *_span(result)):
            _raise(_read(failure))
        return result
