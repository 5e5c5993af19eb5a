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


def compare_solving(name: str, parameters: dict[str, object], flags: dict[str, object], turns: int = 15) -> None:
    """Sets the seconds that count as solving in Python against the command's, and times the rest of the call."""
    game = efgc.load(name, parameters)
    arguments = [*(f"--set={k}={v}" for k, v in parameters.items()), *(f"--{k}={v}" for k, v in flags.items())]
    calls, ours, theirs = [], [], []
    for _ in range(turns):
        began = time.perf_counter()
        ours.append(game.solve(progress=False, **flags).seconds)  # type: ignore[arg-type]
        calls.append(time.perf_counter() - began)
        printed = subprocess.run([COMMAND, "solve", name, *arguments, "--json"], capture_output=True, check=True).stdout
        theirs.append(json.loads(printed)["seconds"])
    ratio, rest = min(ours) / min(theirs), 1000 * (min(calls) - min(ours))
    print(f"{name} {' '.join(arguments)}: {min(ours):.4f} s, {ratio:.3f} times the command's, and {rest:.1f} ms around it")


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
