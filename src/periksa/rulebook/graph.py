"""The dependency graph: what each quantity and rule reads, and so the order of evaluation."""

from collections.abc import Mapping
from typing import TypeAlias

import networkx as nx

from periksa.common.diagnostics import error
from periksa.common.places import Span
from periksa.rulebook.book import MOST_DEPTH
from periksa.rulebook.symbols import Rule, Symbol

GraphNode: TypeAlias = Symbol | Rule
Reads: TypeAlias = Mapping[GraphNode, Mapping[Symbol, Span]]


def dependency_graph(reads: Reads) -> "nx.DiGraph[GraphNode]":
    """An edge runs from what is read to what reads it."""
    graph: nx.DiGraph[GraphNode] = nx.DiGraph()
    graph.add_nodes_from(reads)
    graph.add_edges_from((symbol, reader) for reader, symbols in reads.items() for symbol in symbols)
    return graph


def evaluation_order(reads: Reads, heights: Mapping[GraphNode, int]) -> list[GraphNode]:
    graph = dependency_graph(reads)
    try:
        order = list(nx.topological_sort(graph))
    except nx.NetworkXUnfeasible:
        links = [(edge[1], edge[0]) for edge in reversed(nx.find_cycle(graph))]
        related = [
            (f"`{reader.name}` reads `{symbol.name}`", reads[reader][symbol])
            for reader, symbol in links
            if isinstance(reader, Symbol) and isinstance(symbol, Symbol)
        ]
        first = links[0][0]
        assert isinstance(first, Symbol)
        raise error(f"`{first.name}` depends on itself", first.span, "break one of these links", *related) from None
    depths: dict[GraphNode, int] = {}
    for node in order:
        depths[node] = heights.get(node, 0) + 1 + max((depths[read] for read in graph.predecessors(node)), default=0)
        if depths[node] > MOST_DEPTH:
            span = node.span if isinstance(node, Symbol) else node.declared.name.span
            raise error(f"the formulas behind this are more than {MOST_DEPTH} levels deep", span, "shorten the chain")
    return order
