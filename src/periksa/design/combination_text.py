"""The load combinations that a designer used, written as text or as factors."""

import math
import re
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from periksa.common.diagnostics import Problems, did_you_mean
from periksa.common.messages import quoted
from periksa.common.numbers import ValueFault
from periksa.common.places import Span
from periksa.common.units import PLAIN
from periksa.design.tree import Entry, Mapping, Node, Scalar, Sequence, is_blank
from periksa.design.values import folded
from periksa.rulebook.book import Book
from periksa.rulebook.load_cases import LoadCases
from periksa.rulebook.types import Measure

COMBINATIONS = "combinations"
MOST_VARIANTS, MOST_CHARACTERS = 256, 400
_NUMBER = r"[0-9]{1,3}(?:[.,][0-9]+)?|[.,][0-9]+"
_OR, _TIMES = ("or", "atau"), ("*", "x", "×", "·")
_SIGNS = {"+": (1,), "-": (-1,), "−": (-1,), "–": (-1,), "±": (1, -1), "+-": (1, -1), "+/-": (1, -1)}
_FIX = "write it like `1.2D + 1.0L ± 1.3Ex ± 0.39Ey`"

Factors = dict[str, float]
DesignerTerms = dict[tuple[str, tuple[str, ...]], float]  # by load case and the building's values that multiply it


class DesignerCombination(NamedTuple):
    name: str
    terms: DesignerTerms
    span: Span

    @property
    def symbols(self) -> list[str]:
        return [name for _, names in self.terms for name in names]

    @property
    def factors(self) -> Factors:
        """Once it is `worked_out`."""
        return {case: factor for (case, _), factor in self.terms.items() if factor}

    def worked_out(self, values: dict[str, float]) -> "DesignerCombination":
        total: DesignerTerms = {}
        for (case, names), number in self.terms.items():
            total = _plus(total, {(case, ()): number * math.prod(values[name] for name in names)})
        return self._replace(terms=total)


def cases_by_spelling(cases: LoadCases) -> dict[str, str]:
    """The keys are folded."""
    return {folded(each): word.text for word, aliases in cases.spellings() for each in (word.text, *aliases)}


def read_combinations(node: Node, book: Book, problems: Problems) -> list[DesignerCombination]:
    """Each `±` and `or` is multiplied out."""
    listed, cases, symbols = [], book.kinds.cases, _symbols(book)
    for name, written in _named(node):
        try:
            text = _as_text(written)
            listed += [
                DesignerCombination(name or text, terms, written.span)
                for terms in _Parser(text, cases, symbols).whole()
            ]
        except ValueFault as fault:
            subject = f"the combination {quoted(shown)}" if (shown := name or getattr(written, "text", "")) else "this"
            problems.add(f"{subject} {fault.cause}", written.span, fault.fix)
    return listed


def _symbols(book: Book) -> dict[str, str]:
    """The building's plain numbers, by each way to write one: `rho`, `ρ`, `SDS`, `S_DS`."""
    numbers = (each for each in book.inputs(book.kinds.building) if each.type == Measure(PLAIN) and len(each.name) > 1)
    return {
        spelling.casefold(): each.name
        for each in numbers
        for spelling in (each.name, each.label, each.label.replace("_", ""))
    }


def _named(node: Node) -> Iterator[tuple[str, Node]]:
    if isinstance(node, Mapping):
        yield from ((key.text, value) for key, value in node.entries)
    elif isinstance(node, Sequence):
        for item in node.items:
            is_named = isinstance(item, Mapping) and not all(map(_is_factor, item.entries))
            yield from _named(item) if is_named else [("", item)]
    elif not is_blank(node):
        yield "", node


def _is_factor(entry: Entry) -> bool:
    return isinstance(entry.value, Scalar) and bool(re.fullmatch(rf"[-+−–±/ ]*({_NUMBER})", entry.value.text))


def _as_text(node: Node) -> str:
    if isinstance(node, Scalar):
        return node.text
    if not (isinstance(node, Mapping) and all(map(_is_factor, node.entries))):
        raise ValueFault("is neither text nor factors", "write `1.2D + 1.6L`, or `{D: 1.2, L: 1.6}`")
    terms = (f"{getattr(value, 'text', '')}{key.text}" for key, value in node.entries)
    return "".join(term if term[0] in _SIGNS else f"+{term}" for term in terms).removeprefix("+")


class _Parser:
    def __init__(self, text: str, cases: LoadCases, symbols: dict[str, str]) -> None:
        if len(text) > MOST_CHARACTERS:
            raise ValueFault("is too long", _FIX)
        self._cases, self._known, self._symbols = cases, cases_by_spelling(cases), symbols
        # A symbol may run into its case, as in `ρEx`, so symbols are cut from any word that is not itself a case.
        whole, cut = ("|".join(map(re.escape, sorted(each, key=len, reverse=True))) for each in (self._known, symbols))
        pattern = rf"\+/?-|{_NUMBER}|(?:{whole})(?![^\W\d])|{cut or '(?!)'}|[^\W\d]+|\S"
        self._tokens = re.findall(pattern, text.rpartition("=")[2], re.IGNORECASE)[::-1]

    def whole(self) -> list[DesignerTerms]:
        variants = self._choices()
        if any(not case for terms in variants for case, _ in terms):
            raise ValueFault("has a factor with no load case", _FIX)
        if self._tokens:
            raise ValueFault(f"cannot be read from {quoted(self._tokens[-1])} on", _FIX)
        return variants

    def _take(self, *options: str) -> str:
        return self._tokens.pop().casefold() if self._tokens and self._tokens[-1].casefold() in options else ""

    def _choices(self) -> list[DesignerTerms]:
        variants = self._sum()
        while self._take(*_OR):
            variants += self._sum()
        return variants

    def _sum(self) -> list[DesignerTerms]:
        variants = self._term(self._take(*_SIGNS) or "+")
        while sign := self._take(*_SIGNS):
            variants = _paired(_plus, variants, self._term(sign))
        return variants

    def _term(self, sign: str) -> list[DesignerTerms]:
        """Factors, and then the loads that they multiply. Inside brackets, a term may be factors alone."""
        variants: list[DesignerTerms] = [{("", ()): sense} for sense in _SIGNS[sign]]
        while True:
            variants = _paired(_times, variants, self._atom())
            if any(case for terms in variants for case, _ in terms):
                return variants
            following = self._tokens[-1].casefold() if self._tokens else ""
            if not (self._take(*_TIMES) or following == "(" or (following[:1].isalpha() and following not in _OR)):
                return variants

    def _atom(self) -> list[DesignerTerms]:
        if self._take("("):
            variants = self._choices()
            if not self._take(")"):
                raise ValueFault("lacks a `)`", _FIX)
            return variants
        word = self._tokens.pop() if self._tokens else ""
        if re.fullmatch(_NUMBER, word):
            return [{("", ()): float(word.replace(",", "."))}]
        if folded(word) in self._known:
            return [{(self._known[folded(word)], ()): 1.0}]
        if word.casefold() in self._symbols:
            return [{("", (self._symbols[word.casefold()],)): 1.0}]
        if not word.isalpha():
            raise ValueFault("has a factor with no load case", _FIX)
        choices = f"{did_you_mean(word, self._cases)} the cases are {', '.join(self._cases)}"
        raise ValueFault(f"has the unknown load case {quoted(word)}", choices.strip())


def _paired(
    join: Callable[[DesignerTerms, DesignerTerms], DesignerTerms],
    firsts: list[DesignerTerms],
    seconds: list[DesignerTerms],
) -> list[DesignerTerms]:
    if len(firsts) * len(seconds) > MOST_VARIANTS:
        raise ValueFault(f"stands for more than {MOST_VARIANTS} combinations", "split it")
    return [join(first, second) for first, second in product(firsts, seconds)]


def _plus(first: DesignerTerms, second: DesignerTerms) -> DesignerTerms:
    return {key: first.get(key, 0) + second.get(key, 0) for key in first | second}


def _times(factor: DesignerTerms, loads: DesignerTerms) -> DesignerTerms:
    if len(factor) * len(loads) > MOST_VARIANTS:
        raise ValueFault("has too many terms", _FIX)
    total: DesignerTerms = {}
    for ((_, before), first), ((case, after), second) in product(factor.items(), loads.items()):
        total = _plus(total, {(case, before + after): first * second})
    return total
