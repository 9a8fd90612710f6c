"""Tells matrices from tables of edges, and lists their edges, so that the program has nothing to guess."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd
import pyarrow as pa

from ._files import File, arrow_file
from ._frames import ENDS, are_positions
from ._ids import Ids
from ._types import SparseMatrix

# A table of edges may have names on both axes too, as a pivot has.
_COLUMNS_OF_EDGES = {"source", "src", "from", "u", "origin", "length", "distance", "weight"}


class Matrix(NamedTuple):
    """The nodes of a matrix, and its cells row by row, with both ends as indices of nodes."""

    nodes: Sequence[Hashable]
    sources: npt.NDArray[np.intp]
    targets: npt.NDArray[np.intp]
    lengths: npt.NDArray[np.float64]

    def file(self, ids: Ids) -> File:
        """Writes a table of edges. A loop at each node comes first, to keep their order and the isolated ones."""
        cells = pd.DataFrame(np.sort([self.sources, self.targets], axis=0).T).assign(length=self.lengths)
        has_length = (self.lengths != 0) & (self.lengths != np.inf) & ~np.isnan(self.lengths)
        is_edge = has_length & (self.sources != self.targets) & ~cells.duplicated().to_numpy()
        loops, texts = np.arange(len(self.nodes)), pa.array([ids.text(node) for node in self.nodes], pa.string())
        ends = [texts.take(pa.array(np.concatenate([loops, end[is_edge]]))) for end in (self.sources, self.targets)]
        lengths = pa.array(np.concatenate([np.zeros(len(loops)), self.lengths[is_edge]]))
        return arrow_file([*ENDS, "length"], [*ends, lengths])


def from_sparse(key: str, sparse: SparseMatrix) -> Matrix:
    if len(sparse.shape) != 2 or sparse.shape[0] != sparse.shape[1]:
        raise ValueError(f"{key}: a sparse matrix must be square, and this one has the shape {sparse.shape}")
    cells = sparse.tocoo(copy=True)
    cells.sum_duplicates()
    if cells.data.dtype.kind not in "iufb":
        raise ValueError(f"{key}: the cells of a matrix must be real numbers, and not {cells.data.dtype}")
    order = np.lexsort([cells.col, cells.row])
    return Matrix(range(sparse.shape[0]), cells.row[order], cells.col[order], cells.data[order].astype(np.float64))


def from_frame(key: str, frame: pd.DataFrame) -> Matrix:
    """Takes the labels on both sides for the nodes."""
    if frame.columns.nlevels == 2 and len(frame.columns.unique(0)) == 1:  # as pivot_table leaves it
        frame = frame.droplevel(0, axis="columns")
    if frame.index.has_duplicates or frame.columns.has_duplicates:
        raise ValueError(f"{key}: a matrix must have each label once on a side")
    is_unlabelled = are_positions(frame.index) and are_positions(frame.columns) and frame.columns.name is None
    if is_unlabelled and frame.shape[0] != frame.shape[1]:
        raise ValueError(f"{key}: a matrix between two sets of nodes needs labels that tell them apart")
    if frame.size and frame.index[-1] == frame.columns[-1] in ("All", "Total"):
        raise ValueError(f"{key}: {frame.index[-1]!r} looks like the label of totals; drop that row and column")
    labels = [*frame.index.tolist(), *frame.columns.tolist()]
    if any(isinstance(label, str) for label in labels[len(frame) :]):  # read_csv leaves those above as text
        by_text = {str(label): label for label in labels[: len(frame)]}
        labels[len(frame) :] = [by_text.get(label, label) for label in labels[len(frame) :]]
    index = {node: i for i, node in enumerate(dict.fromkeys(labels))}
    nodes = np.array([index[label] for label in labels], dtype=np.intp)
    try:
        cells = frame.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{key}: the cells of a matrix must be numbers: {error}") from None
    rows, columns = np.nonzero(cells)
    return Matrix(list(index), nodes[rows], nodes[len(frame) + columns], cells[rows, columns])


def _holds_numbers(frame: pd.DataFrame) -> bool:
    return all(dtype.kind in "iufb" for dtype in frame.dtypes)


def with_row_labels(frame: pd.DataFrame) -> pd.DataFrame:
    """Labels the rows of a matrix that pandas has only numbered, by its first column or else as its columns."""
    if frame.index.name or not are_positions(frame.index) or frame.columns.inferred_type != "string":
        return frame
    if frame.shape[0] == frame.shape[1] and frame.dtypes.iloc[0].kind in "iufb":
        return frame.set_axis(frame.columns)
    return frame.set_index(frame.columns[0])


def frame_of_numbers(rows: Sequence[Iterable[object]]) -> pd.DataFrame | None:
    """Returns lists as a DataFrame, if they hold nothing but numbers."""
    for row in rows:
        is_numeric = isinstance(row, np.ndarray) and row.ndim == 1 and row.dtype.kind in "iufb"
        if not is_numeric and not all(isinstance(cell, numbers.Real | np.bool_ | None) for cell in row):
            return None
    return pd.DataFrame(np.array(rows, dtype=float))


def is_matrix(frame: pd.DataFrame) -> bool:
    """Reports whether a DataFrame of numbers is a pivot, or has the same labels on both sides."""
    if not _holds_numbers(frame):
        return False
    if frame.index.name is not None and frame.columns.names[-1] is not None:
        return not (_COLUMNS_OF_EDGES & set(frame.columns) - set(frame.index))
    if frame.shape[0] != frame.shape[1] or set(map(str, frame.index)) != set(map(str, frame.columns)):
        return False
    if len(frame) > 3 or not are_positions(frame.columns):
        return True
    # Two or three rows may be edges. Three with nothing on the diagonal cannot, since the last would have no length.
    cells = frame.astype(float).replace(np.inf, 0).fillna(0).to_numpy()
    return not cells.diagonal().any() and (len(frame) == 3 or np.array_equal(cells, cells.T))


def may_be_matrix(frame: pd.DataFrame) -> bool:
    """Reports whether a DataFrame that is_matrix takes for edges looks like a matrix all the same."""
    if frame.columns.dtype.kind != "i" or frame.shape[1] > 3 or not _holds_numbers(frame):
        return False
    cells = frame.astype(float).to_numpy()
    has_labels = not are_positions(frame.columns) or frame.index.dtype.kind != "i" or frame.index.name is not None
    if has_labels or (cells[:, :2] % 1 > 0).any():
        return True
    return cells.shape == (3, 3) and (np.array_equal(cells, cells.T) or bool(np.isin(cells, [0, 1]).all()))
