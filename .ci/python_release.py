"""With `write`, uses a released Python package in the working directory. With `check`, holds today's to that."""

import inspect
import json
import sys
from pathlib import Path

import networkx as nx
import pandas as pd

import hyperc

NAMES = Path("python-names.json")


def grid_of(seed: int, side: int) -> nx.Graph:
    return nx.grid_2d_graph(side, side + seed % 3)


def run(realizations: int) -> hyperc.Result:
    return hyperc.run(generator=grid_of, grid={"side": [3, 4]}, realizations=realizations, output="from-python")


def matrix_of(seed: int) -> pd.DataFrame:
    return pd.DataFrame(nx.to_numpy_array(nx.gnm_random_graph(9, 10, seed=seed)))


def run_matrices(realizations: int) -> list[hyperc.Result]:
    """Computes on objects that the releases write to different files."""
    nodes = pd.DataFrame({"bus": range(20, 29), "b": [i / 10 for i in range(9)]})
    edges = matrix_of(1).set_axis(nodes.bus).set_axis(nodes.bus, axis="columns")
    return [
        hyperc.run(edges=edges, nodes=nodes, realizations=realizations, output="from-matrix"),
        hyperc.run(generator=matrix_of, realizations=realizations, output="from-matrices"),
    ]


def names() -> list[str]:
    """Returns the package's functions with their parameters, and the attributes of a Result."""
    found = [f"Result.{name}" for name in [*dir(hyperc.Result), *hyperc.Result.__annotations__] if name[0] != "_"]
    for name in set(hyperc.__all__) - {"Result"}:
        found += [f"{name}({parameter})" for parameter in inspect.signature(getattr(hyperc, name)).parameters]
    return found


def write() -> None:
    assert Path.cwd() in Path(hyperc.__file__).parents, "this is not the released package"
    NAMES.write_text(json.dumps({"names": names(), "winners": list(run(2).realizations.winner)}))
    run_matrices(2)


def check() -> None:
    released = json.loads(NAMES.read_text())
    assert set(released["names"]) <= set(names()), set(released["names"]) - set(names())
    winners = [tuple(winner) for winner in released["winners"]]
    assert list(hyperc.load("from-python").realizations.winner) == winners
    rows = run(3).realizations
    assert list(rows[rows.realization < 2].winner) == winners
    assert len(rows) == len(winners) * 3 // 2
    for result in run_matrices(3):
        assert any("done=2" in note for note in result.notes), result.notes


if __name__ == "__main__":
    {"write": write, "check": check}[sys.argv[1]]()
