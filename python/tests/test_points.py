import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import hyperc

SIZES = np.array([20, 40, 80, 160])
COLUMNS = {"n": SIZES, "q_rew": 10 / SIZES, "case": ["007", "007", "007", "007"]}


@pytest.mark.parametrize(
    "points",
    [
        COLUMNS,
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS).set_index("n"),
        pl.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS).to_dict("records"),
    ],
)
def test_every_form_of_points_gives_the_bytes_of_a_file(points, command, table_bytes):
    pd.DataFrame(COLUMNS).to_csv("points.csv")
    command("run --points points.csv --k 4 --realizations 3 --no-report -o line")
    scan = hyperc.run(points=points, k=4, realizations=3)
    assert table_bytes(scan) == table_bytes("line")
    assert list(scan.limits.case) == ["007", "007"]
    assert list(scan.summary.query("direction == 'down'").q_rew) == list(10 / SIZES)


def test_a_design_comes_back_in_its_order_and_with_all_its_digits():
    design = pd.DataFrame(np.random.default_rng(1).random((8, 2)) ** 20, columns=["q_rew", "slope_spread"])
    rows = hyperc.run(points=design, n=30, sweep="down", realizations=1).summary
    assert rows[design.columns].equals(design)


def test_points_go_with_a_generator():
    def ring(seed):
        return nx.watts_strogatz_graph(20, 4, 0.2, seed=seed)

    scan = hyperc.run(generator=ring, points=[{"a": 0, "seed: 5": "x"}, {"a": 2}], sweep="down", realizations=2)
    assert list(scan.summary.a) == [0, 2]


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([(100, 0.1)], "the name of its parameter"),
        ({"n": [100, 200], "a": [1]}, "n has 2, a has 1"),
        ([{"a": [1, 2]}], "one value in a row"),
        ([{"a": 1}, {"a": float("nan")}], "row 2: a: has no value"),
        ([{"a": float("inf")}], "row 1: a: must be a finite number"),
        (pd.DataFrame([[100, 0.1]]), "none of its columns is a model parameter"),
    ],
)
def test_bad_points_are_refused(points, message):
    with pytest.raises(ValueError, match=message):
        hyperc.run(points=points)
