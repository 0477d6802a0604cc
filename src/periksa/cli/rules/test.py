"""Runs `periksa rules test`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from periksa.cli.language import say
from periksa.cli.options import Lang, RuleFolders, Standards
from periksa.cli.progress import with_progress
from periksa.cli.terminal import show
from periksa.common.diagnostics import error
from periksa.common.places import Span

if TYPE_CHECKING:
    from periksa.ruletools.mutation_runs import EditionToTest, MutantPlan, TestedEdition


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
    from periksa.ruletools.mutation_runs import choose_mutants, editions_to_test

    if (only or sample) and not mutate:
        raise error("mutation.not_asked")
    tested = _test(editions_to_test(standards or (), rules or (), mutate), lang)
    if any(each.failures for each in tested):
        raise Exit(1)
    if mutate:
        lowest = _mutate(choose_mutants(tested, only or (), sample, seed), lang)
        raise Exit(0 if lowest >= least else 1)


def _test(targets: "list[EditionToTest]", lang: str) -> "list[TestedEdition]":
    """Runs the examples of each edition, and prints those that do not hold."""
    from periksa.ruletools.mutation_runs import run_editions

    running = with_progress(run_editions(targets), len(targets), say(lang, "examples.progress"))
    tested = sorted(running, key=lambda each: targets.index(each.target))
    for edition in tested:
        for failure in edition.failures:
            show(f"{failure.in_language(lang)}\n")
        show(edition.summary.worded(lang))
    return tested


def _mutate(plans: "list[MutantPlan]", lang: str) -> float:
    """Tries the mutants, prints the survivors and the scores, and returns the lowest percentage that was killed."""
    from periksa.ruletools.mutation_runs import in_written_order, scores, try_mutants

    tried = in_written_order(with_progress(try_mutants(plans), len(plans), say(lang, "mutation.progress")))
    for mutant in tried:
        if mutant.report and isinstance(mutant.report.where, Span):
            show(f"\n{mutant.report.worded(lang)}\n{mutant.report.where.excerpt(lang)}")
    show("" if tried else say(lang, "mutation.nothing"))
    scored = scores(tried)
    for score in scored:
        show(score.summary.worded(lang))
    return min((score.percent_killed for score in scored), default=100)
