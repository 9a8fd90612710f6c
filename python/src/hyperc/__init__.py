"""Ensembles of hysteretic percolation.

    scan = hyperc.run(n=2000, q_rew=[0, 1e-4, 1e-2], a=[0.1, 1], realizations=100, output="scan")
    scan.summary

This package calls the program `hyperc`, which it holds, and reads the tables that the program writes. Keyword
arguments are the program's flags with `_` for `-`, and `hyperc run --help` lists them.
"""

from ._commands import estimate, generate, load, run, submit, trace
from ._estimate import Estimate
from ._job import Job, Status
from ._result import Result

__all__ = ["Estimate", "Job", "Result", "Status", "estimate", "generate", "load", "run", "submit", "trace"]
