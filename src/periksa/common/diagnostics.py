"""What is wrong with a file, where it is, and how to mend it."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

_EXCERPT_WIDTH = 100
_MOST_SHOWN = 100


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    text: str = field(repr=False)
    has_lines: bool = True  # false for one cell of a workbook, whose name is its address


class Span(NamedTuple):
    """A stretch of a source, in characters from its start."""

    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def to(self, last: "Span") -> "Span":
        return Span(self.source, self.start, last.end)

    def excerpt(self) -> str:
        text = self.source.text
        line_start = text.rfind("\n", 0, self.start) + 1
        line_end = end if (end := text.find("\n", self.start)) >= 0 else len(text)
        shown_from = max(line_start, self.start - _EXCERPT_WIDTH + 30)
        shown = printable(text[shown_from : min(line_end, shown_from + _EXCERPT_WIDTH)])
        offset = self.start - shown_from
        carets = "^" * max(1, min(self.end - self.start, len(shown) - offset))
        if not self.source.has_lines:
            return f"  --> {printable(self.source.name)}" + (f"\n    | {shown}" if shown else "")
        number = str(self.line)
        return (
            f"  --> {self.source.name}:{number}:{self.start - line_start + 1}\n"
            f"  {number} | {shown}\n"
            f"  {' ' * len(number)} | {' ' * offset}{carets}"
        )


@dataclass(frozen=True)
class Problem:
    message: str
    span: Span | None = None
    help: str = ""
    related: tuple[tuple[str, Span], ...] = ()

    def __str__(self) -> str:
        lines = [f"error: {printable(self.message)}"]
        if self.span:
            lines.append(self.span.excerpt())
        for note, span in self.related:
            lines += [f"  note: {printable(note)}", span.excerpt()]
        if self.help:
            lines.append(f"  help: {printable(self.help)}")
        return "\n".join(lines)


class InputError(Exception):
    """A design, a rule file or an option cannot be used. The message lists every fault with its place and its fix."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self._problems = problems

    def __str__(self) -> str:
        shown = [str(problem) for problem in self._problems[:_MOST_SHOWN]]
        if (rest := len(self._problems) - _MOST_SHOWN) > 0:
            shown.append(f"... and {rest} more")
        return "\n\n".join(shown)


def error(message: str, span: Span | None = None, help: str = "", *related: tuple[str, Span]) -> InputError:
    return InputError(Problem(message, span, help, related))


class Problems:
    """Gathers faults so that the user sees all of them in one run."""

    def __init__(self) -> None:
        self._found: dict[Problem, None] = {}

    def __bool__(self) -> bool:
        return bool(self._found)

    @property
    def is_full(self) -> bool:
        """Whether there are more than will be shown, so that a costly search for others may stop."""
        return len(self._found) > _MOST_SHOWN

    def add(self, message: str, span: Span | None = None, help: str = "", *related: tuple[str, Span]) -> None:
        self._found[Problem(message, span, help, related)] = None

    def extend(self, others: "Problems") -> None:
        self._found |= others._found

    @contextmanager
    def caught(self) -> Iterator[None]:
        try:
            yield
        except InputError as failure:
            self._found.update(dict.fromkeys(failure._problems))

    def in_order(self) -> list[Problem]:
        return sorted(self._found, key=lambda p: (p.span.source.name, p.span.start) if p.span else ("", 0))

    def raise_any(self) -> None:
        if self._found:
            raise InputError(*self.in_order())


def did_you_mean(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """A suggestion for a misspelt word; without a near match, `otherwise` followed by the words that exist."""
    by_folded = {name.casefold(): name for name in known}
    if close := difflib.get_close_matches(word[:80].casefold(), by_folded, n=1, cutoff=0.65):
        return f"did you mean `{by_folded[close[0]]}`?"
    return f"{otherwise} {', '.join(by_folded.values())}" if otherwise and by_folded else ""


def quoted(text: str) -> str:
    return f"`{text if len(text) <= 60 else text[:57] + '...'}`"


def printable(text: str) -> str:
    """Users' text with nothing in it that a terminal would obey."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)
