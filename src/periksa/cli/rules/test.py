"""`periksa rules test`."""

import random
from collections import Counter, defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from periksa.cli.options import Lang, RuleFolders, Standards
from periksa.cli.progress import with_progress
from periksa.common.diagnostics import error

if TYPE_CHECKING:
    from periksa.ruletools.mutation_runs import EditionToTest, MutantPlan, TestedEdition

_WHOLE_SAMPLE = "The sample"


def run_examples(
    standards: Standards = None,
    rules: RuleFolders = None,
    mutate: Annotated[bool, Option("--mutate", help="help.option.mutate")] = False,
    only: Annotated[list[Path] | None, Option("--only", metavar="PATH", help="help.option.only")] = None,
    sample: Annotated[int | None, Option("--sample", metavar="N", min=1, help="help.option.sample")] = None,
    seed: Annotated[int, Option("--seed", metavar="S", help="help.option.seed")] = 0,
    least: Annotated[
        float, Option("--min-killed", metavar="PERCENT", min=0, max=100, help="help.option.min_killed")
    ] = 95,
    lang: Lang = "en",
) -> None:
    """Runs the examples inside the rules, and their mutants."""
    from periksa.cli.rules.books import each_edition
    from periksa.ruletools.mutation_runs import EditionToTest

    if (only or sample) and not mutate:
        raise error("--only and --sample choose among mutants", help="add --mutate")
    editions = enumerate(each_edition(standards, rules))
    targets = [
        EditionToTest(name, tuple(dirs), mutate, not (at or standards or rules)) for at, (name, dirs) in editions
    ]
    tested = _test(targets)
    if any(each.failures for each in tested):
        raise Exit(1)
    if not mutate:
        return
    plans = [plan for each in tested for plan in each.plans]
    for path in only or ():
        if not any(_lies_in(plan, path) for plan in plans):
            raise error(f"there is nothing to mutate in {path}", help="check the path, --standard and --rules")
    plans = [plan for plan in plans if not only or any(_lies_in(plan, path) for path in only)]
    if sample and sample < len(plans):
        drawn = sorted(random.Random(seed).sample(range(len(plans)), sample))
        plans = [plans[at]._replace(owner=_WHOLE_SAMPLE) for at in drawn]
    raise Exit(0 if _mutate(plans, least) else 1)


def _lies_in(plan: "MutantPlan", path: Path) -> bool:
    return plan.file.resolve().is_relative_to(path.resolve())


def _test(targets: "list[EditionToTest]") -> "list[TestedEdition]":
    from periksa.common.parallel import in_parallel
    from periksa.ruletools import mutation_runs

    running = with_progress(in_parallel(mutation_runs.run_examples, targets), len(targets), "Editions")
    tested = sorted(running, key=lambda each: targets.index(each.target))
    for target, held, superseded, failures, _ in tested:
        for failure in failures:
            print(failure, end="\n\n")
        note = f"; {superseded} inherited and superseded" if superseded else ""
        print(f"{target.edition}: {held} of {held + len(failures)} examples hold{note}")
    return tested


def _mutate(plans: "list[MutantPlan]", least: float) -> bool:
    from periksa.common.parallel import in_parallel
    from periksa.ruletools.mutation_runs import Fate, batches, try_mutants

    results = (tried for batch in in_parallel(try_mutants, batches(plans), least_each=2) for tried in batch)
    finished = list(with_progress(results, len(plans), "Mutants"))
    fates: dict[str, Counter[Fate]] = defaultdict(Counter)
    for plan, fate, report in sorted(finished, key=lambda tried: (tried.plan.file, tried.plan.mutant)):
        fates[plan.owner][fate] += 1
        print(f"\n{report}\n" if report else "", end="")
    print("" if fates else "There is nothing to mutate.")
    enough = True
    for owner, count in fates.items():
        killed, total = count[Fate.KILLED], count[Fate.KILLED] + count[Fate.SURVIVED]
        share = 1000 * killed // total / 10 if total else 100
        note = f"; {count[Fate.EQUIVALENT]} more change nothing, as two branches meet" if count[Fate.EQUIVALENT] else ""
        print(f"{owner}: {killed} of {total} mutants killed ({share:.1f}%){note}")
        enough &= share >= least
    return enough
