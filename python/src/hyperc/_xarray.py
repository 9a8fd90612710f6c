"""Turns a flat table into arrays, with a dimension for each column that tells its rows apart."""

from __future__ import annotations

import math

import numpy as np
import numpy.typing as npt
import pandas as pd
import xarray as xr

# The column that tells apart the rows of one point and leg, by table.
_ROW_COLUMNS = {
    "realizations": "realization",
    "curves": "p_t",
    "cascade_sizes": "size_min",
    "cluster_sizes": "size_min",
    "wins": "node",
    "node_summary": "node",
    "effects": "quantity",
    "exponents": "quantity",
    "limits": "quantity",
}
_LAST_OF_POINT = "leg"  # the parameters stand before it, with approximate, seed and direction
_MOST_EMPTY_CELLS = 10**7  # of all variables together, which is 80 MB


def to_dataset(frame: pd.DataFrame, name: str) -> xr.Dataset:
    columns = list(frame.columns)
    if "approximate" not in columns:
        raise ValueError(f"the table {name} has no parameters that could be dimensions; use it as a DataFrame")
    if frame.empty:
        raise ValueError(f"the table {name} has no rows")
    of_row = [_ROW_COLUMNS[name]] if name in _ROW_COLUMNS else []
    of_point = [column for column in columns[: columns.index(_LAST_OF_POINT) + 1] if column not in of_row]
    codes = pd.DataFrame({column: _codes(frame[column]) for column in of_point + of_row})
    if codes.duplicated().any():
        raise ValueError(f"the parameters do not tell the rows of {name} apart; use it as a DataFrame")
    # A drawn parameter follows from the realization. If a scanned one follows from the winner, that is chance.
    drawing = of_row if name == "realizations" else []
    partial = [column for column in of_point if frame[column].hasnans]
    dimensions = [column for column in _dimensions(codes, of_point, drawing, partial) if column in of_point] + of_row
    shape = [int(codes[dimension].max()) + 1 for dimension in dimensions]
    variables = [column for column in columns if column not in codes]
    if (math.prod(shape) - len(frame)) * len(variables) > _MOST_EMPTY_CELLS:
        sizes = ", ".join(f"{size} values of {dimension}" for dimension, size in zip(dimensions, shape, strict=True))
        raise ValueError(
            f"the {len(frame)} rows of {name} are no grid of {sizes}, and would leave more than the limit of "
            f"{_MOST_EMPTY_CELLS:,} cells empty; use it as a DataFrame"
        )

    def over(column: str, along: list[str]) -> xr.Variable:
        """Returns a column that depends on no other dimensions than these, with NaN where the table has no row."""
        sizes = [shape[dimensions.index(dimension)] for dimension in along]
        cells = np.ravel_multi_index([codes[dimension] for dimension in along], sizes) if along else 0
        values = frame[column].set_axis(np.broadcast_to(cells, len(frame)))
        filled = values[~values.index.duplicated()].reindex(range(math.prod(sizes)))
        return xr.Variable(along, filled.to_numpy().reshape(sizes))

    coordinates = {dimension: over(dimension, [dimension]) for dimension in dimensions}
    for column in codes.columns.difference(dimensions, sort=False):
        coordinates[column] = over(column, _deciding(codes, dimensions, column))
    return xr.Dataset({column: over(column, dimensions) for column in variables}, coordinates)


def _codes(column: pd.Series) -> npt.NDArray[np.intp]:
    """Numbers the values of a column from 0: numbers by size, and others as they come."""
    return pd.factorize(column, sort=pd.api.types.is_numeric_dtype(column), use_na_sentinel=False)[0]


def _dimensions(codes: pd.DataFrame, of_point: list[str], drawing: list[str], partial: list[str]) -> list[str]:
    """Leaves out each column that follows from the others, as one does that is fixed, drawn or tied to another.

    It tries those with the most values first, and of those the later. The legs keep a dimension even if there is one.
    The partial columns are null where they do not apply, which must not stand in for the choice that they belong to.
    """
    kept = of_point + drawing
    for column in sorted(of_point, key=lambda column: (codes[column].max(), of_point.index(column)), reverse=True):
        rest = [other for other in kept if other != column]
        telling = rest if column in partial else [other for other in rest if other not in partial]
        if ("leg" in rest or "direction" in rest) and _follows(codes, column, telling):
            kept = rest
    return kept


def _deciding(codes: pd.DataFrame, dimensions: list[str], column: str) -> list[str]:
    """Returns the dimensions from which a column follows."""
    kept = dimensions
    for dimension in reversed(dimensions):
        if _follows(codes, column, rest := [other for other in kept if other != dimension]):
            kept = rest
    return kept


def _follows(codes: pd.DataFrame, column: str, others: list[str]) -> bool:
    return len(codes.drop_duplicates([*others, column])) == (len(codes.drop_duplicates(others)) if others else 1)
