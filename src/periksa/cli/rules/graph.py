"""Runs `periksa rules graph`."""

from typing import Annotated

from typer import Argument, Option

from periksa.cli.options import Lang, Output, RuleFolders, Standards
from periksa.cli.output import checked_format, deliver

_FORMATS = ("dot", "mermaid")


def graph(
    name: Annotated[str | None, Argument(metavar="[RULE]", help="help.option.graphed")] = None,
    standards: Standards = None,
    rules: RuleFolders = None,
    format: Annotated[str, Option("--format", metavar="|".join(_FORMATS), help="help.option.graph_format")] = "dot",
    output: Output = None,
    lang: Lang = "en",
) -> None:
    """Prints the graph of what a rule depends on."""
    from periksa.report.views.rule_catalogue import find
    from periksa.ruletools.books import one_book
    from periksa.ruletools.graph_export import write_graph

    checked_format(format, output, _FORMATS)
    book = one_book(standards or (), rules or ())
    deliver(write_graph(book, find(book, name) if name else list(book.rules), format), output)
