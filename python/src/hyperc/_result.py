"""A folder of results."""

from __future__ import annotations

import base64
import html
import json
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from . import _written
from ._files import TemporaryFolder
from ._ids import Ids
from ._program import call

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa
    import xarray as xr

    from ._study import StudyValue

MANIFEST_NAME = "manifest.json"
_SHOWN = 3  # figures in a notebook; the most important come first


class _Manifest(NamedTuple):
    inputs: dict[str, str]  # the paths of the stored files, by key
    progress: str
    complete: bool
    outdated: bool  # its tables are from a release that today's corrects
    realization: int | None  # of a trace


class _Interim(NamedTuple):
    """Tables of a run's journal that do not go to its own folder. They serve until that gets new ones."""

    folder: TemporaryFolder
    outdated: list[tuple[int, ...]]  # the states of the folder's own tables


class _Figures(dict[str, Path]):
    """The figures of a result, which say what there is if one is missing."""

    def __missing__(self, name: str) -> Path:
        raise KeyError(f"no figure {name!r} was drawn for this study; there are {', '.join(self) or 'none'}")


def _state(path: Path) -> tuple[int, ...]:
    stat = path.stat()
    return stat.st_ino, stat.st_size, stat.st_mtime_ns


def _table_states(folder: Path) -> list[tuple[int, ...]]:
    return [_state(path) for path in _written.tables(folder).values()]


class Result:
    """The folder of a run or a trace. It can stand wherever a path can.

    Each table is an attribute, and is read into a DataFrame when it is first asked for, and again once the folder has
    changed. In a folder with only CSV, a parameter whose values are texts of digits is read as numbers. As the last
    line of a notebook's cell, a Result shows its main figures.
    """

    path: Path
    notes: Sequence[str]
    """What the program has read from the input and what it has assumed, if this process has called it."""

    # The tables of a run
    realizations: pd.DataFrame
    summary: pd.DataFrame
    curves: pd.DataFrame
    cascade_sizes: pd.DataFrame
    cluster_sizes: pd.DataFrame
    wins: pd.DataFrame
    effects: pd.DataFrame
    node_summary: pd.DataFrame
    scaling: pd.DataFrame
    exponents: pd.DataFrame
    boundary: pd.DataFrame
    limits: pd.DataFrame
    # The tables of a trace, beside realizations and cluster_sizes
    nodes: pd.DataFrame
    edges: pd.DataFrame
    events: pd.DataFrame
    cascades: pd.DataFrame
    histories: pd.DataFrame
    states: pd.DataFrame

    def __init__(self, path: Path, ids: Ids, notes: Sequence[str] = (), owner: TemporaryFolder | None = None) -> None:
        """Use run, trace or load to get a Result."""
        self.path, self.notes, self._ids, self._owner = path.absolute(), notes, ids, owner
        self._frames: dict[str, tuple[tuple[int, ...], pd.DataFrame]] = {}  # each with the state of its file
        self._interim: _Interim | None = None
        self._manifest()

    def _manifest(self) -> _Manifest:
        try:
            manifest = json.loads((self.path / MANIFEST_NAME).read_bytes())
            is_ahead = self._tables_path != self.path and not manifest["complete"]  # the journal, of the manifest
            bound = "at least " if is_ahead else ""
            progress = f"{manifest['kind']}, {bound}{manifest['done']} of {manifest['total']} realizations"
            inputs = {file["key"]: file["path"] for file in manifest["inputs"]}
            outdated = manifest["format_version"] == 1
            return _Manifest(inputs, progress, bool(manifest["complete"]), outdated, manifest.get("realization"))
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise ValueError(f"{self.path} is no folder of results: cannot read its {MANIFEST_NAME}") from error

    @property
    def complete(self) -> bool:
        """Whether the tables hold the whole study."""
        return self._manifest().complete

    @property
    def study(self) -> dict[str, StudyValue]:
        """The study's keys with every default filled in, as run takes them. Files are given by the folder's copies."""
        from ._study import read

        return read(self.path, self._manifest().inputs)

    @property
    def _tables_path(self) -> Path:
        if self._interim is not None and self._interim.outdated == _table_states(self.path):
            return self._interim.folder.path
        return self.path

    @property
    def tables(self) -> list[str]:
        """The names of the tables that the folder has."""
        return sorted(_written.tables(self._tables_path))

    def table(self, name: str) -> pa.Table:
        """Returns a table as it is stored, for Polars and DuckDB. The ids of your own nodes are text there."""
        from ._tables import read

        if name not in self.tables:
            raise ValueError(self._lacks(name))
        file = self._file(name)
        _written.check_table(file)
        return read(file, bool(self._manifest().inputs))

    def to_xarray(self, name: str = "summary") -> xr.Dataset:
        """Returns a table with the scanned parameters as dimensions. It needs the package xarray.

        The legs are a dimension too, and so is what tells the rows of a leg apart, such as p_t in curves. Parameters
        that are fixed, or that follow from others, are coordinates. Where the table has no row, the values are NaN,
        of which there may be 10⁷ in all variables together.
        """
        if name not in self.tables:
            raise ValueError(self._lacks(name))
        try:
            from ._xarray import to_dataset
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError("to_xarray needs xarray: pip install xarray", name=error.name) from None
        return to_dataset(self._frame(name), name)

    @property
    def figures(self) -> dict[str, Path]:
        """The figures as PNG, with an SVG and a PDF beside each. They are drawn now, unless they are up to date."""
        paths = _written.figures(self.path)
        if not self.complete or not paths:
            try:
                call("report", [], str(self.path))
                paths = _written.figures(self.path)
            except (ValueError, RuntimeError):  # a read-only folder of an earlier release shows those that it has
                if not self._manifest().outdated or not (paths := sorted(self.path.glob("figures/*.png"))):
                    raise
        return _Figures({path.stem: path for path in paths})

    def _file(self, name: str) -> Path:
        return _written.tables(self._tables_path)[name]

    def _lacks(self, name: str) -> str:
        return f"{self.path} has no table {name!r}; it has {', '.join(self.tables) or 'none yet'}"

    if not TYPE_CHECKING:  # so that a type checker finds a misspelt table

        def __getattr__(self, name: str) -> pd.DataFrame:
            return self._frame(name)

    def _frame(self, name: str) -> pd.DataFrame:
        if name.startswith("_") or "path" not in vars(self):
            raise AttributeError(name)
        if name not in self.tables:
            raise AttributeError(self._lacks(name))
        from ._tables import to_frame

        state = _state(self._file(name))
        if name not in self._frames or self._frames[name][0] != state:
            table = self.table(name)
            self._frames[name] = state, to_frame(table, name, self._ids.with_those_of(self.path))
            if name == "states" and (study := self._study_of(table)):  # as start, it then names its trace
                origin = {"hyperc.study": study.decode(), "hyperc.realization": str(self._manifest().realization)}
                self._frames[name][1].attrs |= origin
        return self._frames[name][1]

    def _study_of(self, table: pa.Table) -> bytes | None:
        """Returns the study that has given a table. In CSV only the folder tells it, if that file is unedited."""
        if study := (table.schema.metadata or {}).get(b"hyperc.study"):
            return bytes(study)
        path = self.path / "study.yaml"
        return path.read_bytes() if path.exists() and not _written.is_edited(path, "study") else None

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *self.tables}

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        progress = self._manifest().progress if (self.path / MANIFEST_NAME).exists() else "results that are gone"
        return f"<hyperc {progress}, in {self.path}; tables: {', '.join(self.tables)}>"

    def _repr_html_(self) -> str:
        lines = [f"<p><code>{html.escape(repr(self))}</code></p>"]
        try:
            figures = self.figures
        except (OSError, RuntimeError, ValueError) as error:  # the folder may be read-only
            return f"{lines[0]}<p>The figures cannot be drawn: {html.escape(str(error))}</p>"
        for name, path in list(figures.items())[:_SHOWN]:
            picture = path.read_bytes()
            width = int.from_bytes(picture[16:20], "big") // 2  # from the PNG's header
            source = "data:image/png;base64," + base64.b64encode(picture).decode()
            lines.append(f'<img alt="{html.escape(name)}" width="{width}" style="max-width:100%" src="{source}">')
        return "\n".join(lines)


def opened(folder: Path) -> Result:
    """Returns a folder's results. If its tables are missing, behind its journal or outdated, the program makes them."""
    result = Result(folder, Ids.load(folder))
    manifest, stored = result._manifest(), _table_states(folder)
    is_current = manifest.complete and not manifest.outdated and not _written.lacks_table(folder)
    if is_current or not (folder / "journal").is_dir():
        return result
    if not (manifest.outdated and manifest.complete):  # someone may have cited those tables, so they stay as they are
        with suppress(ValueError, RuntimeError):  # the folder is in use, or read-only
            call("tables", [], str(folder))
            return result
    interim = TemporaryFolder()
    try:
        remarks = call("tables", [f"--output={interim.path}"], str(folder)).warnings
        result._interim = _Interim(interim, stored)
    except (ValueError, RuntimeError) as error:
        remarks = [f"cannot make tables from the journal: {error}"]
    for remark in remarks:
        warnings.warn(remark, stacklevel=3)
    return result
