"""The functions that users call."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Literal, SupportsInt

from ._estimate import Estimate
from ._files import TemporaryFolder
from ._flags import flag, listed
from ._generator import Draws, Networks, whole
from ._invocation import DEFAULT_DRAWS, Invocation
from ._job import Job
from ._program import Log
from ._result import Result, opened
from ._signals import tidy_ending
from ._types import Generator, Grid, PathLike, Value

# The temporary folder of the last interrupted run without output, by its arguments.
_interrupted: dict[str, TemporaryFolder] = {}
# The arguments of submit that go to Slurm, without the prefix slurm_. The flags have those names.
_FOR_SLURM = ["array", "cores", "mem", "partition", "account", "time", "requeues", "listen", "program"]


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

    An interrupt lets the program write the tables of what is done, and the same call resumes. Without output, that
    holds for the last interrupted call, until Python exits. The tables are also written if Python is ended, but SIGKILL
    or a crash leaves temporary folders behind. The program's warnings become Python warnings.

    Args:
        study: A preset, a YAML file, a folder of results or a Result. The keys override it.
        output: The folder for the results. The same call resumes there, and one with more values or realizations
            computes only what is new. Without it, the results last as long as the returned object, which cannot then
            be pickled.
        generator: A function of a seed and of the names in grid, which returns a network for one realization.
        grid: The values of the generator's own parameters, which multiply with those of the keys.
        progress: Whether to show a bar. By default there is one in a terminal and in a notebook.
        **keys: The flags of `hyperc run --help`, such as n, q_rew, a, realizations or workers. A list or an array
            is scanned, a dict such as `{"logspace": [1e-6, 1, 13]}` is a range or a distribution, and None is the
            default. edges and nodes take a path, a graph of NetworkX or igraph, or a DataFrame, and edges also a matrix
            or a list of edges. points and scenarios take a path, a DataFrame, a dict of columns or a list of dicts, and
            scenarios also "each-edge" or "each-node".

    Raises:
        ValueError: The input is bad.
        RuntimeError: Some realizations have failed, or the results could not be written.
    """
    _check_grid(generator, grid)
    invocation = Invocation("run", study, keys, progress)
    with tidy_ending():
        if output is not None:
            log = invocation.compute_with(generator, grid, Path(output))
            return _result(invocation, Path(output), log, _owner(output))
        invocation.skip_report()
        arguments = repr((invocation.study, invocation.flags, grid))
        owner, log = _in_temporary_folder(arguments, lambda folder: invocation.compute_with(generator, grid, folder))
        return _result(invocation, owner.path, log, owner)


def trace(study: PathLike | None = None, /, *, output: PathLike | None = None, **keys: Value) -> Result:
    """Computes one realization in full, as `hyperc trace` does.

    The arguments are as for run, with the flags of `hyperc trace --help`. To look into a run, pass it as the study
    and choose a point and a realization: `trace(scan, a=1, realization=17)`. For a catalog or a generator, add
    `group={"m": 2}`, and for one of the scenarios its name as `scenario`.
    """
    invocation = Invocation("trace", study, keys, progress=False)
    with tidy_ending():
        if output is not None:
            return _result(invocation, Path(output), invocation.compute(Path(output)), _owner(output))
        invocation.skip_report()
        owner = TemporaryFolder()
        return _result(invocation, owner.path, invocation.compute(owner.path), owner)


def estimate(
    study: PathLike | None = None,
    /,
    *,
    output: PathLike | None = None,
    generator: Generator | None = None,
    grid: Grid | None = None,
    progress: bool | None = None,
    **keys: Value,
) -> Estimate:
    """Tells what run would cost with the same arguments, from a few seconds of samples, as `--dry-run` does.

    It writes nothing to output, and leaves out what that folder has already. A generator is called for all networks.
    """
    _check_grid(generator, grid)
    with tidy_ending():
        log = Invocation("run", study, keys, progress).estimate(generator, grid, output)
    _warn(log.warnings, stacklevel=3)
    assert log.estimate is not None
    return replace(log.estimate, text=log.output.rpartition("\n\n")[0])


def submit(
    scheduler: Literal["slurm"],
    study: PathLike | None = None,
    /,
    *,
    output: PathLike,
    generator: Generator | None = None,
    grid: Grid | None = None,
    progress: bool | None = None,
    slurm_options: str | Iterable[str] = (),
    **keys: Value,
) -> Job:
    """Hands a study to Slurm, as `hyperc submit slurm` does, and returns once it is in the queue.

    The study, output, generator, grid and keys are as for run. A generator is called here, before the job is
    submitted. All nodes must see output and this package under the same paths.

    Args:
        slurm_options: Further options for sbatch, such as ["--qos=low"].
        **keys: Beside the study's keys, slurm_nodes, slurm_array, slurm_cores, slurm_mem, slurm_partition,
            slurm_account, slurm_time, slurm_requeues, slurm_listen and slurm_program. They are the flags of
            `hyperc submit slurm --help`.

    Raises:
        ValueError: The input is bad, Slurm refuses the job, or the folder has one in the queue already.
    """
    if scheduler != "slurm":
        raise ValueError(
            f'the first argument is the scheduler, "slurm", and not {scheduler!r}; '
            "Kubernetes is reached by the command `hyperc submit kubernetes`"
        )
    if keys.get("wait") is not None:
        raise ValueError("submit returns at once; call wait on the job that it returns")
    if keys.get("workers") is not None:
        raise ValueError("a job takes whole nodes; in place of workers, give slurm_nodes and slurm_cores")
    if _owner(output) is not None:
        raise ValueError("output is a temporary folder, which the nodes may not see; choose one that lasts")
    _check_grid(generator, grid)
    own = [flag("sbatch", option) for option in listed(slurm_options)]
    names = {"slurm_nodes": "slurm_nodes"} | {key: name for name in _FOR_SLURM for key in (f"slurm_{name}", name)}
    for key in [key for key in keys if key in names or key.startswith("slurm_")]:
        if key not in names:
            known = ", ".join(key for key in names if key.startswith("slurm_"))
            raise ValueError(f"{key} is no argument; there are {known}, and slurm_options for all else")
        if (value := keys.pop(key)) is not None:
            own.append(flag(names[key], value))
    with tidy_ending():
        log = Invocation("submit slurm", study, keys, progress, own).compute_with(generator, grid, Path(output))
    _warn(log.warnings, stacklevel=3)
    return Job(output)


def load(folder: PathLike, /) -> Result:
    """Opens a folder of results, however it was computed. It warns if the tables are incomplete.

    If a run was killed before it could write its tables, or is still going, they are made from its journal. So
    are those of an earlier release, with today's corrections, while the folder's own files stay as they are.
    """
    with tidy_ending():
        result = opened(Path(folder))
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

    This is for a study that is to be computed where Python does not reach, with `hyperc submit --catalog`.
    """
    draws = Draws(whole("realizations", realizations, least=1), whole("seed", seed), bool(paired))
    networks = Networks(Path(output), generator, grid)
    catalog = networks.write(draws, progress)
    _warn(networks.warnings, stacklevel=3)
    return catalog


def _check_grid(generator: Generator | None, grid: Grid | None) -> None:
    if grid is not None and generator is None:
        raise ValueError("grid is for the parameters of a generator; scan others directly, as in a=[0.1, 1]")


def _warn(texts: Iterable[str], stacklevel: int) -> None:
    for text in texts:
        warnings.warn(text, stacklevel=stacklevel)


def _result(invocation: Invocation, folder: Path, log: Log, owner: TemporaryFolder | None) -> Result:
    _warn(log.warnings, stacklevel=4)
    return Result(folder, invocation.ids, tuple(log.notes), owner)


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
