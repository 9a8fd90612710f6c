"""Turns DataFrames into files for the program."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ._files import File, arrow_file, cell, csv_file
from ._ids import Ids, spell
from ._types import ArrowFrame

if TYPE_CHECKING:
    import pandas as pd

ENDS = ["source", "target"]
# The columns that hold ids by their very name. Others the program finds by their contents.
_ID_COLUMNS = {"nodes": ["id"], "start": ["agent", "supplier"]}
_ORIGIN = ["hyperc.study", "hyperc.realization"]  # the metadata by which a state names its trace
_NODE_VALUES = ["b", "demand", "slope", "x", "y"]

Column = list[object]


def as_table(value: object) -> pd.DataFrame | None:
    """Returns a table of any library as pandas has it."""
    if "pandas" in sys.modules:  # otherwise it is no DataFrame, and importing takes long
        import pandas as pd

        if isinstance(value, pd.DataFrame):
            return value
    if isinstance(value, ArrowFrame) and hasattr(value, "columns"):
        frame = value.to_pandas()
        metadata = getattr(getattr(value, "schema", None), "metadata", None) or {}
        frame.attrs |= {key: metadata[key.encode()].decode() for key in _ORIGIN if key.encode() in metadata}
        return frame
    return None


def frame_file(key: str, frame: pd.DataFrame, ids: Ids, has_edges: bool) -> File:
    import pyarrow as pa

    if key == "catalog":
        return _catalog(frame)
    origin = {name: frame.attrs[name] for name in _ORIGIN if key == "start" and name in frame.attrs}
    frame = _with_index(key, _with_names(key, frame), has_edges)
    names = [str(name) for name in frame.columns]
    columns = [column_values(frame.iloc[:, i]) for i in range(len(names))]
    id_texts = {
        i: [None if node is None else ids.text(node, as_in_a_file=True) for node in columns[i]]
        for i in _id_columns(_ID_COLUMNS.get(key, ENDS), names, columns, ids)
    }
    texts = [
        id_texts[i] if i in id_texts else [None if value is None else str(cell(value)) for value in column]
        for i, column in enumerate(columns)
    ]
    return arrow_file(names, [pa.array(column, pa.string()) for column in texts], origin or None)


def column_values(column: pd.Series | pd.Index) -> Column:
    values: Column = list(column.to_numpy()) if column.dtype == "float32" else column.tolist()
    return [None if missing else value for value, missing in zip(values, column.isna(), strict=True)]


def are_positions(labels: pd.Index) -> bool:
    """Reports whether labels are 0, 1, 2 …, which pandas gives to an axis that has none."""
    return labels.tolist() == list(range(len(labels)))


def _with_names(key: str, frame: pd.DataFrame) -> pd.DataFrame:
    """Names the columns that pandas has only numbered."""
    if key.endswith("edges") and frame.index.nlevels == 2:
        frame = frame.reset_index(allow_duplicates=True)
    if frame.columns.dtype.kind == "i":
        usual = ["id", "b", "demand"] if key == "nodes" else [*_ID_COLUMNS.get(key, ENDS), "length"]
        if len(frame.columns) > len(usual):
            other = ', or pass input_format="matrix"' if key == "edges" else ""
            raise ValueError(f"{key}: give the DataFrame's {len(frame.columns)} columns names, such as {usual}{other}")
        return frame.set_axis(usual[: len(frame.columns)], axis="columns")
    if key.endswith("edges") and frame.columns[:2].tolist() == ["level_0", "level_1"] and "source" not in frame:
        frame = frame.set_axis([*ENDS, *frame.columns[2:]], axis="columns")
    if key.endswith("edges") and len(frame.columns) == 3:
        return frame.rename(columns={0: "value"})  # as stack and size leave it
    return frame


def _with_index(key: str, frame: pd.DataFrame, has_edges: bool) -> pd.DataFrame:
    """Makes the index the first column, if it has a name or may hold the ids of nodes.

    Points that no edges refer to take their ids from any column that tells them apart, sooner than from row numbers.
    """

    def tells_apart(name: object, column: pd.Series) -> bool:
        values = column_values(column)
        return str(name).lower() not in _NODE_VALUES and _can_be_ids(values) and len(set(values)) == len(values)

    lacks_ids = key == "nodes" and "id" not in frame.columns
    if lacks_ids and not has_edges and are_positions(frame.index):
        lacks_ids = not any(tells_apart(name, column) for name, column in frame.items())
    return frame.reset_index(allow_duplicates=True) if lacks_ids or any(frame.index.names) else frame


def _can_be_ids(column: Column) -> bool:
    """Rules out fractions, booleans, lists and the like."""
    try:
        return all(x.is_integer() if isinstance(x, float) else not isinstance(x, bool) for x in set(column))
    except TypeError:  # a value is not hashable
        return False


def _id_columns(named: Sequence[str], names: Sequence[str], columns: Sequence[Column], ids: Ids) -> list[int]:
    """Returns the columns that may hold ids, the likeliest first.

    The order decides only the type with which an id comes back, if one column has it as 2 and another as "2".
    """
    if set(named) <= set(names):
        return [names.index(name) for name in named]
    possible = {i: set(column) - {None} for i, column in enumerate(columns) if _can_be_ids(column)}

    def shared(i: int) -> int:
        alike = (j for j in possible if j != i and set(map(type, possible[j])) & set(map(type, possible[i])))
        return ids.known(map(spell, possible[i])) + max((len(possible[i] & possible[j]) for j in alike), default=0)

    return sorted(possible, key=shared, reverse=True)


def _catalog(frame: pd.DataFrame) -> File:
    """Writes a catalog whose paths start at the working directory."""
    if any(frame.index.names):
        frame = frame.reset_index()
    names, columns = [str(name) for name in frame.columns], []
    for i, name in enumerate(names):
        convert = _path if name.lower() in ("edges", "nodes") else cell
        columns.append([convert(value) for value in column_values(frame.iloc[:, i])])
    return csv_file(names, zip(*columns, strict=True))


def _path(value: object) -> object:
    if value is None or value == "":
        return None
    if not isinstance(value, str | os.PathLike):
        raise ValueError(f"catalog: it lists paths, and not a {type(value).__name__}; graphs go to a generator")
    return str(Path(value).absolute())
