"""The figures in docs/performance.md. Run it on an idle machine, with the package installed."""

import json
import subprocess
import sysconfig
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import efgc

COMMAND = Path(sysconfig.get_path("scripts"), "efgc")
SOLVES: list[tuple[str, dict[str, object], dict[str, object]]] = [
    ("leduc", {}, {"gap": 1e-12}),
    ("leduc", {"ranks": 13}, {"algo": "cfr+", "iters": 10_000}),
    ("liars_dice", {}, {"algo": "dcfr", "iters": 3000}),
    ("holdem", {"board": "KsTd7h4c", "bets": [1]}, {"gap": "0.5%"}),
]


def compare_solving(name: str, parameters: dict[str, object], flags: dict[str, object], turns: int = 7) -> None:
    """Sets the whole of a call in Python against the seconds that the command counts as solving."""
    game = efgc.load(name, parameters)
    arguments = [*(f"--set={k}={v}" for k, v in parameters.items()), *(f"--{k}={v}" for k, v in flags.items())]
    ours, theirs = [], []
    for _ in range(turns):
        began = time.perf_counter()
        game.solve(progress=False, **flags)  # type: ignore[arg-type]
        ours.append(time.perf_counter() - began)
        printed = subprocess.run([COMMAND, "solve", name, *arguments, "--json"], capture_output=True, check=True).stdout
        theirs.append(json.loads(printed)["seconds"])
    print(f"{name} {' '.join(arguments)}: {min(ours):.4f} s, {min(ours) / min(theirs):.3f} times the command's")


def time_steps(game: efgc.Game) -> None:
    x, y = (game.strategy().sequence_form(player) for player in (1, 2))
    loss, learner = game.gradient(1, y), efgc.Learner(game, 1)
    steps: dict[str, Callable[[], object]] = {
        "gradient": partial(game.gradient, 1, y),
        "best response": partial(game.best_response, 1, loss=loss),
        "prox": partial(game.prox, 1, loss, x),
        "next": learner.next,
        "observe": partial(learner.observe, loss),
        "evaluate": partial(game.evaluate, x, y),
    }
    timings = (f"{name} {min(timeit.repeat(step, number=200, repeat=5)) / 200 * 1e6:.1f} µs" for name, step in steps.items())
    print(f"{game.name}:", ", ".join(timings))


if __name__ == "__main__":
    time_steps(efgc.load("leduc"))
    time_steps(efgc.from_openspiel("leduc_poker"))
    for solve in SOLVES:
        compare_solving(*solve)
