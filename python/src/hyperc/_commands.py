"""The functions that users call."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import SupportsInt

from ._files import TemporaryFolder
from ._generator import Draws, Networks, whole
from ._ids import Ids
from ._job import DEFAULT_DRAWS, Job
from ._program import Log
from ._result import Result
from ._types import Generator, Grid, PathLike, Value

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
            is scanned. edges and nodes take a path, a graph of NetworkX or igraph, or a DataFrame, and edges also a
            matrix or a list of edges. points and scenarios take a path, a DataFrame, a dict of columns or a list of
            dicts, and scenarios also "each-edge" or "each-node".

    Raises:
        ValueError: The input is bad.
        RuntimeError: Some realizations have failed, or the results could not be written.
    """
    if grid is not None and generator is None:
        raise ValueError("grid is for the parameters of a generator; scan others directly, as in a=[0.1, 1]")
    job = Job("run", study, keys, progress)

    def compute(folder: Path) -> Log:
        return job.compute(folder) if generator is None else job.compute_with(generator, grid, folder)

    if output is not None:
        return _result(job, Path(output), compute(Path(output)), _owner(output))
    job.skip_report()
    owner, log = _in_temporary_folder(repr((job.study, job.flags, grid)), compute)
    return _result(job, owner.path, log, owner)


def trace(study: PathLike | None = None, /, *, output: PathLike | None = None, **keys: Value) -> Result:
    """Computes one realization in full, as `hyperc trace` does.

    The arguments are as for run, with the flags of `hyperc trace --help`. To look into a run, pass it as the study
    and choose a point and a realization: `trace(scan, a=1, realization=17)`. For a catalog or a generator, add
    `group={"m": 2}`, and for one of the scenarios its name as `scenario`.
    """
    job = Job("trace", study, keys, progress=False)
    if output is not None:
        return _result(job, Path(output), job.compute(Path(output)), _owner(output))
    job.skip_report()
    owner = TemporaryFolder()
    return _result(job, owner.path, job.compute(owner.path), owner)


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
    realizations: SupportsInt = DEFAULT_DRAWS.realizations,
    seed: SupportsInt = DEFAULT_DRAWS.seed,
    paired: bool = False,
    progress: bool | None = None,
) -> Path:
    """Writes the networks that run would make into the folder output, and returns the path of their catalog.

    This is for a study that is to be computed elsewhere, with `hyperc submit --catalog`.
    """
    draws = Draws(whole("realizations", realizations, least=1), whole("seed", seed), bool(paired))
    networks = Networks(Path(output), generator, grid)
    catalog = networks.write(draws, progress)
    for warning in networks.warnings:
        warnings.warn(warning, stacklevel=2)
    return catalog


def _result(job: Job, folder: Path, log: Log, owner: TemporaryFolder | None) -> Result:
    for warning in log.warnings:
        warnings.warn(warning, stacklevel=3)
    return Result(folder, job.ids, tuple(log.notes), owner)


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
