"""A network in memory gives what the same network gives in a file."""

import json
import random

import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse

from pythons import PythonCase, pcosim

RATIOS = np.array([[0, 0.9, 0.1], [0.9, 0, 0.8], [0.1, 0.8, 0]])
WRITERS = {"g.graphml": nx.write_graphml, "g.gml": nx.write_gml}


class Projection:
    """Like pyproj's CRS, it is only known by its text."""

    def __str__(self):
        return "EPSG:4326"


def counts(network, **keywords):
    answer = pcosim.check(network, **keywords)
    return answer.nodes, answer.links, answer.degree


def outcome(network, **keywords):
    run = pcosim.run(network, rule="conventional", period=1, periods=12, trace=True, **keywords)
    return run.deliveries, run.trace.to_csv()


def seeded_graph(seed):
    draw = random.Random(seed)
    graph = nx.gnp_random_graph(7, 0.6, seed=seed, directed=seed % 2 == 1)
    graph = nx.relabel_nodes(graph, "n{}".format)
    graph = (nx.MultiDiGraph if seed % 2 else nx.MultiGraph)(graph) if seed % 5 == 0 else graph
    values = {"latency": lambda: draw.random() / 100, "latency_ms": lambda: 10 * draw.random(),
              "pdr": draw.random, "Loss": draw.random, "delay": lambda: "uniform:0:2ms"}
    titles = [draw.choice(["latency", "latency_ms"]), draw.choice(["pdr", "Loss"]), "delay"]
    for _, _, data in graph.edges(data=True):
        data.update({title: values[title]() for title in titles}, weight=draw.random())
    axes, side, crs = draw.choice([(("x", "y"), 100, None), (("x_cm", "y_cm"), 1e4, None),
                                   (("lon", "lat"), 1e-3, None), (("x", "y"), 1e-3, "epsg:4283")])
    graph.graph.update({"crs": crs} if crs else {})
    for _, data in graph.nodes(data=True):
        data.update({axis: side * draw.random() for axis in axes})
    return graph


class InMemory(PythonCase):
    def test_seeded_graphs_run_as_their_files_do(self):
        for seed in range(20):
            graph = seeded_graph(seed)
            expected = outcome(graph, range=70)
            for name, write in WRITERS.items():
                write(graph, name)
                self.assertEqual(outcome(name, range=70), expected, (seed, name))
            self.write("g.json", json.dumps(nx.node_link_data(graph)))
            self.assertEqual(outcome("g.json", range=70), expected, seed)

    def test_seeded_frames_run_as_their_files_do(self):
        for seed in range(10):
            graph = nx.relabel_nodes(nx.gnp_random_graph(7, 0.5, seed, seed % 2), "n{}".format)
            frame = nx.to_pandas_adjacency(graph).sample(frac=1, axis=1, random_state=seed)
            frame = frame.replace(0, np.nan) if seed % 3 == 0 else frame
            frame.to_csv("matrix.csv")
            self.assertEqual(outcome(frame), outcome(graph), seed)
            self.assertEqual(outcome("matrix.csv"), outcome(graph), seed)

    def test_a_frame_that_is_no_matrix_is_a_table(self):
        links = pd.DataFrame({"source": ["#a", "b"], "target": ["b", "c"]})
        self.assertEqual(counts(links), (3, 4, 1))
        self.assertEqual(counts(pd.DataFrame({"source": [0, 1], "target": [1, 2]})), (3, 4, 1))
        self.assert_refused("delay_ms", pcosim.check, links.assign(delay=5))
        places = pd.DataFrame({"id": [7, 8, 9], "x": 11.5, "y": [48.1, 48.15, 48.2]})
        self.assert_refused("coordinates=degrees", pcosim.check, places, range=6000)
        places.attrs["crs"] = Projection()
        self.assertEqual(counts(places, range=6000), (3, 4, 1))

    def test_labels_that_were_read_back_as_text_still_match(self):
        frame = pd.DataFrame([[0, 1, 0], [1, 0, 1], [0, 1, 0]], [5, 6, 7], ["5", "6", "7"])
        self.assertEqual(pcosim.check(frame[["6", "7", "5"]]).least_degree_nodes, ["5", "7"])

    def test_an_entry_that_is_masked_or_missing_is_no_link(self):
        rows, columns = RATIOS.nonzero()
        stored_zeros = scipy.sparse.coo_matrix((RATIOS[rows, columns].round(), (rows, columns)))
        for matrix in (np.ma.masked_less(RATIOS, 0.5), np.where(RATIOS < 0.5, np.nan, RATIOS),
                       np.where(RATIOS < 0.5, np.inf, RATIOS), stored_zeros,
                       scipy.sparse.csr_array(RATIOS > 0.5), RATIOS > 0.5,
                       pd.DataFrame(RATIOS, dtype="Float64").mask(RATIOS < 0.5)):
            self.assertEqual(counts(matrix), (3, 4, 1), matrix)
        self.assertEqual(counts(np.triu(RATIOS), directed=False), (3, 6, 2))
        self.assert_refused("the limit is", pcosim.check, np.ones((2100, 2100), bool))

    def test_a_graph_has_its_crs(self):
        graph = nx.complete_graph(3)
        for node in graph:  # 5.56 km apart
            graph.nodes[node].update(x=11.5, y=48.1 + 0.05 * node, id=object(), seen={1, 2})
        for crs in ("epsg:4326", 4326, {"init": "epsg:4326"}, Projection()):
            graph.graph["crs"] = crs
            self.assertEqual(counts(graph, range=6000), (3, 4, 1))
        graph.graph["crs"] = "epsg:2263"
        self.assert_refused("coordinates=feet", pcosim.check, graph, range=6000)

    def test_a_graph_has_its_delivery_ratios(self):
        graph = nx.complete_graph(3)
        nx.set_edge_attributes(graph, np.float32(0), "pdr")
        self.assertEqual(pcosim.run(graph, rule="conventional", phase=0, periods=12).deliveries, 0)
