"""Python touches no file of the user's, and returns no table that hyperc has not written or would correct."""

import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

import hyperc

SAMPLES = Path(__file__).parents[2] / "cmd/hyperc/testdata/9cf83d1"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def tree(seed):
    return nx.barabasi_albert_graph(10, 1, seed=seed)


def test_a_users_file_is_no_table(tmp_path):
    out = tmp_path / "out"
    want = hyperc.run(n=30, k=2, realizations=2, output=out, format="csv", no_report=True).summary
    pd.DataFrame({"mine": [1]}).to_parquet(out / "summary.parquet")
    (out / "notes.csv").write_text("mine\n1\n")
    result = hyperc.load(out)
    assert "notes" not in result.tables
    pd.testing.assert_frame_equal(result.summary, want)

    (out / "summary.csv").write_text("mine\n1\n")
    with pytest.raises(ValueError, match=r"summary\.csv is not as hyperc wrote it"):
        _ = result.summary
    (out / "summary.csv").unlink()
    pd.testing.assert_frame_equal(hyperc.load(out).summary, want)


@pytest.mark.parametrize("name", ["python-ids.json", "networks/catalog.csv", "networks/generator.json", "study.yaml"])
def test_a_file_in_the_place_of_ours_is_refused(tmp_path, name):
    out = tmp_path / "out"
    hyperc.run(generator=tree, realizations=2, output=out, no_report=True)
    (out / name).write_text("edges\nmine\n")
    with pytest.raises(ValueError, match=r"not as hyperc wrote it|cannot read|not from a generator"):
        hyperc.run(generator=tree, realizations=3, output=out, no_report=True)
    assert (out / name).read_text() == "edges\nmine\n"


def test_a_trace_leaves_a_users_file_of_ids(tmp_path):
    hyperc.trace(n=30, k=2, output=tmp_path, no_report=True)
    (tmp_path / "python-ids.json").write_text("mine")
    with pytest.raises(ValueError, match="cannot read"):
        hyperc.trace(n=30, k=2, output=tmp_path, no_report=True)
    assert (tmp_path / "python-ids.json").read_text() == "mine"


def test_an_edited_network_is_not_replaced(tmp_path):
    catalog = hyperc.generate(tree, output=tmp_path, realizations=1)
    network = tmp_path / pd.read_csv(catalog).edges[0]
    generated = network.read_bytes()
    network.write_text("mine")
    hyperc.generate(tree, output=tmp_path, realizations=1)
    assert network.read_text() == "mine"
    assert (tmp_path / pd.read_csv(catalog).edges[0]).read_bytes() == generated


def test_an_earlier_folder_is_corrected_and_stays_as_it_is(tmp_path):
    for name in ("no-loop", "catalog", "refine", "generator", "trace", "start"):
        shutil.copytree(SAMPLES / name, tmp_path / name)
    before = contents(tmp_path)
    stored = pd.read_parquet(tmp_path / "no-loop/realizations.parquet").loop_width.dropna()
    assert (stored < 0).all()
    assert hyperc.load(tmp_path / "no-loop").realizations.loop_width.dropna().tolist() == [0, 0, 0]
    assert "wins" not in hyperc.load(tmp_path / "catalog").tables
    assert (
        hyperc.load(tmp_path / "refine").summary["count"].equals(pd.read_csv(SAMPLES / "refine/summary.csv")["count"])
    )
    assert hyperc.load(tmp_path / "generator").realizations.winner.dtype == np.int64
    assert len(hyperc.load(tmp_path / "trace").states) == 12
    with pytest.warns(UserWarning, match="computed some of these realizations wrongly"):
        assert len(hyperc.load(tmp_path / "start").realizations) == 6
    assert contents(tmp_path) == before


def test_a_state_knows_its_trace():
    study = {"network": "planar", "n": 30, "sweep": "down"}
    one, other = hyperc.trace(**study, states=[1, 2]), hyperc.trace(**study, seed=2)
    for state in (one.states[one.states.p_t == 1], one.table("states")):
        assert hyperc.trace(**study, start=state, start_p_t=1).realizations.switches[0] == 0
        for source, more in ((one, {"a": 1.01}), (other, {})):
            with pytest.raises(ValueError, match=r'draws another network.*nodes="TRACE/nodes.parquet", b="given"\.'):
                hyperc.trace(source, **more, start=state, start_p_t=1)


def test_nested_turns_are_not_run_as_one_protocol():
    with pytest.raises(ValueError, match="one protocol"):
        hyperc.trace(n=30, k=2, turns=[[2.0], [2.2]])
    with pytest.raises(ValueError, match="one protocol"):
        hyperc.trace(n=30, k=2, turns=np.array([[2.0], [2.2]]))
    scan = hyperc.run(n=30, k=2, a=[0, np.array([1, 2])], turns=[2.0, 2.2], realizations=1)
    assert sorted(set(scan.summary.a)) == [0, 1, 2]


def test_scattered_points_make_no_huge_array():
    random = np.random.default_rng(1)
    points = pd.DataFrame({"a": random.permutation(1000) // 2 / 100, "q_rew": random.permutation(1000) // 2 / 1000})
    result = hyperc.run(n=10, k=2, points=points, realizations=1, sweep="down", p_t=1)
    with pytest.raises(ValueError, match="limit of 10,000,000 cells"):
        result.to_xarray()


def test_an_edited_table_of_an_earlier_folder_is_the_users(tmp_path):
    out = shutil.copytree(SAMPLES / "no-loop", tmp_path / "out")
    pq.write_table(pq.read_table(out / "summary.parquet").slice(1), out / "summary.parquet")
    with pytest.raises(ValueError, match=r"summary\.parquet is not as hyperc wrote it"):
        hyperc.run(output=out)
    assert len(pd.read_parquet(out / "summary.parquet")) == 1


def test_an_earlier_study_that_is_now_refused_is_warned_of(tmp_path):
    out = shutil.copytree(SAMPLES / "redrawn", tmp_path / "out")
    with pytest.warns(UserWarning, match="realizations wrongly"):
        result = hyperc.load(out)
    assert set(result.tables) == {path.stem for path in out.glob("*.csv")}
    for name in result.tables:
        stored = pd.read_csv(out / f"{name}.csv").select_dtypes("number").filter(regex="^(?!difference_ci)")
        np.testing.assert_allclose(getattr(result, name)[stored.columns].astype(float), stored, rtol=1e-12)


@pytest.mark.parametrize("table_format", ["csv", "parquet"])
def test_an_edited_study_does_not_name_the_trace_of_a_state(tmp_path, table_format):
    study = {"network": "planar", "n": 30, "sweep": "down", "no_report": True}
    hyperc.trace(**study, a=2, states=[1], format=table_format, output=tmp_path / "one")
    stored = tmp_path / "one/study.yaml"
    stored.write_text(stored.read_text().replace("\na: 2\n", "\na: 3\n"))
    with pytest.raises(ValueError, match=r"must be unedited|draws another network"):
        hyperc.trace(**study, a=3, start=hyperc.load(tmp_path / "one").states, start_p_t=1)


def test_a_paired_generator_gains_a_group_in_front(tmp_path):
    def unordered(seed, m):
        return nx.Graph(list(nx.gnm_random_graph(12, 12 * m, seed=seed).edges))

    def run(values, name):
        study = {"realizations": 3, "paired": True, "no_report": True}
        return hyperc.run(generator=unordered, grid={"m": values}, output=tmp_path / name, **study).summary

    run([3, 4], "out")
    pd.testing.assert_frame_equal(run([2, 3, 4], "out"), run([2, 3, 4], "anew"))
