from typing import Annotated

from typer import Argument, Option

from periksa.cli.options import Output, RuleFolders, Standards
from periksa.cli.output import deliver


def graph(
    name: Annotated[str | None, Argument(metavar="[RULE]", help="A rule's id, a quantity or a clause.")] = None,
    standards: Standards = None,
    rules: RuleFolders = None,
    format: Annotated[str, Option("--format", metavar="dot|mermaid", help="Graphviz or Mermaid.")] = "dot",
    output: Output = None,
) -> None:
    """Print the graph of what a rule depends on, or that of all the rules."""
    from periksa.cli.rules.books import one_book
    from periksa.report.views.rule_catalogue import find
    from periksa.ruletools.graph_export import write_graph

    book = one_book(standards, rules)
    deliver(write_graph(book, find(book, name) if name else list(book.rules), format), output)
