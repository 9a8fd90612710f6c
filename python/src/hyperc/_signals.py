"""Keeps a signal that ends Python from leaving a run without tables, or a temporary folder behind."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from ._files import remove_temporary_folders

# Those with which terminals and schedulers end a process, as far as this system has them.
_NAMES = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM", "SIGXCPU"]
_SIGNALS: list[signal.Signals] = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]

# For each program that runs, a function that stops it and waits for its end. It may be called at any moment.
stoppers: set[Callable[[], None]] = set()


@contextmanager
def tidy_ending() -> Iterator[None]:
    """Has a signal that would end Python at once wait for the programs, and remove the temporary folders.

    Python then ends by that signal all the same. Signals that have a handler, as Ctrl-C usually has, are left alone.
    Only the main thread can do this. For the others, the program stops once Python is gone.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    owner = os.getpid()

    def end(number: int, _: FrameType | None) -> None:
        if os.getpid() == owner:  # a fork, as in a generator, owns neither programs nor folders
            for other in _SIGNALS:
                signal.signal(other, signal.SIG_IGN)
            for stop in list(stoppers):
                stop()
            remove_temporary_folders()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    taken = [number for number in _SIGNALS if signal.getsignal(number) == signal.SIG_DFL]
    try:
        for number in taken:
            signal.signal(number, end)
        yield
    finally:
        for number in taken:
            if signal.getsignal(number) == end:
                signal.signal(number, signal.SIG_DFL)


@contextmanager
def starting() -> Iterator[None]:
    """Puts all handlers off, until the caller has started a program and knows its process."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    delayed: list[int] = []
    handlers = {number: handler for number in _SIGNALS if callable(handler := signal.getsignal(number))}
    try:
        for number in handlers:
            signal.signal(number, lambda number, _: delayed.append(number))
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for arrived in delayed:
            signal.raise_signal(arrived)
