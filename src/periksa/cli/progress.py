"""Shows a counter on the terminal for work that takes a while. Redirected output never holds it."""

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

import typer

from periksa.cli.language import say
from periksa.common.files import Progress

_Item = TypeVar("_Item")
QUIET_SECONDS = 0.5  # work that is done sooner needs no counter


def with_progress(items: Iterable[_Item], count: int, label: str) -> Iterator[_Item]:
    """Yields the items under a bar that counts them."""
    if count < 2 or not _is_watched():
        yield from items
        return
    with typer.progressbar(items, count, label, show_pos=True, file=sys.stderr) as shown:
        yield from shown


class StatusLine:
    """One line that each stage of a command writes over."""

    def __init__(self, language: str) -> None:
        self._language, self._started, self._shown = language, time.monotonic(), ""

    def stage(self, code: str) -> Progress:
        """Returns what to tell of the progress of the stage that this message names."""
        return partial(self.show, code)

    def show(self, code: str, done: int = 0, total: int = 0) -> None:
        if _is_watched() and time.monotonic() - self._started >= QUIET_SECONDS:
            stage = say(self._language, code)
            self._write(f"{stage} {100 * done // total}%" if total else stage)

    def wipe(self) -> None:
        if self._shown:
            print(f"\r{' ' * len(self._shown)}\r", end="", file=sys.stderr, flush=True)

    def _write(self, text: str) -> None:
        if text != self._shown:
            print(f"\r{text.ljust(len(self._shown))}", end="", file=sys.stderr, flush=True)
            self._shown = text


@contextmanager
def status_line(language: str) -> Iterator[StatusLine]:
    """Gives a line of status, and wipes it afterwards, before a report or an error is printed."""
    status = StatusLine(language)
    try:
        yield status
    finally:
        status.wipe()


def _is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()
