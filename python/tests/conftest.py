import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs a command line, as it is installed with the package."""
    return lambda line: subprocess.run([sys.executable, "-m", "hyperc", *line.split()], check=True, capture_output=True)


@pytest.fixture
def table_bytes():
    def read(folder):
        tables = {path.name: path.read_bytes() for path in Path(folder).glob("*.parquet")}
        assert "realizations.parquet" in tables
        return tables

    return read
