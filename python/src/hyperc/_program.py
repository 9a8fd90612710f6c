"""Runs the program, shows its progress, and turns its failures into exceptions."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from ._messages import in_python

PROGRAM = Path(__file__).parent / "bin" / ("hyperc.exe" if sys.platform == "win32" else "hyperc")

_BAD_INPUT = 2  # the program's exit status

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
            elif level == "fatal":
                self.error = in_python(event["@message"])
            else:
                details = ", ".join(f"{key}={value}" for key, value in event.items() if not key.startswith("@"))
                text = in_python(event["@message"]) + (f" ({details})" if details else "")
                (self.notes if level == "info" else self.warnings).append(text)


def call(command: str, flags: Sequence[str], operand: str | None = None, progress: bool | None = False) -> Log:
    """Runs a command to its end. Raises ValueError for bad input, and RuntimeError for any other failure."""
    words = [str(PROGRAM), command, "--log-json", *flags, *([] if operand is None else ["--", operand])]
    log = Log()
    with (
        progress_bar("realizations", progress) as show,
        tempfile.TemporaryFile() as output,
        _start(words, output) as process,
    ):
        assert process.stderr is not None
        try:
            log.read(process.stderr, show)
            process.wait()
        except BaseException:
            _stop(process)
            raise
        output.seek(0)
        log.output = output.read().decode(errors="replace")
    if process.returncode == _BAD_INPUT and log.error:
        raise ValueError(log.error)
    if process.returncode != 0:
        reason = log.error or f"hyperc has ended with status {process.returncode}"
        raise RuntimeError("\n".join([reason, *(line.rstrip() for line in log.other[:20])]))
    return log


def _start(words: Sequence[str], output: IO[bytes]) -> subprocess.Popen[str]:
    # In a process group of its own, the program does not get a terminal's Ctrl-C as well as ours. It would take
    # the second as an order to end at once. If Python dies, the next line of progress ends it by SIGPIPE.
    return subprocess.Popen(
        words,
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        start_new_session=os.name == "posix",
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _stop(process: subprocess.Popen[str]) -> None:
    """Lets the program write the tables of what is done. A second interrupt kills it, which loses no result."""
    try:
        process.send_signal(getattr(signal, "CTRL_BREAK_EVENT", signal.SIGINT))
        process.communicate()
    finally:
        process.kill()
        process.wait()
