"""Runs ruamel.yaml's parser, and turns each way in which it fails into an error with a place and a fix."""

import re
from collections.abc import Iterator
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError
from ruamel.yaml.reader import ReaderError

from periksa.common.diagnostics import Help, InputError, error
from periksa.common.messages import Message
from periksa.common.places import Span

_DIRECTIVE = re.compile("^%", re.MULTILINE)
_OTHER_VERSION = re.compile(r"^\ufeff?%YAML +(?!1\.[12]\b)", re.MULTILINE)
_PAST_UNICODE = re.compile(r"\\U(?!000|0010)[0-9a-fA-F]{8}")
_INNER_TABS = re.compile(r"(?<=\S)[ \t]+|^[ \t]+(?=#|$)", re.MULTILINE)
_CODE_FENCE = re.compile(r"^```(?=\w* *$)", re.MULTILINE)
_LIST_DASH = re.compile(r"^( *)[–—](?= +(?:\{|\w+:))", re.MULTILINE)
_STRAIGHT_QUOTE = re.compile(r"""\"|(?<!\w)'""")
_CURLY_QUOTED = re.compile(r"(^ *|: +|- +|[\[{,] *)[“”„‘]([^“”„\\]*?)[”“’](?= *(?:[,\]}]|: |:$| #|$))")
_CURLY_PATH = re.compile(r"(: +|- +|[\[,] *)[“”„‘]([^“”„‘’']*?)[”“’](?= *(?:[,\]}]| #|$))")
_PATH = re.compile(r'"(?:[A-Za-z]:\\|\.{1,2}\\|\\\\)[^"\n]*"|"[^"\n]*\\[^"\n]*\.[\w$]{3,4}"')
_STARTS_HERE = Message("yaml.starts_here")
# ruamel's errors have no codes, so each slip is known by words in its message. The first that match count.
_SLIPS = {
    "escape": "yaml.syntax.escape",
    "mapping values are not allowed": "yaml.syntax.stray_colon",
    "sequence entries are not allowed": "yaml.syntax.stray_dash",
    "expected <block end>": "yaml.syntax.indentation",
    "<document start>": "yaml.syntax.indentation",
    "expected the node content": "yaml.syntax.missing_value",
}


def yaml_events(text: Span) -> Iterator[Any]:
    """Yields the parser's events. Their marks count from the start of `text`."""
    yaml = YAML(typ="safe", pure=True)  # it holds the parser's state, so each reading has its own
    try:
        yield from yaml.parse(_retyped(text.text))
    except ReaderError as failure:
        character = f"U+{failure.character:04X}"
        raise error("yaml.syntax.control_character", _at(text, failure.position), character=character) from None
    except MarkedYAMLError as failure:
        raise _syntax_error(text, failure) from None
    except (AssertionError, ValueError, OverflowError):
        # ruamel asserts that the version is 1.1 or 1.2, and hands any number in an escape to `chr`.
        if directive := _OTHER_VERSION.search(text.text):
            raise error("yaml.syntax.directive", _at(text, directive.start())) from None
        if escape := _PAST_UNICODE.search(text.text):
            raise error("yaml.syntax.escape", _at(text, escape.start())) from None
        raise error("yaml.syntax.other", text) from None


def help_with_path(where: Span) -> Help:
    """Returns the fix for a Windows path in double quotes, if one starts here."""
    path = _PATH.match(where.source.text, where.start)
    return Message("yaml.help_with_path", path=path[0][1:-1]) if path else ""


def _retyped(text: str) -> str:
    """Returns the text as the parser needs it, with each character in its place.

    ruamel refuses tabs that YAML allows, Word makes quotes curly and a list's hyphen a dash, and text that is copied
    from a page of Markdown brings its code fence.
    """
    text = _CODE_FENCE.sub("###", text)
    if "\t" in text:
        text = _INNER_TABS.sub(lambda gap: " " * len(gap[0]), text)
    if text.isascii():
        return text
    return "\n".join(map(_with_straight_quotes, _LIST_DASH.sub(r"\1-", text).split("\n")))


def _with_straight_quotes(line: str) -> str:
    if line.isascii() or _STRAIGHT_QUOTE.search(line):
        return line
    return _CURLY_PATH.sub(r"\1'\2'", _CURLY_QUOTED.sub(r'\1"\2"', line))


def _syntax_error(text: Span, failure: MarkedYAMLError) -> InputError:
    """Returns our error for one of ruamel's, whose own words are English and about its tokens."""
    problem, context = failure.problem or "", failure.context or ""
    mark = failure.problem_mark or failure.context_mark
    opening = failure.context_mark or mark
    where, opened = _at(text, mark.index), _at(text, opening.index)
    character, opener = _character(where), _character(opened)

    if "double-quoted scalar" in context and "escape" in problem and (help := help_with_path(opened)):
        return error("yaml.syntax.escape", where, help=help)
    if _is_directive(where) or "directive" in context:
        return error("yaml.syntax.directive", opened if "directive" in context else where)
    if "<document start>" in problem and _DIRECTIVE.search(text.text, 0, mark.index):
        return error("yaml.syntax.no_start", where)
    if character == "\t":
        return error("yaml.syntax.tab", where)
    if "while scanning a quoted scalar" in context:
        return error("yaml.syntax.open_quote", opened)
    if "could not find expected ':'" in problem:
        return error("yaml.syntax.missing_colon", opened)
    if "expected ',' or" in problem:
        related = [(_STARTS_HERE, opened)] if opening.line != mark.line else []
        return error("yaml.syntax.open_bracket", where, bracket="]" if "']'," in problem else "}", related=related)
    if character in ("]", "}") and "flow" not in context:
        return error("yaml.syntax.stray_bracket", where, character=character)
    if "while scanning" in context and opener in ("@", "`", "%", "&", "*", "!", "|", ">"):
        return error("yaml.syntax.reserved_character", opened, character=opener)
    return error(next((code for words, code in _SLIPS.items() if words in problem), "yaml.syntax.other"), where)


def _at(text: Span, index: int) -> Span:
    return Span(text.source, text.start + index, text.start + index)


def _character(where: Span) -> str:
    return where.source.text[where.start : where.start + 1]


def _is_directive(where: Span) -> bool:
    return _character(where) == "%" and where.source.text[where.start - 1 : where.start] in ("", "\n")
