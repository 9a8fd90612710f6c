import base64
import gc
import pickle
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hyperc


def test_python_and_the_command_line_give_the_same_bytes(command, table_bytes):
    command(
        "run quickstart --n 100,200 --q-rew 0,0.1,logspace:1e-3:1e-2:2 --a 0.1,0.25 --slope-spread uniform:0:0.5 "
        "--bins 2 --realizations 3 --paired --seed 123456789012345678 --no-report -o line"
    )
    scan = hyperc.run(
        "quickstart",
        n=np.array([100, 200]),
        q_rew=[0, np.float32(0.1), {"logspace": np.array([1e-3, 1e-2, 2])}],
        a=pd.Series([0.1, Fraction(1, 4)]),
        slope_spread={"uniform": (0, 0.5)},
        bins=np.array(2),
        realizations=np.float64(3),
        paired=np.True_,
        seed=np.int64(123456789012345678),
        edit_p_t=None,
        output=Path("-a folder; $HOME"),
    )
    assert table_bytes(scan) == table_bytes("line")
    assert scan.path.name == "-a folder; $HOME"
    assert (scan.path / "report.html").exists()


def test_the_complete_graph_jumps_where_the_paper_says():
    a = np.geomspace(2, 9, 4)
    summary = hyperc.run(network="complete", n=100, a=a, realizations=1).summary
    down = summary[summary.direction == "down"]
    assert list(down.a) == list(a)
    assert list(down.p_t_max_gap_mean) == pytest.approx(1 + (a - 1) / 100)


def test_a_trace_is_the_realization_of_its_run():
    scan = hyperc.run(n=100, a=[1, 2], realizations=3)
    one = hyperc.trace(scan, a=2, realization=2, states=np.array([1.0]), certify=True)
    expected = scan.realizations.query("a == 2 and realization == 2").reset_index(drop=True)
    pd.testing.assert_frame_equal(one.realizations, expected)
    assert len(one.events) == expected.switches.sum()
    assert one.states.via.dtype == "Int64"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"q_rwe": 1}, "did you mean q_rew"),
        ({"a": -1}, "^a: must be at least 0"),
        ({"a": []}, "^a: must be a number"),
        ({"a": np.nan}, "finite"),
        ({"a": object()}, "a cannot take object"),
        ({"edges": "absent.csv"}, "absent.csv"),
        ({"edges": [(0, 1, -1.0)]}, "^edges.csv, line 2"),
        ({"edges": np.ones((5, 4))}, "must all be"),
        ({"edges": {(0, 1): 5.0}}, "not a dict"),
        ({"edges": [(0, 1)], "nodes": pd.Series([1, 2])}, "nodes takes a path or a DataFrame"),
        ({"scenarios": ["each-edge", "each-node"]}, 'scenarios takes either "each-edge" or "each-node"'),
        ({"edges": [("a", "b", 1), ("b", "c", None)]}, 'that line is "b","c",""'),
        ({"grid": {"m": [1]}}, "parameters of a generator"),
        ({"dry_run": True}, "command line"),
    ],
)
def test_bad_input_is_a_value_error(keys, message):
    with pytest.raises(ValueError, match=message):
        hyperc.run(**keys, output="out")
    assert not Path("out").exists()


def test_other_failures_are_runtime_errors():
    hyperc.run(n=20, realizations=1, no_report=True, output="out")
    shutil.rmtree("out/journal")
    Path("out/journal").write_text("no folder")
    with pytest.raises(RuntimeError, match="journal"):
        hyperc.run(output="out", format="csv")


def test_the_programs_warnings_are_warnings():
    with pytest.warns(UserWarning, match="approximate for unequal demand") as caught:
        hyperc.run(n=20, demand="pareto", solver="local", realizations=1)
    assert caught[0].filename == __file__


def test_a_temporary_folder_lives_as_long_as_its_result():
    scan = hyperc.run(n=20, realizations=1)
    scan = hyperc.run(scan, realizations=2, output=scan)
    gc.collect()
    path = scan.path
    with pytest.raises(TypeError, match="give the call an output"):
        pickle.dumps(scan)
    assert list(scan.summary["count"]) == [2, 2]
    del scan
    assert not path.exists()


def test_load_opens_any_folder(command):
    command("run --n 20 --realizations 4 --shard 0/2 -o part")
    with pytest.warns(UserWarning, match="incomplete"):
        part = hyperc.load("part")
    assert not part.complete
    assert set(part.realizations.realization) == {0, 2}
    with pytest.raises(AttributeError, match="no table 'events'; it has cascade_sizes, curves"):
        part.events  # noqa: B018
    with pytest.raises(ValueError, match="no folder of results"):
        hyperc.load(".")


def test_a_missing_figure_names_those_that_there_are():
    with pytest.raises(KeyError, match=r"no figure 'maps' .* there are .*loop"):
        hyperc.trace(n=50).figures["maps"]


def test_a_notebook_shows_figures_that_are_up_to_date():
    def pictures(result):
        found = re.findall(r'<img alt="(.*?)".*?base64,(.*?)"', result._repr_html_())
        return {name: base64.b64decode(data) for name, data in found}

    scan = hyperc.run(n=50, a=[0, 1, 2], q_rew=[0, 0.1, 1], realizations=2, no_report=True, output="<b>")
    first = pictures(scan)
    assert {"curves", "gap-map"} <= first.keys()
    assert first["curves"] == Path("<b>/figures/curves.png").read_bytes()
    assert "<b>" not in scan._repr_html_()
    scan = hyperc.run(scan, realizations=4, no_report=True, output=scan)
    assert not Path("<b>/figures/curves.png").exists()
    assert pictures(scan)["curves"] != first["curves"]


def test_a_call_imports_nothing_heavy():
    code = "import hyperc, sys; hyperc.trace(edges=[(0, 1)]); print({'numpy', 'pandas', 'pyarrow'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_result_follows_its_folder():
    first = hyperc.run(edges=[(0, 1), (1, 2)], realizations=2, no_report=True, output="out")
    assert first.summary is first.summary
    hyperc.run(first, realizations=5, no_report=True, output="out")
    assert set(first.summary["count"]) == {first.realizations.realization.nunique()} == {5}
    assert "5 of 5" in repr(first)
