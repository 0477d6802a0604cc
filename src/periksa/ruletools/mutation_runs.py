"""Tests an edition's examples, and the examples themselves: does one of them notice each mutant?

The work is done in other processes, so what passes between them is a name, a position in a list, or text.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum
from functools import cached_property, lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from periksa.common.diagnostics import InputError
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.rulebook.book import Book
from periksa.rulebook.loading import load_book
from periksa.rulebook.locations import VOCABULARY, Wanted
from periksa.rulebook.symbols import Rule, Symbol
from periksa.ruletools.examples import Examples, PreparedExample, trials
from periksa.ruletools.mutants import Edit, Mutant, applied, mutants

_BATCH = 50


class EditionToTest(NamedTuple):
    edition: str
    rules: tuple[Path, ...]
    mutate: bool = False
    vocabulary: bool = False  # every book holds it, so one target mutates it for all


class MutantPlan(NamedTuple):
    """A mutant, and the examples that can reach it, likeliest to notice first."""

    target: EditionToTest
    owner: str  # the edition or overlay that wrote the rule
    file: Path
    mutant: int
    trials: list[int]


class TestedEdition(NamedTuple):
    target: EditionToTest
    held: int
    superseded: int
    failures: list[str]
    plans: list[MutantPlan]


class Fate(Enum):
    KILLED = "killed"
    EQUIVALENT = "equivalent"
    SURVIVED = "survived"


class TriedMutant(NamedTuple):
    plan: MutantPlan
    fate: Fate
    report: str


def run_examples(target: EditionToTest) -> TestedEdition:
    bench = _bench(target)
    results = [bench.examples.run(trial) for trial in bench.trials]
    counted = {at: result for at, result in enumerate(results) if not result.superseded}
    failures = [str(result.failure) for result in counted.values() if result.failure]
    reaching: dict[Symbol | Rule, list[int]] = defaultdict(list)
    for at, result in sorted(counted.items(), key=lambda item: len(item[1].reached)):
        for subject in result.reached if not result.failure else ():
            reaching[subject].append(at)
    plans = []
    for position, mutant in enumerate(bench.mutants if target.mutate else ()):
        first = mutant.subjects[0]
        able = dict.fromkeys(at for subject in mutant.subjects for at in reaching[subject])
        ordered = sorted(able, key=lambda at: bench.trials[at].subject not in mutant.subjects)
        owner = first.origin.overlay or first.origin.standard or VOCABULARY
        plans.append(MutantPlan(target, owner, Path(mutant.span.source.name), position, ordered))
    return TestedEdition(target, len(counted) - len(failures), len(results) - len(counted), failures, plans)


def batches(plans: Sequence[MutantPlan]) -> list[Sequence[MutantPlan]]:
    return [plans[start : start + _BATCH] for start in range(0, len(plans), _BATCH)]


def try_mutants(plans: Sequence[MutantPlan]) -> list[TriedMutant]:
    tried: list[TriedMutant] = []
    for target, group in groupby(plans, key=lambda plan: plan.target):
        tried += map(_bench(target).tried, group)
    return tried


def _bench(target: EditionToTest) -> "_Bench":
    return _bench_for(load_book([Wanted(target.edition)], (), target.rules, draft=True), target.vocabulary)


@lru_cache(maxsize=1)
def _bench_for(book: Book, vocabulary: bool) -> "_Bench":
    return _Bench(book, vocabulary)


class _Bench:
    def __init__(self, book: Book, vocabulary: bool) -> None:
        self._book, self._vocabulary = book, vocabulary
        self.examples, self.trials = Examples(book), list(trials(book))
        self._settings: dict[int, PreparedExample] = {}

    @cached_property
    def mutants(self) -> list[Mutant]:
        return mutants(self._book, list(self._own_subjects()))

    def tried(self, plan: MutantPlan) -> TriedMutant:
        mutant = self.mutants[plan.mutant]
        if self._noticed(mutant.edits, plan.trials):
            return TriedMutant(plan, Fate.KILLED, "")
        if mutant.probe and self._noticed(mutant.probe, plan.trials):
            return TriedMutant(plan, Fate.EQUIVALENT, "")
        name = mutant.subjects[0].declared.name.text if mutant.subjects[0].declared else ""
        return TriedMutant(plan, Fate.SURVIVED, f"survived in `{name}`: {mutant.description}\n{mutant.span.excerpt()}")

    def _own_subjects(self) -> Iterator[Symbol | Rule]:
        """An inherited rule counts in the edition that wrote it, and under an overlay only the overlay counts."""
        subjects: list[Symbol | Rule] = [*self._book.quantities, *self._book.rules]
        for subject in subjects:
            standard, overlay, inherited = subject.origin
            if overlay if self._book.overlays else not inherited and (standard or self._vocabulary):
                yield subject

    def _noticed(self, edits: Sequence[Edit], able: Sequence[int]) -> bool:
        for at in able:
            if at not in self._settings:
                self._settings[at] = self.examples.setting(self.trials[at])
            setting = self._settings[at]
            try:
                with applied(edits), evaluating():
                    setting.check(Evaluator(self._book, setting.tables, pins=setting.pins))
            except InputError:
                return True
        return False
