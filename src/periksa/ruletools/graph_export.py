"""Writes the graph of what the rules depend on, as text for Graphviz or Mermaid."""

import json
from collections.abc import Iterator, Mapping, Sequence

import networkx as nx

from periksa.common.diagnostics import error
from periksa.report.views.rule_catalogue import name_of
from periksa.rulebook.book import Book
from periksa.rulebook.graph import GraphNode, dependency_graph
from periksa.rulebook.symbols import Rule, Symbol


def write_graph(book: Book, subjects: Sequence[GraphNode], format: str) -> str:
    """Returns the graph of the subjects and all that they depend on, in the format `dot` or `mermaid`."""
    writers = {"dot": _dot, "mermaid": _mermaid}
    if format not in writers:
        raise error("graph.unknown_format", format=format)
    graph = _graph_behind(book, subjects)
    ids = {node: f"n{index}" for index, node in enumerate(graph)}
    return "".join(f"{line}\n" for line in writers[format](graph, ids))


def _graph_behind(book: Book, subjects: Sequence[GraphNode]) -> "nx.DiGraph[GraphNode]":
    wanted = {*subjects, *book.behind(symbol for subject in subjects for symbol in book.reads[subject])}
    shown = {node for node in wanted if not (isinstance(node, Symbol) and node.link)}
    shown_reads = {}
    for node, reads in book.reads.items():
        if node in shown:
            shown_reads[node] = {each: span for each, span in reads.items() if each in shown}
    return dependency_graph(shown_reads)


def _dot(graph: "nx.DiGraph[GraphNode]", ids: Mapping[GraphNode, str]) -> Iterator[str]:
    yield "digraph rules {"
    yield "  rankdir=LR;"
    for node in graph:
        yield f"  {ids[node]} [label={json.dumps(_label(node), ensure_ascii=False)}, shape={_shape(node)}];"
    for read, reader in graph.edges:
        yield f"  {ids[read]} -> {ids[reader]};"
    yield "}"


def _mermaid(graph: "nx.DiGraph[GraphNode]", ids: Mapping[GraphNode, str]) -> Iterator[str]:
    yield "flowchart LR"
    for node in graph:
        label = _label(node).replace("<", "#lt;").replace("\n", "<br>")
        yield f'  {ids[node]}["{label}"]'
    for read, reader in graph.edges:
        yield f"  {ids[read]} --> {ids[reader]}"


def _shape(node: GraphNode) -> str:
    if isinstance(node, Rule):
        return "box"
    return "ellipse" if node.quantity else "plain"


def _label(node: GraphNode) -> str:
    clause = node.declared.clause if node.declared else ""
    return "\n".join(filter(None, (name_of(node), str(node.kind), clause)))
