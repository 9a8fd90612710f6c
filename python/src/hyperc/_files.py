"""Files that appear whole, and folders that live as long as an object."""

from __future__ import annotations

import shutil
import tempfile
import weakref
from pathlib import Path


def write_whole(path: Path, data: bytes) -> None:
    draft = path.with_name(f".{path.name}.draft")
    draft.write_bytes(data)
    draft.replace(path)


class TemporaryFolder:
    """A folder that is removed with the last reference to this object, or when Python exits."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="hyperc-"))
        weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)
