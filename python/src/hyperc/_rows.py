"""Writes the rows of points and of scenarios as JSON, in which numbers stay numbers and text stays text."""

from __future__ import annotations

import json
import math
from collections.abc import Hashable, Iterable, Mapping

from ._files import File, cell
from ._flags import listed
from ._frames import as_table, column_values
from ._ids import Ids

Row = Mapping[object, object]


def points_file(points: object) -> File:
    return _json_file(
        {str(name): _json_value("points", name, value) for name, value in row.items()}
        for row in _rows("points", points)
    )


def scenarios_file(scenarios: object, ids: Ids) -> File:
    """Writes the nodes as the network's ids have them. It adds nothing to those, since a scenario makes no node."""
    ids = ids.copy()

    def convert(name: object, value: object) -> object:
        if str(name).lower() not in ("node", "other"):
            return _json_value("scenarios", name, value)
        if not isinstance(value, Hashable):
            raise ValueError(f"scenarios: {name} takes one id in a row, and not a {type(value).__name__}")
        return None if _is_missing(value) else ids.text(value, as_in_a_file=True)

    rows = _rows("scenarios", scenarios)
    return _json_file({str(name): convert(name, value) for name, value in row.items()} for row in rows)


def _is_missing(value: object) -> bool:
    return value is None or type(value).__name__ == "NAType" or value != value or (isinstance(value, str) and not value)


def _json_file(rows: Iterable[Mapping[str, object]]) -> File:
    return File(".json", ("[" + ",\n".join(json.dumps(row, ensure_ascii=False) for row in rows) + "]").encode())


def _rows(key: str, table: object) -> list[Row]:
    frame = as_table(table)
    if frame is not None:
        frame = frame.reset_index() if any(frame.index.names) else frame
        if frame.columns.has_duplicates:
            repeated = frame.columns[frame.columns.duplicated()][0]
            raise ValueError(f"{key}: the DataFrame has the column {repeated} twice")
        table = {name: column_values(column) for name, column in frame.items()}
    if isinstance(table, Mapping):
        columns = {name: listed(values) for name, values in table.items()}
        if len({len(values) for values in columns.values()}) > 1:
            lengths = ", ".join(f"{name} has {len(values)}" for name, values in columns.items())
            raise ValueError(f"{key}: all columns need the same number of values, but {lengths}")
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    items = list(table) if isinstance(table, Iterable) else [table]
    rows = [item for item in items if isinstance(item, Mapping)]
    if len(rows) < len(items):
        forms = "a path, a DataFrame, a dict of columns or a list of dicts"
        if key == "scenarios":
            forms = f'either "each-edge" or "each-node", or {forms}'
        noun = "parameter" if key == "points" else "column"
        raise ValueError(f"{key} takes {forms}, so that each value has the name of its {noun}")
    return rows


def _json_value(key: str, name: object, value: object) -> object:
    if len(listed(value)) != 1:
        remedy = "to scan it, make it an argument of its own" if key == "points" else "give each a row of its own"
        raise ValueError(f"{key}: {name} takes one value in a row; {remedy}")
    value = cell(listed(value)[0])
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
