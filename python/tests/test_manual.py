"""Runs the Python, the R and the tutorials of the manual."""

import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest

import hyperc

ROOT = Path(__file__).parents[2]
manual = SimpleNamespace(**runpy.run_path(str(ROOT / "docs/redraw.py")))


def journal_figure_follows_its_theory(names):
    curves = names["run"].curves
    theory = np.clip((1 - curves.p_t) / (1 - curves.a), 0, 1)
    assert (curves.c1_mean - theory).abs().median() < 0.01
    assert Path("complete.pdf").stat().st_size > 0


def tied_parameters_make_two_lines(names):
    assert names["tied"].limits[["shortcuts", "a", "sizes"]].to_numpy().tolist() == [
        [shortcuts, a, 4] for shortcuts in (4, 40) for a in (0, 1)
    ]


def own_b_reaches_the_model(names):
    b = hyperc.trace(names["own"], group={"shape": 5}, a=1).nodes.b
    assert b.std() == pytest.approx(44**-0.5, rel=0.15)  # uniform costs would have 0.29


def both_readings_give_the_same_roads(names):
    by_osmnx = hyperc.trace(names["town"], a=1)
    by_geopandas = hyperc.trace(names["closures"], scenario="baseline")
    # OSMnx joins the streets at the three corners that are no junctions.
    assert (len(by_osmnx.nodes), len(by_geopandas.nodes)) == (6, 9)
    assert by_osmnx.edges.length.max() > by_geopandas.edges.length.max() > 200
    assert "x" in by_osmnx.nodes
    assert "x" in by_geopandas.nodes


def r_and_polars_agree(names):
    if not (shutil.which("Rscript") or os.environ.get("HYPERC_CI")):
        pytest.skip("needs R")
    (script,) = manual.blocks(ROOT / "docs/recipes/tables.md", "r")
    printed = subprocess.run(["Rscript", "-"], input=script, text=True, capture_output=True, check=True).stdout
    medians = names["down"].collect().to_pandas().groupby("a").max_gap.median()
    assert [float(line.split()[-1]) for line in printed.splitlines()[1:]] == pytest.approx(list(medians), rel=1e-6)


CHECKS = {
    "journal-figure": journal_figure_follows_its_theory,
    "tied-parameters": tied_parameters_make_two_lines,
    "own-b": own_b_reaches_the_model,
    "road-network": both_readings_give_the_same_roads,
    "tables": r_and_polars_agree,
}


@pytest.mark.parametrize("page", [p for p in manual.PAGES if manual.blocks(p, "python")], ids=lambda page: page.stem)
def test_the_examples_of_a_page_run_in_order(page):
    manual.copy_data(page, Path.cwd())
    names = {}
    for block in manual.blocks(page, "python"):
        exec(block, names)
    if page.parent.name == "recipes":
        CHECKS[page.stem](names)


def shown(notebook):
    """Returns the text of each output, and for a picture only that it is one."""
    return [
        "picture" if "image/png" in (data := output.get("data", {})) else data.get("text/plain") or output.text
        for output in manual.outputs(notebook)
    ]


@pytest.mark.parametrize("tutorial", manual.TUTORIALS, ids=lambda path: path.stem)
def test_a_tutorial_gives_the_outputs_that_it_shows(tutorial):
    stored = shown(nbformat.read(tutorial, as_version=4))
    assert stored.count("picture") >= 2
    assert shown(manual.executed(tutorial)) == stored, "python docs/redraw.py renews the outputs"


@pytest.mark.parametrize("tutorial", manual.TUTORIALS, ids=lambda path: path.stem)
def test_a_tutorial_writes_each_folder_once(tutorial):
    """A second run would ask for less than a folder holds if two calls wrote to it."""
    code = "".join(cell.source for cell in nbformat.read(tutorial, as_version=4).cells if cell.cell_type == "code")
    folders = re.findall(r'output="(\w+)"', code)
    assert len(set(folders)) == len(folders) > 0


def test_the_reference_has_every_exported_name():
    page = (ROOT / "docs/reference/python-api.md").read_text("utf-8")
    assert sorted(re.findall(r"auto(?:function|class):: (\w+)", page)) == sorted(hyperc.__all__)


def test_each_picture_is_small_and_its_command_draws_it():
    commands = {}
    for page, name in manual.pictures():
        folder, _, figure = name.partition(".")
        if not figure:
            continue
        command = manual.command(page, folder)
        if folder not in commands:
            commands[folder] = command
            fewer = ["--realizations=2"] if command[0] == "run" and not command[1].startswith("-") else []  # a preset
            subprocess.run([sys.executable, "-m", "hyperc", *command, *fewer], check=True, capture_output=True)
        assert command == commands[folder]
        assert Path(folder, "figures", f"{figure}.png").exists(), name
    sizes = {path.stem: path.stat().st_size for path in (ROOT / "docs/images").iterdir()}
    assert sizes.keys() == {name for _, name in manual.pictures()}
    assert max(sizes.values()) < 150_000
