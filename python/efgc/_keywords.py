"""Spells keyword arguments as the command line does. The library reads and checks them."""

from __future__ import annotations

import datetime
import json
import numbers
import os
from collections.abc import Iterable, Mapping, Set

import numpy as np


def flags(keywords: Mapping[str, object]) -> list[str]:
    """None leaves a flag out, and a list repeats it."""
    return [
        f"--{name.replace('_', '-')}={_flag_value(name, item)}"
        for name, value in keywords.items()
        for item in (value if isinstance(value, list | tuple) else [value])
        if item is not None
    ]


def _flag_value(name: str, value: object) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():f}"
    return _value(name, value)


def settings(keywords: Mapping[str, object]) -> list[dict[str, str]]:
    return [{"name": name, "value": _value(name, value)} for name, value in keywords.items()]


def _value(name: str, value: object) -> str:
    return value if isinstance(value, str) else _literal(name, value)


def _literal(name: str, value: object) -> str:
    """Writes a value in the game language."""
    match value:
        case np.ndarray() | np.generic():
            return _literal(name, value.tolist())
        case None | bool():
            return str(value).lower()
        case str():
            return json.dumps(value, ensure_ascii=False)
        case numbers.Real():
            return str(value)
        case Mapping():
            return "{" + (", ".join(f"{_literal(name, k)}: {_literal(name, v)}" for k, v in value.items()) or ":") + "}"
        case Set():
            return "{" + ", ".join(_literal(name, item) for item in value) + "}"
        case Iterable() if not isinstance(value, bytes):
            return "[" + ", ".join(_literal(name, item) for item in value) + "]"
    raise TypeError(f"{name} cannot be a {type(value).__name__}")
