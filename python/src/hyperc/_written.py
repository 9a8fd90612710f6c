"""Tells the files that the program has written to a folder from those of the user."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path

_NAME, _VERSION = "written.json", 1
FORMATS = ["parquet", "arrow", "csv"]  # the first that a folder has a table in is read


def _listed(folder: Path, role: str) -> dict[Path, set[str]] | None:
    """Returns the files of a role with their checksums, or None for the folder of an earlier release."""
    try:
        stored = json.loads((folder / _NAME).read_bytes())
        if stored["format_version"] != _VERSION:
            raise ValueError(f"it has version {stored['format_version']}, and this package reads {_VERSION}")
        files: dict[Path, set[str]] = {}
        for file in stored["files"]:
            if file["role"] == role:
                files.setdefault(folder / file["path"], set()).add(file["sha256"])
        return files
    except FileNotFoundError:
        return None
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"cannot read {folder / _NAME}: {error}") from None


def tables(folder: Path) -> dict[str, Path]:
    """Returns the file of each table."""
    paths = list(_listed(folder, "table") or [])
    if not paths and not (folder / _NAME).exists():
        # An earlier release wrote all its tables in each format, and always realizations.
        first = next((suffix for suffix in FORMATS if (folder / f"realizations.{suffix}").exists()), None)
        paths = list(folder.glob(f"[a-z]*.{first}"))
    return {
        path.stem: path for suffix in reversed(FORMATS) for path in paths if path.suffix[1:] == suffix and path.exists()
    }


def lacks_table(folder: Path) -> bool:
    paths = _listed(folder, "table")
    return not paths or not all(path.exists() for path in paths)


def is_edited(path: Path, role: str) -> bool:
    """Reports whether a file is known not to be as the program wrote it."""
    if (listed := _listed(path.parent, role)) is None or "" in listed.get(path, ()):
        return False  # an earlier release has left no checksum
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest() not in listed.get(path, ())


def check_table(path: Path) -> None:
    """Refuses a file that stands in the place of a table."""
    if is_edited(path, "table"):
        raise ValueError(f"{path} is not as hyperc wrote it; rename or move it, and load makes the table of a run anew")


def figures(folder: Path) -> list[Path]:
    """Returns the PNG files of the report in their order, or none if one is missing. They go when a table changes."""
    paths = [path for path in _listed(folder, "report") or [] if path.suffix == ".png"]
    return paths if all(path.exists() for path in paths) else []
