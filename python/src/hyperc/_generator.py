"""Calls a generator for each realization, and writes its networks as a catalog."""

from __future__ import annotations

import csv
import hashlib
import inspect
import itertools
import json
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ._files import File, TemporaryFolder, csv_file, write_whole
from ._flags import listed, native, number
from ._frames import as_table
from ._ids import Ids
from ._inputs import Inputs
from ._program import progress_bar
from ._types import Generator, Grid

CATALOG_NAME = "catalog.csv"
MARK_NAME = "generator.json"  # says that a generator has written the folder, and from version 3 which catalog
_VERSION = 3

Params = Mapping[str, object]


@dataclass(frozen=True)
class Draws:
    """The keys of a study that decide which networks there are."""

    realizations: int
    seed: int
    paired: bool


class Networks:
    """The folder of a generator's networks.

    Every call makes them all again. The program then compares them with those of its results.
    """

    def __init__(self, folder: Path, generator: Generator, grid: Grid | None, input_format: object = None) -> None:
        if not callable(generator):
            raise ValueError("generator must be a function that returns a network; one network goes to edges")
        _check_folder(folder)
        self.folder, self.ids = folder, Ids.load(folder)
        self.warnings: list[str] = []  # about the first network that has any
        self._generator, self._groups, self._input_format = generator, _groups(grid), input_format
        self._takes_keyword = _has_seed_keyword(generator)
        self._sample: dict[int, dict[str, File]] = {}  # the first group's first network, by its seed
        self._names: dict[bytes, str] = {}  # of the files of this call, by the hash of their bytes
        self._created: list[Path] = []  # those of them that were not there before

    def write_sample(self, folder: TemporaryFolder, draws: Draws) -> Path:
        """Writes a catalog of the first network alone, against which the program can check a study.

        It has groups of two sizes. The checked study then has a count of realizations only if it was given one.
        """
        params = self._groups[0]
        seed = _seed(draws, params, 0)
        files = self._sample[seed] = self._call(params, seed)
        names = {key: key + file.suffix for key, file in files.items()}
        rows = ([names["edges"], names.get("nodes"), *map(_cell, params.values()), group] for group in (0, 1, 1))
        folder.hold({**files, "catalog": csv_file(["edges", "nodes", *params, "sample group"], rows)})
        return folder.path / CATALOG_NAME

    def write(self, draws: Draws, progress: bool | None) -> Path:
        """Makes the networks, and then their catalog. It replaces no other file."""
        rows: list[list[object]] = []
        self.folder.mkdir(parents=True, exist_ok=True)
        self._mark()
        with progress_bar("networks", progress) as show:
            for params, realization in itertools.product(self._groups, range(draws.realizations)):
                show(len(rows), len(self._groups) * draws.realizations)
                seed = _seed(draws, params, realization)
                files = (self._sample.pop(seed, None) if not rows else None) or self._call(params, seed)
                stem = f"{_hash(draws.seed, draws.paired, params).hex()[:12]}/{realization}"
                nodes = self._store(f"{stem}-nodes", files["nodes"]) if "nodes" in files else ""
                rows.append([self._store(stem, files["edges"]), nodes, *map(_cell, params.values())])
            show(len(rows), len(rows))
        self.ids.save(self.folder)
        self._write_catalog(csv_file(["edges", "nodes", *self._groups[0]], rows).data)
        return self.folder / CATALOG_NAME

    def restore(self, in_use: bytes) -> None:
        """Goes back to an earlier catalog, after the program has refused this one."""
        self._write_catalog(in_use)
        for path in self._created:
            path.unlink(missing_ok=True)

    def _mark(self, *coming: bytes) -> None:
        """Notes the checksums of the present catalog and of one that is about to replace it."""
        _check_folder(self.folder)
        present = [path.read_bytes() for path in self.folder.glob(CATALOG_NAME)]
        checksums = [hashlib.sha256(catalog).hexdigest() for catalog in [*present, *coming]]
        write_whole(self.folder / MARK_NAME, json.dumps({"version": _VERSION, "catalogs": checksums}).encode())

    def _write_catalog(self, catalog: bytes) -> None:
        self._mark(catalog)
        write_whole(self.folder / CATALOG_NAME, catalog)

    def _store(self, stem: str, file: File) -> str:
        """Returns the name of a file with these bytes, which it writes unless there is one."""
        digest = hashlib.sha256(file.data).digest()
        while digest not in self._names:
            path = self.folder / (stem + file.suffix)
            if not path.exists():
                path.parent.mkdir(exist_ok=True)
                write_whole(path, file.data)
                self._created.append(path)
            elif path.read_bytes() != file.data:
                stem += "-" + digest.hex()[:12]
                continue
            self._names[digest] = stem + file.suffix
        return self._names[digest]

    def _call(self, params: Params, seed: int) -> dict[str, File]:
        if self._takes_keyword:
            network: object = self._generator(seed=seed, **params)
        else:
            network = self._generator(seed, **params)
        values = {"edges": network}
        if isinstance(network, tuple) and len(network) == 2 and as_table(network[1]) is not None:
            values = {"edges": network[0], "nodes": network[1]}
        inputs = Inputs({**values, "input_format": self._input_format}, self.ids, has_edges=True)
        self.warnings = self.warnings or inputs.warnings
        if "edges" not in inputs.files:
            raise ValueError(
                f"the generator has returned {type(network).__name__} for seed={seed} and {params}, "
                "and not a graph, a matrix, a DataFrame of edges or a list of edges"
            )
        return inputs.files


def _catalog_rows(catalog: bytes) -> list[list[str]]:
    return list(csv.reader(catalog.decode().splitlines(keepends=True)))[1:]


def _check_folder(folder: Path) -> None:
    """Refuses a folder that no generator has written, and one whose catalog has been changed since."""
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        return
    try:
        mark = json.loads((folder / MARK_NAME).read_bytes())
        checksums = mark["catalogs"] if mark["version"] >= 3 else None
    except (OSError, ValueError, KeyError, TypeError):
        raise ValueError(f"{folder} is not from a generator and might be overwritten; choose another output") from None
    for path in folder.glob(CATALOG_NAME):
        if checksums is not None and hashlib.sha256(path.read_bytes()).hexdigest() not in checksums:
            raise ValueError(f"{path} is not as hyperc wrote it, and would be replaced; rename or move it")


def networks_per_group(catalog: bytes) -> int:
    """Returns how many rows the largest group of a generator's catalog has."""
    return max(Counter(tuple(row[2:]) for row in _catalog_rows(catalog)).values(), default=0)


def whole(key: str, value: object, least: int | None = None) -> int:
    value = native(value)
    if not isinstance(value, int) and not (isinstance(value, float) and value.is_integer()):
        raise ValueError(f"{key} must be one whole number, not {value!r}")
    if least is not None and value < least:
        raise ValueError(f"{key} must be at least {least}, not {value}")
    return int(value)


def _groups(grid: Grid | None) -> list[Params]:
    if not isinstance(grid, Mapping | None) or "seed" in (grid or {}):
        raise ValueError('grid is a dict such as {"m": [1, 2, 4]}, for the generator\'s parameters other than seed')
    axes = {name: dict.fromkeys(_axis(name, values)) for name, values in (grid or {}).items()}
    return [dict(zip(axes, combination, strict=True)) for combination in itertools.product(*axes.values())]


def _axis(name: str, values: object) -> list[object]:
    """Returns the values, unless a table could not keep them apart."""
    items = listed(values)
    if not items or not all(isinstance(item, int | float | str | None) for item in items):
        raise ValueError(f"grid: {name} needs one or more numbers or texts, since they become a column")
    for item in items:
        if isinstance(item, str) and (re.fullmatch(r"[-+]?[\d., ]*([eE][-+]?\d+)?", item) or item != item.strip()):
            raise ValueError(f"grid: {name} has the text {item!r}, which a table would alter; give a number or a word")
        if isinstance(item, str) and None in items:
            raise ValueError(f"grid: {name} has texts and None; give a word in place of None")
    return items


def _cell(value: object) -> object:
    """Writes a number in its shortest form, so that its group stays the same if the column should turn to text."""
    if isinstance(value, float):
        return number(value)
    return str(value) if isinstance(value, bool) else value


def _seed(draws: Draws, params: Params, realization: int) -> int:
    # NumPy's older functions take seeds of 32 bits only.
    return int.from_bytes(_hash(draws.seed, realization, {} if draws.paired else params)[:4], "big")


def _hash(seed: int, index: int, params: Params) -> bytes:
    """Hashes a realization's place, in which 1 and 1.0 are alike. Seeds depend on it, so it must never change."""
    values = {name: int(x) if isinstance(x, float) and x.is_integer() else x for name, x in params.items()}
    return hashlib.sha256(json.dumps([seed, int(index), values], sort_keys=True).encode()).digest()


def _has_seed_keyword(generator: Generator) -> bool:
    try:
        parameter = inspect.signature(generator).parameters.get("seed")
    except ValueError:  # it has no signature
        return False
    return parameter is not None and parameter.kind != parameter.POSITIONAL_ONLY
