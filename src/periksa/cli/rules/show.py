"""Runs `periksa rules show`."""

from typing import Annotated

from typer import Argument

from periksa.cli.options import Lang, RuleFolders, Standards
from periksa.cli.output import deliver
from periksa.cli.terminal import terminal_width


def show(
    name: Annotated[str, Argument(metavar="RULE", help="help.option.shown")],
    standards: Standards = None,
    rules: RuleFolders = None,
    lang: Lang = "en",
) -> None:
    """Shows one rule, quantity or input."""
    from periksa.report.i18n import language
    from periksa.report.views.rule_catalogue import entry, find
    from periksa.report.writers.text_report import fill_text
    from periksa.ruletools.books import one_book

    book = one_book(standards or (), rules or ())
    say = language(lang)
    # A declaration for several kinds is shown once, for the first of them.
    subjects = {subject.declared: subject for subject in reversed(find(book, name))}
    entries = [entry(subject, book, say) for subject in reversed(subjects.values())]
    deliver(fill_text("text/rule.j2", say, terminal_width(), entries=entries), None)
