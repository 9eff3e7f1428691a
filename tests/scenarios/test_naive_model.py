"""Both engines share the node's host, so here it meets a model that shares nothing with it."""

import os
import random
from decimal import Decimal
from fractions import Fraction

from harness import Case, settings, simgrid_file
from naive_model import RULES, Host, Scenario, T, simulate

SEEDS = 6 * len(RULES) * int(os.environ.get("PCO_TEST_EFFORT", "1"))


def random_scenario(seed):
    rng = random.Random(seed)
    rule = list(RULES)[seed % len(RULES)]
    # Round values make the events of different nodes fall on one tick, and on a window's edge.
    step = rng.choice([1, T // 64, T // 4])

    def ticks(low, high):
        return rng.randrange(int(low * T), int(high * T)) // step * step

    def sometimes(chance, value, otherwise=0):
        return value if rng.random() < chance else otherwise

    count, density = rng.randint(4, 10), rng.choice([0.5, 0.9, 1])
    longest = rng.choice([0, 0, 1e-3, 0.04 if rule == "sisa" else 0.3])
    latency = {(sender, listener): longest and ticks(0, longest)
               for sender in range(count) for listener in range(count) if sender != listener
               and ((listener - sender) % count <= 3 or rng.random() < density)}
    faults, width = rng.choice([0, 0.1, 0.5]), rng.choice([0.1, 0.5, 1])
    hosts = []
    for _ in range(count):
        crash = sometimes(faults / 2, ticks(1.25, 3), None)
        hosts.append(Host(
            phase=ticks(0, width), drift_ppb=sometimes(faults, rng.randint(-10**7, 10**7)),
            deaf=sometimes(faults / 2, T // 64), width=sometimes(faults / 2, T // 64),
            join=sometimes(faults, ticks(0, 1)), crash=crash,
            restart=crash and sometimes(0.7, crash + ticks(0.25, 1), None)))
    for host in rng.sample(hosts, rng.choice([0, 1, 2])):
        host.turn = sometimes(0.3, ticks(1, 2))
        host.times = tuple(sorted({ticks(0, 5) for _ in range(rng.choice([3, 20]))}))
    return Scenario(rule, sometimes(0.2, rng.choice(["cutoff", "cutoff-local"]), None),
                    rng.choice([2**32, 2**31, rng.randrange(2**29, 2**32)]), 5 * T, hosts,
                    latency, frozenset(link for link in latency if rng.random() < faults / 4))


def exact(numerator, denominator=T):
    return f"{Decimal(numerator) / denominator:f}"


def actor(number, host):
    times = {"phase": host.phase, "deaf": host.deaf, "pulse-width": host.width, "join": host.join,
             "crash": host.crash, "restart": host.restart, "turn": host.turn}
    values = {name: exact(time) + "T" for name, time in times.items() if time is not None}
    values["drift"] = exact(host.drift_ppb, 1000)
    if host.times:
        values |= {"attack": "script", "times": ",".join(exact(time) + "T" for time in host.times)}
    props = "".join(f'<prop id="{name}" value="{value}"/>' for name, value in values.items())
    return f'<actor host="n{number}" function="oscillator">{props}</actor>'


class NaiveModel(Case):
    def product(self, scenario, *options):
        self.write("links.csv", "from,to,latency_s,loss\n" + "".join(
            f"n{link[0]},n{link[1]},{exact(latency)},{int(link in scenario.lost)}\n"
            for link, latency in scenario.latency.items()))
        self.write("nodes.xml", simgrid_file(*(actor(*pair) for pair in enumerate(scenario.hosts))))
        return self.json("run", "nodes.xml", "--platform", "links.csv", "--engine", "native",
                         *settings(directed="yes", period="1s", periods=exact(scenario.end),
                                   rule=scenario.rule, gate=scenario.gate or "none",
                                   coupling=exact(scenario.coupling, 2**32)), *options)

    def test_random_scenarios_fire_on_the_same_ticks(self):
        for seed in range(SEEDS):
            with self.subTest(seed=seed):
                scenario = random_scenario(seed)
                log = simulate(scenario)
                traced = self.product(scenario, "--trace", "trace.csv")
                rows = self.rows("trace.csv")
                for event, expected in (("fire", log.firings), ("attack", log.attacks),
                                        ("alarm", log.alarms)):
                    self.assertEqual(sorted((round(Fraction(row["time"]) * T), int(row["node"][1:]))
                                            for row in rows if row["event"] == event),
                                     sorted(expected), event)
                self.assertEqual(traced["deliveries"], log.deliveries)
                # With nobody watching, the engine takes its fast path.
                self.assertEqual(self.product(scenario), traced)
