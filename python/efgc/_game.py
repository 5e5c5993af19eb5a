"""A compiled game, and all that can be done with it."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _keywords
from ._compiled import Action, Compiled, Treeplex, seat
from ._errors import Error, Interrupted
from ._infosets import Infosets
from ._library import Operation, Vector, vector
from ._policies import Mix, Policy, Reader
from ._result import Evaluation, Result
from ._strategy import Strategy

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_TERM = np.dtype([("row", np.int32), ("column", np.int32), ("value", np.float64)])


class SequenceForm(NamedTuple):
    """Player 1 maximises xᵀAy over x ≥ 0 with Ex = e, and player 2 minimises it over y ≥ 0 with Fy = f."""

    A: csr_array
    E: csr_array
    e: Vector
    F: csr_array
    f: Vector


class Game:
    """A compiled game with its parameters set, from `load`, `parse`, `matrix` or `from_openspiel`.

    It never changes, and any number of threads can use it at once.
    """

    __module__ = "efgc"

    name: str
    players: tuple[str, str]
    parameters: dict[str, str]
    """Each parameter's value, as the game language writes it."""

    def __init__(self, compiled: Compiled) -> None:
        if not isinstance(compiled, Compiled):
            raise TypeError("a Game comes from efgc.load, efgc.parse, efgc.matrix or efgc.from_openspiel")
        self._compiled = compiled
        self.name, self.parameters = compiled.description["game"], compiled.description["parameters"]
        self.players = tuple(compiled.description["players"])

    def __repr__(self) -> str:
        first, second = self._compiled.infosets
        return f"<efgc.Game {self._compiled.description['title']}, with {first:,} and {second:,} infosets>"

    def close(self) -> None:
        """Frees the game now, with its strategies and learners. Dropping the last reference to them does the same."""
        self._compiled.close()

    def __enter__(self) -> Game:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def actions(self) -> tuple[Action, ...]:
        """The distinct actions of both players, which are the columns of every table of probabilities."""
        return self._compiled.actions

    @property
    def events(self) -> tuple[str, ...]:
        """The distinct things that a player can see, spelled as in keys."""
        return self._compiled.events

    def infosets(self, player: int) -> Infosets:
        """Returns all the infosets of player 1 or 2."""
        return Infosets(self._compiled, player)

    def num_sequences(self, player: int) -> int:
        """Returns the length of the player's vectors. Sequence 0 is the empty one."""
        return self._compiled.sequences[seat(player)]

    def solve(
        self,
        *,
        lock: Strategy | Mapping[str, Mix] | str | os.PathLike[str] | list[str | os.PathLike[str]] | None = None,
        trace: bool | str | os.PathLike[str] = False,
        progress: bool = True,
        **flags: object,
    ) -> Result:
        """Runs a method until it is time to stop. The keywords are the flags of efgc solve, such as gap, iters and algo.

        `lock` fixes the infosets that it lists. Every result has a rough trace, and
        `trace=True` asks for the full one. A gap that is missed gives a warning.
        Ctrl-C raises `Interrupted`, which has the result so far.
        """
        request = self._compiled.request(progress=progress)
        if isinstance(trace, str | os.PathLike):
            flags["trace"] = trace
        else:
            request["fullTrace"] = bool(trace)
        if isinstance(lock, Strategy | Mapping):
            request["lock"] = Reader(self._compiled).read(lock, (1, 2))._call
        elif lock is not None:
            flags["lock"] = paths = list(lock) if isinstance(lock, list | tuple) else [lock]
            if not all(isinstance(path, str | os.PathLike) for path in paths):
                raise TypeError("a lock is a Strategy, a dictionary, a path or a list of paths; game.strategy makes one of any policy")
        request["flags"] = _keywords.flags(flags)
        call = self._compiled.new_call()
        try:
            call.run("solve", request, progress=progress, finish=True)
        except KeyboardInterrupt as stop:
            try:
                call.finish()
            except Error:  # before the first iteration
                raise stop from None
            raise Interrupted(Result(self._compiled, call)) from None
        return Result(self._compiled, call)

    def evaluate(self, policy: Policy, second: Policy | None = None, *, batch_size: int | None = None, progress: bool = True) -> Evaluation:
        """Judges a policy by best responses. With two, it plays the first's player 1 against the second's player 2.

        A policy is anything that `strategy` takes, and must cover every infoset of its player.
        """
        if policy is None:
            raise TypeError("there is no policy to evaluate; game.strategy() is the uniform one")
        return Evaluation(self._compiled, *Reader(self._compiled, batch_size, progress=progress).pair(policy, second), progress)

    def strategy(
        self,
        policy: Policy | None = None,
        second: Policy | None = None,
        *,
        batch_size: int | None = None,
        any_game: bool = False,
        progress: bool = True,
    ) -> Strategy:
        """Makes a strategy of a policy, or of one for each player. With none, it is uniform.

        A policy is one of these:
        - a `Strategy`, or the path of a saved one (of another game too, under `any_game`);
        - a dictionary from keys to each action's probability, or a DataFrame like that of `Strategy.to_pandas`;
        - an OpenSpiel policy, in a game from `from_openspiel`;
        - a function that takes a batch of `Infosets`, and returns a table of probabilities shaped like its `legal`;
        - for one player, such a table for all infosets, or a vector in sequence form.
        """
        reader = Reader(self._compiled, batch_size, any_game, progress)
        return reader.join(*reader.pair(policy, second))

    def gradient(self, player: int, opponent: ArrayLike) -> Vector:
        """Returns the gradient of the player's loss: −Ay for player 1, and Aᵀx for player 2.

        The opponent's vector is usually a strategy in sequence form, but can be any.
        """
        compiled, index = self._compiled, seat(player)
        return compiled.oracle.apply(Operation.GRADIENT, index, vector("opponent's vector", opponent), None, compiled.sequences[index])

    def best_response(self, player: int, opponent: ArrayLike | None = None, *, loss: ArrayLike | None = None) -> Vector:
        """Returns the pure strategy, in sequence form, that does best against an opponent's vector or under any loss."""
        if opponent is not None and loss is None:
            loss = self.gradient(player, opponent)
        elif opponent is not None or loss is None:
            raise TypeError("best_response takes either the opponent's vector or a loss")
        return self._compiled.oracle.apply(Operation.BEST_RESPONSE, seat(player), vector("loss", loss), None, self.num_sequences(player))

    def prox(
        self,
        player: int,
        gradient: ArrayLike,
        centre: ArrayLike | None = None,
        *,
        dgf: str = "euclidean",
        weights: str = "theory",
        behavioural: bool = False,
    ) -> Vector:
        """Returns the strategy x that minimises ⟨gradient, x⟩ + D(x ‖ centre), for a dilated divergence D.

        The result is in sequence form, or under `behavioural` has each action's own
        probability, which keeps the play at infosets that it never reaches. The
        centre can be in either form, and is by default where the solver's methods start.
        """
        operation = Operation.BEHAVIOURAL_PROX if behavioural else Operation.PROX
        vectors = vector("gradient", gradient), None if centre is None else vector("centre", centre)
        return self._compiled.prox(dgf, weights).apply(operation, seat(player), *vectors, self.num_sequences(player))

    def sequence_form(self) -> SequenceForm:
        """Lists the game as SciPy's sparse matrices, unless they would not fit in memory."""
        from scipy.sparse import csr_array

        terms = self._compiled.call("payoffs").take(_TERM)
        payoffs = csr_array((terms["value"], (terms["row"], terms["column"])), shape=tuple(self._compiled.sequences))
        return SequenceForm(payoffs, *_constraints(self._compiled.treeplex(1)), *_constraints(self._compiled.treeplex(2)))


def _constraints(treeplex: Treeplex) -> tuple[csr_array, Vector]:
    """Row 0 sets the empty sequence to 1, and row i + 1 makes the actions of infoset i add up to its parent."""
    from scipy.sparse import csr_array

    infosets, sequences = len(treeplex.parents), int(treeplex.offsets[-1])
    holders = np.repeat(np.arange(infosets + 1), np.diff(treeplex.offsets, prepend=0))
    rows = np.concatenate([holders, np.arange(1, infosets + 1)])
    columns = np.concatenate([np.arange(sequences), treeplex.parents])
    signs = np.repeat([1.0, -1.0], [sequences, infosets])
    return csr_array((signs, (rows, columns)), shape=(infosets + 1, sequences)), np.eye(1, infosets + 1)[0]
