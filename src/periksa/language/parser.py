"""Parses one rule file, and words its syntax errors for someone who has never seen the grammar."""

import re
import threading
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken
from lark.lark import PostLex

from periksa.common.diagnostics import InputError, did_you_mean, error
from periksa.common.messages import quoted
from periksa.common.places import Source, Span
from periksa.common.units import COMMON_UNITS, RULE_UNIT_PATTERN
from periksa.language.builder import Builder
from periksa.language.statements import Statement

_DESCRIBED = {
    "NAME": "a name",
    "NUMBER": "a number",
    "STRING": "text in double quotes",
    "TYPE": "a unit or a type",
    "CLAUSE": "a clause number",
    "TABLE_ROW": "a table row",
    "TEXT_BLOCK": "a design in triple quotes",
    "COMPARE": "a comparison",
    "UNIT": "a unit",
    "OR_NONE": "`or none`",
}
_NEXT_WORD = re.compile(r"\w+|\S|$")


class _Hooks(PostLex):
    """What lark calls while it parses. Building the tree on the way takes half the time of a second pass."""

    always_accept = ("NAME",)  # or `index` would be read as the keyword `in` and a name
    builder = Builder(Source("", ""))

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        return stream

    def __getattr__(self, production: str) -> Callable[[list[Any]], Any]:
        if production.startswith("_"):
            raise AttributeError(production)
        method = getattr(Builder, production)
        return lambda children: method(self.builder, *children)


_hooks = _Hooks()
_one_file_at_a_time = threading.Lock()


@cache
def _parser(builds: bool = True) -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    unit_pattern = RULE_UNIT_PATTERN.replace("/", r"\/")
    options: dict[str, Any] = {"transformer": _hooks} if builds else {"keep_all_tokens": True}
    return Lark(f"{grammar}\nUNIT.2: /{unit_pattern}/\n", parser="lalr", postlex=_hooks, **options)


def parse(source: Source) -> list[Statement]:
    with _one_file_at_a_time:
        _hooks.builder = Builder(source)
        try:
            return _parser().parse(source.text)  # type: ignore[return-value]
        except UnexpectedInput as failure:
            raise _syntax_error(source, failure) from None


def parse_tokens(source: Source) -> Tree[Token]:
    """Every token as it was written, under the name of the production that holds it."""
    parse(source)
    return _parser(builds=False).parse(source.text)


def _syntax_error(source: Source, failure: UnexpectedInput) -> InputError:
    text = source.text
    if isinstance(failure, UnexpectedToken) and failure.token.type == "$END":
        end = len(text.rstrip())
        return error("the file ends too early", Span(source, end, end), _expected(failure.expected))
    assert isinstance(failure, UnexpectedToken | UnexpectedCharacters)
    start = failure.pos_in_stream or 0
    expected = failure.expected if isinstance(failure, UnexpectedToken) else failure.allowed or set()
    found = _NEXT_WORD.search(text, start)
    assert found
    word, span = found[0], Span(source, start, found.end())
    before = text[text.rfind("\n", 0, start) + 1 : start]

    if word in ("and", "or") and re.search(r"\b(and|or)\b", before):
        return error("`and` is mixed with `or`", span, "add parentheses to say which goes first")
    if word == '"' and text[start:].partition("\n")[0].count('"') == 1:
        return error("this text has no closing quote", span, 'end it with `"` on the same line')
    if re.search(r"\d$", before) and re.match(r",\d", text[start:]):
        return error("a number has a decimal comma", span, "rule files always use a decimal point")
    if word in "<>" and "COMPARE" not in expected and re.search("[<>]", before):
        return error("comparisons cannot be chained", span, "join two with `and`, or write two `require` lines")
    known = [*(COMMON_UNITS if re.search(r"\d *$", before) else ()), *_keywords(expected)]
    return error(f"{quoted(word)} was not expected here", span, did_you_mean(word, known) or _expected(expected))


def _keywords(terminals: set[str]) -> list[str]:
    known = {terminal.name: terminal.pattern for terminal in _parser().terminals}
    return sorted(known[name].value for name in terminals if name in known and known[name].type == "str")


def _expected(terminals: set[str]) -> str:
    options = [text for name, text in _DESCRIBED.items() if name in terminals]
    options += [f"`{keyword}`" for keyword in _keywords(terminals)]
    if len(options) > 12:
        return "expected an operator, or a keyword that starts the next line"
    return f"expected {', '.join(options)}"
