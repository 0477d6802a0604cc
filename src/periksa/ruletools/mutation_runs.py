"""Tests an edition's examples, and the examples themselves: does one of them notice each mutant?

The work is done in other processes, so what passes between them is a name, a position in a list, or a message.
"""

import pickle
import random
import threading
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from periksa.common.diagnostics import Diagnostic, InputError, Problems, note
from periksa.common.files import file_error
from periksa.common.messages import Joined, Message
from periksa.common.parallel import in_parallel
from periksa.rulebook.book import Book
from periksa.rulebook.locations import VOCABULARY
from periksa.rulebook.symbols import Rule, Symbol
from periksa.ruletools.books import LoneEdition, each_edition, each_once
from periksa.ruletools.examples import ExampleCase, ExampleResult, Examples, PreparedExample, example_cases
from periksa.ruletools.mutants import Edit, Mutant, applied, mutants

_BATCH = 50


class EditionToTest(NamedTuple):
    """An edition whose examples are to be run."""

    edition: LoneEdition
    mutate: bool = False
    vocabulary: bool = False  # every book holds it, so one target mutates it for all


class MutantPlan(NamedTuple):
    """A mutant, and the examples that can reach it, likeliest to notice first. Each is a position in its list."""

    target: EditionToTest
    owner: str | Message  # what it is scored under: the edition or overlay that wrote the rule, or the sample
    file: Path
    mutant: int
    examples: list[int]


class TestedEdition(NamedTuple):
    """How the examples of an edition fared, and its mutants if they were asked for."""

    target: EditionToTest
    held: int
    superseded: int
    failures: list[InputError]  # one for each example that does not hold
    plans: list[MutantPlan]

    @property
    def summary(self) -> Joined:
        total = self.held + len(self.failures)
        held = Message("examples.held", edition=self.target.edition.name, held=self.held, total=total)
        return Joined("; ", [held, Message("examples.superseded", count=self.superseded) if self.superseded else ""])


class Fate(Enum):
    """What became of a mutant."""

    KILLED = "killed"
    EQUIVALENT = "equivalent"  # it changes no value, as two branches meet where it differs
    SURVIVED = "survived"


class TriedMutant(NamedTuple):
    """A mutant and its fate."""

    plan: MutantPlan
    fate: Fate
    report: Diagnostic | None = None  # of a survivor: the slip, and where it was made


class MutationScore(NamedTuple):
    """How many of one owner's mutants met each fate."""

    owner: str | Message
    killed: int
    survived: int
    equivalent: int

    @property
    def percent_killed(self) -> float:
        """Their share, rounded down to one decimal so that it never flatters."""
        total = self.killed + self.survived
        return 1000 * self.killed // total / 10 if total else 100

    @property
    def summary(self) -> Joined:
        total = self.killed + self.survived
        killed = Message(
            "mutation.killed", owner=self.owner, killed=self.killed, total=total, share=self.percent_killed
        )
        return Joined("; ", [killed, Message("mutation.equivalent", count=self.equivalent) if self.equivalent else ""])


def editions_to_test(standards: Sequence[str], rules: Sequence[Path], mutate: bool) -> list[EditionToTest]:
    """Returns the editions asked for. If that is the whole library, the first also answers for the vocabulary."""
    whole_library = not (standards or rules)
    editions = each_edition(standards, rules)
    return [EditionToTest(edition, mutate, whole_library and at == 0) for at, edition in enumerate(editions)]


def run_editions(targets: Sequence[EditionToTest]) -> Iterator[TestedEdition]:
    """Yields each edition when its examples have run, and then raises the faults of all that did not load."""
    problems = Problems()
    for tested in in_parallel(_run_edition, targets):
        if isinstance(tested, InputError):
            problems.add_error(tested)
        else:
            yield tested
    if problems:
        raise InputError(*each_once(problems.in_order()))


def choose_mutants(
    tested: Sequence[TestedEdition], only: Sequence[Path], sample: int | None, seed: int
) -> list[MutantPlan]:
    """Returns the mutants in the files and folders `only`, or all; and of those, a `sample` drawn by lot, or all."""
    plans = [plan for each in tested for plan in each.plans]
    for path in only:
        if not any(_lies_in(plan, path) for plan in plans):
            raise file_error("mutation.nothing_in", path)
    if only:
        plans = [plan for plan in plans if any(_lies_in(plan, path) for path in only)]
    if sample and sample < len(plans):
        drawn = sorted(random.Random(seed).sample(range(len(plans)), sample))
        plans = [plans[at]._replace(owner=Message("mutation.sample")) for at in drawn]
    return plans


def try_mutants(plans: Sequence[MutantPlan]) -> Iterator[TriedMutant]:
    """Yields the fate of each mutant, in the order in which they finish."""
    batches = [plans[start : start + _BATCH] for start in range(0, len(plans), _BATCH)]
    for batch in in_parallel(_try_batch, batches, least_each=2):
        yield from batch


def in_written_order(tried: Iterable[TriedMutant]) -> list[TriedMutant]:
    """Returns the mutants by their file and their place in it."""
    return sorted(tried, key=lambda each: (each.plan.file, each.plan.mutant))


def scores(tried: Iterable[TriedMutant]) -> list[MutationScore]:
    """Returns the score of each owner of these mutants."""
    fates: dict[str | Message, Counter[Fate]] = defaultdict(Counter)
    for each in tried:
        fates[each.plan.owner][each.fate] += 1
    return [
        MutationScore(owner, count[Fate.KILLED], count[Fate.SURVIVED], count[Fate.EQUIVALENT])
        for owner, count in fates.items()
    ]


def _run_edition(target: EditionToTest) -> TestedEdition | InputError:
    try:
        book = target.edition.book()
    except InputError as failure:
        return failure
    examples = Examples(book)
    cases = example_cases(book)
    results = [examples.run(case) for case in cases]
    counted = {at: result for at, result in enumerate(results) if not result.superseded}
    holding = {at: result for at, result in counted.items() if not result.failure}
    failures = [result.failure for result in counted.values() if result.failure]
    plans = list(_plans(target, book, cases, holding)) if target.mutate else []
    return TestedEdition(target, len(holding), len(results) - len(counted), failures, plans)


def _plans(
    target: EditionToTest, book: Book, cases: Sequence[ExampleCase], holding: Mapping[int, ExampleResult]
) -> Iterator[MutantPlan]:
    """Yields a plan for each mutant. Its subject's own examples come first, and then those that compute least."""
    reaching: dict[Symbol | Rule, list[int]] = defaultdict(list)
    for at in sorted(holding, key=lambda at: len(holding[at].reached)):
        for subject in holding[at].reached:
            reaching[subject].append(at)
    for position, mutant in enumerate(_own_mutants(book, target.vocabulary)):
        able = dict.fromkeys(at for subject in mutant.subjects for at in reaching[subject])
        ordered = sorted(able, key=lambda at: cases[at].subject not in mutant.subjects)
        origin = mutant.subjects[0].origin
        owner = origin.overlay or origin.standard or VOCABULARY
        yield MutantPlan(target, owner, Path(mutant.span.source.name), position, ordered)


def _own_mutants(book: Book, vocabulary: bool) -> list[Mutant]:
    """Returns the mutants of what this edition wrote, and did not inherit. Under an overlay, only that counts."""
    subjects: list[Symbol | Rule] = [*book.quantities, *book.rules]
    if book.overlays:
        return mutants(book, [each for each in subjects if each.origin.overlay])
    written = (each for each in subjects if not each.origin.inherited)
    return mutants(book, [each for each in written if each.origin.standard or vocabulary])


def _lies_in(plan: MutantPlan, path: Path) -> bool:
    return plan.file.resolve().is_relative_to(path.resolve())


def _try_batch(plans: Sequence[MutantPlan]) -> list[TriedMutant]:
    tried: list[TriedMutant] = []
    for target, group in groupby(plans, key=lambda plan: plan.target):
        tried += map(_bench(target.edition.book(), target.vocabulary).tried, group)
    return tried


@lru_cache(maxsize=1)
def _bench(book: Book, vocabulary: bool) -> "_Bench":
    return _Bench(book, vocabulary)


class _Bench:
    """Tries mutants, one at a time, on a copy of a book: the book itself is shared with every audit in the process."""

    def __init__(self, book: Book, vocabulary: bool) -> None:
        self._book: Book = pickle.loads(pickle.dumps(book))  # many times quicker than `deepcopy`
        self._examples = Examples(self._book)
        self._cases = example_cases(self._book)
        self._mutants = _own_mutants(self._book, vocabulary)
        self._prepared: dict[int, PreparedExample] = {}
        self._in_use = threading.Lock()

    def tried(self, plan: MutantPlan) -> TriedMutant:
        mutant = self._mutants[plan.mutant]
        with self._in_use:
            if self._noticed(mutant.edits, plan.examples):
                return TriedMutant(plan, Fate.KILLED)
            if mutant.probe and self._noticed(mutant.probe, plan.examples):
                return TriedMutant(plan, Fate.EQUIVALENT)
        declared = mutant.subjects[0].declared
        name = declared.name.text if declared else ""
        return TriedMutant(
            plan, Fate.SURVIVED, note("mutation.survived", mutant.span, name=name, slip=mutant.description)
        )

    def _noticed(self, edits: Sequence[Edit], examples: Sequence[int]) -> bool:
        for at in examples:
            if at not in self._prepared:
                self._prepared[at] = self._examples.prepare(self._cases[at])
            prepared = self._prepared[at]
            try:
                with applied(edits):
                    prepared.check(prepared.evaluator(self._book))
            except InputError:  # the example no longer holds, which is all that was asked
                return True
        return False
