"""The ways to get a game."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _keywords
from ._compiled import Compiled
from ._errors import Error
from ._game import Game
from ._library import Call, numbers

if TYPE_CHECKING:
    import pyspiel


def load(
    path: str | os.PathLike[str], parameters: Mapping[str, object] | None = None, /, *, progress: bool = True, **keywords: object
) -> Game:
    """Reads and compiles any file that the command takes, or a shipped game by its name.

    Keywords set the game's parameters, or else are the command's limits, such as max_nodes.
    A parameter with the name of a limit, or of `progress`, goes in the dictionary.
    """
    return _compile({"path": os.fsdecode(path)}, parameters, keywords, progress)


def parse(text: str, parameters: Mapping[str, object] | None = None, /, *, progress: bool = True, **keywords: object) -> Game:
    """Is `load` for the text of a game."""
    if not isinstance(text, str):
        raise TypeError(f"parse takes the text of a game, not a {type(text).__name__}; load takes a path")
    return _compile({"path": "<text>", "text": text}, parameters, keywords, progress)


def _compile(source: dict[str, object], parameters: Mapping[str, object] | None, keywords: Mapping[str, object], progress: bool) -> Game:
    request = {**source, "parameters": _keywords.settings(parameters or {}), "keywords": _keywords.settings(keywords)}
    return Game(Compiled(Call().run("load", request, progress=progress)))


def matrix(payoffs: ArrayLike, *, rows: Iterable[object] | None = None, columns: Iterable[object] | None = None) -> Game:
    """Returns the game in which player 1 picks a row, player 2 a column, and player 1 gets the entry.

    Each player has one infoset, called "strategy". The actions are named by `rows`
    and `columns`, or by a DataFrame's own labels, or else "1", "2" and so on.
    """
    entries = numbers("matrix", payoffs.toarray() if hasattr(payoffs, "toarray") else payoffs)  # SciPy's sparse ones
    if entries.ndim != 2 or entries.size == 0:
        raise Error(f"the matrix must have rows and columns, and its shape is {entries.shape}")
    if not np.isfinite(entries).all():
        row, column = np.argwhere(~np.isfinite(entries))[0]
        raise Error(f"entry [{row}, {column}] of the matrix is {entries[row, column]}")
    own_rows, own_columns = getattr(payoffs, "axes", (None, None))
    request: dict[str, object] = {
        "name": "matrix",
        "rows": _labels("rows", own_rows if rows is None else rows, entries.shape[0]),
        "columns": _labels("columns", own_columns if columns is None else columns, entries.shape[1]),
    }
    return Game(Compiled(Call().run("matrix", request, entries)))


def _labels(what: str, given: Iterable[object] | None, count: int) -> list[str]:
    labels = [str(label) for label in (range(1, count + 1) if given is None else given)]
    if len(labels) != count or len(set(labels)) != count:
        raise Error(f"the matrix has {count} {what}, and there are {len(labels)} names for them, of which {len(set(labels))} differ")
    return labels


def from_openspiel(game: pyspiel.Game | str, *, max_nodes: int = 20_000_000, progress: bool = True) -> Game:
    """Walks an OpenSpiel game, or the one that a string names, and compiles it.

    Keys are its infostate strings and actions its ids. Its players 0 and 1 become 1 and 2.
    """
    from ._walk import walk

    tree = walk(game, max_nodes, progress)
    return Game(Compiled(Call().run("tree", tree.request(), np.frombuffer(tree.nodes), progress=progress), tree.walked))
