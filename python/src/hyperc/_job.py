"""A study that has been handed to Slurm."""

from __future__ import annotations

import json
import os
import time
from dataclasses import dataclass
from pathlib import Path

from ._program import call, progress_bar
from ._result import Result, opened
from ._types import PathLike

_FIRST_PAUSE, _LONGEST_PAUSE = 1.0, 30.0  # seconds between two questions to Slurm
_SILENCES = 20  # how often in a row Slurm may fail to answer, before wait gives up


@dataclass(frozen=True)
class Status:
    """What `hyperc status` tells of a run and its job."""

    state: str
    """The run is submitted, running, requeued, finished, interrupted, cancelled or failed."""
    complete: bool
    """Whether the tables hold the whole study."""
    done: int
    total: int
    failed: int
    error: str
    job_id: str
    job_state: str
    """Slurm's, such as pending or timeout; gone if it has forgotten the job, and unknown if it does not answer."""
    reason: str
    """Slurm's reason for that state, if it gives one."""
    in_queue: bool
    """Whether the job has yet to end, or may."""

    def __repr__(self) -> str:
        job = f"job {self.job_id} is {self.job_state}" + (f" ({self.reason})" if self.reason else "")
        counts = f"{self.done} of {self.total} realizations done" + (f", {self.failed} failed" if self.failed else "")
        return f"<{'; '.join(filter(None, [self.state, counts, job, self.error]))}>"


class Job:
    """The job that was last submitted for a folder. It goes on if Python ends, and `Job(folder)` finds it again."""

    path: Path

    def __init__(self, folder: PathLike, /) -> None:
        self.path = Path(folder).absolute()
        if not (self.path / "slurm.json").exists():
            raise ValueError(f"no job was submitted to Slurm for {self.path}")

    def status(self) -> Status:
        """Reads the folder and asks Slurm."""
        run = json.loads(call("status", ["--json"], str(self.path)).output)
        if (job := run.get("job")) is None:
            raise ValueError(f"{self.path} has no job of its own, as if it had been copied or moved; load opens it")
        of_run = run["state"], run["complete"], run["done"], run["total"], run["failed"], run.get("error", "")
        return Status(*of_run, job["id"], job["state"], job.get("reason", ""), job["in_queue"])

    def cancel(self) -> Status:
        """Ends the job, and returns once it has left the queue. What is done is kept, and submitting again resumes."""
        call("cancel", [], str(self.path))
        return self.status()

    def wait(self, timeout: float | None = None, *, progress: bool | None = None) -> Result:
        """Returns the results once the job has ended. An interrupt ends the waiting, and not the job.

        Args:
            timeout: The seconds after which to give up.
            progress: Whether to show a bar. By default there is one in a terminal and in a notebook.

        Raises:
            RuntimeError: The job has ended without complete tables, or Slurm has not answered for minutes.
            TimeoutError: The job is still in the queue.
        """
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        pause, silences = _FIRST_PAUSE, 0
        with progress_bar("realizations", progress) as show:
            while (status := self.status()).in_queue:
                show(status.done, status.total)
                silences = silences + 1 if status.job_state == "unknown" else 0
                if silences and status.complete:
                    break
                if silences == _SILENCES:
                    raise RuntimeError(f"Slurm does not answer, and the job may go on: {status}")
                if (left := deadline - time.monotonic()) <= 0:
                    raise TimeoutError(f"the job goes on: {status}")
                time.sleep(min(pause, left))
                pause = min(pause * 9 / 8, _LONGEST_PAUSE)
            show(status.done, status.total)
        result = opened(self.path)
        if not result.complete:
            raise RuntimeError(
                f"the job has ended without complete tables: {status}. Its log is {self.path / 'slurm.log'}; "
                "load opens what is done, and submitting again resumes"
            )
        return result

    def __fspath__(self) -> str:
        return os.fspath(self.path)

    def __repr__(self) -> str:
        return f"hyperc.Job({str(self.path)!r})"
