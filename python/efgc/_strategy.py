"""Strategies, and the ways out of them."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

import numpy as np

from . import _html
from ._compiled import Action, Compiled, seat
from ._errors import Error
from ._infosets import Infosets
from ._library import Call, Vector
from ._report import Report

if TYPE_CHECKING:
    import pandas
    from open_spiel.python.policy import Policy

_SHOWN = 10  # infosets of each player, in a notebook


class Strategy:
    """How to play at infosets of either player: at all of them after solving, and perhaps only at some in a lock.

    It comes from `Game.solve` or `Game.strategy`, and never changes.
    """

    __module__ = "efgc"

    def __init__(self, compiled: Compiled, call: Call, *parts: Strategy) -> None:
        self._compiled, self._call = compiled, call
        self._parts = parts  # their memory is in use as long as this is

    def __repr__(self) -> str:
        return f"<efgc.Strategy for {self._compiled.description['title']}>"

    def at(self, player: int, key: str) -> dict[Action, float]:
        """Returns each action's probability at an infoset. An unknown key raises KeyError."""
        if not isinstance(key, str):
            raise TypeError(f"an infoset's key is a string, not {key!r}")
        mix = self._compiled.call("at", strategy=self._call, player=seat(player) + 1, key=key).value
        return {self._compiled.action(label): float(p) for label, p in zip(mix["actions"], mix["probabilities"], strict=True)}

    def probabilities(self, player: int) -> Vector:
        """Returns a row for each of `Game.infosets`, with a column for each of `Game.actions`.

        Illegal actions have 0, and those of an infoset that is not listed have NaN.
        """
        infosets = Infosets(self._compiled, player)
        table = np.zeros((len(infosets), len(self._compiled.actions)))
        table[infosets._cells] = self._vector(player)[1:]
        return table

    def sequence_form(self, player: int) -> Vector:
        """Returns, for each sequence, the product of the probabilities of the player's own actions up to it."""
        return self._vector(player, sequence_form=True)

    def _vector(self, player: int, *, sequence_form: bool = False) -> Vector:
        return self._compiled.call("vector", strategy=self._call, player=seat(player) + 1, sequenceForm=sequence_form).take(np.float64)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .json, .csv or .bin file, which `Game.strategy` and the command read."""
        self._compiled.call("save", strategy=self._call, path=os.fsdecode(path))

    def report(self, *, at: str = "", progress: bool = True) -> Report:
        """Returns the page on which to explore the strategy, from the start or after a line of public events."""
        return Report(self._compiled.call("report", strategy=self._call, at=at, progress=progress))

    def to_pandas(self) -> pandas.DataFrame:
        """Returns the columns player, infoset, action and probability, with a row for each action that is listed."""
        import pandas

        frames = []
        for player in (1, 2):
            infosets = Infosets(self._compiled, player)
            rows, columns = infosets._cells
            frame = {
                "player": player,
                "infoset": np.array(infosets.keys, object)[rows],
                "action": pandas.Index(self._compiled.actions)[columns],
                "probability": self._vector(player)[1:],
            }
            frames.append(pandas.DataFrame(frame).dropna(subset="probability"))
        return pandas.concat(frames, ignore_index=True)

    def to_openspiel(self) -> Policy:
        """Returns a TabularPolicy, for a game from `from_openspiel`. The strategy must list every infoset."""
        walked = self._compiled.openspiel("to_openspiel")
        tables = [self.probabilities(player) for player in (1, 2)]
        keys = [Infosets(self._compiled, player).keys for player in (1, 2)]
        for index, table in enumerate(tables):
            if (missing := np.isnan(table).any(axis=1)).any():
                raise Error(f"player {index + 1}'s infoset {keys[index][missing.argmax()]!r} is missing")
        return walked.policy(keys, tables)

    def _repr_html_(self) -> str:
        rows = []
        for player in (1, 2):
            mixes = self._compiled.call("first mixes", strategy=self._call, player=player, count=_SHOWN + 1).value
            for mix in mixes[:_SHOWN]:
                played = (f"{action} {100 * p:.3g}%" for action, p in zip(mix["actions"], mix["probabilities"], strict=True) if p >= 5e-4)
                rows.append((str(player), mix["key"], ", ".join(played)))
            if len(mixes) > _SHOWN:
                rows.append((str(player), "…", ""))
        return _html.table(rows, ("player", "infoset", "strategy"))
