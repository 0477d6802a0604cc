"""Parses one rule file, and explains its syntax errors to someone who has never seen the grammar.

A sound file is parsed in one pass. A file with a fault is parsed again, one declaration at a time, so that the first
fault of each is reported in the same run.
"""

import re
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken
from lark.lark import PostLex

from periksa.common.diagnostics import InputError, Problems, diagnostics_of, did_you_mean, error
from periksa.common.messages import Message
from periksa.common.places import Source, Span
from periksa.common.units import COMMON_UNITS, RULE_UNIT_PATTERN
from periksa.language.builder import Builder, scoped
from periksa.language.declaration_starts import declaration_starts
from periksa.language.statements import Scope, Statement

_DESCRIBED = {
    "NAME": "syntax.token.name",
    "NUMBER": "syntax.token.number",
    "STRING": "syntax.token.string",
    "TYPE": "syntax.token.type",
    "CLAUSE": "syntax.token.clause",
    "TABLE_ROW": "syntax.token.table_row",
    "TEXT_BLOCK": "syntax.token.design",
    "COMPARE": "syntax.token.comparison",
    "UNIT": "syntax.token.unit",
    "OR_NONE": "syntax.token.or_none",
}
_MOST_OPTIONS = 12  # a longer list of what could come next helps nobody
_MOST_FALSE_STARTS = 5  # in one declaration; the limit keeps the time linear
_NEXT_WORD = re.compile(r"\w+|\S|$")

# The parser is built once and shared, so each thread tells it here which source it is building from.
_builder: ContextVar[Builder] = ContextVar("builder")


class _Hooks(PostLex):
    """What lark calls while it parses. Building the tree on the way takes half the time of a second pass."""

    always_accept = ("NAME",)  # or `index` would be read as the keyword `in` and a name

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        return stream

    def __getattr__(self, production: str) -> Callable[[list[Any]], Any]:
        if production.startswith("_"):
            raise AttributeError(production)
        method = getattr(Builder, production)
        return lambda children: method(_builder.get(), *children)


def parse(source: Source) -> list[Statement]:
    """Returns the statements of a rule file, or raises one error that holds the faults of all its declarations."""
    try:
        parts = _parse_stretch(source, 0, len(source.text))
    except InputError as first:
        raise _all_faults(source) or first from None
    return scoped(parts)


def parse_tokens(source: Source) -> Tree[Token]:
    """Returns every token as it was written, under the name of the production that holds it."""
    parse(source)
    return _parser(builds=False).parse(source.text)


@cache
def _parser(builds: bool = True) -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    unit_pattern = RULE_UNIT_PATTERN.replace("/", r"\/")
    options: dict[str, Any] = {"transformer": _Hooks()} if builds else {"keep_all_tokens": True}
    return Lark(f"{grammar}\nUNIT.2: /{unit_pattern}/\n", parser="lalr", postlex=_Hooks(), **options)


def _parse_stretch(source: Source, start: int, end: int) -> list[Statement | Scope]:
    """Returns the statements and `for` lines in a stretch of a file, or raises its first fault."""
    outer = _builder.set(Builder(source, start))
    try:
        return _parser().parse(source.text[start:end])  # type: ignore[return-value]
    except UnexpectedInput as failure:
        raise _syntax_error(Span(source, start, end), failure) from None
    finally:
        _builder.reset(outer)


def _all_faults(source: Source) -> InputError | None:
    """Returns an error with the first fault of each declaration. It stops at more than can be shown."""
    problems = Problems()
    leading: list[Statement | Scope] = []  # those above the first fault, which may have cost the rest their `for` line
    for parsed in _each_declaration(source):
        if isinstance(parsed, InputError):
            problems.add_error(parsed)
        elif not problems:
            leading += parsed
        if problems.is_full:
            break
    with problems.caught():
        scoped(leading)
    return InputError(*problems.in_order()) if problems else None


def _each_declaration(source: Source) -> Iterator[list[Statement | Scope] | InputError]:
    """Yields what each declaration of a file gives when it is parsed alone: its statements, or its fault."""
    keywords = _keywords()
    at_the_start = _parser().parse_interactive("").choices()  # type: ignore[no-untyped-call]
    openers = {keywords[name] for name in at_the_start if name in keywords}
    ends = [*declaration_starts(source.text, openers, set(keywords.values())), len(source.text)]
    start = 0
    for at, end in enumerate(ends):
        if end <= start:
            continue
        parsed = _attempt(source, start, end)
        if _ends_early(parsed):
            # What looked like the next declaration may be the rest of this one, with a keyword for a name.
            for later in ends[at + 1 : at + 1 + _MOST_FALSE_STARTS]:
                joined = _attempt(source, start, later)
                if not isinstance(joined, InputError):
                    parsed, end = joined, later
                if not _ends_early(joined):
                    break
        yield parsed
        start = end


def _attempt(source: Source, start: int, end: int) -> list[Statement | Scope] | InputError:
    try:
        return _parse_stretch(source, start, end)
    except InputError as fault:
        return fault


def _ends_early(parsed: object) -> bool:
    return isinstance(parsed, InputError) and diagnostics_of(parsed)[0].code == "syntax.declaration_ends_early"


def _syntax_error(stretch: Span, failure: UnexpectedInput) -> InputError:
    """Returns our error for lark's, whose positions count from the start of the stretch that it was given."""
    source, text = stretch.source, stretch.source.text
    if isinstance(failure, UnexpectedToken) and failure.token.type == "$END":
        end = stretch.start + (failure.token.end_pos or 0)
        code = "syntax.file_ends_early" if stretch.end == len(text) else "syntax.declaration_ends_early"
        return error(code, Span(source, end, end), help=_expected(failure.expected))
    assert isinstance(failure, UnexpectedToken | UnexpectedCharacters)
    start = stretch.start + (failure.pos_in_stream or 0)
    found = _NEXT_WORD.search(text, start)
    assert found
    expected = failure.expected if isinstance(failure, UnexpectedToken) else failure.allowed or set()
    return _unexpected(Span(source, start, found.end()), expected)


def _unexpected(span: Span, expected: set[str]) -> InputError:
    """Returns the error for a word that is none of the `expected` terminals. It knows the usual slips by sight."""
    text, word = span.source.text, span.text
    before = text[text.rfind("\n", 0, span.start) + 1 : span.start]
    onward = text[span.start :].partition("\n")[0]

    if word in ("and", "or") and re.search(r"\b(and|or)\b", before):
        return error("syntax.mixed_logic", span)
    if onward.startswith('"""') and "TEXT_BLOCK" in expected:
        return error("syntax.unclosed_design", span._replace(end=span.start + len('"""')))
    if word == '"' and onward.count('"') == 1:
        return error("syntax.unclosed_text", span)
    if re.search(r"\d$", before) and re.match(r",\d", onward):
        return error("syntax.decimal_comma", span)
    if word in ("<", ">") and "COMPARE" not in expected and re.search("[<>]", before):
        return error("syntax.chained_comparison", span)
    units = COMMON_UNITS if re.search(r"\d *$", before) else ()
    hint = did_you_mean(word, [*units, *_keywords_among(expected)])
    return error("syntax.unexpected", span, word=word, help=hint or _expected(expected))


def _keywords() -> dict[str, str]:
    """Returns the text of each keyword and sign of the grammar, under the name of its terminal."""
    return {each.name: each.pattern.value for each in _parser().terminals if each.pattern.type == "str"}


def _keywords_among(terminals: set[str]) -> list[str]:
    return sorted(text for name, text in _keywords().items() if name in terminals)


def _expected(terminals: set[str]) -> Message:
    described = [Message(code) for name, code in _DESCRIBED.items() if name in terminals]
    options = [*described, *(f"`{keyword}`" for keyword in _keywords_among(terminals))]
    if len(options) > _MOST_OPTIONS:
        return Message("syntax.expected_many")
    return Message("syntax.expected", options=options)
