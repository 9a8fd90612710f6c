"""What a study would cost."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class SizeEstimate:
    """The part of an Estimate for the points whose networks have about n agents."""

    n: int
    to_compute: int
    core_seconds: float
    at_least: bool
    core_mb: float
    samples: int
    scaled: bool
    """Whether the samples were of smaller networks."""


@dataclass(frozen=True)
class Estimate:
    """What `hyperc run --dry-run` tells."""

    points: int
    most_points: int
    """More than points if refine may add some."""
    realizations: int
    most_realizations: int
    """More than realizations if refine or target_sem may add some."""
    to_compute: int
    """The realizations that are known to be needed, without those that output has."""
    core_seconds: float
    at_least: bool
    """Whether a sample took too long to finish, so that the times are lower bounds."""
    core_mb: float
    """The memory for each core."""
    coordinator_mb: float
    """The memory for the coordinator and its tables."""
    journal_mb: float
    cores: int
    """The value of workers, for which seconds and memory_mb are given."""
    seconds: float
    memory_mb: float
    sizes: tuple[SizeEstimate, ...]
    text: str = field(compare=False)
    """The same in words."""

    def __repr__(self) -> str:
        return self.text
