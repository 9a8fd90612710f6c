"""One call of run, trace, estimate or submit, on its way to the program."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from ._files import TemporaryFolder
from ._flags import flag, native
from ._generator import CATALOG_NAME, Draws, Networks, networks_per_group, whole
from ._ids import Ids
from ._inputs import Inputs, is_object
from ._program import Log, call
from ._result import MANIFEST_NAME, Result
from ._types import Generator, Grid, PathLike, Value

NETWORKS_NAME = "networks"
DEFAULT_DRAWS = Draws(realizations=100, seed=1, paired=False)
_ODD_IDS = re.compile("if it marks a missing value|are spelled in two ways")


class Invocation:
    """A command with its arguments as flags, and its graphs and DataFrames as temporary files."""

    def __init__(
        self,
        command: str,
        study: PathLike | None,
        keys: Mapping[str, Value],
        progress: bool | None,
        own_flags: Sequence[str] = (),
    ) -> None:
        """own_flags are for this command alone, and not for a check of its study."""
        if not isinstance(study, str | os.PathLike | None):
            raise ValueError("the first argument is a preset, a YAML file or a folder; a network goes to edges=")
        self.command, self.progress, self.own_flags = command, progress, own_flags
        self.study = None if study is None else os.fspath(study)
        self.keys = {key: value for key, value in keys.items() if value is not None}
        for key in self.keys.keys() & {"check", "dry_run", "help"}:
            hint = "; estimate tells the same" if key == "dry_run" else ""
            raise ValueError(f"{key} gives no results, so it is for the command line{hint}")
        for key in (key for key in self.keys if key.startswith("slurm_")):
            raise ValueError(f"{key} is for submit; here the number of cores is workers")
        self.ids = self._inherited_ids(study)
        inputs = Inputs(self.keys, self.ids, study is not None or bool(self.keys.keys() & {"edges", "catalog"}))
        self.files, self.warnings = inputs.files, inputs.warnings
        self.flags = [flag(key, value) for key, value in self.keys.items() if key not in self.files]
        if is_object(self.keys.get("edges")):
            self._drop_input_format()

    def _drop_input_format(self) -> None:
        """Keeps that key from the program, since it is about the objects, and not about the files made of them."""
        self.flags = [word for word in self.flags if not word.startswith("--input-format=")]

    def _inherited_ids(self, study: PathLike | None) -> Ids:
        """Returns the ids of the networks that the study or the catalog brings along."""
        catalog = self.keys.get("catalog")
        network = self.keys.get("edges", self.keys.get("nodes") if catalog is None else catalog)
        for inputs in Path(network).parents if isinstance(network, str | os.PathLike) else ():
            if inputs.name == "inputs" and inputs.with_name(MANIFEST_NAME).exists():
                return Ids.load(inputs.parent)  # it is a result's own copy, as in Result.study
        if isinstance(catalog, str | os.PathLike):
            return Ids.load(Path(catalog).parent)
        if study is None or self.keys.keys() & {"edges", "catalog", "network"}:
            return Ids()
        return study._ids.copy() if isinstance(study, Result) else Ids.load(Path(study))

    def skip_report(self) -> None:
        """Leaves the figures for Result to draw, if anyone asks for them."""
        if "no_report" not in self.keys:
            self.flags.append("--no-report")

    def compute(self, folder: Path, *more: str) -> Log:
        stored = Ids.load(folder)  # it refuses a file of the user's that has that name
        if self.command != "trace" and not self.ids:
            self.ids = stored  # a run can only grow, so they still hold
        inputs = TemporaryFolder().hold(self.files)

        def begun() -> None:  # from here on, Python may be killed without loss and without litter
            inputs.remove()
            self.ids.save(folder)

        log = self._call(self.command, [*self.own_flags, *self.flags, *more, f"--output={folder}"], inputs, begun)
        if self.ids and not isinstance(self.keys.get("edges"), str | os.PathLike):
            # An object has None for what is missing, and its ids have types, so no id of it is in doubt.
            log.notes += filter(_ODD_IDS.search, log.warnings)
            log.warnings = [warning for warning in log.warnings if not _ODD_IDS.search(warning)]
        log.warnings += self.warnings
        return log

    def estimate(self, generator: Generator | None, grid: Grid | None, folder: PathLike | None) -> Log:
        """Makes a dry run. A generator's networks go to a temporary folder."""
        inputs = TemporaryFolder().hold(self.files)
        flags = ["--dry-run", *([] if folder is None else [flag("output", folder)])]
        if generator is not None:
            networks = self._networks(generator, grid, inputs.path / NETWORKS_NAME)
            flags.append(flag("catalog", networks.write(self._check(networks), self.progress)))
            self.warnings += networks.warnings
        log = self._call("run", [*self.flags, *flags], inputs)
        log.warnings += self.warnings
        return log

    def _call(
        self, command: str, flags: Sequence[str], inputs: TemporaryFolder, begun: Callable[[], None] = lambda: None
    ) -> Log:
        """Calls the program, and keeps the temporary folder of inputs out of its messages."""
        prefix = f"{inputs.path}{os.sep}"
        paths = [flag(key, inputs.path / (key + file.suffix)) for key, file in self.files.items()]
        try:
            log = call(command, [*flags, *paths], self.study, self.progress, begun)
        except ValueError as error:
            raise ValueError((str(error) + _quote_line(str(error), inputs.path)).replace(prefix, "")) from None
        log.notes = [note.replace(prefix, "") for note in log.notes]
        log.warnings = [warning.replace(prefix, "") for warning in log.warnings]
        return log

    def _networks(self, generator: Generator, grid: Grid | None, folder: Path) -> Networks:
        for key in self.keys.keys() & {"edges", "catalog"}:
            raise ValueError(f"generator and {key} both give the networks; keep one")
        self._drop_input_format()
        return Networks(folder, generator, grid, self.keys.get("input_format"))

    def compute_with(self, generator: Generator | None, grid: Grid | None, folder: Path) -> Log:
        """Is like compute, with the generator's networks as the catalog if there is one."""
        if generator is None:
            return self.compute(folder)
        networks = self._networks(generator, grid, folder / NETWORKS_NAME)
        self.ids, draws, catalog = networks.ids, self._check(networks), networks.folder / CATALOG_NAME
        in_use = catalog.read_bytes() if (folder / MANIFEST_NAME).exists() and catalog.exists() else b""
        networks.write(draws, self.progress)
        self.warnings += networks.warnings
        try:
            return self.compute(folder, flag("catalog", catalog))
        except ValueError as error:
            if in_use:
                networks.restore(in_use)
            if (changed := re.search("holds results of (.*), which has changed or left", str(error))) is None:
                raise
            raise ValueError(
                f"the generator now gives another network than {changed[1]}, or none in its place. If you have changed "
                "it, choose another output. If not, let it draw from nothing but its seed; to go on with the "
                f"stored networks, leave it out and pass catalog={str(catalog)!r}"
            ) from None

    def _check(self, networks: Networks) -> Draws:
        """Has the program check the study on one network, and returns what the study says of all."""
        seed = whole("seed", self.keys.get("seed", DEFAULT_DRAWS.seed))
        inputs = TemporaryFolder().hold(self.files)
        sample = networks.write_sample(inputs, Draws(1, seed, native(self.keys.get("paired")) is True))
        flags = [word for word in self.flags if not word.startswith("--group=")]  # it may leave that network out
        try:
            log = self._call("run", [*flags, flag("catalog", sample), "--check"], inputs)
        except ValueError as error:
            hint = "; a generator's own parameters go to grid" if "unless network is" in str(error) else ""
            raise ValueError(f"{error}{hint}") from None
        study = dict(line.split(": ", 1) for line in log.output.splitlines() if re.match(r"\w+: ", line))
        count = int(study.get("realizations") or self._earlier_count())
        return Draws(count, int(study["seed"]), study["paired"] == "true")

    def _earlier_count(self) -> int:
        """Returns how many networks a group has in the folder that is the study, or else the default."""
        catalog = Path(self.study or "", NETWORKS_NAME, CATALOG_NAME)
        if self.study is None or not catalog.exists():
            return DEFAULT_DRAWS.realizations
        return networks_per_group(catalog.read_bytes()) or DEFAULT_DRAWS.realizations


def _quote_line(message: str, folder: Path) -> str:
    """Shows the line that an error is about, if it is in a file that the user has never seen."""
    place = re.search(re.escape(f"{folder}{os.sep}") + r"((?:\w*edges|nodes)\.csv), line (\d+)", message)
    if place is None:
        return ""
    lines = (folder / place[1]).read_text(encoding="utf-8").split("\n")
    return f" (the columns are {lines[0]:.200}, and that line is {lines[int(place[2]) - 1]:.200})"
