"""What all the productions of the grammar are built with."""

from typing import Any, NamedTuple

from lark import Token

from periksa.common.diagnostics import error
from periksa.common.places import Source, Span
from periksa.language import statements as st
from periksa.language.expressions import Name

Names = tuple[Name, ...]


class Property(NamedTuple):
    field: str
    value: Any
    span: Span
    key: str | None = None  # for the fields that are dictionaries


class Productions:
    def __init__(self, source: Source) -> None:
        self._source = source

    def _span(self, token: Token) -> Span:
        assert token.start_pos is not None
        return Span(self._source, token.start_pos, token.start_pos + len(token))

    def name(self, token: Token) -> Name:
        return Name(self._span(token), text_of(token))

    def names(self, *tokens: Token) -> Names:
        return tuple(map(self.name, tokens))

    def _name_if(self, token: Token | None) -> Name | None:
        return self.name(token) if token else None


def text_of(token: Token) -> str:
    return token[1:-1] if token.type == "STRING" else str(token)


def text_if(token: Token | None) -> str | None:
    return text_of(token) if token else None


def fields_of(parts: tuple[Any, ...]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    seen: dict[tuple[str, str | None], Span] = {}
    for part in parts:
        if isinstance(part, st.Example):
            fields["examples"] = (*fields.get("examples", ()), part)
        elif isinstance(part, Property):
            if first := seen.get((part.field, part.key)):
                raise error("this line is given twice", part.span, "keep one", ("first here", first))
            seen[part.field, part.key] = part.span
            fields[part.field] = fields.get(part.field, {}) | {part.key: part.value} if part.key else part.value
    return fields
