"""Checks that a folder has the tables of a released program's folder, apart from what has been corrected since.

Usage: same_values.py RELEASED TODAY [TABLE...], where the tables are left out.
"""

import re
import sys
from pathlib import Path

import pyarrow.parquet as pq

# The columns that CHANGELOG.md lists as corrected, by table.
CORRECTED = {
    "realizations": "loop_width",
    "summary": "loop_width_.*",
    "effects": "difference_ci_.*",
    "exponents": "exponent_ci_.*",
}


def check(released: Path, today: Path, left_out: list[str]) -> None:
    files = [file for file in released.glob("*.parquet") if file.stem not in left_out]
    assert files, f"{released} has no tables"
    for file in files:
        was, now = (pq.read_table(folder / file.name).to_pandas() for folder in (released, today))
        assert list(was.columns) == list(now.columns), f"{file} has other columns"
        if file.stem == "realizations":  # a width changes only where the sweeps agree
            assert was.loop_width.mask(was.loop_area == 0, 0).equals(now.loop_width), f"{file} has other loop widths"
        if file.stem == "effects":
            was, now = (rows[rows.quantity != "loop_width"] for rows in (was, now))
        kept = [name for name in was.columns if not re.fullmatch(CORRECTED.get(file.stem, ""), name)]
        assert was[kept].equals(now[kept]), f"{file} differs in {[c for c in kept if not was[c].equals(now[c])]}"


if __name__ == "__main__":
    check(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
