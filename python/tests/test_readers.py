"""Reads the program's tables with other projects' readers."""

import html
import re
from pathlib import Path

import pandas as pd
import polars as pl
import pyarrow.feather
import pyarrow.parquet
import pytest

import hyperc

STUDIES = [
    "run --n 50,100,200 --q-rew 0,0.1 --a uniform:0:2 --bins 2 --fixed-network --observe all --realizations 8",
    "run --catalog catalog.csv --realizations 3",
    "trace --edges edges.csv --states 0.1",
]


@pytest.fixture(autouse=True)
def inputs(in_a_new_folder):
    Path("edges.csv").write_text("source,target,length\n007,NA,1\nNA,São Paulo,2.5\n007,=1+1,3\n", encoding="utf-8")
    Path("catalog.csv").write_text("edges,=kind,radius\nedges.csv,a b,\nedges.csv,c,-0.5\n")


def cells(frame):
    return [[None if pd.isna(cell) else cell for cell in row] for row in frame.itertuples(index=False)]


@pytest.mark.parametrize("study", STUDIES)
def test_all_readers_see_the_same_cells(command, study):
    for suffix in ("parquet", "arrow", "csv"):
        command(f"{study} --format {suffix} --no-report -o {suffix}")
    names = hyperc.load("parquet").tables
    assert len(names) >= 5
    for name in names:
        parquet, arrow = f"parquet/{name}.parquet", f"arrow/{name}.arrow"
        table = pyarrow.parquet.read_table(parquet)
        expected = [list(row.values()) for row in table.to_pylist()]
        assert expected
        assert pyarrow.feather.read_table(arrow).equals(table)
        assert cells(pd.read_parquet(parquet)) == cells(pd.read_feather(arrow)) == expected
        for frame in (pl.read_parquet(parquet), pl.read_ipc(arrow), pl.DataFrame(hyperc.load("arrow").table(name))):
            assert [list(row) for row in frame.rows()] == expected
        assert cells(getattr(hyperc.load("csv"), name)) == expected


@pytest.mark.parametrize("suffix", ["parquet", "arrow", "csv"])
@pytest.mark.parametrize("study", [STUDIES[0], STUDIES[2]])
def test_the_reports_python_lines_load_every_table(command, monkeypatch, study, suffix):
    command(f"{study} --format {suffix} -o out")
    result = hyperc.load("out")
    monkeypatch.chdir("out")
    snippets = dict(
        re.findall(r'<pre data-tool="(.*?)">(.*?)</pre>', Path("report.html").read_text("utf-8"), re.DOTALL)
    )
    tools = [tool for tool in snippets if tool not in ("R", "DuckDB")]
    assert len(tools) >= 3
    for tool in tools:
        names = {}
        exec(html.unescape(snippets[tool]), names)
        for name in result.tables:
            assert names[name].shape == result.table(name).shape, (tool, name)
