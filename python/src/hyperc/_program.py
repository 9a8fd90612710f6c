"""Runs the program, shows its progress, and turns its failures into exceptions."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from ._estimate import Estimate, SizeEstimate
from ._messages import in_python
from ._signals import starting, stoppers, tidy_ending

PROGRAM = Path(__file__).parent / "bin" / ("hyperc.exe" if sys.platform == "win32" else "hyperc")

_BAD_INPUT = 2  # the program's exit status
_ECHO = 1.0  # seconds after an interrupt in which another is the same one, as `timeout` sends two

Show = Callable[[int, int], None]  # takes how many are done, and of how many


@contextmanager
def progress_bar(unit: str, wanted: bool | None) -> Iterator[Show]:
    """Yields a way to show progress. Unless asked for, a bar appears only in a terminal or a notebook."""
    if wanted is None:
        wanted = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if not wanted:
        yield lambda done, total: None
        return
    from tqdm import tqdm

    bar = None

    def show(done: int, total: int) -> None:
        nonlocal bar
        if bar is None:  # what an earlier call has done must not count for the rate
            bar = tqdm(initial=done, total=total, unit=" " + unit, delay=0.5, smoothing=0.1)
        bar.total = total
        bar.update(done - bar.n)

    try:
        yield show
    finally:
        if bar is not None:
            bar.close()


@dataclass
class Log:
    """What the program has said."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    error: str = ""  # that has ended it
    output: str = ""  # on standard output
    estimate: Estimate | None = None  # of a dry run, without its text
    other: list[str] = field(default_factory=list)  # lines that are no JSON, as after a crash

    def read(self, lines: Iterable[str], show: Show) -> None:
        for line in lines:
            try:
                event = json.loads(line)
                level = event["@level"]
            except (ValueError, KeyError, TypeError):
                self.other.append(line)
                continue
            if level == "progress":
                show(event["done"], event["total"])
            elif level == "estimate":
                sizes = tuple(SizeEstimate(**size) for size in event["estimate"].pop("sizes"))
                self.estimate = Estimate(**event["estimate"], sizes=sizes, text="")
            elif level == "fatal":
                self.error = in_python(event["@message"])
            else:
                details = ", ".join(f"{key}={value}" for key, value in event.items() if not key.startswith("@"))
                text = in_python(event["@message"]) + (f" ({details})" if details else "")
                (self.notes if level == "info" else self.warnings).append(text)


def call(
    command: str,
    flags: Sequence[str],
    operand: str | None = None,
    progress: bool | None = False,
    begun: Callable[[], None] = lambda: None,
) -> Log:
    """Runs a command to its end. Raises ValueError for bad input, and RuntimeError for any other failure.

    begun is called once, when the command has stored its study in a folder that it owns, or else after its success.
    """
    words = [str(PROGRAM), *command.split(), "--log-json", *flags, *([] if operand is None else ["--", operand])]
    log, pending = Log(), [begun]
    with tidy_ending(), progress_bar("realizations", progress) as show, tempfile.TemporaryFile() as output:

        def follow(done: int, total: int) -> None:
            if pending:
                pending.pop()()
            show(done, total)

        with _running(words, output) as process:
            assert process.stderr is not None
            log.read(process.stderr, follow)
            process.wait()
        output.seek(0)
        log.output = output.read().decode(errors="replace")
    if process.returncode == _BAD_INPUT and log.error:
        raise ValueError(log.error)
    if process.returncode != 0:
        reason = log.error or f"hyperc has ended with status {process.returncode}"
        raise RuntimeError("\n".join([reason, *(line.rstrip() for line in log.other[:20])]))
    if pending:
        begun()
    return log


def environment() -> dict[str, str]:
    """Returns the environment in which the program stops, and writes its tables, at a byte or the end of its input."""
    return os.environ | {"HYPERC_STOP_WITH_STDIN": "1"}


@contextmanager
def _running(words: Sequence[str], output: IO[bytes]) -> Iterator[subprocess.Popen[str]]:
    """Yields the program's process. An exception lets it write the tables of what is done, and so does Python's end."""
    process: subprocess.Popen[str] | None = None

    def stop() -> None:
        # A signal handler calls this too, so it must take none of the locks of Popen and its files.
        if process is not None and process.stdin is not None and process.stderr is not None:
            with suppress(OSError, ValueError):  # it has ended already
                os.write(process.stdin.fileno(), b"\n")  # closing would not do if Python has forked since
                while os.read(process.stderr.fileno(), 1 << 16):
                    pass

    try:
        with starting():
            stoppers.add(stop)
            # In a process group of its own, the program does not get a terminal's Ctrl-C as well as our request.
            process = subprocess.Popen(
                words,
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=subprocess.PIPE,
                env=environment(),
                encoding="utf-8",
                errors="replace",
                start_new_session=os.name == "posix",
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        yield process
    except BaseException:
        _through_echoes(stop)
        raise
    finally:
        if process is not None:
            with process:
                process.kill()  # if a later interrupt has ended the waiting, which loses no result
        stoppers.discard(stop)


def _through_echoes(stop: Callable[[], None]) -> None:
    """Calls stop again if it is interrupted at once."""
    began = time.monotonic()
    while time.monotonic() - began < _ECHO:
        with suppress(KeyboardInterrupt):
            return stop()
    raise KeyboardInterrupt
