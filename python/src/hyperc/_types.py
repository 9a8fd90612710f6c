"""What the arguments may be."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Protocol, SupportsFloat, TypeAlias, runtime_checkable

if TYPE_CHECKING:
    import numpy as np
    import numpy.typing as npt
    import pandas as pd


@runtime_checkable
class Graph(Protocol):
    """A NetworkX graph of any class. The package itself does not need NetworkX."""

    def is_directed(self) -> bool: ...

    @property
    def nodes(self) -> Callable[..., Iterable[tuple[Hashable, Mapping[str, object]]]]: ...

    @property
    def edges(self) -> Callable[..., Iterable[tuple[Hashable, Hashable, Mapping[str, object]]]]: ...


class IGraphElement(Protocol):
    def attributes(self) -> Mapping[str, object]: ...


@runtime_checkable
class IGraph(Protocol):
    """A graph of igraph, which the package does not need either."""

    def get_edgelist(self) -> list[tuple[int, int]]: ...

    @property
    def vs(self) -> Iterable[IGraphElement]: ...

    @property
    def es(self) -> Iterable[IGraphElement]: ...


class SparseCells(Protocol):
    row: npt.NDArray[np.intp]
    col: npt.NDArray[np.intp]
    data: npt.NDArray[np.generic]

    def sum_duplicates(self) -> None: ...


@runtime_checkable
class SparseMatrix(Protocol):
    """A matrix or an array of scipy.sparse, in any of its formats."""

    def tocoo(self, copy: bool) -> SparseCells: ...

    @property
    def shape(self) -> tuple[int, ...]: ...


@runtime_checkable
class ArrowFrame(Protocol):
    """A DataFrame of Polars, or a Table of pyarrow."""

    def to_pandas(self) -> pd.DataFrame: ...


PathLike: TypeAlias = str | os.PathLike[str]
Scalar: TypeAlias = str | SupportsFloat
Network: TypeAlias = "Graph | IGraph | SparseMatrix | pd.DataFrame | ArrowFrame | Iterable[Iterable[Hashable]]"
Value: TypeAlias = "Scalar | PathLike | Network | Mapping[str, Value] | Iterable[Value] | None"
Generator: TypeAlias = "Callable[..., Network | tuple[Network, pd.DataFrame]]"
Grid: TypeAlias = Mapping[str, Scalar | Iterable[Scalar]]
