"""Finds the exact exploitability of a neural policy for phantom tic-tac-toe, at all 6 million infosets.

The network's input is OpenSpiel's information state tensor, so one that was trained there can take its place.
"""

import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import efgc

Floats = NDArray[np.float32]
CELLS = 9
EMPTY, NOUGHT, CROSS = range(3)  # player 1 has the crosses
INPUTS = 3 * CELLS + CELLS * CELLS


def encode(game: efgc.Game, batch: efgc.Infosets) -> Floats:
    """Has one-hot codes for each cell as the player sees it, and then for each cell that the player has tried, in order."""
    # A key such as "[p1:5] [placed] [p1:1] [taken]" pairs each try with its outcome.
    tries, outcomes = batch.events[:, 0::2], batch.events[:, 1::2]
    cell_of = np.array([int(event[4:-1]) - 1 if event.startswith(("[p1:", "[p2:")) else -1 for event in game.events])
    own, other = (CROSS, NOUGHT) if batch.player == 1 else (NOUGHT, CROSS)

    row, turn = np.nonzero(tries >= 0)
    cell = cell_of[tries[row, turn]]
    mark = np.where(outcomes[row, turn] == game.events.index("[placed]"), own, other)

    tensor = np.zeros((len(batch), INPUTS), np.float32)
    tensor[:, :CELLS] = 1
    tensor[row, EMPTY * CELLS + cell] = 0
    tensor[row, mark * CELLS + cell] = 1
    tensor[row, (3 + turn) * CELLS + cell] = 1
    return tensor


def random_network(hidden: int = 64) -> Callable[[Floats], Floats]:
    """Stands in for a trained network, from tensors to a logit for each cell."""
    random = np.random.default_rng(0)
    first, second = (random.standard_normal(shape, np.float32) / 4 for shape in ((INPUTS, hidden), (hidden, CELLS)))
    return lambda tensor: (np.maximum(tensor @ first, 0) @ second).astype(np.float32)


def judge(game: efgc.Game, network: Callable[[Floats], Floats]) -> efgc.Evaluation:
    cells = [int(action) - 1 for action in game.actions]  # OpenSpiel's id for each column

    def policy(batch: efgc.Infosets) -> Floats:
        logits = np.where(batch.legal, network(encode(game, batch))[:, cells], -np.inf)
        odds: Floats = np.exp(logits - logits.max(axis=1, keepdims=True))
        odds /= odds.sum(axis=1, keepdims=True)
        return odds

    return game.evaluate(policy)


if __name__ == "__main__":
    began = time.perf_counter()
    evaluation = judge(efgc.load("phantom_ttt"), random_network())
    print(f"value {evaluation.value:.6f}, exploitability {evaluation.exploitability:.6f}, in {time.perf_counter() - began:.0f} s")
