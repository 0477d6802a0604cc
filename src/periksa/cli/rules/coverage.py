"""Runs `periksa rules coverage`."""

from periksa.cli.options import Lang, Output, RuleFolders, Standards
from periksa.cli.output import checked_format, deliver


def coverage(standards: Standards = None, rules: RuleFolders = None, lang: Lang = "en", output: Output = None) -> None:
    """Lists the clauses that are computed, manual and not covered."""
    from periksa.report.i18n import language
    from periksa.ruletools.books import each_edition
    from periksa.ruletools.coverage import write_coverage

    checked_format("md", output, ["md"])
    books = (edition.book() for edition in each_edition(standards or (), rules or ()))
    deliver(write_coverage(books, language(lang)), output)
