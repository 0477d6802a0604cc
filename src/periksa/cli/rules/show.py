from typing import Annotated

from typer import Argument

from periksa.cli.options import Lang, RuleFolders, Standards
from periksa.cli.output import deliver, terminal_width


def show(
    name: Annotated[str, Argument(metavar="RULE", help="A rule's id, a quantity, an input or a clause.")],
    standards: Standards = None,
    rules: RuleFolders = None,
    lang: Lang = "en",
) -> None:
    """Show a rule or a quantity: its formula, its source, what it reads and what reads it."""
    from periksa.cli.rules.books import one_book
    from periksa.report.i18n import language
    from periksa.report.views.rule_catalogue import entry, find
    from periksa.report.writers.text_report import fill_text

    book, say = one_book(standards, rules), language(lang)
    entries = {subject.declared: entry(subject, book, say) for subject in reversed(find(book, name))}
    deliver(fill_text("text/rule.j2", say, terminal_width(), entries=list(reversed(entries.values()))), None)
