"""Ranges of infosets, as arrays."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ._compiled import Action, Compiled, Indices, seat
from ._library import Call

if TYPE_CHECKING:
    import pyspiel


class Infosets:
    """Consecutive infosets of one player: all those of `Game.infosets`, or a slice or batch of them.

    Each comes after those that lead to it. An attribute is worked out when it is
    first read. Only `keys`, `actions` and `states` make an object for each infoset.
    """

    __module__ = "efgc"

    player: int
    indices: range
    """The infosets' numbers among the player's."""

    def __init__(self, compiled: Compiled, player: int, indices: range | None = None) -> None:
        self._compiled = compiled
        self.player = seat(player) + 1
        self.indices = range(compiled.infosets[self.player - 1]) if indices is None else indices

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, part: slice) -> Infosets:
        if not isinstance(part, slice) or part.step not in (None, 1):
            raise TypeError("infosets can only be sliced, as in infosets[10:20]; index one of their attributes, such as keys")
        indices = self.indices[part]
        return Infosets(self._compiled, self.player, range(indices.start, indices.start + len(indices)))

    def __repr__(self) -> str:
        return f"<efgc.Infosets {self.indices.start}:{self.indices.stop} of player {self.player}>"

    def _call(self, method: str) -> Call:
        self._compiled.treeplex(self.player)  # refuses a game that is too large to number
        return self._compiled.call(method, player=self.player, start=self.indices.start, stop=self.indices.stop)

    def _batches(self, size: int) -> Iterator[Infosets]:
        return (self[start : start + size] for start in range(0, len(self), size))

    @cached_property
    def keys(self) -> list[str]:
        """The names that files and `Strategy.at` use. In a game from OpenSpiel they are its infostate strings."""
        keys: list[str] = self._call("keys").value
        return keys

    @cached_property
    def events(self) -> Indices:
        """A row for each infoset: the places in `Game.events` of what the player has seen, in order, padded with -1."""
        call = self._call("seen")
        return call.take(np.int32).reshape(len(self), call.value)

    @cached_property
    def legal(self) -> NDArray[np.bool_]:
        """A row for each infoset, with a column for each of `Game.actions`."""
        legal = np.zeros((len(self), len(self._compiled.actions)), np.bool_)
        legal[self._cells] = True
        return legal

    @cached_property
    def actions(self) -> list[tuple[Action, ...]]:
        """Each infoset's actions, in the order of their sequences."""
        labels = map(self._compiled.actions.__getitem__, self._cells[1].tolist())
        return [tuple(itertools.islice(labels, count)) for count in np.diff(self.offsets).tolist()]

    @property
    def parents(self) -> Indices:
        """The player's last sequence before each infoset."""
        return self._compiled.treeplex(self.player).parents[self.indices.start : self.indices.stop]

    @property
    def offsets(self) -> Indices:
        """Infoset i has the sequences from `offsets[i]` up to `offsets[i + 1]`."""
        return self._compiled.treeplex(self.player).offsets[self.indices.start : self.indices.stop + 1]

    @cached_property
    def states(self) -> list[pyspiel.State]:
        """In a game from OpenSpiel, one of its states in each infoset."""
        walked = self._compiled.openspiel("Infosets.states")
        return [walked.state(self.player - 1, index) for index in self.indices]

    @cached_property
    def _cells(self) -> tuple[NDArray[np.intp], Indices]:
        """The row and column of each sequence, in a table such as `legal`."""
        rows = np.repeat(np.arange(len(self)), np.diff(self.offsets))
        return rows, self._compiled.columns[self._call("action numbers").take(np.int32)]
