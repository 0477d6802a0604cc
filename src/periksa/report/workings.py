"""A trace, ready to print: each step with its symbol, formula, substitution, result and clause."""

import math
import operator
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from periksa.engine.columns import Reason
from periksa.engine.findings import Finding
from periksa.engine.steps import Known, Required, Step, Tested, Trace
from periksa.engine.verdicts import Verdict
from periksa.language.expressions import Compare, Expr, Name, Number, Word
from periksa.language.statements import PRACTICE, Statement
from periksa.language.units import unit
from periksa.report.boxes import Box, Letter, Root, Row, Sign
from periksa.report.language import DIGITS, Language, digits_to_tell_apart
from periksa.report.plain import plain
from periksa.report.typesetter import SIGNS, Typesetter, letter
from periksa.rulebook.symbols import Origin
from periksa.rulebook.types import FLAG

_FORCE_COLUMNS = {"area": "mm2", "depth": "mm", "strain": "", "stress": "MPa", "force": "kN", "arm": "mm"}


class Condition(NamedTuple):
    forms: list[Box]  # in symbols, then in figures, then reduced to its two sides
    holds: bool | None
    answer: str  # the same, in words


class Line(NamedTuple):
    step: Step
    letter: Letter
    title: str
    place: str  # where it differs from the finding's own
    source: str  # in words; empty for what is computed
    clause: str
    formula: Box | None
    substitution: Box | None
    result: Box | None
    conditions: list[Condition]
    forces: list[list[str]]
    meaning: Condition | None  # of a truth value: what makes it true

    @property
    def forms(self) -> list[Box]:
        """What follows the symbol, each after an equals sign."""
        if self.meaning:
            return _distinct([self.result])
        says_no_more = isinstance(self.formula, Letter | Root) and plain(self.formula) == plain(self.letter)
        return _distinct([None if says_no_more else self.formula, self.substitution, self.result])

    @property
    def is_flagged(self) -> bool:
        """Whether it is assumed or unknown."""
        return self.step.assumed or self.step.source not in ("given", "computed")

    @property
    def is_brief(self) -> bool:
        """Whether it takes no arithmetic: a value as given, or another name for one."""
        return not (self.substitution or self.conditions or self.meaning)


class Requirement(NamedTuple):
    condition: Condition | None  # None where its `if` is false
    when: Condition | None
    governs: bool


class Working(NamedTuple):
    finding: Finding
    applies: Condition | None
    requirements: list[Requirement]
    shown: list[Line]
    lines: list[Line]
    errors: list[str]


def working(finding: Finding, trace: Trace, language: Language, lines: list[Line] | None = None) -> Working:
    """`lines` stand in for the trace's own, where a sheet has set them already."""
    kind, row = finding.governing
    home = (finding.element, finding.places, finding.tables.case(kind, row))
    if lines is None:
        lines = [line(step, language, home) for step in trace.steps if not is_evident(step)]
    return Working(
        finding,
        _condition(trace.applies, language) if trace.applies else None,
        [_requirement(required, finding, language) for required in trace.requirements],
        [line(known.step, language, home) for known in trace.shown if known.step in trace.reads],
        lines,
        errors(finding, language),
    )


def is_evident(step: Step) -> bool:
    """A field such as `stirrups.db` needs no line: its record has one, and its value is in each substitution."""
    return bool(step.symbol.owner) and (step.source == "given" or step.reads[0].value is None)


def errors(finding: Finding, language: Language) -> list[str]:
    causes = (cause for cause in finding.causes if cause.reason is Reason.ERROR)
    named = ((cause.symbol.name if cause.symbol else finding.rule.id, cause.detail) for cause in causes)
    return list(dict.fromkeys(language(f"errors.{detail}", name=name) for name, detail in named))


def line(step: Step, language: Language, home: tuple[str, tuple[str, ...], str | None] = ("", (), None)) -> Line:
    symbol, symbols, figures = step.symbol, Typesetter(language), Typesetter(language, figures=True)
    declared = symbol.quantity if symbol.quantity and step.source != "given" else symbol.input or symbol.quantity
    cited = step.combination or symbol
    declared = step.combination.quantity if step.combination else declared
    about = declared or (symbol.owner and symbol.owner.declared)
    element, places, case = home
    at_home = step.element == element
    place = [] if at_home else [language.element(step.element)]
    place += map(
        language.place, step.places[len(places) :] if at_home and step.places[: len(places)] == places else step.places
    )
    place += [step.case] if step.case and step.case != case else []
    formula = None if isinstance(step.formula, Number | Word | Name) else step.formula
    truth = None if step.value is None else bool(step.value)
    return Line(
        step,
        letter(symbol, step),
        about.title(language.code) if about else "",
        ", ".join(place),
        language("source.assumed" if step.assumed else f"source.{step.source}"),
        citation(declared, cited.origin, language) if declared else "",
        symbols.box(formula) if formula else None,
        figures.box(formula) if formula and not isinstance(formula, Known) else None,
        figures.value(step.value, symbol.unit) if step.value != "" else None,
        [_condition(tested, language) for tested in step.tests],
        _forces(step.working, language),
        _condition(Tested(formula, truth), language) if formula and symbol.type == FLAG else None,
    )


def citation(declared: Statement, origin: Origin, say: Language) -> str:
    """The clause, marked with the overlay that restates it."""
    return " ".join(filter(None, (say.clause(declared.clause or ""), origin.overlay and f"({origin.overlay})")))


def full_citation(declared: Statement, origin: Origin, say: Language) -> str:
    """With its standard, which must not be made to vouch for what is only practice."""
    standard = "" if declared.clause == PRACTICE else origin.standard
    return f"{standard} {citation(declared, origin, say)}".strip()


def sides(finding: Finding, language: Language) -> tuple[str, str] | None:
    """Demand and limit, with enough digits to tell them apart where one exceeds the other."""
    if finding.demand is None or finding.limit is None:
        return None
    demand, limit = (
        language.measure(value, finding.unit, _digits(finding)) for value in (finding.demand, finding.limit)
    )
    return demand, limit


def _digits(finding: Finding) -> int:
    if finding.verdict != Verdict.FAIL or finding.demand is None or finding.limit is None:
        return DIGITS
    return digits_to_tell_apart(finding.demand / finding.unit.size, finding.limit / finding.unit.size)


def _requirement(required: Required, finding: Finding, language: Language) -> Requirement:
    when = _condition(required.when, language) if required.when else None
    if when and when.holds is False:
        return Requirement(None, when, required.governs)
    condition = _condition(Tested(required.requirement, required.holds), language, _digits(finding))
    if (
        required.governs
        and isinstance(required.requirement, Compare)
        and finding.demand is not None
        and finding.limit is not None
    ):
        figures = Typesetter(language, figures=True, digits=_digits(finding))
        pair = [figures.value(value, finding.unit) for value in (finding.demand, finding.limit)]
        left, right = reversed(pair) if ">" in required.requirement.operator else pair
        sign = Sign(SIGNS[required.requirement.operator])
        condition = condition._replace(forms=_distinct([*condition.forms, Row((left, sign, right))]))
    return Requirement(condition, when, required.governs)


def _condition(tested: Tested, language: Language, digits: int = DIGITS) -> Condition:
    formula: Expr = tested.condition
    forms = [Typesetter(language).box(formula)]
    if any(isinstance(node, Compare) for node in formula.walk()):
        forms.append(Typesetter(language, figures=True, digits=digits).box(formula))
    return Condition(_distinct(forms), tested.holds, language(f"holds.{str(tested.holds).lower()}"))


def _distinct(forms: Sequence[Box | None]) -> list[Box]:
    return [form for at, form in enumerate(forms) if form and form not in forms[:at]]


def _forces(contributions: Sequence[Any], language: Language) -> list[list[str]]:
    """The forces in a section as a table, with its heading first."""
    if not contributions:
        return []
    known = _FORCE_COLUMNS | dict.fromkeys(("x", "y"), "mm")
    columns = {name: unit(unit_name) for name, unit_name in known.items() if hasattr(contributions[0], name)}
    table = [["", *(language(f"forces.{name}") for name in columns)]]
    alike: dict[tuple[str, float], list[Any]] = defaultdict(list)
    for each in contributions:
        alike[each.part, round(each.depth, 6)].append(each)
    for (part, _), parts in alike.items():
        values = ((_together(parts, name), shown) for name, shown in columns.items())
        table.append(
            [language(f"forces.{part}"), *(language.measure(v, u) if math.isfinite(v) else "" for v, u in values)]
        )
    return table


def _together(parts: Sequence[Any], name: str) -> float:
    """Bars at one depth share a row: their areas and forces add up, and act at their centroid."""
    values, areas = [float(getattr(each, name)) for each in parts], [abs(float(each.area)) for each in parts]
    if name in ("area", "force") or len(parts) == 1:
        return round(sum(values), 9)
    return round(sum(map(operator.mul, values, areas)) / sum(areas), 9)
