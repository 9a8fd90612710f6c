"""Turns the graphs of NetworkX and igraph into files for the program."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ._files import File, cell, csv_file
from ._flags import listed
from ._frames import ENDS
from ._ids import Ids
from ._types import Graph, IGraph

Attributes = Mapping[str, object]


class GraphData(NamedTuple):
    nodes: Sequence[tuple[Hashable, Attributes]]
    edges: Sequence[tuple[Hashable, Hashable, Attributes]]

    def edges_file(self, ids: Ids) -> File:
        names = _attribute_names((data for _, _, data in self.edges), ENDS)
        rows = ([ids.text(u), ids.text(v), *(cell(data.get(name)) for name in names)] for u, v, data in self.edges)
        return csv_file([*ENDS, *map(str, names)], rows)

    def nodes_file(self, ids: Ids) -> File:
        nodes = [(node, _with_position(data)) for node, data in self.nodes]
        names = _attribute_names((data for _, data in nodes), ["id"])
        rows = ([ids.text(node), *(cell(data.get(name)) for name in names)] for node, data in nodes)
        return csv_file(["id", *map(str, names)], rows)


def as_graph(value: object) -> GraphData | None:
    if isinstance(value, Graph):
        return GraphData(list(value.nodes(data=True)), list(value.edges(data=True)))
    if not isinstance(value, IGraph):
        return None
    vertices = [vertex.attributes() for vertex in value.vs]
    nodes: Sequence[Hashable] = range(len(vertices))
    for attribute in ("name", "_nx_name"):  # igraph keeps the nodes of a NetworkX graph in the second
        names = [data.get(attribute) for data in vertices]
        if all(name is not None and isinstance(name, Hashable) for name in names) and len(set(names)) == len(names):
            nodes = names
    edges = [
        (nodes[u], nodes[v], edge.attributes()) for (u, v), edge in zip(value.get_edgelist(), value.es, strict=True)
    ]
    return GraphData(list(zip(nodes, vertices, strict=True)), edges)


def _attribute_names(records: Iterable[Attributes], taken: Sequence[str]) -> list[str]:
    """Returns the names of the attributes that hold numbers or text."""
    names: dict[str, None] = {}
    for record in records:
        for name, value in record.items():
            if name not in names and (isinstance(value, str) or not _is_several(value)):
                names[name] = None
    return [name for name in names if str(name).lower() not in [*taken, "_nx_name", "_nx_multiedge_key"]]


def _is_several(value: object) -> bool:
    return isinstance(value, Iterable) and getattr(value, "size", None) != 1


def _with_position(data: Attributes) -> Attributes:
    """Adds x and y, if they stand in the attribute pos as NetworkX has them."""
    position = listed(data["pos"]) if "pos" in data else []
    return {"x": position[0], "y": position[1], **data} if len(position) == 2 else data
