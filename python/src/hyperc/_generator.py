"""Calls a generator for each realization, and writes its networks as a catalog."""

from __future__ import annotations

import hashlib
import inspect
import itertools
import json
import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from types import CodeType

from ._files import write_whole
from ._flags import listed
from ._ids import Ids
from ._inputs import as_files, as_frame, to_csv
from ._program import progress_bar
from ._types import Generator, Grid

CATALOG_NAME = "catalog.csv"
# For each network, this file holds a hash of the code that made it.
_RECORD_NAME = "generator.json"
_VERSION = 1

Params = Mapping[str, object]


class Networks:
    """The folder of a generator's networks.

    A network that is there is not made again, provided that the generator's code is the same and still gives the
    same first network of its group. Otherwise it is made again and compared.
    """

    def __init__(self, folder: Path, generator: Generator, seed: int, paired: bool, replace: bool) -> None:
        """Takes over a folder. Unless replace is set, a network that differs from the stored one is an error."""
        if not callable(generator):
            raise ValueError("generator must be a function that returns a network; one network goes to edges")
        self.folder, self.ids = folder, Ids.load(folder)
        self._generator, self._seed, self._paired, self._replace = generator, seed, paired, replace
        self._code = _hash_code(generator)
        self._made_by = _read_record(folder)

    def write(self, grid: Grid, count: int, progress: bool | None, check: Callable[[bytes], None]) -> bytes:
        """Makes what is missing, and returns the catalog. check gets one of the first network alone."""
        groups, header = list(_groups(grid)), ["edges", "nodes", *grid]
        rows: list[list[object]] = []
        self.folder.mkdir(parents=True, exist_ok=True)
        self._save()
        try:
            with progress_bar("networks", progress) as show:
                for params, realization in itertools.product(groups, range(count)):
                    show(len(rows), len(groups) * count)
                    rows.append([*self._network(params, realization), *map(_catalog_cell, params.values())])
                    if len(rows) == 1:
                        check(to_csv(header, rows))
                show(len(rows), len(rows))
        finally:
            self._save()
        return to_csv(header, rows)

    def _save(self) -> None:
        self.ids.save(self.folder)
        write_whole(self.folder / _RECORD_NAME, json.dumps({"version": _VERSION, "made_by": self._made_by}).encode())

    def _network(self, params: Params, realization: int) -> tuple[str, str]:
        """Returns the files of a network's edges and nodes, of which the second may be empty."""
        stem = f"{_hash(self._seed, self._paired, params).hex()[:12]}/{realization}"
        edges, nodes = f"{stem}.csv", f"{stem}-nodes.csv"
        is_known = self._code is not None and self._made_by.get(stem) == self._code
        if realization == 0 or not is_known or not (self.folder / edges).exists():
            files = self._call(params, realization)
            self._store({nodes: files.get("nodes"), edges: files["edges"]}, is_new=not (self.folder / edges).exists())
            self._made_by[stem] = self._code
        return edges, nodes if (self.folder / nodes).exists() else ""

    def _call(self, params: Params, realization: int) -> dict[str, bytes]:
        # NumPy's older functions take seeds of 32 bits only.
        seed = int.from_bytes(_hash(self._seed, realization, {} if self._paired else params)[:4], "big")
        if _has_seed_keyword(self._generator):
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

    def _store(self, contents: Mapping[str, bytes | None], is_new: bool) -> None:
        for name, data in contents.items():
            path = self.folder / name
            if data == (path.read_bytes() if path.exists() else None):
                continue
            if not is_new and not self._replace:
                raise ValueError(
                    f"the generator now gives another network than {path}. If you have changed it, choose another "
                    "output. If not, let it draw from nothing but its seed; to go on with the stored networks, "
                    f"leave it out and pass catalog={str(self.folder / CATALOG_NAME)!r}"
                )
            if not is_new:
                self._made_by.clear()
            path.parent.mkdir(exist_ok=True)
            if data is None:
                path.unlink()
            else:
                write_whole(path, data)


def _read_record(folder: Path) -> dict[str, str | None]:
    path = folder / _RECORD_NAME
    if not path.exists():
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise ValueError(f"{folder} is not from a generator and might be overwritten; choose another output")
        return {}
    try:
        stored = json.loads(path.read_bytes())
        return dict(stored["made_by"]) if stored["version"] == _VERSION else {}
    except (ValueError, KeyError, TypeError):
        return {}  # so every network is compared


def _groups(grid: Grid) -> Iterator[Params]:
    axes = []
    for name, values in grid.items():
        items = listed(values)
        if not items or not all(item is None or isinstance(item, int | float | str) for item in items):
            raise ValueError(f"grid: {name} needs one or more numbers or texts, since they become a column")
        axes.append(dict.fromkeys(items))
    for combination in itertools.product(*axes):
        yield dict(zip(grid, combination, strict=True))


def _catalog_cell(value: object) -> object:
    return str(value) if isinstance(value, bool) else value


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


def _hash_code(generator: Generator) -> str | None:
    """Hashes a function's own code, or returns None for another kind of callable."""

    def describe(code: CodeType) -> object:
        constants = [describe(c) if isinstance(c, CodeType) else c for c in code.co_consts]
        return code.co_code, code.co_names, constants

    code = getattr(generator, "__code__", None)
    if not isinstance(code, CodeType):
        return None
    return hashlib.sha256(os.fsencode(repr(describe(code)))).hexdigest()[:16]
