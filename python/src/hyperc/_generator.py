"""Calls a generator for each realization, and writes its networks as a catalog."""

from __future__ import annotations

import hashlib
import inspect
import itertools
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ._code import fingerprint
from ._files import File, TemporaryFolder, csv_file, write_whole
from ._flags import listed, native, number
from ._frames import as_frame
from ._ids import Ids
from ._inputs import as_files
from ._program import progress_bar
from ._types import Generator, Grid

CATALOG_NAME = "catalog.csv"
RECORD_NAME = "generator.json"
_VERSION = 1

Params = Mapping[str, object]


@dataclass(frozen=True)
class Draws:
    """The keys of a study that decide which networks there are."""

    realizations: int
    seed: int
    paired: bool


class Stored(NamedTuple):
    """What the record holds of a network."""

    made_by: str  # the generator's fingerprint
    edges: str
    nodes: str  # or nothing


class Networks:
    """The folder of a generator's networks.

    A network that is there is not made again, provided that the generator has the same fingerprint and still gives
    the same first network of its group. Otherwise it is made again and compared.
    """

    def __init__(self, folder: Path, generator: Generator, grid: Grid | None) -> None:
        if not callable(generator):
            raise ValueError("generator must be a function that returns a network; one network goes to edges")
        self.folder, self.ids = folder, Ids.load(folder)
        self._generator, self._fingerprint, self._groups = generator, fingerprint(generator), _groups(grid)
        self._stored = _read_record(folder)
        self._takes_keyword = _has_seed_keyword(generator)
        self._sample: dict[int, dict[str, File]] = {}  # the first group's first network, by its seed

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

    def write(self, draws: Draws, progress: bool | None, in_use: bytes = b"") -> Path:
        """Makes what is missing, and then the catalog. A network of the catalog in_use must not change."""
        rows: list[list[object]] = []
        fixed = stems(in_use)
        self.folder.mkdir(parents=True, exist_ok=True)
        self._save()
        try:
            with progress_bar("networks", progress) as show:
                for params, realization in itertools.product(self._groups, range(draws.realizations)):
                    show(len(rows), len(self._groups) * draws.realizations)
                    stored = self._network(draws, params, realization, fixed)
                    rows.append([stored.edges, stored.nodes, *map(_cell, params.values())])
                show(len(rows), len(rows))
        finally:
            self._save()
        write_whole(self.folder / CATALOG_NAME, csv_file(["edges", "nodes", *self._groups[0]], rows).data)
        return self.folder / CATALOG_NAME

    def _save(self) -> None:
        self.ids.save(self.folder)
        write_whole(self.folder / RECORD_NAME, json.dumps({"version": _VERSION, "networks": self._stored}).encode())

    def _network(self, draws: Draws, params: Params, realization: int, fixed: set[str]) -> Stored:
        stem = f"{_hash(draws.seed, draws.paired, params).hex()[:12]}/{realization}"
        old = self._stored.get(stem)
        if old is not None and not all((self.folder / name).exists() for name in (old.edges, old.nodes)):
            old = None
        if old is not None and old.made_by == self._fingerprint and realization > 0:
            return old
        seed = _seed(draws, params, realization)
        files = self._sample[seed] if params is self._groups[0] and seed in self._sample else self._call(params, seed)
        names = {key: stem + ("-nodes" if key == "nodes" else "") + file.suffix for key, file in files.items()}
        new = Stored(self._fingerprint, names["edges"], names.get("nodes", ""))
        contents = {self.folder / names[key]: file.data for key, file in files.items()}
        if old is not None:
            if old[1:] == new[1:] and all(path.read_bytes() == data for path, data in contents.items()):
                contents.clear()
            elif stem in fixed:
                raise ValueError(
                    f"the generator now gives another network than {self.folder / old.edges}. If you have changed "
                    "it, choose another output. If not, let it draw from nothing but its seed; to go on with the "
                    f"stored networks, leave it out and pass catalog={str(self.folder / CATALOG_NAME)!r}"
                )
            elif old.made_by == self._fingerprint:  # which has missed a change, so it vouches for no network
                self._stored = {name: stored._replace(made_by="") for name, stored in self._stored.items()}
        for path, data in contents.items():
            path.parent.mkdir(exist_ok=True)
            write_whole(path, data)
        self._stored[stem] = new
        return new

    def _call(self, params: Params, seed: int) -> dict[str, File]:
        if self._takes_keyword:
            network: object = self._generator(seed=seed, **params)
        else:
            network = self._generator(seed, **params)
        values = {"edges": network}
        if isinstance(network, tuple) and len(network) == 2 and as_frame(network[1]) is not None:
            values = {"edges": network[0], "nodes": network[1]}
        files = as_files(values, self.ids)
        if "edges" not in files:
            raise ValueError(
                f"the generator has returned {type(network).__name__} for seed={seed} and {params}, "
                "and not a graph, a DataFrame of edges or a list of edges"
            )
        return files


def stems(catalog: bytes) -> set[str]:
    """Returns the networks that a generator's catalog lists, each as its group's folder, a slash and its index."""
    return set(re.findall(r'^"(\w+/\d+)', catalog.decode(), re.MULTILINE))


def whole(key: str, value: object, least: int | None = None) -> int:
    value = native(value)
    if not isinstance(value, int) and not (isinstance(value, float) and value.is_integer()):
        raise ValueError(f"{key} must be one whole number, not {value!r}")
    if least is not None and value < least:
        raise ValueError(f"{key} must be at least {least}, not {value}")
    return int(value)


def _read_record(folder: Path) -> dict[str, Stored]:
    path = folder / RECORD_NAME
    if not path.exists():
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise ValueError(f"{folder} is not from a generator and might be overwritten; choose another output")
        return {}
    with suppress(ValueError, KeyError, TypeError, AttributeError):
        record = json.loads(path.read_bytes())
        if record["version"] == _VERSION:
            return {stem: Stored(*stored) for stem, stored in record["networks"].items()}
    return {}  # every network is made again, and the program refuses one that differs from its results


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
