"""What a game shares with its strategies, infosets and learners.

Nothing here refers back to them, so the last reference frees it without a collection.
"""

from __future__ import annotations

import operator
import weakref
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._errors import Error
from ._library import Call, Vector

if TYPE_CHECKING:
    from ._openspiel import Walked

Action = str | int
Indices = NDArray[np.int32]


class Treeplex(NamedTuple):
    """Infoset i follows the sequence parents[i], and has those from offsets[i] up to offsets[i + 1]."""

    parents: Indices
    offsets: Indices


def seat(player: int) -> int:
    """Turns a player's number into an index."""
    if player != 1 and player != 2:
        raise Error(f"there is no player {player!r}; the players are 1 and 2")
    return operator.index(player) - 1


class Compiled:
    def __init__(self, loading: Call, walked: Walked | None = None) -> None:
        self.walked = walked
        self.description = loading.value
        self.infosets: list[int] = self.description["infosets"]
        self.sequences: list[int] = self.description["sequences"]
        self._game = loading
        self._calls: weakref.WeakSet[Call] = weakref.WeakSet()
        self._treeplexes: dict[int, Treeplex] = {}
        self._proxes: dict[tuple[str, str], Call] = {}

    def call(self, method: str, array: Vector | None = None, /, *, progress: bool = True, **request: object) -> Call:
        return self.new_call().run(method, self.request(**request), array, progress=progress)

    def new_call(self) -> Call:
        call = Call()
        self._calls.add(call)
        return call

    def request(self, **fields: object) -> dict[str, object]:
        return {"game": self._game, **fields}

    def close(self) -> None:
        self._game.release()
        while self._calls:
            self._calls.pop().release()
        self._treeplexes.clear()
        self.walked = None

    @cached_property
    def oracle(self) -> Call:
        return self.call("oracle")

    def prox(self, dgf: str, weights: str) -> Call:
        if (dgf, weights) not in self._proxes:
            self._proxes[dgf, weights] = self.call("prox", dgf=dgf, weights=weights)
        return self._proxes[dgf, weights]

    def treeplex(self, player: int) -> Treeplex:
        if player not in self._treeplexes:
            both = self.call("treeplex", player=player).take(np.int32)
            both.flags.writeable = False
            self._treeplexes[player] = Treeplex(both[: len(both) // 2], both[len(both) // 2 :])
        return self._treeplexes[player]

    @cached_property
    def _labels(self) -> list[str]:
        return self.call("actions").value or []

    def action(self, label: str) -> Action:
        """OpenSpiel's actions are numbers."""
        return int(label) if self.walked else label

    @cached_property
    def actions(self) -> tuple[Action, ...]:
        return tuple(range(self.walked.game.num_distinct_actions()) if self.walked else self._labels)

    @cached_property
    def columns(self) -> Indices:
        """Takes the library's numbers for actions to places in `actions`."""
        return np.array(self._labels if self.walked else range(len(self._labels)), np.int32)

    @cached_property
    def events(self) -> tuple[str, ...]:
        return tuple(self.call("events").value or ())

    def openspiel(self, need: str) -> Walked:
        if self.walked is None:
            raise Error(f"{need} needs a game from efgc.from_openspiel" if self._game.release.alive else "the game is closed")
        return self.walked
