// The player of a run's page.
(() => {
  "use strict";

  /**
   * Times are in millionths of a period. The phases of frames are in thousandths of a radian, and
   * -1 for an attacker or a node that is down.
   *
   * A pulse is its time, its outcome, and the phase before and after it in millionths of a radian;
   * then three numbers for each of the rule's tests: the outcome if it fails, the count and the
   * limit.
   *
   * An attack is its time, its sender, and for each neighbour of the sender a pair: the node, and
   * the index of the pulse that it heard, or NOT_HEARD, or a lower number if that is not known.
   *
   * @typedef {number[]} Pulse
   * @typedef {[number, number, [number, number][]]} Attack
   * @typedef {object} FollowedNode
   * @property {string} name
   * @property {string} colour
   * @property {boolean} attacks
   * @property {(number | null)[]} position
   * @property {Pulse[] | null} pulses
   * @typedef {object} Run
   * @property {[number, string][]} frames the time of each, and the arc of the whole network
   * @property {number[]} phases frame by frame, one for each node
   * @property {FollowedNode[]} nodes
   * @property {{name: string, colour: string}[]} outcomes "used", then the reasons to ignore
   * @property {Attack[]} attacks
   * @property {number | null} seconds the period, if times are to be given in seconds
   *
   * @typedef {{sender: number, node: number, index: number, pulse: Pulse | undefined}} Delivery
   * @typedef {object} Burst the attack pulses of one instant, which no listener can tell apart
   * @property {number} time
   * @property {number[]} senders
   * @property {Delivery[]} deliveries
   * @property {Map<number, Pulse>} effects for each node that heard some, those pulses as one
   *
   * @typedef {object} Entry a line of the list
   * @property {number} time
   * @property {string} words
   * @property {string} colour
   * @property {Burst | undefined} burst
   * @property {Map<number, Pulse>} effects
   */

  const PERIOD = 1e6;
  const TURN = 2 * Math.PI;
  const RADIUS = 130;
  const USED = 0;
  const NOT_HEARD = -1;
  const ATTACKS = "attacks";
  const ATTACK_COLOUR = "#8c1515";
  const PERIODS_A_SECOND = 0.5;
  const STRIP = { middle: 220, width: 360, floor: 81, rows: 10, pitch: 8 };
  /** @type {Burst} */
  const NO_BURST = { time: 0, senders: [], deliveries: [], effects: new Map() };
  const MAP = { width: 380, height: 200, margin: 22 };

  /**
   * @template {Element} T
   * @param {string} id
   * @param {{new (): T}} type
   * @returns {T}
   */
  function element(id, type) {
    const found = document.getElementById(id);
    if (!(found instanceof type)) {
      throw new Error(`the page has no ${id}`);
    }
    return found;
  }

  /** @type {Run} */
  const run = JSON.parse(element("run-data", HTMLScriptElement).text);
  const slider = element("time", HTMLInputElement);
  const playButton = element("play", HTMLButtonElement);
  const nodeList = element("node", HTMLSelectElement);
  const pulseList = element("pulse", HTMLSelectElement);
  const reason = element("reason", HTMLDivElement);
  let playTimer = 0;
  /** @type {Entry[]} */
  let entries = [];

  /**
   * @param {Element} target
   * @param {Record<string, string | number>} attributes
   */
  function setAttributes(target, attributes) {
    for (const [name, value] of Object.entries(attributes)) {
      target.setAttribute(name, String(value));
    }
  }

  /**
   * @param {string} name
   * @param {Record<string, string | number>} attributes
   * @returns {SVGElement}
   */
  function shape(name, attributes) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", name);
    setAttributes(made, attributes);
    return made;
  }

  /**
   * @param {number} node
   * @returns {Pulse[]}
   */
  function pulsesOf(node) {
    return run.nodes[node].pulses || [];
  }

  /** @returns {Burst[]} */
  function gatherBursts() {
    /** @type {Map<number, Burst>} */
    const byTime = new Map();
    for (const [time, sender, neighbours] of run.attacks) {
      /** @type {Burst} */
      const burst = byTime.get(time) || { time, senders: [], deliveries: [], effects: new Map() };
      byTime.set(time, burst);
      burst.senders.push(sender);
      burst.deliveries.push(...neighbours.map(([node, index]) =>
        ({ sender, node, index, pulse: pulsesOf(node)[index] })));
    }
    for (const { deliveries, effects } of byTime.values()) {
      for (const { node, pulse } of deliveries.sort((a, b) => a.index - b.index)) {
        if (pulse !== undefined) {
          const [time, outcome, before, after] = pulse;
          const earlier = effects.get(node) || [time, outcome, before, before];
          const jump = after - before + earlier[3] - earlier[2];
          effects.set(node, [time, earlier[1] === USED ? USED : outcome, after - jump, after]);
        }
      }
    }
    return [...byTime.values()];
  }

  const bursts = gatherBursts();

  // Words

  /**
   * @param {number} radians
   * @returns {string}
   */
  function angleText(radians) {
    if (run.seconds === null) {
      return `${Number(radians.toPrecision(3))} rad`;
    }
    const seconds = (radians / TURN) * run.seconds;
    const step = [0.9995, 0.9995e-3, 0].findIndex((least) => seconds >= least);
    return `${Number((seconds * 1000 ** step).toPrecision(3))} ${["s", "ms", "µs"][step]}`;
  }

  /**
   * @param {number[]} nodes
   * @returns {string}
   */
  function namesOf(nodes) {
    return nodes.map((node) => run.nodes[node].name).join(", ");
  }

  /**
   * @param {string} test
   * @param {number} count
   * @param {number} limit
   * @returns {string}
   */
  function describeTest(test, count, limit) {
    const counted = `${count} earlier ${count === 1 ? "pulse" : "pulses"}`;
    if (test === "lower test") {
      return `Lower test ${count >= limit ? "passed" : "failed"}: ${counted} ` +
        `in the short window; it needs at least λ = ${limit}.`;
    }
    if (test === "upper test") {
      return `Upper test ${count < limit ? "passed" : "failed"}: ${counted} ` +
        `in the long window; it needs fewer than λ̄ = ${limit}.`;
    }
    return `${test}: a count of ${count} against a limit of ${limit}.`;
  }

  /**
   * @param {Pulse} pulse
   * @returns {string}
   */
  function describeOutcome([, outcome]) {
    return outcome === USED ? "used" : `ignored: ${run.outcomes[outcome].name}`;
  }

  /**
   * @param {Pulse} pulse
   * @returns {number} radians
   */
  function jumpOf([, , before, after]) {
    return (after - before) / 1e6;
  }

  /**
   * @param {Pulse} pulse
   * @returns {string[]}
   */
  function explainPulse(pulse) {
    const [, , before, after, ...tests] = pulse;
    const [from, to] = [before, after].map((phase) => (phase / 1e6).toFixed(3));
    const jump = jumpOf(pulse);
    const move = jump === 0 ? `stayed at ${from} rad` : `went from ${from} to ${to} rad: ` +
      `${angleText(Math.abs(jump))} ${jump > 0 ? "forward" : "back"}`;
    const lines = [`This pulse was ${describeOutcome(pulse)}. The phase ${move}.`];
    for (let i = 0; i < tests.length; i += 3) {
      lines.push(describeTest(run.outcomes[tests[i]].name, tests[i + 1], tests[i + 2]));
    }
    return lines;
  }

  /**
   * @param {Map<number, Pulse>} effects
   * @returns {number[]} the sizes of the jumps
   */
  function jumpsOf(effects) {
    return [...effects.values()].map((pulse) => Math.abs(jumpOf(pulse))).filter((jump) => jump > 0);
  }

  /**
   * @param {Burst} burst
   * @returns {string[]}
   */
  function explainBurst({ senders, deliveries, effects }) {
    /** @type {Map<string, Set<number>>} */
    const groups = new Map();
    for (const { node, index } of [...deliveries].sort((a, b) => a.node - b.node)) {
      const pulse = effects.get(node);
      const unheard = index === NOT_HEARD ? "did not hear it" : "not recorded";
      const fate = pulse === undefined ? unheard : describeOutcome(pulse);
      groups.set(fate, (groups.get(fate) || new Set()).add(node));
    }
    const jumps = jumpsOf(effects);
    const neighbours = new Set(deliveries.map(({ node }) => node)).size;
    const sent = senders.length === 1 ? `Attacker ${namesOf(senders)} sent a pulse` :
      `Attackers ${namesOf(senders)} sent a pulse at once`;
    const effect = jumps.length === 0 ? "It moved none of them." :
      `It moved ${jumps.length} of them, by up to ${angleText(Math.max(...jumps))}.`;
    return [`${sent}, and ${effects.size} of ${neighbours} legitimate neighbours heard it. ` +
            effect,
            ...[...groups].map(([fate, nodes]) =>
              `${fate[0].toUpperCase()}${fate.slice(1)} (${namesOf([...nodes])}).`)];
  }

  /** @param {string[]} lines */
  function say(lines) {
    reason.replaceChildren(...lines.map((line) =>
      Object.assign(document.createElement("p"), { textContent: line })));
  }

  // The circle

  const dots = run.nodes.map((node) =>
    shape("circle", { r: 6, fill: node.colour, "fill-opacity": 0.8 }));

  /**
   * @param {number} phase
   * @param {number} radius
   * @returns {string[]}
   */
  function onCircle(phase, radius) {
    return [radius * Math.cos(phase), -radius * Math.sin(phase)].map((at) => at.toFixed(1));
  }

  /**
   * @param {Element} dot
   * @param {number} phase NaN hides it
   */
  function placeOnCircle(dot, phase) {
    const [cx, cy] = onCircle(phase || 0, RADIUS);
    setAttributes(dot, { cx, cy, visibility: Number.isNaN(phase) ? "hidden" : "visible" });
  }

  /**
   * @param {number} frame
   * @returns {number[]} radians, or NaN
   */
  function phasesOfFrame(frame) {
    return run.phases.slice(frame * dots.length, (frame + 1) * dots.length)
      .map((phase) => (phase < 0 ? NaN : phase / 1e3));
  }

  /**
   * The phases between two frames. A node that heard the picked pulse is shown as it left it.
   * @param {number} now
   * @param {number} frame the first after now
   * @param {Map<number, Pulse>} heard
   * @returns {number[]}
   */
  function phasesAt(now, frame, heard) {
    const earlier = Math.max(frame - 1, 0);
    const start = run.frames[earlier][0];
    return phasesOfFrame(earlier).map((phase, node) => {
      const last = heard.get(node) ||
        pulsesOf(node).filter(([time]) => time >= start && time <= now).pop();
      const [since, from] = last === undefined ? [start, phase] : [last[0], last[3] / 1e6];
      return from + ((now - since) / PERIOD) * TURN;
    });
  }

  /**
   * Arrows lie on a few tracks inside the circle, so that they do not hide each other.
   * @param {number[]} phases
   * @param {Map<number, Pulse>} effects
   */
  function drawMoves(phases, effects) {
    const moved = [...effects].filter(([, pulse]) => jumpOf(pulse) !== 0);
    element("moves", SVGGElement).replaceChildren(...moved.map(([node, pulse], index) => {
      const jump = jumpOf(pulse);
      const radius = RADIUS - 14 - 7 * (index % 6);
      const length = Math.sign(jump) * Math.max(Math.abs(jump), 0.04);
      const flags = `${Math.abs(jump) > Math.PI ? 1 : 0} ${jump > 0 ? 0 : 1}`;
      return shape("path", {
        d: `M${onCircle(phases[node] - length, radius)}A${radius} ${radius} 0 ${flags} ` +
           `${onCircle(phases[node], radius)}`,
        "marker-end": "url(#tip)",
      });
    }));
  }

  // The map

  /** @returns {number[][]} to scale if all nodes have a position, and otherwise on a circle */
  function layOutMap() {
    const isPlaced = run.nodes.every(({ position }) => !position.includes(null));
    const points = run.nodes.map(({ position }, index) => {
      const angle = (TURN * index) / run.nodes.length;
      return isPlaced ? position.map(Number) : [2 * Math.sin(angle), Math.cos(angle)];
    });
    const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
      [Math.min, Math.max].map((end) => end(...points.map((point) => point[axis]))));
    const scale = 1 / (Math.max((right - left) / (MAP.width - 2 * MAP.margin),
                                (top - bottom) / (MAP.height - 2 * MAP.margin)) || 1);
    return points.map(([x, y]) => [MAP.width / 2 + scale * (x - (left + right) / 2),
                                   MAP.height / 2 - scale * (y - (bottom + top) / 2)]);
  }

  const places = layOutMap();

  /** @param {Burst | undefined} burst */
  function drawMap(burst) {
    const { senders, deliveries, effects } = burst || NO_BURST;
    const neighbours = new Set(deliveries.map(({ node }) => node));
    element("map-nodes", SVGGElement).replaceChildren(...places.map(([x, y], node) => {
      const effect = effects.get(node);
      const isSender = senders.includes(node);
      const half = isSender ? 7 : 5;
      const { attacks, name } = run.nodes[node];
      const mark = shape("rect", {
        x: x - half, y: y - half, width: 2 * half, height: 2 * half, rx: attacks ? 0 : half,
        fill: isSender || (effect !== undefined && jumpOf(effect) !== 0) ? ATTACK_COLOUR : "#fff",
        stroke: attacks || neighbours.has(node) ? ATTACK_COLOUR : "#999",
        class: isSender ? "sender" : (effect && "heard") || "",
      });
      mark.append(Object.assign(shape("title", {}), { textContent: name }));
      return mark;
    }));
    element("map-links", SVGGElement).replaceChildren(
      ...deliveries.filter(({ pulse }) => pulse !== undefined).map(({ sender, node }) =>
        shape("path", { d: `M${places[sender]}L${places[node]}` })));
    element("map-senders", SVGGElement).replaceChildren(...senders.map((sender) => {
      const [x, y] = places[sender];
      const side = ["start", "middle", "end"][Math.floor((3 * x) / MAP.width)];
      return Object.assign(shape("text", { x, y: y - 10, "text-anchor": side }),
                           { textContent: run.nodes[sender].name.slice(0, 24) });
    }));
  }

  // The list

  /**
   * Pulses that would hide each other are piled up, the earliest at the bottom.
   * @param {number} now
   * @param {Entry | undefined} picked
   */
  function drawStrip(now, picked) {
    const marks = element("pulse-marks", SVGGElement);
    const ring = element("pulse-ring", SVGGElement);
    marks.replaceChildren();
    setAttributes(ring, { visibility: "hidden" });
    let pileX = -Infinity;
    let piled = 0;
    entries.forEach((entry, index) => {
      if (Math.abs(entry.time - now) > PERIOD / 2) {
        return;
      }
      const x = STRIP.middle + (STRIP.width * (entry.time - now)) / PERIOD;
      if (x >= pileX + STRIP.pitch * Math.ceil(piled / STRIP.rows)) {
        pileX = x;
        piled = 0;
      }
      const cx = pileX + STRIP.pitch * Math.floor(piled / STRIP.rows);
      const cy = STRIP.floor - STRIP.pitch * (piled % STRIP.rows);
      if (entry === picked) {
        setAttributes(ring, { transform: `translate(${cx} ${cy})`, visibility: "visible" });
      }
      const rim = entry.burst === undefined ? "none" : ATTACK_COLOUR;
      const mark = shape("circle", { cx, cy, r: 3.8, fill: entry.colour, stroke: rim,
                                     "stroke-width": 2.5 });
      mark.addEventListener("click", () => pick(index));
      marks.append(mark);
      piled += 1;
    });
  }

  /**
   * @param {number} now
   * @param {number[]} phases
   * @param {Entry | undefined} picked
   */
  function draw(now, phases, picked) {
    dots.forEach((dot, node) => placeOnCircle(dot, phases[node]));
    placeOnCircle(element("ring", SVGCircleElement), Number(phases[parseInt(nodeList.value)]));
    drawMoves(phases, (picked || NO_BURST).effects);
    const burst = picked !== undefined ? picked.burst :
      bursts.filter(({ time }) => time <= now && now < time + PERIOD / 10).pop();
    drawMap(burst);
    drawStrip(now, picked);

    const periods = now / PERIOD;
    const seconds = run.seconds === null ? "" : ` (${(periods * run.seconds).toPrecision(4)} s)`;
    const clock = `${periods.toFixed(3)} periods${seconds}`;
    element("clock", HTMLOutputElement).value = clock;
    slider.setAttribute("aria-valuetext", clock);
    element("arc-now", SVGTextElement).textContent = run.frames[slider.valueAsNumber][1];
    element("attack-now", SVGTextElement).style.visibility = burst ? "visible" : "hidden";
  }

  /** Shows the slider's frame, and moves the list to the pulse that is nearest in time. */
  function followTime() {
    const [now] = run.frames[slider.valueAsNumber];
    const gaps = entries.map(({ time }) => Math.abs(time - now));
    const nearest = gaps.indexOf(Math.min(...gaps));
    pulseList.selectedIndex = nearest;
    pulseList.scrollTop = ((nearest + 0.5) * pulseList.scrollHeight) /
      Math.max(entries.length, 1) - pulseList.clientHeight / 2;
    const invitation = entries.length > 0 ? "No pulse is picked. Click one, or press Enter on it." :
      "This node heard no pulse.";
    if (reason.textContent !== invitation) {
      say([invitation]);
    }
    draw(now, phasesOfFrame(slider.valueAsNumber), undefined);
  }

  /**
   * Moves to the moment after the pulse has arrived, and shows what it did.
   * @param {number} index
   */
  function pick(index) {
    const entry = entries[index];
    if (entry === undefined) {
      return;
    }
    const now = Math.max(entry.time, ...[...entry.effects.values()].map(([time]) => time));
    const next = run.frames.findIndex(([time]) => time > now);
    pause();
    pulseList.selectedIndex = index;
    slider.valueAsNumber = next < 0 ? run.frames.length - 1 : next;
    if (entry.burst !== undefined && nodeList.value === ATTACKS) {
      say(explainBurst(entry.burst));
    } else {
      say([...entry.effects.values()].flatMap(explainPulse));
    }
    draw(now, phasesAt(now, slider.valueAsNumber, entry.effects), entry);
  }

  /**
   * @param {number} time
   * @param {string} words
   * @returns {string}
   */
  function listed(time, words) {
    return `${(time / PERIOD).toFixed(4)} periods, ${words}`;
  }

  /**
   * @param {Burst} burst
   * @returns {Entry}
   */
  function entryOfBurst(burst) {
    const { time, senders, effects } = burst;
    const words = listed(time, `moved ${jumpsOf(effects).length}, from ${namesOf(senders)}`);
    return { time, words, colour: ATTACK_COLOUR, burst, effects };
  }

  /**
   * @param {number} listener
   * @returns {Entry[]}
   */
  function entriesOfNode(listener) {
    /** @type {Map<number, [Burst, string]>} */
    const origins = new Map();
    for (const burst of bursts) {
      const own = burst.deliveries.filter(({ node, pulse }) => node === listener && pulse);
      for (const { index, pulse } of own) {
        const alike = own.filter((other) => other.pulse && pulse && other.pulse[0] === pulse[0]);
        origins.set(index, [burst, alike.map(({ sender }) => namesOf([sender])).join(" or ")]);
      }
    }
    return pulsesOf(listener).map((pulse, index) => {
      const [burst, sender] = origins.get(index) || [undefined, ""];
      const origin = burst === undefined ? "" : `, from attacker ${sender}`;
      return { time: pulse[0], words: listed(pulse[0], `${describeOutcome(pulse)}${origin}`),
               colour: run.outcomes[pulse[1]].colour, burst,
               effects: new Map([[listener, pulse]]) };
    });
  }

  function listPulses() {
    if (nodeList.value === ATTACKS) {
      entries = bursts.map(entryOfBurst);
    } else {
      entries = nodeList.value === "" ? [] : entriesOfNode(Number(nodeList.value));
    }
    pulseList.replaceChildren(...entries.map(({ words, burst }) =>
      Object.assign(new Option(words), { className: burst === undefined ? "" : "attack" })));
    element("key", HTMLParagraphElement).hidden = nodeList.value === ATTACKS;
    followTime();
  }

  function pause() {
    window.clearInterval(playTimer);
    playTimer = 0;
    playButton.textContent = "Play";
  }

  function play() {
    const last = run.frames.length - 1;
    const frameSeconds = (run.frames[1][0] - run.frames[0][0]) / PERIOD / PERIODS_A_SECOND;
    const stride = Math.ceil(1 / 60 / frameSeconds);
    if (slider.valueAsNumber === last) {
      slider.valueAsNumber = 0;
    }
    playButton.textContent = "Pause";
    playTimer = window.setInterval(() => {
      slider.stepUp(stride);
      followTime();
      if (slider.valueAsNumber === last) {
        pause();
      }
    }, 1000 * frameSeconds * stride);
  }

  if (run.attacks.length > 0) {
    nodeList.append(new Option("sent by attackers", ATTACKS));
  } else {
    element("map", SVGSVGElement).style.display = "none";
    element("map-key", HTMLParagraphElement).hidden = true;
  }
  const attacked = new Set(run.attacks.flatMap((attack) => attack[2].map(([node]) => node)));
  run.nodes.forEach(({ name, pulses }, index) => {
    const note = attacked.has(index) ? ", an attacker's neighbour" : "";
    if (pulses !== null) {
      nodeList.append(new Option(`heard by ${name}${note}`, String(index)));
    }
  });
  for (const { name, colour } of run.outcomes) {
    const entry = Object.assign(document.createElement("span"), { textContent: name });
    entry.style.setProperty("--fill", colour);
    element("key", HTMLParagraphElement).append(entry);
  }
  element("dots", SVGGElement).append(...dots);
  slider.max = String(run.frames.length - 1);
  playButton.disabled = run.frames.length < 2;
  slider.addEventListener("input", followTime);
  playButton.addEventListener("click", () => (playTimer === 0 ? play() : pause()));
  nodeList.addEventListener("change", listPulses);
  for (const type of ["change", "click"]) {
    pulseList.addEventListener(type, () => pick(pulseList.selectedIndex));
  }
  pulseList.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") {
      pick(pulseList.selectedIndex);
    }
  });
  element("stage", HTMLDivElement).hidden = false;
  listPulses();
})();
