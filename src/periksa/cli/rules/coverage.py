"""`periksa rules coverage`."""

from periksa.cli.options import Lang, Output, RuleFolders, Standards
from periksa.cli.output import deliver


def coverage(standards: Standards = None, rules: RuleFolders = None, lang: Lang = "en", output: Output = None) -> None:
    """Lists the clauses that are computed, manual and not covered."""
    from periksa.cli.rules.books import each_edition
    from periksa.report.i18n import language
    from periksa.rulebook.loading import load_book
    from periksa.rulebook.locations import Wanted
    from periksa.ruletools.coverage import write_coverage

    books = (load_book([Wanted(name)], (), folders, draft=True) for name, folders in each_edition(standards, rules))
    deliver(write_coverage(books, language(lang)), output)
