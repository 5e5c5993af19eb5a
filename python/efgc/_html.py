"""Tables for notebooks."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence


def table(rows: Iterable[Sequence[str]], headings: Sequence[str] = ()) -> str:
    head = f"<thead>{_row('th', headings)}</thead>" if headings else ""
    # These classes keep MathJax away from a game's own dollar signs.
    return f'<table class="tex2jax_ignore mathjax_ignore">{head}<tbody>{"".join(_row("td", row) for row in rows)}</tbody></table>'


def _row(tag: str, cells: Sequence[str]) -> str:
    return "<tr>" + "".join(f'<{tag} style="text-align:left;white-space:pre-wrap">{html.escape(cell)}</{tag}>' for cell in cells) + "</tr>"
