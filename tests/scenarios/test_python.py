"""The package pcosim gives what the command line gives."""

import ast
import io
import math
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse

from harness import PAPER, ROOT, settings
from pythons import PACKAGE, PythonCase, firings, pcosim

SHORT = {"periods": 8, "warmup": 2, "window": 2, "delay": "uniform:0:1ms"}


class Layout(PythonCase):
    def test_each_struct_is_as_in_the_headers(self):
        checks = ["#include <pco/pco.h>"]
        for name, struct in vars(pcosim._abi).items():
            if hasattr(struct, "_fields_") and name not in ("StateHead", "Descriptor"):
                kind = "pco" + re.sub("([A-Z])", r"_\1", name).lower()
                checks += [f"_Static_assert(offsetof({kind}, {field}) == "
                           f"{getattr(struct, field).offset} && sizeof(({kind} *)0)->{field} == "
                           f'{getattr(struct, field).size}, "{name}.{field}");'
                           for field, _ in struct._fields_]
        self.assertGreater(len(checks), 100)
        subprocess.run(["cc", "-fsyntax-only", f"-I{ROOT}/pco_module/include",
                        self.write("layout.c", "\n".join(checks))], check=True)

    def test_each_call_has_the_arguments_of_its_prototype(self):
        headers = "".join(path.read_text() for path in ROOT.glob("pco_module/include/pco/*.h"))
        wanted = {name: 0 if listed == "void" else listed.count(",") + 1 for name, listed
                  in re.findall(r"PCO_API [^(;]*\bpco_(\w+)\(([^;]*)\);", headers)}
        # The place of the function's name, and how many arguments the helper adds.
        helpers = {"call": (0, 0), "text": (0, 0), "checked": (0, 1), "texts": (0, 1),
                   "structs": (1, 1), "Handle.returned": (1, 0), "Handle.made": (1, 2)}
        calls = [node for path in PACKAGE.glob("pcosim/*.py")
                 for node in ast.walk(ast.parse(path.read_text()))
                 if isinstance(node, ast.Call) and ast.unparse(node.func) in helpers]
        self.assertGreater(len(calls), 70)
        for node in calls:
            place, added = helpers[ast.unparse(node.func)]
            name, *given = node.args[place:]
            if isinstance(name, ast.Constant) and ast.Starred not in map(type, given):
                self.assertEqual(len(given) + added, wanted[name.value], ast.unparse(node))


class Runs(PythonCase):
    def test_a_run_has_the_fields_and_the_trace_of_the_command(self):
        run = pcosim.run("grid:3x3", range=50, delay_scope="pulse", trace=True, **SHORT)
        command = ["run", "--platform", "grid:3x3", "--engine", "native",
                   *settings(range=50, delay_scope="pulse", **SHORT)]
        printed = self.json(*command, "--trace", "t.csv")
        self.assertEqual({name: getattr(run, name) for name in printed}, printed)
        self.assertEqual(list(run.trace.time), [float(row["time"]) for row in self.rows("t.csv")])
        self.assertEqual(str(run), self.pco(*command).stdout.rstrip())
        self.assertEqual(pickle.loads(pickle.dumps(run)).spread, run.spread)

    def test_a_deployment_and_a_check(self):
        deployment = PAPER / "four-colluding.xml"
        self.assertEqual(pcosim.check(deployment).json, self.json("check", deployment))

    def test_a_run_shows_its_figure_and_saves_its_report(self):
        run = pcosim.run("complete:4")
        self.assertIn("data:image/svg+xml", run._repr_html_())
        self.assertIn("<svg", run.figures["phases"].svg)
        self.assertGreater(len(run.figures["arc"].data), 10)
        run.save("run.html")
        self.assertEqual(self.files(), ["run.html"])

    def test_bad_input_is_a_value_error(self):
        self.assertTrue(issubclass(pcosim.InputError, ValueError))
        for words, network, keywords in [
            ("did you mean 'coupling'", "complete:3", {"couplin": 1}),
            ("absent.csv", "absent.csv", {}),
            ("engine must be", "complete:3", {"engine": "fast"}),
            ("null character", "complete:3\0", {}),
            ("not list", [[0, 1], [1, 0]], {}),
            ("square", np.ones((5, 2)), {}),
            ("must hold numbers", np.full((2, 2), "a"), {}),
            ("once", "complete:3", {"platform": "complete:4"}),
        ]:
            self.assert_refused(words, pcosim.run, network, **keywords)
        self.assert_refused("runs must be", pcosim.study, "complete:3", runs=-1)

    def test_a_warning_is_pythons_and_names_the_caller(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            pcosim.run("complete:3", settings={"sisa.nu": 0.01})
        self.assertEqual([(warning.category, warning.filename) for warning in caught],
                         [(pcosim.Caveat, __file__)])
        self.assertIn("no effect", str(caught[0].message))

    def test_a_decimal_comma_changes_nothing(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./comma"], check=True)
        script = ("import locale, pcosim; locale.setlocale(locale.LC_ALL, '');"
                  "run = pcosim.run('complete:3', coupling=0.3, trace=True);"
                  "print(locale.str(0.5), run.mean_error, run.trace.time.max())")
        printed = subprocess.check_output([sys.executable, "-c", script], text=True, env={
            **os.environ, "LOCPATH": str(self.folder), "LC_ALL": "comma"})
        run = pcosim.run("complete:3", coupling=0.3, trace=True)
        self.assertEqual(printed, f"0,5 {run.mean_error} {run.trace.time.max()}\n")


class Networks(PythonCase):
    def test_a_graph_a_matrix_and_a_generator_agree(self):
        graph = nx.cycle_graph(7)
        matrix = nx.to_numpy_array(graph)
        errors = {pcosim.run(network, **SHORT).mean_error for network in (
            graph, matrix, matrix > 0, scipy.sparse.csr_matrix(matrix), pd.DataFrame(matrix),
            "ring:7:2")}
        self.assertEqual(len(errors), 1)

    def test_nodes_keep_their_names(self):
        nodes = [(0, 1), "0_1", 1, "1", "a,b", "=é<", "", "NA", -3, frozenset("x")]
        run = pcosim.run(nx.complete_graph(nodes), attackers=[(0, 1), "a,b"], attack="periodic",
                         phase={1: "0.99T"}, period=1, trace=True)
        self.assertEqual(set(run.trace[run.trace.event == "attack"].node), {(0, 1), "a,b"})
        self.assertEqual(set(firings(run).node), set(nodes) - {(0, 1), "a,b"})
        self.assertEqual(list(run.per_node.node), [n for n in nodes if n not in [(0, 1), "a,b"]])
        self.assertEqual(run.per_node.spread.max(), run.spread)
        start = run.trace[(run.trace.event == "start") & (run.trace.node == 1)]
        self.assertAlmostEqual(start.phase.item(), 0.99 * math.tau)

    def test_direction_latency_and_loss(self):
        graph = nx.DiGraph([("a", "b", {"latency": 0.01}), ("a", "c", {"latency": "20ms"}),
                            ("a", "d", {"loss": 1})])
        trace = pcosim.run(graph, rule="conventional", period=1, periods=1, warmup=0, window=1,
                           phase={"a": "0.9T", "b": 0, "c": 0, "d": 0}, trace=True).trace
        jumps = trace[trace.event == "jump"]
        self.assertEqual(list(zip(jumps.node, jumps.time.round(9))), [("b", 0.11), ("c", 0.12)])
        one_way = pcosim.run(np.array([[0, 1], [0, 0]]), rule="conventional", trace=True).trace
        self.assertEqual(set(one_way[one_way.event == "jump"].node), {1})

    def test_positions_are_linked_by_range(self):
        line = nx.empty_graph(4)
        nx.set_node_attributes(line, {node: np.array([10.0 * node, 0]) for node in line}, "pos")
        self.assertEqual([pcosim.run(line, range=metres).degree for metres in (15, 25)], [1, 2])
        with self.assertWarnsRegex(pcosim.Caveat, "no edges"):
            pcosim.run(line)


class Studies(PythonCase):
    def test_the_rows_are_those_of_the_command(self):
        table = pcosim.study("complete:4", runs=20, **SHORT,
                             vary={"rule": ["cutoff", "conventional"], "coupling": "0.2..0.4:0.2"})
        self.pco("study", "--platform", "complete:4", *settings(**SHORT), "--runs", 20, "--store",
                 "s.db", "--vary", "rule=cutoff,conventional", "--vary", "coupling=0.2,0.4")
        printed = io.StringIO(self.pco("results", "s.db", "--csv").stdout)
        pd.testing.assert_frame_equal(table, pd.read_csv(printed, float_precision="round_trip"),
                                      check_dtype=False, check_exact=True)
        store = pcosim.Store("s.db", baseline="rule=cutoff")
        pd.testing.assert_frame_equal(store.runs, table)
        self.assertEqual(list(store.summary.mean_error_pairs), [20, 20, 0, 0])
        self.assertEqual(store.over_time.time.max(), 8)
        self.assertIn("<table", store._repr_html_())

    def test_graphs_are_stored_resumed_and_replayed(self):
        sweep = {"vary": {"platform": [nx.path_graph(3), nx.star_graph(4)]}, "store": "s.db",
                 "variants": {"=slow": {"coupling": 0.1}, "fast": {"coupling": np.float64(0.5)}}}
        pcosim.study(runs=1, **sweep)
        table = pcosim.study(runs=2, **sweep)
        self.assertEqual(set(zip(table.variant, table.nodes)),
                         {(variant, nodes) for variant in ("=slow", "fast") for nodes in (3, 5)})
        last = table.iloc[-1]
        replayed = self.json("replay", "s.db", "--run", 1, "--cell", last.variant, "--cell",
                             last.platform)
        self.assertEqual(replayed["mean_error"], last.mean_error)
        sweep["vary"]["platform"].reverse()
        self.assert_refused("other contents", pcosim.study, **sweep)


class LongCalls(PythonCase):
    def test_other_threads_go_on_and_progress_is_reported(self):
        shares, ticks = [], []

        def progress(share):
            shares.append(share)
            if len(ticks) > 20 and share > shares[0]:
                raise TimeoutError

        done = threading.Event()
        threading.Thread(target=lambda: [ticks.append(0) for _ in iter(
            lambda: done.wait(0.001), True)]).start()
        self.addCleanup(done.set)
        with self.assertRaises(TimeoutError):
            pcosim.run("complete:300", periods=900000, delay="uniform:0:1ms", progress=progress)
        self.assertLess(len(shares), len(ticks))

    def test_ctrl_c_stops_each_call(self):
        endless = "'complete:200', periods=900000, delay='uniform:0:1ms', progress=ready"
        for call in (f"run({endless})", f"study({endless})", "run('complete:3', rule=stuck)"):
            script = ("import pcosim\n"
                      "def ready(_): print(flush=True)\n"
                      "def stuck(_):\n ready(0)\n while True: pass\n"
                      f"try: pcosim.{call}\n"
                      "except KeyboardInterrupt: print('stopped')")
            with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True,
                                  preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
                                  ) as process:
                self.addCleanup(process.kill)
                process.stdout.readline()
                process.send_signal(signal.SIGINT)
                self.assertEqual(process.communicate(timeout=60)[0].strip(), "stopped")
