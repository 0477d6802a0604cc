"""Shows a counter on the terminal for work that takes a while. Redirected output never holds it."""

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

import typer

Item = TypeVar("Item")
QUIET_SECONDS = 0.5  # work that is done sooner needs no counter


def with_progress(items: Iterable[Item], count: int, label: str) -> Iterator[Item]:
    """Yields the items under a bar that counts them."""
    if count < 2 or not _is_watched():
        yield from items
        return
    with typer.progressbar(items, count, label, show_pos=True, file=sys.stderr) as shown:
        yield from shown


@dataclass
class Status:
    """One line that each stage of a command writes over."""

    started: float = field(default_factory=time.monotonic)
    shown: str = ""

    def show(self, stage: str, done: int = 0, total: int = 0) -> None:
        text = f"{stage} {100 * done // total}%" if total else stage
        if text != self.shown and _is_watched() and time.monotonic() - self.started >= QUIET_SECONDS:
            print(f"\r{text:{len(self.shown) or 1}}", end="", file=sys.stderr, flush=True)
            self.shown = text


@contextmanager
def status_line() -> Iterator[Status]:
    """Gives a line of status, and wipes it afterwards, before a report or an error is printed."""
    status = Status()
    try:
        yield status
    finally:
        if status.shown:
            print(f"\r{' ' * len(status.shown)}\r", end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()
