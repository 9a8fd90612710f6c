"""Turns graphs, DataFrames and lists of edges into files, for the program to read like any other."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence

from ._files import File, cell, csv_file
from ._flags import listed
from ._frames import ENDS, as_frame, frame_file
from ._ids import Ids
from ._points import points_file
from ._types import Graph

# The keys that name files. The network goes first, since its ids are the ones to come back.
_FILE_KEYS = ["edges", "nodes", "catalog", "start", "remove_edges", "add_edges"]


def as_files(values: Mapping[str, object], ids: Ids) -> dict[str, File]:
    """Returns a file for each key whose value is a network or a table."""
    files: dict[str, File] = {}
    for key in _FILE_KEYS:
        value = values.get(key)
        if isinstance(value, str | bytes | os.PathLike | None):
            continue
        frame = as_frame(value)
        if frame is not None:
            files[key] = frame_file(key, frame, ids)
        elif isinstance(value, Graph) and key == "nodes":
            files[key] = _nodes(value, ids)
        elif isinstance(value, Graph) and key.endswith("edges"):
            if key == "edges" and values.get("nodes") is None:
                files["nodes"] = _nodes(value, ids)
            files[key] = _edges(value, ids)
        elif key.endswith("edges") and isinstance(value, Iterable) and not isinstance(value, dict):
            files[key] = _pairs(key, value, ids)
        else:
            forms = "a path, a DataFrame, a graph or a list of edges" if "edges" in key else "a path or a DataFrame"
            raise ValueError(f"{key} takes {forms}, and not a {type(value).__name__}")
    if not isinstance(values.get("points"), str | bytes | os.PathLike | None):
        files["points"] = points_file(values["points"])
    return files


def _attributes(records: Iterable[Mapping[str, object]], taken: Sequence[str]) -> list[str]:
    """Returns the names of the attributes that hold numbers or text."""
    names: dict[str, None] = {}
    for record in records:
        for name, value in record.items():
            if name not in names and (isinstance(value, str) or not _is_several(value)):
                names[name] = None
    return [name for name in names if str(name).lower() not in taken]


def _is_several(value: object) -> bool:
    return isinstance(value, Iterable) and getattr(value, "size", None) != 1


def _edges(graph: Graph, ids: Ids) -> File:
    edges = list(graph.edges(data=True))
    names = _attributes((data for _, _, data in edges), ENDS)
    rows = ([ids.text(u), ids.text(v), *(cell(data.get(name)) for name in names)] for u, v, data in edges)
    return csv_file([*ENDS, *map(str, names)], rows)


def _nodes(graph: Graph, ids: Ids) -> File:
    nodes = [(node, _with_position(data)) for node, data in graph.nodes(data=True)]
    names = _attributes((data for _, data in nodes), ["id"])
    rows = ([ids.text(node), *(cell(data.get(name)) for name in names)] for node, data in nodes)
    return csv_file(["id", *map(str, names)], rows)


def _with_position(data: Mapping[str, object]) -> Mapping[str, object]:
    """Adds x and y, if they stand in the attribute pos as NetworkX has them."""
    position = listed(data["pos"]) if "pos" in data else []
    return {"x": position[0], "y": position[1], **data} if len(position) == 2 else data


def _pairs(key: str, edges: Iterable[object], ids: Ids) -> File:
    rows: list[list[object]] = []
    for i, edge in enumerate(edges):
        row = list(edge) if isinstance(edge, Iterable) and not isinstance(edge, str) else []
        fits = len(row) in (2, 3) and (not rows or len(row) == len(rows[0]))
        if not fits or not all(isinstance(node, Hashable) for node in row[:2]):
            raise ValueError(
                f"{key}: item {i} is {edge!r:.60}, but the items must all be (u, v) or all be (u, v, length); "
                "several networks need a catalog or a generator"
            )
        ends = [None if node is None or node != node else ids.text(node) for node in row[:2]]  # NaN is missing
        rows.append([*ends, *map(cell, row[2:])])
    return csv_file([*ENDS, "length"][: len(rows[0]) if rows else 2], rows)
