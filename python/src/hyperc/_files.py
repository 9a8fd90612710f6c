"""The files that the package writes, and folders that live as long as an object."""

from __future__ import annotations

import atexit
import csv
import io
import os
import secrets
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, NoReturn

from ._flags import native

if TYPE_CHECKING:
    import pyarrow as pa


class File(NamedTuple):
    suffix: str
    data: bytes


def csv_file(header: Sequence[str], rows: Iterable[Iterable[object]]) -> File:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)
    return File(".csv", text.getvalue().encode())


def arrow_file(
    names: Sequence[str], columns: Sequence[pa.StringArray | pa.DoubleArray], notes: dict[str, str] | None = None
) -> File:
    """Unlike CSV, this leaves no doubt that the names are names."""
    import pyarrow as pa

    table = pa.Table.from_arrays(columns, names=list(names), metadata=notes)
    sink = pa.BufferOutputStream()
    with pa.ipc.new_file(sink, table.schema) as writer:
        writer.write_table(table)
    return File(".arrow", sink.getvalue().to_pybytes())


def cell(value: object) -> object:
    """Returns a number, None, or else one line of text."""
    if type(value) in (int, float) or value is None:
        return value
    if getattr(value, "size", None) == 1 and hasattr(value, "flat"):
        value = value.flat[0]  # an array of one number
    value = native(value)
    if type(value) in (int, float):
        return value
    text = str(value)
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def write_whole(path: Path, data: bytes) -> None:
    draft = path.with_name(f".{path.name}.draft")
    draft.write_bytes(data)
    draft.replace(path)


# The temporary folders that may exist, each with the id of the process that has made it.
_temporary: dict[Path, int] = {}


def _remove(path: Path) -> None:
    if _temporary.get(path) == os.getpid():
        shutil.rmtree(path, ignore_errors=True)
        _temporary.pop(path, None)


@atexit.register
def remove_temporary_folders() -> None:
    for path in list(_temporary):
        _remove(path)


class TemporaryFolder:
    """A folder that is removed with the last reference to this object, or when Python exits."""

    def __init__(self) -> None:
        # It is on record before it exists, so that no signal comes between the two.
        self.path = Path(tempfile.gettempdir(), f"hyperc-{secrets.token_hex(8)}")
        _temporary[self.path] = os.getpid()
        self.path.mkdir(mode=0o700)
        weakref.finalize(self, _remove, self.path)

    def remove(self) -> None:
        _remove(self.path)

    def hold(self, files: Mapping[str, File]) -> TemporaryFolder:
        """Writes each file under the name of its key."""
        for key, file in files.items():
            (self.path / (key + file.suffix)).write_bytes(file.data)
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a result in a temporary folder cannot be pickled; give the call an output, or take its tables")
