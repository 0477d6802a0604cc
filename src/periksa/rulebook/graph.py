"""Builds the graph of what each quantity and rule reads, which gives the order of evaluation."""

from collections.abc import Mapping
from typing import TypeAlias

import networkx as nx

from periksa.common.diagnostics import InputError, error
from periksa.common.messages import Message
from periksa.common.places import Span
from periksa.rulebook.book import MOST_DEPTH
from periksa.rulebook.symbols import Rule, Symbol

GraphNode: TypeAlias = Symbol | Rule
Reads: TypeAlias = Mapping[GraphNode, Mapping[Symbol, Span]]


def dependency_graph(reads: Reads) -> "nx.DiGraph[GraphNode]":
    """Returns the graph with an edge from what is read to what reads it."""
    graph: nx.DiGraph[GraphNode] = nx.DiGraph()
    graph.add_nodes_from(reads)
    graph.add_edges_from((symbol, reader) for reader, symbols in reads.items() for symbol in symbols)
    return graph


def evaluation_order(reads: Reads, heights: Mapping[GraphNode, int]) -> list[GraphNode]:
    """Returns each node after all that it reads. Refuses a circle, and formulas whose `heights` stack up too far."""
    graph = dependency_graph(reads)
    try:
        order = list(nx.topological_sort(graph))
    except nx.NetworkXUnfeasible:
        raise _circle(graph, reads) from None
    depths: dict[GraphNode, int] = {}
    for node in order:
        behind = max((depths[read] for read in graph.predecessors(node)), default=0)
        depths[node] = behind + 1 + heights.get(node, 0)
        if depths[node] > MOST_DEPTH:
            span = node.span if isinstance(node, Symbol) else node.declared.name.span
            raise error("rules.chain_too_deep", span, most=MOST_DEPTH)
    return order


def _circle(graph: "nx.DiGraph[GraphNode]", reads: Reads) -> InputError:
    """Returns the error that shows each link of one circle. Nothing reads a rule, so they are all symbols."""
    links: list[tuple[Symbol, Symbol]] = []
    for read, reader, *_ in reversed(nx.find_cycle(graph)):
        assert isinstance(reader, Symbol)
        assert isinstance(read, Symbol)
        links.append((reader, read))
    related = [
        (Message("rules.reads", reader=reader.name, read=read.name), reads[reader][read]) for reader, read in links
    ]
    first, _ = links[0]
    return error("rules.circle", first.span, related=related, name=first.name)
