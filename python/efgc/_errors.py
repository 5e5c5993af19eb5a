"""Exceptions and warnings."""

from __future__ import annotations

import inspect
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class Error(ValueError):
    """A mistake in a game, an option, a file or an array, with the message that the command gives."""

    __module__ = "efgc"


class MissingFileError(Error, FileNotFoundError):
    pass


class MissingInfosetError(Error, KeyError):
    __str__ = Error.__str__  # KeyError would put the message in quotes


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `Game.solve`. `result` has the strategy so far."""

    __module__ = "efgc"

    def __init__(self, result: Result) -> None:
        super().__init__(f"stopped after {result.iterations} iterations, at a gap of {result.gap:.3g}")
        self.result = result


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, RuntimeWarning, stacklevel=level)
