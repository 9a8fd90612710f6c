"""estimate, Result.study and to_xarray. .ci/slurm tries submit on a real Slurm."""

import json
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hyperc

SMALL = {"k": 4, "realizations": 4, "no_report": True}


def test_an_estimate_has_the_numbers_of_a_dry_run():
    hyperc.run(n=50, a=[0.1, 1], output="out", **SMALL)
    before = Path("out/manifest.json").read_bytes()
    estimate = hyperc.estimate("out", n=[50, 500], realizations=10, workers=4, output="out")
    assert (estimate.points, estimate.realizations, estimate.to_compute, estimate.cores) == (4, 40, 32, 4)
    assert [(size.n, size.to_compute) for size in estimate.sizes] == [(50, 12), (500, 20)]
    assert estimate.core_seconds == pytest.approx(sum(size.core_seconds for size in estimate.sizes))
    assert estimate.core_seconds == pytest.approx(4 * estimate.seconds)
    said = re.search(r"about (\d+) MB a core.*about (\S+) core-seconds", repr(estimate), re.DOTALL)
    assert (float(said[1]), float(said[2])) == (round(estimate.core_mb), pytest.approx(estimate.core_seconds, rel=0.01))
    assert Path("out/manifest.json").read_bytes() == before


def test_an_estimate_takes_a_generator_and_writes_nothing(tmp_path):
    estimate = hyperc.estimate(
        generator=lambda seed, m: nx.cycle_graph(m), grid={"m": [9, 99]}, realizations=3, output="x"
    )
    assert [(size.n, size.to_compute) for size in estimate.sizes] == [(9, 3), (99, 3)]
    assert not list(tmp_path.iterdir())
    with pytest.raises(ValueError, match="q_rew"):
        hyperc.estimate(q_rew=2)


def test_the_study_has_the_types_that_were_given():
    given = {"n": [20, 30], "a": [1e-6, 0.5], "q_rew": {"uniform": [0, 1]}, "paired": True, "seed": 2**60 + 1}
    study = hyperc.run(**given, **SMALL).study
    assert study.items() >= (given | {"network": "small-world", "realizations": 4}).items()
    assert json.loads(json.dumps(study)) == study


@pytest.mark.parametrize(
    "keys",
    [
        {"n": [20, 30], "k": 4, "a": {"loguniform": [0.1, 1]}, "observe": "all"},
        {"points": [{"n": 20, "line": "no"}, {"n": 30, "line": "1e3"}], "k": 4},
        {"edges": nx.path_graph(5), "scenarios": [{"scenario": "1", "change": "isolate_node", "node": 2}]},
        {"generator": lambda seed, m: nx.gnm_random_graph(20, m, seed=seed), "grid": {"m": [30, 40]}},
    ],
)
def test_the_study_computes_the_same_again(keys, tmp_path, monkeypatch):
    first = hyperc.run(**keys, realizations=3, no_report=True, output="first")
    monkeypatch.chdir(tmp_path.parent)
    again = hyperc.run(**first.study)
    assert again.table("realizations").equals(first.table("realizations"))
    assert again.realizations.equals(first.realizations)  # with the same types of ids


def assert_holds_every_row(result, name):
    frame, dataset = getattr(result, name), result.to_xarray(name)
    assert set(dataset.variables) == set(frame.columns)
    dimensions = list(dataset.sizes)
    rows = dataset.to_dataframe().reset_index()
    found = frame[dimensions].merge(rows, how="left", on=dimensions)[frame.columns]
    pd.testing.assert_frame_equal(found, frame, check_dtype=False)
    return dataset


def test_a_grid_becomes_dimensions():
    scan = hyperc.run(n=[20, 30, 40, 50], a=[1, 0.1, 3], fixed_network=True, observe=["jump", "nodes"], **SMALL)
    for name in scan.tables:
        assert_holds_every_row(scan, name)
    summary = scan.to_xarray()
    assert dict(summary.sizes) == {"n": 4, "a": 3, "direction": 2}
    assert (summary.k.dims, summary.leg.dims, list(summary.a)) == ((), ("direction",), [0.1, 1, 3])
    gaps = scan.to_xarray("realizations").max_gap
    np.testing.assert_allclose(gaps.mean("realization"), summary.max_gap_mean)


@pytest.mark.parametrize(
    ("keys", "name", "dimensions"),
    [
        ({"points": {"n": [20, 40], "q_rew": [0.5, 0.25]}, "a": [0, 1]}, "summary", ["n", "a", "direction"]),
        ({"n": 20, "a": {"uniform": [0, 2]}, "bins": 2}, "summary", ["a", "direction"]),
        ({"n": 20, "a": {"uniform": [0, 2]}, "sweep": "down"}, "realizations", ["direction", "realization"]),
        ({"n": 20, "turns": [0.01, 1, 0.1]}, "summary", ["leg"]),
        ({"n": 25, "network": ["small-world", "lattice"]}, "summary", ["network", "direction"]),
        (
            {"n": 20, "network": ["small-world", "planar"], "q_rew": [0, 1]},
            "summary",
            ["network", "q_rew", "direction"],
        ),
        ({"n": 20, "scenarios": "each-node"}, "effects", ["scenario", "direction", "quantity"]),
    ],
)
def test_only_what_tells_rows_apart_is_a_dimension(keys, name, dimensions):
    assert list(assert_holds_every_row(hyperc.run(**keys, **SMALL), name).sizes) == dimensions


def test_a_scanned_parameter_stays_a_dimension_whoever_wins():
    result = hyperc.run("world-shock", no_report=True)
    assert result.wins.groupby(["scenario", "leg", "node"]).a.nunique().max() == 1  # the winner gives a away
    wins = assert_holds_every_row(result, "wins")
    assert "a" in wins.dims
    np.testing.assert_allclose(wins.share.sum("node"), 1)


def test_to_xarray_keeps_ids_and_refuses_other_tables():
    grid = nx.grid_2d_graph(2, 2)
    assert set(hyperc.run(edges=grid, observe="nodes", realizations=2).to_xarray("node_summary").node.values) == set(
        grid
    )
    with pytest.raises(ValueError, match="events has no parameters"):
        hyperc.trace(n=20, k=4).to_xarray("events")


def test_xarray_is_optional():
    code = "import sys, hyperc; sys.modules['xarray'] = None; r = hyperc.run(n=20, k=4); r.summary; r.to_xarray()"
    assert "pip install xarray" in subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr


@pytest.mark.parametrize(
    ("arguments", "keys", "message"),
    [
        (["fig4"], {}, "the first argument is the scheduler"),
        (["slurm"], {"slurm_qos": "low"}, "slurm_qos is no argument"),
        (["slurm"], {"slurm_nodes": 2, "slurm_array": 2}, "does not go with array"),
        (["slurm"], {"nodes": 4}, "nodes"),
        (["slurm"], {"workers": 4}, "slurm_cores"),
        (["slurm"], {"wait": True}, "call wait"),
    ],
)
def test_submit_refuses_before_it_writes(arguments, keys, message):
    with pytest.raises(ValueError, match=message):
        hyperc.submit(*arguments, n=20, output="out", **keys)
    assert not Path("out").exists()
