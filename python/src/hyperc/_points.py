"""Writes the rows of points as JSON, in which numbers stay numbers and text stays text."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping

from ._files import File, cell
from ._flags import listed
from ._frames import as_table, column_values

_FORMS = "points takes a path, a DataFrame, a dict of columns or a list of dicts"


def points_file(points: object) -> File:
    rows = [{str(name): _json_value(name, value) for name, value in row.items()} for row in _rows(points)]
    lines = (json.dumps(row, ensure_ascii=False) for row in rows)
    return File(".json", ("[" + ",\n".join(lines) + "]").encode())


def _rows(points: object) -> list[Mapping[object, object]]:
    frame = as_table(points)
    if frame is not None:
        frame = frame.reset_index() if any(frame.index.names) else frame
        if frame.columns.has_duplicates:
            repeated = frame.columns[frame.columns.duplicated()][0]
            raise ValueError(f"points: the DataFrame has the column {repeated} twice")
        points = {name: column_values(column) for name, column in frame.items()}
    if isinstance(points, Mapping):
        columns = {name: listed(values) for name, values in points.items()}
        if len({len(values) for values in columns.values()}) > 1:
            lengths = ", ".join(f"{name} has {len(values)}" for name, values in columns.items())
            raise ValueError(f"points: all columns need the same number of values, but {lengths}")
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    items = list(points) if isinstance(points, Iterable) else [points]
    rows = [item for item in items if isinstance(item, Mapping)]
    if len(rows) < len(items):
        raise ValueError(f"{_FORMS}, so that each value has the name of its parameter")
    return rows


def _json_value(name: object, value: object) -> object:
    if len(listed(value)) != 1:
        raise ValueError(f"points: {name} takes one value in a row; to scan it, make it an argument of its own")
    value = cell(listed(value)[0])
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
