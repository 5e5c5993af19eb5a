"""The page of efgc report."""

from __future__ import annotations

import html
import os
import tempfile
import webbrowser
from pathlib import Path

import numpy as np

from ._library import Call


class Report:
    """One HTML page that needs nothing else. A notebook shows it in place."""

    __module__ = "efgc"

    html: str

    def __init__(self, call: Call) -> None:
        self.html = call.take(np.uint8).tobytes().decode()

    def __repr__(self) -> str:
        return f"<efgc.Report of {len(self.html):,} characters>"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the page. A failure leaves an earlier file whole."""
        Call().run("save page", {"path": os.fsdecode(path), "page": self.html})

    def open(self) -> Path:
        """Shows the page in a web browser, and returns the temporary file that holds it."""
        path = Path(tempfile.mkdtemp(prefix="efgc-")) / "report.html"
        self.save(path)
        webbrowser.open(path.as_uri())
        return path

    def _repr_html_(self) -> str:
        return f'<iframe srcdoc="{html.escape(self.html)}" title="efgc report" style="width:100%;height:48em;border:0"></iframe>'
