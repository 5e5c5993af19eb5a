"""The line on standard error that shows how long work is going."""

from __future__ import annotations

import sys
import time


class Progress:
    """Silent for the first second. Then it rewrites one line of a terminal or notebook, or adds lines to a log."""

    def __init__(self, wanted: bool) -> None:
        self._due = time.monotonic() + 1 if wanted else float("inf")
        self._width = 0

    def show(self, line: str) -> None:
        if not line or time.monotonic() < self._due:
            return
        rewrites = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._due = time.monotonic() + (0.25 if rewrites else 5)
        self._write(f"\r{line:{self._width}}" if rewrites else f"{line}\n")
        self._width = len(line) if rewrites else 0

    def erase(self) -> None:
        if self._width:
            self._write(f"\r{'':{self._width}}\r")
            self._width = 0

    def _write(self, text: str) -> None:
        try:
            sys.stderr.write(text)
            sys.stderr.flush()
        except (AttributeError, OSError, ValueError):  # the work goes on without a reader
            self._due = float("inf")

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        self.erase()
