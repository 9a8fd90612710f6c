"""Recomputes the statistics of observe from a trace's events, nodes and edges, with NetworkX and NumPy."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hyperc

SAMPLES = [0, 0.05, 0.31, 0.77, 1.3, 2.9, 4.1, 9.3, 23, 1000]
CURVES = ["clusters", "susceptibility", "s1", "trade_share", "mean_cost", "mean_distance"]
STUDIES = [
    {"n": 60, "k": 4, "q_rew": 0.1, "a": 0.3},
    {"n": 60, "network": "planar", "demand": "lognormal", "a": 1},
    {"n": 60, "network": "planar", "demand": "pareto", "a": 0},  # demand has no effect on prices
    {"n": 70, "network": "barabasi-albert", "k": 2, "price": "exponential", "a": 0.5, "turns": [0.1, 0.6]},
    {"n": 60, "network": "erdos-renyi", "k": 1, "a": 2},  # it falls apart
    {"n": 49, "network": "lattice", "b": "uniform", "a": 4},
    {"n": 40, "network": "planar", "demand": "lognormal", "a": 1, "sweep": "jump"},
]


class Replay:
    """One realization, as a list of settled states for each leg."""

    def __init__(self, study, realization):
        self.study = study
        self.trace = hyperc.trace(**study, p_t=SAMPLES, observe="all", realization=realization)
        self.b, self.demand = (self.trace.nodes[column].to_numpy() for column in ("b", "demand"))
        self.n = len(self.b)
        self.graph = nx.empty_graph(self.n)
        self.graph.add_weighted_edges_from((u, v, Fraction(str(t))) for u, v, t in self.trace.edges.itertuples(False))
        self.distances = dict(nx.all_pairs_dijkstra_path_length(self.graph))
        self.legs, suppliers, start = [], np.arange(self.n), np.inf
        for leg in self.trace.realizations.itertuples():
            if leg.direction == "jump":
                suppliers, start = np.arange(self.n), leg.p_t_end
            states = [(start, suppliers.copy())]
            for _, events in self.trace.events.query(f"leg == {leg.leg}").groupby("cascade"):
                for event in events.itertuples():
                    suppliers[event.agent] = event.new_supplier
                states.append((events.p_t.iloc[0], suppliers.copy()))
            self.legs.append((leg.direction, states))
            start = leg.p_t_end

    def totals(self, suppliers, p_t):
        sizes, produced = sizes_of(suppliers), np.bincount(suppliers, self.demand, self.n)
        fall = 1 - np.exp(-produced / 0.1) if "price" in self.study else produced
        prices = (self.b - self.study["a"] * fall)[suppliers]
        distances = np.array([float(self.distances[i][k]) for i, k in enumerate(suppliers)])
        return {
            "clusters": np.count_nonzero(sizes),
            "susceptibility": sum(sizes[1:] ** 2) / self.n,
            "s1": produced.max() / self.demand.sum(),
            "trade_share": np.average(suppliers != np.arange(self.n), weights=self.demand),
            "mean_cost": np.average(prices + p_t * distances, weights=self.demand),
            "mean_distance": np.average(distances, weights=self.demand),
        }

    def at(self, leg, p_t):
        direction, states = self.legs[leg]
        passed = {"down": lambda p: p > p_t, "up": lambda p: p < p_t, "jump": lambda _: True}[direction]
        return self.totals([states[0], *(state for state in states[1:] if passed(state[0]))][-1][1], p_t)

    def gaps(self, leg):
        """Returns each change of the largest cluster as its p_T and the sizes around it, the largest first."""
        steps = [(p_t, sizes_of(old), sizes_of(new)) for (_, old), (p_t, new) in pairwise(self.legs[leg][1])]
        return sorted((s for s in steps if s[1][0] != s[2][0]), key=lambda s: -abs(s[1][0] - s[2][0]))

    def statistics(self, leg):
        direction, states = self.legs[leg]
        totals = pd.DataFrame([self.totals(suppliers, 0) for _, suppliers in states])
        gaps, peak = self.gaps(leg), states[totals.susceptibility.argmax()][0]
        winner = np.bincount(states[0 if direction == "up" else -1][1]).argmax()
        closeness = {i: Fraction((len(d) - 1) ** 2) / (sum(d.values()) or 1) for i, d in self.distances.items()}
        theirs = nx.closeness_centrality(self.graph, distance="weight")
        assert [float(c) / (self.n - 1) for c in closeness.values()] == pytest.approx([*map(float, theirs.values())])
        return {
            "c1_before_gap": gaps[0][1][0] / self.n if gaps else np.nan,
            "c2_before_gap": gaps[0][1][1] / self.n if gaps else np.nan,
            "c1_after_gap": gaps[0][2][0] / self.n if gaps else np.nan,
            "second_gap": abs(gaps[1][1][0] - gaps[1][2][0]) / self.n if gaps[1:] else 0,
            "p_t_second_gap": gaps[1][0] if gaps[1:] else np.nan,
            "max_susceptibility": totals.susceptibility.max(),
            "p_t_max_susceptibility": peak if np.isfinite(peak) else np.nan,
            "max_s1_gap": totals.s1.diff().abs().fillna(0).max(),
            "winner_degree_rank": 1 + sum(degree > self.graph.degree[winner] for _, degree in self.graph.degree),
            "winner_closeness_rank": 1 + sum(c > closeness[winner] for c in closeness.values()),
        }

    def classes(self):
        """Counts the clusters before each gap, by leg and by the least size of their class."""
        before = [(leg, gaps[0][1]) for leg in range(len(self.legs)) if (gaps := self.gaps(leg))]
        return Counter((leg, 2 ** int(np.log2(size))) for leg, sizes in before for size in sizes[sizes > 0])


def sizes_of(suppliers):
    return np.sort(np.bincount(suppliers, minlength=len(suppliers)))[::-1]


def counted(cluster_sizes):
    return Counter({(row["leg"], row["size_min"]): row["count"] for row in cluster_sizes.to_dict("records")})


def same(row, expected):
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-9, abs=1e-11, nan_ok=True)


@pytest.mark.parametrize("study", STUDIES, ids=str)
def test_every_observed_statistic_follows_from_the_events(study):
    replays = [Replay(study, realization) for realization in range(3)]
    run = hyperc.run(**study, p_t=SAMPLES, observe="all", realizations=len(replays))
    for realization, replay in enumerate(replays):
        for leg in range(len(replay.legs)):
            expected = replay.statistics(leg)
            same(replay.trace.realizations.iloc[leg], expected)
            same(run.realizations.query(f"realization == {realization}").iloc[leg], expected)
        for row in replay.trace.cascades.to_dict("records"):
            same(row, replay.totals(replay.legs[row["leg"]][1][row["cascade"] + 1][1], row["p_t"]))
        assert counted(replay.trace.cluster_sizes) == replay.classes()
    assert counted(run.cluster_sizes) == sum((replay.classes() for replay in replays), Counter())

    assert len(run.curves) >= len(SAMPLES)
    for row in run.curves.to_dict("records"):
        totals = pd.DataFrame([replay.at(row["leg"], row["p_t"]) for replay in replays])
        same(row, {f"{name}_mean": totals[name].mean() for name in CURVES})
        same(row, {f"{name}_std": totals[name].std() for name in CURVES})


def test_observing_changes_no_other_number():
    study = {"n": 200, "a": [0.1, 1, 5], "realizations": 5}
    plain, observed = hyperc.run(**study), hyperc.run(**study, observe=["jump", "clusters", "economy", "winner"])
    for name in plain.tables:
        table = getattr(plain, name)
        pd.testing.assert_frame_equal(table, getattr(observed, name)[table.columns], check_exact=True)
