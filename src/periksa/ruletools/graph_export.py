"""The dependency graph as text for Graphviz or Mermaid."""

import json
from collections.abc import Sequence

import networkx as nx

from periksa.common.diagnostics import error
from periksa.common.messages import quoted
from periksa.report.views.rule_catalogue import name_of
from periksa.rulebook.book import Book
from periksa.rulebook.graph import GraphNode, dependency_graph
from periksa.rulebook.symbols import Rule, Symbol


def graph_behind(book: Book, subjects: Sequence[GraphNode]) -> "nx.DiGraph[GraphNode]":
    wanted = {*subjects, *book.behind(symbol for subject in subjects for symbol in book.reads[subject])}
    shown = {node for node in wanted if not (isinstance(node, Symbol) and node.link)}
    return dependency_graph(
        {
            node: {each: span for each, span in reads.items() if each in shown}
            for node, reads in book.reads.items()
            if node in shown
        }
    )


def write_graph(book: Book, subjects: Sequence[GraphNode], format: str) -> str:
    graph = graph_behind(book, subjects)
    ids = {node: f"n{index}" for index, node in enumerate(graph)}
    if format == "dot":
        shapes = {node: "box" if isinstance(node, Rule) else "ellipse" if node.quantity else "plain" for node in graph}
        lines = [
            f"  {ids[node]} [label={json.dumps(_label(node), ensure_ascii=False)}, shape={shapes[node]}];"
            for node in graph
        ]
        lines += [f"  {ids[read]} -> {ids[reader]};" for read, reader in graph.edges]
        return "\n".join(["digraph rules {", "  rankdir=LR;", *lines, "}\n"])
    if format == "mermaid":
        lines = [f'  {ids[node]}["{"<br>".join(_label(node).replace("<", "#lt;").splitlines())}"]' for node in graph]
        return "\n".join(
            ["flowchart LR", *lines, *(f"  {ids[read]} --> {ids[reader]}" for read, reader in graph.edges), ""]
        )
    raise error(f"{quoted(format)} is not a format of graph", help="use dot or mermaid")


def _label(node: GraphNode) -> str:
    return "\n".join(filter(None, (name_of(node), str(node.kind), node.declared.clause if node.declared else "")))
