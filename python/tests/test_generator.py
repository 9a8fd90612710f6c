import functools
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hyperc

calls = []


def tree(seed, m):
    calls.append((seed, m))
    return nx.barabasi_albert_graph(30, m, seed=seed)


@pytest.fixture(autouse=True)
def no_calls_yet():
    calls.clear()


def test_each_realization_is_on_the_network_of_its_seed():
    own = hyperc.run(generator=tree, grid={"m": np.array([1, 2])}, a=[0.1, 1], realizations=3)
    assert len(set(calls)) == len(calls) == 6
    assert calls[0] == (370431701, 1), "a seed must keep giving the same realization"
    assert own.summary.query("direction == 'down'")[["m", "a", "count"]].to_numpy().tolist() == [
        [m, a, 3] for m in (1, 2) for a in (0.1, 1)
    ]
    one = hyperc.trace(own, group={"m": 2}, a=1, realization=1)
    assert nx.utils.edges_equal(nx.from_pandas_edgelist(one.edges).edges, tree(*calls[4]).edges)
    expected = own.realizations.query("m == 2 and a == 1 and realization == 1").reset_index(drop=True)
    pd.testing.assert_frame_equal(one.realizations, expected)


def test_the_catalog_gives_the_same_bytes_anywhere(command, table_bytes):
    own = hyperc.run(generator=tree, grid={"m": [1, 2]}, realizations=3, seed=7, no_report=True, output="own")
    catalog = hyperc.generate(tree, grid={"m": [1, 2]}, realizations=3, seed=7, output="apart")
    for i, study in enumerate(["own", "--seed 7 --catalog own/networks/catalog.csv", f"--seed 7 --catalog {catalog}"]):
        command(f"run {study} --no-report -o line{i}")
        assert table_bytes(f"line{i}") == table_bytes(own)
    assert bytes(Path("own/study.yaml")) in command("submit slurm own -o own --dry-run").stdout


def test_a_grown_study_computes_only_new_realizations(table_bytes):
    hyperc.run(generator=tree, grid={"m": [2]}, realizations=4, no_report=True, output="grown")
    calls.clear()
    grown = hyperc.run(generator=tree, grid={"m": [1, 2]}, realizations=5, no_report=True, output="grown")
    assert [m for _, m in calls] == [1] * 5 + [2] * 5
    assert any("done=4" in note for note in grown.notes)
    assert grown.realizations.winner.dtype == "int64"
    assert table_bytes(grown) == table_bytes(hyperc.run(generator=tree, grid={"m": [1, 2]}, realizations=5))


def test_another_generator_is_not_mixed_in(table_bytes):
    def run(generator, m=(1, 2)):
        return hyperc.run(generator=generator, grid={"m": m}, realizations=3, no_report=True, output="out")

    before, catalog = table_bytes(run(tree)), Path("out/networks/catalog.csv").read_bytes()
    last, files = calls[-1][0], sorted(Path("out").rglob("*.csv"))
    with pytest.raises(ValueError, match="another network than"):
        run(lambda seed, m: tree(seed + (seed == last), m))
    with pytest.raises(ValueError, match="another network than"):
        run(lambda seed, m: tree(random.getrandbits(32), m))
    with pytest.raises(ValueError, match="not asked for"):
        run(tree, m=[1])
    assert Path("out/networks/catalog.csv").read_bytes() == catalog
    assert sorted(Path("out").rglob("*.csv")) == files
    assert table_bytes(run(lambda s, m: tree(s, m))) == before


@pytest.mark.parametrize("changed", ["cached helper", "graph", "frame"])
def test_a_change_in_what_the_generator_refers_to_is_found(changed):
    graph, frame = nx.path_graph(200), pd.DataFrame({"b": np.linspace(0, 1, 200)})
    helpers = {"shortcut": functools.cache(lambda: (0, 5))}

    def generator(seed):
        if seed == first:  # so that only the later networks can show a change
            return [(0, 1)]
        return nx.compose(graph, nx.Graph([helpers["shortcut"]()])), frame

    hyperc.generate(lambda seed: tree(seed, 1), realizations=1, output="probe")
    first = calls[0][0]
    hyperc.run(generator=generator, realizations=3, no_report=True, output="out")
    assert any("done=3" in note for note in hyperc.run(generator=generator, realizations=4, output="out").notes)
    if changed == "cached helper":
        helpers["shortcut"] = functools.cache(lambda: (0, 6))
    elif changed == "graph":
        graph.remove_edge(100, 101)
        graph.add_edge(100, 102)
    else:
        frame.loc[100, "b"] = 0
    with pytest.raises(ValueError, match="another network than"):
        hyperc.run(generator=generator, realizations=4, output="out")


def test_a_network_that_comes_again_is_stored_once():
    same = {"generator": lambda seed, m: nx.path_graph(5 + seed % 2), "grid": {"m": [1, 2]}, "no_report": True}
    own = hyperc.run(**same, realizations=8, output="o")
    assert set(own.summary["count"]) == {8}
    assert len(list(Path("o/networks").glob("*/*"))) == 4  # the edges and the nodes of two
    assert len(list(Path("o/inputs/catalog").iterdir())) == 4 + 1  # and the index
    assert set(hyperc.run(own, **same).summary["count"]) == {8}


def test_the_study_gives_the_seed_the_pairing_and_the_count(table_bytes):
    Path("study.yaml").write_text("{seed: 5, paired: true, realizations: 2}")
    same = {"generator": tree, "grid": {"m": [1, 2]}, "no_report": True}
    own = hyperc.run("study.yaml", **same, output="own")
    assert table_bytes(own) == table_bytes(hyperc.run(seed=5, paired=True, realizations=2, **same))
    assert set(hyperc.run(own, a=[1, 2], **same, output=own).summary["count"]) == {2}
    assert set(hyperc.run(own, realizations=3, **same, output=own).summary["count"]) == {3}
    with pytest.raises(ValueError, match="with that generator again"):
        hyperc.run(own, realizations=4, no_report=True, output=own)


@pytest.mark.parametrize("network", [[(0, 1), (1, 2)], pd.DataFrame({"u": [0, 1], "v": [1, 2]})])
def test_edges_alone_need_no_grid(network):
    assert hyperc.run(generator=lambda seed: network, realizations=2).realizations.winner.isin([0, 1, 2]).all()


def test_a_refused_network_can_be_mended_and_infinity_added():
    def run(p, length):
        def path(seed, p):
            return [(0, 1, 1), (1, 2, length if p > 1 else 1)]

        return hyperc.run(generator=path, grid={"p": p}, realizations=2, no_report=True, output="out")

    run([0.5, 1.0], 1)
    with pytest.raises(ValueError, match="line 3"):
        run([0.5, 1.0, np.inf], -1)
    assert any("done=4" in note for note in run([0.5, 1.0, np.inf], 2).notes)


@pytest.mark.parametrize("grid", [{"x": ["1.1", "1.10"]}, {"x": [None, "NA"]}, {"x": []}, {"seed": [1]}, [{"m": 1}]])
def test_a_grid_that_no_table_could_hold_is_refused(grid):
    with pytest.raises(ValueError, match=r"^grid"):
        hyperc.run(generator=tree, grid=grid)


def test_bad_input_is_found_after_one_network():
    with pytest.raises(ValueError, match=r"^a: must be at least 0"):
        hyperc.run(generator=tree, grid={"m": [1]}, a=-1, output="out")
    assert len(calls) == 1
    with pytest.raises(ValueError, match="rename it"):
        hyperc.run(generator=lambda seed, a: tree(seed, a), grid={"a": [1]})
    with pytest.raises(ValueError, match="go to grid"):
        hyperc.run(generator=lambda seed: tree(seed, 1), n=[20, 40])
    with pytest.raises(ValueError, match="has returned NoneType"):
        hyperc.run(generator=lambda seed: None)
    assert not Path("out").exists()


def test_the_users_own_folder_is_not_overwritten():
    Path("out/networks").mkdir(parents=True)
    Path("out/networks/catalog.csv").write_text("mine")
    with pytest.raises(ValueError, match="not from a generator"):
        hyperc.run(generator=tree, grid={"m": [1]}, output="out")
    assert Path("out/networks/catalog.csv").read_text() == "mine"


def test_a_function_of_networkx_gives_a_series_of_sizes():
    own = hyperc.run(generator=nx.watts_strogatz_graph, grid={"n": [20, 40, 80], "k": 4, "p": [0.1]}, realizations=4)
    assert own.scaling[["k", "p", "n_min", "n_max"]].to_numpy().tolist() == [[4, 0.1, 20, 80]] * 2
    assert "scaling" in own.figures


def test_paired_groups_share_their_seeds_and_nodes_may_come_along():
    def with_costs(seed, m):
        return tree(seed, m), pd.DataFrame({"b": np.arange(30)[::-1] / 30})

    own = hyperc.run(generator=with_costs, grid={"m": [1, 2]}, paired=True, a=0, realizations=2)
    assert [seed for seed, _ in calls[:2]] == [seed for seed, _ in calls[2:]]
    assert set(own.realizations.winner) == {29}
