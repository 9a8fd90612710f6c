import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import hyperc


def lengths(result):
    return {frozenset((u, v)): length for u, v, length in result.edges.itertuples(index=False)}


def lengths_of(graph):
    return {frozenset((u, v)): length for u, v, length in graph.edges(data="weight", default=1)}


def weighted(size, seed):
    graph, draw = nx.gnm_random_graph(size, size - seed % 2, seed=seed), np.random.default_rng(seed)
    nx.set_edge_attributes(graph, {edge: int(draw.integers(1, 4)) for edge in graph.edges}, "weight")
    return graph


def with_stored_zeros(cells):
    rows, columns = np.indices(cells.shape).reshape(2, -1)
    return scipy.sparse.coo_array((cells.ravel(), (rows, columns)))


FORMS = {
    "array": lambda cells: cells,
    "whole numbers": lambda cells: cells.astype(int),
    "lists": lambda cells: cells.tolist(),
    "tuples": lambda cells: tuple(map(tuple, cells.tolist())),
    "masked": lambda cells: np.ma.masked_equal(np.where(cells > 0, cells, 99), 99),
    "upper triangle": lambda cells: np.triu(cells).tolist(),
    "gaps": lambda cells: [[cell or None for cell in row] for row in cells.tolist()],
    "infinities": lambda cells: np.where(cells > 0, cells, np.inf),
    "frame": pd.DataFrame,
    "frame from a file": lambda cells: pd.DataFrame(cells).rename(columns=str),
    "csr": scipy.sparse.csr_array,
    "lil": scipy.sparse.lil_matrix,
    "dok": scipy.sparse.dok_array,
    "todense": lambda cells: scipy.sparse.csr_matrix(cells).todense(),
    "stored zeros": with_stored_zeros,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("size", "seed"), [(3, 0), (3, 1), (4, 2), (7, 3)])
def test_a_matrix_in_any_form_is_its_graph(form, size, seed):
    graph = weighted(size, seed)
    one = hyperc.trace(edges=FORMS[form](nx.to_numpy_array(graph)))
    assert one.nodes.id.tolist() == list(graph)
    assert lengths(one) == lengths_of(graph)


def test_booleans_give_length_1():
    path = nx.path_graph(3)
    assert lengths(hyperc.trace(edges=nx.to_pandas_adjacency(path) > 0)) == lengths_of(path)


@pytest.mark.parametrize("first", [0, 1, 100])
@pytest.mark.parametrize("size", [3, 4, 6])
def test_a_pivot_is_its_list(first, size):
    graph = nx.relabel_nodes(weighted(size, size), lambda node: node + first)
    rows = nx.to_pandas_edgelist(graph)
    for pivot in (
        rows.pivot(index="source", columns="target", values="weight"),
        rows.pivot_table(index="target", columns="source", values=["weight"], fill_value=0),
    ):
        assert lengths(hyperc.trace(edges=pivot)) == lengths_of(graph)


def test_directions_that_differ_give_the_shorter_length_and_a_warning():
    with pytest.warns(UserWarning, match="shorter"):
        assert lengths(hyperc.trace(edges=[[0, 5, 0], [2, 0, 1], [0, 1, 0]])) == {
            frozenset((0, 1)): 2,
            frozenset((1, 2)): 1,
        }


def test_three_rows_that_may_be_either_are_a_guess_that_can_be_settled():
    rows = [[1, 2, 3], [2, 3, 1], [3, 1, 2]]
    as_edges = {frozenset((1, 2)): 3, frozenset((2, 3)): 1, frozenset((1, 3)): 2}
    with pytest.warns(UserWarning, match=r"the first edge is \(1, 2, 3\)"):
        assert lengths(hyperc.trace(edges=rows)) == as_edges
    assert lengths(hyperc.trace(edges=rows, input_format="table")) == as_edges
    as_matrix = {frozenset((0, 1)): 2, frozenset((0, 2)): 3, frozenset((1, 2)): 1}
    assert lengths(hyperc.trace(edges=rows, input_format="matrix")) == as_matrix


@pytest.mark.parametrize(
    "cells",
    [
        np.array([[1, 0.5, 0.2], [0.4, 1, 0.3], [0.2, 0.3, 1]]),
        np.random.default_rng(1).random((4, 3)),
        pd.DataFrame([[12, 30], [15, 25], [18, 31]], index=["Ash", "Bay", "Cove"]),
    ],
)
def test_cells_that_look_like_distances_are_edges_only_with_a_warning(cells):
    with pytest.warns(UserWarning, match="the first edge is"):
        hyperc.trace(edges=cells)


def test_a_table_with_named_axes_is_no_pivot():
    table = pd.DataFrame({"u": [1, 2], "v": [2, 3], "length": [5, 6]}).rename_axis(index="edge", columns="key")
    assert lengths(hyperc.trace(edges=table)) == {frozenset((1, 2)): 5, frozenset((2, 3)): 6}


def test_what_only_looks_like_nodes_is_refused():
    rows = nx.to_pandas_edgelist(weighted(4, 2))
    with pytest.raises(ValueError, match="label of totals"):
        hyperc.trace(edges=rows.pivot_table(index="source", columns="target", values="weight", margins=True))
    with pytest.raises(ValueError, match="two sets of nodes needs labels"):
        hyperc.trace(edges=np.ones((4, 2)), input_format="matrix")
    with pytest.raises(ValueError, match=r"as \(u, v, length\)"):
        hyperc.trace(edges={(0, 1): 5, (1, 2): 3}.items())


def test_distances_to_two_depots_need_an_answer():
    shops = pd.DataFrame({"shop": ["Ash", "Bay", "Cove"], "North": [78, 22, 17], "South": [31, 64, 90]})
    with pytest.raises(ValueError, match='input_format="matrix"'):
        hyperc.trace(edges=shops)
    one = hyperc.trace(edges=shops, input_format="matrix")
    assert lengths(one) == {frozenset(ends): km for ends, km in shops.set_index("shop").stack().items()}


def test_a_negative_cell_is_refused():
    with pytest.raises(ValueError, match="-1"):
        hyperc.trace(edges=[[0, 4, -1], [4, 0, 2], [-1, 2, 0]])
