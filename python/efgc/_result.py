"""What solving and evaluating give."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _html
from ._compiled import Compiled
from ._library import Call
from ._report import Report
from ._strategy import Strategy

_POINT = np.dtype(
    [("iterations", np.int64), ("seconds", np.float64), ("gap", np.float64), ("value", np.float64), ("regret_sum", np.float64)]
)


class _Measured:
    value: float
    """What player 1 expects."""
    gains: tuple[float, float]
    """What players 1 and 2 would each add by a best response."""
    gap: float
    """The sum of the gains, which OpenSpiel calls NashConv."""
    exploitability: float
    """Half the gap."""

    def __init__(self, compiled: Compiled, figures: dict[str, Any]) -> None:
        self._compiled, self._figures = compiled, figures
        self.value, self.gap, self.exploitability = (float(figures[name]) for name in ("value", "gap", "exploitability"))
        self.gains = float(figures["gains"][0]), float(figures["gains"][1])

    def _facts(self) -> list[tuple[str, str]]:
        percent = self._figures.get("exploitability_percent")
        return [
            ("game", self._compiled.description["title"]),
            ("value", f"{self.value:.12g}"),
            ("gap", f"{self.gap:.3g}"),
            ("gains", f"{self.gains[0]:.3g} and {self.gains[1]:.3g}"),
            ("exploitability", f"{self.exploitability:.3g}" + ("" if percent is None else f" ({percent:.3g}%)")),
        ]

    def __repr__(self) -> str:
        return f"<efgc.{type(self).__name__}: " + "; ".join(f"{name} {text}" for name, text in self._facts()) + ">"

    def _repr_html_(self) -> str:
        return _html.table(self._facts())


class Evaluation(_Measured):
    """A strategy for each player, judged by best responses."""

    __module__ = "efgc"

    def __init__(self, compiled: Compiled, first: Strategy, second: Strategy, progress: bool) -> None:
        super().__init__(compiled, compiled.call("evaluate", first=first._call, second=second._call, progress=progress).value)
        self._first, self._second, self._progress = first, second, progress

    @cached_property
    def best_response(self) -> Strategy:
        """Each player's pure best response to the other. It is worked out when first read."""
        call = self._compiled.call("best response", first=self._first._call, second=self._second._call, progress=self._progress)
        return Strategy(self._compiled, call)


class Result(_Measured):
    """A finished run. Its figures are measured on its strategy."""

    __module__ = "efgc"

    strategy: Strategy
    iterations: int
    seconds: float
    stopped: str
    """Why it ended: "gap", "iterations", "time", "interrupted", "stalled" or "precision"."""
    trace: NDArray[np.void]
    """A structured array with the fields iterations, seconds, gap and value, and regret_sum under regret=True."""
    details: dict[str, Any]
    """All that efgc solve --json prints, such as the method and its step size."""

    def __init__(self, compiled: Compiled, call: Call) -> None:
        super().__init__(compiled, call.value)
        self.details, self.strategy = call.value, Strategy(compiled, call)
        self.iterations, self.seconds, self.stopped = call.value["iterations"], float(call.value["seconds"]), call.value["stopped"]
        fields = _POINT.descr if "regret_sum" in call.value else _POINT.descr[:-1]
        self.trace = call.take(_POINT)[[field[0] for field in fields]].astype(fields)

    def report(self, *, at: str = "", progress: bool = True) -> Report:
        """Returns the page of `Strategy.report`, with the run's plot."""
        trace = [{name: float(point[name]) for name in ("iterations", "seconds", "gap")} for point in self.trace]
        return Report(self._compiled.call("report", strategy=self.strategy._call, trace=trace, at=at, progress=progress))

    def _facts(self) -> list[tuple[str, str]]:
        run = [("method", self.details["algo"]), ("iterations", f"{self.iterations} in {self.seconds:.3g} s"), ("stopped", self.stopped)]
        return super()._facts() + run

    def _repr_html_(self) -> str:
        return super()._repr_html_() + self.strategy._repr_html_()
