"""Makes a strategy of each form in which a policy can come."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass
from numbers import Real
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from ._compiled import Compiled, seat
from ._errors import Error
from ._infosets import Infosets
from ._library import Call, Vector, numbers
from ._progress import Progress
from ._strategy import Strategy


@runtime_checkable
class OpenSpielPolicy(Protocol):
    def action_probabilities(self, state: Any, /) -> Any: ...


Mix = Mapping[Any, float] | Iterable[tuple[Any, float]]
Policy = Strategy | str | os.PathLike[str] | Mapping[str, Mix] | OpenSpielPolicy | Callable[[Infosets], ArrayLike] | ArrayLike

# A batch has no more rows than this, nor cells in a table of its actions.
_BATCH_ROWS, _BATCH_CELLS = 1 << 15, 1 << 22

_FRAME_COLUMNS = ["player", "infoset", "action", "probability"]


@dataclass
class Reader:
    compiled: Compiled
    batch_size: int | None = None
    any_game: bool = False
    progress: bool = True

    def pair(self, first: Policy | None, second: Policy | None) -> tuple[Strategy, Strategy]:
        """Returns the strategies from which to take player 1 and player 2."""
        if second is None and isinstance(first, tuple | list) and len(first) == 2 and not isinstance(first[0], Real):
            first, second = first
        if second is None or (second is first and not isinstance(first, np.ndarray | list | tuple)):
            both = self.read(first, (1, 2))
            return both, both
        return self.read(first, (1,)), self.read(second, (2,))

    def read(self, policy: Policy | None, players: Sequence[int]) -> Strategy:
        if isinstance(policy, Strategy):
            return policy
        if isinstance(policy, str | os.PathLike):
            call = self.compiled.call("load strategy", path=os.fsdecode(policy), anyGame=self.any_game, progress=self.progress)
        elif isinstance(policy, Mapping):
            call = self._of_mixes(policy, players)
        elif set(_FRAME_COLUMNS) <= set(getattr(policy, "columns", ())):
            return self._of_frame(policy, players)
        elif policy is None:
            call = self._of_batches(_uniform, players)
        elif isinstance(policy, OpenSpielPolicy):
            ask = self.compiled.openspiel("an OpenSpiel policy").asker(policy)
            call = self._of_batches(lambda batch: ask(batch.player - 1, batch.indices), players)
        elif callable(policy):
            function = policy
            call = self._of_batches(lambda batch: self._legal_part(batch, numbers("policy's answer", function(batch))), players)
        elif not isinstance(policy, Sized):
            raise TypeError(f"a policy is a strategy, a path, a dictionary, a function or an array, not a {type(policy).__name__}")
        else:
            array = numbers("policy", policy)
            if len(players) > 1:
                raise Error("an array is one player's strategy, so give one for each player")
            call = self._of_array(array, players[0])
        return Strategy(self.compiled, call)

    def _of_mixes(self, policy: Mapping[str, Mix], players: Sequence[int]) -> Call:
        mixes = []
        for key, mix in policy.items():
            try:
                # OpenSpiel's dictionaries give the illegal actions a zero.
                probabilities = {str(action): float(p) for action, p in dict(mix).items() if p != 0 or not self.compiled.walked}
            except (TypeError, ValueError):
                raise Error(f"at {key!r}, expected each action's probability, not {mix!r}") from None
            if not isinstance(key, str) or not all(map(math.isfinite, probabilities.values())):
                raise Error(f"expected an infoset's key and finite probabilities, not {key!r}: {mix!r}")
            mixes.append({"key": key, "probabilities": probabilities})
        return self.compiled.call("strategy of mixes", players=players, mixes=mixes, progress=self.progress)

    def _of_frame(self, frame: Any, players: Sequence[int]) -> Strategy:
        """Reads what `Strategy.to_pandas` writes."""
        mixes: tuple[dict[str, dict[object, float]], ...] = ({}, {})
        for player, key, action, probability in zip(*(frame[column] for column in _FRAME_COLUMNS), strict=True):
            mix = mixes[seat(player)].setdefault(key, {})
            if action in mix:
                raise Error(f"the table lists the action {action!r} twice at player {player}'s infoset {key!r}")
            mix[action] = probability
        first, second = (self.read(mixes[player - 1] if player in players else {}, (player,)) for player in (1, 2))
        return self.join(first, second)

    def join(self, first: Strategy, second: Strategy) -> Strategy:
        """Returns the first's player 1 with the second's player 2."""
        if first is second and first._compiled is self.compiled:
            return first
        return Strategy(self.compiled, self.compiled.call("join", first=first._call, second=second._call), first, second)

    def _of_batches(self, answer: Callable[[Infosets], Vector], players: Sequence[int]) -> Call:
        """The answer has the probability of each of the batch's sequences."""
        if self.batch_size is not None and self.batch_size < 1:
            raise Error(f"batch_size must be positive, not {self.batch_size}")
        size = self.batch_size or max(1, min(_BATCH_ROWS, _BATCH_CELLS // max(1, len(self.compiled.actions))))
        profile, done, total = self.compiled.call("profile"), 0, sum(self.compiled.infosets[player - 1] for player in players)
        with Progress(self.progress) as display:
            for player in players:
                for batch in Infosets(self.compiled, player)._batches(size):
                    self._set(profile, batch, answer(batch))
                    done += len(batch)
                    display.show(f"asking the policy: {done} of {total} infosets")
        return profile

    def _set(self, profile: Call, infosets: Infosets, probabilities: Vector) -> None:
        where = {"player": infosets.player, "start": infosets.indices.start, "stop": infosets.indices.stop}
        self.compiled.new_call().run("set probabilities", self.compiled.request(strategy=profile, **where), probabilities)

    def _legal_part(self, infosets: Infosets, table: Vector) -> Vector:
        shape = (len(infosets), len(self.compiled.actions))
        if table.shape != shape:
            raise Error(
                f"the probabilities have the shape {table.shape}, not {shape}: "
                f"a row for each of these infosets of player {infosets.player}, and a column for each of game.actions"
            )
        rows, columns = infosets._cells
        legal: Vector = table[rows, columns]
        _check_legal_mass(infosets, table, legal)
        return legal

    def _of_array(self, array: Vector, player: int) -> Call:
        profile, infosets = self.compiled.call("profile"), Infosets(self.compiled, player)
        sequences = self.compiled.sequences[player - 1]
        if array.ndim == 2:
            self._set(profile, infosets, self._legal_part(infosets, array))
        elif array.shape == (sequences - 1,):
            self._set(profile, infosets, array)
        elif array.shape == (sequences,):
            self.compiled.call("set sequence form", array, strategy=profile, player=player)
        else:
            raise Error(
                f"player {player}'s strategy has the shape {array.shape}, which is neither ({sequences},) for the sequence form, "
                f"({sequences - 1},) for each action's probability, nor {len(infosets), len(self.compiled.actions)} for a table"
            )
        return profile


def _uniform(infosets: Infosets) -> Vector:
    counts = np.diff(infosets.offsets)
    return np.repeat(1 / counts, counts)


def _check_legal_mass(infosets: Infosets, table: Vector, legal: Vector) -> None:
    """Names the commonest mistake, which would otherwise show as a wrong sum or be taken for rounding."""
    with np.errstate(all="ignore"):
        illegal = table.sum(axis=1) - np.bincount(infosets._cells[0], legal, len(table))
        wrong = np.abs(illegal) > 1e-6
    if wrong.any():
        row = int(wrong.argmax())
        raise Error(
            f"at player {infosets.player}'s infoset {infosets[row : row + 1].keys[0]!r}, "
            f"illegal actions have a probability of {illegal[row]:.3g}; mask them with the infosets' legal"
        )
