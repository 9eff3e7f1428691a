"""A second model of docs/model.md and docs/rules.md, written from those pages alone.

It shares nothing with the product and takes no short cut: each node's phase is brought up to date
in each instant, pulses are taken one at a time, and the record is a plain list. Times and phases
are ticks, and fractions are in units of 2^-32.
"""

from dataclasses import dataclass, field

T = 1 << 40
BILLION = 10**9


def scaled(fraction, ticks):
    """A jump's size is rounded up."""
    return -(-fraction * ticks >> 32)


def half(ticks):
    """Half of a jump, with its size rounded up."""
    return (ticks + 1) // 2 if ticks >= 0 else -half(-ticks)


class Conventional:
    """A rule changes node.phase, and calls node.send or node.alarm."""

    def __init__(self, node, scenario):
        self.node, self.scenario, self.coupling = node, scenario, scenario.coupling

    def pulse(self):
        x, coupling = self.node.phase, self.coupling
        self.node.phase += -scaled(coupling, x) if x <= T // 2 else scaled(coupling, T - x)

    def top(self):
        self.node.send()
        self.node.phase = 0

    def timer_at(self):
        """On the node's clock."""
        return None

    def settle(self):
        pass


def passes_cutoff(node, threshold):
    return (node.now > T and node.heard_in(T // 4) >= threshold
            and node.heard_in(3 * T // 4) < node.degree - 2 * threshold)


GATES = {
    None: lambda node: True,
    "cutoff": lambda node: passes_cutoff(node, (node.degree - node.network_size // 2) // 4),
    "cutoff-local": lambda node: passes_cutoff(node, node.degree // 9),
}


class Cutoff(Conventional):
    def pulse(self):
        if GATES[self.scenario.rule](self.node):
            super().pulse()


class Refractory(Conventional):
    def pulse(self):
        if self.node.phase >= T // 2:
            super().pulse()


class Tsp18(Conventional):
    fired = None

    def pulse(self):
        node = self.node
        own = self.fired is not None and self.fired > node.now - T // 4
        if node.now > T and node.heard_in(T // 4) + own >= (node.network_size - 1) // 5:
            super().pulse()

    def top(self):
        self.fired = self.node.now
        super().top()


class Sisa(Conventional):
    def pulse(self):
        if self.node.phase > T - scaled(self.coupling, T) + 2 * self.scenario.greatest_latency():
            self.node.phase -= scaled(self.coupling, self.node.phase)

    def top(self):
        self.node.send()
        self.node.phase = T - scaled(self.coupling, T)


class Rfa(Conventional):
    """As in the paper: the phases are stored, and replayed at the next firing."""
    EPS = round(0.01 * 2**32)

    def __init__(self, node, scenario):
        super().__init__(node, scenario)
        self.stored, self.fired = [], None

    def pulse(self):
        if self.fired != self.node.now:
            self.stored.append(self.node.phase)

    def top(self):
        super().top()
        for x in sorted(self.stored):
            replayed = min(x + self.node.phase, T)
            self.node.phase += min(scaled(self.EPS, replayed), T - replayed)
        self.stored, self.fired = [], self.node.now


class Msr(Conventional):
    F = 1

    def __init__(self, node, scenario):
        super().__init__(node, scenario)
        self.round, self.has_fired = [], False

    def pulse(self):
        self.round.append(self.node.phase)

    def top(self):
        self.has_fired = True
        super().top()

    def timer_at(self):
        return self.node.now + T // 2 - self.node.phase if self.has_fired else None

    def timer(self):
        node, noted = self.node, dict(enumerate(self.round, 1))
        early, late = noted.get(self.F + 1, 0), noted.get(node.degree - self.F, T)
        if len(self.round) > node.degree:
            node.alarm()
        else:
            advance = T - early if early >= T // 2 else 0
            node.phase += half(advance - (late if late < T // 2 else 0))
        self.round, self.has_fired = [], False


class Byz20(Conventional):
    EPS = round(0.01 * T)
    sent = restarted = -10 * T

    def pulse(self):
        node = self.node
        quorum = node.degree - 2 * node.network_size // 3 - 1
        is_rested = node.now - self.restarted >= T
        if node.phase >= T // 2 and (node.heard_in(self.EPS) >= quorum
                                     or is_rested and node.heard_in(T // 2 + 1) >= quorum):
            node.phase = T

    def top(self):
        if self.node.now >= T and self.node.now - self.sent >= self.EPS:
            self.sent = self.node.now
            self.node.send()

    def settle(self):
        node = self.node
        if node.phase == T and node.heard_in(self.EPS) > node.network_size // 3:
            node.phase, self.restarted = 0, node.now
        elif node.phase == T:
            node.phase = T // 2


RULES = {"conventional": Conventional, "cutoff": Cutoff, "cutoff-local": Cutoff,
         "refractory": Refractory, "tsp18": Tsp18, "sisa": Sisa, "rfa": Rfa, "msr": Msr,
         "byz20": Byz20}


@dataclass
class Host:
    phase: int = 0
    drift_ppb: int = 0
    deaf: int = 0
    width: int = 0
    join: int = 0
    crash: int | None = None
    restart: int | None = None
    turn: int | None = None  # from then on it sends at `times`, and does nothing else
    times: tuple = ()

    def is_up(self, time):
        is_crashed = self.crash is not None and time >= self.crash
        return time >= self.join and (not is_crashed or self.restart is not None
                                      and time >= self.restart)

    def attacks(self, time):
        return self.turn is not None and time >= self.turn


@dataclass
class Scenario:
    rule: str
    gate: str | None
    coupling: int
    end: int
    hosts: list
    latency: dict  # (sender, listener) to ticks
    lost: frozenset = frozenset()  # links that lose every pulse

    def greatest_latency(self):
        return max(self.latency.values())


@dataclass
class Log:
    firings: list = field(default_factory=list)  # of (time, node), as are the next two
    attacks: list = field(default_factory=list)
    alarms: list = field(default_factory=list)
    deliveries: int = 0


class Node:
    """One life of an oscillator."""

    def __init__(self, run, number):
        scenario = run.scenario
        self.run, self.number, self.host = run, number, scenario.hosts[number]
        self.in_degree = sum(listener == number for _, listener in scenario.latency)
        self.degree = min(self.in_degree, sum(sender == number for sender, _ in scenario.latency))
        self.network_size = len(scenario.hosts)
        self.started, self.now, self.phase = run.time, 0, self.host.phase
        self.record, self.sent_at, self.is_held = [], None, False
        self.rule = RULES[scenario.rule](self, scenario)

    def clock(self, time):
        span = time - self.started
        return span + span * self.host.drift_ppb // BILLION

    def first_tick_at(self, reading):
        """By bisection, so that the clock's formula stands once."""
        early, late = self.run.time, self.run.time + 4 * T
        while late - early > 1:
            middle = (early + late) // 2
            early, late = (early, middle) if self.clock(middle) >= reading else (middle, late)
        return late

    def next_event(self):
        due = [self.now + T - self.phase, self.rule.timer_at()]
        return self.first_tick_at(min(reading for reading in due if reading is not None))

    def heard_in(self, span):
        return sum(time > self.now - span for time in self.record)

    def send(self):
        if self.sent_at != self.now:
            self.sent_at = self.now
            self.run.log.firings.append((self.run.time, self.number))
            self.run.broadcast(self.number)

    def alarm(self):
        self.run.log.alarms.append((self.run.time, self.number))

    def fire_if_due(self):
        if self.phase == T and not self.is_held:
            self.rule.top()
            self.is_held = self.phase == T

    def wake(self):
        timer, now = self.rule.timer_at(), self.clock(self.run.time)
        self.phase, self.now = min(self.phase + now - self.now, T), now
        if timer is not None and timer <= now:
            self.rule.timer()
        self.fire_if_due()

    def hear(self):
        is_deaf = self.sent_at is not None and self.now - self.sent_at < self.host.deaf
        if is_deaf or self.record and self.now - self.record[-1] < self.host.width:
            return
        self.run.log.deliveries += 1
        if self.heard_in(T // 2 + 1) >= self.in_degree:
            self.alarm()
        if GATES[self.run.scenario.gate](self):
            self.rule.pulse()
        self.record = (self.record + [self.now])[-(2 * self.in_degree + 1):]
        self.fire_if_due()

    def settle(self):
        self.rule.settle()
        self.is_held = False


class Run:
    def __init__(self, scenario):
        self.scenario, self.time, self.log = scenario, 0, Log()
        self.nodes = {}  # those that are up and legitimate
        self.in_flight = []  # of (arrival, listener)

    def broadcast(self, sender):
        self.in_flight += [(self.time + latency, link[1])
                           for link, latency in self.scenario.latency.items()
                           if link[0] == sender and link not in self.scenario.lost]

    def instant(self):
        for number, host in enumerate(self.scenario.hosts):
            if host.attacks(self.time) or not host.is_up(self.time):
                self.nodes.pop(number, None)
            elif number not in self.nodes:
                self.nodes[number] = Node(self, number)
            if host.attacks(self.time) and host.is_up(self.time) and self.time in host.times:
                self.log.attacks.append((self.time, number))
                self.broadcast(number)
        for node in self.nodes.values():
            node.wake()
        while self.in_flight and min(self.in_flight)[0] == self.time:
            pulse = min(self.in_flight)
            self.in_flight.remove(pulse)
            if pulse[1] in self.nodes:
                self.nodes[pulse[1]].hear()
        for node in self.nodes.values():
            node.settle()

    def next_instant(self):
        times = [node.next_event() for node in self.nodes.values()]
        times += [arrival for arrival, _ in self.in_flight]
        for host in self.scenario.hosts:
            times += [host.join, host.crash, host.restart, host.turn, *host.times]
        return min((time for time in times if time is not None and time > self.time),
                   default=self.scenario.end + 1)


def simulate(scenario):
    run = Run(scenario)
    while run.time <= scenario.end:
        run.instant()
        run.time = run.next_instant()
    return run.log
