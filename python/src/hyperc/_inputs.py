"""Turns each object that stands for a network or a table into a file, according to its type."""

from __future__ import annotations

import os
from collections.abc import Collection, Hashable, ItemsView, Iterable, Mapping
from typing import TYPE_CHECKING

from ._files import File, cell, csv_file
from ._frames import ENDS, as_table, frame_file
from ._graphs import as_graph
from ._ids import Ids
from ._rows import points_file, scenarios_file
from ._types import Graph, IGraph, SparseMatrix

if TYPE_CHECKING:
    import pandas as pd

# The keys that name files. The network goes first, since its ids are the ones to come back.
_FILE_KEYS = ["edges", "nodes", "catalog", "start", "remove_edges", "add_edges"]


def is_object(value: object) -> bool:
    return not isinstance(value, str | bytes | os.PathLike | None)


class Inputs:
    """The files of the keys whose values are objects, and warnings about what their types leave open."""

    def __init__(self, values: Mapping[str, object], ids: Ids, has_edges: bool) -> None:
        """has_edges says that the nodes are those of some edges, rather than points to be joined."""
        self.files: dict[str, File] = {}
        self.warnings: list[str] = []
        self._ids = ids
        for key in _FILE_KEYS:
            if not is_object(value := values.get(key)):
                continue
            if (graph := as_graph(value)) is not None and key not in ("catalog", "start"):
                if key == "nodes" or (key == "edges" and values.get("nodes") is None):
                    self.files["nodes"] = graph.nodes_file(ids)
                if key != "nodes":
                    self.files[key] = graph.edges_file(ids)
            elif key.endswith("edges"):
                self.files[key] = self._edges(key, value, values.get("input_format") if key == "edges" else None)
            elif (frame := as_table(value)) is not None:
                self.files[key] = frame_file(key, frame, ids, has_edges)
            else:
                raise ValueError(f"{key} takes a path or a DataFrame, and not a {type(value).__name__}")
        if is_object(values.get("points")):
            self.files["points"] = points_file(values["points"])
        if is_object(values.get("scenarios")):
            self.files["scenarios"] = scenarios_file(values["scenarios"], ids)

    def _edges(self, key: str, value: object, input_format: object) -> File:
        if input_format not in (None, "auto", "matrix", "table"):
            raise ValueError(f'input_format is "matrix" or "table" for an object, and not {input_format!r}')
        if isinstance(value, SparseMatrix):
            from ._matrices import from_sparse

            return from_sparse(key, value).file(self._ids)
        if (frame := as_table(value)) is not None:
            return self._matrix(key, frame, input_format) or frame_file(key, frame, self._ids, has_edges=True)
        rows = _rows(key, value)
        are_two_edges = len(rows) == 2 and input_format != "matrix" and all(isinstance(row, tuple) for row in rows)
        if not are_two_edges and (grid := _grid(rows, any_width=getattr(value, "ndim", None) == 2)):
            from ._matrices import frame_of_numbers

            if (frame := frame_of_numbers(grid)) is not None and (file := self._matrix(key, frame, input_format)):
                return file
        if input_format == "matrix":
            raise ValueError(f"{key}: a matrix without labels must be square, and hold nothing but numbers")
        return _pairs(key, rows, self._ids)

    def _matrix(self, key: str, frame: pd.DataFrame, input_format: object) -> File | None:
        """Returns None if the rows are edges."""
        from . import _matrices  # not before it is needed, since it imports pandas

        if input_format == "table":
            return None
        if _matrices.is_matrix(frame):
            return _matrices.from_frame(key, frame).file(self._ids)
        if input_format == "matrix":
            return _matrices.from_frame(key, _matrices.with_row_labels(frame)).file(self._ids)
        if _matrices.may_be_matrix(frame):
            self._warn_of_edges(key, frame)
        return None

    def _warn_of_edges(self, key: str, frame: pd.DataFrame) -> None:
        first = ", ".join(f"{float(cell):g}" for cell in frame.iloc[:1].to_numpy().ravel())
        remedy = 'input_format="table" to confirm that, or input_format="matrix"' if key == "edges" else "a graph"
        self.warnings.append(
            f"{key}: guessed that each row is an edge, so that the first edge is ({first}); pass {remedy}."
        )


def _rows(key: str, value: object) -> list[object]:
    if not isinstance(value, Iterable) or isinstance(value, dict):
        forms = "a path, a DataFrame, a graph of NetworkX or igraph, a matrix or a list of edges"
        raise ValueError(f"{key} takes {forms}, and not a {type(value).__name__}")
    if isinstance(value, ItemsView) and any(isinstance(u, tuple) and not isinstance(v, tuple) for u, v in value):
        raise ValueError(f"{key}: write each item ((u, v), length) as (u, v, length)")
    # The rows of these two arrays of NumPy would still have two dimensions, or would lose their mask.
    return list(
        value.tolist() if type(value).__name__ in ("matrix", "MaskedArray") and hasattr(value, "tolist") else value
    )


def _grid(rows: list[object], any_width: bool) -> list[Collection[object]]:
    """Returns the rows if all are lists, tuples or arrays that make a square, or any_width is set. Else none."""
    lists = [row for row in rows if isinstance(row, list | tuple) or getattr(row, "ndim", None) == 1]
    fitting = [row for row in lists if isinstance(row, Collection) and (any_width or len(row) == len(rows))]
    return fitting if len(fitting) == len(rows) else []


def _pairs(key: str, edges: Iterable[object], ids: Ids) -> File:
    rows: list[list[object]] = []
    for i, edge in enumerate(edges):
        if getattr(edge, "_fields", ())[:1] == ("Index",):
            raise ValueError(f"{key}: the items begin with a DataFrame's index; pass the DataFrame itself")
        is_other = isinstance(edge, str | bytes | Mapping | Graph | IGraph) or hasattr(edge, "columns")
        row = list(edge) if isinstance(edge, Iterable) and not is_other else []
        fits = len(row) in (2, 3) and (not rows or len(row) == len(rows[0]))
        if not fits or not all(isinstance(node, Hashable) for node in row[:2]):
            item = f"{edge!r:.60}" if row or isinstance(edge, str) else f"a {type(edge).__name__}"
            raise ValueError(
                f"{key}: item {i} is {item}, but the items must all be (u, v) or all be (u, v, length); "
                "records go into one DataFrame, and several networks need a catalog or a generator"
            )
        ends = [None if node is None or node != node else ids.text(node) for node in row[:2]]  # NaN is missing
        rows.append([*ends, *map(cell, row[2:])])
    return csv_file([*ENDS, "length"][: len(rows[0]) if rows else 2], rows)
