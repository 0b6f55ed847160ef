"""The progress bar of `progress=True`."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ._arguments import shown
from ._errors import refusal
from ._types import Listener, Progress

WIDTH = 30


@contextmanager
def listening(progress: Progress | None, job: str) -> Iterator[Listener | None]:
    """The user's own function, or a bar for True."""
    if progress is None or callable(progress):
        yield progress
    elif not isinstance(progress, bool | np.bool_):
        raise refusal("progress", f"{shown(progress)} is not allowed. Use a function, or True.")
    elif not progress:
        yield None
    else:
        bar = Bar(job)
        try:
            yield bar
            bar({"share": 1.0})
        finally:
            bar.close()


class Bar:
    """One line that is rewritten: on standard error, or in a notebook's output."""

    def __init__(self, job: str) -> None:
        self.job, self.began, self.last = job, time.monotonic(), ""
        self.display = notebook_display()
        self({"share": 0.0})

    def __call__(self, update: dict[str, Any]) -> None:
        share, seconds = update["share"], time.monotonic() - self.began
        line = f"{self.job} [{'#' * int(WIDTH * share):{WIDTH}}] {share:4.0%} {seconds:.0f} s"
        if line == self.last:
            return
        self.last = line
        if self.display is None:
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        else:
            html = f'{self.job} <progress value="{share}"></progress> {share:.0%}, {seconds:.0f} s'
            self.display.update({"text/plain": line, "text/html": html}, raw=True)

    def close(self) -> None:
        if self.display is None:
            print(file=sys.stderr)


def notebook_display() -> Any:
    """A place in the running cell's output, or None outside a notebook."""
    ipython = sys.modules.get("IPython")
    if ipython is None or not hasattr(ipython.get_ipython(), "kernel"):
        return None
    return sys.modules["IPython.display"].display({"text/plain": ""}, raw=True, display_id=True)
