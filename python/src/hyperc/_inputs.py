"""Writes graphs, DataFrames and lists of edges as CSV, for the program to read like any other file."""

from __future__ import annotations

import csv
import io
import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ._flags import listed, native
from ._ids import Ids
from ._types import ArrowFrame, Graph

if TYPE_CHECKING:
    import pandas as pd

# The columns that hold ids by their very name. Those of other names the program finds by their contents.
_ID_COLUMNS = {"nodes": ["id"], "start": ["agent", "supplier"]}
_ENDS = ["source", "target"]


def as_files(values: Mapping[str, object], ids: Ids) -> dict[str, bytes]:
    """Returns the content of a file for each key whose value is a network or a table."""
    files: dict[str, bytes] = {}
    for key, value in values.items():
        frame = as_frame(value)
        if frame is not None and key == "catalog":
            files[key] = _catalog(frame)
        elif frame is not None:
            files[key] = _table(key, frame, ids)
        elif isinstance(value, Graph):
            if key == "nodes" or (key == "edges" and values.get("nodes") is None):
                files["nodes"] = _nodes(value, ids)
            if key != "nodes":
                files[key] = _edges(value, ids)
        elif key.endswith("edges") and isinstance(value, Iterable) and not isinstance(value, str | bytes):
            files[key] = _pairs(key, value, ids)
    return files


def as_frame(value: object) -> pd.DataFrame | None:
    if "pandas" in sys.modules:  # otherwise it is no DataFrame, and importing takes long
        import pandas as pd

        if isinstance(value, pd.DataFrame):
            return value
    if isinstance(value, ArrowFrame) and hasattr(value, "columns"):
        return value.to_pandas()
    return None


def to_csv(header: Sequence[str], rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)
    return text.getvalue().encode()


def _cell(value: object) -> object:
    """Returns a number, or else one line of text."""
    if type(value) in (int, float) or value is None:
        return value
    value = native(value)
    if type(value) in (int, float):
        return value
    return "".join(c if c.isprintable() else " " for c in str(value))


def _attributes(records: Iterable[Mapping[str, object]], taken: Sequence[str]) -> list[str]:
    """Returns the names of the attributes that hold numbers or text."""
    names: dict[str, None] = {}
    for record in records:
        for name, value in record.items():
            if name not in names and (isinstance(value, str) or not isinstance(value, Iterable)):
                names[name] = None
    return [name for name in names if str(name).lower() not in taken]


def _edges(graph: Graph, ids: Ids) -> bytes:
    edges = list(graph.edges(data=True))
    names = _attributes((data for _, _, data in edges), _ENDS)
    rows = ([ids.text(u), ids.text(v), *(_cell(data.get(name)) for name in names)] for u, v, data in edges)
    return to_csv([*_ENDS, *map(str, names)], rows)


def _nodes(graph: Graph, ids: Ids) -> bytes:
    nodes = [(node, _with_position(data)) for node, data in graph.nodes(data=True)]
    names = _attributes((data for _, data in nodes), ["id"])
    rows = ([ids.text(node), *(_cell(data.get(name)) for name in names)] for node, data in nodes)
    return to_csv(["id", *map(str, names)], rows)


def _with_position(data: Mapping[str, object]) -> Mapping[str, object]:
    """Adds x and y, if they stand in the attribute pos as NetworkX has them."""
    position = listed(data["pos"]) if "pos" in data else []
    return {"x": position[0], "y": position[1], **data} if len(position) == 2 else data


def _pairs(key: str, edges: Iterable[object], ids: Ids) -> bytes:
    rows: list[list[object]] = []
    for i, edge in enumerate(edges):
        row = list(edge) if isinstance(edge, Iterable) and not isinstance(edge, str) else []
        if len(row) not in (2, 3) or (rows and len(row) != len(rows[0])):
            raise ValueError(
                f"{key}: item {i} is {edge!r:.60}, but the items must all be (u, v) or all be (u, v, length); "
                "give a matrix as a DataFrame, and several networks as a catalog or through a generator"
            )
        rows.append([_id(row[0], ids), _id(row[1], ids), *map(_cell, row[2:])])
    return to_csv([*_ENDS, "length"][: len(rows[0]) if rows else 2], rows)


def _id(node: object, ids: Ids) -> str | None:
    if not isinstance(node, Hashable):
        raise ValueError(f"{node!r:.60} cannot be the id of a node, because it is not hashable")
    return None if node is None or node != node else ids.text(node)  # NaN is missing


def _values(column: pd.Series | pd.Index) -> list[object]:
    values: list[object] = list(column.to_numpy()) if column.dtype == "float32" else column.tolist()
    return [None if missing else value for value, missing in zip(values, column.isna(), strict=True)]


def _table(key: str, frame: pd.DataFrame, ids: Ids) -> bytes:
    if key == "edges" and _is_matrix(frame):
        rows = zip(frame.index, frame.itertuples(index=False), strict=True)
        labels = [ids.text(node) for node in frame.columns]
        return to_csv(["", *labels], ([ids.text(node), *map(_cell, row)] for node, row in rows))
    named = _ID_COLUMNS.get(key, _ENDS)
    if frame.columns.dtype.kind == "i":  # the columns have no names, and numbers would pass for a row
        usual = ["id", "b", "demand"] if key == "nodes" else [*named, "length"]
        if len(frame.columns) > len(usual):
            raise ValueError(f"{key}: give the DataFrame's {len(frame.columns)} columns names, such as {usual}")
        frame = frame.set_axis(usual[: len(frame.columns)], axis="columns")
    if any(frame.index.names) or (key == "nodes" and "id" not in frame.columns):
        frame = frame.reset_index(allow_duplicates=True)
    names = [str(name) for name in frame.columns]
    columns = [_values(frame.iloc[:, i]) for i in range(len(names))]
    if set(named) <= set(names):
        holds_ids = [name in named for name in names]
    else:
        holds_ids = [dtype.kind not in "iuf" for dtype in frame.dtypes]
    cells: list[Sequence[object]] = [
        [_id(node, ids) for node in column] if is_ids else [_cell(value) for value in column]
        for column, is_ids in zip(columns, holds_ids, strict=True)
    ]
    if not set(named) <= set(names):
        cells = [column if is_ids else _offer(column, ids) for column, is_ids in zip(cells, holds_ids, strict=True)]
    return to_csv(names, zip(*cells, strict=True))


def _offer(column: Sequence[object], ids: Ids) -> Sequence[object]:
    """Writes a column of whole numbers as integers, which may be ids."""
    numbers = [x for x in column if isinstance(x, int) or (isinstance(x, float) and x.is_integer())]
    if len(numbers) < len(column):
        return column
    for x in dict.fromkeys(numbers):
        ids.offer(x)
    return [int(x) for x in numbers]


def _is_matrix(frame: pd.DataFrame) -> bool:
    """Tells a matrix by having the same labels on both sides. A few rows of numbered columns are edges."""
    size = len(frame.index)
    if size != len(frame.columns) or set(frame.index) != set(frame.columns):
        return False
    if size <= 3 and frame.columns.dtype.kind == "i" and frame.to_numpy().diagonal().any():
        return False
    return all(dtype.kind in "iuf" for dtype in frame.dtypes)


def _catalog(frame: pd.DataFrame) -> bytes:
    """Writes a catalog whose paths start at the working directory."""
    if any(frame.index.names):
        frame = frame.reset_index()
    columns = []
    for i, name in enumerate(frame.columns):
        column = _values(frame.iloc[:, i])
        if str(name).lower() in ("edges", "nodes"):
            columns.append([_path(name, value) for value in column])
        else:
            columns.append([_cell(value) for value in column])
    return to_csv([str(name) for name in frame.columns], zip(*columns, strict=True))


def _path(column: str, value: object) -> object:
    if value is None or value == "":
        return None
    if not isinstance(value, str | os.PathLike):
        raise ValueError(f"catalog: {column} holds paths, and not a {type(value).__name__}; graphs go to a generator")
    return str(Path(value).absolute())
