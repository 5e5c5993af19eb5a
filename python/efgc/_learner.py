"""One player's regret minimiser."""

from __future__ import annotations

from numpy.typing import ArrayLike

from . import _keywords
from ._compiled import seat
from ._game import Game
from ._library import Operation, Vector, vector
from ._strategy import Strategy


class Learner:
    """A regret minimiser on its own. Each round it plays `next()`, and then observes a loss, which can be any vector.

    The keywords are the solver's flags for the method and the machine. The default method is "pcfr+".
    """

    __module__ = "efgc"

    def __init__(self, game: Game, player: int, **flags: object) -> None:
        if not isinstance(game, Game):
            raise TypeError(f"a Learner takes a Game, such as efgc.load gives, not a {type(game).__name__}")
        self._compiled, self._seat = game._compiled, seat(player)
        self._call = self._compiled.call("learner", player=self._seat + 1, flags=_keywords.flags(flags))

    def next(self) -> Vector:
        """Returns the strategy for the coming round, in sequence form."""
        return self._call.apply(Operation.NEXT, self._seat, None, None, self._compiled.sequences[self._seat])

    def observe(self, loss: ArrayLike, prediction: ArrayLike | None = None) -> None:
        """Ends a round. An optimistic method takes a prediction of the next loss, by default the same again."""
        predicted = None if prediction is None else vector("prediction", prediction)
        self._call.apply(Operation.OBSERVE, self._seat, vector("loss", loss), predicted, 0)

    def regret(self) -> float:
        """Returns the loss so far, less that of the best fixed strategy in hindsight."""
        return float(self._compiled.call("regret", learner=self._call).value)

    def average(self) -> Strategy:
        """Returns the average of the strategies played so far, at the player's own infosets."""
        return Strategy(self._compiled, self._compiled.call("average", learner=self._call))
