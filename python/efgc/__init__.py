"""Solve two-player zero-sum games of imperfect information, and judge policies in them.

    game = efgc.load("leduc", ranks=3)
    result = game.solve(gap=1e-9)
    result.strategy.at(2, "[2] p1:check")

This is a thin layer on efgc's Go solver, which runs in the same process.
Players are 1 and 2, and values are player 1's. docs/python.md is the manual.
"""

from ._errors import Error, Interrupted
from ._game import Game, SequenceForm
from ._infosets import Infosets
from ._learner import Learner
from ._loading import from_openspiel, load, matrix, parse
from ._report import Report
from ._result import Evaluation, Result
from ._strategy import Strategy

__version__ = "0.1.0"

__all__ = [
    "Error",
    "Evaluation",
    "Game",
    "Infosets",
    "Interrupted",
    "Learner",
    "Report",
    "Result",
    "SequenceForm",
    "Strategy",
    "from_openspiel",
    "load",
    "matrix",
    "parse",
]
