import datetime
import itertools
import random
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import hyperc


class Town:
    pass


STORABLE = {
    "integers": [5, -3, 0, 10**20, 1999],
    "digits": ["5", "007", "7", "7.0", "1e5"],
    "tuples": [(0, 0), (0, 1), ("a", (1, 2.5)), (), (np.int64(3), np.int64(4))],
    "floats": [0.5, 1.0, -2.25, 1e-30, 3e300],
    "alike": [1, "1", (1,), "(1,)", "1 #1"],
    "awkward": ["", " a", "a", "line\nbreak\x00", '"b",c;d'],
    "marked": ["NA", "#1", "'=1", "=1", "source"],
    "accents": ["é", "e\u0301", "北京", "\ud800", "É"],
    "numpy": list(np.arange(5)),
}
IDS = STORABLE | {
    "objects": [Town() for _ in range(5)],
    "others": [frozenset([1]), datetime.date(2020, 1, 2), b"x", 2j, pd.Timestamp("2020-01-02")],
}


def edge_set(frame):
    return {(frozenset((u, v)), length) for u, v, length in frame.itertuples(index=False)}


@pytest.mark.parametrize("kind", IDS)
@pytest.mark.parametrize("form", ["graph", "frame", "list"])
def test_ids_come_back_as_they_went_in(kind, form):
    ids = IDS[kind]
    edges = [(u, v, 1.5 + i) for i, (u, v) in enumerate(itertools.pairwise(ids))]
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges, "length")
    if (kind, form) == ("alike", "frame"):
        ids, edges = [1, (1,), "1 #1"], [(1, (1,), 1.5), ((1,), "1 #1", 2.5)]  # in a table, 1 and "1" are one node
    frame = pd.DataFrame(edges, columns=["source", "target", "length"], dtype=object)
    one = hyperc.trace(
        edges={"graph": graph, "frame": frame, "list": edges}[form], states=0, no_report=True, output="o"
    )
    results = [one, hyperc.trace(one, states=0)]
    if kind in STORABLE:
        results += [hyperc.load("o"), hyperc.trace("o", states=0)]
    for result in results:
        assert result.nodes.id.tolist() == ids
        assert edge_set(result.edges) == edge_set(frame)
        assert result.realizations.winner[0] == result.states.supplier[0]
        assert set(result.events.agent) | set(result.events.new_supplier) == set(ids)
        assert set(result.states.via.dropna()) < set(ids)
    if kind != "numpy":
        assert [type(node) for node in one.nodes.id.tolist()] == [type(node) for node in ids]


def test_small_graphs_are_never_misread():
    draw = random.Random(1)
    for seed in range(40):
        graph = nx.gnm_random_graph(draw.randint(2, 6), draw.randint(1, 8), seed=seed)
        graph = nx.relabel_nodes(graph, dict(enumerate(draw.sample(range(7), 7))))
        if seed % 2:
            nx.set_edge_attributes(graph, {edge: draw.randint(1, 5) for edge in graph.edges}, "weight")
        one = hyperc.trace(edges=graph)
        assert one.nodes.id.tolist() == list(graph), seed
        assert edge_set(one.edges) == {(frozenset((u, v)), w) for u, v, w in graph.edges(data="weight", default=1)}


def test_a_graph_gives_the_results_of_its_file():
    graph = nx.random_geometric_graph(60, 0.25, seed=1)
    graph.add_node(60, pos=(2.0, 2.0))
    for node, data in graph.nodes(data=True):
        data.update(b=np.array(node / 64), demand=1 + node % 3, name=f"Town {node}", tags=[1])
    nx.set_edge_attributes(graph, {(u, v): 1 + (u + v) / 8 for u, v in graph.edges}, "length")
    one = hyperc.trace(edges=graph, a=2)
    assert list(one.nodes.x) == [position[0] for _, position in graph.nodes(data="pos")]
    for _, data in graph.nodes(data=True):
        del data["pos"], data["tags"]
        data["b"] = float(data["b"])
    nx.write_graphml(graph, "graph.graphml")
    assert one.table("events").equals(hyperc.trace(edges="graph.graphml", a=2).table("events"))
    assert any("61 nodes" in note for note in one.notes)


EDGES = pd.DataFrame({"from": [10, 11, 12], "to": [11, 12, 13], "km": [1.0, 2.0, 3.5]})
NODES = pd.DataFrame({"id": [13, 12, 11, 10], "b": [0.1, 0.2, 0.3, 0.4]})


@pytest.mark.parametrize(
    ("edges", "nodes"),
    [
        (EDGES, NODES),
        (EDGES.set_index(["from", "to"]), NODES.set_index("id")),
        (EDGES[::-1], NODES.set_index("id").rename_axis(None)),
        (EDGES.astype({"to": float}), NODES.astype({"b": "float32"})),
        (EDGES.astype({"from": "category", "to": "Int64"}), NODES.rename(columns={"id": "bus"})),
        (pd.DataFrame(EDGES.to_numpy()), NODES),
        (EDGES.to_numpy(), NODES),
        (EDGES.assign(lanes=["11", "13", "11"], tags=[[1], [], [2]]), NODES.rename(columns={"id": "name"})),
        (
            EDGES.astype({"km": object}).set_index(["from", "to"]).km.rename(0).rename_axis([None, None]).to_frame(),
            NODES,
        ),
        (EDGES.rename(columns={"from": "level_0", "to": "level_1", "km": 0}), NODES),
        ([(u, v, np.array([km])) for u, v, km in EDGES.itertuples(index=False)], NODES),
        (pl.from_pandas(EDGES), pl.from_pandas(NODES).to_arrow()),
        (nx.from_pandas_edgelist(EDGES, "from", "to", "km", nx.MultiDiGraph), NODES),
        (nx.to_pandas_adjacency(nx.from_pandas_edgelist(EDGES, "from", "to", "km"), weight="km"), NODES),
    ],
)
def test_tables_in_every_form_give_one_network(edges, nodes):
    one = hyperc.trace(edges=edges, nodes=nodes)
    assert edge_set(one.edges) == edge_set(EDGES)
    assert one.nodes.id.tolist() == NODES.id.tolist()
    assert one.nodes.b.tolist() == NODES.b.tolist()


@pytest.mark.parametrize("other", [{"lanes": ["2", "4", "2"]}, {"weight": [1.0, 2.0, 3.0]}])
def test_other_columns_do_not_change_the_type_of_ids(other):
    one = hyperc.trace(edges=pd.DataFrame({**other, "u": [1, 2, 3], "v": [2, 3, 4]}), length_column="none")
    assert [repr(node) for node in one.nodes.id.tolist()] == ["1", "2", "3", "4"]


def test_a_table_with_numbers_at_one_end_and_text_at_the_other_is_its_file():
    Path("mixed.csv").write_text("source,target\n1,2\n2,3\n3,1\n3,X\n")
    assert hyperc.trace(edges=pd.read_csv("mixed.csv")).nodes.id.tolist() == [1, 2, 3, "X"]


def test_a_column_of_booleans_holds_no_ids():
    one = hyperc.trace(edges=pd.DataFrame({"oneway": [True, False], "u": [0, 1], "v": [5, 6]}))
    assert [repr(node) for node in one.nodes.id.tolist()] == ["0", "5", "1", "6"]


def test_the_names_of_columns_are_no_edge():
    with pytest.warns(UserWarning, match='first edge is from "a" to "b"'):
        assert len(hyperc.trace(edges=pd.DataFrame({"x": ["a", "b"], "y": ["b", "c"]})).nodes) == 3


def test_the_index_goes_before_a_column_that_merely_has_the_same_values():
    nodes = pd.DataFrame({"b": [0.1, 0.2, 0.3, 0.4], "rank": [3, 2, 1, 0]})
    with pytest.warns(UserWarning, match='id_column="rank"'):
        one = hyperc.trace(edges=nx.path_graph(4), nodes=nodes)
    assert dict(zip(one.nodes.id, one.nodes.b, strict=True)) == nodes.b.to_dict()
    one = hyperc.trace(edges=nx.path_graph(4), nodes=nodes, id_column="rank")
    assert dict(zip(one.nodes.id, one.nodes.b, strict=True)) == nodes.set_index("rank").b.to_dict()


def test_points_keep_the_ids_of_their_column():
    towns = pd.DataFrame({"town": ["Ash", "Bay", "Cove"], "x": [0, 3, 0], "y": [0, 0, 4]})
    assert hyperc.trace(network="planar", nodes=towns).nodes.id.tolist() == ["Ash", "Bay", "Cove"]


@pytest.mark.parametrize(
    "items",
    [
        [pd.DataFrame({"source": [0], "target": [1]})] * 2,
        [pl.DataFrame({"source": [0], "target": [1]})],
        [{"source": 0, "target": 1}],
        [nx.path_graph(2)],
        list(pd.DataFrame({"source": [0], "target": [1]}).itertuples()),
    ],
)
@pytest.mark.parametrize("key", ["edges", "remove_edges"])
def test_items_that_are_no_edges_are_refused(key, items):
    with pytest.raises(ValueError, match=f"^{key}: .*DataFrame"):
        hyperc.trace(**{"edges": nx.path_graph(3), "edit_p_t": 1, key: items})


def test_igraph_gives_the_network_of_networkx():
    graph = nx.relabel_nodes(nx.gnm_random_graph(12, 14, seed=1), lambda node: (node, "x"))
    nx.set_edge_attributes(graph, {edge: 1.5 + i for i, edge in enumerate(graph.edges)}, "weight")
    nx.set_node_attributes(graph, {node: node[0] / 16 for node in graph}, "b")
    expected, one = hyperc.trace(edges=graph), hyperc.trace(edges=igraph.Graph.from_networkx(graph))
    pd.testing.assert_frame_equal(one.nodes, expected.nodes)
    assert edge_set(one.edges) == edge_set(expected.edges)
    assert hyperc.trace(edges=igraph.Graph(4, [(0, 2)])).nodes.id.tolist() == [0, 1, 2, 3]
    assert hyperc.trace(edges=igraph.Graph.TupleList([("a", "b"), ("c", "b")])).nodes.id.tolist() == ["a", "b", "c"]


def test_a_missing_id_is_refused():
    with pytest.raises(ValueError, match="row 2: no id"):
        hyperc.trace(edges=pd.DataFrame({"source": [0, 1], "target": [1, None]}))


def test_states_and_edits_take_the_same_ids():
    grid = nx.grid_2d_graph(4, 4)
    saved = hyperc.trace(edges=grid, sweep="down", states=0)
    onward = hyperc.trace(saved, start=saved.states, start_p_t=0, sweep="up", states=0)
    assert set(onward.nodes.start_supplier) == {saved.realizations.winner[0]}
    corner = [((0, 0), (0, 1)), ((0, 0), (1, 0))]
    cut = hyperc.trace(saved, edit_p_t=1e-9, remove_edges=corner, states=0)
    assert cut.states.supplier[0] == (0, 0)
    assert len(set(cut.states.supplier)) == 2


def test_a_catalog_may_be_a_dataframe():
    for n in (5, 6):
        nx.write_edgelist(nx.path_graph(n), f"{n}.txt")
    scan = hyperc.run(catalog=pd.DataFrame({"edges": [Path("5.txt"), "6.txt"], "kind": ["a, b", "c"]}), sweep="down")
    assert scan.summary[["kind", "n"]].to_numpy().tolist() == [["a, b", 5], ["c", 6]]
    assert len(hyperc.trace(scan, group={"kind": "a, b"}).nodes) == 5
