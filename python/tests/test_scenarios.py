"""Recomputes effects and node_summary from the events of traces, and passes scenarios as Python objects."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hyperc

COUNT = 6
ROWS = [
    {"scenario": "closed", "change": "remove_edge", "node": 5, "other": 6},
    {"scenario": "mixed", "change": "shift_b", "node": 15, "value": -0.6},
    {"scenario": "mixed", "change": "scale_length", "node": 9, "other": 10, "value": 4},
    {"scenario": "mixed", "change": "isolate_node", "node": 1},
]
PROTOCOLS = [
    {},
    {"edit_p_t": 0.8, "edit_undo": True, "demand": "lognormal"},
    {"edit_p_t": 1.2, "edit_sweep": "up"},
    {"sweep": "jump", "p_t": [0.5, 2]},
]


def replay(trace):
    """Returns a row of statistics for each leg, and one for each leg and node."""
    n, legs, nodes = len(trace.nodes), [], []
    suppliers = before_edit = np.arange(n)
    for leg in trace.realizations.itertuples():
        suppliers = np.arange(n) if leg.direction == "jump" else suppliers.copy()
        before_edit = suppliers.copy() if leg.direction == "edit" else before_edit
        events = trace.events[trace.events.leg == leg.leg]
        sizes, thresholds = [np.bincount(suppliers, minlength=n)], []
        for _, cascade in events.groupby("cascade"):
            for event in cascade.itertuples():
                suppliers[event.agent] = event.new_supplier
            sizes.append(np.bincount(suppliers, minlength=n))
            thresholds.append(cascade.p_t.iloc[0])
        sizes = np.array(sizes)
        gaps = np.abs(np.diff(sizes.max(axis=1)))
        winner = sizes[0 if leg.direction == "up" else -1].argmax()
        row = {
            "leg": leg.leg,
            "max_gap": gaps.max(initial=0) / n,
            "p_t_max_gap": thresholds[gaps.argmax()] if gaps.any() else np.nan,
            "switches": len(events),
            "cascades": len(thresholds),
            "winner": winner,
            "loop_area": leg.loop_area,
            "loop_width": leg.loop_width,
            "winner_b_rank": leg.winner_b_rank,
        }
        row |= {f"max_c{rank}": np.sort(sizes)[:, -rank].max() / n for rank in range(1, 6)}
        if "displaced" in trace.realizations:
            row["displaced"] = np.mean(suppliers != before_edit) if leg.direction in ("edit", "undo") else np.nan
        legs.append(row)
        for node in range(n):
            own = events.p_t[events.agent == node].tolist()
            first, last = (own[0], own[-1]) if own else (np.nan, np.nan)
            nodes.append((leg.leg, node, sizes[:, node].max() / n, len(own), first, last))
    columns = ["leg", "node", "max_size", "switches", "p_t_first_switch", "p_t_last_switch"]
    return pd.DataFrame(legs), pd.DataFrame(nodes, columns=columns)


def interval(quantity, values):
    """Returns Student's interval, or for a share that of Clopper and Pearson."""
    if quantity == "winner_changed":
        return stats.binomtest(np.count_nonzero(values), len(values)).proportion_ci(method="exact")
    return values.mean() + np.array([-1, 1]) * stats.t.ppf(0.975, len(values) - 1) * values.sem()


@pytest.mark.parametrize("protocol", PROTOCOLS, ids=str)
def test_the_tables_follow_from_traces(protocol):
    study = {"network": "lattice", "n": 16, "b": "uniform", "a": 2, **protocol}
    run = hyperc.run(**study, scenarios=ROWS, observe="nodes", realizations=COUNT)
    legs, nodes = {}, {}
    for name in ("baseline", "closed", "mixed"):
        replays = [replay(hyperc.trace(run, scenario=name, realization=r)) for r in range(COUNT)]
        legs[name], nodes[name] = (pd.concat(parts, ignore_index=True) for parts in zip(*replays, strict=True))

    expected = []
    for name in ("closed", "mixed"):
        differences = legs[name].drop(columns="leg") - legs["baseline"].drop(columns="leg")
        differences["winner_changed"] = (differences.pop("winner") != 0).astype(float)
        for leg, rows in differences.groupby(legs[name].leg):
            for quantity, column in rows.items():
                values = column.dropna()
                counts = len(values), np.count_nonzero(values)
                expected.append(
                    (name, leg, quantity, *counts, values.mean(), values.sem(), *interval(quantity, values))
                )
    index = ["scenario", "leg", "quantity"]
    columns = ["count", "count_changed", "difference_mean", "difference_sem", "difference_ci_low", "difference_ci_high"]
    expected = pd.DataFrame(expected, columns=index + columns).set_index(index).sort_index()
    found = run.effects.set_index(index)[columns].sort_index()
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-5, atol=1e-9)
    assert (found.difference_mean.abs() > 0).sum() > 10

    expected = pd.concat(nodes, names=["scenario"]).groupby(["scenario", "leg", "node"]).agg(["mean", "sem"])
    expected.columns = ["_".join(column) for column in expected.columns]
    found = run.node_summary.set_index(["scenario", "leg", "node"])[expected.columns].sort_index()
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-9, atol=1e-12)


def test_ids_of_any_type_name_nodes_and_come_back():
    graph = nx.Graph([((0, 0), 1), (1, "1"), ("1", frozenset([2])), (frozenset([2]), (0, 0)), (1, " padded")])
    frame = pd.DataFrame(
        [
            ("cut", "remove_edge", (0, 0), 1.0, None),
            (2, "isolate_node", "1", None, None),
            ("cheap", "shift_b", frozenset([2]), None, -1),
        ],
        columns=["scenario", "change", "node", "other", "value"],
    )
    run = hyperc.run(edges=graph, scenarios=frame, observe="nodes", realizations=3, format="csv")
    subjects = run.effects.drop_duplicates("scenario")
    assert subjects.scenario.tolist() == ["cut", "2", "cheap"]
    assert subjects.node.tolist() == [(0, 0), "1", frozenset([2])]
    assert subjects.other.iloc[0] == 1
    assert set(run.node_summary.node) == set(graph)
    assert set(run.realizations.query("scenario == 'cheap'").winner) == {frozenset([2])}
    edges = hyperc.trace(run, scenario=2).edges
    assert {*edges.source, *edges.target} == set(graph) - {"1"}

    each = hyperc.run(edges=graph, scenarios="each-edge", realizations=2).effects
    assert set(zip(each.node, each.other, strict=True)) == set(graph.edges)
    with pytest.raises(ValueError, match=r"row 1 .*the node \"\(9, 9\)\" is not in the network"):
        hyperc.run(edges=graph, scenarios=[{"scenario": "s", "change": "isolate_node", "node": (9, 9)}])


def test_node_summary_matches_a_generators_nodes_by_id():
    def star(seed, same):
        nodes = np.random.default_rng(seed).permutation(5).tolist() + ([] if same else [seed])
        graph = nx.Graph()
        graph.add_nodes_from((node, {"b": 0 if node == 3 else 1}) for node in nodes)
        graph.add_edges_from((3, node) for node in nodes if node != 3)
        return graph

    run = hyperc.run(generator=star, grid={"same": [0, 1]}, observe="nodes", sweep="down", realizations=5)
    rows = run.node_summary.set_index("node")
    assert rows.same.tolist() == [1] * 5
    assert rows.switches_mean.to_dict() == {0: 1, 1: 1, 2: 1, 3: 0, 4: 1}
    assert rows.max_size_mean[3] == 1
