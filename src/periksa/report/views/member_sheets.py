"""One calculation sheet for each element, or for each type of member, with the findings that govern it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from periksa.audits.findings import Finding
from periksa.audits.verdicts import Outcome, Verdict, governing_rows
from periksa.common.arrays import Mask, Rows
from periksa.report.views.summary import Summary, badness
from periksa.rulebook.kinds import Kind

_MOST_LISTED = 6000  # beyond this many findings, an element lists only the worst place of each rule
NEAR = 0.9  # a ratio from here up is shaded as close to its limit
# By verdict; greater is worse. What is left to a person says less of a member than what was computed.
RANKS = np.array(
    [{Verdict.PASS: Verdict.MANUAL, Verdict.MANUAL: Verdict.PASS}.get(each, each) for each in Verdict], np.int8
)
MARKS = dict(zip(Verdict, "–✓○?!✗", strict=True))


@dataclass(eq=False)
class SheetFinding:
    finding: Finding
    members: int = 1  # of the type, that share its verdict

    @cached_property
    def anchor(self) -> str:
        return anchor(self.finding)

    @property
    def mark(self) -> str:
        return MARKS[self.finding.verdict]

    @property
    def shade(self) -> str:
        finding = self.finding
        return "near" if finding.verdict == Verdict.PASS and (finding.ratio or 0) >= NEAR else str(finding.verdict)

    @cached_property
    def rank(self) -> tuple[int, float]:
        verdict = self.finding.verdict
        return int(RANKS[verdict]), badness(self.finding) if verdict == Verdict.FAIL else self.finding.ratio or 0


@dataclass(eq=False)
class MemberSheet:
    kind: Kind
    name: str
    rows: Rows  # its members
    is_type: bool
    is_whole: bool  # whether it lists every place of each rule, and not only the worst
    listed: list[SheetFinding] = field(default_factory=list)  # worst first

    @property
    def anchor(self) -> str:
        return f"{self.kind.short}-{'type-' * self.is_type}{_slug(self.name)}"


def storey_of(kind: Kind, element: str) -> str:
    """An imported member is named `Story/Label`, and an element of an ordered kind is itself a storey."""
    return element if kind.is_ordered else element.rpartition("/")[0]


def anchor(finding: Finding) -> str:
    """The same from one run to the next, so that a link to a finding can be passed around."""
    parts = finding.rule.kind.element.short, _slug(finding.element), finding.rule.id, finding.where
    return "-".join(filter(None, parts))


def _slug(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9]", lambda found: "." if found[0] == "/" else f"_{ord(found[0]):x}_", name)


def sheets(summary: Summary, by_type: bool = True) -> list[MemberSheet]:
    tables, found = summary.audit.design.tables, list[MemberSheet]()
    whole_first = sorted(tables.kinds.judged, key=lambda kind: (kind.parent is not None, not kind.is_ordered))
    by_kind: dict[Kind, list[Outcome]] = {kind: [] for kind in whole_first if len(tables[kind])}
    for outcome in summary.audit.outcomes:
        if len(outcome.rows):
            by_kind[outcome.rule.kind.element].append(outcome)
    alone = sum(
        len(each.rows) for kind, outcomes in by_kind.items() if not len(tables[kind].types) for each in outcomes
    )
    for kind, outcomes in by_kind.items():
        names = tables[kind].names
        types, codes = summary.types[kind] if by_type else ([""] * len(names), np.arange(len(names)))
        chosen = np.zeros(len(names), np.bool_)
        for outcome in outcomes:
            chosen[summary.elements(outcome)] = True
        members = np.flatnonzero(chosen)
        members = members[np.argsort(codes[members], kind="stable")]
        groups = np.split(members, np.flatnonzero(np.diff(codes[members])) + 1) if len(members) else []
        whole = np.array([not name and (alone <= _MOST_LISTED or not by_type) for name in types], np.bool_)
        own = {}
        for rows in groups:
            code = int(codes[rows[0]])
            own[code] = MemberSheet(kind, types[code] or names[rows[0]], rows, bool(types[code]), bool(whole[code]))
        for outcome in outcomes:
            for code, listed in _governing(summary, outcome, codes, whole):
                own[code].listed.append(listed)
        for sheet in own.values():
            sheet.listed.sort(key=lambda listed: listed.rank, reverse=True)
        found += own.values()
    return found


def _governing(summary: Summary, outcome: Outcome, codes: Rows, whole: Mask) -> Iterator[tuple[int, SheetFinding]]:
    """Every finding of the sheets that are `whole`; of the others, the worst, and an error beside a failure."""
    elements = summary.elements(outcome)
    own, verdicts = codes[elements], outcome.verdicts
    keys = np.where(whole[own], 2 * len(whole) + np.arange(len(own)), 2 * own + (verdicts == Verdict.ERROR))
    numbers = np.cumsum(np.bincount(keys) > 0)
    groups = numbers[keys] - 1
    worst = governing_rows(groups, numbers[-1], verdicts, outcome.severity)
    alike = verdicts == verdicts[worst][groups]
    pairs = np.sort(groups[alike] * len(codes) + elements[alike])  # nearly in order, so far quicker than `unique`
    members = np.bincount(pairs[np.diff(pairs, prepend=-1) > 0] // len(codes))
    for entry, count in zip(worst.tolist(), members.tolist(), strict=True):
        yield int(own[entry]), SheetFinding(summary.audit.finding(outcome, entry), count)
