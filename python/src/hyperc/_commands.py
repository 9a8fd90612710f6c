"""The functions that users call."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import SupportsInt

from ._files import TemporaryFolder, write_whole
from ._flags import flag, native
from ._generator import CATALOG_NAME, Networks
from ._ids import Ids
from ._inputs import as_files
from ._program import Log, call
from ._result import MANIFEST_NAME, Result
from ._types import Generator, Grid, PathLike, Value

_NETWORKS = 100  # that a generator makes for each group, unless realizations says
_SEED = 1

# The temporary folder of the last interrupted run without output, by its arguments.
_interrupted: dict[str, TemporaryFolder] = {}


def run(
    study: PathLike | None = None,
    /,
    *,
    output: PathLike | None = None,
    generator: Generator | None = None,
    grid: Grid | None = None,
    progress: bool | None = None,
    **keys: Value,
) -> Result:
    """Computes an ensemble, as `hyperc run` does.

    Args:
        study: A preset, a YAML file or a folder of results. The keys override it.
        output: The folder for the results. The same call resumes there, and one with more values or realizations
            computes only what is new. Without it, the results last as long as the returned object.
        generator: A function of a seed and of the names in grid, which returns a network for one realization.
        grid: The values of the generator's own parameters, which multiply with those of the keys.
        progress: Whether to show a bar. By default there is one in a terminal and in a notebook.
        **keys: The flags of `hyperc run --help`, such as n, q_rew, a, realizations or workers. A list or an array
            is scanned. edges and nodes take a path, a NetworkX graph or a DataFrame.

    Raises:
        ValueError: The input is bad.
        RuntimeError: Some realizations have failed, or the results could not be written.
    """
    if grid is not None and generator is None:
        raise ValueError("grid is for the parameters of a generator; scan others directly, as in a=[0.1, 1]")
    job = _Job("run", study, keys, progress)

    def compute(folder: Path) -> Log:
        return job.call(folder) if generator is None else job.call_with(generator, grid or {}, folder)

    if output is not None:
        return job.result(Path(output), compute(Path(output)), _owner(output))
    job.skip_report()
    owner, log = _in_temporary_folder(repr((job.study, job.flags, grid)), compute)
    return job.result(owner.path, log, owner)


def trace(study: PathLike | None = None, /, *, output: PathLike | None = None, **keys: Value) -> Result:
    """Computes one realization in full, as `hyperc trace` does.

    The arguments are as for run, with the flags of `hyperc trace --help`. To look into a run, pass it as the study
    and choose a point and a realization: `trace(scan, a=1, realization=17)`. For a catalog or a generator, add
    `group={"m": 2}`.
    """
    job = _Job("trace", study, keys, progress=False)
    if output is not None:
        return job.result(Path(output), job.call(Path(output)), _owner(output))
    job.skip_report()
    owner = TemporaryFolder()
    return job.result(owner.path, job.call(owner.path), owner)


def load(folder: PathLike, /) -> Result:
    """Opens a folder of results, however it was computed. It warns if the tables are incomplete."""
    result = Result(Path(folder), Ids.load(Path(folder)))
    if not result.complete:
        warnings.warn(f"the tables are incomplete: {result!r}", stacklevel=2)
    return result


def generate(
    generator: Generator,
    /,
    *,
    output: PathLike,
    grid: Grid | None = None,
    realizations: SupportsInt = _NETWORKS,
    seed: SupportsInt = _SEED,
    paired: bool = False,
    progress: bool | None = None,
) -> Path:
    """Writes the networks that run would make into the folder output, and returns the path of their catalog.

    This is for a study that is to be computed elsewhere, with `hyperc submit --catalog`.
    """
    networks = Networks(Path(output), generator, _whole("seed", seed), paired, replace=False)
    catalog = Path(output, CATALOG_NAME)
    write_whole(catalog, networks.write(grid or {}, _count(realizations), progress, lambda first: None))
    return catalog


class _Job:
    """A command with its arguments as flags, and its graphs and DataFrames as temporary files."""

    def __init__(self, command: str, study: PathLike | None, keys: Mapping[str, Value], progress: bool | None) -> None:
        if not isinstance(study, str | os.PathLike | None):
            raise ValueError("the first argument is a preset, a YAML file or a folder; a network goes to edges=")
        self.command, self.progress = command, progress
        self.study = None if study is None else os.fspath(study)
        self.keys = {key: value for key, value in keys.items() if value is not None}
        for key in self.keys.keys() & {"check", "dry_run", "help"}:
            raise ValueError(f"{key} gives no results, so it is for the command line")
        self.ids = self._inherited_ids(study)
        self.files = as_files(self.keys, self.ids)
        self.flags = [flag(key, value) for key, value in self.keys.items() if key not in self.files]

    def _inherited_ids(self, study: PathLike | None) -> Ids:
        """Returns the ids of the networks that the study or the catalog brings along."""
        catalog = self.keys.get("catalog")
        if isinstance(catalog, str | os.PathLike):
            return Ids.load(Path(catalog).parent)
        if study is None or self.keys.keys() & {"edges", "catalog", "network"}:
            return Ids()
        return study._ids.copy() if isinstance(study, Result) else Ids.load(Path(study))

    def skip_report(self) -> None:
        """Leaves the figures for Result to draw, if anyone asks for them."""
        if "no_report" not in self.keys:
            self.flags.append("--no-report")

    def call(self, folder: Path | None, *more: str) -> Log:
        """Computes into a folder, or with None only checks the arguments."""
        inputs = TemporaryFolder()
        flags = [*self.flags, *more, "--check" if folder is None else f"--output={folder}"]
        for key, data in self.files.items():
            (inputs.path / f"{key}.csv").write_bytes(data)
            flags.append(flag(key, inputs.path / f"{key}.csv"))
        if folder is not None and self.command == "run" and not self.ids:
            self.ids = Ids.load(folder)  # a run can only grow, so they still hold
        refused = False
        try:
            log = call(self.command, flags, self.study, self.progress)
        except ValueError as error:
            refused = True
            raise ValueError(str(error).replace(f"{inputs.path}{os.sep}", "")) from None
        finally:
            if folder is not None and not refused and (folder / MANIFEST_NAME).exists():
                self.ids.save(folder)
        log.notes = [note.replace(f"{inputs.path}{os.sep}", "") for note in log.notes]
        return log

    def call_with(self, generator: Generator, grid: Grid, folder: Path) -> Log:
        """Is like call, with the generator's networks as the catalog."""
        for key in self.keys.keys() & {"edges", "catalog"}:
            raise ValueError(f"generator and {key} both give the networks; keep one")
        count, seed = _count(self.keys.get("realizations", _NETWORKS)), _whole("seed", self.keys.get("seed", _SEED))
        paired, has_results = native(self.keys.get("paired")) is True, (folder / MANIFEST_NAME).exists()
        networks = Networks(folder / "networks", generator, seed, paired, replace=not has_results)
        self.ids, counted = networks.ids, [] if "realizations" in self.keys else [flag("realizations", count)]

        def check(first_row: bytes) -> None:
            sample = networks.folder / "first-network.csv"
            try:
                sample.write_bytes(first_row)
                if "group" not in self.keys:  # which may not be that of the first network
                    self.call(None, flag("catalog", sample), *counted)
            finally:
                sample.unlink(missing_ok=True)

        catalog = networks.folder / CATALOG_NAME
        earlier = catalog.read_bytes() if has_results and catalog.exists() else None
        write_whole(catalog, networks.write(grid, count, self.progress, check))
        try:
            return self.call(folder, flag("catalog", catalog), *counted)
        except ValueError:
            if earlier is not None:
                write_whole(catalog, earlier)
            raise

    def result(self, folder: Path, log: Log, owner: TemporaryFolder | None) -> Result:
        for warning in log.warnings:
            warnings.warn(warning, stacklevel=3)
        return Result(folder, self.ids, tuple(log.notes), owner)


def _owner(output: PathLike) -> TemporaryFolder | None:
    """Lets a result that extends a temporary one keep its folder alive."""
    return output._owner if isinstance(output, Result) else None


def _in_temporary_folder(arguments: str, compute: Callable[[Path], Log]) -> tuple[TemporaryFolder, Log]:
    """Computes into a new folder, or into the one that the same arguments were interrupted in."""
    earlier = _interrupted.pop(arguments, None)
    owner = earlier or TemporaryFolder()
    try:
        return owner, compute(owner.path)
    except KeyboardInterrupt:
        _interrupted.clear()
        _interrupted[arguments] = owner
        raise
    except ValueError:
        if earlier is None:
            raise
    return _in_temporary_folder(arguments, compute)  # the networks have changed since


def _whole(key: str, value: object) -> int:
    value = native(value)
    if isinstance(value, int) or (isinstance(value, float) and value.is_integer()):
        return int(value)
    raise ValueError(f"{key} must be one whole number, not {value!r}")


def _count(realizations: object) -> int:
    count = _whole("realizations", realizations)
    if count < 1:
        raise ValueError(f"realizations must be at least 1, not {count}")
    return count
