"""Lays a rule file out in the one style. Only white space changes, and comments stay where they are.

It works on tokens and the productions that hold them. A line break that it has no rule for is the author's, and stays.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, takewhile, zip_longest
from typing import NamedTuple

from lark import Token, Tree

from periksa.common.places import Source
from periksa.language.parser import parse_tokens

WIDTH = 120
_INDENT = 2
_SET_APART = {"edition", "overlay", "scope", "input", "quantity", "table", "rule", "sample", "combination"}
_SET_APART |= {"choice", "goal", "chapter"}
_BRANCHES = {"conditional_branch", "last_branch"}
_LINES = _BRANCHES | {
    *("english", "indonesian", "clause", "evidence", "alias", "default", "field_default", "none_means", "grade"),
    *("shown_unit", "assumed", "when", "shows", "fix", "needs", "makes", "branch", "axis", "requirement", "example"),
    *("alike", "tried", "keeps", "follower", "minimised", "TABLE_ROW"),
    *("suffix", "indonesian_fix", "sections", "informative", "refers"),
}


class _Piece(NamedTuple):
    token: Token
    holder: str  # the production that it is directly in
    part: str  # the part of the statement that it starts, if it does


@dataclass
class _Line:
    indent: int = 0
    text: str = ""
    role: str = ""
    condition_at: int | None = None  # where a branch's `if` or `otherwise` starts in `text`
    comment: str = ""
    above: list[str] = field(default_factory=list)  # whole lines of comment, and blank ones

    def __str__(self) -> str:
        line = " " * self.indent + self.text + (f"  {self.comment}" if self.comment else "")
        return "".join(f"{each}\n" for each in (*self.above, line))


def format_rules(source: Source) -> str:
    writer = _Writer(source.text)
    for statement in parse_tokens(source).children:
        assert isinstance(statement, Tree)
        writer.add(statement)
    return writer.finished()


class _Writer:
    def __init__(self, text: str) -> None:
        self._text, self._end = text, 0
        self._lines: list[_Line] = []
        self._after_block = False

    def add(self, statement: Tree[Token]) -> None:
        first, *rest = _pieces(statement)
        is_block, start = statement.data in _SET_APART, len(self._lines)
        above = self._comments_above(first.token.start_pos, apart=is_block or self._after_block)
        self._start(_Line(above=above), first.token)
        self._after_block = is_block
        previous, part, shift = first, "", -self._column(first.token)
        for piece in rest:
            gap, token = self._text[self._end : piece.token.start_pos], piece.token
            cited = part == "clause" and piece.part == "evidence" and "#" not in gap
            starts_line = piece.part in _LINES and not cited
            if statement.data in ("uncovered", "inherited") and piece.part in ("clause", "evidence"):
                starts_line = False
            if starts_line or ("\n" in gap and not cited):
                # A formula that runs on keeps its place under the line that it continues.
                indent = max(self._column(token) + shift, 2 * _INDENT)
                if starts_line or piece.part == "flag":
                    indent, shift = _INDENT, _INDENT - self._column(token)
                above = [" " * indent + line.strip() for line in self._gap(token.start_pos) if line.strip()]
                self._start(_Line(indent, role=piece.part, above=above), token)
            else:
                line = self._lines[-1]
                if piece.holder in _BRANCHES and token in ("if", "otherwise"):
                    line.condition_at = len(line.text)
                line.text += _space(previous, piece) + token
                self._end = token.end_pos or 0
            previous, part = piece, piece.part or part
        _align(self._lines[start:])

    def finished(self) -> str:
        below = self._comments_above(len(self._text), apart=False)
        text = "".join(map(str, self._lines)) + "\n".join(below)
        return text.rstrip() + "\n" if text.strip() else ""

    def _start(self, line: _Line, token: Token) -> None:
        line.text, self._end = token.rstrip(), token.end_pos or 0
        self._lines.append(line)

    def _column(self, token: Token) -> int:
        start = token.start_pos or 0
        return len(self._text[self._text.rfind("\n", 0, start) + 1 : start].expandtabs(_INDENT))

    def _gap(self, until: int | None) -> list[str]:
        """The whole lines before the next token. A comment beside the last token goes to that token's line."""
        lines = self._text[self._end : until].split("\n")
        if self._lines:
            self._lines[-1].comment = lines.pop(0).strip()
        return lines if lines and lines[-1].strip() else lines[:-1]

    def _comments_above(self, until: int | None, apart: bool) -> list[str]:
        lines = self._gap(until)
        # An indented comment right under a declaration is part of it.
        is_under = bool(self._lines and self._lines[-1].indent)
        own = len(list(takewhile(lambda line: is_under and line[:1].isspace() and line.strip(), lines)))
        rest = [""] * apart + [line.strip() for line in lines[own:]]
        rest = [line for blank, run in groupby(rest, key=lambda line: not line) for line in ([""] if blank else run)]
        if not self._lines and rest[:1] == [""]:
            rest = rest[1:]
        return [" " * _INDENT + line.strip() for line in lines[:own]] + rest


def _pieces(statement: Tree[Token]) -> Iterator[_Piece]:
    for child in filter(None, statement.children):
        part = str(child.data) if isinstance(child, Tree) else child.type
        pending = [(child, str(statement.data))]
        while pending:
            node, holder = pending.pop()
            if isinstance(node, Tree):
                pending += ((each, str(node.data)) for each in reversed(node.children) if each)
            else:
                yield _Piece(node, holder, part)
                part = ""


def _space(previous: _Piece, piece: _Piece) -> str:
    is_sign = previous.token.type == "MINUS" and previous.holder in ("negative", "signed")
    is_call = piece.token == "(" and piece.holder in ("call", "aggregate")
    if is_sign or is_call or previous.token == "(" or piece.token in (",", ")", ":"):
        return ""
    return "  " if piece.part == "evidence" else " "


def _align(lines: list[_Line]) -> None:
    branches = [(line, line.condition_at) for line in lines if line.condition_at is not None]
    column = max((line.indent + at for line, at in branches), default=0)
    fits = all(column + 1 + len(line.text) - at <= WIDTH for line, at in branches)
    for line, at in branches:
        line.text = f"{line.text[:at].ljust(column - line.indent if fits else 0)} {line.text[at:]}"

    rows = [line for line in lines if line.role == "TABLE_ROW"]
    grid = [[cell.strip() for cell in row.text[1:].removesuffix("|").split("|")] for row in rows]
    widths = [max(map(len, cells)) for cells in zip_longest(*grid, fillvalue="")]
    for row, cells in zip(rows, grid, strict=True):
        row.text = "".join(f"| {cell:{width}} " for cell, width in zip(cells, widths, strict=False)) + "|"
