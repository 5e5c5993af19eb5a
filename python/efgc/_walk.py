"""Lists the tree of an OpenSpiel game, and refuses one that cannot be solved.

A simultaneous node becomes two: player 0 chooses, and then player 1 without seeing how.
"""

from __future__ import annotations

import array
import math
import random
from dataclasses import dataclass
from typing import NoReturn

import numpy as np
import pyspiel

from ._errors import Error
from ._openspiel import Path, Walked, moves, play
from ._progress import Progress

# The library's kinds of node. Those of the players are their numbers.
_CHANCE, _LEAF = 2, 3
_CHANCE_MOVES, _BOTH_MOVE = int(pyspiel.PlayerId.CHANCE), int(pyspiel.PlayerId.SIMULTANEOUS)

_QUICK_NODES = 100_000  # so few are counted rather than estimated
_HOPELESS_NODES = 1e10  # a walk of so many would take days and terabytes

_Move = tuple[int, int] | None  # an infoset's number and an action
# A state, the moves that led to it, whether the last is player 0's half of a joint one, and each player's last move.
_Arrival = tuple[pyspiel.State, Path, bool, tuple[_Move, _Move]]


@dataclass(slots=True)
class _Infoset:
    number: int
    actions: list[int]
    parent: _Move
    history: str  # the first in alphabetical order, by which a TabularPolicy orders its rows


def walk(game: pyspiel.Game | str, max_nodes: int, progress: bool) -> Tree:
    if isinstance(game, str):
        try:
            game = pyspiel.load_game(game)
        except pyspiel.SpielError as cause:
            raise Error(f"OpenSpiel cannot load {game!r}: {' '.join(str(cause).split())}") from None
    if not isinstance(game, pyspiel.Game):
        raise TypeError(f"from_openspiel takes a game from pyspiel.load_game, not a {type(game).__name__}")
    tree = Tree(game, max_nodes)
    tree.check_type()
    with Progress(progress) as display:
        tree.fill(display, tree.estimate_nodes())
    return tree


class Tree:
    def __init__(self, game: pyspiel.Game, max_nodes: int) -> None:
        self.walked = Walked(game)
        self.nodes = array.array("d")  # in preorder: a kind, and an index or a payoff
        self._game, self._max_nodes = game, max_nodes
        self._infosets: tuple[dict[str, _Infoset], dict[str, _Infoset]] = ({}, {})
        self._lotteries: dict[tuple[tuple[int, float], ...], int] = {}
        self._first_leaf: tuple[list[float], list[int]] | None = None  # its payoffs and its history
        self._sum = math.nan

    def _refuse(self, reason: str) -> NoReturn:
        raise Error(f"{self._game}: {reason}")

    def check_type(self) -> None:
        kind, types = self._game.get_type(), pyspiel.GameType
        if kind.dynamics == types.Dynamics.MEAN_FIELD:
            self._refuse("it is a mean-field game, and only games of two players can be solved")
        if (players := self._game.num_players()) != 2:
            self._refuse(f"the game has {players} player{'s' * (players != 1)}, and only games of two players can be solved")
        if kind.chance_mode == types.ChanceMode.SAMPLED_STOCHASTIC:
            self._refuse("the game samples its chance outcomes without listing them, so its tree cannot be walked")
        if not kind.provides_information_state_string and kind.information != types.Information.PERFECT_INFORMATION:
            self._refuse("the game has no information state strings, so its infosets cannot be told apart")

    def estimate_nodes(self) -> float:
        """Plays at random until it is clear on which side of the limit the game lies, or for a small part of the time of a walk."""
        bar, generator, sizes = max(self._max_nodes, _QUICK_NODES), random.Random(0), []
        while True:
            sizes += [self._probe(generator, max(1000 * bar, _HOPELESS_NODES)) for _ in range(300)]
            mean, error = float(np.mean(sizes)), np.std(sizes) / math.sqrt(len(sizes))
            if abs(mean - bar) > 3 * error or len(sizes) > bar / 1000:
                break
        if mean > bar:
            self._too_large(mean)
        return mean

    def _probe(self, generator: random.Random, hopeless: float) -> float:
        """Knuth's estimate: the size of a tree that branches everywhere as it does along one random play."""
        state, size, alike = self._game.new_initial_state(), 0.0, 1.0
        while not state.is_terminal():
            choices = [state.legal_actions(p) or [0] for p in (0, 1)] if state.is_simultaneous_node() else [state.legal_actions()]
            for actions in choices:
                size, alike = size + alike, alike * len(actions)
            if size > hopeless:
                self._too_large(math.inf)
            if not alike:
                self._stuck(state)
            play(state, [generator.choice(actions) for actions in choices])
        self._payoff(state)
        return size + alike

    def _too_large(self, estimate: float | None) -> NoReturn:
        evidence = "" if estimate is None else ", judging by random plays"
        if estimate is not None and estimate < math.inf:
            evidence += f", which put it at about {float(f'{estimate:.2g}'):.0f}"
        # What a game declares holds for all its parameters, so it counts only when the payoffs cannot all be seen.
        if self._game.get_type().utility in (pyspiel.GameType.Utility.GENERAL_SUM, pyspiel.GameType.Utility.IDENTICAL):
            evidence += ". It is also declared general-sum, and only zero-sum and constant-sum games can be solved"
        elif estimate is None or estimate < _HOPELESS_NODES:
            evidence += "; raise the limit with max_nodes"
        else:
            evidence += ". No limit would do; try smaller parameters, or efgc.load if the game is a shipped one"
        self._refuse(f"the game is too large to walk: it has more than {self._max_nodes:.0f} nodes{evidence}")

    def _stuck(self, state: pyspiel.State) -> NoReturn:
        self._refuse(f"after the actions {state.history()} the game has not ended, but there is no legal action")

    def fill(self, display: Progress, estimate: float) -> None:
        nodes, review = self.nodes, 0
        pending: list[_Arrival] = [(self._game.new_initial_state(), None, False, (None, None))]
        while pending:
            if len(nodes) >= review:
                if len(nodes) >= 2 * self._max_nodes:
                    self._too_large(None)
                display.show(f"walking the game: {len(nodes) // 2} of about {float(f'{estimate:.2g}'):.0f} nodes")
                review = min(len(nodes) + 10_000, 2 * self._max_nodes)
            state, path, halfway, last = pending.pop()
            if state.is_terminal():
                nodes.extend((_LEAF, self._payoff(state)))
            elif (mover := state.current_player()) == _CHANCE_MOVES:
                outcomes = tuple(state.chance_outcomes())
                nodes.extend((_CHANCE, self._lottery(state, outcomes)))
                pending += [(state.child(action), (path, action), False, last) for action, _ in reversed(outcomes)]
            elif mover == _BOTH_MOVE:
                pending += self._choose_at_once(state, path, int(halfway), last)
            else:
                number, actions = self._decision(state, path, mover, state.legal_actions(), last)
                pending += [
                    (state.child(action), (path, action), False, (last[0], (number, action)) if mover else ((number, action), last[1]))
                    for action in reversed(actions)
                ]

    def _choose_at_once(self, state: pyspiel.State, path: Path, player: int, last: tuple[_Move, _Move]) -> list[_Arrival]:
        choices: list[tuple[int | None, _Move]] = [(None, last[player])]  # a player with nothing to do has no infoset
        if legal := state.legal_actions(player):
            number, actions = self._decision(state, path, player, legal, last)
            choices = [(action, (number, action)) for action in reversed(actions)]
        if player == 0:
            return [(state, (path, action), True, (move, last[1])) for action, move in choices]
        first = path[1] if path else None
        return [(play(state.clone(), [first or 0, action or 0]), (path, action), False, (last[0], move)) for action, move in choices]

    def _decision(
        self, state: pyspiel.State, path: Path, player: int, actions: list[int], last: tuple[_Move, _Move]
    ) -> tuple[int, list[int]]:
        key, history, known = self.walked.key(state, player), state.history_str(), self._infosets[player]
        if (infoset := known.get(key)) is None:
            if not actions:
                self._stuck(state)
            infoset = known[key] = _Infoset(len(known), actions, last[player], history)
            self.walked.add(player, path, actions)
        elif infoset.parent != last[player] or infoset.actions != actions:
            self._refuse_infoset(player, key, infoset, path, actions)
        elif history < infoset.history:
            infoset.history, self.walked.paths[player][infoset.number] = history, path
        self.nodes.extend((player, infoset.number))
        return infoset.number, actions

    def _refuse_infoset(self, player: int, key: str, infoset: _Infoset, path: Path, actions: list[int]) -> NoReturn:
        earlier = self.walked.paths[player][infoset.number]
        joins = f"the infostate {key!r} of its player {player} joins the histories {moves(earlier)} and {moves(path)}"
        if infoset.actions != actions:
            joins += f", whose actions are {infoset.actions} and {actions}"
        self._refuse(f"the game has imperfect recall, and only games of perfect recall can be solved: {joins}")

    def _lottery(self, state: pyspiel.State, outcomes: tuple[tuple[int, float], ...]) -> int:
        if outcomes not in self._lotteries:
            chances = [p for _, p in outcomes]
            if not abs(sum(chances) - 1) <= 1e-6 or min(chances) < 0:
                self._refuse(f"after the actions {state.history()}, chance has the probabilities {chances}, which are no distribution")
            self._lotteries[outcomes] = len(self._lotteries)
        return self._lotteries[outcomes]

    def _payoff(self, state: pyspiel.State) -> float:
        payoffs: list[float] = state.returns()
        if payoffs[0] + payoffs[1] != self._sum:
            self._check_sum(payoffs, state.history())
        return payoffs[0]

    def _check_sum(self, payoffs: list[float], history: list[int]) -> None:
        if not math.isfinite(sum(payoffs)):
            self._refuse(f"after the actions {history}, the payoffs are {payoffs}")
        if self._first_leaf is None:
            self._first_leaf, self._sum = (payoffs, history), sum(payoffs)
        first, its_history = self._first_leaf
        if abs(sum(payoffs) - self._sum) > 1e-9 * max(map(abs, [*payoffs, *first])):
            self._refuse(
                "the game is general-sum, and only zero-sum and constant-sum games can be solved\n"
                f"  after the actions {its_history}, the payoffs {first} add up to {self._sum:.15g}\n"
                f"  after the actions {history}, the payoffs {payoffs} add up to {sum(payoffs):.15g}"
            )

    def request(self) -> dict[str, object]:
        """The tree as the library takes it, apart from the nodes."""
        lists: dict[tuple[int, ...], int] = {}
        return {
            "name": self._game.get_type().short_name,
            "parameters": [{"name": name, "value": str(value)} for name, value in sorted(self._game.get_parameters().items())],
            "sum": self._sum,
            "keys": [list(known) for known in self._infosets],
            "actions": [[lists.setdefault(tuple(infoset.actions), len(lists)) for infoset in known.values()] for known in self._infosets],
            "actionLists": [list(map(str, actions)) for actions in lists],
            "lotteries": [
                {"labels": [str(a) for a, _ in outcomes], "probabilities": [p for _, p in outcomes]} for outcomes in self._lotteries
            ],
        }
