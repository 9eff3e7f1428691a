// The player of a run's page.
(() => {
  "use strict";

  /**
   * Times are in millionths of a period. Phases are in thousandths of a radian, and -1 for an
   * attacker or a node that is down.
   *
   * A pulse is its time, its outcome, and the phase before and after it; then three numbers for
   * each of the rule's tests: the outcome if it fails, the count and the limit.
   *
   * @typedef {number[]} Pulse
   * @typedef {{name: string, colour: string, pulses: Pulse[] | null}} FollowedNode
   * @typedef {object} Run
   * @property {[number, string][]} frames the time of each, and the arc of the whole network
   * @property {number[]} phases frame by frame, one for each node
   * @property {FollowedNode[]} nodes
   * @property {{name: string, colour: string}[]} outcomes "used", then the reasons to ignore
   * @property {number[]} attacks the times of attack pulses
   */

  const PERIOD = 1e6;
  const RADIAN = 1e3;
  const RADIUS = 130;
  const USED = 0;
  const PERIODS_A_SECOND = 0.5;
  const STRIP = { middle: 220, width: 360, floor: 81, rows: 10, pitch: 8 };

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
   * @param {Record<string, string | number>} attributes
   * @returns {SVGCircleElement}
   */
  function circle(attributes) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", "circle");
    setAttributes(made, attributes);
    return made;
  }

  const dots = run.nodes.map((node) => circle({ r: 6, fill: node.colour, "fill-opacity": 0.8 }));

  /** @returns {Pulse[]} */
  function chosenPulses() {
    return nodeList.value === "" ? [] : run.nodes[Number(nodeList.value)].pulses || [];
  }

  /**
   * @param {Element} dot
   * @param {number} phase
   */
  function placeOnCircle(dot, phase) {
    setAttributes(dot, {
      cx: (RADIUS * Math.cos(phase / RADIAN)).toFixed(1),
      cy: (-RADIUS * Math.sin(phase / RADIAN)).toFixed(1),
      visibility: phase < 0 ? "hidden" : "visible",
    });
  }

  /**
   * Pulses that would hide each other are piled up, the earliest at the bottom.
   * @param {number} now
   */
  function drawStrip(now) {
    const marks = element("pulse-marks", SVGGElement);
    const ring = element("pulse-ring", SVGGElement);
    marks.replaceChildren();
    setAttributes(ring, { visibility: "hidden" });
    let pileX = -Infinity;
    let piled = 0;
    chosenPulses().forEach(([time, outcome], index) => {
      if (Math.abs(time - now) > PERIOD / 2) {
        return;
      }
      const x = STRIP.middle + (STRIP.width * (time - now)) / PERIOD;
      if (x >= pileX + STRIP.pitch * Math.ceil(piled / STRIP.rows)) {
        pileX = x;
        piled = 0;
      }
      const cx = pileX + STRIP.pitch * Math.floor(piled / STRIP.rows);
      const cy = STRIP.floor - STRIP.pitch * (piled % STRIP.rows);
      if (index === pulseList.selectedIndex) {
        setAttributes(ring, { transform: `translate(${cx} ${cy})`, visibility: "visible" });
      }
      const mark = circle({ cx, cy, r: 3.8, fill: run.outcomes[outcome].colour });
      mark.addEventListener("click", () => pick(index));
      marks.append(mark);
      piled += 1;
    });
  }

  function drawFrame() {
    const frame = slider.valueAsNumber;
    const [now, arc] = run.frames[frame];
    const phases = run.phases.slice(frame * dots.length, (frame + 1) * dots.length);
    dots.forEach((dot, node) => placeOnCircle(dot, phases[node]));
    const chosenPhase = nodeList.value === "" ? -1 : phases[Number(nodeList.value)];
    placeOnCircle(element("ring", SVGCircleElement), chosenPhase);

    const clock = `${(now / PERIOD).toFixed(3)} periods`;
    element("clock", HTMLOutputElement).value = clock;
    slider.setAttribute("aria-valuetext", clock);
    element("arc-now", SVGTextElement).textContent = `${arc} rad`;
    const isAttacked = run.attacks.some((time) => time <= now && now < time + PERIOD / 10);
    element("attack-now", SVGTextElement).style.visibility = isAttacked ? "visible" : "hidden";
    drawStrip(now);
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
   * @returns {string[]}
   */
  function explain(pulse) {
    const [, , before, after, ...tests] = pulse;
    const [from, to] = [before, after].map((phase) => (phase / RADIAN).toFixed(3));
    const move = from === to ? `stayed at ${from}` : `went from ${from} to ${to}`;
    const lines = [`This pulse was ${describeOutcome(pulse)}. The phase ${move} rad.`];
    for (let i = 0; i < tests.length; i += 3) {
      lines.push(describeTest(run.outcomes[tests[i]].name, tests[i + 1], tests[i + 2]));
    }
    return lines;
  }

  /** @param {string[]} lines */
  function say(lines) {
    reason.replaceChildren(...lines.map((line) =>
      Object.assign(document.createElement("p"), { textContent: line })));
  }

  /**
   * Shows why the pulse was used or ignored, and moves to the first frame that shows its effect.
   * @param {number} index
   */
  function pick(index) {
    const pulse = chosenPulses()[index];
    const frame = run.frames.findIndex(([time]) => time >= pulse[0]);
    pause();
    pulseList.selectedIndex = index;
    slider.valueAsNumber = frame < 0 ? run.frames.length - 1 : frame;
    say(explain(pulse));
    drawFrame();
  }

  function listPulses() {
    const pulses = chosenPulses();
    pulseList.replaceChildren(...pulses.map((pulse) =>
      new Option(`${(pulse[0] / PERIOD).toFixed(4)} periods, ${describeOutcome(pulse)}`)));
    say([pulses.length > 0 ? "No pulse is picked." : "This node heard no pulse."]);
    drawFrame();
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
      drawFrame();
      if (slider.valueAsNumber === last) {
        pause();
      }
    }, 1000 * frameSeconds * stride);
  }

  run.nodes.forEach((node, index) => {
    if (node.pulses !== null) {
      nodeList.append(new Option(node.name, String(index)));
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
  slider.addEventListener("input", drawFrame);
  playButton.addEventListener("click", () => (playTimer === 0 ? play() : pause()));
  nodeList.addEventListener("change", listPulses);
  pulseList.addEventListener("change", () => {
    if (pulseList.selectedIndex >= 0) {
      pick(pulseList.selectedIndex);
    }
  });
  listPulses();
  element("stage", HTMLDivElement).hidden = false;
})();
