"""Reads a folder's tables, in whichever format it has them."""

from __future__ import annotations

import csv
import numbers
import re
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute
import pyarrow.csv
import pyarrow.feather
import pyarrow.parquet

from ._ids import Ids

# The columns that hold ids, by table.
_ID_COLUMNS = {
    "realizations": ["winner"],
    "wins": ["node"],
    "effects": ["node", "other"],
    "node_summary": ["node"],
    "nodes": ["id", "start_supplier"],
    "edges": ["source", "target"],
    "events": ["agent", "old_supplier", "new_supplier"],
    "histories": ["supplier"],
    "states": ["agent", "supplier", "via"],
}

# In CSV, an apostrophe keeps a spreadsheet from taking text for a formula.
_GUARDED = r"^'('*[-=+@\t\r])"


def read(path: Path, has_inputs: bool) -> pa.Table:
    """Returns a table as the program has written it. has_inputs says that ids are from files, and so are text."""
    if path.suffix == ".parquet":
        with pyarrow.parquet.ParquetFile(path) as file:
            return file.read()
    if path.suffix == ".arrow":
        return pyarrow.feather.read_table(path, memory_map=False)
    with path.open(encoding="utf-8", newline="") as lines:
        header = next(csv.reader(lines))
    texts = [name for name in header if name == "name" or name.endswith("_name")]
    if "scenario" in header and "\nscenarios:" in path.with_name("study.yaml").read_text(encoding="utf-8"):
        texts.append("scenario")  # in any other study, that is a column of the user's
    if has_inputs:
        texts += _ID_COLUMNS.get(path.stem, [])
    table = pyarrow.csv.read_csv(
        path,
        parse_options=pyarrow.csv.ParseOptions(newlines_in_values=True),
        convert_options=pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(texts, pa.string()), null_values=[""], strings_can_be_null=True
        ),
    )
    for i, field in enumerate(table.schema):
        if pa.types.is_null(field.type):
            table = table.set_column(i, field.name, table[i].cast(pa.float64()))
        elif pa.types.is_string(field.type):
            table = table.set_column(i, field.name, pyarrow.compute.replace_substring_regex(table[i], _GUARDED, r"\1"))
    return table.rename_columns([re.sub(_GUARDED, r"\1", name) for name in header])


def to_frame(table: pa.Table, name: str, ids: Ids) -> pd.DataFrame:
    """Returns a table with the ids that the user has given."""
    frame: pd.DataFrame = table.to_pandas()
    for column in _ID_COLUMNS.get(name, []):
        if column not in frame.columns:
            continue
        if pa.types.is_integer(table[column].type) and table[column].null_count > 0:
            frame[column] = frame[column].astype("Int64")
        elif pa.types.is_string(table[column].type) and ids:
            frame[column] = _nodes(frame[column], ids)
    return frame


def _nodes(texts: pd.Series, ids: Ids) -> pd.Series:
    codes, distinct = texts.factorize()
    nodes = pd.Series([ids.node(text) for text in distinct], dtype=object)
    if len({type(node) for node in nodes}) == 1 and isinstance(nodes[0], numbers.Real):
        nodes = nodes.infer_objects()
    if nodes.dtype.kind == "i" and (codes < 0).any():
        nodes = nodes.astype("Int64")
    return nodes.reindex(codes).reset_index(drop=True)  # the code of null is −1, which is no label
