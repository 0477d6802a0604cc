"""Runs candidates for one member through the rules.

Candidates are tried on an excerpt that holds only the rows which have decided something so far. One that passes there
is then tried on all the rows of all the members, and whatever fails it joins the excerpt.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from periksa.common.arrays import Floats, Mask, Rows
from periksa.engine.evaluator import Evaluator
from periksa.rulebook.kinds import Kind
from periksa.suggestions.affected_checks import AffectedChecks
from periksa.suggestions.candidate_batch import Batch, Candidates, SearchTarget
from periksa.suggestions.candidate_tables import Excerpt
from periksa.suggestions.criteria import Criterion
from periksa.suggestions.variables import Member

MOST_IN_FULL = 4000  # candidates
_MOST_ROWS_AT_ONCE = 200_000
_FEW_ROWS = 24


class CandidateRunner:
    def __init__(
        self, scope: AffectedChecks, member: Member, current: Evaluator, criteria: Sequence[Criterion]
    ) -> None:
        self.scope, self.member, self.current = scope, member, current
        self.variables = scope.freedom.variables(member)
        self._subject = SearchTarget(scope, self.variables, current)
        used = {variable.choice for variable in self.variables}
        self.criteria = [*criteria, *(each for each, choice in scope.conditions.items() if choice in used)]
        if math.prod(len(each.values) for each in self.variables if not each.choice.declared.is_last) > MOST_IN_FULL:
            self.criteria += self._shortcuts(criteria)
        self.is_costly = np.array([not scope.solved.isdisjoint(each.reads) for each in self.criteria], np.bool_)
        self._chosen: dict[Kind, Rows] = {scope.kind: member.rows[:1]}
        self._excerpt = self._whole if len(self._whole) <= _FEW_ROWS else self._excerpt_of_chosen()

    def costs(self, candidates: Candidates) -> Floats:
        return self.judged(candidates, np.zeros_like(self.is_costly))[1]

    def faults(self, candidates: Candidates, wanted: Mask) -> Floats:
        """For each candidate, by how much it misses each criterion; zero for those that are not `wanted`."""
        return np.concatenate([self._faults(batch, wanted) for batch in self._batches(candidates)])

    def judged(self, candidates: Candidates, wanted: Mask) -> tuple[Floats, Floats]:
        """Their faults and their costs, which share much of their arithmetic."""
        faults, costs = zip(
            *((self._faults(each, wanted), each.costs()) for each in self._batches(candidates)), strict=True
        )
        return np.concatenate(faults), np.concatenate(costs)

    def batch(self, candidates: Candidates) -> Batch:
        return Batch(self._subject, self._excerpt, candidates)

    def widened_by(self, candidate: Candidates, wanted: Mask) -> bool:
        """Whether the candidate misses a criterion on a row that the excerpt lacked, and now has."""
        if self._excerpt is self._whole:
            return False
        batch, size, failed = Batch(self._subject, self._whole, candidate[None]), self._size(), False
        for index in np.flatnonzero(wanted):
            if (found := batch.faults(self.criteria[index])) and found[1].any():
                failed = True
                self._choose(found[0], self._whole.rows[found[0]], found[1][0])
        if not failed:
            return False
        self._excerpt = self._excerpt_of_chosen()
        if self._size() == size and not self.faults(candidate[None], wanted).any():
            self._excerpt = self._whole  # it fails over many rows at once, and no one of them is to blame
            return True
        return self._size() > size

    @cached_property
    def _whole(self) -> Excerpt:
        around, rows = self.scope.surrounded(self.member.rows), self.member.rows
        kinds = [kind for element in around for kind in element.family() if not kind.combined_into]
        return Excerpt(self.current.tables, rows, rows, around, kinds)

    def _excerpt_of_chosen(self) -> Excerpt:
        judged = self._chosen[self.scope.kind]
        return Excerpt(self.current.tables, self.member.rows, judged, self._chosen | self.scope.surrounded(judged))

    def _shortcuts(self, criteria: Sequence[Criterion]) -> list[Criterion]:
        """Where only the question whether a rule applies takes a section to answer, the answer is taken to stand."""
        solved = self.scope.solved
        costly = (each.presumed(self.current.book) for each in criteria if not solved.isdisjoint(each.reads))
        return [each for each in costly if solved.isdisjoint(each.reads) and not self.scope.live.isdisjoint(each.reads)]

    def _size(self) -> int:
        return sum(map(len, self._chosen.values()))

    def _choose(self, kind: Kind, rows: Rows, amounts: Floats) -> None:
        """The worst row of each place, and the element that it belongs to."""
        tables, rows, amounts = self.current.tables, rows[amounts > 0], amounts[amounts > 0]
        rows, place = rows[np.argsort(-amounts, kind="stable")], np.zeros(len(rows), np.intp)
        for each in (each for each in kind.lineage if each.places):
            place = place * len(each.places) + tables.positions(kind, rows, each)
        worst = rows[np.unique(place, return_index=True)[1]]
        found = {each: tables.ancestor_of(kind, worst, each) for each in kind.visible if each.is_rows}
        elements = tables.ancestor_of(kind, worst, kind.element)
        if kind.element is not self.scope.kind:
            elements = np.intersect1d(self.scope.referred_to(kind.element, elements), self.member.rows)
        for each, added in (found | {self.scope.kind: elements}).items():
            self._chosen[each] = np.union1d(self._chosen.get(each, added), added)

    def _faults(self, batch: Batch, wanted: Mask) -> Floats:
        totals = np.zeros((len(batch), len(self.criteria)))
        for index in np.flatnonzero(wanted):
            if found := batch.faults(self.criteria[index]):
                totals[:, index] = found[1].sum(axis=1)
        return totals

    def _batches(self, candidates: Candidates) -> Iterator[Batch]:
        step = max(_MOST_ROWS_AT_ONCE // len(self._excerpt), 1)
        return (self.batch(candidates[start : start + step]) for start in range(0, len(candidates), step))
