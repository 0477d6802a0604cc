"""Makes a trace ready to print: each step with its symbol, formula, substitution, result and clause."""

import math
import operator
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

from periksa.audits.findings import Finding
from periksa.audits.trace import Known, Required, Step, TestedCondition, Trace
from periksa.common.units import unit
from periksa.language.expressions import Compare, Expr, Name, Number, Word
from periksa.language.statements import Declaration, Statement
from periksa.report.citations import full_citation
from periksa.report.i18n import DIGITS, Language, unit_text
from periksa.report.maths.boxes import Box, Letter, Root, Row, Sign
from periksa.report.maths.plain import plain
from periksa.report.maths.typesetter import SIGNS, Typesetter, letter
from periksa.report.views.finding_text import digits, errors, reasons
from periksa.rulebook.types import FLAG

_FORCE_COLUMNS = ("area", "depth", "strain", "stress", "force", "arm", "x", "y")
_FORCE_UNITS = {"area": "mm2", "strain": "", "stress": "MPa", "force": "kN"}  # the other columns are lengths
_Form = TypeVar("_Form")


class Home(NamedTuple):
    """What the reader takes for granted, so that a step names only what differs."""

    element: str = ""
    places: tuple[str, ...] = ()
    case: str | None = None
    standard: str = ""


_NOWHERE = Home()


class Condition(NamedTuple):
    """A test as it is printed, with its answer."""

    forms: list[Box]  # in symbols, then in figures, then reduced to its two sides
    holds: bool | None
    answer: str  # the same, in words


class TraceLine(NamedTuple):
    """One step as it is printed."""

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


class ShownRequirement(NamedTuple):
    condition: Condition | None  # None where its `if` is false
    when: Condition | None
    governs: bool


class Working(NamedTuple):
    """All that is printed to show how one finding was reached."""

    finding: Finding
    applies: Condition | None
    requirements: list[ShownRequirement]
    shown: list[TraceLine]
    lines: list[TraceLine]
    errors: list[str]


def working(finding: Finding, trace: Trace, language: Language, lines: list[TraceLine] | None = None) -> Working:
    """Returns a finding's working. `lines` stand in for the trace's own, where a sheet has set them already."""
    home = Home(finding.element, finding.places, finding.tables.case(*finding.governing), finding.rule.origin.standard)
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
    """Tells whether a step needs no line.

    A field such as `stirrups.db` does not: its record has one, and its value is in each substitution.
    """
    return bool(step.symbol.owner) and (step.source == "given" or step.reads[0].value is None)


def line(step: Step, language: Language, home: Home = _NOWHERE) -> TraceLine:
    """Returns a step ready to print, naming only what differs from `home`."""
    symbol = step.symbol
    symbols, figures = Typesetter(language), Typesetter(language, figures=True)
    declared = _declared(step)
    about = declared or (symbol.owner and symbol.owner.declared)
    formula = None if isinstance(step.formula, Number | Word | Name) else step.formula
    truth = None if step.value is None else bool(step.value)
    return TraceLine(
        step,
        letter(symbol, language, step),
        about.title(language.code) if about else "",
        _place(step, language, home),
        ": ".join(filter(None, (language(f"source.{_source(step)}"), reasons(step, language)))),
        _clause(declared, step, language, home) if declared else "",
        symbols.box(formula) if formula else None,
        figures.box(formula) if formula and not isinstance(formula, Known) else None,
        figures.value_of(step) if step.value != "" else None,
        _distinct([_condition(tested, language) for tested in step.tests]),
        force_table(step.working, language),
        _condition(TestedCondition(formula, truth), language) if formula and symbol.type == FLAG else None,
    )


def _declared(step: Step) -> Declaration | None:
    """Returns the declaration that gave the step its value, where a name is both an input and a quantity."""
    if step.combination:
        return step.combination.quantity
    symbol = step.symbol
    return (symbol.input or symbol.quantity) if step.source == "given" else (symbol.quantity or symbol.input)


def _place(step: Step, language: Language, home: Home) -> str:
    """Returns where a step is, leaving out what it shares with the finding."""
    parts, places = [], step.places
    if step.element != home.element:
        parts.append(language.element(step.element))
    elif places[: len(home.places)] == home.places:
        places = places[len(home.places) :]
    parts += map(language.place, places)
    if step.position:
        parts.append(f"{language.place(step.symbol.kind.short)} {step.position}")
    if step.case and step.case != home.case:
        parts.append(step.case)
    return ", ".join(parts)


def _clause(declared: Statement, step: Step, language: Language, home: Home) -> str:
    return full_citation(declared, step.origin, language, home.standard if declared.clause else step.origin.standard)


def _source(step: Step) -> str:
    if step.source == "missing":
        return "not_given" if step.symbol.takes_given_value else "unknown"
    return "assumed" if step.assumed else step.source


def _requirement(required: Required, finding: Finding, language: Language) -> ShownRequirement:
    when = _condition(required.when, language) if required.when else None
    if when and when.holds is False:
        return ShownRequirement(None, when, required.governs)
    condition = _condition(TestedCondition(required.requirement, required.holds), language, digits(finding))
    if (
        required.governs
        and isinstance(required.requirement, Compare)
        and finding.demand is not None
        and finding.limit is not None
    ):
        figures = Typesetter(language, figures=True, digits=digits(finding))
        pair = [figures.value(value, finding.unit) for value in (finding.demand, finding.limit)]
        left, right = reversed(pair) if ">" in required.requirement.operator else pair
        sign = Sign(SIGNS[required.requirement.operator])
        condition = condition._replace(forms=_distinct([*condition.forms, Row((left, sign, right))]))
    return ShownRequirement(condition, when, required.governs)


def _condition(tested: TestedCondition, language: Language, precision: int = DIGITS) -> Condition:
    formula: Expr = tested.condition
    forms = [Typesetter(language).box(formula)]
    if any(isinstance(node, Compare) for node in formula.walk()):
        forms.append(Typesetter(language, figures=True, digits=precision).box(formula))
    return Condition(_distinct(forms), tested.holds, language(f"holds.{str(tested.holds).lower()}"))


def _distinct(forms: Sequence[_Form | None]) -> list[_Form]:
    return [form for at, form in enumerate(forms) if form and form not in forms[:at]]


def force_table(contributions: Sequence[Any], say: Language) -> list[list[str]]:
    """Returns a section's forces: the columns' names, their units, then each material from the compressed face down."""
    if not contributions:
        return []
    columns = {name: unit(_FORCE_UNITS.get(name, "mm")) for name in _FORCE_COLUMNS if hasattr(contributions[0], name)}
    table = [["", *(say(f"forces.{name}") for name in columns)], ["", *map(unit_text, columns.values())]]
    materials: dict[str, dict[float, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for each in contributions:
        materials[each.part][round(each.depth, 6)].append(each)
    for material, levels in materials.items():
        for depth in sorted(levels):
            values = (_together(levels[depth], name) / shown.size for name, shown in columns.items())
            table.append([say(f"forces.{material}"), *(say.number(v) if math.isfinite(v) else "" for v in values)])
    return table


def _together(parts: Sequence[Any], name: str) -> float:
    """Returns one value for the bars at one depth: their areas and forces add up, and act at their centroid."""
    values, areas = [float(getattr(each, name)) for each in parts], [abs(float(each.area)) for each in parts]
    if name in ("area", "force") or len(parts) == 1:
        return round(sum(values), 9)
    return round(sum(map(operator.mul, values, areas)) / sum(areas), 9)
