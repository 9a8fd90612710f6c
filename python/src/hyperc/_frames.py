"""Turns DataFrames into files for the program."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ._files import File, cell, csv_file
from ._ids import Ids, spell
from ._types import ArrowFrame

if TYPE_CHECKING:
    import pandas as pd

ENDS = ["source", "target"]
# The columns that hold ids by their very name. Others the program finds by their contents.
_ID_COLUMNS = {"nodes": ["id"], "start": ["agent", "supplier"]}
_NODE_VALUES = ["b", "demand", "slope", "x", "y"]

Column = list[object]


def as_table(value: object) -> pd.DataFrame | None:
    """Returns a table of any library as pandas has it."""
    if "pandas" in sys.modules:  # otherwise it is no DataFrame, and importing takes long
        import pandas as pd

        if isinstance(value, pd.DataFrame):
            return value
    if isinstance(value, ArrowFrame) and hasattr(value, "columns"):
        return value.to_pandas()
    return None


def as_frame(value: object) -> pd.DataFrame | None:
    """Is like as_table, and takes a square array too."""
    if (frame := as_table(value)) is not None:
        return frame
    if "numpy" in sys.modules:
        import numpy as np

        if isinstance(value, np.ndarray) and value.ndim == 2 and len(value) == value.shape[1]:
            import pandas as pd

            # Two or three rows may also be edges.
            return pd.DataFrame(value) if len(value) > 3 or np.array_equal(value, value.T) else None
    return None


def frame_file(key: str, frame: pd.DataFrame, ids: Ids) -> File:
    if key == "catalog":
        return _catalog(frame)
    if key == "edges" and _is_matrix(frame):
        labels = [ids.text(node) for node in frame.columns]
        rows = zip(frame.index, frame.astype(float).fillna(0).to_numpy().tolist(), strict=True)
        return csv_file(["", *labels], ([ids.text(node), *row] for node, row in rows))
    frame = _with_index(key, _with_names(key, frame), ids)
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
    return _arrow_file(names, texts)


def _arrow_file(names: Sequence[str], columns: Sequence[Sequence[str | None]]) -> File:
    """Unlike CSV, this leaves no doubt that the names are names."""
    import pyarrow as pa

    table = pa.Table.from_arrays([pa.array(column, pa.string()) for column in columns], names=list(names))
    sink = pa.BufferOutputStream()
    with pa.ipc.new_file(sink, table.schema) as writer:
        writer.write_table(table)
    return File(".arrow", sink.getvalue().to_pybytes())


def column_values(column: pd.Series | pd.Index) -> Column:
    values: Column = list(column.to_numpy()) if column.dtype == "float32" else column.tolist()
    return [None if missing else value for value, missing in zip(values, column.isna(), strict=True)]


def _is_matrix(frame: pd.DataFrame) -> bool:
    """Tells a matrix by having the same labels on both sides. A few rows of numbered columns are edges."""
    size = len(frame.index)
    if size != len(frame.columns) or set(frame.index) != set(frame.columns):
        return False
    if size <= 3 and frame.columns.dtype.kind == "i" and frame.to_numpy().diagonal().any():
        return False
    return all(dtype.kind in "iufb" for dtype in frame.dtypes)


def _with_names(key: str, frame: pd.DataFrame) -> pd.DataFrame:
    """Names the columns that pandas has only numbered."""
    if key.endswith("edges") and frame.index.nlevels == 2:
        frame = frame.reset_index(allow_duplicates=True)
    if frame.columns.dtype.kind == "i":
        usual = ["id", "b", "demand"] if key == "nodes" else [*_ID_COLUMNS.get(key, ENDS), "length"]
        if len(frame.columns) > len(usual):
            raise ValueError(f"{key}: give the DataFrame's {len(frame.columns)} columns names, such as {usual}")
        return frame.set_axis(usual[: len(frame.columns)], axis="columns")
    if key.endswith("edges") and len(frame.columns) == 3:
        return frame.rename(columns={0: "value"})  # as stack and size leave it
    return frame


def _with_index(key: str, frame: pd.DataFrame, ids: Ids) -> pd.DataFrame:
    """Makes the index a column, if it has a name or holds the ids of nodes."""

    def may_hold_ids(name: object, column: pd.Series) -> bool:
        if str(name).lower() in _NODE_VALUES or not _can_be_ids(values := column_values(column)):
            return False
        return len(set(values)) == len(values) and (not ids or 2 * ids.known(map(spell, values)) > len(values))

    counts_rows = frame.index.dtype.kind == "i" and frame.index.tolist() == list(range(len(frame)))
    lacks_ids = key == "nodes" and "id" not in frame.columns
    if lacks_ids and counts_rows:
        lacks_ids = not any(may_hold_ids(name, column) for name, column in frame.items())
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
