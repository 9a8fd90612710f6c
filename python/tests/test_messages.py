from pathlib import Path

import pandas as pd
import pytest

import hyperc
from hyperc._messages import in_python


def test_an_error_names_the_argument():
    with pytest.raises(ValueError, match=r"^q_rew: must lie"):
        hyperc.run(q_rew=2)


def test_the_arguments_of_a_warning_settle_it():
    edges = pd.DataFrame({"plant": ["P1", "P1", "P2"], "to": ["W1", "W2", "W1"], "length": [3, 4, 5]})
    advice = 'pass source_column="plant", target_column="to" to confirm'
    with pytest.warns(UserWarning, match=f'^edges.arrow: .*first edge is from "P1" to "W1".*{advice}'):
        hyperc.trace(edges=edges)
    assert len(hyperc.trace(edges=edges, source_column="plant", target_column="to").edges) == 3


def test_the_users_own_text_stays():
    Path("--my-file.csv").write_text("source,target,length\na,b,--q-rew\n")
    with pytest.raises(ValueError, match=r'--my-file\.csv, line 2.*"--q-rew"'):
        hyperc.trace(edges="--my-file.csv")


@pytest.mark.parametrize(
    ("flags", "arguments"),
    [
        ("pass --length-column none, or --header yes.", 'pass length_column="none", or header="yes".'),
        ("--length-column with another column, or none.", 'length_column with another column, or "none".'),
        ("unknown flag: --N", "unknown flag: N"),
        ("--length-column can pick one", "length_column can pick one"),
        ("pass --source-column and --target-column (its", "pass source_column and target_column (its"),
        ("--source-column 2 --target-column 3, or --a 0.1,1.", "source_column=2, target_column=3, or a=[0.1, 1]."),
        ("--no-report is for --edges FILE", 'no_report is for edges="FILE"'),
        ("renew with: hyperc report out --level 2; or --n 5", "renew with: hyperc report out --level 2; or n=5"),
    ],
)
def test_flags_become_arguments(flags, arguments):
    assert in_python(flags) == arguments
