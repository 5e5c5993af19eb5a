"""Policies to and from OpenSpiel. Players are numbered 0 and 1 here, as they are there."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pyspiel
from open_spiel.python.policy import Policy, TabularPolicy

from ._errors import Error
from ._library import Vector

# The moves from the start, as a list linked backwards. None is the move of a player who has none at a simultaneous node.
Path: TypeAlias = tuple["Path", int | None] | None


def moves(path: Path) -> list[int | None]:
    backwards = []
    while path is not None:
        path, move = path
        backwards.append(move)
    return backwards[::-1]


def play(state: pyspiel.State, actions: list[int]) -> pyspiel.State:
    """Applies one action, or a joint one."""
    if len(actions) == 1:
        state.apply_action(actions[0])
    else:
        state.apply_actions(actions)
    return state


class Walked:
    """An OpenSpiel game, with a way to each infoset. The library numbers them in the same order."""

    def __init__(self, game: pyspiel.Game) -> None:
        self.game = game
        self.paths: tuple[list[Path], list[Path]] = ([], [])
        self._actions: tuple[list[list[int]], list[list[int]]] = ([], [])
        self._has_strings: bool = game.get_type().provides_information_state_string

    def key(self, state: pyspiel.State, player: int) -> str:
        """Without infostate strings the game has perfect information, and the history serves."""
        key: str = state.information_state_string(player) if self._has_strings else state.history_str()
        return key

    def add(self, player: int, path: Path, actions: list[int]) -> None:
        self.paths[player].append(path)
        self._actions[player].append(actions)

    def state(self, player: int, infoset: int, game: pyspiel.Game | None = None) -> pyspiel.State:
        """Replays the way to an infoset, in the game or in its turn-based form."""
        state, held = (game or self.game).new_initial_state(), []
        for move in moves(self.paths[player][infoset]):
            if state.is_simultaneous_node():
                held.append(move or 0)
                if len(held) == 2:
                    state, held = play(state, held), []
            elif move is not None:
                state.apply_action(move)
        return state

    def asker(self, policy: Any) -> Callable[[int, range], Vector]:
        """Returns a function that lists a policy's probabilities at some of a player's infosets."""
        game = self._home_of(policy)

        def ask(player: int, infosets: range) -> Vector:
            return np.array([p for infoset in infosets for p in self._mix(policy, game, player, infoset)], np.float64)

        return ask

    def _home_of(self, policy: Any) -> pyspiel.Game:
        """OpenSpiel's solvers need turns, so a policy for a simultaneous game is often for its turn-based form."""
        own = getattr(policy, "game", None)
        if not _is_simultaneous(self.game) or (isinstance(own, pyspiel.Game) and _is_simultaneous(own)):
            return self.game
        turn_based = pyspiel.convert_to_turn_based(self.game)
        if isinstance(own, pyspiel.Game):
            return turn_based
        if isinstance(policy, pyspiel.TabularPolicy) and self.paths[0]:
            return self.game if policy.get_state_policy(self.key(self.state(0, 0), 0)) else turn_based
        return turn_based if isinstance(policy, pyspiel.Policy) else self.game

    def _mix(self, policy: Any, game: pyspiel.Game, player: int, infoset: int) -> list[float]:
        state, legal = self.state(player, infoset, game), self._actions[player][infoset]
        try:
            if not state.is_simultaneous_node():
                mix = dict(policy.action_probabilities(state))
            elif isinstance(policy, pyspiel.TabularPolicy):
                mix = dict(policy.get_state_policy(self.key(state, player)))
            else:
                mix = dict(policy.action_probabilities(state, player))
        except (KeyError, pyspiel.SpielError) as cause:
            raise Error(f"the policy has no answer at {self._name(player, infoset)}: {cause!r}") from cause
        if not mix:
            raise Error(f"the policy has no answer at {self._name(player, infoset)}")
        probabilities = [mix.pop(action, 0.0) for action in legal]
        if not abs(sum(mix.values())) <= 1e-6:
            raise Error(f"at {self._name(player, infoset)}, the policy plays the illegal actions {[a for a, p in mix.items() if p]}")
        return probabilities

    def _name(self, player: int, infoset: int) -> str:
        return f"player {player + 1}'s infoset {self.key(self.state(player, infoset), player)!r}"

    def policy(self, keys: Sequence[list[str]], tables: Sequence[Vector]) -> Policy:
        """A TabularPolicy has one row for each infostate string, which will not do if there are none or the players share some."""
        if not self._has_strings or not set(keys[0]).isdisjoint(keys[1]):
            return _PolicyByPlayer(self, [dict(zip(*pair, strict=True)) for pair in zip(keys, tables, strict=True)])
        states = [self.state(player, infoset) for player in (0, 1) for infoset in range(len(keys[player]))]
        policy = TabularPolicy(self.game, states={state.history_str(): state for state in states})
        for own_keys, table in zip(keys, tables, strict=True):
            policy.action_probability_array[[policy.state_lookup[key] for key in own_keys]] = table
        return policy


def _is_simultaneous(game: pyspiel.Game) -> bool:
    return bool(game.get_type().dynamics == pyspiel.GameType.Dynamics.SIMULTANEOUS)


class _PolicyByPlayer(Policy):  # type: ignore[misc]
    def __init__(self, walked: Walked, rows: list[dict[str, Vector]]) -> None:
        super().__init__(walked.game, [0, 1])
        self._key, self._rows = walked.key, rows

    def action_probabilities(self, state: pyspiel.State, player_id: int | None = None) -> dict[int, float]:
        player = state.current_player() if player_id is None else player_id
        if not (legal := state.legal_actions(player)):
            return {0: 1.0}
        row = self._rows[player][self._key(state, player)]
        return {action: float(row[action]) for action in legal}
