"""`periksa rules show`."""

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
    from periksa.cli.rules.books import one_book
    from periksa.report.i18n import language
    from periksa.report.views.rule_catalogue import entry, find
    from periksa.report.writers.text_report import fill_text

    book, say = one_book(standards, rules), language(lang)
    entries = {subject.declared: entry(subject, book, say) for subject in reversed(find(book, name))}
    deliver(fill_text("text/rule.j2", say, terminal_width(), entries=list(reversed(entries.values()))), None)
